/* From images to host memory. The wait and the unpacking come after the lock is released. */
#include "vk/memory/rings.h"
#include "vk/memory/texels.h"
#include "vk/record/barrier.h"
#include "vk/record/resolve.h"
#include "vk/record/transfer.h"

static void copy_to_buffer(Gpu *gpu, GpuBuffer *buffer, const GpuRegion *from, uint32_t aspect)
{
    Storage *storage = from->plane.image->storage;
    const Subresource part = region_subresource(from, aspect);
    const VkBufferImageCopy region = {
        .imageSubresource = part.layers, .imageOffset = part.offset, .imageExtent = part.extent};
    const VkMemoryBarrier to_host = {
        .sType = VK_STRUCTURE_TYPE_MEMORY_BARRIER,
        .srcAccessMask = VK_ACCESS_TRANSFER_WRITE_BIT,
        .dstAccessMask = VK_ACCESS_HOST_READ_BIT,
    };
    barrier_image(gpu, storage, USE_SOURCE);
    VkCommandBuffer commands = barriers_flush(gpu);
    vkCmdCopyImageToBuffer(commands, storage->handle, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, buffer->handle, 1,
                           &region);
    vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_TRANSFER_BIT, VK_PIPELINE_STAGE_HOST_BIT, 0, 1, &to_host,
                         0, NULL, 0, NULL);
    resource_use(gpu, &buffer->resource);
}

/* Gives the buffer that will have the texels, or NULL. */
static GpuBuffer *record_read(GpuRecorder *recorder, GpuRegion from, GpuAspect aspect, PackedTexels *texels)
{
    if (!resolve_region(recorder, &from, aspect, SCRATCH_FIRST_SOURCE))
        return NULL;
    if (!transfer_prepare_read(recorder, &from.plane))
        return NULL;
    const GpuImage *image = from.plane.image;
    *texels = texels_describe(image->desc.format, image->format, aspect, from.rect, from.layers);
    GpuBuffer *buffer = chunk_take(recorder->gpu, BUFFER_READBACK, texels->size);
    if (!buffer)
        return NULL;
    const bool is_color = format_aspects(image->desc.format) == GPU_ASPECT_COLOR;
    copy_to_buffer(recorder->gpu, buffer, &from, is_color ? GPU_ASPECT_COLOR : aspect);
    return buffer;
}

bool gpu_image_read(GpuRecorder *recorder, const GpuRegion *from, GpuAspect aspect, void *data,
                    GpuPitch pitch)
{
    PackedTexels texels;
    recorder_enter(recorder);
    GpuBuffer *buffer = record_read(recorder, *from, aspect, &texels);
    if (!buffer)
        return recorder_leave(recorder, false);

    bool ok = recorder_leave_and_submit(recorder, true, true);
    if (ok)
        ok = memory_invalidate(recorder->gpu, &buffer->memory, texels.size);
    if (ok)
        texels_unpack(&texels, buffer->memory.mapped, data, pitch);
    gpu_buffer_unref(buffer);
    return ok;
}
