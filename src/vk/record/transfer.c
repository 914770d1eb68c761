#include "vk/record/transfer.h"

#include "vk/record/barrier.h"

bool transfer_prepare_read(GpuRecorder *recorder, const GpuPlane *plane)
{
    pass_end_on(plane->image);
    if (!recorder_begin_stream(recorder))
        return false;
    return contents_settle(recorder->gpu, plane->image->storage, plane->level, 1);
}

/* Renaming costs memory until the pass ends, and a copy of what the new storage lacks. With more versions in
 * use, each one lacks more, so a large image that is written in parts has only a few. */
static bool spend_on_renaming(Pass *pass, const GpuImage *image, bool keep)
{
    enum { LEAST_COST = 16 << 10, SMALL_IMAGE = 64 << 10, MOST_VERSIONS = 24 };
    const size_t bytes = image->storage->resource.bytes;
    if (keep && bytes > SMALL_IMAGE && image_busy_spares(image) >= MOST_VERSIONS)
        return false;
    pass->now.renamed_bytes = size_add(pass->now.renamed_bytes, MAX(bytes, LEAST_COST));
    return pass->now.renamed_bytes <= pass->gpu->habits.renamed_bytes;
}

bool transfer_prepare_image(GpuRecorder *recorder, GpuImage *image, bool keep)
{
    Pass *pass = &recorder->pass;
    assert(!image->samples_dropped);
    pass_end_on(image);
    if (pass_holds(pass, &image->storage->resource) && !spend_on_renaming(pass, image, keep))
        pass_end(pass);
    if (!recorder_begin_stream(recorder))
        return false;
    image->resolved_is_current = false;
    return contents_make_exclusive(image, keep);
}

bool transfer_prepare_write(GpuRecorder *recorder, const GpuRegion *region, uint32_t aspects)
{
    GpuImage *image = region->plane.image;
    const Subresource part = region_subresource(region, aspects);
    const VkExtent3D whole = level_extent(&image->desc, region->plane.level);
    const bool fills_faces =
        aspects == format_aspects(image->desc.format) && !memcmp(&whole, &part.extent, sizeof whole);
    if (!transfer_prepare_image(recorder, image, !fills_faces || !is_one_plane(&image->desc)))
        return false;
    if (!fills_faces && !contents_settle(recorder->gpu, image->storage, region->plane.level, 1))
        return false;

    barrier_image(recorder->gpu, image->storage, USE_DESTINATION);
    for (uint32_t i = 0; i < part.layers.layerCount; i++)
        storage_overwrite(image->storage, region->plane.level, part.layers.baseArrayLayer + i);
    const Box box = region_box(region);
    image_note_write(image, &box);
    return true;
}

bool transfer_copy(GpuRecorder *recorder, const GpuRegion *to, const GpuRegion *from)
{
    const uint32_t aspects = format_aspects(to->plane.image->desc.format);
    assert(to->plane.image != from->plane.image);
    if (!transfer_prepare_read(recorder, &from->plane) || !transfer_prepare_write(recorder, to, aspects))
        return false;

    const Subresource source = region_subresource(from, aspects),
                      destination = region_subresource(to, aspects);
    VkImageCopy region = {
        .srcSubresource = source.layers,
        .srcOffset = source.offset,
        .dstSubresource = destination.layers,
        .dstOffset = destination.offset,
        .extent = source.extent,
    };
    region.extent.depth = MAX(source.extent.depth, destination.extent.depth);
    barrier_image(recorder->gpu, from->plane.image->storage, USE_SOURCE);
    vkCmdCopyImage(barriers_flush(recorder->gpu), from->plane.image->storage->handle,
                   VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, to->plane.image->storage->handle,
                   VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, 1, &region);
    return true;
}

bool transfer_to_scratch(GpuRecorder *recorder, GpuRegion *region, Scratch scratch)
{
    assert(region->layers == 1);
    const GpuImageDesc *desc = &region->plane.image->desc;
    const Rect rect = {.width = region->rect.width, .height = region->rect.height};
    const GpuRegion copy = {
        .plane.image = recorder_scratch(
            recorder, scratch,
            gpu_plane_desc(desc->format, (uint32_t)rect.width, (uint32_t)rect.height, desc->samples)),
        .rect = rect,
        .layers = 1,
    };
    if (!copy.plane.image || !transfer_copy(recorder, &copy, region))
        return false;
    *region = copy;
    return true;
}
