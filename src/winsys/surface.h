/* What a context draws to, in any window system: buffers, and perhaps a native window or pixmap that shows
 * them. */
#pragma once

#include <stdatomic.h>

#include "gl/gl.h"

typedef struct Surface Surface;

/* A native window or pixmap. Each kind extends it. */
typedef struct Native {
    const struct NativeKind *kind;
    GpuWindow window; /* unless it is a pixmap */
} Native;

/* Any but the last may be NULL. */
typedef struct NativeKind {
    /* False when it is gone. Without this function, Vulkan is asked. */
    bool (*query_size)(Native *native, uint32_t *width, uint32_t *height);
    /* For a window that nothing may be sent to once it is gone. */
    bool (*exists)(const Native *native);
    /* A pixmap's contents go to and from an image. False when out of memory or when the device is lost. */
    bool (*store)(Native *native, GpuRecorder *recorder, GpuImage *image);
    bool (*load)(Native *native, GpuRecorder *recorder, GpuImage *image);
    /* Waits until the window system has carried out what it was sent. */
    void (*synchronise)(Native *native);
    void (*destroy)(Native *native);
} NativeKind;

struct Surface {
    atomic_uint references;
    Gpu *gpu;
    GlVisual visual;
    GlDrawable *buffers;
    bool keep_ancillary;      /* depth and stencil outlast a swap */
    atomic_int swap_interval; /* negative if a late frame need not wait */

    Turn turn; /* guards the rest, and changes to the buffers */
    Native *native;
    GpuSurface *presented;
    uint32_t width, height;
    struct WaylandPacer *pacer;
    bool has_asked, is_gone; /* for the native's size, since the last frame; and what that showed */
    bool has_shown;          /* a frame since the window system was last waited for */
    uint64_t frame_due;
    struct Hud *hud;
};

/* Off-screen, with one reference. NULL when there is no device or memory. */
Surface *surface_create(const GlVisual *visual, uint32_t width, uint32_t height);
Surface *surface_ref(Surface *surface);
void surface_unref(Surface *surface); /* accepts NULL */

/* Takes the native over, even on failure. NULL is out of memory. */
MUST_CHECK bool surface_attach(Surface *surface, Native *native);
void surface_detach(Surface *surface);

MUST_CHECK bool surface_resize(Surface *surface, uint32_t width, uint32_t height);

/* Follows the native's size, and gives it. False when the native is gone. */
bool surface_size(Surface *surface, uint32_t *width, uint32_t *height);

/* Ends a frame. False when out of memory or when the device is lost. */
bool surface_swap(Surface *surface);

/* Takes in what the window system has drawn to a pixmap. */
void surface_load(Surface *surface);

/* Puts the picture being drawn into a pixmap of its size. False as for a swap. */
MUST_CHECK bool surface_copy_to(Surface *surface, Native *pixmap);

/* A native window that Vulkan knows all about. NULL when out of memory. */
Native *native_window_create(const GpuWindow *window);
