/* Occlusion queries. */
#include <stdlib.h>

#include "vk/record/query_pool.h"
#include "vk/record/queue.h"
#include "vk/record/recorder.h"

static void destroy(Gpu *gpu, Resource *resource)
{
    (void)gpu;
    free(resource);
}

GpuQuery *gpu_query_create(Gpu *gpu)
{
    GpuQuery *query = malloc(sizeof *query);
    if (query)
        *query = (GpuQuery){.resource = {.holds = 1, .destroy = destroy}, .gpu = gpu};
    return query;
}

void gpu_query_destroy(GpuQuery *query)
{
    Gpu *gpu = query->gpu;
    device_lock(gpu);
    resource_release(gpu, &query->resource);
    device_unlock(gpu);
}

bool gpu_query_reset(GpuRecorder *recorder, GpuQuery *query)
{
    Pass *pass = &recorder->pass;
    recorder_enter(recorder);
    query->generation++;
    query->samples = 0;
    query->failed = false;

    /* Results come in order, even for a query without draws. */
    query->resource.last_use = pass->contributor.serials[0];
    return recorder_leave(recorder, !pass->now.open || pass_hold(pass, &query->resource));
}

/* Releases the lock. */
static bool submit_for(GpuRecorder *recorder, const GpuQuery *query, uint64_t *serial)
{
    if (pass_holds(&recorder->pass, &query->resource))
        pass_end(&recorder->pass);
    *serial = query->resource.last_use;
    if (*serial == timeline_recording(recorder->gpu))
        return recorder_leave_and_submit(recorder, true, false);
    const bool ok = recorder_leave(recorder, true);
    return queue_flush(recorder->gpu) && ok;
}

GpuOutcome gpu_query_result(GpuRecorder *recorder, GpuQuery *query, bool wait, uint64_t *samples)
{
    Gpu *gpu = recorder->gpu;
    uint64_t serial;
    recorder_enter(recorder);
    bool ok = submit_for(recorder, query, &serial);
    if (ok && wait)
        ok = queue_wait(gpu, serial);
    else
        queue_poll(gpu);
    const bool is_complete = serial <= timeline_completed(gpu);

    recorder_enter(recorder);
    query_pools_collect(gpu);
    *samples = query->samples;
    ok = ok && !query->failed;
    query->failed = false;
    if (!recorder_leave(recorder, ok))
        return GPU_FAILED;
    return is_complete ? GPU_DONE : GPU_NOT_YET;
}
