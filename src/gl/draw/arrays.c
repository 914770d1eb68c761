#include "geometry/interleaved.h"
#include "gl/context.h"

#define TYPE(name) BIT(GL_##name - GL_BYTE)
#define REALS (TYPE(FLOAT) | TYPE(DOUBLE))
#define COORDINATES (TYPE(SHORT) | TYPE(INT) | REALS)
#define COLORS (TYPE(BYTE) | TYPE(UNSIGNED_BYTE) | TYPE(UNSIGNED_SHORT) | TYPE(UNSIGNED_INT) | COORDINATES)

/* Table 2.4. */
static const struct ArrayKind {
    GLenum pointer_name;
    GLint fewest, most;
    uint32_t types;
} kinds[ATTRIB_COUNT] = {
    [ATTRIB_POSITION] = {GL_VERTEX_ARRAY_POINTER, 2, 4, COORDINATES},
    [ATTRIB_NORMAL] = {GL_NORMAL_ARRAY_POINTER, 3, 3, TYPE(BYTE) | COORDINATES},
    [ATTRIB_COLOR] = {GL_COLOR_ARRAY_POINTER, 3, 4, COLORS},
    [ATTRIB_SECONDARY] = {GL_SECONDARY_COLOR_ARRAY_POINTER, 3, 3, COLORS},
    [ATTRIB_FOG] = {GL_FOG_COORDINATE_ARRAY_POINTER, 1, 1, REALS},
    [ATTRIB_TEXCOORD] = {GL_TEXTURE_COORD_ARRAY_POINTER, 1, 4, COORDINATES},
    [ATTRIB_EDGE_FLAG] = {GL_EDGE_FLAG_ARRAY_POINTER, 1, 1, TYPE(UNSIGNED_BYTE)},
    [ATTRIB_INDEX] = {GL_INDEX_ARRAY_POINTER, 1, 1, TYPE(UNSIGNED_BYTE) | COORDINATES},
};

static unsigned attrib_of(const GlContext *ctx, unsigned kind)
{
    return kind == ATTRIB_TEXCOORD ? kind + ctx->array.client_unit : kind;
}

VertexArrayState vertex_arrays_initial(void)
{
    VertexArrayState state = {0};
    for (unsigned i = 0; i < ATTRIB_COUNT; i++)
        state.pointers[i] = (ArrayPointer){.type = i == ATTRIB_EDGE_FLAG ? GL_UNSIGNED_BYTE : GL_FLOAT,
                                           .size = kinds[i].most ? kinds[i].most : 4};
    return state;
}

void vertex_arrays_assign(VertexArrayState *to, const VertexArrayState *from)
{
    for (unsigned i = 0; i < ATTRIB_COUNT; i++)
        buffer_assign(&to->pointers[i].buffer, from->pointers[i].buffer);
    buffer_assign(&to->element_buffer, from->element_buffer);
    *to = *from;
}

void arrays_assign(ArrayState *to, const ArrayState *from)
{
    vertex_arrays_assign(&to->vertex, &from->vertex);
    buffer_assign(&to->array_buffer, from->array_buffer);
    *to = *from;
}

void arrays_release(ArrayState *state)
{
    arrays_assign(state, &(ArrayState){0});
}

void arrays_changed(GlContext *ctx)
{
    ctx->drawing.fetcher.valid = false;
}

void arrays_forget_buffer(GlContext *ctx, const BufferObject *buffer)
{
    VertexArrayState *state = &ctx->array.vertex;
    for (ArrayPointer *array = state->pointers; array < state->pointers + ATTRIB_COUNT; array++) {
        if (array->buffer == buffer) {
            buffer_assign(&array->buffer, NULL);
            array->orphaned = true;
        }
    }
    if (ctx->array.array_buffer == buffer)
        buffer_assign(&ctx->array.array_buffer, NULL);
    if (state->element_buffer == buffer)
        buffer_assign(&state->element_buffer, NULL);
    arrays_changed(ctx);
}

ALWAYS_INLINE void store_pointer(GlContext *ctx, unsigned attrib, ArrayPointer next)
{
    ArrayPointer *array = &ctx->array.vertex.pointers[attrib];
    next.buffer = ctx->array.array_buffer;
    array->count = next.count;
    if (array->pointer == next.pointer && array->buffer == next.buffer && array->type == next.type &&
        array->size == next.size && array->stride == next.stride && !array->orphaned)
        return;
    buffer_assign(&array->buffer, next.buffer);
    arrays_changed(ctx);
    *array = next;
}

