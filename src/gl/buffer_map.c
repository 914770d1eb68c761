/* Mapping a buffer object. The program is given the host's own bytes, which no draw reads once it has been
 * made, so nothing ever waits. */
#include "gl/context.h"

enum { READ_AND_WRITE = GL_MAP_READ_BIT | GL_MAP_WRITE_BIT };

static void *map(GlContext *ctx, BufferObject *buffer, ByteRange bytes, GLbitfield flags)
{
    GL_REQUIRE_OR(ctx, NULL, !buffer->mapped, GL_INVALID_OPERATION, "the buffer is already mapped");
    GL_REQUIRE_OR(ctx, NULL, buffer->size, GL_OUT_OF_MEMORY, "the buffer has no data store");
    buffer->mapped = flags;
    buffer->mapped_bytes = bytes;
    buffer->access = GL_READ_ONLY + (flags & READ_AND_WRITE) - GL_MAP_READ_BIT; /* they are in one order */
    return buffer->data + bytes.begin;
}

void *gl_map_buffer(GlContext *ctx, GLenum target, GLenum access)
{
    GL_REQUIRE_OR(ctx, NULL, access >= GL_READ_ONLY && access <= GL_READ_WRITE, GL_INVALID_ENUM,
                  "access 0x%04x is not accepted", access);
    BufferObject *buffer = buffer_bound_to(ctx, target);
    return buffer
               ? map(ctx, buffer, (ByteRange){.end = buffer->size}, GL_MAP_READ_BIT + access - GL_READ_ONLY)
               : NULL;
}

void *gl_map_buffer_range(GlContext *ctx, GLenum target, GLintptr offset, GLsizeiptr length,
                          GLbitfield access)
{
    const GLbitfield not_for_reading =
        GL_MAP_INVALIDATE_RANGE_BIT | GL_MAP_INVALIDATE_BUFFER_BIT | GL_MAP_UNSYNCHRONIZED_BIT;
    BufferObject *buffer = buffer_bound_with_range(ctx, target, offset, length);
    if (!buffer)
        return NULL;
    GL_REQUIRE_OR(ctx, NULL, !(access & ~(READ_AND_WRITE | not_for_reading | GL_MAP_FLUSH_EXPLICIT_BIT)),
                  GL_INVALID_VALUE, "access 0x%x has unknown bits", access);
    GL_REQUIRE_OR(ctx, NULL, length, GL_INVALID_OPERATION, "length is zero");
    GL_REQUIRE_OR(ctx, NULL, access & READ_AND_WRITE, GL_INVALID_OPERATION,
                  "access neither reads nor writes");
    GL_REQUIRE_OR(ctx, NULL, !(access & GL_MAP_READ_BIT && access & not_for_reading), GL_INVALID_OPERATION,
                  "what is read cannot be invalidated or unsynchronised");
    GL_REQUIRE_OR(ctx, NULL, access & GL_MAP_WRITE_BIT || !(access & GL_MAP_FLUSH_EXPLICIT_BIT),
                  GL_INVALID_OPERATION, "only what is written can be flushed");
    return map(ctx, buffer, (ByteRange){.begin = (size_t)offset, .end = (size_t)(offset + length)}, access);
}

/* All of the range counts as written at its end, since programs forget to flush and get away with it. */
void gl_flush_mapped_buffer_range(GlContext *ctx, GLenum target, GLintptr offset, GLsizeiptr length)
{
    const BufferObject *buffer = buffer_bound_to(ctx, target);
    if (!buffer)
        return;
    GL_REQUIRE(ctx, offset >= 0 && length >= 0, GL_INVALID_VALUE, "offset %ld or length %ld is negative",
               offset, length);
    GL_REQUIRE(ctx, buffer->mapped & GL_MAP_FLUSH_EXPLICIT_BIT, GL_INVALID_OPERATION,
               "the buffer is not mapped for explicit flushes");
    GL_REQUIRE(ctx,
               size_add((size_t)offset, (size_t)length) <=
                   buffer->mapped_bytes.end - buffer->mapped_bytes.begin,
               GL_INVALID_VALUE, "offset %ld and length %ld leave the mapped range", offset, length);
}

void buffer_end_mapping(BufferObject *buffer)
{
    if (buffer->mapped & GL_MAP_WRITE_BIT && buffer->mapped_bytes.end <= buffer->size)
        buffer_note_write(buffer, buffer->mapped_bytes);
    buffer->mapped = 0;
    buffer->mapped_bytes = (ByteRange){0};
}

GLboolean gl_unmap_buffer(GlContext *ctx, GLenum target)
{
    BufferObject *buffer = buffer_bound_to(ctx, target);
    if (!buffer)
        return GL_FALSE;
    GL_REQUIRE_OR(ctx, GL_FALSE, buffer->mapped, GL_INVALID_OPERATION, "the buffer is not mapped");
    buffer_end_mapping(buffer);
    return GL_TRUE;
}

void gl_get_buffer_pointerv(GlContext *ctx, GLenum target, GLenum pname, void **params)
{
    GL_REQUIRE_ENUM(ctx, pname == GL_BUFFER_MAP_POINTER, pname);
    const BufferObject *buffer = buffer_bound_to(ctx, target);
    if (buffer)
        *params = buffer->mapped ? buffer->data + buffer->mapped_bytes.begin : NULL;
}
