/* Puts frames into a window through memory that the X server shares (MIT-SHM), without Vulkan. */
#pragma once

#include <xcb/xcb.h>

#include "vk/gpu.h"

/* Zeroed but for the first two, it has no memory yet. */
typedef struct X11Frames {
    xcb_connection_t *connection;
    xcb_window_t window;
    xcb_gcontext_t gc;
    uint32_t segment;
    uint8_t *memory;
    size_t size;
} X11Frames;

/* False if the server or the window does not allow it. Blocks. */
bool x11_frames_open(X11Frames *frames);
void x11_frames_close(X11Frames *frames);

/* Returns once the server has the picture. A window that is gone takes it too. False when out of memory. */
MUST_CHECK bool x11_frames_put(X11Frames *frames, const GpuPixels *pixels);
