#include "vk/memory/buffer.h"

#include <stdlib.h>

void buffer_destroy(Gpu *gpu, Resource *resource)
{
    GpuBuffer *buffer = (GpuBuffer *)resource;
    vkDestroyBuffer(gpu->device, buffer->handle, NULL);
    memory_free(gpu, &buffer->memory);
    free(buffer);
}

GpuBuffer *buffer_create(Gpu *gpu, BufferKind kind, size_t size)
{
    enum {
        GEOMETRY = VK_BUFFER_USAGE_VERTEX_BUFFER_BIT | VK_BUFFER_USAGE_INDEX_BUFFER_BIT |
                   VK_BUFFER_USAGE_STORAGE_BUFFER_BIT
    };
    static const struct {
        VkBufferUsageFlags usage;
        MemoryUse memory;
    } kinds[] = {
        [BUFFER_GEOMETRY] = {GEOMETRY | VK_BUFFER_USAGE_TRANSFER_SRC_BIT, MEMORY_UPLOAD},
        [BUFFER_UNIFORM] = {VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT, MEMORY_UNIFORM},
        [BUFFER_READBACK] = {VK_BUFFER_USAGE_TRANSFER_DST_BIT, MEMORY_READBACK},
        [BUFFER_DEVICE] = {GEOMETRY | VK_BUFFER_USAGE_TRANSFER_DST_BIT, MEMORY_BUFFER},
    };
    if (size > gpu->features.largest_allocation || gpu->lost)
        return NULL;
    GpuBuffer *buffer = malloc(sizeof *buffer);
    if (!buffer)
        return NULL;
    *buffer = (GpuBuffer){
        .resource = {.holds = 1, .bytes = size, .destroy = buffer_destroy},
        .gpu = gpu,
        .references = 1,
        .kind = kind,
        .id = ++gpu->last_id,
    };

    /* Some devices want room for a whole stride, or a whole vector, after the last vertex's start. */
    const VkBufferCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
        .size = (VkDeviceSize)size + (kind == BUFFER_DEVICE ? 64 : 0),
        .usage = kinds[kind].usage,
    };
    if (!VK_CALL(gpu, vkCreateBuffer, gpu->device, &info, NULL, &buffer->handle))
        goto fail;
    VkMemoryRequirements needs;
    vkGetBufferMemoryRequirements(gpu->device, buffer->handle, &needs);
    if (!memory_allocate(gpu, needs, kinds[kind].memory, &buffer->memory))
        goto fail;
    if (!VK_CALL(gpu, vkBindBufferMemory, gpu->device, buffer->handle, buffer->memory.memory,
                 buffer->memory.offset))
        goto fail;
    return buffer;

fail:
    buffer_destroy(gpu, &buffer->resource);
    return NULL;
}

GpuBuffer *gpu_buffer_create(Gpu *gpu, size_t size)
{
    device_lock(gpu);
    GpuBuffer *buffer = buffer_create(gpu, BUFFER_DEVICE, size);
    device_unlock(gpu);
    return buffer;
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
    Gpu *gpu = buffer->gpu;
    device_lock(gpu);
    resource_release(gpu, &buffer->resource);
    device_unlock(gpu);
}

void gpu_buffer_name(GpuBuffer *buffer, const char *name)
{
    Gpu *gpu = buffer->gpu;
    device_lock(gpu);
    device_name(gpu, VK_OBJECT_TYPE_BUFFER, (uint64_t)buffer->handle, name);
    device_unlock(gpu);
}
