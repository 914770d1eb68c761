/* Vertex array objects. The bound one's state lies in the context, where draws read it, and is moved in and
 * out. */
#include <stdlib.h>

#include "gl/context.h"

static void destroy(void *object)
{
    VertexArrayState *state = object;
    if (!state)
        return;
    vertex_arrays_assign(state, &(VertexArrayState){0});
    free(state);
}

void array_objects_release(GlContext *ctx)
{
    names_free(&ctx->array_objects.names, destroy);
    vertex_arrays_assign(&ctx->array_objects.unnamed, &(VertexArrayState){0});
}

/* Where an object's state rests while another is bound. NULL if there is no such object. */
static VertexArrayState *home_of(GlContext *ctx, GLuint name)
{
    return name ? names_find(&ctx->array_objects.names, name) : &ctx->array_objects.unnamed;
}

static VertexArrayState *create(GlContext *ctx, GLuint name)
{
    VertexArrayState *state = malloc(sizeof *state);
    if (state && names_set(&ctx->array_objects.names, name, state)) {
        *state = vertex_arrays_initial();
        return state;
    }
    free(state);
    return NULL;
}

bool array_objects_bind(GlContext *ctx, GLuint name)
{
    VertexArrayState *next = home_of(ctx, name);
    if (!next || name == ctx->array_objects.bound)
        return next;
    *home_of(ctx, ctx->array_objects.bound) = ctx->array.vertex;
    ctx->array.vertex = *next;
    *next = (VertexArrayState){0};
    ctx->array_objects.bound = name;
    arrays_changed(ctx);
    return true;
}

void gl_gen_vertex_arrays(GlContext *ctx, GLsizei n, GLuint *arrays)
{
    gl_generate_names(ctx, &ctx->array_objects.names, NULL, n, arrays);
}

GLboolean gl_is_vertex_array(GlContext *ctx, GLuint array)
{
    return array && home_of(ctx, array);
}

void gl_bind_vertex_array(GlContext *ctx, GLuint array)
{
    GL_REQUIRE(ctx, !array || names_is_used(&ctx->array_objects.names, array), GL_INVALID_OPERATION,
               "%u did not come from glGenVertexArrays", array);
    if (gl_check_memory(ctx, home_of(ctx, array) || create(ctx, array)))
        array_objects_bind(ctx, array);
}

void gl_delete_vertex_arrays(GlContext *ctx, GLsizei n, const GLuint *arrays)
{
    GL_REQUIRE(ctx, n >= 0, GL_INVALID_VALUE, "n %d is negative", n);
    for (GLsizei i = 0; i < n; i++) {
        if (arrays[i] == ctx->array_objects.bound)
            array_objects_bind(ctx, 0);
        if (arrays[i])
            destroy(names_remove(&ctx->array_objects.names, arrays[i]));
    }
}
