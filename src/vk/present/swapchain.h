/* One swapchain, with its images and semaphores. The lock is not held. */
#pragma once

#include "vk/present/window.h"
#include "vk/record/stream.h"

typedef struct SwapchainImage {
    GpuImage *image;
    VkSemaphore drawn;
} SwapchainImage;

typedef struct AcquireSemaphore {
    VkSemaphore handle;
    uint64_t waited_by; /* a serial */
} AcquireSemaphore;

typedef struct Swapchain {
    VkSwapchainKHR handle;
    VkExtent2D made_for; /* the size of the image that was to be shown */
    VkSurfaceTransformFlagBitsKHR transform;
    GpuVsync vsync;
    bool is_srgb;
    bool takes_copies; /* of an image of its size, rather than draws */
    SwapchainImage *images;
    uint32_t image_count;

    /* Used in turn. With one more than can be in flight, the next is free without a wait. */
    AcquireSemaphore acquires[SUBMISSIONS_IN_FLIGHT + 2];
    uint32_t next_acquire;

    bool is_retired;
    struct Swapchain *older; /* a retired one that has not been destroyed yet */
    uint64_t outlived_by;    /* the serial of a later swapchain's frame, or zero */
} Swapchain;

/* Makes `*chain`, which may be NULL, the `older` of a new one. After a failure it may have been retired.
 * Fails for a window that has no area or is gone. Blocks. */
MUST_CHECK VkResult swapchain_replace(Gpu *gpu, const Window *window, Swapchain **chain, VkExtent2D size,
                                      GpuVsync vsync);

/* Destroys a swapchain, which may be NULL, and all older ones. The device is done with them. Blocks. */
void swapchain_destroy(Gpu *gpu, Swapchain *chain);
