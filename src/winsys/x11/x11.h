/* X11's windows and pixmaps, for GLX, EGL and ports alike. Nothing here raises an X error in the program. */
#pragma once

#include <X11/Xlib.h>

#include "winsys/surface.h"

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

/* Has `callback` run while the display is being closed. */
MUST_CHECK bool x11_on_close(Display *display, int (*callback)(Display *display, XExtCodes *codes));
