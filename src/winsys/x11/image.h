/* Pictures as the X server lays them out, for any visual whose pixels hold their own colours. */
#pragma once

#include "vk/gpu.h"
#include "winsys/x11/request.h"

typedef struct X11Format {
    uint8_t depth, pixel_bytes, row_alignment;
    bool most_first;   /* the order of a pixel's bytes */
    uint32_t masks[4]; /* red, green, blue, alpha */
} X11Format;

/* That of a visual; or with XCB_NONE, of a pixmap of a depth. False if it has no masks. */
MUST_CHECK bool x11_format_find(const xcb_setup_t *setup, xcb_visualid_t visual, uint8_t depth,
                                X11Format *out);

static inline size_t x11_row_size(const X11Format *format, uint32_t width)
{
    return align_up((size_t)width * format->pixel_bytes, format->row_alignment);
}

/* Writes the top row first. */
void x11_image_pack(const X11Format *format, const GpuPixels *pixels, uint8_t *out);

/* Gives red, green, blue and alpha, with the bottom row first. */
void x11_image_unpack(const X11Format *format, const uint8_t *image, uint32_t width, uint32_t height,
                      uint8_t *out);

/* Sends a packed image through the socket, and waits for the server. Its errors are dropped. */
void x11_image_put(xcb_connection_t *connection, xcb_drawable_t drawable, const X11Format *format,
                   const uint8_t *image, uint32_t width, uint32_t height);
