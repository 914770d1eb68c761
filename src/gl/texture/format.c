#include "gl/texture/format.h"

/* clang-format off */
#define PLAIN(name, base) {name, base, GPU_FORMAT_RGBA8, false}
#define FAMILY(base) PLAIN(GL_##base, GL_##base), {GL_COMPRESSED_##base, GL_##base, GPU_FORMAT_RGBA8, true}
#define SIZED(base, size) PLAIN(GL_##base##size, GL_##base)
#define FOUR_SIZES(base) FAMILY(base), SIZED(base, 4), SIZED(base, 8), SIZED(base, 12), SIZED(base, 16)

static const TextureFormat formats[] = {
    PLAIN(4, GL_RGBA), FOUR_SIZES(RGBA), SIZED(RGBA, 2), PLAIN(GL_RGB5_A1, GL_RGBA), PLAIN(GL_RGB10_A2, GL_RGBA),
    PLAIN(3, GL_RGB), FOUR_SIZES(RGB), SIZED(RGB, 5), SIZED(RGB, 10), SIZED(RGB, 2_EXT), PLAIN(GL_R3_G3_B2, GL_RGB),
    PLAIN(1, GL_LUMINANCE), FOUR_SIZES(LUMINANCE), FOUR_SIZES(ALPHA), FOUR_SIZES(INTENSITY),
    PLAIN(2, GL_LUMINANCE_ALPHA), FAMILY(LUMINANCE_ALPHA),
    PLAIN(GL_LUMINANCE4_ALPHA4, GL_LUMINANCE_ALPHA),   PLAIN(GL_LUMINANCE6_ALPHA2, GL_LUMINANCE_ALPHA),
    PLAIN(GL_LUMINANCE8_ALPHA8, GL_LUMINANCE_ALPHA),   PLAIN(GL_LUMINANCE12_ALPHA4, GL_LUMINANCE_ALPHA),
    PLAIN(GL_LUMINANCE12_ALPHA12, GL_LUMINANCE_ALPHA), PLAIN(GL_LUMINANCE16_ALPHA16, GL_LUMINANCE_ALPHA),
    SIZED(COLOR_INDEX, 1_EXT), SIZED(COLOR_INDEX, 2_EXT),  SIZED(COLOR_INDEX, 4_EXT),
    SIZED(COLOR_INDEX, 8_EXT), SIZED(COLOR_INDEX, 12_EXT), SIZED(COLOR_INDEX, 16_EXT),
    PLAIN(GL_COLOR_INDEX, GL_COLOR_INDEX),
    {GL_DEPTH_COMPONENT,               GL_DEPTH_COMPONENT,   GPU_FORMAT_DEPTH_STENCIL, false},
    {GL_DEPTH_COMPONENT16,             GL_DEPTH_COMPONENT,   GPU_FORMAT_DEPTH16,       false},
    {GL_DEPTH_COMPONENT24,             GL_DEPTH_COMPONENT,   GPU_FORMAT_DEPTH_STENCIL, false},
    {GL_DEPTH_COMPONENT32,             GL_DEPTH_COMPONENT,   GPU_FORMAT_DEPTH_STENCIL, false},
    {GL_DEPTH_STENCIL_EXT,             GL_DEPTH_STENCIL_EXT, GPU_FORMAT_DEPTH_STENCIL, false},
    {GL_DEPTH24_STENCIL8_EXT,          GL_DEPTH_STENCIL_EXT, GPU_FORMAT_DEPTH_STENCIL, false},
    {GL_COMPRESSED_RGB_S3TC_DXT1_EXT,  GL_RGB,               GPU_FORMAT_BC1_RGB,       false},
    {GL_COMPRESSED_RGBA_S3TC_DXT1_EXT, GL_RGBA,              GPU_FORMAT_BC1_RGBA,      false},
    {GL_COMPRESSED_RGBA_S3TC_DXT3_EXT, GL_RGBA,              GPU_FORMAT_BC2,           false},
    {GL_COMPRESSED_RGBA_S3TC_DXT5_EXT, GL_RGBA,              GPU_FORMAT_BC3,           false},
    {GL_RGB_S3TC,                      GL_RGB,               GPU_FORMAT_BC1_RGB,       false},
    {GL_RGB4_S3TC,                     GL_RGB,               GPU_FORMAT_BC1_RGB,       false},
    {GL_RGBA_S3TC,                     GL_RGBA,              GPU_FORMAT_BC2,           false},
    {GL_RGBA4_S3TC,                    GL_RGBA,              GPU_FORMAT_BC2,           false},
    {GL_RGBA_DXT5_S3TC,                GL_RGBA,              GPU_FORMAT_BC3,           false},
    {GL_RGBA4_DXT5_S3TC,               GL_RGBA,              GPU_FORMAT_BC3,           false},
};
/* clang-format on */

