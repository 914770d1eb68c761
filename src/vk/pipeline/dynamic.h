/* State that commands set, so that no pipeline bakes it: a GpuDynamic, and as much of a RasterKey as the
 * device allows. Every pipeline leaves the same state dynamic, so binding one disturbs none of it.
 * The stipple is the exception, and is set for each draw that has one. */
#pragma once

#include "vk/device/device.h"

VkPipelineDynamicStateCreateInfo dynamic_states(DynamicLevel level, bool stipple);

/* What is left for the pipeline. */
ALWAYS_INLINE RasterKey dynamic_strip(DynamicLevel level, const RasterKey *raster)
{
    if (level == DYNAMIC_VALUES)
        return *raster;
    RasterKey baked = {.topology = raster->topology,
                       .color_mask = MASK_RGBA,
                       .logic_op = raster->logic_op,
                       .depth_clamp = raster->depth_clamp,
                       .alpha_to_coverage = raster->alpha_to_coverage,
                       .samples_off = raster->samples_off};
    if (level == DYNAMIC_TESTS) {
        baked.blend = raster->blend;
        baked.color = raster->color;
        baked.alpha = raster->alpha;
        baked.color_mask = raster->color_mask;
    }
    return baked;
}

/* These two record what differs from `before`, or everything if that is NULL. */
void dynamic_set_values(VkCommandBuffer commands, const GpuDynamic *now, const GpuDynamic *before);
void dynamic_set_raster(VkCommandBuffer commands, DynamicLevel level, const RasterKey *now,
                        const RasterKey *before);

static inline VkFrontFace front_face(const RasterKey *raster)
{
    return raster->clockwise ? VK_FRONT_FACE_COUNTER_CLOCKWISE : VK_FRONT_FACE_CLOCKWISE;
}
