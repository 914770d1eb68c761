/* Counts what windows cost, in X requests and in memory. */
#pragma once

#include <malloc.h>

#include "support/window.h"

enum {
    FEW_WINDOWS = 8,
    MANY_WINDOWS = 1000,
    LARGE = 2560, /* a window's side */
    SOON = 40,    /* frames */
};

/* A sanitizer has a heap of its own. */
/* NOLINTNEXTLINE(bugprone-reserved-identifier) */
__attribute__((weak)) size_t __sanitizer_get_current_allocated_bytes(void);

/* lavapipe's device memory is on the heap too. */
static inline size_t count_heap_bytes(void)
{
    if (__sanitizer_get_current_allocated_bytes)
        return __sanitizer_get_current_allocated_bytes();
    const struct mallinfo2 heap = mallinfo2();
    return heap.uordblks + heap.hblkhd;
}

/* At least a colour and a depth buffer have gone. */
static inline void expect_large_window_freed(size_t bytes_before)
{
    const size_t buffers = (size_t)LARGE * LARGE * (4 + 2);
    const size_t bytes = count_heap_bytes();
    expect(bytes + buffers <= bytes_before, "the heap went from %zu to %zu bytes", bytes_before, bytes);
}

/* All that have been made on the program's connection, through Xlib or not. It makes one itself. */
static inline unsigned long count_requests(void)
{
    XSync(display, False);
    return XNextRequest(display);
}

/* Not mapped, so it covers no other test's. */
static inline Window create_hidden_window(const XVisualInfo *visual, unsigned size)
{
    const Window root = DefaultRootWindow(display);
    XSetWindowAttributes attributes = {.colormap = XCreateColormap(display, root, visual->visual, AllocNone)};
    const Window created = XCreateWindow(display, root, 0, 0, size, size, 0, visual->depth, InputOutput,
                                         visual->visual, CWColormap | CWBorderPixel, &attributes);
    XSync(display, False);
    return created;
}
