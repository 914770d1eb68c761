#include <stdlib.h>

#include "vk/device.h"

enum { MOST_SPARES = 1024, MOST_SPARE_BYTES = 96 << 20 };

uint32_t format_bytes(GpuFormat format, GpuAspect aspect)
{
    static const uint8_t bytes[] = {
        [GPU_FORMAT_RGBA8] = 4,         [GPU_FORMAT_RGBA32F] = 16, [GPU_FORMAT_R32F] = 4,
        [GPU_FORMAT_R16F] = 2,          [GPU_FORMAT_BC1_RGB] = 8,  [GPU_FORMAT_BC1_RGBA] = 8,
        [GPU_FORMAT_BC2] = 16,          [GPU_FORMAT_BC3] = 16,     [GPU_FORMAT_DEPTH16] = 2,
        [GPU_FORMAT_DEPTH_STENCIL] = 4,
    };
    return aspect == GPU_ASPECT_STENCIL ? 1 : bytes[format];
}

/* Lifetime */

void storage_destroy_views(Gpu *gpu, Storage *storage)
{
    for (View *view; (view = storage->views); free(view)) {
        storage->views = view->next;
        vkDestroyImageView(gpu->device, view->handle, NULL);
    }
}

static void destroy(Gpu *gpu, Storage *storage)
{
    storage_destroy_views(gpu, storage);
    vkDestroyImage(gpu->device, storage->handle, NULL);
    memory_free(gpu, &storage->memory);
    free(storage);
}

void storages_release(Gpu *gpu)
{
    Storages *storages = &gpu->storages;
    for (Resource *spare; (spare = storages->spares);) {
        storages->spares = spare->next;
        destroy(gpu, (Storage *)spare);
    }
    storages->spare_count = 0;
    storages->spare_bytes = 0;
}

static void destroy_or_keep(Gpu *gpu, Resource *resource)
{
    Storage *storage = (Storage *)resource;
    Storages *storages = &gpu->storages;
    if (!storage->reusable || storage->memory.size > MOST_SPARE_BYTES / 2 || gpu->closing) {
        destroy(gpu, storage);
        return;
    }
    if (storages->spare_count == MOST_SPARES ||
        storages->spare_bytes + storage->memory.size > MOST_SPARE_BYTES)
        storages_release(gpu);
    resource->next = storages->spares;
    storages->spares = resource;
    storages->spare_count++;
    storages->spare_bytes += storage->memory.size;
}

static Storage *take_spare(Gpu *gpu, const GpuImageDesc *desc)
{
    for (Resource **link = &gpu->storages.spares; *link; link = &(*link)->next) {
        Storage *storage = (Storage *)*link;
        if (!memcmp(&storage->desc, desc, sizeof *desc)) {
            *link = storage->resource.next;
            gpu->storages.spare_count--;
            gpu->storages.spare_bytes -= storage->memory.size;
            return storage;
        }
    }
    return NULL;
}

static VkImageCreateInfo describe(const Gpu *gpu, const GpuImageDesc *desc)
{
    VkImageCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
        .flags = desc->type == GPU_IMAGE_CUBE ? VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT
                 : desc->type == GPU_IMAGE_3D ? VK_IMAGE_CREATE_2D_ARRAY_COMPATIBLE_BIT
                                              : 0,
        .imageType = desc->type == GPU_IMAGE_3D ? VK_IMAGE_TYPE_3D : VK_IMAGE_TYPE_2D,
        .format = gpu->features.formats[desc->format],
        .extent = level_extent(desc, 0),
        .mipLevels = desc->levels,
        .arrayLayers = face_count(desc),
        .samples = (VkSampleCountFlagBits)desc->samples,
        .usage =
            VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT,
    };
    if (format_aspects(desc->format) != GPU_ASPECT_COLOR)
        info.usage |= VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT;
    else if (!format_is_compressed(desc->format))
        info.usage |= VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT |
                      (gpu->caps.logic_op ? 0 : VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT);
    return info;
}

static Storage *allocate(Gpu *gpu, const GpuImageDesc *desc)
{
    const uint64_t texels =
        (uint64_t)desc->width * desc->height * desc->depth * face_count(desc) * desc->samples;
    const uint64_t bytes =
        texels * format_bytes(desc->format, GPU_ASPECT_COLOR) / (format_is_compressed(desc->format) ? 16 : 1);
    Storage *storage = bytes <= gpu->caps.max_image_bytes && !gpu->lost ? calloc(1, sizeof *storage) : NULL;
    if (!storage)
        return NULL;
    const VkImageCreateInfo info = describe(gpu, desc);
    *storage = (Storage){.resource.destroy = destroy_or_keep, .desc = *desc, .format = info.format};
    if (VK_CALL(gpu, vkCreateImage, gpu->device, &info, NULL, &storage->handle)) {
        VkMemoryRequirements needs;
        vkGetImageMemoryRequirements(gpu->device, storage->handle, &needs);
        if (memory_allocate(gpu, &needs, MEMORY_IMAGE, &storage->memory) &&
            VK_CALL(gpu, vkBindImageMemory, gpu->device, storage->handle, storage->memory.memory,
                    storage->memory.offset))
            return storage;
    }
    destroy(gpu, storage);
    return NULL;
}

