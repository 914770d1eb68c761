#include "vk/memory/rings.h"

#include <stdlib.h>

enum { MOST_SPARE_BYTES = 96 << 20, RING_OVERRUN = 16 };

typedef struct Rings {
    Resource *spares; /* the latest first */
    size_t spare_bytes;
} Rings;

/* Frees the stale spares, and the oldest of those beyond a total. */
static void trim_to(Gpu *gpu, size_t most)
{
    Rings *rings = gpu->rings;
    rings->spare_bytes = 0;
    for (Resource **link = &rings->spares, *chunk; (chunk = *link);) {
        if (chunk->bytes > most - rings->spare_bytes || resource_is_stale(gpu, chunk)) {
            *link = chunk->next;
            buffer_destroy(gpu, chunk);
        } else {
            rings->spare_bytes += chunk->bytes;
            link = &chunk->next;
        }
    }
}

void rings_trim(Gpu *gpu)
{
    trim_to(gpu, MOST_SPARE_BYTES);
}

static void keep_spare(Gpu *gpu, Resource *chunk)
{
    Rings *rings = gpu->rings;
    chunk->next = rings->spares;
    rings->spares = chunk;
    rings->spare_bytes += chunk->bytes;
    if (rings->spare_bytes > MOST_SPARE_BYTES)
        rings_trim(gpu);
}

static GpuBuffer *take_spare(Rings *rings, BufferKind kind, size_t size)
{
    for (Resource **link = &rings->spares; *link; link = &(*link)->next) {
        GpuBuffer *chunk = (GpuBuffer *)*link;
        if (chunk->kind == kind && chunk->resource.bytes == size) {
            *link = chunk->resource.next;
            rings->spare_bytes -= size;
            chunk->resource.holds = 1;
            chunk->references = 1;
            return chunk;
        }
    }
    return NULL;
}

/* Sizes come in few steps so that chunks are reused, and large ones waste a quarter at most. */
static size_t size_class(size_t size)
{
    size_t step = SMALLEST_CHUNK;
    while (step < size / 8)
        step *= 2;
    return size_add(MAX(size, 1), step - 1) & ~(step - 1);
}

GpuBuffer *chunk_take(Gpu *gpu, BufferKind kind, size_t size)
{
    static const char *const names[] = {
        [BUFFER_GEOMETRY] = "streamed vertices and indices",
        [BUFFER_UNIFORM] = "uniforms",
        [BUFFER_READBACK] = "read-back",
    };
    size = size_class(size);
    timeline_collect(gpu);
    GpuBuffer *chunk = take_spare(gpu->rings, kind, size);
    if (chunk)
        return chunk;

    chunk = buffer_create(gpu, kind, size);
    if (!chunk)
        return NULL;
    chunk->resource.destroy = keep_spare;
    device_name(gpu, VK_OBJECT_TYPE_BUFFER, (uint64_t)chunk->handle, names[kind]);
    return chunk;
}

bool gpu_ring_advance(Gpu *gpu, GpuRing *ring, size_t size)
{
    /* A uniform descriptor's whole range must fit behind the last offset. */
    const size_t margin = ring->kind == GPU_RING_UNIFORM ? MAX_UNIFORM_BYTES : RING_OVERRUN;
    device_lock(gpu);
    GpuBuffer *chunk = chunk_take(gpu, (BufferKind)ring->kind, size_add(size, margin));
    device_unlock(gpu);
    if (!chunk)
        return false;

    gpu_buffer_unref(ring->chunk);
    ring->chunk = chunk;
    ring->base = ring->cursor = chunk->memory.mapped;
    ring->end = ring->base + chunk->resource.bytes - margin;
    return true;
}

void gpu_ring_release(GpuRing *ring)
{
    gpu_buffer_unref(ring->chunk);
    *ring = (GpuRing){.kind = ring->kind};
}

bool rings_init(Gpu *gpu)
{
    gpu->rings = calloc(1, sizeof *gpu->rings);
    return gpu->rings;
}

void rings_release(Gpu *gpu)
{
    if (gpu->rings)
        trim_to(gpu, 0);
    free(gpu->rings);
}
