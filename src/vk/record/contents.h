/* The transfers that keep an image's contents true as its storage is cleared late, shared and replaced. The
 * stream has begun. */
#pragma once

#include "vk/memory/image.h"

/* Clears those of some levels that are blank, so that the device can read them or write a part. */
MUST_CHECK bool contents_settle(Gpu *gpu, Storage *storage, uint32_t first_level, uint32_t levels);

/* Gives an image storage that nothing else holds, by renaming it if need be. Unless its contents are to be
 * kept, it is left blank. */
MUST_CHECK bool contents_make_exclusive(GpuImage *image, bool keep);

/* A box in the terms of Vulkan's transfers, to which a face is a layer and a slice is a depth. */
typedef struct Subresource {
    VkImageSubresourceLayers layers;
    VkOffset3D offset;
    VkExtent3D extent;
} Subresource;

Subresource box_subresource(const GpuImageDesc *desc, Box box, uint32_t aspects);

static inline Box region_box(const GpuRegion *region)
{
    return (Box){.level = region->plane.level,
                 .layer = region->plane.layer,
                 .layers = region->layers,
                 .rect = region->rect};
}
