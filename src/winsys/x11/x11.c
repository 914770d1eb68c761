#include "winsys/x11/x11.h"

#include <X11/Xlib-xcb.h>
#include <X11/Xlibint.h>
#include <stdlib.h>

#include "util/log.h"
#include "winsys/x11/frames.h"

/* A connection of our own beside one of the program's, shared by its windows. */
typedef struct SideConnection {
    struct SideConnection *next;
    const Display *display;
    xcb_connection_t *connection;
    unsigned users;
} SideConnection;

static Mutex side_lock = MUTEX_INIT; /* guards the list and its counts of users */
static SideConnection *side_connections;

typedef struct X11Native {
    Native base;
    Display *display;
    /* These are of a window. */
    SideConnection *side;
    GpuHostWindow host;
    X11Frames frames;
} X11Native;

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

/* Asked on the program's own connection, so that the answer follows whatever the program has just done. */
static bool query_size(Native *native, uint32_t *width, uint32_t *height)
{
    X11Geometry geometry;
    if (!x11_geometry(((X11Native *)native)->display, native->window.window, &geometry))
        return false;
    *width = geometry.width;
    *height = geometry.height;
    return true;
}

static void synchronise(Native *native)
{
    free(
        xcb_get_input_focus_reply(native->window.display, xcb_get_input_focus(native->window.display), NULL));
}

static SideConnection **link_to_side(const Display *display)
{
    SideConnection **link = &side_connections;
    while (*link && (*link)->display != display)
        link = &(*link)->next;
    return link;
}

/* Accepts NULL. */
static void close_side(SideConnection *side)
{
    if (!side)
        return;
    xcb_disconnect(side->connection);
    free(side);
}

/* Counts one more user of the display's side connection. If there is none, `spare` becomes it. */
static SideConnection *use_side(const Display *display, SideConnection *spare)
{
    mutex_lock(&side_lock);
    SideConnection **link = link_to_side(display);
    if (!*link)
        *link = spare;
    SideConnection *side = *link;
    if (side)
        side->users++;
    mutex_unlock(&side_lock);
    return side;
}

/* NULL when out of memory. */
static SideConnection *join_side(Display *display)
{
    SideConnection *side = use_side(display, NULL);
    if (side)
        return side;
    SideConnection *spare = malloc(sizeof *spare);
    if (!spare)
        return NULL;
    /* Connecting waits for the server, so it is done without the lock, and another thread may be first. */
    *spare = (SideConnection){.display = display, .connection = xcb_connect(DisplayString(display), NULL)};
    side = use_side(display, spare);
    if (side != spare)
        close_side(spare);
    return side;
}

static void leave_side(SideConnection *side)
{
    mutex_lock(&side_lock);
    side->users--;
    const bool last = side->users == 0;
    if (last)
        *link_to_side(side->display) = side->next;
    mutex_unlock(&side_lock);
    if (last)
        close_side(side);
}

static void destroy(Native *native)
{
    SideConnection *side = ((X11Native *)native)->side;
    x11_frames_close(&((X11Native *)native)->frames);
    if (side)
        leave_side(side);
    free(native);
}

static X11Native *create(const NativeKind *kind, Display *display, Drawable drawable)
{
    X11Native *native = malloc(sizeof *native);
    if (native)
        *native = (X11Native){
            .base = {.kind = kind,
                     .window = {.system = GPU_WINDOW_XCB,
                                .display = XGetXCBConnection(display),
                                .window = drawable}},
            .display = display,
        };
    return native;
}

static bool open_host(GpuHostWindow *host)
{
    return x11_frames_open(&CONTAINER_OF(host, X11Native, host)->frames);
}

static bool put_on_host(GpuHostWindow *host, const GpuPixels *pixels)
{
    return x11_frames_put(&CONTAINER_OF(host, X11Native, host)->frames, pixels);
}

/* Frames go over a connection of our own. They are presented from other threads, which an old program's Xlib
 * is not ready for, and the errors of a window that has just been destroyed would end the program. */
Native *x11_window_create(Display *display, Window window)
{
    static const NativeKind kind = {.query_size = query_size, .synchronise = synchronise, .destroy = destroy};
    X11Native *native = create(&kind, display, window);
    if (!native || !(native->side = join_side(display))) {
        free(native);
        return NULL;
    }
    synchronise(&native->base);
    if (!xcb_connection_has_error(native->side->connection))
        native->base.window.display = native->side->connection;
    native->frames = (X11Frames){.connection = native->base.window.display, .window = (xcb_window_t)window};
    native->host = (GpuHostWindow){.open = open_host, .put = put_on_host};
    native->base.window.host = &native->host;
    return &native->base;
}

