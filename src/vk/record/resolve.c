#include "vk/record/resolve.h"

#include "vk/record/barrier.h"
#include "vk/record/blit.h"
#include "vk/record/contents.h"
#include "vk/record/utility.h"

bool resolve_prepare(GpuImage *image)
{
    if (!image->resolved) {
        const GpuImageDesc desc =
            gpu_plane_desc(image->desc.format, image->desc.width, image->desc.height, 1);
        image->resolved = image_create(image->gpu, storage_create(image->gpu, &desc));
    }
    return image->resolved;
}

/* For when no pass could do it. This makes a tiler store every sample, and load it again. */
static bool resolve_by_transfer(GpuRecorder *recorder, GpuImage *image)
{
    Gpu *gpu = recorder->gpu;
    if (!recorder_begin_stream(recorder) || !contents_make_exclusive(image->resolved, false))
        return false;
    Storage *from = image->storage, *to = image->resolved->storage;
    image->resolved_is_current = true;
    if (storage_is_all_blank(from))
        return true;

    const VkImageSubresourceLayers plane = {.aspectMask = VK_IMAGE_ASPECT_COLOR_BIT, .layerCount = 1};
    const VkImageResolve region = {
        .srcSubresource = plane, .dstSubresource = plane, .extent = level_extent(&image->desc, 0)};
    barrier_image(gpu, from, USE_SOURCE);
    barrier_image(gpu, to, USE_DESTINATION);
    vkCmdResolveImage(barriers_flush(gpu), from->handle, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, to->handle,
                      VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, 1, &region);
    storage_overwrite(to, 0, 0);
    return true;
}

GpuImage *resolve_colors(GpuRecorder *recorder, GpuImage *image)
{
    if (image->desc.samples == 1) {
        pass_end_on(image);
        return image;
    }
    if (!resolve_prepare(image))
        return NULL;
    pass_end_on(image->resolved);
    pass_resolve(image);
    pass_end_on(image);
    if (!image->resolved_is_current && !resolve_by_transfer(recorder, image))
        return NULL;
    return image->resolved;
}

/* Between an image and its twin. */
static bool move_picture(GpuRecorder *recorder, const GpuImage *image, GpuImage *from, GpuImage *to)
{
    const GpuBlit blit = {
        .from.image = from,
        .to.image = to,
        .aspects = image_aspects_in_use(image),
        .rect = gpu_image_whole(to).rect,
        .scale = {1, 1},
    };
    return blit_draw(recorder, &blit) && to->storage;
}

bool resolve_twin(GpuRecorder *recorder, GpuImage *image)
{
    if (format_aspects(image->desc.format) == GPU_ASPECT_COLOR)
        return resolve_colors(recorder, image);
    image->resolved_is_current =
        resolve_prepare(image) && move_picture(recorder, image, image, image->resolved);
    return image->resolved_is_current;
}

/* Vulkan 1.1 can neither resolve depth and stencil nor copy them to a buffer, so a shader reads them. */
static bool take_first_samples(GpuRecorder *recorder, GpuRegion *region, GpuAspect aspect, Scratch scratch)
{
    const Rect rect = {.width = region->rect.width, .height = region->rect.height};
    const GpuImageDesc desc = gpu_plane_desc(GPU_FORMAT_R32F, (uint32_t)rect.width, (uint32_t)rect.height, 1);
    const UtilityDraw draw = {
        .utility = aspect == GPU_ASPECT_DEPTH ? UTILITY_FIRST_DEPTH : UTILITY_FIRST_STENCIL,
        .to.image = recorder_scratch(recorder, scratch, desc),
        .rect = rect,
        .sources = {region->plane},
        .constants.origins = {{(float)region->rect.x, (float)region->rect.y, 0, 0}},
    };
    if (!draw.to.image || !resolve_restore_samples(recorder, region->plane.image) ||
        !utility_draw(recorder, &draw))
        return false;
    pass_end(&recorder->pass);
    *region = (GpuRegion){.plane = draw.to, .rect = rect, .layers = 1};
    return true;
}

bool resolve_region(GpuRecorder *recorder, GpuRegion *region, GpuAspect aspect, Scratch scratch)
{
    if (region->plane.image->desc.samples == 1)
        return true;
    if (aspect != GPU_ASPECT_COLOR)
        return take_first_samples(recorder, region, aspect, scratch);
    region->plane.image = resolve_colors(recorder, region->plane.image);
    return region->plane.image;
}

bool resolve_restore_samples(GpuRecorder *recorder, GpuImage *image)
{
    if (!image->samples_dropped)
        return true;
    if (!move_picture(recorder, image, image->resolved, image))
        return false;
    image->samples_dropped = false;
    image->keeps_samples = true;
    return true;
}
