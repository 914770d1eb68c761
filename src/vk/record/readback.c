#include "vk/record/readback.h"

#include "vk/memory/rings.h"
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

GpuBuffer *readback_record(GpuRecorder *recorder, GpuRegion from, GpuAspect aspect, PackedTexels *texels)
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

/* Programs probe pixel after pixel with no draw between, and each wait for the device costs far more than a
 * pixel. So the last small read of each aspect is kept, and one that misses it takes in a wider square. */

enum { MOST_PROBED_TEXELS = 32 * 32, FIRST_SQUARE = 64, LARGEST_SQUARE = 1024 };

static bool is_probe(const GpuRegion *region)
{
    return is_one_plane(&region->plane.image->desc) &&
           !format_is_compressed(region->plane.image->desc.format) &&
           (int64_t)region->rect.width * region->rect.height <= MOST_PROBED_TEXELS;
}

static bool is_unchanged(const Probe *probe, const GpuImage *image)
{
    return probe->buffer && probe->version == image->version && !image->pass;
}

/* The squares of a grid that a rectangle touches. */
static Rect widen(Rect rect, GpuImage *image, int32_t side)
{
    const int32_t left = rect.x / side * side, bottom = rect.y / side * side;
    const Rect squares = {
        .x = left,
        .y = bottom,
        .width = (int32_t)align_up((size_t)(rect.x + rect.width - left), (size_t)side),
        .height = (int32_t)align_up((size_t)(rect.y + rect.height - bottom), (size_t)side),
    };
    return rect_intersect(squares, gpu_image_whole(image).rect);
}

static void unpack_part(const Probe *probe, Rect rect, uint8_t *data, GpuPitch pitch)
{
    PackedTexels row = probe->texels;
    const size_t texel = row.row_size / row.columns;
    const uint8_t *first = probe->buffer->memory.mapped + (size_t)(rect.y - probe->rect.y) * row.row_size +
                           (size_t)(rect.x - probe->rect.x) * texel;
    row.rows = 1;
    row.columns = (uint32_t)rect.width;
    row.size = row.row_size = row.columns * texel;
    for (size_t y = 0; y < (size_t)rect.height; y++)
        texels_unpack(&row, first + y * probe->texels.row_size, data + y * pitch.row, pitch);
}

/* Releases the lock. */
static bool fetch(GpuRecorder *recorder, GpuRegion from, GpuAspect aspect, Probe *out)
{
    out->buffer = readback_record(recorder, from, aspect, &out->texels);
    out->version = from.plane.image->version;
    out->rect = from.rect;
    if (!out->buffer)
        return recorder_leave(recorder, false);
    return recorder_leave_and_submit(recorder, true, true) &&
           memory_invalidate(recorder->gpu, &out->buffer->memory, out->texels.size);
}

static bool read_probe(GpuRecorder *recorder, GpuRegion from, GpuAspect aspect, void *data, GpuPitch pitch)
{
    Probe *last = &recorder->probes[__builtin_ctz(aspect)];
    const Rect wanted = from.rect;
    recorder_enter(recorder);
    const bool unchanged = is_unchanged(last, from.plane.image);
    bool ok;
    if (unchanged && rect_equal(rect_intersect(wanted, last->rect), wanted)) {
        ok = recorder_leave(recorder, true);
    } else {
        Probe next = {.square = unchanged ? clamp_int(8 * last->square, FIRST_SQUARE, LARGEST_SQUARE) : 1};
        from.rect = widen(wanted, from.plane.image, next.square);
        ok = fetch(recorder, from, aspect, &next);
        gpu_buffer_unref(ok ? last->buffer : next.buffer);
        if (ok)
            *last = next;
    }
    if (ok)
        unpack_part(last, wanted, data, pitch);
    return ok;
}

bool gpu_image_read(GpuRecorder *recorder, const GpuRegion *from, GpuAspect aspect, void *data,
                    GpuPitch pitch)
{
    if (is_probe(from))
        return read_probe(recorder, *from, aspect, data, pitch);
    Probe whole;
    recorder_enter(recorder);
    const bool ok = fetch(recorder, *from, aspect, &whole);
    if (ok)
        texels_unpack(&whole.texels, whole.buffer->memory.mapped, data, pitch);
    gpu_buffer_unref(whole.buffer);
    return ok;
}
