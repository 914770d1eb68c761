/* A pixmap's contents go to and from an image by way of the host's memory. */
#include <X11/Xlib-xcb.h>
#include <stdlib.h>

#include "winsys/x11/image.h"
#include "winsys/x11/x11.h"

typedef struct PixmapNative {
    X11Native base;
    X11Format format;
} PixmapNative;

static bool find_format(Display *display, uint32_t depth, X11Format *out)
{
    return x11_format_find(xcb_get_setup(XGetXCBConnection(display)), XCB_NONE, (uint8_t)depth, out);
}

bool x11_depth_is_usable(Display *display, uint32_t depth)
{
    X11Format format;
    return depth >= X11_LEAST_DEPTH && find_format(display, depth, &format);
}

static bool store(Native *native, GpuRecorder *recorder, GpuImage *image)
{
    const X11Format *format = &((PixmapNative *)native)->format;
    const GpuRegion whole = gpu_image_whole(image);
    const uint32_t width = gpu_image_desc(image)->width, height = gpu_image_desc(image)->height;
    const size_t row = 4 * (size_t)width;
    uint8_t *texels = calloc(height, row + x11_row_size(format, width));
    const bool read =
        texels && gpu_image_read(recorder, &whole, GPU_ASPECT_COLOR, texels, (GpuPitch){.row = row});
    if (read) {
        uint8_t *packed = texels + height * row;
        const GpuPixels pixels = {
            .top_row = packed - row, .pitch = -(ptrdiff_t)row, .width = width, .height = height};
        x11_image_pack(format, &pixels, packed);
        x11_image_put(native->window.display, (xcb_drawable_t)native->window.window, format, packed, width,
                      height);
    }
    free(texels);
    return read;
}

static bool write_image(const X11Format *format, const uint8_t *packed, GpuRecorder *recorder,
                        GpuImage *image)
{
    const GpuRegion whole = gpu_image_whole(image);
    const GpuImageDesc *desc = gpu_image_desc(image);
    const GpuPitch pitch = {.row = 4 * (size_t)desc->width};
    uint8_t *texels = calloc(desc->height, pitch.row);
    if (!texels)
        return false;
    x11_image_unpack(format, packed, desc->width, desc->height, texels);
    const bool written = gpu_image_write(recorder, &whole, GPU_ASPECT_COLOR, texels, pitch);
    free(texels);
    return written && gpu_throttle(recorder);
}

static bool load(Native *native, GpuRecorder *recorder, GpuImage *image)
{
    const X11Format *format = &((PixmapNative *)native)->format;
    xcb_connection_t *connection = native->window.display;
    const GpuImageDesc *desc = gpu_image_desc(image);
    xcb_generic_error_t *error = NULL;
    xcb_get_image_reply_t *reply = xcb_get_image_reply(
        connection,
        xcb_get_image(connection, XCB_IMAGE_FORMAT_Z_PIXMAP, (xcb_drawable_t)native->window.window, 0, 0,
                      (uint16_t)desc->width, (uint16_t)desc->height, UINT32_MAX),
        &error);
    bool ok = true;
    if (reply && (size_t)xcb_get_image_data_length(reply) >= x11_row_size(format, desc->width) * desc->height)
        ok = write_image(format, xcb_get_image_data(reply), recorder, image);
    free(reply);
    free(error);
    return ok;
}

static void destroy(Native *native)
{
    free(native);
}

Native *x11_pixmap_create(Display *display, Pixmap pixmap)
{
    static const NativeKind kind = {
        .query_size = x11_native_size, .store = store, .load = load, .destroy = destroy};
    X11Geometry geometry;
    X11Format format;
    if (!x11_geometry(display, pixmap, &geometry) || !find_format(display, geometry.depth, &format))
        return NULL;
    PixmapNative *native = malloc(sizeof *native);
    if (native)
        *native = (PixmapNative){.base = x11_native(&kind, display, pixmap), .format = format};
    return (Native *)native;
}
