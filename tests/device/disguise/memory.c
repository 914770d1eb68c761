/* A profile's memory types, all made of lavapipe's one. */
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "device/disguise/disguise.h"

#define HOOK_LEVEL LEVEL_DISGUISE

enum { MOST_ALLOCATIONS = 4096 /* the least that Vulkan promises */, PAGE = 4096, STALE_BYTE = 0xa5 };

typedef struct Memory {
    struct Memory *next;
    VkDeviceMemory handle;
    VkMemoryType type;
    VkDeviceSize size;
    char *mapped;
    char *cache; /* the host's view of memory that is not coherent; only a flush or an invalidation crosses */
} Memory;

static Memory *memories;
static int allocation_count;
static VkDeviceSize heap_used[VK_MAX_MEMORY_HEAPS];
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

static Memory **find_link(VkDeviceMemory handle)
{
    Memory **link = &memories;
    while (*link && (*link)->handle != handle)
        link = &(*link)->next;
    INSIST(*link, "memory is allocated while it is used");
    return link;
}

static Memory *find_memory(VkDeviceMemory handle)
{
    pthread_mutex_lock(&lock);
    Memory *memory = *find_link(handle);
    pthread_mutex_unlock(&lock);
    return memory;
}

VkMemoryPropertyFlags memory_flags(VkDeviceMemory handle)
{
    return profile ? find_memory(handle)->type.propertyFlags : 0;
}

bool memory_is_write_combined(const void *address)
{
    bool found = false;
    pthread_mutex_lock(&lock);
    for (const Memory *memory = memories; memory && !found; memory = memory->next)
        found = memory->mapped && (uintptr_t)address - (uintptr_t)memory->mapped < memory->size &&
                !(memory->type.propertyFlags & VK_MEMORY_PROPERTY_HOST_CACHED_BIT);
    pthread_mutex_unlock(&lock);
    return found;
}

HOOK(void, vkGetPhysicalDeviceMemoryProperties, VkPhysicalDevice device,
     VkPhysicalDeviceMemoryProperties *out)
{
    next_vkGetPhysicalDeviceMemoryProperties(device, out);
    if (profile)
        *out = *profile->memory;
}

static void disguise_requirements(VkMemoryRequirements *needs, VkMemoryPropertyFlags required)
{
    if (!profile)
        return;
    if (needs->alignment < profile->resource_alignment)
        needs->alignment = profile->resource_alignment;
    needs->memoryTypeBits = 0;
    for (uint32_t i = 0; i < profile->memory->memoryTypeCount; i++)
        if ((profile->memory->memoryTypes[i].propertyFlags & required) == required)
            needs->memoryTypeBits |= 1u << i;
}

HOOK(void, vkGetBufferMemoryRequirements, VkDevice device, VkBuffer buffer, VkMemoryRequirements *out)
{
    next_vkGetBufferMemoryRequirements(device, buffer, out);
    disguise_requirements(out, 0);
}

HOOK(void, vkGetImageMemoryRequirements, VkDevice device, VkImage image, VkMemoryRequirements *out)
{
    next_vkGetImageMemoryRequirements(device, image, out);
    disguise_requirements(out, VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT);
}

HOOK(VkResult, vkBindBufferMemory, VkDevice device, VkBuffer buffer, VkDeviceMemory memory,
     VkDeviceSize offset)
{
    INSIST(!profile || offset % profile->resource_alignment == 0, "a buffer is aligned");
    return next_vkBindBufferMemory(device, buffer, memory, offset);
}

HOOK(VkResult, vkBindImageMemory, VkDevice device, VkImage image, VkDeviceMemory memory, VkDeviceSize offset)
{
    if (profile) {
        INSIST(offset % profile->resource_alignment == 0, "an image is aligned");
        INSIST(memory_flags(memory) & VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT, "an image is in local memory");
    }
    return next_vkBindImageMemory(device, image, memory, offset);
}

