/* From image to image, and from level to level. */
#include "vk/record/barrier.h"
#include "vk/record/blit.h"
#include "vk/record/resolve.h"
#include "vk/record/transfer.h"

static bool copy_region(GpuRecorder *recorder, const GpuRegion *to, GpuRegion from)
{
    if (to->plane.image->desc.samples > 1) {
        if (!resolve_restore_samples(recorder, to->plane.image))
            return false;
        if (!resolve_restore_samples(recorder, from.plane.image))
            return false;
        to->plane.image->has_stencil_values |= from.plane.image->has_stencil_values;
    } else if (!resolve_region(recorder, &from, GPU_ASPECT_COLOR, SCRATCH_COPY)) {
        return false;
    }
    if (from.plane.image == to->plane.image && !transfer_to_scratch(recorder, &from, SCRATCH_COPY))
        return false;
    return transfer_copy(recorder, to, &from);
}

bool gpu_image_copy(GpuRecorder *recorder, const GpuPlane *to, int32_t x, int32_t y, const GpuRegion *from)
{
    const GpuRegion region = {
        .plane = *to,
        .rect = {.x = x, .y = y, .width = from->rect.width, .height = from->rect.height},
        .layers = from->layers,
    };
    recorder_enter(recorder);
    return recorder_leave(recorder, copy_region(recorder, &region, *from));
}

static bool blit_region(GpuRecorder *recorder, GpuBlit blit)
{
    GpuImage *to = blit.to.image;
    const bool is_own_source = blit.from.image == to;
    if (blit.aspects == GPU_ASPECT_COLOR)
        blit.from.image = resolve_colors(recorder, blit.from.image);
    else if (!resolve_restore_samples(recorder, blit.from.image))
        return false;
    if (!blit.from.image || !resolve_restore_samples(recorder, to))
        return false;

    /* A shader cannot take one slice as a 2D image, and stencil takes several draws. */
    if (blit.from.image->desc.type == GPU_IMAGE_3D || (is_own_source && blit.aspects & GPU_ASPECT_STENCIL)) {
        const VkExtent3D extent = level_extent(&blit.from.image->desc, blit.from.level);
        GpuRegion source = {.plane = blit.from,
                            .rect = {.width = (int32_t)extent.width, .height = (int32_t)extent.height},
                            .layers = 1};
        if (!transfer_to_scratch(recorder, &source, SCRATCH_COPY))
            return false;
        blit.from = source.plane;
    }
    to->has_stencil_values |= (blit.aspects & GPU_ASPECT_STENCIL) != 0;
    return blit_draw(recorder, &blit);
}

bool gpu_image_blit(GpuRecorder *recorder, const GpuBlit *blit)
{
    recorder_enter(recorder);
    return recorder_leave_and_throttle(recorder, blit_region(recorder, *blit));
}

static void turn_to_sources(Gpu *gpu, const Storage *storage, uint32_t first_level, uint32_t levels)
{
    const VkImageMemoryBarrier barrier = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
        .srcAccessMask = VK_ACCESS_TRANSFER_WRITE_BIT,
        .dstAccessMask = VK_ACCESS_TRANSFER_READ_BIT,
        .oldLayout = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL,
        .newLayout = VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL,
        .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .image = storage->handle,
        .subresourceRange = {.aspectMask = VK_IMAGE_ASPECT_COLOR_BIT,
                             .baseMipLevel = first_level,
                             .levelCount = levels,
                             .layerCount = VK_REMAINING_ARRAY_LAYERS},
    };
    vkCmdPipelineBarrier(barriers_flush(gpu), VK_PIPELINE_STAGE_TRANSFER_BIT, VK_PIPELINE_STAGE_TRANSFER_BIT,
                         0, 0, NULL, 0, NULL, 1, &barrier);
}

static VkOffset3D far_corner(const GpuImageDesc *desc, uint32_t level)
{
    const VkExtent3D extent = level_extent(desc, level);
    return (VkOffset3D){.x = (int32_t)extent.width, .y = (int32_t)extent.height, .z = (int32_t)extent.depth};
}

static void filter_down_to(Gpu *gpu, Storage *storage, uint32_t face, uint32_t level)
{
    const VkImageSubresourceLayers layers = {
        .aspectMask = VK_IMAGE_ASPECT_COLOR_BIT, .mipLevel = level, .baseArrayLayer = face, .layerCount = 1};
    VkImageBlit blit = {
        .srcSubresource = layers,
        .srcOffsets[1] = far_corner(&storage->desc, level - 1),
        .dstSubresource = layers,
        .dstOffsets[1] = far_corner(&storage->desc, level),
    };
    blit.srcSubresource.mipLevel--;
    vkCmdBlitImage(barriers_flush(gpu), storage->handle, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL,
                   storage->handle, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, 1, &blit, VK_FILTER_LINEAR);
    storage_overwrite(storage, level, face);
}

/* The image starts as a destination and becomes a source level by level. */
static bool generate_levels(GpuRecorder *recorder, GpuImage *image, uint32_t face, uint32_t base,
                            uint32_t last)
{
    Gpu *gpu = recorder->gpu;
    assert(base < last);
    if (!transfer_prepare_image(recorder, image, true) || !contents_settle(gpu, image->storage, base, 1))
        return false;
    Storage *storage = image->storage;
    barrier_image(gpu, storage, USE_DESTINATION);
    turn_to_sources(gpu, storage, 0, base + 1);
    for (uint32_t level = base + 1; level <= last; level++) {
        filter_down_to(gpu, storage, face, level);
        turn_to_sources(gpu, storage, level, level < last ? 1 : image->desc.levels - last);
    }
    storage->contents.use = USE_SOURCE;
    image_note_write(image, NULL);
    return true;
}

bool gpu_image_generate_levels(GpuRecorder *recorder, GpuImage *image, uint32_t face, uint32_t base,
                               uint32_t last)
{
    recorder_enter(recorder);
    return recorder_leave(recorder, generate_levels(recorder, image, face, base, last));
}
