/* Narrows what the device reports, and holds the library to it. Each rule that is broken ends the test. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "device/spy/spy.h"

enum { LOCAL_TYPE, COHERENT_TYPE, CACHED_TYPE, ALIGNMENT = 4096, UNIFORM_ALIGNMENT = 256 };

bool narrowed;
struct Created created;

static char present_queue;

/* The host sees cached memory through a copy, which only invalidating brings up to date. */
static struct Memory {
    VkDeviceMemory handle;
    uint32_t type;
    size_t size;
    void *mapped, *copy;
} memories[512];

static void insist(bool condition, const char *rule)
{
    if (narrowed && !condition) {
        fprintf(stderr, "broke the narrowed device's rule: %s\n", rule);
        abort();
    }
}

static struct Memory *find_memory(VkDeviceMemory handle)
{
    for (int i = 0; i < COUNT(memories); i++)
        if (memories[i].handle == handle)
            return &memories[i];
    abort();
}

bool phone_is_present_queue(VkQueue queue)
{
    return queue == (VkQueue)&present_queue;
}

static void hook_vkGetPhysicalDeviceMemoryProperties(VkPhysicalDevice device,
                                                     VkPhysicalDeviceMemoryProperties *out)
{
    REAL(vkGetPhysicalDeviceMemoryProperties)(device, out);
    if (!narrowed)
        return;
    out->memoryTypeCount = 3;
    out->memoryTypes[LOCAL_TYPE] = (VkMemoryType){VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT, 0};
    out->memoryTypes[COHERENT_TYPE] =
        (VkMemoryType){VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT, 0};
    out->memoryTypes[CACHED_TYPE] =
        (VkMemoryType){VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_CACHED_BIT, 0};
}

static void hook_vkGetBufferMemoryRequirements(VkDevice device, VkBuffer buffer, VkMemoryRequirements *out)
{
    REAL(vkGetBufferMemoryRequirements)(device, buffer, out);
    if (narrowed)
        *out = (VkMemoryRequirements){out->size, ALIGNMENT, 7};
}

static void hook_vkGetImageMemoryRequirements(VkDevice device, VkImage image, VkMemoryRequirements *out)
{
    REAL(vkGetImageMemoryRequirements)(device, image, out);
    if (narrowed)
        *out = (VkMemoryRequirements){out->size, ALIGNMENT, 1 << LOCAL_TYPE};
}

static VkResult hook_vkBindBufferMemory(VkDevice device, VkBuffer buffer, VkDeviceMemory memory,
                                        VkDeviceSize offset)
{
    insist(offset % ALIGNMENT == 0, "a buffer is aligned");
    return REAL(vkBindBufferMemory)(device, buffer, memory, offset);
}

static VkResult hook_vkBindImageMemory(VkDevice device, VkImage image, VkDeviceMemory memory,
                                       VkDeviceSize offset)
{
    insist(offset % ALIGNMENT == 0 && find_memory(memory)->type == LOCAL_TYPE,
           "an image is aligned, in local memory");
    return REAL(vkBindImageMemory)(device, image, memory, offset);
}

static VkResult hook_vkAllocateMemory(VkDevice device, const VkMemoryAllocateInfo *info,
                                      const VkAllocationCallbacks *allocator, VkDeviceMemory *out)
{
    VkMemoryAllocateInfo real = *info;
    real.memoryTypeIndex = narrowed ? 0 : info->memoryTypeIndex;
    const VkResult result = REAL(vkAllocateMemory)(device, &real, allocator, out);
    if (result == VK_SUCCESS) {
        *find_memory(VK_NULL_HANDLE) =
            (struct Memory){*out, info->memoryTypeIndex, info->allocationSize, NULL, NULL};
        live.device_bytes += (int64_t)info->allocationSize;
    }
    return result;
}

static void hook_vkFreeMemory(VkDevice device, VkDeviceMemory handle, const VkAllocationCallbacks *allocator)
{
    struct Memory *memory = find_memory(handle);
    live.device_bytes -= (int64_t)memory->size;
    free(memory->copy);
    *memory = (struct Memory){0};
    REAL(vkFreeMemory)(device, handle, allocator);
}

static VkResult hook_vkMapMemory(VkDevice device, VkDeviceMemory handle, VkDeviceSize offset,
                                 VkDeviceSize size, VkMemoryMapFlags flags, void **out)
{
    struct Memory *memory = find_memory(handle);
    insist(memory->type != LOCAL_TYPE, "local memory is not mapped");
    const VkResult result = REAL(vkMapMemory)(device, handle, offset, size, flags, out);
    if (narrowed && memory->type == CACHED_TYPE) {
        memory->mapped = *out;
        *out = memory->copy = aligned_alloc(ALIGNMENT, (memory->size / ALIGNMENT + 1) * ALIGNMENT);
    }
    return result;
}

