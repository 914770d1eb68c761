#include "vk/memory/allocator.h"

#include <stdlib.h>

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
    bool coherent;
    MemoryUse use;
    VkDeviceSize size;
    VkDeviceSize refused; /* the least size that has not fitted since the last free */
    Allocation head;      /* empty, at offset zero */
    Allocation *rover;    /* where the search for a gap starts */
} MemoryBlock;

typedef struct Allocator {
    VkPhysicalDeviceMemoryProperties properties;
    MemoryBlock *blocks;
} Allocator;

/* `alignment` is a power of two. */
static VkDeviceSize round_up(VkDeviceSize value, VkDeviceSize alignment)
{
    return (value + alignment - 1) & ~(alignment - 1);
}

static void destroy_block(Gpu *gpu, MemoryBlock *block)
{
    MemoryBlock **link = &gpu->allocator->blocks;
    while (*link != block)
        link = &(*link)->next;
    *link = block->next;
    if (block->head.memory)
        vkFreeMemory(gpu->device, block->head.memory, NULL);
    free(block);
}

static MemoryBlock *create_block(Gpu *gpu, uint32_t type, MemoryUse use, VkDeviceSize size)
{
    Allocator *allocator = gpu->allocator;
    const VkMemoryPropertyFlags flags = allocator->properties.memoryTypes[type].propertyFlags;
    MemoryBlock *block = malloc(sizeof *block);
    if (!block)
        return NULL;
    *block = (MemoryBlock){
        .next = allocator->blocks,
        .type = type,
        .coherent = flags & COHERENT,
        .use = use,
        .size = size,
        .refused = VK_WHOLE_SIZE,
        .head = {.previous = &block->head, .next = &block->head},
        .rover = &block->head,
    };
    allocator->blocks = block;

    const VkMemoryAllocateInfo info = {
        .sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, .allocationSize = size, .memoryTypeIndex = type};
    VkDeviceMemory memory;
    if (!VK_CALL(gpu, vkAllocateMemory, gpu->device, &info, NULL, &memory))
        goto fail;
    block->head.memory = memory;

    const bool map = use == MEMORY_READBACK || (use != MEMORY_IMAGE && flags & VISIBLE && flags & COHERENT);
    void *mapped = NULL;
    if (map && !VK_CALL(gpu, vkMapMemory, gpu->device, memory, 0, VK_WHOLE_SIZE, 0, &mapped))
        goto fail;
    block->head.mapped = mapped;
    return block;

fail:
    destroy_block(gpu, block);
    return NULL;
}

static void insert_after(Allocation *before, MemoryBlock *block, VkDeviceSize offset, VkDeviceSize size,
                         Allocation *out)
{
    *out = (Allocation){
        .block = block,
        .previous = before,
        .next = before->next,
        .memory = block->head.memory,
        .offset = offset,
        .size = size,
        .mapped = block->head.mapped ? block->head.mapped + offset : NULL,
    };
    before->next->previous = out;
    before->next = out;
    block->rover = out;
}

static bool take_from_block(MemoryBlock *block, const VkMemoryRequirements *needs, Allocation *out)
{
    if (needs->size >= block->refused)
        return false;
    Allocation *before = block->rover;
    do {
        const VkDeviceSize offset = round_up(before->offset + before->size, needs->alignment);
        const VkDeviceSize gap_end = before->next == &block->head ? block->size : before->next->offset;
        if (offset + needs->size <= gap_end) {
            insert_after(before, block, offset, needs->size, out);
            return true;
        }
        before = before->next;
    } while (before != block->rover);
    block->refused = needs->size;
    return false;
}

static bool take_from_type(Gpu *gpu, uint32_t type, const VkMemoryRequirements *needs, MemoryUse use,
                           Allocation *out)
{
    const VkPhysicalDeviceMemoryProperties *properties = &gpu->allocator->properties;
    const VkDeviceSize heap_size = properties->memoryHeaps[properties->memoryTypes[type].heapIndex].size;
    if (needs->size > MIN(heap_size, gpu->features.largest_allocation))
        return false;
    for (MemoryBlock *block = gpu->allocator->blocks; block; block = block->next)
        if (block->type == type && block->use == use && take_from_block(block, needs, out))
            return true;
    MemoryBlock *block =
        create_block(gpu, type, use, needs->size > BLOCK_SIZE / 2 ? needs->size : BLOCK_SIZE);
    return block && take_from_block(block, needs, out);
}

bool memory_allocate(Gpu *gpu, VkMemoryRequirements needs, MemoryUse use, Allocation *out)
{
    /* Vulkan lists the plainest and fastest types first. */
    static const struct {
        VkMemoryPropertyFlags required, preferred;
    } wishes[] = {
        [MEMORY_IMAGE] = {.preferred = LOCAL},
        [MEMORY_BUFFER] = {.preferred = LOCAL},
        [MEMORY_UPLOAD] = {.required = VISIBLE | COHERENT},
        [MEMORY_UNIFORM] = {.required = VISIBLE | COHERENT, .preferred = LOCAL},
        [MEMORY_READBACK] = {.required = VISIBLE, .preferred = CACHED},
    };
    if (use == MEMORY_READBACK) {
        needs.alignment = MAX(needs.alignment, gpu->features.atom_size);
        needs.size = round_up(needs.size, gpu->features.atom_size);
    }

    const VkPhysicalDeviceMemoryProperties *properties = &gpu->allocator->properties;
    uint32_t untried = needs.memoryTypeBits;
    for (unsigned round = 0; round < 2; round++) {
        const VkMemoryPropertyFlags wanted = wishes[use].required | (round ? 0 : wishes[use].preferred);
        for (uint32_t type = 0; type < properties->memoryTypeCount; type++) {
            const VkMemoryPropertyFlags flags = properties->memoryTypes[type].propertyFlags;
            const bool is_plain = !(flags & ~(VkMemoryPropertyFlags)(LOCAL | VISIBLE | COHERENT | CACHED));
            if (!(untried & BIT(type)) || (flags & wanted) != wanted || !is_plain)
                continue;
            untried &= ~BIT(type);
            if (take_from_type(gpu, type, &needs, use, out)) {
                gpu->counters.memory_bytes += needs.size;
                return true;
            }
        }
    }
    return false;
}

static bool has_sibling(const Gpu *gpu, const MemoryBlock *block)
{
    for (const MemoryBlock *other = gpu->allocator->blocks; other; other = other->next)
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

bool memory_invalidate(Gpu *gpu, const Allocation *allocation, size_t size)
{
    assert(allocation->block->use == MEMORY_READBACK && size <= allocation->size);
    if (allocation->block->coherent)
        return true;
    const VkMappedMemoryRange range = {
        .sType = VK_STRUCTURE_TYPE_MAPPED_MEMORY_RANGE,
        .memory = allocation->memory,
        .offset = allocation->offset,
        .size = round_up(size, gpu->features.atom_size),
    };
    return VK_CALL(gpu, vkInvalidateMappedMemoryRanges, gpu->device, 1, &range);
}

bool allocator_init(Gpu *gpu)
{
    gpu->allocator = calloc(1, sizeof *gpu->allocator);
    if (gpu->allocator)
        vkGetPhysicalDeviceMemoryProperties(gpu->physical, &gpu->allocator->properties);
    return gpu->allocator;
}

void allocator_release(Gpu *gpu)
{
    while (gpu->allocator && gpu->allocator->blocks)
        destroy_block(gpu, gpu->allocator->blocks);
    free(gpu->allocator);
}
