#include "vk/device.h"

enum { MOST_HELD_BYTES = 32 << 20 };

bool stream_init(Gpu *gpu)
{
    const VkCommandPoolCreateInfo pool = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
        .flags = VK_COMMAND_POOL_CREATE_TRANSIENT_BIT,
        .queueFamilyIndex = gpu->queue_family,
    };
    const VkFenceCreateInfo fence = {.sType = VK_STRUCTURE_TYPE_FENCE_CREATE_INFO};
    gpu->stream.serial = 1;
    for (unsigned i = 0; i < SUBMISSIONS; i++) {
        Submission *submission = &gpu->stream.submissions[i];
        if (!VK_CALL(gpu, vkCreateCommandPool, gpu->device, &pool, NULL, &submission->pool) ||
            !VK_CALL(gpu, vkCreateFence, gpu->device, &fence, NULL, &submission->fence))
            return false;
        const VkCommandBufferAllocateInfo buffer = {
            .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
            .commandPool = submission->pool,
            .commandBufferCount = 1,
        };
        if (!VK_CALL(gpu, vkAllocateCommandBuffers, gpu->device, &buffer, &submission->commands))
            return false;
    }
    return true;
}

static void complete_next(Gpu *gpu, bool executed)
{
    Submission *submission = stream_submission(&gpu->stream, ++gpu->stream.completed);
    queries_collect(gpu, submission, executed);
    for (Resource *resource; (resource = submission->retired);) {
        submission->retired = resource->next;
        resource->destroy(gpu, resource);
    }
}

void stream_release(Gpu *gpu)
{
    for (unsigned i = 0; i < SUBMISSIONS; i++) {
        const Submission *submission = &gpu->stream.submissions[i];
        vkDestroyCommandPool(gpu->device, submission->pool, NULL);
        vkDestroyFence(gpu->device, submission->fence, NULL);
        vkDestroyQueryPool(gpu->device, submission->queries, NULL);
    }
}

/* A lost device runs nothing, so all its work counts as complete. */
static bool wait_submitted(Gpu *gpu, uint64_t serial)
{
    while (gpu->stream.completed < serial && !gpu->abandoned) {
        VkFence fence = stream_submission(&gpu->stream, gpu->stream.completed + 1)->fence;
        const bool done =
            !gpu->lost && VK_CALL(gpu, vkWaitForFences, gpu->device, 1, &fence, true, UINT64_MAX);
        if (!done && !gpu->lost)
            return false;
        complete_next(gpu, done);
    }
    return !gpu->lost;
}

void stream_poll(Gpu *gpu)
{
    while (gpu->stream.completed + 1 < gpu->stream.serial && !gpu->lost) {
        VkFence fence = stream_submission(&gpu->stream, gpu->stream.completed + 1)->fence;
        const VkResult status = vkGetFenceStatus(gpu->device, fence);
        if (!vk_check(gpu, status, "vkGetFenceStatus") || status != VK_SUCCESS)
            return;
        complete_next(gpu, true);
    }
}

static bool start_recording(Gpu *gpu)
{
    Stream *stream = &gpu->stream;
    const Submission *submission = stream_submission(stream, stream->serial);
    const VkCommandBufferBeginInfo begin = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO,
        .flags = VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT,
    };
    if (!wait_submitted(gpu, stream->serial - MIN(stream->serial, SUBMISSIONS)) ||
        !VK_CALL(gpu, vkResetFences, gpu->device, 1, &submission->fence) ||
        !VK_CALL(gpu, vkResetCommandPool, gpu->device, submission->pool, 0) ||
        !VK_CALL(gpu, vkBeginCommandBuffer, submission->commands, &begin))
        return false;
    stream->commands = submission->commands;
    return true;
}

bool stream_begin(Gpu *gpu)
{
    Stream *stream = &gpu->stream;
    if (UNLIKELY(stream->held_bytes > MOST_HELD_BYTES) && !stream_submit(gpu, VK_NULL_HANDLE, VK_NULL_HANDLE))
        return false;
    return !gpu->lost && (stream->commands || start_recording(gpu));
}

static bool hand_over(Gpu *gpu, VkSemaphore wait, VkSemaphore signal)
{
    Stream *stream = &gpu->stream;
    const VkPipelineStageFlags stage = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT;
    const VkSubmitInfo info = {
        .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
        .waitSemaphoreCount = wait != VK_NULL_HANDLE,
        .pWaitSemaphores = &wait,
        .pWaitDstStageMask = &stage,
        .commandBufferCount = 1,
        .pCommandBuffers = &stream->commands,
        .signalSemaphoreCount = signal != VK_NULL_HANDLE,
        .pSignalSemaphores = &signal,
    };
    if (gpu->lost || !VK_CALL(gpu, vkEndCommandBuffer, stream->commands))
        return false;
    /* A driver or a layer may start a thread here, which must not be the one to run a handler. */
    const sigset_t signals = signals_defer();
    mutex_lock(&gpu->queue_lock);
    const bool ok =
        VK_CALL(gpu, vkQueueSubmit, gpu->queue, 1, &info, stream_submission(stream, stream->serial)->fence);
    mutex_unlock(&gpu->queue_lock);
    signals_restore(&signals);
    return ok;
}

bool stream_submit(Gpu *gpu, VkSemaphore wait, VkSemaphore signal)
{
    Stream *stream = &gpu->stream;
    stream->held_bytes = 0;
    if (!stream->commands || gpu->abandoned)
        return !gpu->lost;

    const bool submitted = pass_end(gpu) && hand_over(gpu, wait, signal);
    stream->commands = VK_NULL_HANDLE;
    stream->dropped |= !submitted;
    storages_end_submission(gpu, submitted);
    if (submitted) {
        stream->serial++;
        gpu->counters.submissions++;
        stream_poll(gpu);
    } else if (wait_submitted(gpu, stream->serial - 1) || gpu->lost) {
        stream->serial++;
        complete_next(gpu, false);
    }
    return submitted;
}

bool stream_wait(Gpu *gpu, uint64_t serial)
{
    const bool submitted = serial < gpu->stream.serial || stream_submit(gpu, VK_NULL_HANDLE, VK_NULL_HANDLE);
    return wait_submitted(gpu, MIN(serial, gpu->stream.serial - 1)) && submitted;
}

bool stream_was_whole(Gpu *gpu)
{
    const bool whole = !gpu->stream.dropped;
    gpu->stream.dropped = false;
    return whole;
}

void stream_retire(Gpu *gpu, Resource *resource)
{
    if (resource->last_use <= gpu->stream.completed && !gpu->abandoned) {
        resource->destroy(gpu, resource);
        return;
    }
    Submission *submission = stream_submission(&gpu->stream, resource->last_use);
    resource->next = submission->retired;
    submission->retired = resource;
}

bool gpu_submit(Gpu *gpu)
{
    mutex_lock(&gpu->lock);
    const bool submitted = stream_submit(gpu, VK_NULL_HANDLE, VK_NULL_HANDLE);
    return gpu_unlock(gpu, stream_was_whole(gpu) && submitted);
}

bool gpu_finish(Gpu *gpu)
{
    mutex_lock(&gpu->lock);
    const bool done = stream_wait(gpu, gpu->stream.serial),
               ok = gpu_unlock(gpu, stream_was_whole(gpu) && done);
    presenter_wait(gpu, NULL);
    return ok;
}
