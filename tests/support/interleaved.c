#include "support/interleaved.h"

#include <string.h>

/* clang-format off */
#define FORMAT(name) #name, GL_##name
const Interleaving interleavings[14] = {
    {FORMAT(V2F),             0, 0, 2, false, 0,                0,  0,  0,  8},
    {FORMAT(V3F),             0, 0, 3, false, 0,                0,  0,  0,  12},
    {FORMAT(C4UB_V2F),        0, 4, 2, false, GL_UNSIGNED_BYTE, 0,  0,  4,  12},
    {FORMAT(C4UB_V3F),        0, 4, 3, false, GL_UNSIGNED_BYTE, 0,  0,  4,  16},
    {FORMAT(C3F_V3F),         0, 3, 3, false, GL_FLOAT,         0,  0,  12, 24},
    {FORMAT(N3F_V3F),         0, 0, 3, true,  0,                0,  0,  12, 24},
    {FORMAT(C4F_N3F_V3F),     0, 4, 3, true,  GL_FLOAT,         0,  16, 28, 40},
    {FORMAT(T2F_V3F),         2, 0, 3, false, 0,                0,  0,  8,  20},
    {FORMAT(T4F_V4F),         4, 0, 4, false, 0,                0,  0,  16, 32},
    {FORMAT(T2F_C4UB_V3F),    2, 4, 3, false, GL_UNSIGNED_BYTE, 8,  0,  12, 24},
    {FORMAT(T2F_C3F_V3F),     2, 3, 3, false, GL_FLOAT,         8,  0,  20, 32},
    {FORMAT(T2F_N3F_V3F),     2, 0, 3, true,  0,                0,  8,  20, 32},
    {FORMAT(T2F_C4F_N3F_V3F), 2, 4, 3, true,  GL_FLOAT,         8,  24, 36, 48},
    {FORMAT(T4F_C4F_N3F_V4F), 4, 4, 4, true,  GL_FLOAT,         16, 32, 44, 60},
};
/* clang-format on */

void write_corners(const Interleaving *row, uint8_t *out, int stride)
{
    const float q = row->texcoord_size == 4 ? 2 : 1, w = row->position_size == 4 ? 2 : 1;
    for (int i = 0; i < 4; i++, out += stride) {
        const float x = i == 1 || i == 2 ? 40 : 8, y = i >= 2 ? 40 : 8;
        memcpy(out, FLOATS(0.75f * q, 0.25f * q, 0, q), row->texcoord_size * sizeof(float));
        if (row->color_type == GL_UNSIGNED_BYTE)
            memcpy(out + row->color_offset, BYTES(255, 153, 51, 204), 4);
        else
            memcpy(out + row->color_offset, FLOATS(1, 0.6f, 0.2f, 0.8f), row->color_size * sizeof(float));
        memcpy(out + row->normal_offset, FLOATS(0, 0.6f, 0.8f), row->has_normal ? 3 * sizeof(float) : 0);
        memcpy(out + row->position_offset, FLOATS(x * w, y * w, 0, w), row->position_size * sizeof(float));
    }
}
