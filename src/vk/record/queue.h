/* The device's queue. Submissions line up here in the order of their serials, and whichever thread finds the
 * queue free hands them over, so no thread has to wait for another's submit or present.
 *
 * The queue has a lock of its own. Nothing here needs the Gpu's, and what blocks must not have it. */
#pragma once

#include "vk/device/device.h"

typedef struct Submission {
    struct Submission *next;
    uint64_t serial;
    VkCommandPool pool;
    VkCommandBuffer commands;
    VkFence fence;
    VkSemaphore wait, signal; /* either may be null */
    bool is_empty;            /* its commands could not be recorded */
    unsigned waiters;         /* threads that are waiting for its fence */
} Submission;

MUST_CHECK bool queue_init(Gpu *gpu);

/* The device is idle. */
void queue_release(Gpu *gpu);

/* A submission whose command buffer has begun. It must be pushed. */
Submission *queue_take(Gpu *gpu);
void queue_push(Gpu *gpu, Submission *submission);

/* Hands over what has been pushed, or leaves that to the thread that is using the queue. A submission that
 * fails stays in line, and is tried again by the next call. Blocks. */
MUST_CHECK bool queue_flush(Gpu *gpu);

/* Brings the timeline up to date without waiting. */
void queue_poll(Gpu *gpu);

/* Waits until a serial that has been pushed is complete. Blocks. */
MUST_CHECK bool queue_wait(Gpu *gpu, uint64_t serial);

/* Waits for all submissions and presents. If that keeps failing, the device is given up as lost. Blocks. */
void queue_wait_idle(Gpu *gpu);

/* Presents after all that has been pushed. Blocks. */
VkResult queue_present(Gpu *gpu, uint32_t family, const VkPresentInfoKHR *info);

/* Waits for what the driver has been handed, even if the device counts as lost. Blocks. */
void queue_wait_for_driver(Gpu *gpu);
