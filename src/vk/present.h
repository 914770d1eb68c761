/* The thread that presents. Drivers block in that call, for the display or for the frame itself, and the
 * program can record its next frame meanwhile. */
#pragma once

#include "util/os.h"
#include "vk/vulkan.h"

typedef struct PresentJob {
    struct PresentJob *next;
    VkQueue queue;
    VkSwapchainKHR swapchain;
    VkSemaphore drawn;
    uint32_t index;
    bool pending;
    VkResult result;
} PresentJob;

typedef struct Presenter {
    Mutex lock;
    Condition changed;
    PresentJob *jobs; /* the first is under way */
    Thread thread;
    bool has_thread, stopping;
} Presenter;

/* None of these needs the Gpu's lock. */

/* The job stays at its address while it is pending. */
void presenter_post(Gpu *gpu, PresentJob *job);

/* Waits for a job, or with NULL for all. */
void presenter_wait(Gpu *gpu, const PresentJob *job);

void presenter_release(Gpu *gpu);
