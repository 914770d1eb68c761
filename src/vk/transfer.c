#include "vk/transfer.h"

#include "vk/device.h"

enum { DEPTH24_MAX = 0xffffff };

static Patch patch_of(const GpuRegion *region)
{
    return (Patch){region->plane.image->storage, region->plane.level, region->plane.layer, region->rect};
}

static bool is_volume(const Patch *patch)
{
    return patch->storage->desc.type == GPU_IMAGE_3D;
}

static VkImageSubresourceLayers layers_of(const Patch *patch, uint32_t aspects, uint32_t layers)
{
    return (VkImageSubresourceLayers){aspects, patch->level, is_volume(patch) ? 0 : patch->layer,
                                      is_volume(patch) ? 1 : layers};
}

static VkOffset3D offset_of(const Patch *patch)
{
    return (VkOffset3D){patch->rect.x, patch->rect.y, is_volume(patch) ? (int32_t)patch->layer : 0};
}

static VkExtent3D extent_of(const Patch *patch, uint32_t layers)
{
    return (VkExtent3D){(uint32_t)patch->rect.width, (uint32_t)patch->rect.height,
                        is_volume(patch) ? layers : 1};
}

/* Whether every texel of the patch's faces, or of its volume, is written. */
static bool fills_level(const Patch *patch, uint32_t aspects, uint32_t layers)
{
    const VkExtent3D whole = level_extent(&patch->storage->desc, patch->level),
                     part = extent_of(patch, layers);
    return aspects == format_aspects(patch->storage->desc.format) && !memcmp(&whole, &part, sizeof whole);
}

/* Makes a prepared patch the destination of a transfer. */
static bool begin_write(Gpu *gpu, const Patch *patch, uint32_t aspects, uint32_t layers)
{
    if (!fills_level(patch, aspects, layers) && !storage_settle(gpu, patch->storage, patch->level, 1))
        return false;
    storage_use(gpu, patch->storage, USE_DESTINATION);
    const VkImageSubresourceLayers faces = layers_of(patch, aspects, layers);
    for (uint32_t i = 0; i < faces.layerCount; i++)
        storage_overwrite(gpu, patch->storage, patch->level, faces.baseArrayLayer + i);
    return true;
}

static bool prepare_write(const GpuRegion *region, uint32_t aspects)
{
    const Patch patch = patch_of(region);
    const bool replaces_all =
        is_one_plane(&patch.storage->desc) && fills_level(&patch, aspects, region->layers);
    return image_prepare_write(region->plane.image, !replaces_all);
}

bool transfer_prepare_read(Gpu *gpu, const Patch *patch)
{
    return (!pass_is_open(gpu, patch->storage->pass) || pass_end(gpu)) &&
           storage_settle(gpu, patch->storage, patch->level, 1);
}

/* Host memory */

/* The rows of a patch in a buffer, tightly packed. */
typedef struct Rows {
    uint32_t count, texels;
    size_t size;
} Rows;

static Rows rows_of(const Patch *patch, GpuAspect aspect)
{
    const GpuFormat format = patch->storage->desc.format;
    const uint32_t block = format_is_compressed(format) ? 4 : 1;
    const uint32_t texels = ((uint32_t)patch->rect.width + block - 1) / block;
    return (Rows){((uint32_t)patch->rect.height + block - 1) / block, texels,
                  (size_t)texels * format_bytes(format, aspect)};
}

static void swap_red_and_blue(uint8_t *out, const uint8_t *in, size_t size)
{
    typedef uint8_t Channels __attribute__((vector_size(16), aligned(1), may_alias));
    typedef uint32_t Texels __attribute__((vector_size(16), aligned(1), may_alias));
    const Texels moved = (Texels)(Channels){255, 0, 255, 0, 255, 0, 255, 0, 255, 0, 255, 0, 255, 0, 255, 0};
    size_t i = 0;
    for (; i + sizeof(Texels) <= size; i += sizeof(Texels)) {
        const Texels four = *(const Texels *)(in + i);
        *(Texels *)(out + i) = (four & ~moved) | ((four << 16 | four >> 16) & moved);
    }
    for (; i < size; i += 4)
        memcpy(out + i, (uint8_t[]){in[i + 2], in[i + 1], in[i], in[i + 3]}, 4);
}

