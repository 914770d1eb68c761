/* What EGL's files share. One lock guards every display's lists. */
#pragma once

#include "winsys/config.h"
#include "winsys/context.h"
#include "winsys/egl/functions.h"
#include "winsys/x11/x11.h"

typedef struct EglConfig {
    GlVisual visual;
    EGLint id;
} EglConfig;

typedef struct EglSurface {
    struct EglSurface *next;
    EGLint type; /* one of the EGL_SURFACE_TYPE bits */
    uintptr_t native;
    const EglConfig *config;
    Surface *surface;
    EGLint largest, swap_behavior, render_buffer;
} EglSurface;

typedef struct EglContext {
    Context base;
    struct EglContext *next;
    struct EglDisplay *display;
    const EglConfig *config;
    EGLSurface draw, read; /* while it is current */
} EglContext;

/* It lasts as long as the process, as its handle must. */
typedef struct EglDisplay {
    struct EglDisplay *next;
    EGLenum platform;
    void *given; /* the native display as the program named it */
    int screen;  /* -1 for the default */

    Gpu *gpu;     /* NULL unless it is initialised, as the rest then is */
    void *native; /* NULL where there can be no windows */
    VisualID visual;
    EglConfig configs[MAX_VISUALS];
    size_t config_count;
    EglSurface *surfaces;
    EglContext *contexts;
} EglDisplay;

extern Mutex egl_lock;

/* Sets this thread's error, and returns whether that is EGL_SUCCESS. */
EGLBoolean egl_result(EGLint error);

/* Takes the lock and gives an initialised display; or sets the error and gives NULL, without the lock. */
EglDisplay *egl_enter(EGLDisplay handle);

/* Drops the lock, and does as egl_result. */
EGLBoolean egl_leave(EGLint error);

/* Each is NULL for one that is not the display's. */
const EglConfig *egl_config(const EglDisplay *display, EGLConfig handle);
EglSurface *egl_surface(const EglDisplay *display, EGLSurface handle);

/* The EGL_SURFACE_TYPE bits. */
EGLint egl_surface_types(const EglDisplay *display, const EglConfig *config);

void egl_surface_destroy(EglDisplay *display, EglSurface *surface);
EglContext *egl_current(void);

/* The platform of a display given to eglGetDisplay. */
EGLenum egl_platform_of(void *native);

enum { MAX_LIST_LENGTH = 65 };

/* Copies an EGL 1.5 list of attributes, which may be NULL. Sets the error and fails if it is too long. */
MUST_CHECK bool egl_narrow_list(const EGLAttrib *list, EGLint out[MAX_LIST_LENGTH]);

/* A wl_egl_window. NULL when out of memory. */
Native *wayland_window_create(void *display, void *window);
