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

static BufferObject **binding_of(GlContext *ctx, GLenum target)
{
    GL_REQUIRE_OR(ctx, NULL, target == GL_ARRAY_BUFFER || target == GL_ELEMENT_ARRAY_BUFFER, GL_INVALID_ENUM,
                  "target 0x%04x is not accepted", target);
    return target == GL_ARRAY_BUFFER ? &ctx->array.array_buffer : &ctx->array.element_buffer;
}

/* NULL with the error raised. */
static BufferObject *bound_to(GlContext *ctx, GLenum target)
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

static void end_mapping(BufferObject *buffer)
{
    if (buffer->mapped && buffer->access != GL_READ_ONLY)
        buffer_note_write(buffer, (ByteRange){.end = buffer->size});
    buffer->mapped = false;
}

void gl_delete_buffers(GlContext *ctx, GLsizei n, const GLuint *buffers)
{
    GL_REQUIRE(ctx, n >= 0, GL_INVALID_VALUE, "n %d is negative", n);
    for (GLsizei i = 0; i < n; i++) {
        BufferObject *buffer = gl_take_object(ctx, &ctx->shared->buffers, buffers[i]);
        if (buffer) {
            end_mapping(buffer);
            arrays_forget_buffer(ctx, buffer);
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
    BufferObject *buffer = bound_to(ctx, target);
    if (!buffer)
        return;

    if ((size_t)size != buffer->size) {
        if (!gl_check_memory(ctx, replace_store(buffer, (size_t)size, data)))
            return;
    } else if (size && data) {
        write_bytes(buffer, 0, (size_t)size, data);
    }
    buffer->usage = usage;
    end_mapping(buffer);
    buffer->access = GL_READ_WRITE;
}

static BufferObject *bound_with_range(GlContext *ctx, GLenum target, GLintptr offset, GLsizeiptr size)
{
    BufferObject *buffer = bound_to(ctx, target);
    if (!buffer)
        return NULL;
    GL_REQUIRE_OR(ctx, NULL,
                  offset >= 0 && size >= 0 && size_add((size_t)offset, (size_t)size) <= buffer->size,
                  GL_INVALID_VALUE, "offset %ld and size %ld leave the buffer", offset, size);
    GL_REQUIRE_OR(ctx, NULL, !buffer->mapped, GL_INVALID_OPERATION, "the buffer is mapped");
    return size ? buffer : NULL;
}

void gl_buffer_sub_data(GlContext *ctx, GLenum target, GLintptr offset, GLsizeiptr size, const void *data)
{
    BufferObject *buffer = bound_with_range(ctx, target, offset, size);
    if (buffer && data)
        write_bytes(buffer, (size_t)offset, (size_t)size, data);
}

void gl_get_buffer_sub_data(GlContext *ctx, GLenum target, GLintptr offset, GLsizeiptr size, void *data)
{
    const BufferObject *buffer = bound_with_range(ctx, target, offset, size);
    if (buffer)
        memmove(data, buffer->data + offset, (size_t)size);
}

void *gl_map_buffer(GlContext *ctx, GLenum target, GLenum access)
{
    GL_REQUIRE_OR(ctx, NULL, access >= GL_READ_ONLY && access <= GL_READ_WRITE, GL_INVALID_ENUM,
                  "access 0x%04x is not accepted", access);
    BufferObject *buffer = bound_to(ctx, target);
    if (!buffer)
        return NULL;
    GL_REQUIRE_OR(ctx, NULL, !buffer->mapped, GL_INVALID_OPERATION, "the buffer is already mapped");
    GL_REQUIRE_OR(ctx, NULL, buffer->size, GL_OUT_OF_MEMORY, "the buffer has no data store");
    buffer->mapped = true;
    buffer->access = access;
    return buffer->data;
}

GLboolean gl_unmap_buffer(GlContext *ctx, GLenum target)
{
    BufferObject *buffer = bound_to(ctx, target);
    if (!buffer)
        return GL_FALSE;
    GL_REQUIRE_OR(ctx, GL_FALSE, buffer->mapped, GL_INVALID_OPERATION, "the buffer is not mapped");
    end_mapping(buffer);
    return GL_TRUE;
}

void gl_get_buffer_parameter(GlContext *ctx, GLenum target, GLenum pname, Results results)
{
    const BufferObject *buffer = bound_to(ctx, target);
    if (!buffer)
        return;
    GL_REQUIRE_ENUM(ctx,
                    pname == GL_BUFFER_SIZE || pname == GL_BUFFER_USAGE || pname == GL_BUFFER_ACCESS ||
                        pname == GL_BUFFER_MAPPED,
                    pname);
    results_put(results, 0,
                pname == GL_BUFFER_SIZE     ? (GLenum)buffer->size
                : pname == GL_BUFFER_USAGE  ? buffer->usage
                : pname == GL_BUFFER_ACCESS ? buffer->access
                                            : buffer->mapped);
}

void gl_get_buffer_pointerv(GlContext *ctx, GLenum target, GLenum pname, void **params)
{
    GL_REQUIRE_ENUM(ctx, pname == GL_BUFFER_MAP_POINTER, pname);
    const BufferObject *buffer = bound_to(ctx, target);
    if (buffer)
        *params = buffer->mapped ? buffer->data : NULL;
}
