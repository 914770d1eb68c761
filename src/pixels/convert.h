/* Conversion between a program's pixels and the few forms that we work in. Nothing here allocates or fails,
 * and a program's memory needs no alignment. */
#pragma once

#include "pixels/layout.h"

/* Each form takes the kinds of pixel that its comment names. */
typedef enum PixelForm {
    PIXEL_FORM_RGBA8,      /* four bytes: colour, or when unpacking, indices through the maps to RGBA */
    PIXEL_FORM_RGBA_FLOAT, /* four floats within [0, 1]: the same */
    PIXEL_FORM_DEPTH,      /* a float within [0, 1]: depth, or that part of depth and stencil */
    PIXEL_FORM_STENCIL,    /* a byte: stencil, or that part of depth and stencil */
    PIXEL_FORM_INDEX,      /* a uint16_t: colour indices that stay indices */
} PixelForm;

static inline size_t pixel_form_size(PixelForm form)
{
    static const uint8_t sizes[] = {4, sizeof(Vec4), sizeof(float), 1, sizeof(uint16_t)};
    return sizes[form];
}

/* Pixels in one of our forms, aligned for it. The extent is that of the layout on the other side. */
typedef struct PixelBlock {
    PixelForm form;
    void *data;
    size_t row_pitch, image_pitch;
} PixelBlock;

/* The pixel transfer operations (section 3.6.5). Wherever one is asked for, NULL means none. */
typedef struct PixelPath {
    const PixelTransfer *transfer;
    const PixelMap *maps; /* PIXEL_MAP_COUNT of them */
} PixelPath;

/* Whether the operations leave every value of a form as it is. */
bool pixel_path_is_identity(const PixelPath *path, PixelForm form);

/* Whether unpacking or packing would only copy rows. The program's memory, from `layout->offset` on, may then
 * stand in for a block. Only forms made of bytes ever do. */
bool pixels_need_no_conversion(const PixelLayout *layout, const PixelPath *path, PixelForm form);

/* Luminance becomes red, green and blue. Missing colours are zero and a missing alpha is one. Turning indices
 * into colours needs a path. */
void pixels_unpack(const PixelLayout *layout, const void *pixels, const PixelPath *path,
                   const PixelBlock *to);

/* Writes no bit outside the pixels, nor the other part of depth and stencil. With a path, luminance is the
 * sum of red, green and blue, as in glReadPixels; without one it is red, as in glGetTexImage. */
void pixels_pack(const PixelLayout *layout, void *pixels, const PixelPath *path, const PixelBlock *from);

/* One row, a component at a time. These take every encoding and path, and define what faster loops must give.
 */
void pixels_unpack_row_general(const PixelLayout *layout, const uint8_t *row, const PixelPath *path,
                               PixelForm form, void *out);
void pixels_pack_row_general(const PixelLayout *layout, uint8_t *row, const PixelPath *path, PixelForm form,
                             const void *in);

/* A block without padding. */
static inline PixelBlock pixel_block_tight(PixelForm form, void *data, PixelExtent extent)
{
    const size_t row = extent.width * pixel_form_size(form);
    return (PixelBlock){form, data, row, row * extent.height};
}

/* Averages a tight block down to the next mipmap level's extent. Indices are picked, not averaged. */
void pixels_minify(const PixelBlock *from, PixelExtent from_extent, const PixelBlock *to,
                   PixelExtent to_extent);
