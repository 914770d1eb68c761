#include "winsys/surface.h"

#include <stdlib.h>

#include "util/log.h"
#include "util/options.h"
#include "winsys/frames.h"
#include "winsys/hud.h"

static bool resize_locked(Surface *surface, uint32_t width, uint32_t height)
{
    if (!gl_drawable_resize(surface->buffers, width, height))
        return false;
    surface->width = width;
    surface->height = height;
    return true;
}

static bool follow_native(Surface *surface)
{
    Native *native = surface->native;
    uint32_t width = surface->width, height = surface->height;
    if (native && native->kind->query_size && !native->kind->query_size(native, &width, &height))
        return false;
    if (surface->presented && !(native && native->kind->query_size))
        gpu_surface_size(surface->presented, &width, &height);
    if (!resize_locked(surface, width, height))
        LOG_ONCE(LOG_ERROR, "out of memory for a window of %u by %u; it keeps its old size", width, height);
    return true;
}

/* Vulkan waits for one refresh at most, and on Wayland for none; the rest is counted at the commonest rate.
 */
static void pace(Surface *surface, int interval)
{
    const bool waits = surface->native && surface->native->window.system != GPU_WINDOW_WAYLAND;
    const uint64_t limit = options()->max_fps ? SECOND / (uint64_t)options()->max_fps : 0;
    const uint64_t period = MAX(limit, interval > waits ? (uint64_t)interval * SECOND / 60 : 0);
    if (!period)
        return;
    surface->frame_due = MAX(surface->frame_due + period, time_now());
    time_sleep_until(surface->frame_due);
}

static bool show(Surface *surface, GpuImage *image, int interval)
{
    if (surface->native && surface->native->kind->store)
        surface->native->kind->store(surface->native, image);
    if (!surface->presented)
        return gpu_submit(surface->gpu);
    GpuImage *overlay = options()->hud ? hud_update(&surface->hud, surface->gpu) : NULL;
    pace(surface, interval);
    return gpu_present(surface->presented, image, overlay, interval > 0);
}

static int interval_in_force(const Surface *surface)
{
    return options()->vsync == VSYNC_PROGRAM ? surface->swap_interval : options()->vsync == VSYNC_ON;
}

static void check_size(void *user)
{
    uint32_t width, height;
    surface_size(user, &width, &height);
}

static void show_front(void *user, GpuImage *front, bool wait)
{
    Surface *surface = user;
    mutex_lock(&surface->lock);
    if (front && surface->native) {
        /* A program with one buffer may flush many times for one picture, so it does not wait for the
         * display. */
        const bool whole_frame = !surface->visual.double_buffered;
        if (!show(surface, front, whole_frame ? options()->vsync == VSYNC_ON : interval_in_force(surface)))
            LOG_ONCE(LOG_WARNING, "the front buffer could not be shown");
        if (whole_frame && surface->presented)
            frames_count(surface->gpu, front);
        follow_native(surface);
    }
    if (wait && surface->presented)
        gpu_surface_wait(surface->presented);
    if (wait && surface->native && surface->native->kind->synchronise)
        surface->native->kind->synchronise(surface->native);
    mutex_unlock(&surface->lock);
}

Surface *surface_create(const GlVisual *visual, uint32_t width, uint32_t height)
{
    static const GlDrawableHooks hooks = {check_size, show_front};
    Surface *surface = malloc(sizeof *surface);
    if (!surface)
        return NULL;
    *surface = (Surface){
        1, gpu_acquire(), *visual, .swap_interval = 1, .lock = MUTEX_INIT, .width = width, .height = height};
    if (surface->gpu &&
        (surface->buffers = gl_drawable_create(surface->gpu, visual, width, height, &hooks, surface)))
        return surface;
    if (surface->gpu)
        gpu_release(surface->gpu);
    free(surface);
    return NULL;
}

Surface *surface_ref(Surface *surface)
{
    if (surface)
        surface->references++;
    return surface;
}

void surface_unref(Surface *surface)
{
    if (!surface || --surface->references)
        return;
    surface_detach(surface);
    hud_destroy(surface->hud);
    gl_drawable_destroy(surface->buffers);
    gpu_release(surface->gpu);
    free(surface);
}

void surface_detach(Surface *surface)
{
    mutex_lock(&surface->lock);
    if (surface->presented)
        gpu_surface_destroy(surface->presented);
    if (surface->native)
        surface->native->kind->destroy(surface->native);
    surface->presented = NULL;
    surface->native = NULL;
    mutex_unlock(&surface->lock);
}

bool surface_attach(Surface *surface, Native *native)
{
    surface_detach(surface);
    if (!native)
        return false;
    mutex_lock(&surface->lock);
    surface->native = native;
    const bool ok =
        (native->kind->store || (surface->presented = gpu_surface_create(surface->gpu, &native->window))) &&
        follow_native(surface);
    mutex_unlock(&surface->lock);
    if (ok)
        surface_load(surface);
    else
        surface_detach(surface);
    return ok;
}

bool surface_resize(Surface *surface, uint32_t width, uint32_t height)
{
    mutex_lock(&surface->lock);
    const bool ok = resize_locked(surface, width, height);
    mutex_unlock(&surface->lock);
    return ok;
}

bool surface_size(Surface *surface, uint32_t *width, uint32_t *height)
{
    mutex_lock(&surface->lock);
    const bool alive = follow_native(surface);
    *width = surface->width;
    *height = surface->height;
    mutex_unlock(&surface->lock);
    return alive;
}

bool surface_swap(Surface *surface)
{
    if (!surface->visual.double_buffered) {
        gl_flush_current(false);
        return true;
    }
    GpuImage *frame = gl_drawable_swap(surface->buffers, surface->keep_ancillary);
    mutex_lock(&surface->lock);
    /* The frame keeps the size that it was drawn at, whatever the buffers now get. */
    const bool alive = follow_native(surface);
    const bool ok =
        frame && alive ? show(surface, frame, interval_in_force(surface)) : gpu_submit(surface->gpu);
    if (frame)
        frames_count(surface->gpu, frame);
    mutex_unlock(&surface->lock);
    gpu_image_unref(frame);
    return ok;
}

void surface_load(Surface *surface)
{
    mutex_lock(&surface->lock);
    GpuImage *front =
        surface->native && surface->native->kind->load ? gl_drawable_color(surface->buffers, false) : NULL;
    if (front)
        surface->native->kind->load(surface->native, front);
    gpu_image_unref(front);
    mutex_unlock(&surface->lock);
}

static void free_native(Native *native)
{
    free(native);
}

Native *native_window_create(const GpuWindow *window)
{
    static const NativeKind kind = {.destroy = free_native};
    Native *native = malloc(sizeof *native);
    if (native)
        *native = (Native){&kind, *window};
    return native;
}
