/* A window's surface and swapchain. */
#pragma once

#include "vk/image.h"
#include "vk/present.h"

typedef struct SwapImage {
    Storage storage;
    VkSemaphore drawn;
} SwapImage;

struct GpuSurface {
    Gpu *gpu;
    Mutex lock; /* taken before the Gpu's */
    GpuWindow window;
    VkSurfaceKHR handle; /* null when lost */
    uint32_t queue_family;

    VkSwapchainKHR swapchain; /* null when there is none yet */
    VkExtent2D made_for;      /* the size of the image that was to be shown */
    VkSurfaceTransformFlagBitsKHR transform;
    bool vsync, is_srgb, outdated;
    bool takes_copies; /* of an image of its size, rather than draws */
    SwapImage *images;
    uint32_t image_count;

    /* One more than can be in flight, so the next is always free. */
    VkSemaphore acquired[SUBMISSIONS + 1];
    uint32_t next_acquired;
    PresentJob job;
};

static inline bool transform_swaps_axes(VkSurfaceTransformFlagBitsKHR transform)
{
    return transform & (VK_SURFACE_TRANSFORM_ROTATE_90_BIT_KHR | VK_SURFACE_TRANSFORM_ROTATE_270_BIT_KHR);
}

/* Makes the swapchain anew, and the surface too if it is lost. Fails for a window that has no area or is
 * gone. The caller holds the surface's lock and not the Gpu's. */
VkResult swapchain_rebuild(GpuSurface *surface, VkExtent2D size, bool vsync);

/* Drops the swapchain and the surface. */
void swapchain_lose_surface(GpuSurface *surface);
