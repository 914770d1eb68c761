/* Keeps count of memory, buffers and images, and of the bytes that the device copies between them. */
#include "device/disguise/records.h"
#include "device/spy/spy.h"

#define HOOK_LEVEL LEVEL_RECORD

typedef struct SpiedImage {
    VkFormat format;
    uint32_t samples;
} SpiedImage;

static Records memory_sizes, buffer_memory_flags, images;

HOOK(VkResult, vkAllocateMemory, VkDevice device, const VkMemoryAllocateInfo *info,
     const VkAllocationCallbacks *allocator, VkDeviceMemory *out)
{
    const VkResult result = next_vkAllocateMemory(device, info, allocator, out);
    if (result != VK_SUCCESS)
        return result;
    *(VkDeviceSize *)records_add(&memory_sizes, *out, sizeof(VkDeviceSize)) = info->allocationSize;
    live.device_bytes += (int64_t)info->allocationSize;
    TALLY(calls.memory_allocations, 1);
    TALLY(calls.bytes_allocated, info->allocationSize);
    return result;
}

static VkDeviceSize size_of(VkDeviceMemory memory)
{
    return *(const VkDeviceSize *)records_find(&memory_sizes, memory);
}

HOOK(void, vkFreeMemory, VkDevice device, VkDeviceMemory memory, const VkAllocationCallbacks *allocator)
{
    if (memory)
        live.device_bytes -= (int64_t)size_of(memory);
    records_remove(&memory_sizes, memory);
    next_vkFreeMemory(device, memory, allocator);
}

HOOK(VkResult, vkInvalidateMappedMemoryRanges, VkDevice device, uint32_t count,
     const VkMappedMemoryRange *ranges)
{
    for (const VkMappedMemoryRange *range = ranges; range < ranges + count; range++)
        TALLY(calls.bytes_invalidated,
              range->size == VK_WHOLE_SIZE ? size_of(range->memory) - range->offset : range->size);
    return next_vkInvalidateMappedMemoryRanges(device, count, ranges);
}

HOOK(VkResult, vkCreateBuffer, VkDevice device, const VkBufferCreateInfo *info,
     const VkAllocationCallbacks *allocator, VkBuffer *out)
{
    const VkResult result = next_vkCreateBuffer(device, info, allocator, out);
    if (result == VK_SUCCESS)
        records_add(&buffer_memory_flags, *out, sizeof(VkMemoryPropertyFlags));
    TALLY(calls.buffers_created, 1);
    return result;
}

HOOK(VkResult, vkBindBufferMemory, VkDevice device, VkBuffer buffer, VkDeviceMemory memory,
     VkDeviceSize offset)
{
    *(VkMemoryPropertyFlags *)records_find(&buffer_memory_flags, buffer) = memory_flags(memory);
    return next_vkBindBufferMemory(device, buffer, memory, offset);
}

HOOK(void, vkDestroyBuffer, VkDevice device, VkBuffer buffer, const VkAllocationCallbacks *allocator)
{
    records_remove(&buffer_memory_flags, buffer);
    next_vkDestroyBuffer(device, buffer, allocator);
}

HOOK(void, vkUpdateDescriptorSets, VkDevice device, uint32_t count, const VkWriteDescriptorSet *writes,
     uint32_t copy_count, const VkCopyDescriptorSet *copies)
{
    for (const VkWriteDescriptorSet *write = writes; write < writes + count; write++) {
        const bool is_uniform = write->descriptorType == VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER ||
                                write->descriptorType == VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC;
        for (uint32_t i = 0; is_uniform && i < write->descriptorCount; i++) {
            const VkMemoryPropertyFlags *flags =
                records_find(&buffer_memory_flags, write->pBufferInfo[i].buffer);
            __atomic_fetch_and(&created.uniform_memory, *flags, __ATOMIC_RELAXED);
            TALLY(created.uniform_descriptors, 1);
        }
    }
    next_vkUpdateDescriptorSets(device, count, writes, copy_count, copies);
}

static void record_image(VkImage handle, SpiedImage image)
{
    *(SpiedImage *)records_add(&images, handle, sizeof image) = image;
}

void record_swapchain_image(VkImage image, VkFormat format)
{
    record_image(image, (SpiedImage){.format = format, .samples = 1});
}

void forget_swapchain_image(VkImage image)
{
    records_remove(&images, image);
}

HOOK(VkResult, vkCreateImage, VkDevice device, const VkImageCreateInfo *info,
     const VkAllocationCallbacks *allocator, VkImage *out)
{
    const VkResult result = next_vkCreateImage(device, info, allocator, out);
    if (result == VK_SUCCESS)
        record_image(*out, (SpiedImage){.format = info->format, .samples = info->samples});
    TALLY(calls.images_created, 1);
    return result;
}

