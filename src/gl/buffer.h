/* Buffer objects. The bytes live on the device, with a host copy for mapping and for the CPU's own reads. */
#pragma once

#include <pumice/gl_enums.h>
#include <stdatomic.h>

#include "gl/gl.h"

typedef struct BufferObject {
    atomic_uint references;
    GLuint name;
    GLenum usage, access;
    bool mapped;
    size_t size;
    uint8_t *data;     /* NULL when the size is zero */
    GpuBuffer *device; /* likewise */
    uint64_t revision; /* unique in the process to these contents, and never zero */
} BufferObject;

/* Points `*binding` at `buffer`, counting references. Either may be NULL. */
void buffer_assign(BufferObject **binding, BufferObject *buffer);

/* Drops the name space's reference. */
void buffer_release(void *buffer);
