#include <stdlib.h>

#include "vk/device.h"

enum {
    CHUNK_SIZE = 256 << 10,
    MOST_SPARE_BYTES = 64 << 20,
    MOST_COPIED_TO_KEEP_PASS = 256 << 10,
    RING_OVERRUN = 16,
};

/* A ring's chunk. It keeps its GpuBuffer while it is spare, so that reuse allocates nothing. */
typedef struct Chunk {
    BufferStorage storage;
    GpuBuffer buffer;
} Chunk;

static void destroy_storage(Gpu *gpu, Resource *resource)
{
    BufferStorage *storage = (BufferStorage *)resource;
    vkDestroyDescriptorPool(gpu->device, storage->pool, NULL);
    vkDestroyBuffer(gpu->device, storage->handle, NULL);
    memory_free(gpu, &storage->memory);
    free(storage);
}

BufferStorage *buffer_storage_create(Gpu *gpu, BufferKind kind, size_t size)
{
    enum { GEOMETRY = VK_BUFFER_USAGE_VERTEX_BUFFER_BIT | VK_BUFFER_USAGE_INDEX_BUFFER_BIT };
    static const struct {
        VkBufferUsageFlags usage;
        MemoryUse memory;
    } kinds[] = {
        [BUFFER_GEOMETRY_CHUNK] = {GEOMETRY | VK_BUFFER_USAGE_TRANSFER_SRC_BIT, MEMORY_UPLOAD},
        [BUFFER_UNIFORM_CHUNK] = {VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT, MEMORY_UPLOAD},
        [BUFFER_DEVICE] = {GEOMETRY | VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT,
                           MEMORY_BUFFER},
        [BUFFER_READBACK] = {VK_BUFFER_USAGE_TRANSFER_DST_BIT, MEMORY_READBACK},
    };
    if (size > gpu->features.largest_allocation || gpu->lost)
        return NULL;
    BufferStorage *storage = calloc(1, kind < BUFFER_DEVICE ? sizeof(Chunk) : sizeof(BufferStorage));
    if (!storage)
        return NULL;
    *storage = (BufferStorage){.resource.destroy = destroy_storage, .kind = kind, .size = size};

    /* Some devices want room for a whole stride, or a whole vector, after the last vertex's start. */
    const VkBufferCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
        .size = (VkDeviceSize)size + (kind == BUFFER_DEVICE ? 64 : 0),
        .usage = kinds[kind].usage,
    };
    if (VK_CALL(gpu, vkCreateBuffer, gpu->device, &info, NULL, &storage->handle)) {
        VkMemoryRequirements needs;
        vkGetBufferMemoryRequirements(gpu->device, storage->handle, &needs);
        if (memory_allocate(gpu, &needs, kinds[kind].memory, &storage->memory) &&
            VK_CALL(gpu, vkBindBufferMemory, gpu->device, storage->handle, storage->memory.memory,
                    storage->memory.offset) &&
            (kind != BUFFER_UNIFORM_CHUNK || descriptors_describe_chunk(gpu, storage)))
            return storage;
    }
    destroy_storage(gpu, &storage->resource);
    return NULL;
}

static void retire(Gpu *gpu, BufferStorage *storage)
{
    if (storage->resource.last_use == gpu->stream.serial)
        gpu->stream.held_bytes += storage->size;
    stream_retire(gpu, &storage->resource);
}

/* Rings */

static void drop_spare_chunks(Gpu *gpu)
{
    for (Resource *chunk; (chunk = gpu->buffers.spare_chunks);) {
        gpu->buffers.spare_chunks = chunk->next;
        destroy_storage(gpu, chunk);
    }
    gpu->buffers.spare_bytes = 0;
}

static void keep_spare_chunk(Gpu *gpu, Resource *chunk)
{
    const size_t size = ((BufferStorage *)chunk)->size;
    if (size > MOST_SPARE_BYTES / 4 || gpu->closing) {
        destroy_storage(gpu, chunk);
        return;
    }
    if (gpu->buffers.spare_bytes + size > MOST_SPARE_BYTES)
        drop_spare_chunks(gpu);
    chunk->next = gpu->buffers.spare_chunks;
    gpu->buffers.spare_chunks = chunk;
    gpu->buffers.spare_bytes += size;
}

