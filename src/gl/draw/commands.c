/* The commands that draw from arrays. Each checks its arguments once, whether it draws or is compiled into a
 * list. */
#include "gl/draw/immediate.h"
#include "gl/list/record.h"

typedef struct Action {
    void (*refuse)(GlContext *ctx, GLenum error, const char *rule);
    void (*draw)(GlContext *ctx, GLenum mode, Elements elements, BufferObject *buffer);
} Action;

static void raise_error(GlContext *ctx, GLenum error, const char *rule)
{
    gl_error(ctx, error, "%s", rule);
}

static const Action drawing = {raise_error, arrays_draw}, recording = {list_record_error, list_record_arrays};

ALWAYS_INLINE bool require(GlContext *ctx, const Action *action, bool condition, GLenum error,
                           const char *rule)
{
    if (UNLIKELY(!condition))
        action->refuse(ctx, error, rule);
    return condition;
}

ALWAYS_INLINE bool require_counts(GlContext *ctx, const Action *action, GLenum mode, const GLsizei *counts,
                                  GLsizei draws)
{
    bool positive = draws >= 0;
    for (GLsizei i = 0; i < draws; i++)
        positive &= counts[i] >= 0;
    return require(ctx, action, positive, GL_INVALID_VALUE, "a count is negative") &&
           require(ctx, action, primitive_is_valid(mode), GL_INVALID_ENUM, "mode is not a primitive");
}

ALWAYS_INLINE void draw_arrays(GlContext *ctx, const Action *action, GLenum mode, const GLint *firsts,
                               const GLsizei *counts, GLsizei draws)
{
    if (!require_counts(ctx, action, mode, counts, draws))
        return;
    for (GLsizei i = 0; i < draws; i++)
        if (!require(ctx, action, firsts[i] >= 0, GL_INVALID_VALUE, "first is negative"))
            return;
    for (GLsizei i = 0; i < draws; i++)
        action->draw(ctx, mode, (Elements){.first = (uint32_t)firsts[i], .count = (uint32_t)counts[i]}, NULL);
}

/* Leaves out the indices that lie beyond their buffer. */
static Elements locate_indices(const BufferObject *buffer, const void *indices, uint32_t size, uint32_t count)
{
    const uintptr_t offset = (uintptr_t)indices;
    if (!buffer)
        return (Elements){indices, size, 0, indices ? count : 0};
    if (offset >= buffer->size)
        return (Elements){.size = size};
    return (Elements){buffer->data + offset, size, 0, (uint32_t)MIN(count, (buffer->size - offset) / size)};
}

static void draw_elements(GlContext *ctx, const Action *action, GLenum mode, const GLsizei *counts,
                          GLenum type, const void *const *indices, GLsizei draws)
{
    BufferObject *buffer = ctx->array.vertex.element_buffer;
    if (!require_counts(ctx, action, mode, counts, draws) ||
        !require(ctx, action,
                 type == GL_UNSIGNED_BYTE || type == GL_UNSIGNED_SHORT || type == GL_UNSIGNED_INT,
                 GL_INVALID_ENUM, "type is not an index type") ||
        !require(ctx, action, !buffer || !buffer->mapped, GL_INVALID_OPERATION,
                 "the element buffer is mapped"))
        return;
    for (GLsizei i = 0; i < draws; i++)
        action->draw(ctx, mode,
                     locate_indices(buffer, indices[i], component_bytes(type), (uint32_t)counts[i]), buffer);
}

/* Programs do state wrong ranges, so the indices themselves decide what is read. */
static void draw_range(GlContext *ctx, const Action *action, GLenum mode, GLuint start, GLuint end,
                       GLsizei count, GLenum type, const void *indices)
{
    if (require(ctx, action, end >= start, GL_INVALID_VALUE, "end is less than start"))
        draw_elements(ctx, action, mode, &count, type, &indices, 1);
}

void gl_draw_arrays(GlContext *ctx, GLenum mode, GLint first, GLsizei count)
{
    draw_arrays(ctx, &drawing, mode, &first, &count, 1);
}

void gl_record_draw_arrays(GlContext *ctx, GLenum mode, GLint first, GLsizei count)
{
    draw_arrays(ctx, &recording, mode, &first, &count, 1);
}

void gl_multi_draw_arrays(GlContext *ctx, GLenum mode, const GLint *first, const GLsizei *count,
                          GLsizei drawcount)
{
    draw_arrays(ctx, &drawing, mode, first, count, drawcount);
}

void gl_record_multi_draw_arrays(GlContext *ctx, GLenum mode, const GLint *first, const GLsizei *count,
                                 GLsizei drawcount)
{
    draw_arrays(ctx, &recording, mode, first, count, drawcount);
}

void gl_draw_elements(GlContext *ctx, GLenum mode, GLsizei count, GLenum type, const void *indices)
{
    draw_elements(ctx, &drawing, mode, &count, type, &indices, 1);
}

void gl_record_draw_elements(GlContext *ctx, GLenum mode, GLsizei count, GLenum type, const void *indices)
{
    draw_elements(ctx, &recording, mode, &count, type, &indices, 1);
}

void gl_multi_draw_elements(GlContext *ctx, GLenum mode, const GLsizei *count, GLenum type,
                            const void *const *indices, GLsizei drawcount)
{
    draw_elements(ctx, &drawing, mode, count, type, indices, drawcount);
}

void gl_record_multi_draw_elements(GlContext *ctx, GLenum mode, const GLsizei *count, GLenum type,
                                   const void *const *indices, GLsizei drawcount)
{
    draw_elements(ctx, &recording, mode, count, type, indices, drawcount);
}

void gl_draw_range_elements(GlContext *ctx, GLenum mode, GLuint start, GLuint end, GLsizei count, GLenum type,
                            const void *indices)
{
    draw_range(ctx, &drawing, mode, start, end, count, type, indices);
}

void gl_record_draw_range_elements(GlContext *ctx, GLenum mode, GLuint start, GLuint end, GLsizei count,
                                   GLenum type, const void *indices)
{
    draw_range(ctx, &recording, mode, start, end, count, type, indices);
}
