/* glBegin, glEnd and what comes between. A vertex is copied from the current values to mapped memory,
 * unvalidated. */
#pragma once

#include "gl/context.h"

/* As glBegin, for a valid mode, when vertices are sure to follow. */
void immediate_begin(GlContext *ctx, GLenum mode);

/* Drops a primitive that was never ended. */
void immediate_abandon(GlContext *ctx);

/* Both faces' materials are about to change in mid-primitive. If true, the primitive has been ended at a
 * place where that makes no difference, and the caller begins it again afterwards. */
bool immediate_change_material(GlContext *ctx, const Material next[2]);

/* Adds a vertex for which there is no room yet, or drops it. */
void immediate_overflow(GlContext *ctx, Vec4 position);

/* Turns the elements gathered under MODE_ELEMENTS into vertices, and leaves that mode. */
void immediate_expand_elements(GlContext *ctx);

/* Sets the current values from one element of the enabled arrays, and with `emit` makes its vertex. */
void arrays_apply_element(GlContext *ctx, GLint index, bool emit);

/* Draws elements of the enabled arrays. `buffer` holds their indices, or is NULL. */
void arrays_draw(GlContext *ctx, GLenum mode, Elements elements, BufferObject *buffer);

static inline bool gl_require_outside_begin(GlContext *ctx)
{
    GL_REQUIRE_OR(ctx, false, !(ctx->mode & MODE_BEGIN), GL_INVALID_OPERATION, "inside glBegin/glEnd");
    return true;
}

static inline void gl_settle_elements(GlContext *ctx)
{
    if (ctx->mode & MODE_ELEMENTS)
        immediate_expand_elements(ctx);
}

ALWAYS_INLINE void gl_attribute(GlContext *ctx, unsigned attribute, Vec4 value)
{
    vec4_store(&ctx->current.attribs[attribute], value);
    ctx->drawing.changed_attribs |= BIT(attribute);
    if (attribute - ATTRIB_TEXCOORD < MAX_TEXTURE_UNITS && value.w != 1)
        ctx->drawing.projective |= BIT(attribute - ATTRIB_TEXCOORD);
}

ALWAYS_INLINE void immediate_write_vertex(GlContext *ctx, Vec4 position)
{
    Immediate *immediate = &ctx->drawing.immediate;
    Vec4 *out = immediate->cursor;
    const size_t size = immediate->vertex_size;
    if (immediate->bounded)
        vec4_store(&immediate->positions[immediate->vertex_count % MOST_BOUNDED_VERTICES], position);
    immediate->vertex_count++;
    immediate->cursor = (Vec4 *)((uint8_t *)out + size);
    vec4_store(out, position);

    /* Most vertices have a colour and one attribute more, which then need no loop. */
    const Vec4 *const *sources = immediate->sources;
    out[1] = *sources[0];
    if (size == 2 * sizeof(Vec4))
        return;
    out[2] = *sources[1];
    for (size_t i = 3; UNLIKELY(i * sizeof(Vec4) != size); i++)
        out[i] = *sources[i - 1];
}

ALWAYS_INLINE void gl_vertex(GlContext *ctx, Vec4 value)
{
    if (LIKELY((uintptr_t)ctx->drawing.immediate.cursor < (uintptr_t)ctx->drawing.immediate.limit))
        immediate_write_vertex(ctx, value);
    else
        immediate_overflow(ctx, value);
}

ALWAYS_INLINE void gl_array_element(GlContext *ctx, GLint i)
{
    GLint *gathered =
        ctx->mode & MODE_ELEMENTS && i >= 0 ? bytes_append(&ctx->drawing.immediate.elements, sizeof i) : NULL;
    if (LIKELY(gathered)) {
        *gathered = i;
        return;
    }
    gl_settle_elements(ctx);
    arrays_apply_element(ctx, i, true);
}
