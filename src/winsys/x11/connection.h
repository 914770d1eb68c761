/* The connection that a display's frames go over. It is one of our own where that is possible: frames are
 * presented from other threads, which an old program's Xlib is not ready for, and the errors of a window that
 * has just been destroyed would end the program. Thread-safe. */
#pragma once

#include <X11/Xlib.h>
#include <xcb/xcb.h>

typedef struct FrameConnection FrameConnection;

/* Counts one more user. NULL when out of memory. Blocks. */
FrameConnection *frame_connection_join(Display *display);
void frame_connection_leave(FrameConnection *connection);

xcb_connection_t *frame_connection_xcb(const FrameConnection *connection);
