#include "vk/present/display.h"

#include "vk/present/frame.h"
#include "vk/record/queue.h"
#include "vk/record/submission.h"

/* Swapchains */

/* Vulkan 1.1 does not say when a present is done with its semaphore, so this takes an idle device. */
static void destroy_swapchains(Display *display)
{
    if (!display->chain)
        return;
    submissions_finish(display->gpu);
    swapchain_destroy(display->gpu, display->chain);
    display->chain = NULL;
}

/* Without idling: once a frame for the new swapchain is complete, the presents before it are too. */
static void destroy_retired_swapchains(Display *display)
{
    enum { MOST_RETIRED = 8 };
    unsigned retired = 0;
    for (Swapchain *chain = display->chain; chain && chain->older; chain = chain->older) {
        const uint64_t serial = chain->older->outlived_by;
        if (serial && serial <= timeline_completed(display->gpu)) {
            swapchain_destroy(display->gpu, chain->older);
            chain->older = NULL;
            return;
        }
        retired++;
    }
    if (retired >= MOST_RETIRED)
        destroy_swapchains(display);
}

static bool swapchain_fits(const Display *display, VkExtent2D size, GpuVsync vsync)
{
    const Swapchain *chain = display->chain;
    return chain && !chain->is_retired && !display->outdated && chain->vsync == vsync &&
           !memcmp(&size, &chain->made_for, sizeof size);
}

static VkResult prepare_swapchain(Display *display, const GpuFrame *frame)
{
    const VkExtent2D size = {.width = frame->image->desc.width, .height = frame->image->desc.height};
    destroy_retired_swapchains(display);
    if (swapchain_fits(display, size, frame->vsync))
        return VK_SUCCESS;
    VkResult result = display->window.surface ? VK_SUCCESS : window_open(display->gpu, &display->window);
    if (result == VK_SUCCESS)
        result = swapchain_replace(display->gpu, &display->window, &display->chain, size, frame->vsync);
    display->outdated = result != VK_SUCCESS;
    display->is_refused =
        result == VK_ERROR_INITIALIZATION_FAILED || result == VK_ERROR_NATIVE_WINDOW_IN_USE_KHR;
    return result;
}

/* Results */

/* Mends what an error has broken. Only want of memory and a lost device are the program's concern, and give
 * false. */
static bool recover(Display *display, VkResult result, const char *call)
{
    if (result >= VK_SUCCESS)
        return true;
    display->outdated = true;
    if (result == VK_ERROR_SURFACE_LOST_KHR || result == VK_ERROR_NATIVE_WINDOW_IN_USE_KHR) {
        destroy_swapchains(display);
        window_close(display->gpu, &display->window);
    }
    const bool is_fatal = result == VK_ERROR_OUT_OF_HOST_MEMORY || result == VK_ERROR_OUT_OF_DEVICE_MEMORY ||
                          result == VK_ERROR_DEVICE_LOST;
    return !is_fatal || vk_failed(display->gpu, result, call);
}

/* A display may call every swapchain suboptimal, as Android does while it composes a rotated window. So one
 * rebuild is tried, and no more until a frame has gone well. */
static bool finish_last_frame(Display *display)
{
    presenter_wait(display->gpu, &display->present);
    if (!display->has_presented)
        return true;
    display->has_presented = false;
    const bool is_suboptimal =
        display->acquire_result == VK_SUBOPTIMAL_KHR || display->present_result == VK_SUBOPTIMAL_KHR;
    display->outdated |= is_suboptimal && !display->was_suboptimal;
    display->was_suboptimal = is_suboptimal;
    return recover(display, display->present_result, "vkQueuePresentKHR");
}

/* Frames */

static VkResult acquire(Display *display, const GpuFrame *frame, uint64_t timeout)
{
    Gpu *gpu = display->gpu;
    const VkResult result = prepare_swapchain(display, frame);
    if (result != VK_SUCCESS)
        return result;
    const Swapchain *chain = display->chain;
    const AcquireSemaphore *semaphore = &chain->acquires[chain->next_acquire];
    if (!queue_wait(gpu, semaphore->waited_by))
        return gpu->lost ? VK_ERROR_DEVICE_LOST : VK_ERROR_OUT_OF_DEVICE_MEMORY;
    return vkAcquireNextImageKHR(gpu->device, chain->handle, timeout, semaphore->handle, VK_NULL_HANDLE,
                                 &display->index);
}

