/* A window's VkSurfaceKHR. Nothing here needs the lock. */
#pragma once

#include "vk/device/device.h"

typedef struct Window {
    GpuWindow native;
    VkSurfaceKHR surface;  /* null while it is closed */
    uint32_t queue_family; /* that can present to it */
} Window;

MUST_CHECK VkResult window_open(Gpu *gpu, Window *window);

/* It has no swapchain left. */
void window_close(Gpu *gpu, Window *window);
