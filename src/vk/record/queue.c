#include "vk/record/queue.h"

#include <stdlib.h>

#include "util/exit.h"
#include "vk/device/timeline.h"

typedef struct Queue {
    Mutex lock;
    Condition changed;
    VkQueue handle;
    bool in_use;        /* a thread is calling Vulkan with the device's queues */
    bool has_submitted; /* belongs to that thread */

    Submission *oldest, *newest; /* those that are not complete */
    Submission *waiting;         /* the first of them that has not been handed over */
    Submission *idle;
} Queue;

/* Submissions */

static void destroy_submission(Gpu *gpu, Submission *submission)
{
    vkDestroyCommandPool(gpu->device, submission->pool, NULL);
    vkDestroyFence(gpu->device, submission->fence, NULL);
    free(submission);
}

static Submission *create_submission(Gpu *gpu)
{
    const VkCommandPoolCreateInfo pool = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
        .flags = VK_COMMAND_POOL_CREATE_TRANSIENT_BIT,
        .queueFamilyIndex = gpu->queue_family,
    };
    const VkFenceCreateInfo fence = {.sType = VK_STRUCTURE_TYPE_FENCE_CREATE_INFO};
    Submission *submission = calloc(1, sizeof *submission);
    if (!submission)
        return NULL;
    if (!VK_CALL(gpu, vkCreateCommandPool, gpu->device, &pool, NULL, &submission->pool))
        goto fail;
    if (!VK_CALL(gpu, vkCreateFence, gpu->device, &fence, NULL, &submission->fence))
        goto fail;
    const VkCommandBufferAllocateInfo buffer = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
        .commandPool = submission->pool,
        .commandBufferCount = 1,
    };
    if (!VK_CALL(gpu, vkAllocateCommandBuffers, gpu->device, &buffer, &submission->commands))
        goto fail;
    return submission;

fail:
    destroy_submission(gpu, submission);
    return NULL;
}

static Submission *take_idle(Queue *queue)
{
    mutex_lock(&queue->lock);
    Submission **link = &queue->idle;
    while (*link && (*link)->waiters)
        link = &(*link)->next;
    Submission *submission = *link;
    if (submission)
        *link = submission->next;
    mutex_unlock(&queue->lock);
    return submission;
}

static bool begin_commands(Gpu *gpu, const Submission *submission)
{
    const VkCommandBufferBeginInfo info = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO,
        .flags = VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT,
    };
    if (!VK_CALL(gpu, vkResetFences, gpu->device, 1, &submission->fence))
        return false;
    if (!VK_CALL(gpu, vkResetCommandPool, gpu->device, submission->pool, 0))
        return false;
    return VK_CALL(gpu, vkBeginCommandBuffer, submission->commands, &info);
}

Submission *queue_take(Gpu *gpu)
{
    Submission *submission = take_idle(gpu->queue);
    if (!submission)
        submission = create_submission(gpu);
    if (!submission || begin_commands(gpu, submission))
        return submission;
    destroy_submission(gpu, submission);
    return NULL;
}

void queue_push(Gpu *gpu, Submission *submission)
{
    Queue *queue = gpu->queue;
    mutex_lock(&queue->lock);
    submission->next = NULL;
    *(queue->oldest ? &queue->newest->next : &queue->oldest) = submission;
    queue->newest = submission;
    if (!queue->waiting)
        queue->waiting = submission;
    mutex_unlock(&queue->lock);
}

/* Handing over. From here on, static functions expect the queue's lock, unless they say otherwise. */