static void encode_row(VkFormat format, GpuAspect aspect, const Rows *rows, void *out, const void *in)
{
    const float *depths = in;
    if (aspect == GPU_ASPECT_DEPTH && format == VK_FORMAT_D16_UNORM) {
        for (uint32_t x = 0; x < rows->texels; x++)
            ((uint16_t *)out)[x] = (uint16_t)round_to_int((double)depths[x] * UINT16_MAX);
    } else if (aspect == GPU_ASPECT_DEPTH && format == VK_FORMAT_D24_UNORM_S8_UINT) {
        for (uint32_t x = 0; x < rows->texels; x++)
            ((uint32_t *)out)[x] = (uint32_t)round_to_int((double)depths[x] * DEPTH24_MAX);
    } else if (format == VK_FORMAT_B8G8R8A8_UNORM) {
        swap_red_and_blue(out, in, rows->size);
    } else {
        memcpy(out, in, rows->size);
    }
}

static void decode_row(VkFormat format, GpuAspect aspect, const Rows *rows, void *out, const void *in)
{
    float *depths = out;
    if (aspect == GPU_ASPECT_DEPTH && format == VK_FORMAT_D16_UNORM) {
        for (uint32_t x = 0; x < rows->texels; x++)
            depths[x] = (float)((const uint16_t *)in)[x] / UINT16_MAX;
    } else if (aspect == GPU_ASPECT_DEPTH && format == VK_FORMAT_D24_UNORM_S8_UINT) {
        for (uint32_t x = 0; x < rows->texels; x++)
            depths[x] = (float)(((const uint32_t *)in)[x] & DEPTH24_MAX) / DEPTH24_MAX;
    } else if (aspect == GPU_ASPECT_STENCIL && format == VK_FORMAT_R32_SFLOAT) {
        for (uint32_t x = 0; x < rows->texels; x++)
            ((uint8_t *)out)[x] = (uint8_t)round_to_int(((const float *)in)[x]);
    } else if (format == VK_FORMAT_B8G8R8A8_UNORM) {
        swap_red_and_blue(out, in, rows->size);
    } else {
        memcpy(out, in, rows->size);
    }
}

static bool write_image(Gpu *gpu, const GpuRegion *to, GpuAspect aspect, const uint8_t *data, GpuPitch pitch)
{
    if (!stream_begin(gpu))
        return false;
    Patch patch = patch_of(to);
    const Rows rows = rows_of(&patch, aspect);
    VkBuffer buffer;
    VkBufferImageCopy region = {
        0, 0, 0, layers_of(&patch, aspect, to->layers), offset_of(&patch), extent_of(&patch, to->layers)};
    uint8_t *staged = buffer_stage(gpu, rows.size * rows.count * to->layers, &buffer, &region.bufferOffset);
    if (!staged || !prepare_write(to, aspect))
        return false;

    patch = patch_of(to);
    for (uint32_t z = 0; z < to->layers; z++)
        for (uint32_t y = 0; y < rows.count; y++, staged += rows.size)
            encode_row(patch.storage->format, aspect, &rows, staged, data + z * pitch.layer + y * pitch.row);
    if (!begin_write(gpu, &patch, aspect, to->layers))
        return false;
    vkCmdCopyBufferToImage(gpu->stream.commands, buffer, patch.storage->handle,
                           VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, 1, &region);
    return true;
}

bool gpu_image_write(const GpuRegion *to, GpuAspect aspect, const void *data, GpuPitch pitch)
{
    Gpu *gpu = to->plane.image->gpu;
    mutex_lock(&gpu->lock);
    return gpu_unlock(gpu, write_image(gpu, to, aspect, data, pitch));
}

