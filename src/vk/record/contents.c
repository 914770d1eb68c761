#include "vk/record/contents.h"

#include "vk/memory/rings.h"
#include "vk/memory/texels.h"
#include "vk/record/barrier.h"

Subresource box_subresource(const GpuImageDesc *desc, Box box, uint32_t aspects)
{
    Subresource part = {
        .layers = {.aspectMask = aspects, .mipLevel = box.level, .layerCount = 1},
        .offset = {.x = box.rect.x, .y = box.rect.y},
        .extent = {.width = (uint32_t)box.rect.width, .height = (uint32_t)box.rect.height, .depth = 1},
    };
    if (desc->type == GPU_IMAGE_3D) {
        part.offset.z = (int32_t)box.layer;
        part.extent.depth = box.layers;
    } else {
        part.layers.baseArrayLayer = box.layer;
        part.layers.layerCount = box.layers;
    }
    return part;
}

static Box whole_level(const GpuImageDesc *desc, uint32_t level)
{
    const VkExtent3D extent = level_extent(desc, level);
    return (Box){.level = level,
                 .layers = extent.depth * face_count(desc),
                 .rect = {.width = (int32_t)extent.width, .height = (int32_t)extent.height}};
}

/* Compressed images cannot be cleared, only written. */
static bool write_zero_blocks(Gpu *gpu, const Storage *storage, uint32_t level, uint32_t face)
{
    Box box = whole_level(&storage->desc, level);
    box.layer = face;
    box.layers = 1;
    const size_t size =
        texels_describe(storage->desc.format, storage->format, GPU_ASPECT_COLOR, box.rect, 1).size;
    GpuBuffer *zeroes = chunk_take(gpu, BUFFER_GEOMETRY, size);
    if (!zeroes)
        return false;
    memset(zeroes->memory.mapped, 0, size);

    const Subresource part = box_subresource(&storage->desc, box, GPU_ASPECT_COLOR);
    const VkBufferImageCopy region = {.imageSubresource = part.layers, .imageExtent = part.extent};
    vkCmdCopyBufferToImage(barriers_flush(gpu), zeroes->handle, storage->handle,
                           VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, 1, &region);
    resource_use(gpu, &zeroes->resource);
    resource_release(gpu, &zeroes->resource);
    return true;
}

static bool write_zeroes(Gpu *gpu, const Storage *storage, uint32_t level, uint32_t face)
{
    if (format_is_compressed(storage->desc.format))
        return write_zero_blocks(gpu, storage, level, face);

    const VkImageLayout layout = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL;
    const VkClearValue zero = {0};
    const VkImageSubresourceRange range = {
        .aspectMask = format_aspects(storage->desc.format),
        .baseMipLevel = level,
        .levelCount = 1,
        .baseArrayLayer = face,
        .layerCount = 1,
    };
    if (range.aspectMask == VK_IMAGE_ASPECT_COLOR_BIT)
        vkCmdClearColorImage(barriers_flush(gpu), storage->handle, layout, &zero.color, 1, &range);
    else
        vkCmdClearDepthStencilImage(barriers_flush(gpu), storage->handle, layout, &zero.depthStencil, 1,
                                    &range);
    return true;
}

bool contents_settle(Gpu *gpu, Storage *storage, uint32_t first_level, uint32_t levels)
{
    const uint32_t wanted = (BIT(levels) - 1) << first_level;
    if (!storage_has_blanks(storage, wanted))
        return true;
    barrier_image(gpu, storage, USE_DESTINATION);
    for (uint32_t face = 0; face < face_count(&storage->desc); face++) {
        for (uint32_t rest = storage->contents.blank[face] & wanted; rest;) {
            const unsigned level = take_bit(&rest);
            if (!write_zeroes(gpu, storage, level, face))
                return false;
            storage_overwrite(storage, level, face);
        }
    }
    return true;
}

static void copy_boxes(Gpu *gpu, Storage *to, Storage *from, const Box *boxes, uint32_t count)
{
    VkImageCopy regions[REMEMBERED_WRITES];
    for (uint32_t i = 0; i < count; i++) {
        const Subresource part = box_subresource(&to->desc, boxes[i], format_aspects(to->desc.format));
        regions[i] = (VkImageCopy){
            .srcSubresource = part.layers,
            .srcOffset = part.offset,
            .dstSubresource = part.layers,
            .dstOffset = part.offset,
            .extent = part.extent,
        };
    }
    barrier_image(gpu, from, USE_SOURCE);
    barrier_image(gpu, to, USE_DESTINATION);
    vkCmdCopyImage(barriers_flush(gpu), from->handle, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, to->handle,
                   VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, count, regions);
}

static void copy_whole(Gpu *gpu, Storage *to, Storage *from)
{
    if (storage_is_all_blank(from))
        return;
    Box levels[16];
    for (uint32_t level = 0; level < to->desc.levels; level++)
        levels[level] = whole_level(&to->desc, level);
    copy_boxes(gpu, to, from, levels, to->desc.levels);
    memcpy(to->contents.blank, from->contents.blank, sizeof to->contents.blank);
}

/* Brings an image's new storage up to date with its old. */
static void catch_up(Gpu *gpu, Storage *storage, const Renaming *renaming)
{
    uint32_t levels = 0;
    for (uint32_t i = 0; i < renaming->box_count; i++)
        levels |= BIT(renaming->boxes[i].level);

    /* Only a whole copy carries over which levels are blank. */
    if (renaming->whole || storage_has_blanks(storage, levels) || storage_has_blanks(renaming->old, levels)) {
        storage_make_blank(storage);
        copy_whole(gpu, storage, renaming->old);
    } else if (renaming->box_count) {
        copy_boxes(gpu, storage, renaming->old, renaming->boxes, renaming->box_count);
    }
}

bool contents_make_exclusive(GpuImage *image, bool keep)
{
    Gpu *gpu = image->gpu;
    if (!image_is_exclusive(image)) {
        Renaming renaming;
        if (!image_rename(image, &renaming))
            return false;
        keep = keep && renaming.old;
        if (keep)
            catch_up(gpu, image->storage, &renaming);
        if (renaming.old)
            resource_release(gpu, &renaming.old->resource);
    }
    if (!keep) {
        storage_make_blank(image->storage);
        image_note_write(image, NULL);
    }
    return true;
}
