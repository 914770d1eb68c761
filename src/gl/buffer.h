/* Buffer objects. Their bytes live on the host. Those that change between draws are streamed from there like
 * a client array, and those that are drawn again unchanged are uploaded to the device. */
#pragma once

#include <pumice/gl_enums.h>
#include <stdatomic.h>

#include "gl/gl.h"

/* The end is not included. */
typedef struct ByteRange {
    size_t begin, end;
} ByteRange;

typedef struct BufferObject {
    atomic_uint references;
    GLuint name;
    GLenum usage, access;
    GLbitfield mapped; /* the GL_MAP_* bits of a mapping, or zero */
    ByteRange mapped_bytes;
    size_t size;
    uint8_t *data;     /* NULL when the size is zero */
    uint64_t store;    /* unique in the process to this `data` and `size`, and never zero */
    uint64_t revision; /* likewise, to these contents */

    /* A draw changes these under the share group's lock. */
    GpuBuffer *device;       /* or NULL */
    ByteRange stale;         /* what that lacks; zero if nothing */
    atomic_bool is_uploaded; /* it lacks nothing; may be read without the lock */
    bool was_drawn;
    bool is_volatile; /* it has been written after a draw */
    size_t streamed;  /* bytes, since the last write */
} BufferObject;

/* Whether a draw can read some bytes from `device`, which may be brought up to date for it. If not, the
 * caller streams them, at `cost` bytes. */
bool buffer_is_on_device(GlContext *ctx, BufferObject *buffer, ByteRange bytes, size_t cost);

/* Call after changing some bytes of `data`. */
void buffer_note_write(BufferObject *buffer, ByteRange bytes);

/* A number for `store` or `revision`. */
uint64_t buffer_next_revision(void);

/* NULL with the error raised. */
BufferObject *buffer_bound_to(GlContext *ctx, GLenum target);

/* Likewise, and the range must lie within it. */
BufferObject *buffer_bound_with_range(GlContext *ctx, GLenum target, GLintptr offset, GLsizeiptr size);

/* Accepts a buffer that is not mapped. */
void buffer_end_mapping(BufferObject *buffer);

/* Points `*binding` at `buffer`, counting references. Either may be NULL. */
void buffer_assign(BufferObject **binding, BufferObject *buffer);

/* Drops the name space's reference. */
void buffer_release(void *buffer);
