#include "vk/present/frame.h"

#include "vk/record/barrier.h"
#include "vk/record/resolve.h"
#include "vk/record/transfer.h"
#include "vk/record/utility.h"

/* Draws an image upright in the window's top left corner, turned as the display needs. One that does not yet
 * have the window's size is not stretched. */
static bool draw_upright(GpuRecorder *recorder, const Swapchain *chain, GpuImage *to, GpuImage *image,
                         UtilityBlend blend)
{
    const Rect window = gpu_image_whole(to).rect, size = gpu_image_whole(image).rect;
    const Rect turned = {.width = size.height, .height = size.width};
    UtilityDraw draw = {
        .utility = chain->is_srgb ? UTILITY_PRESENT_SRGB : UTILITY_PRESENT,
        .to.image = to,
        .rect = size,
        .blend = blend,
        .sources = {{.image = image}},
    };
    if (chain->transform == VK_SURFACE_TRANSFORM_ROTATE_90_BIT_KHR) {
        draw.quarter_turns = 1;
        draw.rect = turned;
        draw.rect.x = window.width - turned.width;
    } else if (chain->transform == VK_SURFACE_TRANSFORM_ROTATE_180_BIT_KHR) {
        draw.quarter_turns = 2;
        draw.rect.x = window.width - size.width;
        draw.rect.y = window.height - size.height;
    } else if (chain->transform == VK_SURFACE_TRANSFORM_ROTATE_270_BIT_KHR) {
        draw.quarter_turns = 3;
        draw.rect = turned;
        draw.rect.y = window.height - turned.height;
    }
    return utility_draw(recorder, &draw);
}

static bool draw_frame(GpuRecorder *recorder, const Swapchain *chain, GpuImage *to, GpuImage *image,
                       GpuImage *overlay)
{
    bool drawn = draw_upright(recorder, chain, to, image, UTILITY_REPLACES);
    if (drawn && overlay)
        drawn = draw_upright(recorder, chain, to, overlay, UTILITY_OVERLAYS);
    pass_end(&recorder->pass);
    return drawn && !recorder->pass.contributor.lost_commands;
}

/* Row by row, since the window's rows run down. */
static bool copy_frame(GpuRecorder *recorder, GpuImage *to, GpuImage *image)
{
    const GpuRegion from = gpu_image_whole(image), whole = gpu_image_whole(to);
    if (!transfer_prepare_read(recorder, &from.plane))
        return false;
    if (!transfer_prepare_write(recorder, &whole, GPU_ASPECT_COLOR))
        return false;
    barrier_image(recorder->gpu, image->storage, USE_SOURCE);
    VkCommandBuffer commands = barriers_flush(recorder->gpu);

    const VkImageSubresourceLayers plane = {.aspectMask = VK_IMAGE_ASPECT_COLOR_BIT, .layerCount = 1};
    for (int32_t y = 0; y < whole.rect.height;) {
        VkImageCopy rows[64];
        uint32_t count = 0;
        for (; count < ARRAY_SIZE(rows) && y < whole.rect.height; y++)
            rows[count++] = (VkImageCopy){
                .srcSubresource = plane,
                .srcOffset.y = y,
                .dstSubresource = plane,
                .dstOffset.y = whole.rect.height - 1 - y,
                .extent = {.width = to->desc.width, .height = 1, .depth = 1},
            };
        vkCmdCopyImage(commands, image->storage->handle, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL,
                       to->storage->handle, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, count, rows);
    }
    return true;
}

bool frame_compose(GpuRecorder *recorder, GpuImage *to, const GpuFrame *frame)
{
    static const Swapchain upright = {.transform = VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR};
    GpuImage *image = resolve_colors(recorder, frame->image);
    return image && draw_frame(recorder, &upright, to, image, frame->overlay);
}

bool frame_record(GpuRecorder *recorder, const Swapchain *chain, GpuImage *to, const GpuFrame *frame)
{
    GpuImage *image = resolve_colors(recorder, frame->image);
    if (!image)
        return false;
    storage_make_blank(to->storage);
    const bool has_size = to->desc.width == image->desc.width && to->desc.height == image->desc.height;
    const bool recorded = chain->takes_copies && has_size && !frame->overlay
                              ? copy_frame(recorder, to, image)
                              : draw_frame(recorder, chain, to, image, frame->overlay);
    if (recorded)
        barrier_image(recorder->gpu, to->storage, USE_PRESENT);
    return recorded;
}
