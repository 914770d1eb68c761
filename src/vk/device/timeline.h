/* Submissions are numbered in the order in which the device runs them. A resource lives until its last holder
 * has let go, and the last submission that used it has completed. */
#pragma once

#include "vk/device/device.h"

/* The head of anything that commands may still need after its owner has let go. */
typedef struct Resource {
    uint32_t holds;    /* one for each owner, and one for each open pass that needs it */
    size_t *holder;    /* the backlog of the last open pass to take a hold, or NULL */
    size_t bytes;      /* what keeping it alive costs */
    uint64_t last_use; /* a serial, or zero */
    struct Resource *next;
    void (*destroy)(Gpu *gpu, struct Resource *resource);
} Resource;

/* Spare memory goes after this many submissions without a use. */
enum { SPARE_LIFETIME = 64 };

MUST_CHECK bool timeline_init(Gpu *gpu);

/* The device is idle for good: destroys what has retired, and from now on whatever is let go. */
void timeline_end(Gpu *gpu);
void timeline_release(Gpu *gpu);

/* The serial of the submission being recorded, from 1. */
uint64_t timeline_recording(const Gpu *gpu);

/* Moves on to the next submission. */
void timeline_advance(Gpu *gpu);

/* The last serial that is known to be complete. These two need no lock, but one thread at a time sets it. */
uint64_t timeline_completed(const Gpu *gpu);
void timeline_set_completed(Gpu *gpu, uint64_t serial);

/* Destroys the resources whose last use has completed. */
void timeline_collect(Gpu *gpu);

/* The backlog is the memory that only submitting can free, in bytes. */
void timeline_add_backlog(Gpu *gpu, size_t bytes);
size_t timeline_backlog(const Gpu *gpu);

/* Notes that the submission being recorded uses a resource. */
void resource_use(Gpu *gpu, Resource *resource);

static inline void resource_hold(Resource *resource)
{
    resource->holds++;
}

void resource_release(Gpu *gpu, Resource *resource);

/* Whether a resource has lain unused for SPARE_LIFETIME submissions. */
bool resource_is_stale(const Gpu *gpu, const Resource *resource);
