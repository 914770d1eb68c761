#include "vk/memory/texels.h"

enum { DEPTH24_MAX = 0xffffff };

PackedTexels texels_describe(GpuFormat format, VkFormat stored, GpuAspect aspect, Rect rect, uint32_t layers)
{
    const uint32_t block = format_is_compressed(format) ? 4 : 1;
    PackedTexels texels = {
        .format = stored,
        .aspect = aspect,
        .columns = ((uint32_t)rect.width + block - 1) / block,
        .rows = ((uint32_t)rect.height + block - 1) / block,
        .layers = layers,
    };
    const bool is_color = format_aspects(format) == GPU_ASPECT_COLOR;
    texels.row_size = (size_t)texels.columns * format_bytes(format, is_color ? GPU_ASPECT_COLOR : aspect);
    texels.size = texels.row_size * texels.rows * layers;
    return texels;
}

static void swap_red_and_blue(uint8_t *out, const uint8_t *in, size_t size)
{
    typedef uint8_t Channels __attribute__((vector_size(16), aligned(1), may_alias));
    typedef uint32_t Texels __attribute__((vector_size(16), aligned(1), may_alias));
    const Texels moved = (Texels)(Channels){255, 0, 255, 0, 255, 0, 255, 0, 255, 0, 255, 0, 255, 0, 255, 0};
    size_t i = 0;
    for (; i + sizeof(Texels) <= size; i += sizeof(Texels)) {
        const Texels four = *(const Texels *)(in + i);
        *(Texels *)(out + i) = (four & ~moved) | ((four << 16 | four >> 16) & moved);
    }
    for (; i < size; i += 4)
        memcpy(out + i, (uint8_t[]){in[i + 2], in[i + 1], in[i], in[i + 3]}, 4);
}

/* Defines a conversion of a row from an expression of each `value`. At -O2, GCC vectorises only a loop that
 * leaves no iterations over, so the last few texels have a loop of their own. */
#define CONVERSION(name, Out, In, expression)                                         \
    ALWAYS_INLINE Out name##_one(In value)                                            \
    {                                                                                 \
        return (Out)(expression);                                                     \
    }                                                                                 \
    NOINLINE static void name(Out *restrict out, const In *restrict in, size_t count) \
    {                                                                                 \
        const size_t whole = count / 16 * 16;                                         \
        for (size_t x = 0; x < whole; x++)                                            \
            out[x] = name##_one(in[x]);                                               \
        for (size_t x = whole; x < count; x++)                                        \
            out[x] = name##_one(in[x]);                                               \
    }

/* Depths lie within [0, 1]. A float is too short for their products to round correctly. */
CONVERSION(pack_depth16, uint16_t, float, (int32_t)((double)value *UINT16_MAX + 0.5))
CONVERSION(pack_depth24, uint32_t, float, (int32_t)((double)value *DEPTH24_MAX + 0.5))
CONVERSION(unpack_depth16, float, uint16_t, (float)value / UINT16_MAX)
CONVERSION(unpack_depth24, float, uint32_t, (float)(int32_t)(value &DEPTH24_MAX) / DEPTH24_MAX)
CONVERSION(unpack_float_stencil, uint8_t, float, (int32_t)(value + 0.5f))

static void pack_row(const PackedTexels *texels, void *out, const void *in)
{
    if (texels->aspect == GPU_ASPECT_DEPTH && texels->format == VK_FORMAT_D16_UNORM) {
        pack_depth16(out, in, texels->columns);
    } else if (texels->aspect == GPU_ASPECT_DEPTH && texels->format == VK_FORMAT_D24_UNORM_S8_UINT) {
        pack_depth24(out, in, texels->columns);
    } else if (texels->format == VK_FORMAT_B8G8R8A8_UNORM) {
        swap_red_and_blue(out, in, texels->row_size);
    } else {
        memcpy(out, in, texels->row_size);
    }
}

static void unpack_row(const PackedTexels *texels, void *out, const void *in)
{
    if (texels->aspect == GPU_ASPECT_DEPTH && texels->format == VK_FORMAT_D16_UNORM) {
        unpack_depth16(out, in, texels->columns);
    } else if (texels->aspect == GPU_ASPECT_DEPTH && texels->format == VK_FORMAT_D24_UNORM_S8_UINT) {
        unpack_depth24(out, in, texels->columns);
    } else if (texels->aspect == GPU_ASPECT_STENCIL && texels->format == VK_FORMAT_R32_SFLOAT) {
        unpack_float_stencil(out, in, texels->columns);
    } else if (texels->format == VK_FORMAT_B8G8R8A8_UNORM) {
        swap_red_and_blue(out, in, texels->row_size);
    } else {
        memcpy(out, in, texels->row_size);
    }
}

void texels_pack(const PackedTexels *texels, uint8_t *packed, const uint8_t *host, GpuPitch pitch)
{
    for (uint32_t z = 0; z < texels->layers; z++)
        for (uint32_t y = 0; y < texels->rows; y++, packed += texels->row_size)
            pack_row(texels, packed, host + z * pitch.layer + y * pitch.row);
}

void texels_unpack(const PackedTexels *texels, const uint8_t *packed, uint8_t *host, GpuPitch pitch)
{
    for (uint32_t z = 0; z < texels->layers; z++)
        for (uint32_t y = 0; y < texels->rows; y++, packed += texels->row_size)
            unpack_row(texels, host + z * pitch.layer + y * pitch.row, packed);
}
