#include "winsys/x11/x11.h"

#include <X11/Xlib-xcb.h>
#include <X11/Xlibint.h>
#include <stdlib.h>

bool x11_geometry(Display *display, Drawable drawable, X11Geometry *out)
{
    xcb_connection_t *connection = XGetXCBConnection(display);
    xcb_generic_error_t *error = NULL;
    /* Every frame waits here, and a signal handler that closed the connection meanwhile would hang. */
    const sigset_t signals = signals_defer();
    xcb_get_geometry_reply_t *reply =
        xcb_get_geometry_reply(connection, xcb_get_geometry(connection, (xcb_drawable_t)drawable), &error);
    signals_restore(&signals);
    const bool found = reply;
    if (found)
        *out = (X11Geometry){reply->width, reply->height, reply->depth};
    free(reply);
    free(error);
    return found;
}

VisualID x11_window_visual(Display *display, Window window)
{
    xcb_connection_t *connection = XGetXCBConnection(display);
    xcb_generic_error_t *error = NULL;
    xcb_get_window_attributes_reply_t *reply = xcb_get_window_attributes_reply(
        connection, xcb_get_window_attributes(connection, (xcb_window_t)window), &error);
    const VisualID visual = reply ? reply->visual : 0;
    free(reply);
    free(error);
    return visual;
}

bool x11_on_close(Display *display, int (*callback)(Display *display, XExtCodes *codes))
{
    const XExtCodes *codes = XAddExtension(display);
    if (codes)
        XESetCloseDisplay(display, codes->extension, callback);
    return codes;
}

X11Native x11_native(const NativeKind *kind, Display *display, Drawable drawable)
{
    const GpuWindow window = {
        .system = GPU_WINDOW_XCB, .display = XGetXCBConnection(display), .window = drawable};
    return (X11Native){.base = {.kind = kind, .window = window}, .display = display};
}

/* Asked on the program's own connection, so that the answer follows whatever the program has just done. */
bool x11_native_size(Native *native, uint32_t *width, uint32_t *height)
{
    X11Geometry geometry;
    if (!x11_geometry(((X11Native *)native)->display, native->window.window, &geometry))
        return false;
    *width = geometry.width;
    *height = geometry.height;
    return true;
}
