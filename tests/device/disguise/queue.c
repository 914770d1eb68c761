/* Runs work as late as Vulkan allows. lavapipe starts a submission at once, which hides a host that
 * overwrites or frees what the device has yet to read. */
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "device/disguise/disguise.h"

#define HOOK_LEVEL LEVEL_DISGUISE

enum { MOST_HANDLES = 32, POLLS_REFUSED = 3 };

/* A copy of a VkSubmitInfo and of its arrays. */
typedef struct Held {
    struct Held *next;
    uint64_t serial;
    VkQueue queue;
    VkFence fence;
    int polls;
    VkSubmitInfo info;
    VkSemaphore waits[MOST_HANDLES], signals[MOST_HANDLES];
    VkPipelineStageFlags stages[MOST_HANDLES];
    VkCommandBuffer commands[MOST_HANDLES];
} Held;

static Held *held; /* oldest first */
static uint64_t last_serial;
static VkQueue last_queue;
static atomic_flag claimed = ATOMIC_FLAG_INIT;

/* `queue_lock` guards the real queue, and is taken before `list_lock`. A fence is waited for under neither.
 */
static pthread_mutex_t queue_lock = PTHREAD_MUTEX_INITIALIZER, list_lock = PTHREAD_MUTEX_INITIALIZER;

/* Relaxed, so that TSan does not take it for a lock of the library's. */
void queue_claim(void)
{
    const bool taken = atomic_flag_test_and_set_explicit(&claimed, memory_order_relaxed);
    INSIST(!taken, "one thread at a time uses the queue");
}

void queue_unclaim(void)
{
    atomic_flag_clear_explicit(&claimed, memory_order_relaxed);
}

static const void *copy_array(void *to, const void *from, uint32_t count, size_t size)
{
    INSIST(count <= MOST_HANDLES, "a submission's arrays are short");
    return count ? memcpy(to, from, count * size) : NULL;
}

static void hold(VkQueue queue, const VkSubmitInfo *info, VkFence fence)
{
    Held *copy = malloc(sizeof *copy);
    INSIST(copy && !info->pNext, "a submission can be copied");
    *copy = (Held){.queue = queue, .fence = fence, .info = *info};
    copy->info.pWaitSemaphores =
        copy_array(copy->waits, info->pWaitSemaphores, info->waitSemaphoreCount, sizeof(VkSemaphore));
    copy->info.pWaitDstStageMask =
        copy_array(copy->stages, info->pWaitDstStageMask, info->waitSemaphoreCount, sizeof *copy->stages);
    copy->info.pCommandBuffers =
        copy_array(copy->commands, info->pCommandBuffers, info->commandBufferCount, sizeof(VkCommandBuffer));
    copy->info.pSignalSemaphores =
        copy_array(copy->signals, info->pSignalSemaphores, info->signalSemaphoreCount, sizeof(VkSemaphore));

    pthread_mutex_lock(&list_lock);
    Held **link = &held;
    while (*link)
        link = &(*link)->next;
    *link = copy;
    copy->serial = ++last_serial;
    last_queue = queue;
    pthread_mutex_unlock(&list_lock);
}

HOOK(VkResult, vkQueueSubmit, VkQueue queue, uint32_t count, const VkSubmitInfo *infos, VkFence fence)
{
    VkResult result = VK_SUCCESS;
    queue_claim();
    if (profile) {
        for (uint32_t i = 0; i < count; i++)
            hold(queue, &infos[i], i + 1 == count ? fence : VK_NULL_HANDLE);
        if (!count)
            hold(queue, &(VkSubmitInfo){.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO}, fence);
    } else {
        pthread_mutex_lock(&queue_lock);
        result = next_vkQueueSubmit(queue, count, infos, fence);
        pthread_mutex_unlock(&queue_lock);
    }
    queue_unclaim();
    return result;
}

void queue_submit_now(VkQueue queue, const VkSubmitInfo *info, VkFence fence)
{
    pthread_mutex_lock(&queue_lock);
    const VkResult result = next_vkQueueSubmit(queue, 1, info, fence);
    pthread_mutex_unlock(&queue_lock);
    INSIST(result == VK_SUCCESS, "the driver takes the screen's submission");
}

/* A submission leaves the list only once the driver has it, or another thread could wait on its fence while
 * that is being submitted. */
static void release_through(uint64_t serial)
{
    if (!serial)
        return;
    pthread_mutex_lock(&queue_lock);
    pthread_mutex_lock(&list_lock);
    while (held && held->serial <= serial) {
        Held *first = held;
        const VkResult result = next_vkQueueSubmit(first->queue, 1, &first->info, first->fence);
        INSIST(result == VK_SUCCESS, "the driver takes a submission that was held");
        held = first->next;
        free(first);
    }
    pthread_mutex_unlock(&list_lock);
    pthread_mutex_unlock(&queue_lock);
}

