#include "pixels/format.h"

enum { R = CHANNEL_RED, G = CHANNEL_GREEN, B = CHANNEL_BLUE, A = CHANNEL_ALPHA, L = CHANNEL_LUMINANCE };

/* clang-format off */
static const PixelFormat formats[] = {
    {GL_RGBA,              PIXEL_KIND_COLOR,         4, {R, G, B, A}},
    {GL_RGB,               PIXEL_KIND_COLOR,         3, {R, G, B}},
    {GL_COLOR_INDEX,       PIXEL_KIND_INDEX,         1, {0}},
    {GL_BGRA,              PIXEL_KIND_COLOR,         4, {B, G, R, A}},
    {GL_BGR,               PIXEL_KIND_COLOR,         3, {B, G, R}},
    {GL_ABGR_EXT,          PIXEL_KIND_COLOR,         4, {A, B, G, R}},
    {GL_LUMINANCE,         PIXEL_KIND_COLOR,         1, {L}},
    {GL_LUMINANCE_ALPHA,   PIXEL_KIND_COLOR,         2, {L, A}},
    {GL_RED,               PIXEL_KIND_COLOR,         1, {R}},
    {GL_GREEN,             PIXEL_KIND_COLOR,         1, {G}},
    {GL_BLUE,              PIXEL_KIND_COLOR,         1, {B}},
    {GL_ALPHA,             PIXEL_KIND_COLOR,         1, {A}},
    {GL_DEPTH_COMPONENT,   PIXEL_KIND_DEPTH,         1, {0}},
    {GL_STENCIL_INDEX,     PIXEL_KIND_STENCIL,       1, {0}},
    {GL_DEPTH_STENCIL_EXT, PIXEL_KIND_DEPTH_STENCIL, 2, {0}},
};

static const PixelType types[] = {
    {GL_UNSIGNED_BYTE,               1, false, 0, {0},             {0}},
    {GL_BITMAP,                      0, false, 0, {0},             {0}},
    {GL_BYTE,                        1, true,  0, {0},             {0}},
    {GL_UNSIGNED_SHORT,              2, false, 0, {0},             {0}},
    {GL_SHORT,                       2, true,  0, {0},             {0}},
    {GL_UNSIGNED_INT,                4, false, 0, {0},             {0}},
    {GL_INT,                         4, true,  0, {0},             {0}},
    {GL_FLOAT,                       4, true,  0, {0},             {0}},
    {GL_UNSIGNED_BYTE_3_3_2,         1, false, 3, {3, 3, 2},       {5, 2, 0}},
    {GL_UNSIGNED_BYTE_2_3_3_REV,     1, false, 3, {3, 3, 2},       {0, 3, 6}},
    {GL_UNSIGNED_SHORT_5_6_5,        2, false, 3, {5, 6, 5},       {11, 5, 0}},
    {GL_UNSIGNED_SHORT_5_6_5_REV,    2, false, 3, {5, 6, 5},       {0, 5, 11}},
    {GL_UNSIGNED_SHORT_4_4_4_4,      2, false, 4, {4, 4, 4, 4},    {12, 8, 4, 0}},
    {GL_UNSIGNED_SHORT_4_4_4_4_REV,  2, false, 4, {4, 4, 4, 4},    {0, 4, 8, 12}},
    {GL_UNSIGNED_SHORT_5_5_5_1,      2, false, 4, {5, 5, 5, 1},    {11, 6, 1, 0}},
    {GL_UNSIGNED_SHORT_1_5_5_5_REV,  2, false, 4, {5, 5, 5, 1},    {0, 5, 10, 15}},
    {GL_UNSIGNED_INT_8_8_8_8,        4, false, 4, {8, 8, 8, 8},    {24, 16, 8, 0}},
    {GL_UNSIGNED_INT_8_8_8_8_REV,    4, false, 4, {8, 8, 8, 8},    {0, 8, 16, 24}},
    {GL_UNSIGNED_INT_10_10_10_2,     4, false, 4, {10, 10, 10, 2}, {22, 12, 2, 0}},
    {GL_UNSIGNED_INT_2_10_10_10_REV, 4, false, 4, {10, 10, 10, 2}, {0, 10, 20, 30}},
    {GL_UNSIGNED_INT_24_8_EXT,       4, false, 2, {24, 8},         {8, 0}},
};
/* clang-format on */

Refusal pixel_encoding_find(GLenum format, GLenum type, PixelEncoding *out)
{
    static const Refusal mismatch = {GL_INVALID_OPERATION, "the packed type does not match the format"};
    *out = (PixelEncoding){0};
    for (size_t i = 0; i < ARRAY_SIZE(formats) && !out->format; i++)
        out->format = formats[i].name == format ? &formats[i] : NULL;
    for (size_t i = 0; i < ARRAY_SIZE(types) && !out->type; i++)
        out->type = types[i].name == type ? &types[i] : NULL;
    if (!out->type || (!out->format && !out->type->fields))
        return (Refusal){GL_INVALID_ENUM,
                         out->format ? "type is not a pixel type" : "format is not a pixel format"};

    if (!out->format)
        return mismatch;

    const PixelKind kind = out->format->kind;
    if (type == GL_BITMAP && kind != PIXEL_KIND_INDEX && kind != PIXEL_KIND_STENCIL)
        return (Refusal){GL_INVALID_ENUM, "type GL_BITMAP needs a format of indices"};
    if (kind == PIXEL_KIND_DEPTH_STENCIL && type != GL_UNSIGNED_INT_24_8_EXT)
        return (Refusal){GL_INVALID_ENUM, "format GL_DEPTH_STENCIL needs type GL_UNSIGNED_INT_24_8"};
    if (out->type->fields &&
        (out->type->fields != out->format->components || format == GL_BGR || format == GL_LUMINANCE_ALPHA))
        return mismatch;
    return (Refusal){GL_NO_ERROR, NULL};
}
