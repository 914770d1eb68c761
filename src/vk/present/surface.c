/* When frames are shown: at once if the window can take them, and otherwise later, by the presenter. */
#include <stdlib.h>

#include "vk/present/display.h"
#include "vk/present/host.h"

/* How long a hidden window may hold up the program at each frame. */
#define ACQUIRE_TIMEOUT (200 * MILLISECOND)

#define REFRESH (SECOND / 60)
#define FIRST_RETRY (4 * MILLISECOND)
#define SLOWEST_RETRY (250 * MILLISECOND)

struct GpuSurface {
    Gpu *gpu;
    Turn turn;
    bool by_host; /* which of the next two it has */
    Display display;
    HostDisplay host;
    uint64_t last_shown;

    GpuFrame deferred; /* with references; it has no image if every frame has been shown */
    Task retry;
    uint64_t retry_interval;
    bool retry_failed; /* and no present has said so */
};

/* What the presenter does for each frame. */
static const Task *last_step(const GpuSurface *surface)
{
    return surface->by_host ? &surface->host.put : &surface->display.present;
}

static void say_why_by_host(const Gpu *gpu)
{
    LOG_ONCE(LOG_ERROR,
             "%s cannot present to this window, so frames are copied through X, which is slower; "
             "--device picks another",
             gpu->caps.name);
}

static bool fall_back_on_host(GpuSurface *surface)
{
    const GpuWindow window = surface->display.window.native;
    if (!window.host) {
        LOG_ONCE(LOG_ERROR, "the driver makes no swapchain for this window, so nothing is shown");
        return false;
    }
    if (!host_display_init(&surface->host, surface->gpu, &window))
        return false;
    say_why_by_host(surface->gpu);
    display_release(&surface->display);
    surface->by_host = true;
    return true;
}

static GpuOutcome show(GpuSurface *surface, const GpuFrame *frame, uint64_t timeout, bool in_background)
{
    if (!surface->by_host) {
        const GpuOutcome outcome = display_show(&surface->display, frame, timeout, in_background);
        if (!surface->display.is_refused || !fall_back_on_host(surface))
            return outcome;
    }
    return host_display_show(&surface->host, frame, in_background) ? GPU_DONE : GPU_FAILED;
}

static void drop_deferred(GpuSurface *surface)
{
    gpu_image_unref(surface->deferred.image);
    gpu_image_unref(surface->deferred.overlay);
    surface->deferred = (GpuFrame){0};
}

static void defer(GpuSurface *surface, const GpuFrame *frame)
{
    gpu_image_ref(frame->image);
    if (frame->overlay)
        gpu_image_ref(frame->overlay);
    drop_deferred(surface);
    surface->deferred = *frame;
}

static GpuOutcome show_deferred(GpuSurface *surface, uint64_t timeout, bool in_background)
{
    const GpuOutcome outcome = show(surface, &surface->deferred, timeout, in_background);
    if (outcome != GPU_NOT_YET) {
        surface->last_shown = time_now();
        drop_deferred(surface);
    }
    return outcome;
}

/* Runs on the presenter's thread, which all windows share, so it waits for nothing that it can ask again. */
static void retry(Task *task)
{
    GpuSurface *surface = CONTAINER_OF(task, GpuSurface, retry);
    Gpu *gpu = surface->gpu;
    if (gpu->exiting)
        return;
    if (!turn_take_within(&surface->turn, 0)) {
        presenter_post(gpu, task, time_now() + 2 * REFRESH);
        return;
    }
    if (surface->deferred.image && !presenter_is_pending(gpu, last_step(surface)))
        surface->retry_failed |= show_deferred(surface, 0, false) == GPU_FAILED;
    if (surface->deferred.image) {
        surface->retry_interval = MIN(2 * surface->retry_interval, SLOWEST_RETRY);
        presenter_post(gpu, task, time_now() + surface->retry_interval);
    }
    turn_end(&surface->turn);
}

static bool present(GpuSurface *surface, const GpuFrame *frame)
{
    Gpu *gpu = surface->gpu;
    /* A Wayland program changes its surface's other state after a swap, for the frame after it. */
    const bool must_commit_now =
        !surface->by_host && surface->display.window.native.system == GPU_WINDOW_WAYLAND;
    const bool has_thread = !must_commit_now && presenter_start(gpu),
               coalesce = frame->coalesce && has_thread;
    const bool is_too_soon = coalesce && (time_now() < surface->last_shown + REFRESH ||
                                          presenter_is_pending(gpu, last_step(surface)));
    defer(surface, frame);
    GpuOutcome outcome = GPU_NOT_YET;
    if (!is_too_soon)
        outcome = show_deferred(surface, coalesce ? 0 : ACQUIRE_TIMEOUT, has_thread);

    if (must_commit_now)
        drop_deferred(surface);

    /* A program that goes on flushing shows its own frames, and the presenter only the last. */
    if (outcome == GPU_NOT_YET && has_thread) {
        surface->retry_interval = FIRST_RETRY;
        presenter_post(gpu, &surface->retry, time_now() + (coalesce ? 2 * REFRESH : FIRST_RETRY));
    }
    const bool ok = outcome != GPU_FAILED && !surface->retry_failed && !gpu->lost;
    surface->retry_failed = false;
    return ok;
}

bool gpu_present(GpuSurface *surface, const GpuFrame *frame)
{
    turn_take(&surface->turn);
    const bool ok = present(surface, frame);
    turn_end(&surface->turn);
    return ok;
}

bool gpu_surface_wait(GpuSurface *surface)
{
    turn_take(&surface->turn);
    if (surface->deferred.image)
        surface->retry_failed |= show_deferred(surface, ACQUIRE_TIMEOUT, false) == GPU_FAILED;
    presenter_wait(surface->gpu, last_step(surface));
    const bool shown = !surface->deferred.image;
    turn_end(&surface->turn);
    return shown;
}

bool gpu_surface_size(GpuSurface *surface, uint32_t *width, uint32_t *height)
{
    turn_take(&surface->turn);
    const bool known = !surface->by_host && display_size(&surface->display, width, height);
    turn_end(&surface->turn);
    return known;
}

GpuSurface *gpu_surface_create(Gpu *gpu, const GpuWindow *window)
{
    GpuSurface *surface = malloc(sizeof *surface);
    if (!surface)
        return NULL;
    *surface = (GpuSurface){.gpu = gpu, .turn = TURN_INIT, .retry.run = retry};
    const bool prefers_host = window->host && (gpu->habits.copies_frames || window->host->is_only_way);
    if (!prefers_host && display_init(&surface->display, gpu, window))
        return surface;
    surface->by_host = window->host && host_display_init(&surface->host, gpu, window);
    if (surface->by_host && !prefers_host)
        say_why_by_host(gpu);
    if (surface->by_host)
        return surface;
    free(surface);
    return NULL;
}

void gpu_surface_destroy(GpuSurface *surface)
{
    Gpu *gpu = surface->gpu;
    if (gpu->abandoned)
        return;
    presenter_cancel(gpu, &surface->retry);
    gpu_surface_wait(surface);
    drop_deferred(surface);
    if (surface->by_host)
        host_display_release(&surface->host);
    else
        display_release(&surface->display);
    free(surface);
}
