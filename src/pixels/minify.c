#include "pixels/convert.h"
#include "pixels/rows/loops.h"

/* One of the two by two by two texels under a texel of the next level. */
static const uint8_t *texel_under(const PixelBlock *from, PixelExtent extent, const uint32_t place[3],
                                  unsigned corner)
{
    const uint32_t sizes[] = {extent.width, extent.height, extent.depth};
    const size_t pitches[] = {pixel_form_size(from->form), from->row_pitch, from->image_pitch};
    const uint8_t *texel = from->data;
    for (unsigned axis = 0; axis < 3; axis++)
        texel += MIN(2 * place[axis] + (corner >> axis & 1), sizes[axis] - 1) * pitches[axis];
    return texel;
}

static double mean_under(const PixelBlock *from, PixelExtent extent, const uint32_t place[3],
                         unsigned channel)
{
    const unsigned corners = extent.depth > 1 ? 8 : 4;
    double sum = 0;
    for (unsigned corner = 0; corner < corners; corner++) {
        const uint8_t *texel = texel_under(from, extent, place, corner);
        sum += from->form == PIXEL_FORM_DEPTH ? *(const float *)texel : (float)texel[channel];
    }
    return sum / corners;
}

/* Averages two by two RGBA8 texels. Alternate channels are summed apart, so that each has room to carry. */
ALWAYS_INLINE uint32_t mean_of_four(const Unaligned32 *upper, const Unaligned32 *lower)
{
    const uint32_t mask = 0x00ff00ff, half = 0x00020002;
    const uint32_t even = (upper[0] & mask) + (upper[1] & mask) + (lower[0] & mask) + (lower[1] & mask);
    const uint32_t odd =
        (upper[0] >> 8 & mask) + (upper[1] >> 8 & mask) + (lower[0] >> 8 & mask) + (lower[1] >> 8 & mask);
    return ((even + half) >> 2 & mask) | ((odd + half) >> 2 & mask) << 8;
}

/* The first loop has whole groups, so that it is vectorised. */
NOINLINE static void halve_rows(Unaligned32 *restrict out, const Unaligned32 *upper, const Unaligned32 *lower,
                                size_t width)
{
    const size_t whole = width / ROW_GROUP * ROW_GROUP;
    for (size_t x = 0; x < whole; x++)
        out[x] = mean_of_four(upper + 2 * x, lower + 2 * x);
    for (size_t x = whole; x < width; x++)
        out[x] = mean_of_four(upper + 2 * x, lower + 2 * x);
}

static void minify_flat_colors(const PixelBlock *from, PixelExtent from_extent, const PixelBlock *to,
                               PixelExtent to_extent)
{
    for (uint32_t y = 0; y < to_extent.height; y++) {
        const uint32_t place[] = {0, y, 0};
        halve_rows((Unaligned32 *)to->data + (size_t)y * to_extent.width,
                   (const Unaligned32 *)texel_under(from, from_extent, place, 0),
                   (const Unaligned32 *)texel_under(from, from_extent, place, 2), to_extent.width);
    }
}

void pixels_minify(const PixelBlock *from, PixelExtent from_extent, const PixelBlock *to,
                   PixelExtent to_extent)
{
    if (to->form == PIXEL_FORM_RGBA8 && from_extent.depth == 1 && to_extent.width <= from_extent.width / 2) {
        minify_flat_colors(from, from_extent, to, to_extent);
        return;
    }
    uint8_t *out = to->data;
    for (uint32_t z = 0; z < to_extent.depth; z++) {
        for (uint32_t y = 0; y < to_extent.height; y++) {
            for (uint32_t x = 0; x < to_extent.width; x++, out += pixel_form_size(to->form)) {
                const uint32_t place[] = {x, y, z};
                if (to->form == PIXEL_FORM_DEPTH)
                    *(float *)out = (float)mean_under(from, from_extent, place, 0);
                if (to->form == PIXEL_FORM_INDEX)
                    memcpy(out, texel_under(from, from_extent, place, 0), sizeof(uint16_t));
                for (unsigned i = 0; to->form == PIXEL_FORM_RGBA8 && i < 4; i++)
                    out[i] = (uint8_t)round_to_int(mean_under(from, from_extent, place, i));
            }
        }
    }
}
