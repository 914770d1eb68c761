/* Showing a frame: our own image is drawn or copied into the swapchain's. */
#include "vk/device.h"
#include "vk/swapchain.h"

/* How long a hidden window may keep its images before a frame is dropped. */
#define ACQUIRE_TIMEOUT (200 * MILLISECOND)

/* Draws a patch upright at a rectangle of the window, whose y runs down, turned as the display needs. */
static bool draw_upright(const GpuSurface *surface, const Patch *patch, Rect rect, bool blend)
{
    const PassTarget *target = &surface->gpu->pass.target;
    const int32_t width = (int32_t)target->width, height = (int32_t)target->height;
    UtilityDraw draw = {
        .program = surface->is_srgb ? PROGRAM_PRESENT_SRGB : PROGRAM_PRESENT,
        .rect = rect,
        .blend = blend,

        .source_count = 1,
        .sources = {utility_source(patch, GPU_ASPECT_COLOR)},
    };
    if (surface->transform == VK_SURFACE_TRANSFORM_ROTATE_90_BIT_KHR) {
        draw.rect = (Rect){width - rect.y - rect.height, rect.x, rect.height, rect.width};
        draw.quarter_turns = 1;
    } else if (surface->transform == VK_SURFACE_TRANSFORM_ROTATE_180_BIT_KHR) {
        draw.rect =
            (Rect){width - rect.x - rect.width, height - rect.y - rect.height, rect.width, rect.height};
        draw.quarter_turns = 2;
    } else if (surface->transform == VK_SURFACE_TRANSFORM_ROTATE_270_BIT_KHR) {
        draw.rect = (Rect){rect.y, height - rect.x - rect.width, rect.height, rect.width};
        draw.quarter_turns = 3;
    }
    return utility_draw(surface->gpu, &draw);
}

static Patch whole_of(const GpuImage *image)
{
    return (Patch){image->storage, .rect = {0, 0, (int32_t)image->desc.width, (int32_t)image->desc.height}};
}

/* An image that does not yet have the window's size is not stretched. */
static bool draw_frame(const GpuSurface *surface, Storage *to, const Patch *frame, const GpuImage *overlay)
{
    Gpu *gpu = surface->gpu;
    bool ok =
        utility_begin(gpu, (Attachment){.storage = to}) && draw_upright(surface, frame, frame->rect, false);
    if (ok && overlay) {
        const Patch panel = whole_of(overlay);
        ok = draw_upright(surface, &panel, panel.rect, true);
    }
    return pass_end(gpu) && ok;
}

static bool put_frame(const GpuSurface *surface, Storage *to, GpuImage *image, const GpuImage *overlay)
{
    Gpu *gpu = surface->gpu;
    Patch frame = whole_of(image);
    const bool multisampled = image->desc.samples > 1;
    if (!stream_begin(gpu) || !pass_end(gpu) || !transfer_prepare_read(gpu, &frame) ||
        (multisampled && !transfer_isolate(gpu, &frame, GPU_ASPECT_COLOR)))
        return false;

    storage_forget(to);
    bool ok = true;
    if (surface->takes_copies && !overlay && to->desc.width == image->desc.width &&
        to->desc.height == image->desc.height)
        transfer_flip(gpu, to, frame.storage);
    else
        ok = draw_frame(surface, to, &frame, overlay);
    if (multisampled)
        storage_unref(gpu, frame.storage);
    if (ok)
        storage_use(gpu, to, USE_PRESENT);
    return ok;
}

static void note_result(GpuSurface *surface, VkResult result)
{
    if (result == VK_ERROR_SURFACE_LOST_KHR || result == VK_ERROR_NATIVE_WINDOW_IN_USE_KHR)
        swapchain_lose_surface(surface);
    else if (result != VK_SUCCESS && result != VK_TIMEOUT && result != VK_NOT_READY)
        surface->outdated = true;
}

/* Only want of memory and a lost device are the program's concern. */
static bool is_harmless(Gpu *gpu, VkResult result, const char *call)
{
    return (result != VK_ERROR_OUT_OF_HOST_MEMORY && result != VK_ERROR_OUT_OF_DEVICE_MEMORY &&
            result != VK_ERROR_DEVICE_LOST) ||
           vk_failed(gpu, result, call);
}

static VkResult acquire(GpuSurface *surface, VkExtent2D size, bool vsync)
{
    VkResult result = VK_SUCCESS;
    if (!surface->swapchain || surface->outdated || vsync != surface->vsync ||
        memcmp(&size, &surface->made_for, sizeof size) != 0)
        result = swapchain_rebuild(surface, size, vsync);
    if (result == VK_SUCCESS)
        result = vkAcquireNextImageKHR(surface->gpu->device, surface->swapchain, ACQUIRE_TIMEOUT,
                                       surface->acquired[surface->next_acquired], VK_NULL_HANDLE,
                                       &surface->job.index);
    note_result(surface, result);
    return result;
}

static bool present(GpuSurface *surface, GpuImage *image, const GpuImage *overlay, bool vsync)
{
    Gpu *gpu = surface->gpu;
    mutex_lock(&gpu->lock);
    if (!gpu_unlock(gpu, !gpu->lost && pass_end(gpu)))
        return false;

    presenter_wait(gpu, &surface->job);
    const VkResult last = surface->job.result;
    surface->job.result = VK_SUCCESS;
    note_result(surface, last);
    if (!is_harmless(gpu, last, "vkQueuePresentKHR"))
        return false;

    const VkExtent2D size = {image->desc.width, image->desc.height};
    VkResult result = acquire(surface, size, vsync);
    if (result == VK_ERROR_OUT_OF_DATE_KHR || result == VK_ERROR_SURFACE_LOST_KHR)
        result = acquire(surface, size, vsync);
    if (result != VK_SUCCESS && result != VK_SUBOPTIMAL_KHR)
        return is_harmless(gpu, result, "vkAcquireNextImageKHR") && gpu_submit(gpu);

    SwapImage *shown = &surface->images[surface->job.index];
    VkSemaphore acquired = surface->acquired[surface->next_acquired];
    surface->next_acquired = (surface->next_acquired + 1) % ARRAY_SIZE(surface->acquired);
    mutex_lock(&gpu->lock);
    const bool drawn = put_frame(surface, &shown->storage, image, overlay);
    const bool submitted = stream_submit(gpu, acquired, drawn ? shown->drawn : VK_NULL_HANDLE),
               whole = stream_was_whole(gpu);
    if (!gpu_unlock(gpu, submitted && drawn)) {
        surface->outdated = true;
        return false;
    }
    surface->job.drawn = shown->drawn;
    presenter_post(gpu, &surface->job);
    return whole;
}

bool gpu_present(GpuSurface *surface, GpuImage *image, GpuImage *overlay, bool vsync)
{
    mutex_lock(&surface->lock);
    const bool ok = present(surface, image, overlay, vsync);
    mutex_unlock(&surface->lock);
    return ok;
}

void gpu_surface_wait(GpuSurface *surface)
{
    presenter_wait(surface->gpu, &surface->job);
}
