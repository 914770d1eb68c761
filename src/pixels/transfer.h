/* The pixel transfer operations, on one value. The path is not NULL. */
#pragma once

#include "pixels/convert.h"

Vec4 transfer_color(const PixelPath *path, Vec4 color);
double transfer_depth(const PixelPath *path, double depth);

/* Shifts, offsets and, if the path says so, maps an index that stays one. */
int32_t transfer_index(const PixelPath *path, double index, bool is_stencil);
Vec4 transfer_index_to_color(const PixelPath *path, double index);

static inline uint8_t to_unorm8(float value)
{
    return (uint8_t)(saturate(value) * 255 + 0.5f);
}
