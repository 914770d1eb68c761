/* A program's own markers, for a debugger: GL_GREMEDY_string_marker and GL_EXT_debug_marker. */
#include <stdio.h>

#include "gl/context.h"

static void mark(GlContext *ctx, void (*put)(GpuRecorder *, const char *), GLsizei length, const char *marker)
{
    if (!ctx->caps->labels)
        return;
    char text[256];
    snprintf(text, sizeof text, "%.*s", length > 0 ? length : (int)sizeof text, marker ? marker : "");
    put(gl_recorder(ctx), text);
}

void gl_string_marker(GlContext *ctx, GLsizei len, const void *string)
{
    mark(ctx, gpu_marker_insert, len, string);
}

void gl_insert_event_marker(GlContext *ctx, GLsizei length, const GLchar *marker)
{
    mark(ctx, gpu_marker_insert, length, marker);
}

void gl_push_group_marker(GlContext *ctx, GLsizei length, const GLchar *marker)
{
    mark(ctx, gpu_marker_push, length, marker);
}

void gl_pop_group_marker(GlContext *ctx)
{
    if (ctx->caps->labels)
        gpu_marker_pop(gl_recorder(ctx));
}
