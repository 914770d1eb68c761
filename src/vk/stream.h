/* The one stream of commands: numbered submissions, and resources that retire with them. */
#pragma once

#include "vk/vulkan.h"

enum { SUBMISSIONS = 4, QUERY_SLOTS = 256 };

/* What commands count for among the held bytes, so that no one command buffer grows without bound. */
enum { WEIGHT_OF_DRAW = 512, WEIGHT_OF_BARRIER = 32 << 10 };

/* The head of anything that commands may still need after its owner has let go. */
typedef struct Resource {
    struct Resource *next;
    uint64_t last_use; /* a serial */
    void (*destroy)(Gpu *gpu, struct Resource *resource);
} Resource;

typedef struct Submission {
    VkCommandPool pool;
    VkCommandBuffer commands;
    VkFence fence;
    Resource *retired;
    VkQueryPool queries;
    uint32_t query_count;
    struct QuerySlot {
        GpuQuery *query;
        uint32_t generation;
    } query_slots[QUERY_SLOTS];
} Submission;

typedef struct Stream {
    uint64_t serial;          /* of the submission being recorded, from 1 */
    uint64_t completed;       /* the last that the device has finished */
    VkCommandBuffer commands; /* null until stream_begin */
    size_t held_bytes;        /* memory that only submitting can free */
    bool dropped;             /* a submission has failed, and no frame's end or finish has yet said so */
    Submission submissions[SUBMISSIONS];
} Stream;

MUST_CHECK bool stream_init(Gpu *gpu);
void stream_release(Gpu *gpu);

/* Starts an operation: submits first if much has piled up, and makes `commands` ready. What is recorded there
 * runs ahead of the open pass. */
MUST_CHECK bool stream_begin(Gpu *gpu);

/* Ends the open pass and submits. Either semaphore may be null. On failure the commands are dropped. */
MUST_CHECK bool stream_submit(Gpu *gpu, VkSemaphore wait, VkSemaphore signal);

/* Waits for a serial, submitting it if it is the present one. */
MUST_CHECK bool stream_wait(Gpu *gpu, uint64_t serial);

/* Whether all commands since the last such question have reached the device. */
MUST_CHECK bool stream_was_whole(Gpu *gpu);

/* Notes what has completed, without waiting. */
void stream_poll(Gpu *gpu);

/* Destroys a resource once its last use has completed. */
void stream_retire(Gpu *gpu, Resource *resource);

static inline Submission *stream_submission(Stream *stream, uint64_t serial)
{
    return &stream->submissions[serial % SUBMISSIONS];
}
