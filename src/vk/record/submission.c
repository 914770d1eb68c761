#include "vk/record/submission.h"

#include "vk/memory/image.h"
#include "vk/memory/rings.h"
#include "vk/record/barrier.h"
#include "vk/record/query_pool.h"
#include "vk/record/queue.h"
#include "vk/record/stream.h"

bool submission_seal(Gpu *gpu, VkSemaphore wait, VkSemaphore signal)
{
    if (!stream_commands(gpu) || gpu->abandoned)
        return !gpu->lost;
    barriers_flush(gpu);
    const bool recorded = stream_end(gpu, wait, signal);
    barriers_end_submission(gpu, recorded);
    if (!recorded)
        query_pools_abandon(gpu);
    timeline_advance(gpu);
    gpu->counters.submissions++;

    queue_poll(gpu);
    timeline_collect(gpu);
    rings_trim(gpu);
    images_trim(gpu);
    return recorded;
}

uint64_t submission_last(const Gpu *gpu)
{
    return timeline_recording(gpu) - 1;
}

void submissions_finish(Gpu *gpu)
{
    device_lock(gpu);
    submission_seal(gpu, VK_NULL_HANDLE, VK_NULL_HANDLE);
    device_unlock(gpu);
    queue_wait_idle(gpu);
}
