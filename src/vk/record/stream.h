/* The command buffer of the submission being recorded. All recorders write to this one, so commands run in
 * the order in which they were recorded, and an image's layout is a single fact. */
#pragma once

#include "vk/device/timeline.h"

/* How many of a recorder's submissions may be unfinished when it goes on. */
enum { SUBMISSIONS_IN_FLIGHT = 3 };

/* A recorder, as the stream sees it. Zeroed, it has recorded nothing. */
typedef struct Contributor {
    struct Contributor *next;                    /* to the submission being recorded */
    uint64_t serials[SUBMISSIONS_IN_FLIGHT + 1]; /* that it has recorded in, the latest first */
    bool lost_commands;                          /* and has not been told */
} Contributor;

MUST_CHECK bool stream_init(Gpu *gpu);
void stream_release(Gpu *gpu);

/* Makes the command buffer ready for a contributor's commands. */
MUST_CHECK bool stream_begin(Gpu *gpu, Contributor *contributor);

/* Null unless the stream has begun. */
VkCommandBuffer stream_commands(const Gpu *gpu);

/* For a contributor that is about to be freed. */
void stream_forget(Gpu *gpu, const Contributor *contributor);

/* Puts the submission, which has begun, in line for the queue. Either semaphore may be null. If the commands
 * are lost, it only waits, and its contributors are flagged. */
MUST_CHECK bool stream_end(Gpu *gpu, VkSemaphore wait, VkSemaphore signal);
