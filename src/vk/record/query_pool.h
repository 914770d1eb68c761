/* Vulkan's occlusion queries cannot span passes, so each stretch of draws gets a slot in a pool, and a
 * GpuQuery is the sum of its slots. */
#pragma once

#include "vk/device/timeline.h"

struct GpuQuery {
    Resource resource; /* each slot that has not been collected has a hold */
    Gpu *gpu;
    uint32_t generation; /* slots from before a reset do not count */
    uint64_t samples;
    bool failed; /* a slot could not be read */
};

typedef struct QuerySlot {
    VkQueryPool pool;
    uint32_t index;
} QuerySlot;

MUST_CHECK bool query_pools_init(Gpu *gpu);
void query_pools_release(Gpu *gpu);

/* Makes `count` slots ready. The stream has begun, and is outside a render pass. */
MUST_CHECK bool query_pools_reserve(Gpu *gpu, uint32_t count);

/* One of those, for the submission being recorded. */
QuerySlot query_pools_take(Gpu *gpu, GpuQuery *query, uint32_t generation);

/* Adds the slots of completed submissions to their queries. */
void query_pools_collect(Gpu *gpu);

/* The commands of the submission being recorded are lost, and with them its counts and resets. */
void query_pools_abandon(Gpu *gpu);
