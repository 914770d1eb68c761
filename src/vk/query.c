#include <stdlib.h>

#include "vk/device.h"

struct GpuQuery {
    Resource resource;
    Gpu *gpu;
    uint32_t generation; /* slots from before a reset do not count */
    uint64_t samples;
};

static Submission *recording(Gpu *gpu)
{
    return stream_submission(&gpu->stream, gpu->stream.serial);
}

bool query_make_room(Gpu *gpu)
{
    return !gpu->stream.commands || recording(gpu)->query_count < QUERY_SLOTS ||
           stream_submit(gpu, VK_NULL_HANDLE, VK_NULL_HANDLE);
}

void query_end_in_pass(Gpu *gpu)
{
    if (gpu->pass.bound.query)
        pass_push(&gpu->pass, (Command){COMMAND_END_QUERY, .query_slot = recording(gpu)->query_count - 1},
                  NULL, 0);
    gpu->pass.bound.query = NULL;
}

bool query_switch_in_pass(Gpu *gpu, GpuQuery *query)
{
    query_end_in_pass(gpu);
    if (!query)
        return true;
    Submission *submission = recording(gpu);
    const VkQueryPoolCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_QUERY_POOL_CREATE_INFO,
        .queryType = VK_QUERY_TYPE_OCCLUSION,
        .queryCount = QUERY_SLOTS,
    };
    if (!submission->queries &&
        !VK_CALL(gpu, vkCreateQueryPool, gpu->device, &info, NULL, &submission->queries))
        return false;

    const uint32_t slot = submission->query_count++;
    submission->query_slots[slot] = (struct QuerySlot){query, query->generation};
    vkCmdResetQueryPool(gpu->stream.commands, submission->queries, slot, 1);
    pass_push(&gpu->pass, (Command){COMMAND_BEGIN_QUERY, .query_slot = slot}, NULL, 0);
    stream_use(gpu, &query->resource);
    gpu->pass.bound.query = query;
    return true;
}

void queries_collect(Gpu *gpu, Submission *submission, bool executed)
{
    /* A slot of a dropped pass never becomes available, so none is waited for. */
    uint64_t results[QUERY_SLOTS][2];
    const uint32_t count = submission->query_count;
    submission->query_count = 0;
    if (!count || !executed ||
        !VK_CALL(gpu, vkGetQueryPoolResults, gpu->device, submission->queries, 0, count, sizeof results,
                 results, sizeof *results, VK_QUERY_RESULT_64_BIT | VK_QUERY_RESULT_WITH_AVAILABILITY_BIT))
        return;
    for (uint32_t i = 0; i < count; i++) {
        const struct QuerySlot *slot = &submission->query_slots[i];
        if (results[i][1] && slot->generation == slot->query->generation)
            slot->query->samples += results[i][0];
    }
}

static void destroy(Gpu *gpu, Resource *resource)
{
    (void)gpu;
    free(resource);
}

GpuQuery *gpu_query_create(Gpu *gpu)
{

    GpuQuery *query = malloc(sizeof *query);
    if (query)
        *query = (GpuQuery){.resource.destroy = destroy, .gpu = gpu};
    return query;
}

void gpu_query_destroy(GpuQuery *query)
{
    Gpu *gpu = query->gpu;
    mutex_lock(&gpu->lock);
    stream_retire(gpu, &query->resource);
    mutex_unlock(&gpu->lock);
}

void gpu_query_reset(GpuQuery *query)
{
    Gpu *gpu = query->gpu;
    mutex_lock(&gpu->lock);
    if (gpu->pass.bound.query == query)
        query_end_in_pass(gpu);
    /* Results come in order, even for a query without draws. */
    query->resource.last_use = gpu->stream.serial - !gpu->stream.commands;
    query->generation++;
    query->samples = 0;
    mutex_unlock(&gpu->lock);
}

bool gpu_query_result(GpuQuery *query, bool wait, uint64_t *samples)
{
    Gpu *gpu = query->gpu;
    mutex_lock(&gpu->lock);
    const uint64_t serial = query->resource.last_use;
    const bool ok = wait ? stream_wait(gpu, serial)
                         : serial < gpu->stream.serial || stream_submit(gpu, VK_NULL_HANDLE, VK_NULL_HANDLE);
    stream_poll(gpu);
    *samples = query->samples;
    return gpu_unlock(gpu, !ok || gpu->lost || serial <= gpu->stream.completed);
}
