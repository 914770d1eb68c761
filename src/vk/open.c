/* The process's one device: opening, closing, coming to rest for an exit, and capturing. */
#include <stdlib.h>
#include <unistd.h>

#include "util/clean_up.h"
#include "util/exit.h"
#include "vk/device/choice.h"
#include "vk/device/features.h"
#include "vk/device/instance.h"
#include "vk/memory/image.h"
#include "vk/memory/rings.h"
#include "vk/pipeline/pipeline.h"
#include "vk/present/presenter.h"
#include "vk/record/barrier.h"
#include "vk/record/query_pool.h"
#include "vk/record/queue.h"
#include "vk/record/reorder.h"
#include "vk/record/stream.h"
#include "vk/record/submission.h"

/* Each part may use those before it. They are released in the opposite order, even if they were never
 * initialised. */
static const struct {
    bool (*init)(Gpu *gpu);
    void (*release)(Gpu *gpu);
} parts[] = {
    {timeline_init, timeline_release},
    {allocator_init, allocator_release},
    {rings_init, rings_release},
    {images_init, images_release},
    {render_passes_init, render_passes_release},
    {samplers_init, samplers_release},
    {descriptors_init, descriptors_release},
    {programs_init, programs_release},
    {pipelines_init, pipelines_release},
    {queue_init, queue_release},
    {stream_init, stream_release},
    {barriers_init, barriers_release},
    {query_pools_init, query_pools_release},
    {NULL, reorder_release},
    {presenter_init, presenter_release},
};

static Turn opening = TURN_INIT; /* guards the three below */
static Gpu *open_gpu;
static unsigned references;
static pid_t opener;

static void close_gpu(Gpu *gpu)
{
    if (gpu->device) {
        timeline_end(gpu);
        for (size_t i = ARRAY_SIZE(parts); i--;)
            parts[i].release(gpu);
        vkDestroyDevice(gpu->device, NULL);
    }
    instance_destroy(gpu);
    free(gpu);
}

static bool start_device(Gpu *gpu)
{
    if (!device_create(gpu))
        return false;
    for (size_t i = 0; i < ARRAY_SIZE(parts); i++)
        if (parts[i].init && !parts[i].init(gpu))
            return false;
    return true;
}

static Gpu *create_gpu(void)
{
    Gpu *gpu = malloc(sizeof *gpu);
    if (!gpu) {
        log_message(LOG_ERROR, "out of memory for a device");
        return NULL;
    }
    *gpu = (Gpu){.lock = MUTEX_INIT};
    if (!instance_create(gpu) || !device_choose(gpu))
        goto fail;
    if (!start_device(gpu)) {
        log_message(LOG_ERROR, "the Vulkan device could not be started: --log warning says why, and --device "
                               "picks another");
        goto fail;
    }
    log_message(LOG_INFO, "drawing with %s", gpu->caps.name);
    return gpu;

fail:
    close_gpu(gpu);
    return NULL;
}

/* Exiting. A driver that is still working while the process tears it down may crash. */

static atomic_uint drawing_threads;
static THREAD_LOCAL bool thread_draws, thread_exits;

static void bring_to_rest(Gpu *gpu)
{
    if (!mutex_lock_within(&gpu->lock, SECOND))
        return;
    const uint64_t serial = submission_last(gpu);
    mutex_unlock(&gpu->lock);

    pipelines_stop(gpu);
    if (!queue_wait(gpu, serial))
        log_message(LOG_INFO, "exiting without waiting for the device");
    presenter_wait(gpu, NULL);
}

/* Other threads must neither reach the driver nor be held up, since an exit handler may join them. */
static void abandon(Gpu *gpu)
{
    if (!mutex_lock_within(&gpu->lock, SECOND))
        return;
    gpu->abandoned = gpu->lost = true;
    mutex_unlock(&gpu->lock);
    pipelines_wait(gpu);
    queue_wait_for_driver(gpu);
    presenter_wait(gpu, NULL);
}

static void prepare_for_exit(Gpu *gpu)
{
    if (!atomic_exchange(&gpu->exiting, true))
        bring_to_rest(gpu);
    if (drawing_threads > thread_draws)
        abandon(gpu);
}

/* The program may be exiting from a signal handler or a forked child, so this neither insists on the locks
 * nor waits for another's threads. */
static void with_open_gpu(void (*action)(Gpu *gpu))
{
    if (thread_has_reentered()) {
        static THREAD_LOCAL uint64_t grace; /* the driver cannot be asked, so it is given time, once */
        if (!grace)
            grace = time_now() + SECOND;
        time_sleep_until(grace);
        return;
    }
    if (getpid() != opener || !turn_take_within(&opening, SECOND))
        return;
    if (open_gpu && !open_gpu->abandoned)
        action(open_gpu);
    turn_end(&opening);
}

static void at_exit(void)
{
    thread_exits = true;
    with_open_gpu(prepare_for_exit);
}

static void at_thread_end(void)
{
    drawing_threads -= thread_draws;
    thread_draws = false;
    with_open_gpu(bring_to_rest);
}

void gpu_note_thread(Gpu *gpu)
{
    drawing_threads += (unsigned)(gpu != NULL) - thread_draws;
    thread_draws = gpu;
    exit_watch_thread();
    if (gpu && gpu->exiting && !thread_exits)
        with_open_gpu(abandon);
}

bool gpu_is_abandoned(const Gpu *gpu)
{
    return gpu->abandoned;
}

Gpu *gpu_acquire(void)
{
    turn_take(&opening);
    if (!open_gpu) {
        /* The driver's threads inherit the mask. A handler that ran on one of them would stall the device. */
        const sigset_t signals = signals_defer();
        clean_up_begin_driver();
        open_gpu = create_gpu();
        clean_up_end_driver();
        signals_restore(&signals);
        opener = getpid();
        static const ExitHooks hooks = {.at_exit = at_exit, .at_thread_end = at_thread_end};
        exit_set_hooks(&hooks);
    }
    Gpu *gpu = open_gpu;
    references += gpu != NULL;
    turn_end(&opening);
    exit_watch_thread();
    return gpu;
}

void gpu_release(Gpu *gpu)
{
    turn_take(&opening);
    if (!--references && !gpu->exiting) {
        pipelines_stop(gpu);
        submissions_finish(gpu);
        close_gpu(gpu);
        open_gpu = NULL;
    }
    turn_end(&opening);
}

bool gpu_capture_is_possible(Gpu *gpu)
{
    return gpu->renderdoc;
}

void gpu_capture_begin(Gpu *gpu, const char *stem)
{
    if (!gpu->renderdoc)
        return;
    submissions_finish(gpu);
    renderdoc_begin(gpu->renderdoc, gpu->instance, stem);
}

bool gpu_capture_end(Gpu *gpu, char *path, size_t size)
{
    if (!gpu->renderdoc)
        return false;
    submissions_finish(gpu);
    return renderdoc_end(gpu->renderdoc, gpu->instance, path, size) && !gpu->lost;
}
