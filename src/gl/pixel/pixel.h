/* Pixel rectangles and bitmaps, and the state that they pass through. */
#pragma once

#include "gl/framebuffer/framebuffer.h"
#include "pixels/convert.h"
#include "util/bytes.h"

struct ScreenVertex;

typedef struct PixelModeState {
    PixelTransfer transfer;
    float zoom_x, zoom_y;
    GLenum read_buffer; /* of the window; a framebuffer object has its own */
} PixelModeState;

typedef struct Pixels {
    PixelMap maps[PIXEL_MAP_COUNT];
    PixelPath path; /* the context's transfer modes and maps */
    Bytes read;     /* what was last read from the framebuffer */
    Bytes converted;
    GpuImage *rectangle; /* the source of the last one drawn */
} Pixels;

/* Also sets pixel_mode, but for the read buffer, and pack and unpack. */
void pixels_init(GlContext *ctx);
void pixels_release(GlContext *ctx);

/* For the end of a frame: frees scratch memory that a very large image has made grow. */
void pixels_trim(GlContext *ctx);

/* Copies an image out of the program's memory, as ctx->unpack says, for a list to keep. The copy is laid out
 * as PIXEL_STORE_TIGHT says, and the caller frees it. It is NULL if `pixels` is, or if the arguments are
 * ones that the command will refuse or that make the image empty. False with the error raised. */
MUST_CHECK bool pixels_copy_for_list(GlContext *ctx, unsigned dimensions, GLsizei width, GLsizei height,
                                     GLsizei depth, GLenum format, GLenum type, const void *pixels,
                                     void **copy);

/* Looks up a command's format and type. False with the error raised. */
MUST_CHECK bool pixels_require_encoding(GlContext *ctx, GLenum format, GLenum type, PixelEncoding *out);

/* Lays an image out under ctx->pack or ctx->unpack. False, with GL_INVALID_VALUE raised, when no memory could
 * hold it. */
MUST_CHECK bool pixels_require_layout(GlContext *ctx, PixelEncoding encoding, const PixelStore *store,
                                      unsigned dimensions, PixelExtent extent, PixelLayout *out);

/* Each turns a command's pointer into that of the memory which it means under ctx->unpack or ctx->pack. It
 * may still be NULL. False with the error raised. `unit` is the size of the data's type. */
MUST_CHECK bool pixels_find_source(GlContext *ctx, const PixelLayout *layout, const void **pixels);
MUST_CHECK bool pixels_find_destination(GlContext *ctx, const PixelLayout *layout, void **pixels);
MUST_CHECK bool pixels_find_bytes(GlContext *ctx, size_t size, size_t unit, const void **data);
MUST_CHECK bool pixels_find_room_for_bytes(GlContext *ctx, size_t size, size_t unit, void **data);

/* Counts the reference to the buffer. */
void pixel_store_assign(PixelStore *to, const PixelStore *from);

/* Unbinds a buffer that is being deleted. */
void pixels_forget_buffer(GlContext *ctx, const struct BufferObject *buffer);

/* Whether there are buffers to read one kind of pixel from. False with GL_INVALID_OPERATION raised. */
MUST_CHECK bool pixels_require_source(GlContext *ctx, const ReadBuffers *buffers, PixelKind kind);

/* Reads a rectangle that is not empty from buffers that have the kind, and waits for it. The result is an
 * image such as a program could have given, to unpack with `*layout`; no transfer has been applied. Pixels
 * outside the buffers are zero. Valid until the next command; NULL with GL_OUT_OF_MEMORY raised. */
const void *pixels_read_image(GlContext *ctx, const ReadBuffers *buffers, PixelKind kind, Rect rect,
                              PixelLayout *layout);

/* Room for pixels in one of our forms until the next call, or NULL. */
void *pixels_scratch(GlContext *ctx, size_t count, PixelForm form);

/* Copies part of the colour buffer on the device. With `alpha`, one that it lacks becomes opaque. */
MUST_CHECK bool pixels_copy_color(GlContext *ctx, const GpuPlane *to, int32_t x, int32_t y,
                                  const ReadBuffers *buffers, Rect rect, bool alpha);

/* The fragment that the raster position makes, as a corner for screen_rectangle. */
void pixels_raster_vertex(const GlContext *ctx, struct ScreenVertex *out);
