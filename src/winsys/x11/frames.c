#include "winsys/x11/frames.h"

#include <stdlib.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <unistd.h>
#include <xcb/xcbext.h>

enum { DEPTH = 24 };

/* MIT-SHM 1.2. Three requests do not merit a library. XCB fills in each one's first four bytes. */

static xcb_extension_t shm_extension = {.name = "MIT-SHM"};

enum { SHM_DETACH = 2, SHM_PUT_IMAGE = 3, SHM_ATTACH_FD = 6 };

typedef struct ShmAttachFd {
    uint32_t header, segment;
    uint8_t read_only, padding[3];
} ShmAttachFd;

typedef struct ShmDetach {
    uint32_t header, segment;
} ShmDetach;

typedef struct ShmPutImage {
    uint32_t header, drawable, gc;
    uint16_t total_width, total_height, source_x, source_y, width, height;
    int16_t x, y;
    uint8_t depth, format, send_event, padding;
    uint32_t segment, offset;
} ShmPutImage;

/* Waits for the server, and says whether it raised no error. Takes over `descriptor`, unless that is -1. */
static bool request(xcb_connection_t *connection, uint8_t opcode, void *body, size_t size, int descriptor)
{
    const xcb_protocol_request_t description = {
        .count = 1, .ext = &shm_extension, .opcode = opcode, .isvoid = 1};
    struct iovec parts[3] = {[2] = {.iov_base = body, .iov_len = size}}; /* XCB uses the two before */
    const xcb_void_cookie_t cookie = {xcb_send_request_with_fds(connection, XCB_REQUEST_CHECKED, parts + 2,
                                                                &description, descriptor >= 0, &descriptor)};
    xcb_generic_error_t *error = xcb_request_check(connection, cookie);
    const bool ok = !error && !xcb_connection_has_error(connection);
    free(error);
    return ok;
}

/* Memory */

static void detach(X11Frames *frames)
{
    if (!frames->memory)
        return;
    request(frames->connection, SHM_DETACH, &(ShmDetach){.segment = frames->segment}, sizeof(ShmDetach), -1);
    munmap(frames->memory, frames->size);
    frames->memory = NULL;
    frames->size = 0;
}

static bool attach(X11Frames *frames, size_t size)
{
    const int descriptor = memfd_create("pumice-frame", MFD_CLOEXEC);
    if (descriptor < 0)
        return false;
    void *memory = MAP_FAILED;
    if (ftruncate(descriptor, (off_t)size) == 0)
        memory = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, descriptor, 0);
    if (memory == MAP_FAILED) {
        close(descriptor);
        return false;
    }
    ShmAttachFd body = {.segment = frames->segment, .read_only = true};
    if (!request(frames->connection, SHM_ATTACH_FD, &body, sizeof body, descriptor)) {
        munmap(memory, size);
        return false;
    }
    frames->memory = memory;
    frames->size = size;
    return true;
}

/* Opening */

/* Passing a descriptor over any other kind of socket would break the connection. */
static bool can_share_memory(xcb_connection_t *connection)
{
    struct sockaddr_storage address = {0};
    socklen_t size = sizeof address;
    if (getsockname(xcb_get_file_descriptor(connection), (struct sockaddr *)&address, &size) != 0)
        return false;
    const xcb_query_extension_reply_t *extension = xcb_get_extension_data(connection, &shm_extension);
    return address.ss_family == AF_UNIX && extension && extension->present;
}

static bool pixels_are_words(const xcb_setup_t *setup)
{
    for (xcb_format_iterator_t format = xcb_setup_pixmap_formats_iterator(setup); format.rem;
         xcb_format_next(&format))
        if (format.data->depth == DEPTH)
            return format.data->bits_per_pixel == 32 && setup->image_byte_order == XCB_IMAGE_ORDER_LSB_FIRST;
    return false;
}

static bool visual_is_bgr(const xcb_setup_t *setup, xcb_visualid_t id)
{
    for (xcb_screen_iterator_t screen = xcb_setup_roots_iterator(setup); screen.rem; xcb_screen_next(&screen))
        for (xcb_depth_iterator_t depth = xcb_screen_allowed_depths_iterator(screen.data); depth.rem;
             xcb_depth_next(&depth))
            for (xcb_visualtype_iterator_t visual = xcb_depth_visuals_iterator(depth.data); visual.rem;
                 xcb_visualtype_next(&visual))
                if (visual.data->visual_id == id)
                    return depth.data->depth == DEPTH && visual.data->red_mask == 0xff0000;
    return false;
}

static bool window_takes_bgra(xcb_connection_t *connection, xcb_window_t window)
{
    xcb_generic_error_t *error = NULL;
    xcb_get_window_attributes_reply_t *reply =
        xcb_get_window_attributes_reply(connection, xcb_get_window_attributes(connection, window), &error);
    const xcb_setup_t *setup = xcb_get_setup(connection);
    const bool takes = reply && pixels_are_words(setup) && visual_is_bgr(setup, reply->visual);
    free(reply);
    free(error);
    return takes;
}

bool x11_frames_open(X11Frames *frames)
{
    xcb_connection_t *connection = frames->connection;
    if (!can_share_memory(connection) || !window_takes_bgra(connection, frames->window))
        return false;
    frames->segment = xcb_generate_id(connection);
    if (!attach(frames, 1))
        return false;
    frames->gc = xcb_generate_id(connection);
    xcb_discard_reply(connection,
                      xcb_create_gc_checked(connection, frames->gc, frames->window, 0, NULL).sequence);
    return true;
}

void x11_frames_close(X11Frames *frames)
{
    if (frames->gc)
        xcb_discard_reply(frames->connection, xcb_free_gc_checked(frames->connection, frames->gc).sequence);
    frames->gc = 0;
    detach(frames);
}

bool x11_frames_put(X11Frames *frames, const GpuPixels *pixels)
{
    const size_t row = (size_t)pixels->width * 4, size = row * pixels->height;
    if (xcb_connection_has_error(frames->connection))
        return true;
    if (size > frames->size || size < frames->size / 4) {
        detach(frames);
        if (!attach(frames, size))
            return false;
    }
    for (uint32_t y = 0; y < pixels->height; y++)
        memcpy(frames->memory + y * row, pixels->top_row + (ptrdiff_t)y * pixels->pitch, row);

    const uint16_t width = (uint16_t)pixels->width, height = (uint16_t)pixels->height;
    ShmPutImage body = {
        .drawable = frames->window,
        .gc = frames->gc,
        .total_width = width,
        .total_height = height,
        .width = width,
        .height = height,
        .depth = DEPTH,
        .format = XCB_IMAGE_FORMAT_Z_PIXMAP,
        .segment = frames->segment,
    };
    request(frames->connection, SHM_PUT_IMAGE, &body, sizeof body, -1);
    return true;
}
