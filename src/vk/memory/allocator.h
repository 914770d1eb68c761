/* Device memory, handed out in pieces of a few large blocks. */
#pragma once

#include "vk/device/device.h"

typedef enum MemoryUse {
    MEMORY_IMAGE,
    MEMORY_BUFFER,   /* on the device; mapped only where that costs nothing */
    MEMORY_UPLOAD,   /* mapped and coherent, and read once */
    MEMORY_UNIFORM,  /* mapped and coherent, and read by every vertex or fragment */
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

MUST_CHECK bool allocator_init(Gpu *gpu);

/* All allocations have been freed. */
void allocator_release(Gpu *gpu);

MUST_CHECK bool memory_allocate(Gpu *gpu, VkMemoryRequirements needs, MemoryUse use, Allocation *out);
void memory_free(Gpu *gpu, Allocation *allocation);

/* Shows the host what the device has written to the first `size` bytes. Needs no lock. */
MUST_CHECK bool memory_invalidate(Gpu *gpu, const Allocation *allocation, size_t size);
