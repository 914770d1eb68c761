/* Device memory, handed out in pieces of a few large blocks. */
#pragma once

#include "vk/vulkan.h"

typedef enum MemoryUse {
    MEMORY_IMAGE,
    MEMORY_BUFFER,   /* on the device; mapped only where that costs nothing */
    MEMORY_UPLOAD,   /* mapped and coherent */
    MEMORY_READBACK, /* mapped; call memory_invalidate before reading */
} MemoryUse;

/* Stays at one address while it is allocated. Zeroed, it is free. */
typedef struct Allocation {
    struct MemoryBlock *block;
    struct Allocation *previous, *next; /* by offset, in a ring */
    VkDeviceMemory memory;
    VkDeviceSize offset, size;
    uint8_t *mapped;
} Allocation;

typedef struct Memory {
    VkPhysicalDeviceMemoryProperties properties;
    struct MemoryBlock *blocks;
} Memory;

MUST_CHECK bool memory_allocate(Gpu *gpu, const VkMemoryRequirements *needs, MemoryUse use, Allocation *out);
void memory_free(Gpu *gpu, Allocation *allocation);
MUST_CHECK bool memory_invalidate(Gpu *gpu, const Allocation *allocation);

/* All allocations have been freed. */
void memory_release(Gpu *gpu);
