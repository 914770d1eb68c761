#include "vk/record/query_pool.h"

#include <stdlib.h>

#include "vk/record/stream.h"

enum { POOL_SLOTS = 256 };

typedef struct Slot {
    GpuQuery *query; /* NULL if it was never used */
    uint32_t generation;
    uint64_t serial;
} Slot;

/* Reset as a whole, and then filled and collected from its start. */
typedef struct Pool {
    struct Pool *next;
    VkQueryPool handle;
    uint32_t taken, collected;
    Slot slots[POOL_SLOTS];
} Pool;

typedef struct QueryPools {
    Pool *oldest, *newest; /* those in use */
    Pool *filling;         /* the first of them that has room */
    uint32_t room;
    Pool *idle;
} QueryPools;

static Pool *take_pool(Gpu *gpu)
{
    QueryPools *pools = gpu->query_pools;
    Pool *pool = pools->idle;
    if (pool) {
        pools->idle = pool->next;
        return pool;
    }
    const VkQueryPoolCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_QUERY_POOL_CREATE_INFO,
        .queryType = VK_QUERY_TYPE_OCCLUSION,
        .queryCount = POOL_SLOTS,
    };
    pool = malloc(sizeof *pool);
    if (pool && VK_CALL(gpu, vkCreateQueryPool, gpu->device, &info, NULL, &pool->handle))
        return pool;
    free(pool);
    return NULL;
}

bool query_pools_reserve(Gpu *gpu, uint32_t count)
{
    QueryPools *pools = gpu->query_pools;
    if (pools->room < count)
        query_pools_collect(gpu);
    for (; pools->room < count; pools->room += POOL_SLOTS) {
        Pool *pool = take_pool(gpu);
        if (!pool)
            return false;
        vkCmdResetQueryPool(stream_commands(gpu), pool->handle, 0, POOL_SLOTS);
        pool->next = NULL;
        pool->taken = pool->collected = 0;
        *(pools->oldest ? &pools->newest->next : &pools->oldest) = pool;
        pools->newest = pool;
        if (!pools->filling)
            pools->filling = pool;
    }
    return true;
}

QuerySlot query_pools_take(Gpu *gpu, GpuQuery *query, uint32_t generation)
{
    QueryPools *pools = gpu->query_pools;
    Pool *pool = pools->filling;
    const uint32_t index = pool->taken++;
    pool->slots[index] = (Slot){.query = query, .generation = generation, .serial = timeline_recording(gpu)};
    if (query)
        resource_hold(&query->resource);
    if (pool->taken == POOL_SLOTS)
        pools->filling = pool->next;
    pools->room--;
    return (QuerySlot){.pool = pool->handle, .index = index};
}

/* `samples` is NULL if the count could not be had. */
static void settle_slot(Gpu *gpu, Slot *slot, const uint64_t *samples)
{
    GpuQuery *query = slot->query;
    if (!query)
        return;
    if (slot->generation == query->generation) {
        query->samples += samples ? *samples : 0;
        query->failed |= !samples;
    }
    resource_release(gpu, &query->resource);
    slot->query = NULL;
}

/* Collects the next slots of a pool, if they are complete. Unused ones may not be asked for their results. */
static bool collect_run(Gpu *gpu, Pool *pool)
{
    const uint64_t completed = timeline_completed(gpu);
    Slot *slots = &pool->slots[pool->collected];
    uint32_t count = 0;
    while (pool->collected + count < pool->taken && slots[count].serial <= completed &&
           !slots[count].query == !slots[0].query)
        count++;
    if (!count)
        return false;

    uint64_t results[POOL_SLOTS];
    const bool readable = slots[0].query && !gpu->lost;
    const bool read =
        readable && VK_CALL(gpu, vkGetQueryPoolResults, gpu->device, pool->handle, pool->collected, count,
                            sizeof results, results, sizeof *results, VK_QUERY_RESULT_64_BIT);
    for (uint32_t i = 0; i < count; i++)
        settle_slot(gpu, &slots[i], read ? &results[i] : NULL);
    pool->collected += count;
    return true;
}

void query_pools_collect(Gpu *gpu)
{
    QueryPools *pools = gpu->query_pools;
    for (Pool *pool; (pool = pools->oldest) && collect_run(gpu, pool);) {
        if (pool->collected == POOL_SLOTS) {
            pools->oldest = pool->next;
            pool->next = pools->idle;
            pools->idle = pool;
        }
    }
}

void query_pools_abandon(Gpu *gpu)
{
    QueryPools *pools = gpu->query_pools;
    while (pools->room)
        query_pools_take(gpu, NULL, 0);
    for (Pool *pool = pools->oldest; pool; pool = pool->next)
        for (uint32_t i = pool->collected; i < pool->taken; i++)
            if (pool->slots[i].serial == timeline_recording(gpu))
                settle_slot(gpu, &pool->slots[i], NULL);
}

bool query_pools_init(Gpu *gpu)
{
    gpu->query_pools = calloc(1, sizeof *gpu->query_pools);
    return gpu->query_pools;
}

static void destroy_pools(Gpu *gpu, Pool *next)
{
    while (next) {
        Pool *pool = next;
        next = pool->next;
        for (uint32_t i = pool->collected; i < pool->taken; i++)
            settle_slot(gpu, &pool->slots[i], NULL);
        vkDestroyQueryPool(gpu->device, pool->handle, NULL);
        free(pool);
    }
}

void query_pools_release(Gpu *gpu)
{
    if (!gpu->query_pools)
        return;
    destroy_pools(gpu, gpu->query_pools->oldest);
    destroy_pools(gpu, gpu->query_pools->idle);
    free(gpu->query_pools);
}