/* Needs the use of the queue, and no lock. */
static bool submit(Gpu *gpu, const Submission *submission)
{
    Queue *queue = gpu->queue;
    const VkPipelineStageFlags stage = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT;
    const VkSubmitInfo info = {
        .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
        .waitSemaphoreCount = submission->wait != VK_NULL_HANDLE,
        .pWaitSemaphores = &submission->wait,
        .pWaitDstStageMask = &stage,
        .commandBufferCount = !submission->is_empty,
        .pCommandBuffers = &submission->commands,
        .signalSemaphoreCount = submission->signal != VK_NULL_HANDLE,
        .pSignalSemaphores = &submission->signal,
    };
    if (queue->has_submitted)
        return VK_CALL(gpu, vkQueueSubmit, queue->handle, 1, &info, submission->fence);

    /* A driver or a layer may start a thread at the first submit. It must not get the program's signals. */
    const sigset_t signals = signals_defer();
    queue->has_submitted = VK_CALL(gpu, vkQueueSubmit, queue->handle, 1, &info, submission->fence);
    signals_restore(&signals);
    return queue->has_submitted;
}

static void begin_use(Queue *queue)
{
    while (queue->in_use)
        condition_wait(&queue->changed, &queue->lock);
    queue->in_use = true;
}

static void end_use(Queue *queue)
{
    queue->in_use = false;
    condition_broadcast(&queue->changed);
}

static void unlock_to_block(Queue *queue)
{
    mutex_unlock(&queue->lock);
    blocking_begin();
}

static void lock_again(Queue *queue)
{
    blocking_end();
    mutex_lock(&queue->lock);
}

/* Needs the use of the queue. */
static bool submit_waiting(Gpu *gpu)
{
    Queue *queue = gpu->queue;
    for (const Submission *submission; (submission = queue->waiting) && !gpu->lost;) {
        unlock_to_block(queue);
        const bool submitted = submit(gpu, submission);
        lock_again(queue);
        if (!submitted)
            return false;
        queue->waiting = submission->next;
        condition_broadcast(&queue->changed);
    }
    return !gpu->lost;
}

static bool flush_if_free(Gpu *gpu)
{
    Queue *queue = gpu->queue;
    if (queue->in_use)
        return true;
    begin_use(queue);
    const bool submitted = submit_waiting(gpu);
    end_use(queue);
    return submitted;
}

bool queue_flush(Gpu *gpu)
{
    mutex_lock(&gpu->queue->lock);
    const bool submitted = flush_if_free(gpu);
    mutex_unlock(&gpu->queue->lock);
    if (UNLIKELY(gpu->exiting && !gpu->lost))
        queue_wait_for_driver(gpu);
    return submitted;
}

/* Ends a use of the queue, during which other threads may have left their submissions. Should one fail, it
 * is for their next call to say so. */
static void end_use_and_flush(Gpu *gpu)
{
    submit_waiting(gpu);
    end_use(gpu->queue);
}

VkResult queue_present(Gpu *gpu, uint32_t family, const VkPresentInfoKHR *info)
{
    Queue *queue = gpu->queue;
    mutex_lock(&queue->lock);
    begin_use(queue);
    VkResult result;
    if (submit_waiting(gpu)) {
        unlock_to_block(queue);
        VkQueue handle;
        vkGetDeviceQueue(gpu->device, family, 0, &handle);
        result = vkQueuePresentKHR(handle, info);
        lock_again(queue);
    } else {
        result = gpu->lost ? VK_ERROR_DEVICE_LOST : VK_ERROR_OUT_OF_DEVICE_MEMORY;
    }
    end_use_and_flush(gpu);
    mutex_unlock(&queue->lock);
    return result;
}

/* Completion */

static void complete_oldest(Gpu *gpu)
{
    Queue *queue = gpu->queue;
    Submission *submission = queue->oldest;
    if (queue->waiting == submission)
        queue->waiting = submission->next;
    queue->oldest = submission->next;
    submission->next = queue->idle;
    queue->idle = submission;
    timeline_set_completed(gpu, submission->serial);
    if (!(submission->serial & (submission->serial - 1)))
        exit_get_ahead(); /* a driver on the CPU compiles as it draws */
}

