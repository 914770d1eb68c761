#include <stdlib.h>

#include "gl/context.h"

void buffer_release(void *object)
{
    BufferObject *buffer = object;
    if (!buffer || --buffer->references)
        return;
    gpu_buffer_unref(buffer->device);
    free(buffer->data);
    free(buffer);
}

void buffer_assign(BufferObject **binding, BufferObject *buffer)
{
    if (*binding == buffer)
        return;
    if (buffer)
        buffer->references++;
    buffer_release(*binding);
    *binding = buffer;
}

/* NULL with the error raised. */
static BufferObject **binding_of(GlContext *ctx, GLenum target)
{
    switch (target) {
    case GL_ARRAY_BUFFER:
        return &ctx->array.array_buffer;
    case GL_ELEMENT_ARRAY_BUFFER:
        return &ctx->array.vertex.element_buffer;
    case GL_PIXEL_PACK_BUFFER_ARB:
        return &ctx->pack.buffer;
    case GL_PIXEL_UNPACK_BUFFER_ARB:
        return &ctx->unpack.buffer;
    default:
        gl_error(ctx, GL_INVALID_ENUM, "target 0x%04x is not accepted", target);
        return NULL;
    }
}

BufferObject *buffer_bound_to(GlContext *ctx, GLenum target)
{
    BufferObject **binding = binding_of(ctx, target);
    if (binding && !*binding)
        gl_error(ctx, GL_INVALID_OPERATION, "no buffer is bound to the target");
    return binding ? *binding : NULL;
}

void gl_gen_buffers(GlContext *ctx, GLsizei n, GLuint *buffers)
{
    gl_generate_names(ctx, &ctx->shared->buffers, &ctx->shared->lock, n, buffers);
}

GLboolean gl_is_buffer(GlContext *ctx, GLuint buffer)
{
    return gl_has_object(ctx, &ctx->shared->buffers, buffer);
}

static BufferObject *find_or_create(Names *names, GLuint name)
{
    BufferObject *buffer = names_find(names, name);
    if (buffer || !(buffer = malloc(sizeof *buffer)))
        return buffer;
    *buffer = (BufferObject){.references = 1,
                             .name = name,
                             .usage = GL_STATIC_DRAW,
                             .access = GL_READ_WRITE,
                             .store = buffer_next_revision(),
                             .revision = buffer_next_revision()};
    if (names_set(names, name, buffer))
        return buffer;
    free(buffer);
    return NULL;
}

void gl_bind_buffer(GlContext *ctx, GLenum target, GLuint buffer)
{
    BufferObject **binding = binding_of(ctx, target);
    if (!binding)
        return;
    mutex_lock(&ctx->shared->lock);
    BufferObject *object = buffer ? find_or_create(&ctx->shared->buffers, buffer) : NULL;
    if (gl_check_memory(ctx, object || !buffer))
        buffer_assign(binding, object);
    mutex_unlock(&ctx->shared->lock);
}

void gl_delete_buffers(GlContext *ctx, GLsizei n, const GLuint *buffers)
{
    GL_REQUIRE(ctx, n >= 0, GL_INVALID_VALUE, "n %d is negative", n);
    for (GLsizei i = 0; i < n; i++) {
        BufferObject *buffer = gl_take_object(ctx, &ctx->shared->buffers, buffers[i]);
        if (buffer) {
            buffer_end_mapping(buffer);
            arrays_forget_buffer(ctx, buffer);
            pixels_forget_buffer(ctx, buffer);
            buffer_release(buffer);
        }
    }
}

/* `data` may be NULL, or lie in the old store. */
static bool replace_store(BufferObject *buffer, size_t size, const void *data)
{
    uint8_t *store = size && size < INT32_MAX ? calloc(size, 1) : NULL;
    if (size && !store)
        return false;
    if (size && data)
        memcpy(store, data, size);
    gpu_buffer_unref(buffer->device);
    free(buffer->data);
    buffer->device = NULL;
    buffer->data = store;
    buffer->size = size;
    buffer->store = buffer_next_revision();
    buffer->stale = (ByteRange){0};
    buffer_note_write(buffer, (ByteRange){.end = size});
    return true;
}

