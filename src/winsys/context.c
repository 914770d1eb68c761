#include "winsys/context.h"

#include <stdlib.h>

#include "winsys/frames.h"

static THREAD_LOCAL Context *current;

void *context_create(size_t size, const void *system, const GlVisual *visual, const Context *share)
{
    Context *context = calloc(1, size);
    if (!context || !(context->gpu = gpu_acquire())) {
        free(context);
        return NULL;
    }
    context->references = 1;
    context->system = system;
    frames_start(context->gpu);
    if ((context->gl = gl_context_create(context->gpu, visual, share ? share->gl : NULL)))
        return context;
    context_unref(context);
    return NULL; /* NOLINT(clang-analyzer-unix.Malloc): it does not follow atomic counts */
}

void context_unref(Context *context)
{
    if (--context->references)
        return;
    if (context->gl)
        gl_context_destroy(context->gl);
    gpu_release(context->gpu);
    free(context);
}

void *context_current(const void *system)
{
    return current && current->system == system ? current : NULL;
}

bool context_make_current(Context *context, Surface *draw, Surface *read)
{
    if (context && context != current && atomic_exchange(&context->taken, true))
        return false;
    Context *old = current;
    Surface *old_draw = old ? old->draw : NULL, *old_read = old ? old->read : NULL;
    gl_make_current(context ? context->gl : NULL, draw ? draw->buffers : NULL, read ? read->buffers : NULL);
    if (old)
        old->draw = old->read = NULL;
    if ((current = context)) {
        context->references++;
        context->draw = surface_ref(draw);
        context->read = surface_ref(read);
    }
    gpu_note_thread(context ? context->gpu : NULL);

    surface_unref(old_draw);
    surface_unref(old_read);
    if (old) {
        old->taken = old == context;
        context_unref(old);
    }
    return true;
}
