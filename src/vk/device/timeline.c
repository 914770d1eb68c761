#include "vk/device/timeline.h"

#include <stdlib.h>

enum { BUCKETS = 16 };

typedef struct Timeline {
    uint64_t recording, collected;
    _Atomic uint64_t completed;
    size_t backlog;
    Resource *retired[BUCKETS]; /* by the serial of their last use */
} Timeline;

bool timeline_init(Gpu *gpu)
{
    gpu->timeline = calloc(1, sizeof *gpu->timeline);
    if (gpu->timeline)
        gpu->timeline->recording = 1;
    return gpu->timeline;
}

void timeline_end(Gpu *gpu)
{
    if (!gpu->timeline)
        return;
    timeline_set_completed(gpu, gpu->timeline->recording);
    timeline_collect(gpu);
}

void timeline_release(Gpu *gpu)
{
    free(gpu->timeline);
}

uint64_t timeline_recording(const Gpu *gpu)
{
    return gpu->timeline->recording;
}

void timeline_advance(Gpu *gpu)
{
    gpu->timeline->recording++;
    gpu->timeline->backlog = 0;
}

uint64_t timeline_completed(const Gpu *gpu)
{
    return gpu->timeline->completed;
}

void timeline_set_completed(Gpu *gpu, uint64_t serial)
{
    assert(serial >= gpu->timeline->completed);
    gpu->timeline->completed = serial;
}

void timeline_add_backlog(Gpu *gpu, size_t bytes)
{
    gpu->timeline->backlog = size_add(gpu->timeline->backlog, bytes);
}

size_t timeline_backlog(const Gpu *gpu)
{
    return gpu->timeline->backlog;
}

static void retire(Gpu *gpu, Resource *resource)
{
    Timeline *timeline = gpu->timeline;
    if (resource->last_use <= timeline->completed && !gpu->abandoned) {
        resource->destroy(gpu, resource);
        return;
    }
    Resource **bucket = &timeline->retired[resource->last_use % BUCKETS];
    resource->next = *bucket;
    *bucket = resource;
}

void timeline_collect(Gpu *gpu)
{
    Timeline *timeline = gpu->timeline;
    const uint64_t completed = timeline->completed;
    while (timeline->collected < completed) {
        Resource **bucket = &timeline->retired[++timeline->collected % BUCKETS], *next = *bucket;
        *bucket = NULL;
        while (next) {
            Resource *resource = next;
            next = resource->next;
            retire(gpu, resource);
        }
    }
}

void resource_use(Gpu *gpu, Resource *resource)
{
    resource->last_use = gpu->timeline->recording;
}

void resource_release(Gpu *gpu, Resource *resource)
{
    assert(resource->holds);
    if (--resource->holds) {
        /* An open pass may now be all that keeps it alive. */
        if (resource->holds == 1 && resource->holder)
            *resource->holder = size_add(*resource->holder, resource->bytes);
        return;
    }
    if (resource->last_use == gpu->timeline->recording)
        timeline_add_backlog(gpu, resource->bytes);
    retire(gpu, resource);
}

bool resource_is_stale(const Gpu *gpu, const Resource *resource)
{
    return resource->last_use + SPARE_LIFETIME < gpu->timeline->recording;
}
