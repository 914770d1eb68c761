/* What a window system needs of GL: contexts, and the buffers that they draw to. It names no GL type. */
#pragma once

#include "util/os.h"
#include "vk/gpu.h"

typedef struct GlContext GlContext;
typedef struct GlDrawable GlDrawable;

/* Colour has 8 bits a channel. */
typedef struct GlVisual {
    bool double_buffered;
    uint8_t alpha_bits;   /* 0 or 8 */
    uint8_t depth_bits;   /* 0, 16 or 24 */
    uint8_t stencil_bits; /* 0 or 8; with 24 depth bits */
    uint8_t accum_bits;   /* 0 or 16, for each channel that the colour has */
    uint8_t samples;      /* 0, or a count that the device has */
} GlVisual;

/* Called on the thread that draws. Any may be NULL. */
typedef struct GlDrawableHooks {
    /* A frame begins, or the program may have learnt of a new size: call gl_drawable_resize if there is one.
     */
    void (*check_size)(void *user);
    /* GL was flushed: show `front`, unless it is NULL for not having been drawn to. With `wait`, return only
     * once all that was to be shown has reached the window system. False if that fails. */
    bool (*show_front)(void *user, GpuRecorder *recorder, GpuImage *front, bool wait);
} GlDrawableHooks;

/* A window's, pixmap's or pbuffer's buffers. Thread-safe: several contexts may draw to one. The size may be
 * zero. The Gpu outlives it. NULL when out of memory. */
GlDrawable *gl_drawable_create(Gpu *gpu, const GlVisual *visual, uint32_t width, uint32_t height,
                               const GlDrawableHooks *hooks, void *user);

/* No context has it current. */
void gl_drawable_destroy(GlDrawable *drawable);

/* The next four are for one thread at a time, and may block. */

/* A recorder for work on the buffers: that of this thread's context if it uses them, otherwise their own. */
GpuRecorder *gl_drawable_recorder(GlDrawable *drawable);

/* Keeps what fits of the contents. When out of memory, the old size stays. */
MUST_CHECK bool gl_drawable_resize(GlDrawable *drawable, uint32_t width, uint32_t height);

/* Ends a frame. The back buffer becomes the front and keeps its own contents; depth and stencil keep theirs
 * only if `keep_ancillary`. Gives a reference to the front image, or NULL if there is nothing to show. */
MUST_CHECK bool gl_drawable_swap(GlDrawable *drawable, bool keep_ancillary, GpuImage **front);

/* Submits that recorder's commands. A failure is also an error in its context. */
MUST_CHECK bool gl_drawable_submit(GlDrawable *drawable);

/* A reference to the front image, or to the back one if that is asked for and there is one. NULL if it is
 * empty. */
GpuImage *gl_drawable_color(GlDrawable *drawable, bool back);

/* `share` may be NULL. The Gpu outlives the context. NULL when out of memory. */
GlContext *gl_context_create(Gpu *gpu, const GlVisual *visual, GlContext *share);

/* No thread has it current. */
void gl_context_destroy(GlContext *ctx);

/* Flushes this thread's context and replaces it. `ctx` may be NULL, and so may both drawables. */
void gl_make_current(GlContext *ctx, GlDrawable *draw, GlDrawable *read);

/* glFlush, or with `wait` glFinish, for this thread's context if it has one. */
void gl_flush_current(bool wait);

/* Copies the attribute groups that `mask` names, as glXCopyContext does. */
void gl_context_copy(GlContext *to, GlContext *from, uint32_t mask);

/* The version offered, as 11 to HIGHEST_GL_VERSION. */
int gl_version(void);
enum { HIGHEST_GL_VERSION = 15 };

/* Logs the names that the user has hidden and that are no extension of ours. */
void gl_check_hidden_extensions(void);
