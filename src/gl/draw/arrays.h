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
    bool orphaned;  /* its buffer was deleted, so the pointer is an offset into nothing */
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

void arrays_init(GlContext *ctx);

/* Copies the state, or drops it, counting references. */
void arrays_assign(ArrayState *to, const ArrayState *from);
void arrays_release(ArrayState *state);

/* Call after changing the array state from outside. */
void arrays_changed(GlContext *ctx);

/* Unbinds a buffer that is being deleted. */
void arrays_forget_buffer(GlContext *ctx, const BufferObject *buffer);
