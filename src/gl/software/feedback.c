/* Selection and feedback (sections 5.2 and 5.3). */
#include "gl/software/pipeline.h"

static void put_name(Selection *selection, GLuint value)
{
    if (selection->written < (size_t)selection->size)
        selection->buffer[selection->written] = value;
    selection->written++;
}

static void record_hits(Selection *selection)
{
    if (!selection->hit)
        return;
    put_name(selection, (GLuint)selection->depth);
    put_name(selection, (GLuint)((double)selection->nearest * UINT32_MAX + 0.5));
    put_name(selection, (GLuint)((double)selection->furthest * UINT32_MAX + 0.5));
    for (GLint i = 0; i < selection->depth; i++)
        put_name(selection, selection->names[i]);
    selection->records++;
    selection->hit = false;
}

static void put_values(Feedback *feedback, const float *values, size_t count)
{
    for (size_t i = 0; i < count; i++, feedback->written++)
        if (feedback->written < (size_t)feedback->size)
            feedback->buffer[feedback->written] = values[i];
}

void feedback_primitive(GlContext *ctx, GLenum token, const WindowVertex *vertices, uint32_t count)
{
    if (ctx->render_mode == GL_SELECT) {
        Selection *selection = &ctx->software.selection;
        for (uint32_t i = 0; i < count; i++, selection->hit = true) {
            const float depth = vertices[i].window.z;
            selection->nearest = selection->hit ? MIN(selection->nearest, depth) : depth;
            selection->furthest = selection->hit ? MAX(selection->furthest, depth) : depth;
        }
        return;
    }

    Feedback *feedback = &ctx->software.feedback;
    const GLenum type = feedback->type;
    put_values(feedback, (const float[]){(float)token, (float)count}, token == GL_POLYGON_TOKEN ? 2 : 1);
    for (const WindowVertex *vertex = vertices; vertex < vertices + count; vertex++) {
        put_values(feedback, vertex->window.v, type == GL_2D ? 2 : type == GL_4D_COLOR_TEXTURE ? 4 : 3);
        put_values(feedback, vertex->color.v, type >= GL_3D_COLOR ? 4 : 0);
        put_values(feedback, vertex->texcoord.v, type >= GL_3D_COLOR_TEXTURE ? 4 : 0);
    }
}

/* In selection it is setting the raster position that makes the hit. */
void software_raster_event(GlContext *ctx, GLenum token)
{
    const RasterPos *raster = &ctx->current.raster;
    if (ctx->render_mode == GL_FEEDBACK)
        feedback_primitive(ctx, token,
                           &(WindowVertex){.window = raster->window,
                                           .color = raster->color,
                                           .texcoord = raster->texcoords[0]},
                           1);
}

void gl_pass_through(GlContext *ctx, GLfloat token)
{
    if (ctx->render_mode == GL_FEEDBACK)
        put_values(&ctx->software.feedback, (const float[]){GL_PASS_THROUGH_TOKEN, token}, 2);
}

void gl_feedback_buffer(GlContext *ctx, GLsizei size, GLenum type, GLfloat *buffer)
{
    GL_REQUIRE(ctx, ctx->render_mode != GL_FEEDBACK, GL_INVALID_OPERATION, "the render mode is GL_FEEDBACK");
    GL_REQUIRE(ctx, size >= 0 && (buffer || !size), GL_INVALID_VALUE, "size %d is negative, or has no buffer",
               size);
    GL_REQUIRE_ENUM(ctx, type >= GL_2D && type <= GL_4D_COLOR_TEXTURE, type);
    ctx->software.feedback = (Feedback){buffer, size, type, .given = true};
}

void gl_select_buffer(GlContext *ctx, GLsizei size, GLuint *buffer)
{
    GL_REQUIRE(ctx, size >= 0 && (buffer || !size), GL_INVALID_VALUE, "size %d is negative, or has no buffer",
               size);
    GL_REQUIRE(ctx, ctx->render_mode != GL_SELECT, GL_INVALID_OPERATION, "the render mode is GL_SELECT");
    ctx->software.selection = (Selection){buffer, size, .given = true};
}

GLint gl_render_mode(GlContext *ctx, GLenum mode)
{
    Selection *selection = &ctx->software.selection;
    Feedback *feedback = &ctx->software.feedback;
    GL_REQUIRE_OR(ctx, 0, mode == GL_RENDER || mode == GL_SELECT || mode == GL_FEEDBACK, GL_INVALID_ENUM,
                  "mode 0x%04x is not accepted", mode);
    GL_REQUIRE_OR(ctx, 0, mode == GL_RENDER || (mode == GL_SELECT ? selection->given : feedback->given),
                  GL_INVALID_OPERATION, "the mode has no buffer");

    record_hits(selection);
    const bool overflowed =
        selection->written > (size_t)selection->size || feedback->written > (size_t)feedback->size;
    const GLint result = overflowed ? -1 : selection->records + (GLint)feedback->written;
    selection->written = feedback->written = 0;
    selection->records = selection->depth = 0;
    ctx->render_mode = mode;
    gl_touch(ctx, DIRTY_RASTER);
    return result;
}

/* The name stack, with the hits so far recorded; NULL outside selection, where its commands are ignored. */
static Selection *name_stack(GlContext *ctx)
{
    if (ctx->render_mode != GL_SELECT)
        return NULL;
    record_hits(&ctx->software.selection);
    return &ctx->software.selection;
}

void gl_init_names(GlContext *ctx)
{
    if (name_stack(ctx))
        ctx->software.selection.depth = 0;
}

void gl_load_name(GlContext *ctx, GLuint name)
{
    GL_REQUIRE(ctx, ctx->render_mode != GL_SELECT || ctx->software.selection.depth, GL_INVALID_OPERATION,
               "the name stack is empty");
    Selection *selection = name_stack(ctx);
    if (selection)
        selection->names[selection->depth - 1] = name;
}

void gl_push_name(GlContext *ctx, GLuint name)
{
    GL_REQUIRE(ctx, ctx->software.selection.depth < MAX_NAME_STACK_DEPTH, GL_STACK_OVERFLOW,
               "the name stack is full");
    Selection *selection = name_stack(ctx);
    if (selection)
        selection->names[selection->depth++] = name;
}

void gl_pop_name(GlContext *ctx)
{
    GL_REQUIRE(ctx, ctx->render_mode != GL_SELECT || ctx->software.selection.depth, GL_STACK_UNDERFLOW,
               "the name stack is empty");
    if (name_stack(ctx))
        ctx->software.selection.depth--;
}
