/* The client's vertex array state. */
#pragma once

#include "geometry/array.h"
#include "gl/buffer.h"
#include "gl/names.h"

typedef struct ArrayPointer {
    const void *pointer; /* an offset when there is a buffer */
    BufferObject *buffer;
    GLenum type;
    GLint size;     /* or GL_BGRA */
    GLsizei stride; /* as given */
    GLsizei count;  /* of GL_EXT_vertex_array; only reported */
    bool orphaned;  /* its buffer was deleted, so the pointer is an offset into nothing */
} ArrayPointer;

/* What a vertex array object holds. Here and below, buffers are counted references. */
typedef struct VertexArrayState {
    bool enabled[ATTRIB_COUNT];
    ArrayPointer pointers[ATTRIB_COUNT];
    BufferObject *element_buffer;
} VertexArrayState;

typedef struct ArrayState {
    VertexArrayState vertex; /* of the bound object */
    BufferObject *array_buffer;
    unsigned client_unit;
    GLint lock_first;
    GLsizei lock_count;
} ArrayState;

typedef struct ArrayObjects {
    Names names; /* not shared between contexts */
    GLuint bound;
    VertexArrayState unnamed; /* object zero's, while another is bound */
} ArrayObjects;

VertexArrayState vertex_arrays_initial(void);
void array_objects_release(GlContext *ctx);

/* False, changing nothing, if there is no such object. */
bool array_objects_bind(GlContext *ctx, GLuint name);

/* Copies the state, or drops it, counting references. */
void vertex_arrays_assign(VertexArrayState *to, const VertexArrayState *from);
void arrays_assign(ArrayState *to, const ArrayState *from);
void arrays_release(ArrayState *state);

/* Call after changing the array state from outside. */
void arrays_changed(GlContext *ctx);

/* Unbinds a buffer that is being deleted. */
void arrays_forget_buffer(GlContext *ctx, const BufferObject *buffer);