static bool download(Gpu *gpu, const Patch *patch, uint32_t layers, GpuAspect aspect, uint8_t *data,
                     GpuPitch pitch)
{
    const GpuAspect stored = patch->storage->desc.format == GPU_FORMAT_R32F ? GPU_ASPECT_COLOR : aspect;
    const Rows rows = rows_of(patch, stored);
    BufferStorage *buffer = buffer_storage_create(gpu, BUFFER_READBACK, rows.size * rows.count * layers);
    if (!buffer)
        return false;

    const VkBufferImageCopy region = {
        0, 0, 0, layers_of(patch, stored, layers), offset_of(patch), extent_of(patch, layers)};
    const VkMemoryBarrier to_host = {VK_STRUCTURE_TYPE_MEMORY_BARRIER, NULL, VK_ACCESS_TRANSFER_WRITE_BIT,
                                     VK_ACCESS_HOST_READ_BIT};
    storage_use(gpu, patch->storage, USE_SOURCE);
    stream_use(gpu, &buffer->resource);
    vkCmdCopyImageToBuffer(gpu->stream.commands, patch->storage->handle, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL,
                           buffer->handle, 1, &region);
    vkCmdPipelineBarrier(gpu->stream.commands, VK_PIPELINE_STAGE_TRANSFER_BIT, VK_PIPELINE_STAGE_HOST_BIT, 0,
                         1, &to_host, 0, NULL, 0, NULL);

    const bool ok = stream_wait(gpu, gpu->stream.serial) && memory_invalidate(gpu, &buffer->memory);
    const uint8_t *row = buffer->memory.mapped;
    for (uint32_t z = 0; ok && z < layers; z++)
        for (uint32_t y = 0; y < rows.count; y++, row += rows.size)
            decode_row(patch->storage->format, aspect, &rows, data + z * pitch.layer + y * pitch.row, row);
    stream_retire(gpu, &buffer->resource);
    return ok;
}

static bool read_image(Gpu *gpu, const GpuRegion *from, GpuAspect aspect, void *data, GpuPitch pitch)
{
    Patch patch = patch_of(from);
    const bool multisampled = patch.storage->desc.samples > 1;
    if (!stream_begin(gpu) || !transfer_prepare_read(gpu, &patch) ||
        (multisampled && !transfer_isolate(gpu, &patch, aspect)))
        return false;
    const bool ok = download(gpu, &patch, from->layers, aspect, data, pitch);
    if (multisampled)
        storage_unref(gpu, patch.storage);
    return ok;
}

bool gpu_image_read(const GpuRegion *from, GpuAspect aspect, void *data, GpuPitch pitch)
{
    Gpu *gpu = from->plane.image->gpu;
    mutex_lock(&gpu->lock);
    return gpu_unlock(gpu, read_image(gpu, from, aspect, data, pitch));
}

/* Between images */

/* The two are prepared, and have different storage. */
static bool copy_patch(Gpu *gpu, const Patch *to, const Patch *from, uint32_t layers)
{
    const uint32_t aspects = format_aspects(to->storage->desc.format);
    if (!begin_write(gpu, to, aspects, layers))
        return false;
    storage_use(gpu, from->storage, USE_SOURCE);

    const VkImageLayout source = VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL,
                        target = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL;
    const VkImageCopy copy = {layers_of(from, aspects, layers), offset_of(from),
                              layers_of(to, aspects, layers), offset_of(to),
                              extent_of(is_volume(to) ? to : from, layers)};
    const VkImageResolve resolve = {copy.srcSubresource, copy.srcOffset, copy.dstSubresource, copy.dstOffset,
                                    copy.extent};
    if (from->storage->desc.samples == to->storage->desc.samples)
        vkCmdCopyImage(gpu->stream.commands, from->storage->handle, source, to->storage->handle, target, 1,
                       &copy);
    else
        vkCmdResolveImage(gpu->stream.commands, from->storage->handle, source, to->storage->handle, target, 1,
                          &resolve);
    return true;
}

static bool move_to_own_storage(Gpu *gpu, Patch *patch, GpuAspect aspect, uint32_t samples)
{
    const bool by_shader = aspect != GPU_ASPECT_COLOR && patch->storage->desc.samples != samples;
    const GpuImageDesc desc = {
        .format = by_shader ? GPU_FORMAT_R32F : patch->storage->desc.format,
        .width = (uint32_t)patch->rect.width,
        .height = (uint32_t)patch->rect.height,
        .depth = 1,
        .levels = 1,
        .samples = samples,
    };
    const Patch own = {storage_create(gpu, &desc, true),
                       .rect = {0, 0, patch->rect.width, patch->rect.height}};
    if (!own.storage || !(by_shader ? utility_first_sample(gpu, own.storage, patch, aspect)
                                    : copy_patch(gpu, &own, patch, 1))) {
        storage_unref(gpu, own.storage);
        return false;
    }
    *patch = own;
    return true;
}

bool transfer_isolate(Gpu *gpu, Patch *patch, GpuAspect aspect)
{
    return move_to_own_storage(gpu, patch, aspect, 1);
}

