#include <stdlib.h>

#include "vk/device.h"

enum {
    BLOCK_SIZE = 16 << 20,
    LOCAL = VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT,
    VISIBLE = VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT,
    COHERENT = VK_MEMORY_PROPERTY_HOST_COHERENT_BIT,
    CACHED = VK_MEMORY_PROPERTY_HOST_CACHED_BIT,
};

/* A block has one use, so that images and buffers are never neighbours. Its free space is the gaps between
 * its allocations, so freeing needs no memory. */
typedef struct MemoryBlock {
    struct MemoryBlock *next;
    uint32_t type;
    MemoryUse use;
    VkDeviceSize size;
    VkDeviceSize refused; /* the least size that has not fitted since the last free */
    Allocation head;      /* empty, at offset zero */
    Allocation *rover;    /* where the search for a gap starts */
} MemoryBlock;

static void destroy_block(Gpu *gpu, MemoryBlock *block)
{
    MemoryBlock **link = &gpu->memory.blocks;
    while (*link != block)
        link = &(*link)->next;
    *link = block->next;
    vkFreeMemory(gpu->device, block->head.memory, NULL);
    free(block);
}

static MemoryBlock *create_block(Gpu *gpu, uint32_t type, MemoryUse use, VkDeviceSize size)
{
    MemoryBlock *block = malloc(sizeof *block);
    if (!block)
        return NULL;
    *block = (MemoryBlock){gpu->memory.blocks, type, use, size, VK_WHOLE_SIZE, .rover = &block->head};
    block->head = (Allocation){.previous = &block->head, .next = &block->head};
    gpu->memory.blocks = block;

    const VkMemoryPropertyFlags flags = gpu->memory.properties.memoryTypes[type].propertyFlags;
    const bool map = use == MEMORY_READBACK || (use != MEMORY_IMAGE && flags & VISIBLE && flags & COHERENT);
    const VkMemoryAllocateInfo info = {VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, NULL, size, type};
    VkDeviceMemory memory;
    void *mapped = NULL;
    if (VK_CALL(gpu, vkAllocateMemory, gpu->device, &info, NULL, &memory)) {
        block->head.memory = memory;
        if (!map || VK_CALL(gpu, vkMapMemory, gpu->device, memory, 0, VK_WHOLE_SIZE, 0, &mapped)) {
            block->head.mapped = mapped;
            return block;
        }
    }
    destroy_block(gpu, block);
    return NULL;
}

static bool take_from_block(MemoryBlock *block, const VkMemoryRequirements *needs, Allocation *out)
{
    if (needs->size >= block->refused)
        return false;
    Allocation *before = block->rover;
    do {
        const VkDeviceSize offset =
            (before->offset + before->size + needs->alignment - 1) & ~(needs->alignment - 1);
        if (offset + needs->size <= (before->next == &block->head ? block->size : before->next->offset)) {
            uint8_t *mapped = block->head.mapped ? block->head.mapped + offset : NULL;
            *out = (Allocation){block, before, before->next, block->head.memory, offset, needs->size, mapped};
            before->next = before->next->previous = block->rover = out;
            return true;
        }
    } while ((before = before->next) != block->rover);
    block->refused = needs->size;
    return false;
}

static bool take_from_type(Gpu *gpu, uint32_t type, const VkMemoryRequirements *needs, MemoryUse use,
                           Allocation *out)
{
    const VkPhysicalDeviceMemoryProperties *properties = &gpu->memory.properties;
    if (needs->size > MIN(properties->memoryHeaps[properties->memoryTypes[type].heapIndex].size,
                          gpu->features.largest_allocation))
        return false;
    for (MemoryBlock *block = gpu->memory.blocks; block; block = block->next)
        if (block->type == type && block->use == use && take_from_block(block, needs, out))
            return true;
    MemoryBlock *block =
        create_block(gpu, type, use, needs->size > BLOCK_SIZE / 2 ? needs->size : BLOCK_SIZE);
    return block && take_from_block(block, needs, out);
}

bool memory_allocate(Gpu *gpu, const VkMemoryRequirements *needs, MemoryUse use, Allocation *out)
{
    /* Vulkan lists the plainest and fastest types first. */
    static const struct {
        VkMemoryPropertyFlags required, preferred;
    } wishes[] = {
        [MEMORY_IMAGE] = {0, LOCAL},
        [MEMORY_BUFFER] = {0, LOCAL},
        [MEMORY_UPLOAD] = {VISIBLE | COHERENT, 0},
        [MEMORY_READBACK] = {VISIBLE, CACHED},
    };
    const VkPhysicalDeviceMemoryProperties *properties = &gpu->memory.properties;
    uint32_t untried = needs->memoryTypeBits;
    for (unsigned round = 0; round < 2; round++) {
        const VkMemoryPropertyFlags wanted = wishes[use].required | (round ? 0 : wishes[use].preferred);
        for (uint32_t type = 0; type < properties->memoryTypeCount; type++) {
            const VkMemoryPropertyFlags flags = properties->memoryTypes[type].propertyFlags;
            if (!(untried & BIT(type)) || (flags & wanted) != wanted ||
                flags & ~(VkMemoryPropertyFlags)(LOCAL | VISIBLE | COHERENT | CACHED))
                continue;
            untried &= ~BIT(type);
            if (take_from_type(gpu, type, needs, use, out)) {
                gpu->counters.memory_bytes += needs->size;
                return true;
            }
        }
    }
    return false;
}

static bool has_sibling(const Gpu *gpu, const MemoryBlock *block)
{
    for (const MemoryBlock *other = gpu->memory.blocks; other; other = other->next)
        if (other != block && other->use == block->use)
            return true;
    return false;
}

void memory_free(Gpu *gpu, Allocation *allocation)
{
    MemoryBlock *block = allocation->block;
    if (!block)
        return;
    allocation->previous->next = allocation->next;
    allocation->next->previous = allocation->previous;
    if (block->rover->offset >= allocation->offset)
        block->rover = allocation->previous;
    block->refused = VK_WHOLE_SIZE;
    gpu->counters.memory_bytes -= allocation->size;
    *allocation = (Allocation){0};
    if (block->head.next == &block->head && (block->size != BLOCK_SIZE || has_sibling(gpu, block)))
        destroy_block(gpu, block);
}

bool memory_invalidate(Gpu *gpu, const Allocation *allocation)
{
    /* The host never writes to such a block, so the whole of it will do, and needs no rounding to atoms. */
    const VkMappedMemoryRange range = {VK_STRUCTURE_TYPE_MAPPED_MEMORY_RANGE, NULL, allocation->memory, 0,
                                       VK_WHOLE_SIZE};
    return gpu->memory.properties.memoryTypes[allocation->block->type].propertyFlags & COHERENT ||
           VK_CALL(gpu, vkInvalidateMappedMemoryRanges, gpu->device, 1, &range);
}

void memory_release(Gpu *gpu)
{
    while (gpu->memory.blocks)
        destroy_block(gpu, gpu->memory.blocks);
}