static void set_pointer(GlContext *ctx, unsigned kind, GLint size, GLenum type, GLsizei stride, GLsizei count,
                        const void *pointer)
{
    if (UNLIKELY(size < kinds[kind].fewest || size > kinds[kind].most)) {
        GL_REQUIRE(ctx, size == GL_BGRA && (kind == ATTRIB_COLOR || kind == ATTRIB_SECONDARY),
                   GL_INVALID_VALUE, "size %d is not accepted", size);
        GL_REQUIRE(ctx, type == GL_UNSIGNED_BYTE, GL_INVALID_OPERATION, "GL_BGRA is only for unsigned bytes");
    }
    GL_REQUIRE(ctx, stride >= 0 && count >= 0, GL_INVALID_VALUE, "stride %d or count %d is negative", stride,
               count);
    GL_REQUIRE_ENUM(ctx, type - GL_BYTE <= GL_DOUBLE - GL_BYTE && kinds[kind].types & BIT(type - GL_BYTE),
                    type);
    store_pointer(ctx, attrib_of(ctx, kind), (ArrayPointer){pointer, NULL, type, size, stride, count, false});
}

void gl_vertex_pointer(GlContext *ctx, GLint size, GLenum type, GLsizei stride, const void *pointer)
{
    set_pointer(ctx, ATTRIB_POSITION, size, type, stride, 0, pointer);
}

void gl_vertex_pointer_ext(GlContext *ctx, GLint size, GLenum type, GLsizei stride, GLsizei count,
                           const void *pointer)
{
    set_pointer(ctx, ATTRIB_POSITION, size, type, stride, count, pointer);
}

void gl_normal_pointer(GlContext *ctx, GLenum type, GLsizei stride, const void *pointer)
{
    set_pointer(ctx, ATTRIB_NORMAL, 3, type, stride, 0, pointer);
}

void gl_normal_pointer_ext(GlContext *ctx, GLenum type, GLsizei stride, GLsizei count, const void *pointer)
{
    set_pointer(ctx, ATTRIB_NORMAL, 3, type, stride, count, pointer);
}

void gl_color_pointer(GlContext *ctx, GLint size, GLenum type, GLsizei stride, const void *pointer)
{
    set_pointer(ctx, ATTRIB_COLOR, size, type, stride, 0, pointer);
}

void gl_color_pointer_ext(GlContext *ctx, GLint size, GLenum type, GLsizei stride, GLsizei count,
                          const void *pointer)
{
    set_pointer(ctx, ATTRIB_COLOR, size, type, stride, count, pointer);
}

void gl_secondary_color_pointer(GlContext *ctx, GLint size, GLenum type, GLsizei stride, const void *pointer)
{
    set_pointer(ctx, ATTRIB_SECONDARY, size, type, stride, 0, pointer);
}

void gl_fog_coord_pointer(GlContext *ctx, GLenum type, GLsizei stride, const void *pointer)
{
    set_pointer(ctx, ATTRIB_FOG, 1, type, stride, 0, pointer);
}

void gl_index_pointer(GlContext *ctx, GLenum type, GLsizei stride, const void *pointer)
{
    set_pointer(ctx, ATTRIB_INDEX, 1, type, stride, 0, pointer);
}

void gl_index_pointer_ext(GlContext *ctx, GLenum type, GLsizei stride, GLsizei count, const void *pointer)
{
    set_pointer(ctx, ATTRIB_INDEX, 1, type, stride, count, pointer);
}

void gl_tex_coord_pointer(GlContext *ctx, GLint size, GLenum type, GLsizei stride, const void *pointer)
{
    set_pointer(ctx, ATTRIB_TEXCOORD, size, type, stride, 0, pointer);
}

void gl_tex_coord_pointer_ext(GlContext *ctx, GLint size, GLenum type, GLsizei stride, GLsizei count,
                              const void *pointer)
{
    set_pointer(ctx, ATTRIB_TEXCOORD, size, type, stride, count, pointer);
}

