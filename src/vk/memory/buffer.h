/* Buffers. */
#pragma once

#include "vk/device/timeline.h"
#include "vk/memory/allocator.h"

typedef enum BufferKind {
    BUFFER_GEOMETRY = GPU_RING_GEOMETRY, /* streamed; also for staging */
    BUFFER_UNIFORM = GPU_RING_UNIFORM,
    BUFFER_READBACK,
    BUFFER_DEVICE,
} BufferKind;

struct GpuBuffer {
    Resource resource; /* all its references together have one hold */
    Gpu *gpu;
    atomic_uint references;
    BufferKind kind;
    uint64_t id;
    VkBuffer handle;
    Allocation memory;
};

/* With one reference. Its size is in `resource.bytes`. */
GpuBuffer *buffer_create(Gpu *gpu, BufferKind kind, size_t size);

/* The destructor that a new buffer has. */
void buffer_destroy(Gpu *gpu, Resource *resource);
