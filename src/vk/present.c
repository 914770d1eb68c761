#include "vk/device.h"

static void run(Gpu *gpu, PresentJob *job)
{
    const VkPresentInfoKHR info = {
        .sType = VK_STRUCTURE_TYPE_PRESENT_INFO_KHR,
        .waitSemaphoreCount = 1,
        .pWaitSemaphores = &job->drawn,
        .swapchainCount = 1,
        .pSwapchains = &job->swapchain,
        .pImageIndices = &job->index,
    };
    mutex_lock(&gpu->queue_lock);
    job->result = vkQueuePresentKHR(job->queue, &info);
    mutex_unlock(&gpu->queue_lock);
}

static void *work(void *argument)
{
    Gpu *gpu = argument;
    Presenter *presenter = &gpu->presenter;
    mutex_lock(&presenter->lock);
    for (PresentJob *job; (job = presenter->jobs) || !presenter->stopping;) {
        if (!job) {
            condition_wait(&presenter->changed, &presenter->lock);
            continue;
        }
        mutex_unlock(&presenter->lock);
        run(gpu, job);
        mutex_lock(&presenter->lock);
        presenter->jobs = job->next;
        job->pending = false;
        condition_broadcast(&presenter->changed);
    }
    mutex_unlock(&presenter->lock);
    return NULL;
}

void presenter_post(Gpu *gpu, PresentJob *job)
{
    Presenter *presenter = &gpu->presenter;
    mutex_lock(&presenter->lock);
    /* RenderDoc takes a present for the end of a frame, so none may trail behind the next one's commands. */
    if (!presenter->has_thread && !gpu->debug.renderdoc)
        presenter->has_thread = thread_start(&presenter->thread, "pumice-present", work, gpu);
    if (presenter->has_thread) {
        PresentJob **link = &presenter->jobs;
        while (*link)
            link = &(*link)->next;
        *link = job;
        job->next = NULL;
        job->pending = true;
        condition_broadcast(&presenter->changed);
    } else {
        run(gpu, job);
    }
    mutex_unlock(&presenter->lock);
}

void presenter_wait(Gpu *gpu, const PresentJob *job)
{
    Presenter *presenter = &gpu->presenter;
    mutex_lock(&presenter->lock);
    while (job ? job->pending : presenter->jobs != NULL)
        condition_wait(&presenter->changed, &presenter->lock);
    mutex_unlock(&presenter->lock);
}

void presenter_release(Gpu *gpu)
{
    Presenter *presenter = &gpu->presenter;
    if (!presenter->has_thread)
        return;
    mutex_lock(&presenter->lock);
    presenter->stopping = true;
    condition_broadcast(&presenter->changed);
    mutex_unlock(&presenter->lock);
    thread_join(presenter->thread);
}
