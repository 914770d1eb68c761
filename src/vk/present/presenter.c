#include "vk/present/presenter.h"

#include <stdlib.h>

typedef struct Presenter {
    Mutex lock;
    Condition changed;
    Task *queue; /* the earliest first */
    const Task *running;
    Thread thread;
    bool has_thread, stopping;
} Presenter;

static void dequeue(Presenter *presenter, Task *task)
{
    if (!task->is_queued)
        return;
    Task **link = &presenter->queue;
    while (*link != task)
        link = &(*link)->next;
    *link = task->next;
    task->is_queued = false;
}

static void run(Presenter *presenter, Task *task)
{
    dequeue(presenter, task);
    presenter->running = task;
    mutex_unlock(&presenter->lock);
    task->run(task);
    mutex_lock(&presenter->lock);
    presenter->running = NULL;
    condition_broadcast(&presenter->changed);
}

static void *work(void *argument)
{
    Presenter *presenter = argument;
    mutex_lock(&presenter->lock);
    while (!presenter->stopping) {
        Task *task = presenter->queue;
        const uint64_t now = task && task->due ? time_now() : 0;
        if (!task)
            condition_wait(&presenter->changed, &presenter->lock);
        else if (task->due > now)
            condition_wait_within(&presenter->changed, &presenter->lock, task->due - now);
        else
            run(presenter, task);
    }
    mutex_unlock(&presenter->lock);
    return NULL;
}

bool presenter_start(Gpu *gpu)
{
    Presenter *presenter = gpu->presenter;
    mutex_lock(&presenter->lock);
    /* RenderDoc takes a present for the end of a frame, so none may trail behind the next one's commands. */
    if (!presenter->has_thread && !gpu->renderdoc && !gpu->exiting)
        presenter->has_thread = thread_start(&presenter->thread, "pumice-present", work, presenter);
    const bool has_thread = presenter->has_thread && !gpu->exiting;
    mutex_unlock(&presenter->lock);
    return has_thread;
}

void presenter_post(Gpu *gpu, Task *task, uint64_t due)
{
    Presenter *presenter = gpu->presenter;
    mutex_lock(&presenter->lock);
    assert(presenter->has_thread);
    const bool is_only_later = task->is_queued && due >= task->due;
    dequeue(presenter, task);
    Task **link = &presenter->queue;
    while (*link && (*link)->due <= due)
        link = &(*link)->next;
    *task = (Task){.run = task->run, .next = *link, .due = due, .is_queued = true};
    *link = task;
    if (!is_only_later)
        condition_broadcast(&presenter->changed);
    mutex_unlock(&presenter->lock);
}

static bool is_pending(const Presenter *presenter, const Task *task)
{
    if (task)
        return task->is_queued || presenter->running == task;
    return presenter->running || (presenter->queue && !presenter->queue->due);
}

bool presenter_is_pending(Gpu *gpu, const Task *task)
{
    mutex_lock(&gpu->presenter->lock);
    const bool pending = is_pending(gpu->presenter, task);
    mutex_unlock(&gpu->presenter->lock);
    return pending;
}

void presenter_wait(Gpu *gpu, const Task *task)
{
    Presenter *presenter = gpu->presenter;
    assert(!thread_holds_a_lock());
    mutex_lock(&presenter->lock);
    while (is_pending(presenter, task))
        condition_wait(&presenter->changed, &presenter->lock);
    mutex_unlock(&presenter->lock);
}

void presenter_cancel(Gpu *gpu, Task *task)
{
    Presenter *presenter = gpu->presenter;
    assert(!thread_holds_a_lock());
    mutex_lock(&presenter->lock);
    while (presenter->running == task)
        condition_wait(&presenter->changed, &presenter->lock);
    dequeue(presenter, task);
    mutex_unlock(&presenter->lock);
}

bool presenter_init(Gpu *gpu)
{
    gpu->presenter = malloc(sizeof *gpu->presenter);
    if (gpu->presenter)
        *gpu->presenter = (Presenter){.lock = MUTEX_INIT, .changed = CONDITION_INIT};
    return gpu->presenter;
}

void presenter_release(Gpu *gpu)
{
    Presenter *presenter = gpu->presenter;
    if (presenter && presenter->has_thread) {
        mutex_lock(&presenter->lock);
        assert(!presenter->queue);
        presenter->stopping = true;
        condition_broadcast(&presenter->changed);
        mutex_unlock(&presenter->lock);
        thread_join(presenter->thread);
    }
    free(presenter);
}
