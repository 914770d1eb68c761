/* Where a command's pixels lie: in the program's memory, or in a pixel buffer object. */
#include "gl/context.h"

/* `unit` is the size of the type, of which an offset must be a multiple. */
static bool require_range(GlContext *ctx, const BufferObject *buffer, uintptr_t offset, size_t size,
                          size_t unit)
{
    GL_REQUIRE_OR(ctx, false, !buffer->mapped, GL_INVALID_OPERATION, "the pixel buffer is mapped");
    GL_REQUIRE_OR(ctx, false, offset % unit == 0, GL_INVALID_OPERATION,
                  "an offset of %zu is not a multiple of the type's size", (size_t)offset);
    GL_REQUIRE_OR(ctx, false, !size || size_add(offset, size) <= buffer->size, GL_INVALID_OPERATION,
                  "%zu bytes from offset %zu leave the pixel buffer", size, (size_t)offset);
    return true;
}

bool pixels_find_bytes(GlContext *ctx, size_t size, size_t unit, const void **data)
{
    const BufferObject *buffer = ctx->unpack.buffer;
    if (!buffer)
        return true;
    if (!require_range(ctx, buffer, (uintptr_t)*data, size, unit))
        return false;
    *data = size ? buffer->data + (uintptr_t)*data : NULL;
    return true;
}

bool pixels_find_room_for_bytes(GlContext *ctx, size_t size, size_t unit, void **data)
{
    BufferObject *buffer = ctx->pack.buffer;
    const uintptr_t offset = (uintptr_t)*data;
    if (!buffer)
        return true;
    if (!require_range(ctx, buffer, offset, size, unit))
        return false;
    *data = size ? buffer->data + offset : NULL;
    if (size)
        buffer_note_write(buffer, (ByteRange){.begin = offset, .end = offset + size});
    return true;
}

/* From the program's pointer to the end of the last pixel. */
static size_t reach_of(const PixelLayout *layout)
{
    const PixelExtent extent = layout->extent;
    if (!extent.width || !extent.height || !extent.depth)
        return 0;
    return pixel_layout_row(layout, extent.height - 1, extent.depth - 1) + pixel_layout_row_size(layout);
}

bool pixels_find_source(GlContext *ctx, const PixelLayout *layout, const void **pixels)
{
    return LIKELY(!ctx->unpack.buffer) ||
           pixels_find_bytes(ctx, reach_of(layout), MAX(layout->encoding.type->size, 1), pixels);
}

bool pixels_find_destination(GlContext *ctx, const PixelLayout *layout, void **pixels)
{
    return pixels_find_room_for_bytes(ctx, reach_of(layout), MAX(layout->encoding.type->size, 1), pixels);
}

void pixel_store_assign(PixelStore *to, const PixelStore *from)
{
    buffer_assign(&to->buffer, from->buffer);
    *to = *from;
}

void pixels_forget_buffer(GlContext *ctx, const BufferObject *buffer)
{
    if (ctx->pack.buffer == buffer)
        buffer_assign(&ctx->pack.buffer, NULL);
    if (ctx->unpack.buffer == buffer)
        buffer_assign(&ctx->unpack.buffer, NULL);
}
