/* The client's vertex array state. */
#pragma once

#include "geometry/array.h"
#include "gl/buffer.h"

typedef struct ArrayPointer {
    const void *pointer; /* an offset when there is a buffer */
    BufferObject *buffer;
    GLenum type;
    GLint size;
    GLsizei stride; /* as given */
    GLsizei count;  /* of GL_EXT_vertex_array; only reported */
} ArrayPointer;

/* Buffers are counted references. */
typedef struct ArrayState {
    bool enabled[ATTRIB_COUNT];
    ArrayPointer pointers[ATTRIB_COUNT];
    BufferObject *array_buffer, *element_buffer;
    unsigned client_unit;
    GLint lock_first;
    GLsizei lock_count;
} ArrayState;

/* Call after changing the array state from outside, or the storage or mapping of any buffer. */
void arrays_changed(GlContext *ctx);
