#include "vk/record/stream.h"

#include <stdlib.h>

#include "vk/record/queue.h"

typedef struct Stream {
    Submission *submission; /* NULL until it has begun */
    Contributor *contributors;
} Stream;

bool stream_begin(Gpu *gpu, Contributor *contributor)
{
    Stream *stream = gpu->stream;
    if (gpu->lost)
        return false;
    if (!stream->submission)
        stream->submission = queue_take(gpu);
    if (!stream->submission)
        return false;

    uint64_t *serials = contributor->serials;
    if (serials[0] != timeline_recording(gpu)) {
        memmove(serials + 1, serials, SUBMISSIONS_IN_FLIGHT * sizeof *serials);
        serials[0] = timeline_recording(gpu);
        contributor->next = stream->contributors;
        stream->contributors = contributor;
    }
    return true;
}

VkCommandBuffer stream_commands(const Gpu *gpu)
{
    const Submission *submission = gpu->stream->submission;
    return submission ? submission->commands : VK_NULL_HANDLE;
}

void stream_forget(Gpu *gpu, const Contributor *contributor)
{
    Contributor **link = &gpu->stream->contributors;
    while (*link && *link != contributor)
        link = &(*link)->next;
    if (*link)
        *link = contributor->next;
}

bool stream_end(Gpu *gpu, VkSemaphore wait, VkSemaphore signal)
{
    Stream *stream = gpu->stream;
    Submission *submission = stream->submission;
    const bool recorded = !gpu->lost && VK_CALL(gpu, vkEndCommandBuffer, submission->commands);
    if (!recorded)
        for (Contributor *contributor = stream->contributors; contributor; contributor = contributor->next)
            contributor->lost_commands = true;

    submission->serial = timeline_recording(gpu);
    submission->is_empty = !recorded;
    submission->wait = wait;
    submission->signal = recorded ? signal : VK_NULL_HANDLE;
    queue_push(gpu, submission);
    *stream = (Stream){0};
    return recorded;
}

bool stream_init(Gpu *gpu)
{
    gpu->stream = calloc(1, sizeof *gpu->stream);
    return gpu->stream;
}

void stream_release(Gpu *gpu)
{
    assert(!gpu->stream || !gpu->stream->submission);
    free(gpu->stream);
}
