#include "geometry/interleaved.h"

/* Table 2.5, in the order of the enumerants. */
/* clang-format off */
static const InterleavedFormat formats[] = {
    /*                   sizes:                        offsets:
     * format            T  C  N  V  colour type       C   N   V   stride */
    {GL_V2F,             0, 0, 0, 2, GL_NONE,          0,  0,  0,  8},
    {GL_V3F,             0, 0, 0, 3, GL_NONE,          0,  0,  0,  12},
    {GL_C4UB_V2F,        0, 4, 0, 2, GL_UNSIGNED_BYTE, 0,  0,  4,  12},
    {GL_C4UB_V3F,        0, 4, 0, 3, GL_UNSIGNED_BYTE, 0,  0,  4,  16},
    {GL_C3F_V3F,         0, 3, 0, 3, GL_FLOAT,         0,  0,  12, 24},
    {GL_N3F_V3F,         0, 0, 3, 3, GL_NONE,          0,  0,  12, 24},
    {GL_C4F_N3F_V3F,     0, 4, 3, 3, GL_FLOAT,         0,  16, 28, 40},
    {GL_T2F_V3F,         2, 0, 0, 3, GL_NONE,          0,  0,  8,  20},
    {GL_T4F_V4F,         4, 0, 0, 4, GL_NONE,          0,  0,  16, 32},
    {GL_T2F_C4UB_V3F,    2, 4, 0, 3, GL_UNSIGNED_BYTE, 8,  0,  12, 24},
    {GL_T2F_C3F_V3F,     2, 3, 0, 3, GL_FLOAT,         8,  0,  20, 32},
    {GL_T2F_N3F_V3F,     2, 0, 3, 3, GL_NONE,          0,  8,  20, 32},
    {GL_T2F_C4F_N3F_V3F, 2, 4, 3, 3, GL_FLOAT,         8,  24, 36, 48},
    {GL_T4F_C4F_N3F_V4F, 4, 4, 3, 4, GL_FLOAT,         16, 32, 44, 60},
};
/* clang-format on */

const InterleavedFormat *interleaved_format(GLenum format)
{
    return format - GL_V2F < ARRAY_SIZE(formats) ? &formats[format - GL_V2F] : NULL;
}