static void make_blank(Storage *storage)
{
    for (uint32_t face = 0; face < face_count(&storage->desc); face++)
        storage->contents.blank[face] = (uint16_t)(BIT(storage->desc.levels) - 1);
}

Storage *storage_create(Gpu *gpu, const GpuImageDesc *desc, bool temporary)
{
    Storage *storage = take_spare(gpu, desc);
    if (!storage && temporary) {
        stream_poll(gpu);
        storage = take_spare(gpu, desc);
    }
    if (!storage && !(storage = allocate(gpu, desc)))
        return NULL;
    storage->owners = 1;
    storage->reusable = temporary;
    make_blank(storage);
    return storage;
}

void storage_unref(Gpu *gpu, Storage *storage)
{
    if (!storage || --storage->owners)
        return;
    if (storage->resource.last_use == gpu->stream.serial)
        gpu->stream.held_bytes += storage->memory.size;
    stream_retire(gpu, &storage->resource);
}

const View *storage_view(Gpu *gpu, Storage *storage, ViewRange range)
{
    static const VkImageViewType types[] = {VK_IMAGE_VIEW_TYPE_2D, VK_IMAGE_VIEW_TYPE_3D,
                                            VK_IMAGE_VIEW_TYPE_CUBE};
    range.whole &= storage->desc.type != GPU_IMAGE_2D;
    for (const View *view = storage->views; view; view = view->next)
        if (!memcmp(&view->range, &range, sizeof range))
            return view;

    const VkImageViewCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
        .image = storage->handle,
        .viewType = range.whole ? types[storage->desc.type] : VK_IMAGE_VIEW_TYPE_2D,
        .format = storage->format,
        .subresourceRange = {range.aspects, range.level, range.levels, range.layer,
                             range.whole ? face_count(&storage->desc) : 1},
    };
    View *view = malloc(sizeof *view);
    if (!view || !VK_CALL(gpu, vkCreateImageView, gpu->device, &info, NULL, &view->handle)) {
        free(view);
        return NULL;
    }
    *view = (View){storage->views, range, ++gpu->last_id, view->handle};
    return storage->views = view;
}

/* Uses */

static void touch(Gpu *gpu, Storage *storage)
{
    if (storage->resource.last_use == gpu->stream.serial)
        return;
    stream_use(gpu, &storage->resource);
    storage->submitted = storage->contents;
    storage->next_touched = gpu->storages.touched;
    gpu->storages.touched = storage;
}

void storages_end_submission(Gpu *gpu, bool submitted)
{
    for (Storage *storage = gpu->storages.touched; storage && !submitted; storage = storage->next_touched)
        storage->contents = storage->submitted;
    gpu->storages.touched = NULL;
}

static bool is_all_blank(const Storage *storage)
{
    for (uint32_t face = 0; face < face_count(&storage->desc); face++)
        if (storage->contents.blank[face] != BIT(storage->desc.levels) - 1)
            return false;
    return true;
}

void storage_use(Gpu *gpu, Storage *storage, Use use)
{
    enum {
        TRANSFER = VK_PIPELINE_STAGE_TRANSFER_BIT,
        SHADER = VK_PIPELINE_STAGE_FRAGMENT_SHADER_BIT,
        OUTPUT = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT,
        TESTS = VK_PIPELINE_STAGE_EARLY_FRAGMENT_TESTS_BIT | VK_PIPELINE_STAGE_LATE_FRAGMENT_TESTS_BIT,
    };
    /* A swapchain's image starts and ends at the stage that waits for its semaphore. */
    static const struct {
        VkImageLayout layout;
        VkPipelineStageFlags stages;
        VkAccessFlags reads, writes;
    } uses[] = {
        [USE_NONE] = {VK_IMAGE_LAYOUT_UNDEFINED, VK_PIPELINE_STAGE_TOP_OF_PIPE_BIT, 0, 0},
        [USE_SAMPLED] = {VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL, SHADER, VK_ACCESS_SHADER_READ_BIT, 0},
        [USE_INPUT] = {VK_IMAGE_LAYOUT_GENERAL, SHADER | OUTPUT,
                       VK_ACCESS_INPUT_ATTACHMENT_READ_BIT | VK_ACCESS_COLOR_ATTACHMENT_READ_BIT,
                       VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT},
        [USE_SOURCE] = {VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, TRANSFER, VK_ACCESS_TRANSFER_READ_BIT, 0},
        [USE_PRESENT] = {VK_IMAGE_LAYOUT_PRESENT_SRC_KHR, OUTPUT, 0, 0},
        [USE_DESTINATION] = {VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, TRANSFER, 0, VK_ACCESS_TRANSFER_WRITE_BIT},

        [USE_COLOR] = {VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL, OUTPUT, VK_ACCESS_COLOR_ATTACHMENT_READ_BIT,
                       VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT},
        [USE_DEPTH] = {VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL, TESTS,
                       VK_ACCESS_DEPTH_STENCIL_ATTACHMENT_READ_BIT,
                       VK_ACCESS_DEPTH_STENCIL_ATTACHMENT_WRITE_BIT},
    };
    touch(gpu, storage);
    const Use before = storage->contents.use;
    if (before == use && !uses[use].writes)
        return;

    const VkImageMemoryBarrier barrier = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
        .srcAccessMask = uses[before].writes,
        .dstAccessMask = uses[use].reads | uses[use].writes,
        .oldLayout = is_all_blank(storage) ? VK_IMAGE_LAYOUT_UNDEFINED : uses[before].layout,
        .newLayout = uses[use].layout,
        .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .image = storage->handle,
        .subresourceRange = {format_aspects(storage->desc.format), 0, VK_REMAINING_MIP_LEVELS, 0,
                             VK_REMAINING_ARRAY_LAYERS},
    };
    vkCmdPipelineBarrier(gpu->stream.commands, uses[before].stages, uses[use].stages, 0, 0, NULL, 0, NULL, 1,
                         &barrier);
    storage->contents.use = use;
    gpu->stream.held_bytes += WEIGHT_OF_BARRIER;
}

