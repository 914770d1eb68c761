/* Gets one frame after another into a window, and keeps its swapchain fit for that. One thread at a time,
 * which does not hold the lock. Everything here blocks. */
#pragma once

#include "vk/present/presenter.h"
#include "vk/present/swapchain.h"

typedef struct Display {
    Gpu *gpu;
    GpuRecorder *recorder;
    Window window;
    Swapchain *chain; /* or NULL */
    bool outdated;
    bool is_refused;     /* the driver will make no swapchain for the window */
    bool was_suboptimal; /* at the last frame, so a new swapchain has been tried already */

    /* The last frame. While the task is pending, these are the presenter's. */
    Task present;
    bool has_presented;
    uint32_t index;
    VkResult acquire_result, present_result;
} Display;

MUST_CHECK bool display_init(Display *display, Gpu *gpu, const GpuWindow *window);
void display_release(Display *display);

/* GPU_NOT_YET if the window has no image to give within `timeout` nanoseconds. A window that is gone or has
 * no area takes any frame. `in_background` leaves the present itself to the presenter. */
MUST_CHECK GpuOutcome display_show(Display *display, const GpuFrame *frame, uint64_t timeout,
                                   bool in_background);

/* As gpu_surface_size. */
bool display_size(Display *display, uint32_t *width, uint32_t *height);