static BufferStorage *take_spare_chunk(Gpu *gpu, BufferKind kind, size_t size)
{
    for (Resource **link = &gpu->buffers.spare_chunks; *link; link = &(*link)->next) {
        BufferStorage *storage = (BufferStorage *)*link;
        if (storage->kind == kind && storage->size == size) {
            *link = storage->resource.next;
            gpu->buffers.spare_bytes -= size;
            return storage;
        }
    }
    return NULL;
}

static bool advance(Gpu *gpu, GpuRing *ring, size_t size, size_t carry)
{
    /* A uniform descriptor's range is fixed, and must fit behind the last offset. */
    const size_t margin = ring->kind == GPU_RING_UNIFORM ? MAX_OBJECTS * sizeof(Object) : RING_OVERRUN;
    const size_t needed = size_add(size_add(size, carry), margin);
    size_t capacity = CHUNK_SIZE;
    while (capacity < needed)
        capacity = capacity < MOST_SPARE_BYTES ? 2 * capacity : needed;

    BufferStorage *storage = take_spare_chunk(gpu, (BufferKind)ring->kind, capacity);
    if (!storage) {
        stream_poll(gpu);
        storage = take_spare_chunk(gpu, (BufferKind)ring->kind, capacity);
    }
    if (!storage && !(storage = buffer_storage_create(gpu, (BufferKind)ring->kind, capacity)))
        return false;
    storage->resource.destroy = keep_spare_chunk;
    debug_name(gpu, VK_OBJECT_TYPE_BUFFER, (uint64_t)storage->handle,
               ring->kind == GPU_RING_UNIFORM ? "uniforms" : "streamed vertices and indices");

    uint8_t *base = storage->memory.mapped;
    if (carry)
        memcpy(base, ring->cursor - carry, carry);
    if (ring->chunk)
        retire(gpu, ring->chunk->storage);
    GpuBuffer *buffer = &((Chunk *)storage)->buffer;
    *buffer = (GpuBuffer){gpu, 1, storage};
    *ring = (GpuRing){ring->kind, buffer, base, base + carry, base + capacity - margin};
    return true;
}

bool gpu_ring_advance(Gpu *gpu, GpuRing *ring, size_t size, size_t carry)
{
    mutex_lock(&gpu->lock);
    return gpu_unlock(gpu, advance(gpu, ring, size, carry));
}

void gpu_ring_release(GpuRing *ring)
{
    if (ring->chunk) {
        Gpu *gpu = ring->chunk->gpu;
        mutex_lock(&gpu->lock);
        retire(gpu, ring->chunk->storage);
        mutex_unlock(&gpu->lock);
    }
    *ring = (GpuRing){.kind = ring->kind};
}

void *buffer_stage(Gpu *gpu, size_t size, VkBuffer *buffer, VkDeviceSize *offset)
{
    GpuRing *ring = &gpu->buffers.staging;
    size = size_add(size, 63) & ~(size_t)63;
    if (gpu_ring_room(ring) < size && !advance(gpu, ring, size, 0))
        return NULL;
    stream_use(gpu, &ring->chunk->storage->resource);
    *buffer = ring->chunk->storage->handle;
    *offset = gpu_ring_span(ring, ring->cursor).offset;
    ring->cursor += size;
    return ring->cursor - size;
}

/* Buffers on the device */

void buffer_read_in_pass(Gpu *gpu, BufferStorage *storage, size_t begin, size_t end)
{
    const bool first = storage->pass != gpu->pass.number;
    storage->read_begin = first ? begin : MIN(storage->read_begin, begin);
    storage->read_end = first ? end : MAX(storage->read_end, end);
    storage->pass = gpu->pass.number;
    stream_use(gpu, &storage->resource);
}

static void memory_barrier(Gpu *gpu, VkPipelineStageFlags from, VkPipelineStageFlags to, VkAccessFlags access)
{
    const VkMemoryBarrier barrier = {VK_STRUCTURE_TYPE_MEMORY_BARRIER, NULL, VK_ACCESS_TRANSFER_WRITE_BIT,
                                     access};
    vkCmdPipelineBarrier(gpu->stream.commands, from, to, 0, 1, &barrier, 0, NULL, 0, NULL);
    gpu->stream.held_bytes += WEIGHT_OF_BARRIER;
}

