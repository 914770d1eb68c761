/* Puts frames into a window without Vulkan: through memory that the X server shares (MIT-SHM), or else
 * through its socket. */
#pragma once

#include "util/bytes.h"
#include "winsys/x11/image.h"

/* Zeroed but for the first three, it has no memory yet. One thread at a time. */
typedef struct X11Frames {
    xcb_connection_t *connection;
    xcb_window_t window;
    X11Format format;
    bool cannot_share;
    xcb_gcontext_t gc;
    uint32_t segment;
    uint8_t *shared;
    size_t shared_size;
    Bytes unshared;
} X11Frames;

void x11_frames_release(X11Frames *frames);

/* Returns once the server has the picture. A window that is gone takes it too. False when out of memory. */
MUST_CHECK bool x11_frames_put(X11Frames *frames, const GpuPixels *pixels);
