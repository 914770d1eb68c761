/* Texels between the form that gpu.h gives them in host memory and the form of a VkFormat in a buffer.
 * Nothing here needs the lock. */
#pragma once

#include "vk/device/formats.h"

/* One aspect of a box, tightly packed in a buffer. */
typedef struct PackedTexels {
    VkFormat format;
    GpuAspect aspect;               /* stencil may be packed as floats */
    uint32_t columns, rows, layers; /* in texels, or in blocks */
    size_t row_size, size;
} PackedTexels;

PackedTexels texels_describe(GpuFormat format, VkFormat stored, GpuAspect aspect, Rect rect, uint32_t layers);

void texels_pack(const PackedTexels *texels, uint8_t *packed, const uint8_t *host, GpuPitch pitch);
void texels_unpack(const PackedTexels *texels, const uint8_t *packed, uint8_t *host, GpuPitch pitch);