HOOK(void, vkDestroyImage, VkDevice device, VkImage image, const VkAllocationCallbacks *allocator)
{
    records_remove(&images, image);
    next_vkDestroyImage(device, image, allocator);
}

static unsigned bits_per_texel(VkFormat format)
{
    switch (format) {
    case VK_FORMAT_BC1_RGB_UNORM_BLOCK:
    case VK_FORMAT_BC1_RGBA_UNORM_BLOCK:
        return 4;
    case VK_FORMAT_BC2_UNORM_BLOCK:
    case VK_FORMAT_BC3_UNORM_BLOCK:
        return 8;
    case VK_FORMAT_R16_SFLOAT:
    case VK_FORMAT_D16_UNORM:
    case VK_FORMAT_R5G6B5_UNORM_PACK16:
        return 16;
    case VK_FORMAT_D32_SFLOAT_S8_UINT:
        return 40;
    case VK_FORMAT_R32G32B32A32_SFLOAT:
        return 128;
    default:
        return 32;
    }
}

static void note_texels(VkImage handle, VkExtent3D extent, uint32_t layers)
{
    const SpiedImage *image = records_find(&images, handle);
    const uint64_t samples = (uint64_t)extent.width * extent.height * extent.depth * layers * image->samples;
    TALLY(calls.bytes_copied, samples * bits_per_texel(image->format) / 8);
}

HOOK(void, vkCmdCopyBuffer, VkCommandBuffer commands, VkBuffer from, VkBuffer to, uint32_t count,
     const VkBufferCopy *regions)
{
    TALLY(calls.buffer_copies, 1);
    for (uint32_t i = 0; i < count; i++)
        TALLY(calls.bytes_copied, regions[i].size);
    next_vkCmdCopyBuffer(commands, from, to, count, regions);
}

HOOK(void, vkCmdUpdateBuffer, VkCommandBuffer commands, VkBuffer to, VkDeviceSize offset, VkDeviceSize size,
     const void *data)
{
    TALLY(calls.bytes_copied, size);
    next_vkCmdUpdateBuffer(commands, to, offset, size, data);
}

HOOK(void, vkCmdCopyImage, VkCommandBuffer commands, VkImage from, VkImageLayout from_layout, VkImage to,
     VkImageLayout to_layout, uint32_t count, const VkImageCopy *regions)
{
    TALLY(calls.image_copies, 1);
    for (uint32_t i = 0; i < count; i++)
        note_texels(from, regions[i].extent, regions[i].srcSubresource.layerCount);
    next_vkCmdCopyImage(commands, from, from_layout, to, to_layout, count, regions);
}

HOOK(void, vkCmdCopyBufferToImage, VkCommandBuffer commands, VkBuffer from, VkImage to, VkImageLayout layout,
     uint32_t count, const VkBufferImageCopy *regions)
{
    for (uint32_t i = 0; i < count; i++)
        note_texels(to, regions[i].imageExtent, regions[i].imageSubresource.layerCount);
    next_vkCmdCopyBufferToImage(commands, from, to, layout, count, regions);
}

HOOK(void, vkCmdCopyImageToBuffer, VkCommandBuffer commands, VkImage from, VkImageLayout layout, VkBuffer to,
     uint32_t count, const VkBufferImageCopy *regions)
{
    for (uint32_t i = 0; i < count; i++)
        note_texels(from, regions[i].imageExtent, regions[i].imageSubresource.layerCount);
    next_vkCmdCopyImageToBuffer(commands, from, layout, to, count, regions);
}

static uint32_t distance(int32_t a, int32_t b)
{
    return (uint32_t)(a < b ? b - a : a - b);
}

HOOK(void, vkCmdBlitImage, VkCommandBuffer commands, VkImage from, VkImageLayout from_layout, VkImage to,
     VkImageLayout to_layout, uint32_t count, const VkImageBlit *regions, VkFilter filter)
{
    for (uint32_t i = 0; i < count; i++) {
        const VkOffset3D *corners = regions[i].dstOffsets;
        const VkExtent3D extent = {
            .width = distance(corners[0].x, corners[1].x),
            .height = distance(corners[0].y, corners[1].y),
            .depth = distance(corners[0].z, corners[1].z),
        };
        note_texels(to, extent, regions[i].dstSubresource.layerCount);
    }
    next_vkCmdBlitImage(commands, from, from_layout, to, to_layout, count, regions, filter);
}

HOOK(void, vkCmdResolveImage, VkCommandBuffer commands, VkImage from, VkImageLayout from_layout, VkImage to,
     VkImageLayout to_layout, uint32_t count, const VkImageResolve *regions)
{
    TALLY(calls.resolve_commands, 1);
    for (uint32_t i = 0; i < count; i++)
        note_texels(from, regions[i].extent, regions[i].srcSubresource.layerCount);
    next_vkCmdResolveImage(commands, from, from_layout, to, to_layout, count, regions);
}
