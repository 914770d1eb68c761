#include "vk/memory/storage.h"

#include <stdlib.h>

static void destroy(Gpu *gpu, Resource *resource)
{
    Storage *storage = (Storage *)resource;
    while (storage->views) {
        View *view = storage->views;
        storage->views = view->next;
        vkDestroyImageView(gpu->device, view->handle, NULL);
        free(view);
    }
    if (storage->memory.block)
        vkDestroyImage(gpu->device, storage->handle, NULL);
    memory_free(gpu, &storage->memory);
    free(storage);
}

static VkImageCreateInfo describe(const Gpu *gpu, const GpuImageDesc *desc)
{
    static const VkImageCreateFlags flags[] = {
        [GPU_IMAGE_3D] = VK_IMAGE_CREATE_2D_ARRAY_COMPATIBLE_BIT,
        [GPU_IMAGE_CUBE] = VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT,
    };
    VkImageCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
        .flags = flags[desc->type],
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

static bool is_too_large(const Gpu *gpu, const GpuImageDesc *desc)
{
    const uint64_t texels =
        (uint64_t)desc->width * desc->height * desc->depth * face_count(desc) * desc->samples;
    const uint64_t blocks = format_is_compressed(desc->format) ? texels / 16 : texels;
    return blocks * format_bytes(desc->format, GPU_ASPECT_COLOR) > gpu->caps.max_image_bytes;
}

static Storage *create_blank(const GpuImageDesc *desc, VkFormat format)
{
    Storage *storage = malloc(sizeof *storage);
    if (!storage)
        return NULL;
    *storage = (Storage){.resource = {.holds = 1, .destroy = destroy}, .desc = *desc, .format = format};
    storage_make_blank(storage);
    return storage;
}

Storage *storage_create(Gpu *gpu, const GpuImageDesc *desc)
{
    if (is_too_large(gpu, desc) || gpu->lost)
        return NULL;
    const VkImageCreateInfo info = describe(gpu, desc);
    Storage *storage = create_blank(desc, info.format);
    if (!storage)
        return NULL;
    if (!VK_CALL(gpu, vkCreateImage, gpu->device, &info, NULL, &storage->handle))
        goto fail;
    VkMemoryRequirements needs;
    vkGetImageMemoryRequirements(gpu->device, storage->handle, &needs);
    if (!memory_allocate(gpu, needs, MEMORY_IMAGE, &storage->memory))
        goto fail;
    if (!VK_CALL(gpu, vkBindImageMemory, gpu->device, storage->handle, storage->memory.memory,
                 storage->memory.offset))
        goto fail;
    storage->resource.bytes = (size_t)needs.size;
    return storage;

fail:
    vkDestroyImage(gpu->device, storage->handle, NULL);
    memory_free(gpu, &storage->memory);
    free(storage);
    return NULL;
}

Storage *storage_wrap(const GpuImageDesc *desc, VkFormat format, VkImage handle)
{
    Storage *storage = create_blank(desc, format);
    if (!storage)
        return NULL;
    storage->handle = handle;
    storage->contents.use = USE_PRESENT;
    return storage;
}

const View *storage_view(Gpu *gpu, Storage *storage, ViewRange range)
{
    static const VkImageViewType types[] = {
        [GPU_IMAGE_2D] = VK_IMAGE_VIEW_TYPE_2D,
        [GPU_IMAGE_3D] = VK_IMAGE_VIEW_TYPE_3D,
        [GPU_IMAGE_CUBE] = VK_IMAGE_VIEW_TYPE_CUBE,
    };
    range.whole &= storage->desc.type != GPU_IMAGE_2D;
    for (const View *view = storage->views; view; view = view->next)
        if (!memcmp(&view->range, &range, sizeof range))
            return view;

    const VkImageViewCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
        .image = storage->handle,
        .viewType = range.whole ? types[storage->desc.type] : VK_IMAGE_VIEW_TYPE_2D,
        .format = storage->format,
        .subresourceRange = {.aspectMask = range.aspects,
                             .baseMipLevel = range.level,
                             .levelCount = range.levels,
                             .baseArrayLayer = range.layer,
                             .layerCount = range.whole ? face_count(&storage->desc) : 1},
    };
    View *view = malloc(sizeof *view);
    if (!view)
        return NULL;
    *view = (View){.next = storage->views, .range = range, .id = ++gpu->last_id};
    if (!VK_CALL(gpu, vkCreateImageView, gpu->device, &info, NULL, &view->handle)) {
        free(view);
        return NULL;
    }
    storage->views = view;
    return view;
}

void storage_make_blank(Storage *storage)
{
    for (uint32_t face = 0; face < face_count(&storage->desc); face++)
        storage->contents.blank[face] = (uint16_t)(BIT(storage->desc.levels) - 1);
}

bool storage_is_all_blank(const Storage *storage)
{
    for (uint32_t face = 0; face < face_count(&storage->desc); face++)
        if (storage->contents.blank[face] != BIT(storage->desc.levels) - 1)
            return false;
    return true;
}
