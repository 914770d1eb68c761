/* The end of one submission and the start of the next. */
#pragma once

#include "vk/device/device.h"

/* Puts what has been recorded in line for the queue, and frees what completed submissions have left behind.
 * Open passes stay open. Semaphores, which may be null, need a stream that has begun. Returns false if the
 * commands were lost, which their recorders are told too. */
bool submission_seal(Gpu *gpu, VkSemaphore wait, VkSemaphore signal);

/* The serial of the last one that was sealed. */
uint64_t submission_last(const Gpu *gpu);

/* Seals, and waits for all submissions and presents. Blocks, so the lock is not held. */
void submissions_finish(Gpu *gpu);
