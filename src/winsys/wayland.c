#include "winsys/wayland.h"

#include <dlfcn.h>
#include <poll.h>
#include <stdlib.h>

#include "util/os.h"

#define TIMEOUT (100 * MILLISECOND)

/* X(result, name, parameters). The program has the library, and no other need load it. */
#define EACH_WAYLAND_FUNCTION(X)                                                                        \
    X(void *, wl_display_create_queue, (void *display))                                                 \
    X(int, wl_display_prepare_read_queue, (void *display, void *queue))                                 \
    X(int, wl_display_dispatch_queue_pending, (void *display, void *queue))                             \
    X(int, wl_display_read_events, (void *display))                                                     \
    X(void, wl_display_cancel_read, (void *display))                                                    \
    X(int, wl_display_flush, (void *display))                                                           \
    X(int, wl_display_get_fd, (void *display))                                                          \
    X(void, wl_event_queue_destroy, (void *queue))                                                      \
    X(void *, wl_proxy_create_wrapper, (void *proxy))                                                   \
    X(void, wl_proxy_wrapper_destroy, (void *wrapper))                                                  \
    X(void, wl_proxy_set_queue, (void *proxy, void *queue))                                             \
    X(void *, wl_proxy_marshal_constructor, (void *proxy, uint32_t opcode, const void *interface, ...)) \
    X(int, wl_proxy_add_listener, (void *proxy, void (*const *listener)(void), void *data))             \
    X(void, wl_proxy_destroy, (void *proxy))

struct WaylandPacer {
    void *library;
    const void *callback_interface;
#define DECLARE(result, name, parameters) result(*name) parameters; /* NOLINT(bugprone-macro-parentheses) */
    EACH_WAYLAND_FUNCTION(DECLARE)
    void *display, *surface, *queue;
    void *callback; /* that has not come yet; or NULL */
};

static bool load_functions(WaylandPacer *pacer)
{
    pacer->library = dlopen("libwayland-client.so.0", RTLD_NOW | RTLD_NOLOAD);
    if (!pacer->library)
        return false;
    pacer->callback_interface = dlsym(pacer->library, "wl_callback_interface");
    /* A display begins with its interface, which tells whether it is this copy of the library's. */
    bool found = pacer->callback_interface &&
                 *(void **)pacer->display == dlsym(pacer->library, "wl_display_interface");
#define LOAD(result, name, parameters)                     \
    *(void **)&pacer->name = dlsym(pacer->library, #name); \
    found &= pacer->name != NULL;
    EACH_WAYLAND_FUNCTION(LOAD)
    return found;
}

WaylandPacer *wayland_pacer_create(const GpuWindow *window)
{
    WaylandPacer *pacer = calloc(1, sizeof *pacer);
    if (!pacer)
        return NULL;
    pacer->display = window->display;
    pacer->surface = (void *)window->window; /* NOLINT(performance-no-int-to-ptr) */
    if (load_functions(pacer))
        pacer->queue = pacer->wl_display_create_queue(pacer->display);
    if (pacer->queue)
        return pacer;
    wayland_pacer_destroy(pacer);
    return NULL;
}

void wayland_pacer_destroy(WaylandPacer *pacer)
{
    if (!pacer)
        return;
    if (pacer->callback)
        pacer->wl_proxy_destroy(pacer->callback);
    if (pacer->queue)
        pacer->wl_event_queue_destroy(pacer->queue);
    if (pacer->library)
        dlclose(pacer->library);
    free(pacer);
}

static void on_done(void *data, void *callback, uint32_t time)
{
    (void)time;
    WaylandPacer *pacer = data;
    pacer->wl_proxy_destroy(callback);
    pacer->callback = NULL;
}

/* The wrapper puts the callback on our queue before another thread can dispatch it. */
static void ask_for_callback(WaylandPacer *pacer)
{
    enum { WL_SURFACE_FRAME = 3 };
    static void (*const listener[])(void) = {(void (*)(void))on_done};
    void *wrapper = pacer->wl_proxy_create_wrapper(pacer->surface);
    if (!wrapper)
        return;
    pacer->wl_proxy_set_queue(wrapper, pacer->queue);
    pacer->callback =
        pacer->wl_proxy_marshal_constructor(wrapper, WL_SURFACE_FRAME, pacer->callback_interface, NULL);
    pacer->wl_proxy_wrapper_destroy(wrapper);
    if (pacer->callback)
        pacer->wl_proxy_add_listener(pacer->callback, listener, pacer);
}

/* False if the connection is broken. */
static bool dispatch_within(WaylandPacer *pacer, uint64_t nanoseconds)
{
    if (pacer->wl_display_prepare_read_queue(pacer->display, pacer->queue) == 0) {
        struct pollfd socket = {.fd = pacer->wl_display_get_fd(pacer->display), .events = POLLIN};
        pacer->wl_display_flush(pacer->display);
        if (poll(&socket, 1, (int)(nanoseconds / MILLISECOND) + 1) <= 0)
            pacer->wl_display_cancel_read(pacer->display);
        else if (pacer->wl_display_read_events(pacer->display) < 0)
            return false;
    }
    return pacer->wl_display_dispatch_queue_pending(pacer->display, pacer->queue) >= 0;
}

void wayland_pacer_wait(WaylandPacer *pacer)
{
    const uint64_t deadline = time_now() + TIMEOUT;
    for (uint64_t now; pacer->callback && (now = time_now()) < deadline;)
        if (!dispatch_within(pacer, deadline - now))
            return;
    if (!pacer->callback)
        ask_for_callback(pacer);
}