static void copy(Gpu *gpu, BufferStorage *to, VkBuffer from, VkBufferCopy region, bool after_earlier_use)
{
    if (after_earlier_use)
        memory_barrier(gpu, VK_PIPELINE_STAGE_VERTEX_INPUT_BIT | VK_PIPELINE_STAGE_TRANSFER_BIT,
                       VK_PIPELINE_STAGE_TRANSFER_BIT,
                       VK_ACCESS_TRANSFER_READ_BIT | VK_ACCESS_TRANSFER_WRITE_BIT);
    vkCmdCopyBuffer(gpu->stream.commands, from, to->handle, 1, &region);
    stream_use(gpu, &to->resource);
    gpu->buffers.written = true;
}

void buffers_finish_writes(Gpu *gpu)
{
    if (gpu->buffers.written)
        memory_barrier(gpu, VK_PIPELINE_STAGE_TRANSFER_BIT, VK_PIPELINE_STAGE_VERTEX_INPUT_BIT,
                       VK_ACCESS_VERTEX_ATTRIBUTE_READ_BIT | VK_ACCESS_INDEX_READ_BIT);
    gpu->buffers.written = false;
}

/* The open pass does not read these bytes. */
static bool write_storage(Gpu *gpu, BufferStorage *storage, size_t offset, size_t size, const void *data)
{
    if (storage->memory.mapped && storage->resource.last_use <= gpu->stream.completed) {
        memcpy(storage->memory.mapped + offset, data, size);
        return true;
    }
    VkBuffer source;
    VkBufferCopy region = {.dstOffset = offset, .size = size};
    void *staged = buffer_stage(gpu, size, &source, &region.srcOffset);
    if (!staged)
        return false;
    memcpy(staged, data, size);
    copy(gpu, storage, source, region, storage->resource.last_use);
    return true;
}

static bool rename_storage(Gpu *gpu, GpuBuffer *buffer, bool keep_contents)
{
    BufferStorage *old = buffer->storage, *fresh = buffer_storage_create(gpu, BUFFER_DEVICE, old->size);
    if (!fresh)
        return false;
    if (keep_contents)
        copy(gpu, fresh, old->handle, (VkBufferCopy){.size = old->size}, true);
    buffer->storage = fresh;
    retire(gpu, old);
    return true;
}

static bool write_buffer(Gpu *gpu, GpuBuffer *buffer, size_t offset, size_t size, const void *data)
{
    if (!stream_begin(gpu))
        return false;
    const BufferStorage *storage = buffer->storage;
    if (pass_is_open(gpu, storage->pass) && offset < storage->read_end &&
        offset + size > storage->read_begin) {
        const bool whole = size == storage->size;
        if (!(whole || storage->size <= MOST_COPIED_TO_KEEP_PASS ? rename_storage(gpu, buffer, !whole)
                                                                 : pass_end(gpu)))
            return false;
    }
    return write_storage(gpu, buffer->storage, offset, size, data);
}

bool gpu_buffer_write(GpuBuffer *buffer, size_t offset, size_t size, const void *data)
{
    mutex_lock(&buffer->gpu->lock);
    return gpu_unlock(buffer->gpu, write_buffer(buffer->gpu, buffer, offset, size, data));
}

GpuBuffer *gpu_buffer_create(Gpu *gpu, size_t size, const void *data)
{
    GpuBuffer *buffer = malloc(sizeof *buffer);
    if (!buffer)
        return NULL;
    mutex_lock(&gpu->lock);
    *buffer = (GpuBuffer){gpu, 1, buffer_storage_create(gpu, BUFFER_DEVICE, size)};
    if (gpu_unlock(gpu, buffer->storage && write_buffer(gpu, buffer, 0, size, data)))
        return buffer;
    gpu_buffer_unref(buffer);
    return NULL; /* NOLINT(clang-analyzer-unix.Malloc): it does not follow atomic counts */
}

GpuBuffer *gpu_buffer_ref(GpuBuffer *buffer)
{
    buffer->references++;
    return buffer;
}

void gpu_buffer_unref(GpuBuffer *buffer)
{
    if (!buffer || --buffer->references)
        return;
    mutex_lock(&buffer->gpu->lock);
    if (buffer->storage)
        retire(buffer->gpu, buffer->storage);
    mutex_unlock(&buffer->gpu->lock);
    free(buffer);
}

void buffers_release(Gpu *gpu)
{
    if (gpu->buffers.staging.chunk)
        retire(gpu, gpu->buffers.staging.chunk->storage);
    drop_spare_chunks(gpu);
}