static void write_bytes(BufferObject *buffer, size_t offset, size_t size, const void *data)
{
    memmove(buffer->data + offset, data, size);
    buffer_note_write(buffer, (ByteRange){.begin = offset, .end = offset + size});
}

/* Earlier draws have no use for the host's bytes, so a store that keeps its size is only written over. */
void gl_buffer_data(GlContext *ctx, GLenum target, GLsizeiptr size, const void *data, GLenum usage)
{
    GL_REQUIRE(ctx, size >= 0, GL_INVALID_VALUE, "size %ld is negative", size);
    GL_REQUIRE_ENUM(ctx, usage >= GL_STREAM_DRAW && usage <= GL_DYNAMIC_COPY && usage % 4 != 3, usage);
    BufferObject *buffer = buffer_bound_to(ctx, target);
    if (!buffer)
        return;

    if ((size_t)size != buffer->size) {
        if (!gl_check_memory(ctx, replace_store(buffer, (size_t)size, data)))
            return;
    } else if (size && data) {
        write_bytes(buffer, 0, (size_t)size, data);
    }
    buffer->usage = usage;
    buffer_end_mapping(buffer);
    buffer->access = GL_READ_WRITE;
}

BufferObject *buffer_bound_with_range(GlContext *ctx, GLenum target, GLintptr offset, GLsizeiptr size)
{
    BufferObject *buffer = buffer_bound_to(ctx, target);
    if (!buffer)
        return NULL;
    GL_REQUIRE_OR(ctx, NULL,
                  offset >= 0 && size >= 0 && size_add((size_t)offset, (size_t)size) <= buffer->size,
                  GL_INVALID_VALUE, "offset %ld and size %ld leave the buffer", offset, size);
    return buffer;
}

static BufferObject *unmapped_with_range(GlContext *ctx, GLenum target, GLintptr offset, GLsizeiptr size)
{
    BufferObject *buffer = buffer_bound_with_range(ctx, target, offset, size);
    if (!buffer)
        return NULL;
    GL_REQUIRE_OR(ctx, NULL, !buffer->mapped, GL_INVALID_OPERATION, "the buffer is mapped");
    return size ? buffer : NULL;
}

void gl_buffer_sub_data(GlContext *ctx, GLenum target, GLintptr offset, GLsizeiptr size, const void *data)
{
    BufferObject *buffer = unmapped_with_range(ctx, target, offset, size);
    if (buffer && data)
        write_bytes(buffer, (size_t)offset, (size_t)size, data);
}

void gl_get_buffer_sub_data(GlContext *ctx, GLenum target, GLintptr offset, GLsizeiptr size, void *data)
{
    const BufferObject *buffer = unmapped_with_range(ctx, target, offset, size);
    if (buffer)
        memmove(data, buffer->data + offset, (size_t)size);
}

void gl_get_buffer_parameter(GlContext *ctx, GLenum target, GLenum pname, Results results)
{
    const BufferObject *buffer = buffer_bound_to(ctx, target);
    if (!buffer)
        return;
    const size_t values[][2] = {
        {GL_BUFFER_SIZE, buffer->size},
        {GL_BUFFER_USAGE, buffer->usage},
        {GL_BUFFER_ACCESS, buffer->access},
        {GL_BUFFER_ACCESS_FLAGS, buffer->mapped},
        {GL_BUFFER_MAPPED, buffer->mapped != 0},
        {GL_BUFFER_MAP_OFFSET, buffer->mapped_bytes.begin},
        {GL_BUFFER_MAP_LENGTH, buffer->mapped_bytes.end - buffer->mapped_bytes.begin},
    };
    size_t row = 0;
    while (row < ARRAY_SIZE(values) && values[row][0] != pname)
        row++;
    GL_REQUIRE_ENUM(ctx, row < ARRAY_SIZE(values), pname);
    results_put(results, 0, (double)values[row][1]);
}