/* A lost device runs nothing, so all its work counts as complete. */
static void complete_if_lost(Gpu *gpu)
{
    while (gpu->lost && gpu->queue->oldest && !gpu->queue->in_use)
        complete_oldest(gpu);
}

void queue_poll(Gpu *gpu)
{
    Queue *queue = gpu->queue;
    mutex_lock(&queue->lock);
    while (queue->oldest != queue->waiting && !gpu->lost) {
        const VkResult status = vkGetFenceStatus(gpu->device, queue->oldest->fence);
        if (!vk_check(gpu, status, "vkGetFenceStatus") || status != VK_SUCCESS)
            break;
        complete_oldest(gpu);
    }
    complete_if_lost(gpu);
    mutex_unlock(&queue->lock);
}

static bool wait_for_oldest(Gpu *gpu)
{
    Queue *queue = gpu->queue;
    Submission *submission = queue->oldest;
    submission->waiters++;
    unlock_to_block(queue);
    const bool done = VK_CALL(gpu, vkWaitForFences, gpu->device, 1, &submission->fence, true, UINT64_MAX);
    lock_again(queue);
    submission->waiters--;
    if (done && submission == queue->oldest)
        complete_oldest(gpu);
    return done;
}

bool queue_wait(Gpu *gpu, uint64_t serial)
{
    Queue *queue = gpu->queue;
    bool ok = true;
    mutex_lock(&queue->lock);
    while (ok && timeline_completed(gpu) < serial && !gpu->lost) {
        assert(queue->oldest && serial <= queue->newest->serial);
        if (!queue->waiting || queue->waiting->serial > serial)
            ok = wait_for_oldest(gpu);
        else if (queue->in_use)
            condition_wait(&queue->changed, &queue->lock);
        else
            ok = flush_if_free(gpu);
    }
    complete_if_lost(gpu);
    mutex_unlock(&queue->lock);
    return ok && !gpu->lost;
}

static bool try_to_idle(Gpu *gpu)
{
    Queue *queue = gpu->queue;
    if (!submit_waiting(gpu) && !gpu->lost)
        return false;
    unlock_to_block(queue);
    const bool idle = VK_CALL(gpu, vkDeviceWaitIdle, gpu->device);
    lock_again(queue);
    while (idle && queue->oldest != queue->waiting)
        complete_oldest(gpu);
    return idle || gpu->lost;
}

void queue_wait_idle(Gpu *gpu)
{
    enum { ATTEMPTS = 4 };
    Queue *queue = gpu->queue;
    mutex_lock(&queue->lock);
    begin_use(queue);
    bool idle = false;
    for (unsigned i = 0; i < ATTEMPTS && !idle; i++)
        idle = try_to_idle(gpu);
    if (!idle)
        vk_failed(gpu, VK_ERROR_DEVICE_LOST, "a wait that kept failing");
    end_use_and_flush(gpu);
    complete_if_lost(gpu);
    mutex_unlock(&queue->lock);
}

void queue_wait_for_driver(Gpu *gpu)
{
    Queue *queue = gpu->queue;
    mutex_lock(&queue->lock);
    begin_use(queue);
    unlock_to_block(queue);
    VK_CALL(gpu, vkDeviceWaitIdle, gpu->device);
    lock_again(queue);
    end_use(queue);
    mutex_unlock(&queue->lock);
}

bool queue_init(Gpu *gpu)
{
    Queue *queue = gpu->queue = malloc(sizeof *queue);
    if (!queue)
        return false;
    *queue = (Queue){.lock = MUTEX_INIT, .changed = CONDITION_INIT};
    vkGetDeviceQueue(gpu->device, gpu->queue_family, 0, &queue->handle);
    return true;
}

void queue_release(Gpu *gpu)
{
    Queue *queue = gpu->queue;
    if (!queue)
        return;
    assert(!queue->oldest);
    while (queue->idle) {
        Submission *submission = queue->idle;
        queue->idle = submission->next;
        destroy_submission(gpu, submission);
    }
    free(queue);
}
