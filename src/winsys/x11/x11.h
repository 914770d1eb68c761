/* X11's windows and pixmaps, for GLX, EGL and ports alike. Nothing here raises an X error in the program. */
#pragma once

#include <X11/Xlib.h>

#include "winsys/surface.h"

enum { X11_LEAST_DEPTH = 15 };

typedef struct X11Geometry {
    uint32_t width, height, depth;
} X11Geometry;

/* False if there is no such window or pixmap. */
bool x11_geometry(Display *display, Drawable drawable, X11Geometry *out);

/* Zero if there is no such window. */
VisualID x11_window_visual(Display *display, Window window);

/* Each is NULL when out of memory. The native outlives the display only if it is no longer asked for its
 * size. */
Native *x11_window_create(Display *display, Window window);
Native *x11_pixmap_create(Display *display, Pixmap pixmap);

/* Whether a pixmap of that depth can be drawn to. */
bool x11_depth_is_usable(Display *display, uint32_t depth);

/* What those two kinds of native have in common. */
typedef struct X11Native {
    Native base;
    Display *display;
} X11Native;

X11Native x11_native(const NativeKind *kind, Display *display, Drawable drawable);
bool x11_native_size(Native *native, uint32_t *width, uint32_t *height);

/* Waits for the next refresh whose count leaves that remainder, or with no divisor for none. Gives the count.
 */
uint64_t x11_await_refresh(Display *display, Window window, uint32_t divisor, uint32_t remainder);

/* Has `callback` run while the display is being closed. */
MUST_CHECK bool x11_on_close(Display *display, int (*callback)(Display *display, XExtCodes *codes));
