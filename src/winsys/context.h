/* A context in any window system, and which thread has it. */
#pragma once

#include "winsys/surface.h"

/* Each window system extends it, as the first member of memory from malloc. */
typedef struct Context {
    atomic_uint references; /* being current is one */
    atomic_bool taken;      /* by a thread */
    const void *system;     /* tells whose it is */
    Gpu *gpu;
    GlContext *gl;
    Surface *draw, *read; /* counted, while it is current; may be NULL */
} Context;

/* `size` zeroed bytes that begin with a context, or NULL when there is no device or memory. */
void *context_create(size_t size, const void *system, const GlVisual *visual, const Context *share);
void context_unref(Context *context);

/* This thread's context, if it is that system's. */
void *context_current(const void *system);

/* All may be NULL. Fails, changing nothing, if another thread has the context. */
MUST_CHECK bool context_make_current(Context *context, Surface *draw, Surface *read);
