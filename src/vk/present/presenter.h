/* The thread that presents. Drivers block in that call, for the display or for the frame itself, and the
 * program can record its next frame meanwhile. It also shows frames that had to be put off.
 *
 * It has a lock of its own, and nothing here needs the Gpu's. */
#pragma once

#include "vk/device/device.h"

/* Stays at its address while it is pending. */
typedef struct Task {
    void (*run)(struct Task *task);
    struct Task *next;
    uint64_t due;
    bool is_queued;
} Task;

MUST_CHECK bool presenter_init(Gpu *gpu);
void presenter_release(Gpu *gpu);

/* Starts the thread. Without one, no task can be posted. */
bool presenter_start(Gpu *gpu);

/* Has a task run once the time is `due`, which replaces any earlier time. Zero is as soon as possible. */
void presenter_post(Gpu *gpu, Task *task, uint64_t due);

/* Whether a task is queued or running. */
bool presenter_is_pending(Gpu *gpu, const Task *task);

/* Waits until a task has run; or with NULL, until all have that were to run as soon as possible. Blocks. */
void presenter_wait(Gpu *gpu, const Task *task);

/* Afterwards the task is not pending, whether or not it has run. Blocks. */
void presenter_cancel(Gpu *gpu, Task *task);