void storage_overwrite(Gpu *gpu, Storage *storage, uint32_t level, uint32_t face)
{
    touch(gpu, storage);
    storage->contents.blank[face] &= (uint16_t)~BIT(level);
}

void storage_forget(Storage *storage)
{
    make_blank(storage);
}

/* Compressed images cannot be cleared, only written. */
static bool write_zero_blocks(Gpu *gpu, const Storage *storage, uint32_t level, uint32_t face)
{
    VkBuffer buffer;
    VkBufferImageCopy region = {
        .imageSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, level, face, 1},
        .imageExtent = level_extent(&storage->desc, level),
    };
    const size_t size = (size_t)((region.imageExtent.width + 3) / 4) * ((region.imageExtent.height + 3) / 4) *
                        format_bytes(storage->desc.format, GPU_ASPECT_COLOR);
    void *zeroes = buffer_stage(gpu, size, &buffer, &region.bufferOffset);
    if (!zeroes)
        return false;
    memset(zeroes, 0, size);
    vkCmdCopyBufferToImage(gpu->stream.commands, buffer, storage->handle,
                           VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, 1, &region);
    return true;
}

static bool clear_plane(Gpu *gpu, Storage *storage, uint32_t level, uint32_t face)
{
    const VkImageLayout layout = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL;
    const VkImageSubresourceRange range = {format_aspects(storage->desc.format), level, 1, face, 1};
    const VkClearValue zero = {0};
    if (format_is_compressed(storage->desc.format))
        return write_zero_blocks(gpu, storage, level, face);
    if (range.aspectMask == VK_IMAGE_ASPECT_COLOR_BIT)
        vkCmdClearColorImage(gpu->stream.commands, storage->handle, layout, &zero.color, 1, &range);
    else
        vkCmdClearDepthStencilImage(gpu->stream.commands, storage->handle, layout, &zero.depthStencil, 1,
                                    &range);
    return true;
}

bool storage_settle(Gpu *gpu, Storage *storage, uint32_t first_level, uint32_t levels)
{
    bool ok = true, cleared = false;
    for (uint32_t face = 0; face < face_count(&storage->desc); face++) {
        for (uint32_t rest = storage->contents.blank[face] & (BIT(levels) - 1) << first_level; ok && rest;) {
            const unsigned level = take_bit(&rest);
            if (!cleared)
                storage_use(gpu, storage, USE_DESTINATION);
            cleared = true;
            if ((ok = clear_plane(gpu, storage, level, face)))
                storage_overwrite(gpu, storage, level, face);
        }
    }
    if (cleared && pass_is_open(gpu, storage->pass))
        storage_use(gpu, storage, USE_SAMPLED);
    return ok;
}

void storage_copy(Gpu *gpu, Storage *to, Storage *from)
{
    if (is_all_blank(from))
        return;
    VkImageCopy regions[16];
    for (uint32_t level = 0; level < to->desc.levels; level++) {
        const VkImageSubresourceLayers layers = {format_aspects(to->desc.format), level, 0,
                                                 face_count(&to->desc)};
        regions[level] = (VkImageCopy){layers, {0}, layers, {0}, level_extent(&to->desc, level)};
    }
    storage_use(gpu, from, USE_SOURCE);
    storage_use(gpu, to, USE_DESTINATION);
    vkCmdCopyImage(gpu->stream.commands, from->handle, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, to->handle,
                   VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, to->desc.levels, regions);
    memcpy(to->contents.blank, from->contents.blank, sizeof to->contents.blank);
    if (pass_is_open(gpu, from->pass))
        storage_use(gpu, from, USE_SAMPLED);
}