const TextureFormat *texture_format(GLenum name)
{
    for (size_t i = 0; i < ARRAY_SIZE(formats); i++)
        if (formats[i].name == name)
            return &formats[i];
    return NULL;
}

unsigned format_shader_base(GLenum base)
{
    static const GLenum bases[] = {
        [BASE_RGBA] = GL_RGBA,           [BASE_RGB] = GL_RGB,
        [BASE_ALPHA] = GL_ALPHA,         [BASE_LUMINANCE] = GL_LUMINANCE,
        [BASE_INTENSITY] = GL_INTENSITY, [BASE_LUMINANCE_ALPHA] = GL_LUMINANCE_ALPHA,
    };
    unsigned found = ARRAY_SIZE(bases) - 1;
    while (found > BASE_RGBA && bases[found] != base)
        found--;
    return found;
}

static int index_bits(GLenum name)
{
    static const uint8_t bits[] = {1, 2, 4, 8, 12, 16};
    return name == GL_COLOR_INDEX ? 8 : bits[name - GL_COLOR_INDEX1_EXT];
}

int format_component_bits(const TextureFormat *format, GLenum pname)
{
    const GLenum base = format ? format->base : GL_NONE;
    switch (pname) {
    case GL_TEXTURE_RED_SIZE:
    case GL_TEXTURE_GREEN_SIZE:
    case GL_TEXTURE_BLUE_SIZE:
        return base != GL_RGB && base != GL_RGBA ? 0
               : !format_is_s3tc(format)         ? 8
               : pname == GL_TEXTURE_GREEN_SIZE  ? 6
                                                 : 5;
    case GL_TEXTURE_ALPHA_SIZE:
        if (base != GL_RGBA && base != GL_ALPHA && base != GL_LUMINANCE_ALPHA)
            return 0;
        return format->stored == GPU_FORMAT_BC1_RGBA ? 1 : format_is_s3tc(format) ? 4 : 8;
    case GL_TEXTURE_LUMINANCE_SIZE:
        return base == GL_LUMINANCE || base == GL_LUMINANCE_ALPHA ? 8 : 0;
    case GL_TEXTURE_INTENSITY_SIZE:
        return base == GL_INTENSITY ? 8 : 0;
    case GL_TEXTURE_INDEX_SIZE_EXT:
        return base == GL_COLOR_INDEX ? index_bits(format->name) : 0;
    case GL_TEXTURE_DEPTH_SIZE:
        return !format || !format_has_depth(format) ? 0 : format->stored == GPU_FORMAT_DEPTH16 ? 16 : 24;
    case GL_TEXTURE_STENCIL_SIZE_EXT:
        return base == GL_DEPTH_STENCIL_EXT ? 8 : 0;
    default:
        return -1;
    }
}

void format_mask_channels(GLenum base, uint8_t *texels, size_t count)
{
    for (; base != GL_RGBA && count--; texels += 4) {
        if (base == GL_ALPHA)
            texels[0] = 0;
        if (base != GL_RGB)
            texels[1] = texels[2] = 0;
        if (base != GL_ALPHA && base != GL_LUMINANCE_ALPHA)
            texels[3] = UINT8_MAX;
    }
}