void transfer_flip(Gpu *gpu, Storage *to, Storage *from)
{
    const VkImageSubresourceLayers plane = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1};
    const uint32_t height = to->desc.height;
    storage_use(gpu, from, USE_SOURCE);
    storage_use(gpu, to, USE_DESTINATION);
    storage_overwrite(gpu, to, 0, 0);
    for (uint32_t y = 0; y < height;) {
        VkImageCopy rows[64];
        uint32_t count = 0;
        for (; count < ARRAY_SIZE(rows) && y < height; y++)
            rows[count++] = (VkImageCopy){
                plane, {0, (int32_t)y, 0}, plane, {0, (int32_t)(height - 1 - y), 0}, {to->desc.width, 1, 1}};
        vkCmdCopyImage(gpu->stream.commands, from->handle, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, to->handle,
                       VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, count, rows);
    }
}

static bool copy_image(Gpu *gpu, const GpuRegion *to, const GpuRegion *from)
{
    Patch source = patch_of(from);
    const GpuImageDesc *desc = &to->plane.image->desc;
    const uint32_t aspects = format_aspects(desc->format);

    /* Drivers differ over resolves with offsets or into volumes, so those take two steps too. */
    const bool by_way =
        source.storage == to->plane.image->storage || source.storage->desc.samples != desc->samples;
    if (!stream_begin(gpu) || !transfer_prepare_read(gpu, &source) ||
        (by_way && !move_to_own_storage(gpu, &source, GPU_ASPECT_COLOR, desc->samples)))
        return false;
    bool ok = prepare_write(to, aspects);
    if (ok) {
        const Patch target = patch_of(to);
        ok = copy_patch(gpu, &target, &source, from->layers);
    }
    if (by_way)
        storage_unref(gpu, source.storage);
    return ok;
}

bool gpu_image_copy(const GpuPlane *to, int32_t x, int32_t y, const GpuRegion *from)
{
    Gpu *gpu = to->image->gpu;
    const GpuRegion region = {*to, {x, y, from->rect.width, from->rect.height}, from->layers};
    mutex_lock(&gpu->lock);
    return gpu_unlock(gpu, copy_image(gpu, &region, from));
}

static VkOffset3D far_corner(const GpuImageDesc *desc, uint32_t level)
{
    const VkExtent3D extent = level_extent(desc, level);
    return (VkOffset3D){(int32_t)extent.width, (int32_t)extent.height, (int32_t)extent.depth};
}

static void turn_to_sources(Gpu *gpu, const Storage *storage, uint32_t first_level, uint32_t levels)
{
    const VkImageMemoryBarrier barrier = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
        .srcAccessMask = VK_ACCESS_TRANSFER_WRITE_BIT,
        .dstAccessMask = VK_ACCESS_TRANSFER_READ_BIT,
        .oldLayout = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL,
        .newLayout = VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL,
        .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .image = storage->handle,
        .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, first_level, levels, 0, face_count(&storage->desc)},
    };
    vkCmdPipelineBarrier(gpu->stream.commands, VK_PIPELINE_STAGE_TRANSFER_BIT, VK_PIPELINE_STAGE_TRANSFER_BIT,
                         0, 0, NULL, 0, NULL, 1, &barrier);
}

/* The image starts as a destination and becomes a source level by level. */
static bool generate_levels(Gpu *gpu, GpuImage *image, uint32_t face, uint32_t base, uint32_t last)
{
    if (!stream_begin(gpu) || !image_prepare_write(image, true) ||
        !storage_settle(gpu, image->storage, base, 1))
        return false;
    Storage *storage = image->storage;
    storage_use(gpu, storage, USE_DESTINATION);
    turn_to_sources(gpu, storage, 0, base + 1);
    for (uint32_t level = base; level < last; level++) {
        const VkImageBlit blit = {
            .srcSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, level, face, 1},
            .srcOffsets = {{0}, far_corner(&image->desc, level)},
            .dstSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, level + 1, face, 1},
            .dstOffsets = {{0}, far_corner(&image->desc, level + 1)},
        };

        storage_overwrite(gpu, storage, level + 1, face);
        vkCmdBlitImage(gpu->stream.commands, storage->handle, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL,
                       storage->handle, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, 1, &blit, VK_FILTER_LINEAR);
        turn_to_sources(gpu, storage, level + 1, level + 1 < last ? 1 : image->desc.levels - last);
    }
    storage->contents.use = USE_SOURCE;
    return true;
}

bool gpu_image_generate_levels(GpuImage *image, uint32_t face, uint32_t base, uint32_t last)
{
    mutex_lock(&image->gpu->lock);
    return gpu_unlock(image->gpu, generate_levels(image->gpu, image, face, base, last));
}
