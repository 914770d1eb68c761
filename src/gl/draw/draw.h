/* The way from GL state and vertices to the back end's draws. */
#pragma once

#include "gl/gl.h"

typedef struct Drawing {
    int unused;
} Drawing;

MUST_CHECK bool drawing_init(GlContext *ctx);
void drawing_release(GlContext *ctx);

/* Hands the open batch to the back end. Call it before any other use of the back end that must come after
 * the draws so far: changing or reading an image or buffer that they may use, clearing, submitting. */
void gl_flush_batch(GlContext *ctx);

/* Whether the open batch samples or draws to an image. If not, changing the image needs no flush. */
bool gl_batch_uses_image(const GlContext *ctx, const GpuImage *image);