static void present(Task *task)
{
    Display *display = CONTAINER_OF(task, Display, present);
    const VkPresentInfoKHR info = {
        .sType = VK_STRUCTURE_TYPE_PRESENT_INFO_KHR,
        .waitSemaphoreCount = 1,
        .pWaitSemaphores = &display->chain->images[display->index].drawn,
        .swapchainCount = 1,
        .pSwapchains = &display->chain->handle,
        .pImageIndices = &display->index,
    };
    display->present_result = queue_present(display->gpu, display->window.queue_family, &info);
}

/* Seals the submission that fills the acquired image. It waits for the image even if it cannot fill it. */
static bool seal_frame(Display *display, const GpuFrame *frame)
{
    Gpu *gpu = display->gpu;
    Swapchain *chain = display->chain;
    const SwapchainImage *target = &chain->images[display->index];
    AcquireSemaphore *acquired = &chain->acquires[chain->next_acquire];
    chain->next_acquire = (chain->next_acquire + 1) % ARRAY_SIZE(chain->acquires);

    const bool recorded = frame_record(display->recorder, chain, target->image, frame);
    if (!recorder_begin_stream(display->recorder))
        return false;
    acquired->waited_by = timeline_recording(gpu);
    if (chain->older && !chain->older->outlived_by)
        chain->older->outlived_by = acquired->waited_by;
    return submission_seal(gpu, acquired->handle, recorded ? target->drawn : VK_NULL_HANDLE) && recorded;
}

static bool submit_frame(Display *display, const GpuFrame *frame)
{
    recorder_enter(display->recorder);
    const bool sealed = recorder_leave(display->recorder, seal_frame(display, frame));
    return queue_flush(display->gpu) && sealed;
}

GpuOutcome display_show(Display *display, const GpuFrame *frame, uint64_t timeout, bool in_background)
{
    Gpu *gpu = display->gpu;
    if (gpu->lost || !finish_last_frame(display))
        return GPU_FAILED;

    VkResult result = acquire(display, frame, timeout);
    bool ok = recover(display, result, "vkAcquireNextImageKHR");
    if (result == VK_ERROR_OUT_OF_DATE_KHR || result == VK_ERROR_SURFACE_LOST_KHR) {
        result = acquire(display, frame, timeout);
        ok = recover(display, result, "vkAcquireNextImageKHR");
    }
    if (result == VK_TIMEOUT || result == VK_NOT_READY)
        return GPU_NOT_YET;
    if (result < VK_SUCCESS)
        return ok ? GPU_DONE : GPU_FAILED;

    /* Only a new swapchain gets back an image that is not presented. */
    if (!submit_frame(display, frame)) {
        display->outdated = true;
        return GPU_FAILED;
    }
    display->acquire_result = result;
    display->has_presented = true;
    if (in_background)
        presenter_post(gpu, &display->present, 0);
    else
        present(&display->present);
    return GPU_DONE;
}

bool display_size(Display *display, uint32_t *width, uint32_t *height)
{
    const Gpu *gpu = display->gpu;
    VkSurfaceCapabilitiesKHR caps;
    if (!display->window.surface || gpu->lost)
        return false;
    if (vkGetPhysicalDeviceSurfaceCapabilitiesKHR(gpu->physical, display->window.surface, &caps) !=
        VK_SUCCESS)
        return false;
    if (caps.currentExtent.width == UINT32_MAX)
        return false;
    *width = caps.currentExtent.width;
    *height = caps.currentExtent.height;
    if (display->chain && caps.currentTransform <= VK_SURFACE_TRANSFORM_ROTATE_270_BIT_KHR)
        display->outdated |= caps.currentTransform != display->chain->transform;
    return true;
}

bool display_init(Display *display, Gpu *gpu, const GpuWindow *window)
{
    *display = (Display){
        .gpu = gpu, .recorder = gpu_recorder_create(gpu), .window.native = *window, .present.run = present};
    if (display->recorder && vk_check(gpu, window_open(gpu, &display->window), "vkCreateSurfaceKHR"))
        return true;
    gpu_recorder_destroy(display->recorder);
    return false;
}

void display_release(Display *display)
{
    presenter_wait(display->gpu, &display->present);
    gpu_recorder_destroy(display->recorder);
    destroy_swapchains(display);
    window_close(display->gpu, &display->window);
}
