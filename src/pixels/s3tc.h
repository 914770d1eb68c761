/* S3TC, to and from RGBA8. Rows of blocks have no padding; texels beyond the extent are neither read nor
 * written. */
#pragma once

#include "pixels/convert.h"

typedef enum S3tcFormat { S3TC_DXT1_RGB, S3TC_DXT1_RGBA, S3TC_DXT3, S3TC_DXT5 } S3tcFormat;

static inline size_t s3tc_row_size(S3tcFormat format, uint32_t width)
{
    return (((size_t)width + 3) / 4) * (format < S3TC_DXT3 ? 8 : 16);
}

static inline size_t s3tc_size(S3tcFormat format, uint32_t width, uint32_t height)
{
    return size_multiply(s3tc_row_size(format, width), ((size_t)height + 3) / 4);
}

void s3tc_decode(S3tcFormat format, const uint8_t *blocks, uint32_t width, uint32_t height,
                 const PixelBlock *to);
void s3tc_encode(S3tcFormat format, uint8_t *blocks, uint32_t width, uint32_t height, const PixelBlock *from);
