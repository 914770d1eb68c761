/* The Gpu itself. Functions inside the back end expect its lock to be held, unless they say otherwise. */
#pragma once

#include "util/log.h"
#include "vk/buffer.h"
#include "vk/debug.h"
#include "vk/features.h"
#include "vk/instance.h"
#include "vk/present.h"
#include "vk/query.h"
#include "vk/utility.h"

enum { MAX_QUEUE_FAMILIES = 16 };

struct Gpu {
    Mutex lock;
    Mutex queue_lock; /* for all queues; taken after `lock` */
    atomic_bool lost;
    atomic_bool
        abandoned; /* the process is exiting, and the driver may be gone: nothing is destroyed any more */
    bool closing;
    uint64_t last_id;
    GpuCounters counters;

    Instance instance;
    VkPhysicalDevice physical;
    VkPhysicalDeviceProperties properties;
    Features features;
    GpuCaps caps;
    VkDevice device;
    VkQueue queue;
    uint32_t queue_family, family_count;

    Memory memory;
    Stream stream;
    Buffers buffers;
    Storages storages;
    Pass pass;
    Descriptors descriptors;
    Pipelines pipelines;
    Presenter presenter;
    Debug debug;
};

/* Unlocks, and hands a result on. */
static inline bool gpu_unlock(Gpu *gpu, bool result)
{
    mutex_unlock(&gpu->lock);
    return result;
}

/* Notes that the submission being recorded uses a resource. */
static inline void stream_use(Gpu *gpu, Resource *resource)
{
    resource->last_use = gpu->stream.serial;
}

static inline bool pass_is_open(const Gpu *gpu, uint64_t number)
{
    return gpu->pass.open && gpu->pass.number == number;
}

/* Leaves nothing recorded or running, even when waiting fails at first. */
void device_wait_idle(Gpu *gpu);
