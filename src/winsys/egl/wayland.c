/* Wayland's windows, which have whatever size the program gives its wl_egl_window. */
#include <stdlib.h>
#include <wayland-egl-backend.h>

#include "winsys/egl/egl.h"

typedef struct WaylandNative {
    Native base;
    struct wl_egl_window *window; /* NULL once the program has destroyed it */
} WaylandNative;

static bool query_size(Native *native, uint32_t *width, uint32_t *height)
{
    struct wl_egl_window *window = ((WaylandNative *)native)->window;
    if (!window)
        return false;
    *width = (uint32_t)MAX(window->attached_width = window->width, 0);
    *height = (uint32_t)MAX(window->attached_height = window->height, 0);
    return true;
}

static bool exists(const Native *native)
{
    return ((const WaylandNative *)native)->window;
}

static void forget_window(void *native)
{
    ((WaylandNative *)native)->window = NULL;
}

static void destroy(Native *native)
{
    struct wl_egl_window *window = ((WaylandNative *)native)->window;
    if (window) {
        window->driver_private = NULL;
        window->destroy_window_callback = NULL;
    }
    free(native);
}

Native *wayland_window_create(void *display, void *window)
{
    static const NativeKind kind = {.query_size = query_size, .exists = exists, .destroy = destroy};
    WaylandNative *native = malloc(sizeof *native);
    if (!native)
        return NULL;
    native->window = window;
    native->base = (Native){
        &kind,
        {.system = GPU_WINDOW_WAYLAND, .display = display, .window = (uintptr_t)native->window->surface}};
    native->window->driver_private = native;
    native->window->destroy_window_callback = forget_window;
    return &native->base;
}