/* Takes room in the heap, if there is any. */
static bool add_memory(VkDeviceMemory handle, const VkMemoryAllocateInfo *info)
{
    const VkMemoryType type = profile->memory->memoryTypes[info->memoryTypeIndex];
    pthread_mutex_lock(&lock);
    const bool fits =
        heap_used[type.heapIndex] + info->allocationSize <= profile->memory->memoryHeaps[type.heapIndex].size;
    if (fits) {
        Memory *memory = malloc(sizeof *memory);
        INSIST(memory, "there is memory for a record");
        *memory = (Memory){.next = memories, .handle = handle, .type = type, .size = info->allocationSize};
        memories = memory;
        heap_used[type.heapIndex] += memory->size;
        allocation_count++;
        INSIST(allocation_count <= MOST_ALLOCATIONS, "there are at most 4,096 allocations");
    }
    pthread_mutex_unlock(&lock);
    return fits;
}

HOOK(VkResult, vkAllocateMemory, VkDevice device, const VkMemoryAllocateInfo *info,
     const VkAllocationCallbacks *allocator, VkDeviceMemory *out)
{
    if (!profile)
        return next_vkAllocateMemory(device, info, allocator, out);
    INSIST(info->memoryTypeIndex < profile->memory->memoryTypeCount, "a memory type exists");
    VkMemoryAllocateInfo real = *info;
    real.memoryTypeIndex = 0;
    const VkResult result = next_vkAllocateMemory(device, &real, allocator, out);
    if (result != VK_SUCCESS || add_memory(*out, info))
        return result;
    REAL(vkFreeMemory)(device, *out, allocator);
    *out = VK_NULL_HANDLE;
    return VK_ERROR_OUT_OF_DEVICE_MEMORY;
}

HOOK(void, vkFreeMemory, VkDevice device, VkDeviceMemory handle, const VkAllocationCallbacks *allocator)
{
    if (profile && handle) {
        pthread_mutex_lock(&lock);
        Memory **link = find_link(handle);
        Memory *memory = *link;
        *link = memory->next;
        heap_used[memory->type.heapIndex] -= memory->size;
        allocation_count--;
        pthread_mutex_unlock(&lock);
        free(memory->cache);
        free(memory);
    }
    next_vkFreeMemory(device, handle, allocator);
}

HOOK(VkResult, vkMapMemory, VkDevice device, VkDeviceMemory handle, VkDeviceSize offset, VkDeviceSize size,
     VkMemoryMapFlags flags, void **out)
{
    const VkResult result = next_vkMapMemory(device, handle, offset, size, flags, out);
    if (!profile || result != VK_SUCCESS)
        return result;
    Memory *memory = find_memory(handle);
    INSIST(memory->type.propertyFlags & VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT, "mapped memory is host-visible");
    pthread_mutex_lock(&lock);
    memory->mapped = (char *)*out - offset;
    pthread_mutex_unlock(&lock);
    if (memory->type.propertyFlags & VK_MEMORY_PROPERTY_HOST_COHERENT_BIT)
        return result;

    if (!memory->cache) {
        memory->cache = aligned_alloc(PAGE, (memory->size / PAGE + 1) * PAGE);
        INSIST(memory->cache, "there is memory for the host's cache");
        memset(memory->cache, STALE_BYTE, memory->size);
    }
    *out = memory->cache + offset;
    return result;
}

static void synchronise_range(const VkMappedMemoryRange *range, bool to_host)
{
    const Memory *memory = find_memory(range->memory);
    const VkDeviceSize end = range->size == VK_WHOLE_SIZE ? memory->size : range->offset + range->size;
    INSIST(memory->mapped && range->offset < end && end <= memory->size, "a range is in mapped memory");
    INSIST(range->offset % profile->atom_size == 0 && (end % profile->atom_size == 0 || end == memory->size),
           "a range is whole atoms");
    if (!memory->cache)
        return;
    char *host = memory->cache + range->offset, *device = memory->mapped + range->offset;
    memcpy(to_host ? host : device, to_host ? device : host, end - range->offset);
}

HOOK(VkResult, vkInvalidateMappedMemoryRanges, VkDevice device, uint32_t count,
     const VkMappedMemoryRange *ranges)
{
    for (uint32_t i = 0; profile && i < count; i++)
        synchronise_range(&ranges[i], true);
    return next_vkInvalidateMappedMemoryRanges(device, count, ranges);
}

HOOK(VkResult, vkFlushMappedMemoryRanges, VkDevice device, uint32_t count, const VkMappedMemoryRange *ranges)
{
    for (uint32_t i = 0; profile && i < count; i++)
        synchronise_range(&ranges[i], false);
    return next_vkFlushMappedMemoryRanges(device, count, ranges);
}