static VkResult hook_vkInvalidateMappedMemoryRanges(VkDevice device, uint32_t count,
                                                    const VkMappedMemoryRange *range)
{
    const struct Memory *memory = find_memory(range->memory);
    insist(count == 1 && range->offset % 256 == 0 && (range->size == VK_WHOLE_SIZE || range->size % 256 == 0),
           "a range is whole atoms");
    if (memory->copy)
        memcpy((char *)memory->copy + range->offset, (const char *)memory->mapped + range->offset,
               range->size == VK_WHOLE_SIZE ? memory->size - range->offset : range->size);
    return REAL(vkInvalidateMappedMemoryRanges)(device, count, range);
}

static void hook_vkGetPhysicalDeviceProperties2(VkPhysicalDevice device, VkPhysicalDeviceProperties2 *out)
{
    REAL(vkGetPhysicalDeviceProperties2)(device, out);
    if (narrowed) {
        out->properties.deviceType = VK_PHYSICAL_DEVICE_TYPE_INTEGRATED_GPU;
        out->properties.limits.minUniformBufferOffsetAlignment = UNIFORM_ALIGNMENT;
        out->properties.limits.nonCoherentAtomSize = 256;
    }
}

static void hook_vkCmdBindDescriptorSets(VkCommandBuffer commands, VkPipelineBindPoint point,
                                         VkPipelineLayout layout, uint32_t first, uint32_t count,
                                         const VkDescriptorSet *sets, uint32_t offset_count,
                                         const uint32_t *offsets)
{
    insist(!offset_count || *offsets % UNIFORM_ALIGNMENT == 0, "uniforms are aligned");
    REAL(vkCmdBindDescriptorSets)(commands, point, layout, first, count, sets, offset_count, offsets);
}

static void hook_vkGetPhysicalDeviceFormatProperties(VkPhysicalDevice device, VkFormat format,
                                                     VkFormatProperties *out)
{
    REAL(vkGetPhysicalDeviceFormatProperties)(device, format, out);
    if (narrowed && format == VK_FORMAT_D24_UNORM_S8_UINT)
        *out = (VkFormatProperties){0};
}

static void hook_vkGetPhysicalDeviceFeatures2(VkPhysicalDevice device, VkPhysicalDeviceFeatures2 *out)
{
    REAL(vkGetPhysicalDeviceFeatures2)(device, out);
    out->features.occlusionQueryPrecise &= !narrowed;
}

static VkResult hook_vkGetQueryPoolResults(VkDevice device, VkQueryPool pool, uint32_t first, uint32_t count,
                                           size_t size, void *data, VkDeviceSize stride,
                                           VkQueryResultFlags flags)
{
    const VkResult result =
        REAL(vkGetQueryPoolResults)(device, pool, first, count, size, data, stride, flags);
    for (uint32_t i = 0; narrowed && i < count; i++) {
        uint64_t *samples = (uint64_t *)((char *)data + i * stride);
        *samples = *samples != 0;
    }
    return result;
}

static void hook_vkGetPhysicalDeviceQueueFamilyProperties(VkPhysicalDevice device, uint32_t *count,
                                                          VkQueueFamilyProperties *out)
{
    REAL(vkGetPhysicalDeviceQueueFamilyProperties)(device, count, out);
    if (narrowed && out)
        out[1] = (VkQueueFamilyProperties){.queueCount = 1};
    *count += narrowed;
}

static VkResult hook_vkCreateDevice(VkPhysicalDevice device, const VkDeviceCreateInfo *info,
                                    const VkAllocationCallbacks *allocator, VkDevice *out)
{
    const VkPhysicalDeviceFeatures2 *features = info->pNext;
    created = (struct Created){features->pNext != NULL, info->enabledExtensionCount};
    for (size_t i = 0; i < sizeof features->features / sizeof(VkBool32); i++)
        created.features += ((const VkBool32 *)&features->features)[i];

    VkDeviceCreateInfo real = *info;
    insist(info->queueCreateInfoCount == 2, "the queue that presents is asked for");
    real.queueCreateInfoCount -= narrowed;
    return REAL(vkCreateDevice)(device, &real, allocator, out);
}

static void hook_vkGetDeviceQueue(VkDevice device, uint32_t family, uint32_t index, VkQueue *out)
{
    if (narrowed && family == 1)
        *out = (VkQueue)&present_queue;
    else
        REAL(vkGetDeviceQueue)(device, family, index, out);
}

const Hook phone_hooks[] = {
    HOOK(vkGetPhysicalDeviceMemoryProperties),
    HOOK(vkGetBufferMemoryRequirements),
    HOOK(vkGetImageMemoryRequirements),
    HOOK(vkBindBufferMemory),
    HOOK(vkBindImageMemory),
    HOOK(vkAllocateMemory),
    HOOK(vkFreeMemory),
    HOOK(vkMapMemory),
    HOOK(vkInvalidateMappedMemoryRanges),
    HOOK(vkGetPhysicalDeviceProperties2),
    HOOK(vkCmdBindDescriptorSets),
    HOOK(vkGetPhysicalDeviceFormatProperties),
    HOOK(vkGetPhysicalDeviceFeatures2),
    HOOK(vkGetQueryPoolResults),
    HOOK(vkGetPhysicalDeviceQueueFamilyProperties),
    HOOK(vkCreateDevice),
    HOOK(vkGetDeviceQueue),
    {0},
};
