/* Internal formats (tables 3.15 to 3.17). Colour is held in 8 bits a channel, whatever size was asked for. */
#pragma once

#include "pixels/s3tc.h"
#include "shaders/layout.h"
#include "vk/gpu.h"

typedef struct TextureFormat {
    GLenum name, base; /* a paletted format's base is GL_COLOR_INDEX */
    GpuFormat stored;
    bool generic; /* asks for compression of our choice, which is none */
} TextureFormat;

/* NULL for an enumerant that is not one. */
const TextureFormat *texture_format(GLenum name);

static inline bool format_is_s3tc(const TextureFormat *format)
{
    return format->stored >= GPU_FORMAT_BC1_RGB && format->stored <= GPU_FORMAT_BC3;
}

static inline S3tcFormat format_as_s3tc(const TextureFormat *format)
{
    return (S3tcFormat)(format->stored - GPU_FORMAT_BC1_RGB);
}

static inline bool format_has_depth(const TextureFormat *format)
{
    return format->base == GL_DEPTH_COMPONENT || format->base == GL_DEPTH_STENCIL_EXT;
}

static inline bool format_is_paletted(const TextureFormat *format)
{
    return format->base == GL_COLOR_INDEX;
}

/* The form that its texels are given and read in. */
static inline PixelForm format_form(const TextureFormat *format)
{
    return format_has_depth(format)     ? PIXEL_FORM_DEPTH
           : format_is_paletted(format) ? PIXEL_FORM_INDEX
                                        : PIXEL_FORM_RGBA8;
}

/* The BASE_* of a base internal format. */
unsigned format_shader_base(GLenum base);

/* Answers a query of a component's size, such as GL_TEXTURE_RED_SIZE; -1 for any other `pname`. */
int format_component_bits(const TextureFormat *format, GLenum pname);

/* Table 6.1: sets the channels of RGBA8 texels that the base format lacks. */
void format_mask_channels(GLenum base, uint8_t *texels, size_t count);