/* Turns GL's pixels into those of a 24 or 32-bit pixmap, or back: red and blue change places, and so do the
 * rows. */
static void convert(uint8_t *pixels, Rect size, xcb_connection_t *connection, bool to_x)
{
    const bool little = xcb_get_setup(connection)->image_byte_order == XCB_IMAGE_ORDER_LSB_FIRST;
    const uint8_t *order = little ? (const uint8_t[]){2, 1, 0, 3}
                           : to_x ? (const uint8_t[]){3, 0, 1, 2}
                                  : (const uint8_t[]){1, 2, 3, 0};
    const size_t pitch = (size_t)size.width * 4;
    for (size_t y = 0; y < ((size_t)size.height + 1) / 2; y++) {
        uint8_t *low = pixels + y * pitch, *high = pixels + ((size_t)size.height - 1 - y) * pitch, pair[8];
        for (size_t x = 0; x < pitch; x += 4) {
            memcpy(pair, low + x, 4);
            memcpy(pair + 4, high + x, 4);
            for (size_t i = 0; i < 4; i++) {
                low[x + i] = pair[4 + order[i]];
                high[x + i] = pair[order[i]];
            }
        }
    }
}

static void put_rows(const Native *native, const uint8_t *pixels, Rect size, uint8_t depth)
{
    xcb_connection_t *connection = native->window.display;
    const xcb_drawable_t pixmap = (xcb_drawable_t)native->window.window;
    const xcb_gcontext_t gc = xcb_generate_id(connection);
    const int32_t pitch = size.width * 4, step = MAX((128 << 10) / pitch, 1);
    xcb_discard_reply(connection, xcb_create_gc_checked(connection, gc, pixmap, 0, NULL).sequence);
    for (int32_t y = 0; y < size.height; y += step) {
        const int32_t rows = MIN(step, size.height - y);
        xcb_discard_reply(connection,
                          xcb_put_image_checked(connection, XCB_IMAGE_FORMAT_Z_PIXMAP, pixmap, gc,
                                                (uint16_t)size.width, (uint16_t)rows, 0, (int16_t)y, 0, depth,
                                                (uint32_t)(rows * pitch), pixels + (size_t)y * (size_t)pitch)
                              .sequence);
    }
    free(xcb_request_check(connection, xcb_free_gc_checked(connection, gc)));
}

static bool store(Native *native, GpuRecorder *recorder, GpuImage *image)
{
    const GpuRegion whole = gpu_image_whole(image);
    const GpuPitch pitch = {.row = (size_t)whole.rect.width * 4};
    X11Geometry geometry;
    if (!x11_geometry(((X11Native *)native)->display, native->window.window, &geometry))
        return true;
    uint8_t *pixels = calloc(pitch.row, (size_t)whole.rect.height);
    const bool read = pixels && gpu_image_read(recorder, &whole, GPU_ASPECT_COLOR, pixels, pitch);
    if (read) {
        convert(pixels, whole.rect, native->window.display, true);
        put_rows(native, pixels, whole.rect, (uint8_t)geometry.depth);
    }
    free(pixels);
    return read;
}

static bool load(Native *native, GpuRecorder *recorder, GpuImage *image)
{
    xcb_connection_t *connection = native->window.display;
    const GpuRegion whole = gpu_image_whole(image);
    const GpuPitch pitch = {.row = (size_t)whole.rect.width * 4};
    bool ok = true;
    xcb_generic_error_t *error = NULL;
    xcb_get_image_reply_t *reply = xcb_get_image_reply(
        connection,
        xcb_get_image(connection, XCB_IMAGE_FORMAT_Z_PIXMAP, (xcb_drawable_t)native->window.window, 0, 0,
                      (uint16_t)whole.rect.width, (uint16_t)whole.rect.height, UINT32_MAX),
        &error);
    if (reply && (size_t)xcb_get_image_data_length(reply) == pitch.row * (size_t)whole.rect.height) {
        convert(xcb_get_image_data(reply), whole.rect, connection, false);
        ok = gpu_image_write(recorder, &whole, GPU_ASPECT_COLOR, xcb_get_image_data(reply), pitch) &&
             gpu_throttle(recorder);
    }
    free(reply);
    free(error);
    return ok;
}

Native *x11_pixmap_create(Display *display, Pixmap pixmap)
{
    static const NativeKind kind = {
        .query_size = query_size, .store = store, .load = load, .destroy = destroy};
    return (Native *)create(&kind, display, pixmap);
}
