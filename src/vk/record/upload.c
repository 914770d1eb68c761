/* From host memory to buffers and images. Bytes are staged before the lock is taken. */
#include "vk/memory/rings.h"
#include "vk/memory/texels.h"
#include "vk/record/barrier.h"
#include "vk/record/transfer.h"

static uint8_t *stage(GpuRecorder *recorder, size_t size)
{
    enum { LARGEST_TEXEL = 16 };
    GpuRing *ring = &recorder->staging;
    const size_t aligned = align_up(size, LARGEST_TEXEL);
    if (gpu_ring_room(ring) < aligned && !gpu_ring_advance(recorder->gpu, ring, aligned))
        return NULL;
    ring->cursor += aligned;
    return ring->cursor - aligned;
}

/* Gives the span of staged bytes to the submission being recorded. */
static GpuSpan use_staged(GpuRecorder *recorder, const uint8_t *staged)
{
    const GpuSpan span = gpu_ring_span(&recorder->staging, staged);
    resource_use(recorder->gpu, &span.buffer->resource);
    return span;
}

/* A chunk that was taken for one large upload is given back at once. */
static bool leave(GpuRecorder *recorder, bool ok)
{
    ok = recorder_leave(recorder, ok);
    if (recorder->staging.chunk->resource.bytes > SMALLEST_CHUNK)
        gpu_ring_release(&recorder->staging);
    return ok;
}

static bool copy_to_image(GpuRecorder *recorder, const GpuRegion *to, GpuAspect aspect, const uint8_t *staged)
{
    if (!transfer_prepare_write(recorder, to, aspect))
        return false;
    const GpuSpan span = use_staged(recorder, staged);
    const Subresource part = region_subresource(to, aspect);
    const VkBufferImageCopy region = {
        .bufferOffset = span.offset,
        .imageSubresource = part.layers,
        .imageOffset = part.offset,
        .imageExtent = part.extent,
    };
    vkCmdCopyBufferToImage(barriers_flush(recorder->gpu), span.buffer->handle,
                           to->plane.image->storage->handle, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, 1,
                           &region);
    return true;
}

bool gpu_image_write(GpuRecorder *recorder, const GpuRegion *to, GpuAspect aspect, const void *data,
                     GpuPitch pitch)
{
    const GpuImage *image = to->plane.image;
    assert(image->desc.samples == 1);
    const PackedTexels texels =
        texels_describe(image->desc.format, image->format, aspect, to->rect, to->layers);
    uint8_t *staged = stage(recorder, texels.size);
    if (!staged)
        return false;
    texels_pack(&texels, staged, data, pitch);
    recorder_enter(recorder);
    return leave(recorder, copy_to_image(recorder, to, aspect, staged));
}

static bool copy_to_buffer(GpuRecorder *recorder, GpuSpan to, size_t size, const uint8_t *staged)
{
    if (!recorder_begin_stream(recorder))
        return false;
    const GpuSpan from = use_staged(recorder, staged);
    const VkBufferCopy region = {.srcOffset = from.offset, .dstOffset = to.offset, .size = size};
    barrier_buffer_write(recorder->gpu, to.buffer);
    vkCmdCopyBuffer(barriers_flush(recorder->gpu), from.buffer->handle, to.buffer->handle, 1, &region);
    return true;
}

GpuOutcome gpu_buffer_write(GpuRecorder *recorder, GpuBuffer *buffer, size_t offset, size_t size,
                            const void *data)
{
    Gpu *gpu = recorder->gpu;
    device_lock(gpu);
    const bool is_in_a_pass = buffer->resource.holds > 1;
    const bool is_idle = buffer->resource.last_use <= timeline_completed(gpu);
    device_unlock(gpu);
    if (is_in_a_pass)
        return GPU_NOT_YET;
    if (is_idle && buffer->memory.mapped && !gpu->lost) {
        memcpy(buffer->memory.mapped + offset, data, size);
        return GPU_DONE;
    }

    uint8_t *staged = stage(recorder, size);
    if (!staged)
        return GPU_FAILED;
    memcpy(staged, data, size);
    recorder_enter(recorder);
    const bool copied = copy_to_buffer(recorder, (GpuSpan){.buffer = buffer, .offset = offset}, size, staged);
    return leave(recorder, copied) ? GPU_DONE : GPU_FAILED;
}
