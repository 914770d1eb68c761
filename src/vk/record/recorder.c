#include "vk/record/recorder.h"

#include <stdlib.h>

#include "vk/pipeline/pipeline.h"
#include "vk/record/queue.h"
#include "vk/record/submission.h"

GpuRecorder *gpu_recorder_create(Gpu *gpu)
{
    GpuRecorder *recorder = malloc(sizeof *recorder);
    if (recorder)
        *recorder = (GpuRecorder){.gpu = gpu, .pass.gpu = gpu, .staging.kind = GPU_RING_GEOMETRY};
    return recorder;
}

void gpu_recorder_destroy(GpuRecorder *recorder)
{
    if (!recorder)
        return;
    Gpu *gpu = recorder->gpu;
    device_lock(gpu);
    pass_release(&recorder->pass);
    if (recorder->pipeline)
        resource_release(gpu, &recorder->pipeline->entry.resource);
    for (unsigned i = 0; i < SCRATCH_COUNT; i++)
        if (recorder->scratch[i])
            image_destroy(recorder->scratch[i]);
    device_unlock(gpu);

    for (unsigned i = 0; i < UTILITY_COUNT; i++)
        gpu_program_unref(recorder->utilities[i]);
    for (size_t i = 0; i < ARRAY_SIZE(recorder->probes); i++)
        gpu_buffer_unref(recorder->probes[i].buffer);
    gpu_ring_release(&recorder->staging);
    free(recorder);
}

GpuImage *recorder_scratch(GpuRecorder *recorder, Scratch which, GpuImageDesc desc)
{
    GpuImage *old = recorder->scratch[which];
    if (old && old->desc.format == desc.format && old->desc.samples == desc.samples) {
        if (old->desc.width >= desc.width && old->desc.height >= desc.height)
            return old;
        desc.width = MAX(desc.width, old->desc.width);
        desc.height = MAX(desc.height, old->desc.height);
    }
    if (old) {
        pass_end_on(old);
        image_destroy(old);
    }
    recorder->scratch[which] = image_create(recorder->gpu, storage_create(recorder->gpu, &desc));
    return recorder->scratch[which];
}

/* Submitting */

/* The serial that must be complete before the recorder goes on. */
static uint64_t throttling_serial(const GpuRecorder *recorder)
{
    return recorder->pass.contributor.serials[SUBMISSIONS_IN_FLIGHT];
}

bool recorder_leave_and_submit(GpuRecorder *recorder, bool ok, bool wait)
{
    Gpu *gpu = recorder->gpu;
    submission_seal(gpu, VK_NULL_HANDLE, VK_NULL_HANDLE);
    const uint64_t serial = wait ? submission_last(gpu) : throttling_serial(recorder);
    ok = recorder_leave(recorder, ok);
    if (!queue_flush(gpu))
        return false;
    return queue_wait(gpu, serial) && ok;
}

bool recorder_leave_and_throttle(GpuRecorder *recorder, bool ok)
{
    Gpu *gpu = recorder->gpu;
    if (UNLIKELY(recorder->pass.now.backlog > MOST_BACKLOG))
        pass_end(&recorder->pass);
    if (UNLIKELY(timeline_backlog(gpu) > MOST_BACKLOG))
        return recorder_leave_and_submit(recorder, ok, false);

    const uint64_t serial = throttling_serial(recorder);
    ok = recorder_leave(recorder, ok);
    return (serial <= timeline_completed(gpu) || queue_wait(gpu, serial)) && ok;
}

bool gpu_throttle(GpuRecorder *recorder)
{
    recorder_enter(recorder);
    return recorder_leave_and_throttle(recorder, true);
}

bool gpu_submit(GpuRecorder *recorder)
{
    recorder_enter(recorder);
    pass_end(&recorder->pass);
    return recorder_leave_and_submit(recorder, true, false);
}

bool gpu_finish(GpuRecorder *recorder)
{
    recorder_enter(recorder);
    pass_end(&recorder->pass);
    const bool finished = recorder_leave_and_submit(recorder, true, true);

    recorder_enter(recorder);
    timeline_collect(recorder->gpu);
    return recorder_leave(recorder, finished);
}

/* Markers */

/* A marker that is lost for want of memory is not worth an error. */
static void mark(GpuRecorder *recorder, LabelKind kind, const char *text)
{
    Gpu *gpu = recorder->gpu;
    device_lock(gpu);
    if (recorder->pass.now.open) {
        if (!pass_label(&recorder->pass, kind, text))
            LOG_ONCE(LOG_WARNING, "out of memory for a debugger's marker");
    } else if (recorder_begin_stream(recorder)) {
        label_commands(stream_commands(gpu), kind, text);
        timeline_add_backlog(gpu, WEIGHT_OF_COMMAND);
    }
    device_unlock(gpu);
}

void gpu_marker_insert(GpuRecorder *recorder, const char *text)
{
    mark(recorder, LABEL_INSERT, text);
}

void gpu_marker_push(GpuRecorder *recorder, const char *text)
{
    mark(recorder, LABEL_PUSH, text);
}

void gpu_marker_pop(GpuRecorder *recorder)
{
    mark(recorder, LABEL_POP, "");
}
