#include "pixels/convert.h"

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

void pixels_minify(const PixelBlock *from, PixelExtent from_extent, const PixelBlock *to,
                   PixelExtent to_extent)
{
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
