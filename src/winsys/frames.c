#include "winsys/frames.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

#include "util/log.h"
#include "util/options.h"
#include "util/os.h"
#include "util/png.h"

static void begin_capture(Gpu *gpu)
{
    char stem[NAME_MAX];
    snprintf(stem, sizeof stem, "%.200s-frame-%d", program_name(), options()->capture);
    gpu_capture_begin(gpu, stem);
}

static void end_capture(Gpu *gpu)
{
    char path[PATH_MAX];
    if (gpu_capture_end(gpu, path, sizeof path))
        log_message(LOG_ERROR, "saved the capture %s", path);
    else if (gpu_capture_is_possible(gpu))
        log_message(LOG_ERROR, "RenderDoc could not save the capture");
}

static void save_screenshot(GpuRecorder *recorder, GpuImage *frame)
{
    const GpuImageDesc *desc = gpu_image_desc(frame);
    const GpuRegion whole = gpu_image_whole(frame);
    uint8_t *pixels = calloc((size_t)desc->width * desc->height, 4);
    char path[NAME_MAX];
    snprintf(path, sizeof path, "%.200s-frame-%d.png", program_name(), options()->screenshot);
    const bool saved =
        pixels &&
        gpu_image_read(recorder, &whole, GPU_ASPECT_COLOR, pixels, (GpuPitch){(size_t)desc->width * 4, 0}) &&
        png_save(path, pixels, desc->width, desc->height);
    log_message(LOG_ERROR, "%s the screenshot %s", saved ? "saved" : "could not save", path);
    free(pixels);
}

/* Says what the frames since the last report have each taken. */
static void report(Gpu *gpu, int64_t frames)
{
    static Mutex lock = MUTEX_INIT;
    static GpuCounters before;
    const GpuCounters now = gpu_counters(gpu);
    const double count = (double)frames;
    mutex_lock(&lock);
    if (now.passes >= before.passes) /* or the device is a new one */
        log_message(LOG_INFO, "a frame has %.1f draws, %.1f pipeline binds and %.1f render passes",
                    (double)(now.draws - before.draws) / count,
                    (double)(now.pipeline_binds - before.pipeline_binds) / count,
                    (double)(now.passes - before.passes) / count);
    before = now;
    mutex_unlock(&lock);
}

void frames_start(Gpu *gpu)
{
    static atomic_bool started;
    if (!options()->capture || atomic_exchange(&started, true))
        return;
    if (!gpu_capture_is_possible(gpu))
        log_message(
            LOG_ERROR,
            "RenderDoc was not found, so nothing will be captured: install renderdoccmd or librenderdoc");
    else if (options()->capture == 1)
        begin_capture(gpu);
}

void frames_count(Gpu *gpu, GpuRecorder *recorder, GpuImage *frame)
{
    static _Atomic int64_t count;
    const int64_t number = ++count;
    if (!(number & (number - 1)) && log_enabled(LOG_INFO))
        report(gpu, (number + 1) / 2);
    if (number == options()->capture)
        end_capture(gpu);
    if (number == options()->screenshot)
        save_screenshot(recorder, frame);
    if (number + 1 == options()->capture)
        begin_capture(gpu);
}
