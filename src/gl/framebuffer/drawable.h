/* The buffers of a window, pixmap or pbuffer. Each is made when it is first used. */
#pragma once

#include "gl/context.h"

typedef enum DrawableBuffer {
    BUFFER_FRONT,
    BUFFER_BACK,
    BUFFER_DEPTH,
    BUFFER_ACCUM,
    BUFFER_COUNT
} DrawableBuffer;

struct GlDrawable {
    Gpu *gpu;
    GlVisual visual;
    GlDrawableHooks hooks;
    void *user;
    GpuRecorder *recorder; /* for a thread whose context does not use the drawable */
    Mutex lock;            /* guards the rest */
    uint32_t width, height;
    GpuImage *images[BUFFER_COUNT];
};

/* Gives a reference to each buffer that `wanted` has a bit for and the visual has, and the size that they
 * have. They are NULL when that is empty. False when out of memory, with none given. */
MUST_CHECK bool drawable_take(GlDrawable *drawable, uint32_t wanted, GpuImage *out[BUFFER_COUNT], Rect *size);

FramebufferBits visual_bits(const GlVisual *visual);
