/* The formats of images and vertices. */
#pragma once

#include "vk/device/device.h"

/* Chooses a VkFormat for each GpuFormat, and notes what the device can do with them. */
void formats_probe(Gpu *gpu);

VkFormat vertex_format(VertexFormat format);

static inline uint32_t format_aspects(GpuFormat format)
{
    if (format == GPU_FORMAT_DEPTH_STENCIL)
        return GPU_ASPECT_DEPTH | GPU_ASPECT_STENCIL;
    return format == GPU_FORMAT_DEPTH16 ? GPU_ASPECT_DEPTH : GPU_ASPECT_COLOR;
}

static inline bool format_is_compressed(GpuFormat format)
{
    return format >= GPU_FORMAT_BC1_RGB && format <= GPU_FORMAT_BC3;
}

/* The bytes of a texel or block of one aspect, in a buffer. */
uint32_t format_bytes(GpuFormat format, GpuAspect aspect);
