#include "winsys/x11/frames.h"

#include <stdlib.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <unistd.h>

/* MIT-SHM 1.2. */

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

static bool request(const X11Frames *frames, uint8_t opcode, void *body, size_t size, int *descriptor)
{
    return x11_request(frames->connection, (X11Request){&shm_extension, opcode, body, size, descriptor});
}

static void detach(X11Frames *frames)
{
    if (!frames->shared)
        return;
    request(frames, SHM_DETACH, &(ShmDetach){.segment = frames->segment}, sizeof(ShmDetach), NULL);
    munmap(frames->shared, frames->shared_size);
    frames->shared = NULL;
    frames->shared_size = 0;
}

/* Passing a descriptor over any other kind of socket would break the connection. */
static bool is_local(xcb_connection_t *connection)
{
    struct sockaddr_storage address = {0};
    socklen_t size = sizeof address;
    return getsockname(xcb_get_file_descriptor(connection), (struct sockaddr *)&address, &size) == 0 &&
           address.ss_family == AF_UNIX;
}

static bool attach(X11Frames *frames, size_t size)
{
    int descriptor = is_local(frames->connection) ? memfd_create("pumice-frame", MFD_CLOEXEC) : -1;
    if (descriptor < 0)
        return false;
    void *memory = MAP_FAILED;
    if (ftruncate(descriptor, (off_t)size) == 0)
        memory = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, descriptor, 0);
    if (memory == MAP_FAILED) {
        close(descriptor);
        return false;
    }
    if (!frames->segment)
        frames->segment = xcb_generate_id(frames->connection);
    ShmAttachFd body = {.segment = frames->segment, .read_only = true};
    if (!request(frames, SHM_ATTACH_FD, &body, sizeof body, &descriptor)) {
        munmap(memory, size);
        return false;
    }
    frames->shared = memory;
    frames->shared_size = size;
    return true;
}

void x11_frames_release(X11Frames *frames)
{
    if (frames->gc)
        x11_ignore(frames->connection, xcb_free_gc_checked(frames->connection, frames->gc));
    detach(frames);
    bytes_free(&frames->unshared);
}

static void put_shared(X11Frames *frames, uint16_t width, uint16_t height)
{
    if (!frames->gc) {
        frames->gc = xcb_generate_id(frames->connection);
        x11_ignore(frames->connection,
                   xcb_create_gc_checked(frames->connection, frames->gc, frames->window, 0, NULL));
    }
    ShmPutImage body = {
        .drawable = frames->window,
        .gc = frames->gc,
        .total_width = width,
        .total_height = height,
        .width = width,
        .height = height,
        .depth = frames->format.depth,
        .format = XCB_IMAGE_FORMAT_Z_PIXMAP,
        .segment = frames->segment,
    };
    request(frames, SHM_PUT_IMAGE, &body, sizeof body, NULL);
}

bool x11_frames_put(X11Frames *frames, const GpuPixels *pixels)
{
    const size_t size = x11_row_size(&frames->format, pixels->width) * pixels->height;
    if (xcb_connection_has_error(frames->connection))
        return true;
    if (!frames->cannot_share && (size > frames->shared_size || size < frames->shared_size / 4)) {
        detach(frames);
        frames->cannot_share = !attach(frames, size);
    }
    uint8_t *image = frames->shared ? frames->shared : bytes_scratch(&frames->unshared, size, 1);
    if (!image)
        return false;
    x11_image_pack(&frames->format, pixels, image);
    if (frames->shared)
        put_shared(frames, (uint16_t)pixels->width, (uint16_t)pixels->height);
    else
        x11_image_put(frames->connection, frames->window, &frames->format, image, pixels->width,
                      pixels->height);
    return true;
}