void gl_edge_flag_pointer(GlContext *ctx, GLsizei stride, const void *pointer)
{
    set_pointer(ctx, ATTRIB_EDGE_FLAG, 1, GL_UNSIGNED_BYTE, stride, 0, pointer);
}

void gl_edge_flag_pointer_ext(GlContext *ctx, GLsizei stride, GLsizei count, const GLboolean *pointer)
{
    set_pointer(ctx, ATTRIB_EDGE_FLAG, 1, GL_UNSIGNED_BYTE, stride, count, pointer);
}

/* A size of zero turns the array off. */
ALWAYS_INLINE void interleave(GlContext *ctx, unsigned attrib, GLint size, GLenum type, GLsizei stride,
                              uintptr_t address)
{
    if (ctx->array.vertex.enabled[attrib] != (size > 0)) {
        ctx->array.vertex.enabled[attrib] = size > 0;
        arrays_changed(ctx);
    }
    if (size) /* NOLINTNEXTLINE(performance-no-int-to-ptr): with a buffer, the pointer is only a number */
        store_pointer(ctx, attrib, (ArrayPointer){(const void *)address, NULL, type, size, stride, 0, false});
}

void gl_interleaved_arrays(GlContext *ctx, GLenum format, GLsizei stride, const void *pointer)
{
    static const unsigned never[] = {ATTRIB_EDGE_FLAG, ATTRIB_INDEX, ATTRIB_SECONDARY, ATTRIB_FOG};
    const InterleavedFormat *row = interleaved_format(format);
    GL_REQUIRE(ctx, stride >= 0, GL_INVALID_VALUE, "stride %d is negative", stride);
    GL_REQUIRE_ENUM(ctx, row, format);

    const uintptr_t base = (uintptr_t)pointer;
    stride = stride ? stride : row->stride;
    UNROLLED
    for (size_t i = 0; i < ARRAY_SIZE(never); i++)
        interleave(ctx, never[i], 0, GL_NONE, 0, 0);
    interleave(ctx, attrib_of(ctx, ATTRIB_TEXCOORD), row->texcoord_size, GL_FLOAT, stride, base);
    interleave(ctx, ATTRIB_COLOR, row->color_size, row->color_type, stride, base + row->color_offset);
    interleave(ctx, ATTRIB_NORMAL, row->normal_size, GL_FLOAT, stride, base + row->normal_offset);
    interleave(ctx, ATTRIB_POSITION, row->position_size, GL_FLOAT, stride, base + row->position_offset);
}

void gl_client_active_texture(GlContext *ctx, GLenum texture)
{
    GL_REQUIRE_ENUM(ctx, texture - GL_TEXTURE0 < MAX_TEXTURE_UNITS, texture);
    ctx->array.client_unit = texture - GL_TEXTURE0;
}

void gl_lock_arrays(GlContext *ctx, GLint first, GLsizei count)
{
    GL_REQUIRE(ctx, first >= 0 && count > 0, GL_INVALID_VALUE, "first %d or count %d is out of range", first,
               count);
    GL_REQUIRE(ctx, !ctx->array.lock_count, GL_INVALID_OPERATION, "the arrays are already locked");
    ctx->array.lock_first = first;
    ctx->array.lock_count = count;
}

void gl_unlock_arrays(GlContext *ctx)
{
    GL_REQUIRE(ctx, ctx->array.lock_count, GL_INVALID_OPERATION, "the arrays are not locked");
    ctx->array.lock_first = ctx->array.lock_count = 0;
    locked_unlock(&ctx->drawing.fetcher.locked);
}

void gl_get_pointerv(GlContext *ctx, GLenum pname, void **params)
{
    for (unsigned kind = 0; pname && kind < ATTRIB_COUNT; kind++) {
        if (kinds[kind].pointer_name == pname) {
            *params = (void *)ctx->array.vertex.pointers[attrib_of(ctx, kind)].pointer;
            return;
        }
    }
    GL_REQUIRE_ENUM(ctx, pname == GL_FEEDBACK_BUFFER_POINTER || pname == GL_SELECTION_BUFFER_POINTER, pname);
    *params = pname == GL_FEEDBACK_BUFFER_POINTER ? (void *)ctx->software.feedback.buffer
                                                  : ctx->software.selection.buffer;
}
