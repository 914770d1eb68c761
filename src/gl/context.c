#include "gl/context.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "gl/draw/immediate.h"
#include "gl/state/defaults.h"

THREAD_LOCAL GlContext *gl_current_context;

static const char *error_name(GLenum error)
{
    static const char *const names[] = {
        "GL_INVALID_ENUM",
        "GL_INVALID_VALUE",
        "GL_INVALID_OPERATION",
        "GL_STACK_OVERFLOW",
        "GL_STACK_UNDERFLOW",
        "GL_OUT_OF_MEMORY",
        "GL_INVALID_FRAMEBUFFER_OPERATION",
        "GL_CONTEXT_LOST",
    };
    return names[(error - GL_INVALID_ENUM) % ARRAY_SIZE(names)];
}

void gl_error(GlContext *ctx, GLenum error, const char *format, ...)
{
    if (ctx->error == GL_NO_ERROR)
        ctx->error = error;
    if (!log_enabled(LOG_DEBUG))
        return;
    char rule[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(rule, sizeof rule, format, arguments);
    va_end(arguments);
    log_message(LOG_DEBUG, "%s in %s: %s", error_name(error), ctx->call, rule);
}

void gl_out_of_memory(GlContext *ctx)
{
    enum { CONTEXT_LOST = 0x0507 }; /* from GL_KHR_robustness */
    if (!gpu_is_abandoned(ctx->gpu))
        gl_error(ctx, gpu_is_lost(ctx->gpu) ? CONTEXT_LOST : GL_OUT_OF_MEMORY, "%s", gpu_failure(ctx->gpu));
}

GLenum gl_get_error(GlContext *ctx)
{
    const GLenum error = ctx->error;
    ctx->error = GL_NO_ERROR;
    return error;
}

static SharedState *share_with(GlContext *other)
{
    if (other) {
        other->shared->references++;
        return other->shared;
    }
    SharedState *shared = malloc(sizeof *shared);
    if (shared)
        *shared = (SharedState){.references = 1, .lock = MUTEX_INIT};
    return shared;
}

static void leave_group(SharedState *shared)
{
    if (--shared->references)
        return;
    names_free(&shared->lists, list_release);
    names_free(&shared->framebuffers, framebuffer_release);
    names_free(&shared->renderbuffers, renderbuffer_release);
    names_free(&shared->textures, texture_release);
    names_free(&shared->buffers, buffer_release);
    free(shared);
}

GlContext *gl_context_create(Gpu *gpu, const GlVisual *visual, GlContext *share)
{
    GlContext *ctx = calloc(1, sizeof *ctx);
    if (!ctx || !(ctx->shared = share_with(share))) {
        free(ctx);
        return NULL;
    }
    ctx->gpu = gpu;
    ctx->caps = gpu_caps(gpu);
    ctx->optimisations = optimisations_in_force();
    if (gpu_capture_is_possible(gpu))
        ctx->optimisations &= ~(uint32_t)OPTIMISE_REORDERING; /* a capture shows the program's own order */
    ctx->queries.tally.gpu = gpu;
    ctx->visual = *visual;
    ctx->call = "the window system";
    ctx->dirty = DIRTY_ALL;
    state_set_defaults(ctx);
    matrices_init(ctx);
    ctx->array.vertex = vertex_arrays_initial();
    pixels_init(ctx);
    software_init(ctx);
    evaluators_init(ctx);
    drawing_init(ctx);
    if (batch_create(ctx) && textures_init(ctx) && gl_strings_init(ctx))
        return ctx;
    gl_context_destroy(ctx);
    return NULL;
}

void gl_context_destroy(GlContext *ctx)
{
    batch_destroy(ctx);
    drawing_release(ctx);
    arrays_release(&ctx->array);
    array_objects_release(ctx);
    attrib_stacks_release(ctx);
    queries_release(ctx);
    evaluators_release(ctx);
    software_release(ctx);
    pixels_release(ctx);
    framebuffers_release(ctx);
    textures_release(ctx);
    lists_release(ctx);
    leave_group(ctx->shared);
    free(ctx->renderer);
    free(ctx->extensions);
    free(ctx);
}

/* Only glFinish and a frame's end wait for the device, so work need not reach it at each glFlush: that would
 * cut a frame into many passes. A context that needs an image ends the pass that draws to it, and queries
 * submit what they need. */
void gl_flush(GlContext *ctx)
{
    framebuffers_show_front(ctx, gl_recorder(ctx), false);
}

void gl_finish(GlContext *ctx)
{
    GpuRecorder *recorder = gl_recorder(ctx);
    framebuffers_show_front(ctx, recorder, true);
    drawing_trim(ctx);
    gl_check_memory(ctx, gpu_finish(recorder));
}

void gl_flush_current(bool wait)
{
    if (gl_current_context)
        (wait ? gl_finish : gl_flush)(gl_current_context);
}

void gl_make_current(GlContext *ctx, GlDrawable *draw, GlDrawable *read)
{
    GlContext *old = gl_current_context;
    if (old) {
        immediate_abandon(old);
        gl_flush(old);
        batch_drop_target(old);
        framebuffers_set_drawables(old, NULL, NULL);
    }
    gl_current_context = ctx;
    if (!ctx)
        return;

    framebuffers_set_drawables(ctx, draw, read);
    gl_touch(ctx, DIRTY_TEXTURES);
    Rect size;
    if (framebuffers_check_size(ctx, &size) && !ctx->has_had_drawable) {
        ctx->has_had_drawable = true;
        ctx->viewport.rect = ctx->scissor.box = size;
        gl_touch(ctx, DIRTY_VIEWPORT);
    }
}