/* The serial of the last held submission that signals one of the fences, or zero. */
static uint64_t last_with_fence(uint32_t count, const VkFence *fences)
{
    uint64_t serial = 0;
    pthread_mutex_lock(&list_lock);
    for (const Held *each = held; each; each = each->next)
        for (uint32_t i = 0; i < count; i++)
            if (fences[i] && each->fence == fences[i])
                serial = each->serial;
    pthread_mutex_unlock(&list_lock);
    return serial;
}

/* Refuses a few polls of a held fence, and then no more, so that a program's polling loop ends. */
static bool refuses_poll(VkFence fence)
{
    bool refused = false;
    pthread_mutex_lock(&list_lock);
    for (Held *each = held; each; each = each->next)
        if (each->fence == fence)
            refused = each->polls++ < POLLS_REFUSED;
    pthread_mutex_unlock(&list_lock);
    return refused;
}

HOOK(VkResult, vkWaitForFences, VkDevice device, uint32_t count, const VkFence *fences, VkBool32 all,
     uint64_t timeout)
{
    if (!timeout && refuses_poll(*fences))
        return VK_TIMEOUT;
    release_through(last_with_fence(count, fences));
    return next_vkWaitForFences(device, count, fences, all, timeout);
}

/* With a profile, the answer depends on the count of polls and not on lavapipe's speed, so that a test's
 * counts are the same on every run. */
HOOK(VkResult, vkGetFenceStatus, VkDevice device, VkFence fence)
{
    if (refuses_poll(fence))
        return VK_NOT_READY;
    const uint64_t serial = last_with_fence(1, &fence);
    if (!serial)
        return next_vkGetFenceStatus(device, fence);
    release_through(serial);
    return next_vkWaitForFences(device, 1, &fence, true, UINT64_MAX);
}

HOOK(VkResult, vkResetFences, VkDevice device, uint32_t count, const VkFence *fences)
{
    INSIST(!last_with_fence(count, fences), "a fence is not reset before its work is done");
    return next_vkResetFences(device, count, fences);
}

HOOK(void, vkDestroyFence, VkDevice device, VkFence fence, const VkAllocationCallbacks *allocator)
{
    INSIST(!last_with_fence(1, &fence), "a fence is not destroyed before its work is done");
    next_vkDestroyFence(device, fence, allocator);
}

void queue_release_for(const VkPresentInfoKHR *present)
{
    uint64_t serial = 0;
    pthread_mutex_lock(&list_lock);
    for (const Held *each = held; each; each = each->next)
        for (uint32_t signal = 0; signal < each->info.signalSemaphoreCount; signal++)
            for (uint32_t wait = 0; wait < present->waitSemaphoreCount; wait++)
                if (each->signals[signal] == present->pWaitSemaphores[wait])
                    serial = each->serial;
    pthread_mutex_unlock(&list_lock);
    release_through(serial);
}

HOOK(VkResult, vkQueuePresentKHR, VkQueue queue, const VkPresentInfoKHR *info)
{
    queue_claim();
    queue_release_for(info);
    pthread_mutex_lock(&queue_lock);
    const VkResult result = next_vkQueuePresentKHR(queue, info);
    pthread_mutex_unlock(&queue_lock);
    queue_unclaim();
    return result;
}

HOOK(VkResult, vkQueueWaitIdle, VkQueue queue)
{
    queue_claim();
    release_through(UINT64_MAX);
    pthread_mutex_lock(&queue_lock);
    const VkResult result = next_vkQueueWaitIdle(queue);
    pthread_mutex_unlock(&queue_lock);
    queue_unclaim();
    return result;
}

HOOK(VkResult, vkDeviceWaitIdle, VkDevice device)
{
    queue_claim();
    release_through(UINT64_MAX);
    pthread_mutex_lock(&queue_lock);
    const VkResult result = next_vkDeviceWaitIdle(device);
    pthread_mutex_unlock(&queue_lock);
    queue_unclaim();
    return result;
}

void queue_drain(void)
{
    release_through(UINT64_MAX);
    pthread_mutex_lock(&list_lock);
    VkQueue queue = last_queue;
    pthread_mutex_unlock(&list_lock);
    if (!queue)
        return;
    pthread_mutex_lock(&queue_lock);
    next_vkQueueWaitIdle(queue);
    pthread_mutex_unlock(&queue_lock);
}

HOOK(void, vkDestroyDevice, VkDevice device, const VkAllocationCallbacks *allocator)
{
    INSIST(!held, "a device is not destroyed before its work is done");
    last_queue = VK_NULL_HANDLE;
    next_vkDestroyDevice(device, allocator);
}
