/* Pixel rectangles and bitmaps, and the state that they pass through. */
#pragma once

#include "gl/gl.h"
#include "pixels/store.h"

typedef struct PixelModeState {
    PixelTransfer transfer;
    float zoom_x, zoom_y;
    GLenum read_buffer; /* of the window; a framebuffer object has its own */
} PixelModeState;

typedef struct Pixels {
    PixelMap maps[PIXEL_MAP_COUNT];
} Pixels;

/* Also sets pixel_mode, but for the read buffer, and pack and unpack. */
void pixels_init(GlContext *ctx);
void pixels_release(GlContext *ctx);

/* Copies an image out of the program's memory, as ctx->unpack says, for a list to keep. The copy is laid out
 * as PIXEL_STORE_TIGHT says, and the caller frees it. It is NULL if `pixels` is, or if the arguments are
 * ones that the command will refuse or that make the image empty. False when out of memory. */
MUST_CHECK bool pixels_copy_for_list(GlContext *ctx, unsigned dimensions, GLsizei width, GLsizei height,
                                     GLsizei depth, GLenum format, GLenum type, const void *pixels,
                                     void **copy);
