/* Gets frames into a window by way of the host's memory, without a swapchain. One thread at a time, which
 * does not hold the lock. Everything here blocks. */
#pragma once

#include "vk/memory/buffer.h"
#include "vk/present/presenter.h"

typedef struct HostDisplay {
    Gpu *gpu;
    GpuRecorder *recorder;
    GpuWindow window;
    GpuImage *composed; /* a frame with its overlay; or NULL */

    /* The last frame. While the task is pending, these are the presenter's. */
    Task put;
    GpuBuffer *buffer;
    uint64_t serial;
    GpuPixels pixels;
    bool failed;
} HostDisplay;

/* The window has a `host`. False when out of memory. */
MUST_CHECK bool host_display_init(HostDisplay *display, Gpu *gpu, const GpuWindow *window);
void host_display_release(HostDisplay *display);

/* As display_show, but such a window takes every frame. */
MUST_CHECK bool host_display_show(HostDisplay *display, const GpuFrame *frame, bool in_background);
