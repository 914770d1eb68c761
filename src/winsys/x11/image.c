#include "winsys/x11/image.h"

#include <stdlib.h>

static bool take_masks(const xcb_depth_t *depth, xcb_visualid_t id, X11Format *out)
{
    for (xcb_visualtype_iterator_t next = xcb_depth_visuals_iterator(depth); next.rem;
         xcb_visualtype_next(&next)) {
        const xcb_visualtype_t *visual = next.data;
        if (visual->_class < XCB_VISUAL_CLASS_TRUE_COLOR || (id != XCB_NONE && visual->visual_id != id))
            continue;
        const uint32_t colors = visual->red_mask | visual->green_mask | visual->blue_mask;
        *out = (X11Format){
            .depth = depth->depth,
            .masks = {visual->red_mask, visual->green_mask, visual->blue_mask,
                      depth->depth == 32 ? ~colors : 0},
        };
        return true;
    }
    return false;
}

static bool take_layout(const xcb_setup_t *setup, X11Format *out)
{
    for (xcb_format_iterator_t next = xcb_setup_pixmap_formats_iterator(setup); next.rem;
         xcb_format_next(&next)) {
        if (next.data->depth == out->depth) {
            out->pixel_bytes = next.data->bits_per_pixel / 8;
            out->row_alignment = next.data->scanline_pad / 8;
        }
    }
    out->most_first = setup->image_byte_order == XCB_IMAGE_ORDER_MSB_FIRST;
    return out->pixel_bytes;
}

bool x11_format_find(const xcb_setup_t *setup, xcb_visualid_t visual, uint8_t depth, X11Format *out)
{
    for (xcb_screen_iterator_t screen = xcb_setup_roots_iterator(setup); screen.rem; xcb_screen_next(&screen))
        for (xcb_depth_iterator_t next = xcb_screen_allowed_depths_iterator(screen.data); next.rem;
             xcb_depth_next(&next))
            if ((visual != XCB_NONE || next.data->depth == depth) && take_masks(next.data, visual, out))
                return take_layout(setup, out);
    return false;
}

static bool is_bgra(const X11Format *format)
{
    return format->pixel_bytes == 4 && !format->most_first && format->masks[0] == 0xff0000 &&
           format->masks[2] == 0xff;
}

/* For each of a pixel's four bytes, the bits that each of its values sets. */
typedef uint32_t Shares[4][UINT8_MAX + 1];

static void find_shares(const X11Format *format, bool blue_first, Shares out)
{
    for (unsigned channel = 0; channel < 4; channel++) {
        const uint32_t mask = format->masks[blue_first && channel < 3 ? 2 - channel : channel];
        const unsigned shift = mask ? (unsigned)__builtin_ctz(mask) : 0;
        for (uint32_t value = 0; value <= UINT8_MAX; value++)
            out[channel][value] = (value * (mask >> shift) + UINT8_MAX / 2) / UINT8_MAX << shift;
    }
}

static unsigned byte_shift(const X11Format *format, unsigned byte)
{
    return 8 * (format->most_first ? format->pixel_bytes - 1 - byte : byte);
}

static void pack_row(const X11Format *format, Shares shares, const uint8_t *in, uint32_t width, uint8_t *out)
{
    for (const uint8_t *end = in + 4 * (size_t)width; in < end; in += 4) {
        const uint32_t pixel = shares[0][in[0]] | shares[1][in[1]] | shares[2][in[2]] | shares[3][in[3]];
        for (unsigned byte = 0; byte < format->pixel_bytes; byte++)
            *out++ = (uint8_t)(pixel >> byte_shift(format, byte));
    }
}

void x11_image_pack(const X11Format *format, const GpuPixels *pixels, uint8_t *out)
{
    const bool is_same = pixels->blue_first && is_bgra(format);
    const size_t row = x11_row_size(format, pixels->width);
    Shares shares;
    if (!is_same)
        find_shares(format, pixels->blue_first, shares);
    for (uint32_t y = 0; y < pixels->height; y++, out += row) {
        const uint8_t *in = pixels->top_row + (ptrdiff_t)y * pixels->pitch;
        if (is_same)
            memcpy(out, in, 4 * (size_t)pixels->width);
        else
            pack_row(format, shares, in, pixels->width, out);
    }
}

static uint8_t channel_of(uint32_t pixel, uint32_t mask)
{
    return mask ? (uint8_t)(((uint64_t)(pixel & mask) * UINT8_MAX + mask / 2) / mask) : UINT8_MAX;
}

void x11_image_unpack(const X11Format *format, const uint8_t *image, uint32_t width, uint32_t height,
                      uint8_t *out)
{
    for (uint32_t y = height; y--;) {
        const uint8_t *in = image + y * x11_row_size(format, width);
        for (uint32_t x = 0; x < width; x++) {
            uint32_t pixel = 0;
            for (unsigned byte = 0; byte < format->pixel_bytes; byte++)
                pixel |= (uint32_t)*in++ << byte_shift(format, byte);
            for (unsigned channel = 0; channel < 4; channel++)
                *out++ = channel_of(pixel, format->masks[channel]);
        }
    }
}

void x11_image_put(xcb_connection_t *connection, xcb_drawable_t drawable, const X11Format *format,
                   const uint8_t *image, uint32_t width, uint32_t height)
{
    enum { MOST_BYTES = 128 << 10 }; /* of a request, with no extension */
    const xcb_gcontext_t gc = xcb_generate_id(connection);
    const uint32_t row = (uint32_t)x11_row_size(format, width), step = MAX(MOST_BYTES / row, 1);
    x11_ignore(connection, xcb_create_gc_checked(connection, gc, drawable, 0, NULL));
    for (uint32_t y = 0; y < height; y += step) {
        const uint32_t rows = MIN(step, height - y);
        x11_ignore(connection, xcb_put_image_checked(connection, XCB_IMAGE_FORMAT_Z_PIXMAP, drawable, gc,
                                                     (uint16_t)width, (uint16_t)rows, 0, (int16_t)y, 0,
                                                     format->depth, rows * row, image + (size_t)y * row));
    }
    free(xcb_request_check(connection, xcb_free_gc_checked(connection, gc)));
}
