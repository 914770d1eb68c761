/* Buffers, the chunks that rings are made of, and staging. */
#pragma once

#include <stdatomic.h>

#include "vk/memory.h"
#include "vk/stream.h"

typedef enum BufferKind {
    BUFFER_GEOMETRY_CHUNK = GPU_RING_GEOMETRY, /* also for staging */
    BUFFER_UNIFORM_CHUNK = GPU_RING_UNIFORM,
    BUFFER_DEVICE,
    BUFFER_READBACK,
} BufferKind;

/* A GpuBuffer's memory of the moment. */
typedef struct BufferStorage {
    Resource resource;
    BufferKind kind;
    VkBuffer handle;
    size_t size;
    Allocation memory;
    uint64_t pass;               /* the last that read it */
    size_t read_begin, read_end; /* the bytes that that pass reads */
    VkDescriptorPool pool;       /* of a uniform chunk */
    VkDescriptorSet sets[UNIFORM_SETS];
} BufferStorage;

struct GpuBuffer {
    Gpu *gpu;
    atomic_uint references;
    BufferStorage *storage;
};

typedef struct Buffers {
    Resource *spare_chunks;
    size_t spare_bytes;
    GpuRing staging;
    bool written; /* by transfers that no barrier has yet shown to draws */
} Buffers;

BufferStorage *buffer_storage_create(Gpu *gpu, BufferKind kind, size_t size);

/* Notes that the open pass reads some bytes. */
void buffer_read_in_pass(Gpu *gpu, BufferStorage *storage, size_t begin, size_t end);

/* Room for a transfer to read from in the present submission, or NULL. */
void *buffer_stage(Gpu *gpu, size_t size, VkBuffer *buffer, VkDeviceSize *offset);

/* Orders the transfers so far before the pass that is about to be recorded. */
void buffers_finish_writes(Gpu *gpu);

void buffers_release(Gpu *gpu);
