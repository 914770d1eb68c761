#include "winsys/surface.h"

#include <stdlib.h>

#include "util/log.h"
#include "util/options.h"
#include "winsys/frames.h"
#include "winsys/hud.h"
#include "winsys/wayland.h"

static bool resize_buffers(Surface *surface, uint32_t width, uint32_t height)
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
    surface->has_asked = true;
    surface->is_gone =
        native && native->kind->query_size && !native->kind->query_size(native, &width, &height);
    if (surface->is_gone)
        return false;
    if (surface->presented && !(native && native->kind->query_size))
        gpu_surface_size(surface->presented, &width, &height);
    if (!resize_buffers(surface, width, height))
        LOG_ONCE(LOG_ERROR, "out of memory for a window of %u by %u; it keeps its old size", width, height);
    return true;
}

/* The display is waited for once a frame at most; further refreshes are counted at the commonest rate. */
static void pace(Surface *surface, int interval)
{
    const bool waits = surface->native->window.system != GPU_WINDOW_WAYLAND || surface->pacer;
    if (interval && surface->pacer)
        wayland_pacer_wait(surface->pacer);
    const uint64_t limit = options()->max_fps ? SECOND / (uint64_t)options()->max_fps : 0;
    const uint64_t period = MAX(limit, interval > waits ? (uint64_t)interval * SECOND / 60 : 0);
    if (!period)
        return;
    surface->frame_due = MAX(surface->frame_due + period, time_now());
    time_sleep_until(surface->frame_due);
}

/* `coalesce` as in a GpuFrame. */
static bool show(Surface *surface, GpuRecorder *recorder, GpuImage *image, int interval, bool coalesce)
{
    if (surface->native && surface->native->kind->store)
        return surface->native->kind->store(surface->native, recorder, image);
    if (!surface->native || !surface->presented || surface->is_gone)
        return true;
    if (surface->native->kind->exists && !surface->native->kind->exists(surface->native))
        return true;
    const GpuFrame frame = {
        .image = image,
        .overlay = options()->hud ? hud_update(&surface->hud, surface->gpu, recorder) : NULL,
        .vsync = interval < 0 ? GPU_VSYNC_UNLESS_LATE
                 : interval   ? GPU_VSYNC_ON
                              : GPU_VSYNC_OFF,
        .coalesce = coalesce,
    };
    if (!coalesce || !surface->visual.double_buffered)
        pace(surface, abs(interval));
    surface->has_shown = true;
    return gpu_present(surface->presented, &frame);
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

/* A program may flush many times for one picture, so a flush does not wait for the display, unless the user
 * has asked that of a program with one buffer. */
static bool show_flush(Surface *surface, GpuRecorder *recorder, GpuImage *front)
{
    const bool is_frame = !surface->visual.double_buffered,
               is_paced = is_frame && options()->vsync == VSYNC_ON;
    const bool shown =
        show(surface, recorder, front, is_frame ? is_paced : interval_in_force(surface), !is_paced);
    const bool submitted = gpu_submit(recorder);
    if (is_frame && surface->presented)
        frames_count(surface->gpu, recorder, front);
    return shown && submitted;
}

static bool show_front(void *user, GpuRecorder *recorder, GpuImage *front, bool wait)
{
    Surface *surface = user;
    turn_take(&surface->turn);
    const bool ok = !front || !surface->native || show_flush(surface, recorder, front);
    if (wait && surface->native && surface->presented && surface->has_shown) {
        surface->has_shown = !gpu_surface_wait(surface->presented);
        if (surface->native->kind->synchronise)
            surface->native->kind->synchronise(surface->native);
    }
    turn_end(&surface->turn);
    return ok;
}

Surface *surface_create(const GlVisual *visual, uint32_t width, uint32_t height)
{
    static const GlDrawableHooks hooks = {.check_size = check_size, .show_front = show_front};
    Surface *surface = malloc(sizeof *surface);
    if (!surface)
        return NULL;
    *surface = (Surface){
        .references = 1,
        .gpu = gpu_acquire(),
        .visual = *visual,
        .swap_interval = 1,
        .turn = TURN_INIT,
        .width = width,
        .height = height,
    };
    if (surface->gpu) {
        surface->buffers = gl_drawable_create(surface->gpu, visual, width, height, &hooks, surface);
        if (surface->buffers)
            return surface;
        gpu_release(surface->gpu);
    }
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
    turn_take(&surface->turn);
    if (surface->presented)
        gpu_surface_destroy(surface->presented);
    wayland_pacer_destroy(surface->pacer);
    surface->pacer = NULL;
    if (surface->native)
        surface->native->kind->destroy(surface->native);
    surface->presented = NULL;
    surface->native = NULL;
    turn_end(&surface->turn);
}

bool surface_attach(Surface *surface, Native *native)
{
    surface_detach(surface);
    if (!native)
        return false;
    turn_take(&surface->turn);
    surface->native = native;
    if (!native->kind->store)
        surface->presented = gpu_surface_create(surface->gpu, &native->window);
    if (surface->presented && native->window.system == GPU_WINDOW_WAYLAND)
        surface->pacer = wayland_pacer_create(&native->window);
    const bool ok = (native->kind->store || surface->presented) && follow_native(surface);
    turn_end(&surface->turn);
    if (ok)
        surface_load(surface);
    else
        surface_detach(surface);
    return ok;
}

bool surface_resize(Surface *surface, uint32_t width, uint32_t height)
{
    turn_take(&surface->turn);
    const bool ok = resize_buffers(surface, width, height);
    turn_end(&surface->turn);
    return ok;
}

bool surface_size(Surface *surface, uint32_t *width, uint32_t *height)
{
    turn_take(&surface->turn);
    const bool alive = follow_native(surface);
    *width = surface->width;
    *height = surface->height;
    turn_end(&surface->turn);
    return alive;
}

bool surface_swap(Surface *surface)
{
    if (!surface->visual.double_buffered) {
        gl_flush_current(false);
        return true;
    }
    turn_take(&surface->turn);
    GpuRecorder *recorder = gl_drawable_recorder(surface->buffers);
    /* A frame's first drawing asks for the size, and the frame keeps that. */
    if (!surface->has_asked)
        follow_native(surface);
    surface->has_asked = false;
    GpuImage *frame;
    bool ok = gl_drawable_swap(surface->buffers, surface->keep_ancillary, &frame);
    if (frame)
        ok &= show(surface, recorder, frame, interval_in_force(surface), false);
    ok &= gl_drawable_submit(surface->buffers);
    if (frame)
        frames_count(surface->gpu, recorder, frame);
    turn_end(&surface->turn);
    gpu_image_unref(frame);
    return ok;
}

void surface_load(Surface *surface)
{
    turn_take(&surface->turn);
    Native *native = surface->native;
    GpuImage *front = native && native->kind->load ? gl_drawable_color(surface->buffers, false) : NULL;
    if (front && !native->kind->load(native, gl_drawable_recorder(surface->buffers), front))
        log_message(LOG_WARNING, "%s, so a pixmap was not read", gpu_failure(surface->gpu));
    gpu_image_unref(front);
    turn_end(&surface->turn);
}

bool surface_copy_to(Surface *surface, Native *pixmap)
{
    turn_take(&surface->turn);
    GpuImage *color = gl_drawable_color(surface->buffers, true);
    const bool copied = color && pixmap->kind->store(pixmap, gl_drawable_recorder(surface->buffers), color);
    gpu_image_unref(color);
    turn_end(&surface->turn);
    return copied;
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
