/* A window, with its two ways in: Vulkan's and X's own. */
#include <stdlib.h>

#include "winsys/x11/connection.h"
#include "winsys/x11/frames.h"
#include "winsys/x11/x11.h"

typedef struct WindowNative {
    X11Native base;
    FrameConnection *connection;
    GpuHostWindow host;
    X11Frames frames;
} WindowNative;

static void synchronise(Native *native)
{
    free(
        xcb_get_input_focus_reply(native->window.display, xcb_get_input_focus(native->window.display), NULL));
}

static void destroy(Native *native)
{
    WindowNative *window = (WindowNative *)native;
    x11_frames_release(&window->frames);
    frame_connection_leave(window->connection);
    free(window);
}

static bool put(GpuHostWindow *host, const GpuPixels *pixels)
{
    return x11_frames_put(&CONTAINER_OF(host, WindowNative, host)->frames, pixels);
}

Native *x11_window_create(Display *display, Window window)
{
    static const NativeKind kind = {
        .query_size = x11_native_size, .synchronise = synchronise, .destroy = destroy};
    /* This round trip also makes sure that the server has made the window, before another connection names
     * it. */
    const VisualID visual = x11_window_visual(display, window);
    WindowNative *native = malloc(sizeof *native);
    FrameConnection *connection = native ? frame_connection_join(display) : NULL;
    if (!connection) {
        free(native);
        return NULL;
    }
    *native = (WindowNative){
        .base = x11_native(&kind, display, window),
        .connection = connection,
        .host.put = put,
        .frames = {.connection = frame_connection_xcb(connection), .window = (xcb_window_t)window},
    };
    GpuWindow *gpu_window = &native->base.base.window;
    gpu_window->display = native->frames.connection;

    X11Format *format = &native->frames.format;
    if (visual && x11_format_find(xcb_get_setup(gpu_window->display), (xcb_visualid_t)visual, 0, format)) {
        gpu_window->host = &native->host;
        native->host.is_only_way = format->pixel_bytes != 4 || format->most_first;
    }
    return &native->base.base;
}
