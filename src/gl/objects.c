/* What the commands for each kind of named object have in common. */
#include "gl/context.h"

void gl_generate_names(GlContext *ctx, Names *names, Mutex *lock, GLsizei n, GLuint *out)
{
    GL_REQUIRE(ctx, n >= 0, GL_INVALID_VALUE, "n %d is negative", n);
    if (lock)
        mutex_lock(lock);
    gl_check_memory(ctx, names_generate(names, n, out));
    if (lock)
        mutex_unlock(lock);
}

bool gl_has_object(GlContext *ctx, const Names *names, GLuint name)
{
    mutex_lock(&ctx->shared->lock);
    const bool found = names_find(names, name);
    mutex_unlock(&ctx->shared->lock);
    return found;
}

void *gl_take_object(GlContext *ctx, Names *names, GLuint name)
{
    mutex_lock(&ctx->shared->lock);
    void *object = names_remove(names, name);
    mutex_unlock(&ctx->shared->lock);
    return object;
}
