/* What EGL's files share.
 *
 * egl_lock guards the displays, their tables and the records in those, and nothing else. No other lock is
 * taken under it, and neither the window system nor the device is asked anything: a call takes references
 * under the lock, and works without it. */
#pragma once

#include "util/table.h"
#include "winsys/config.h"
#include "winsys/context.h"
#include "winsys/egl/functions.h"
#include "winsys/x11/watch.h"

typedef struct EglConfig {
    GlVisual visual;
    EGLint id;
} EglConfig;

typedef struct EglSurface {
    EGLint type;      /* one of the EGL_SURFACE_TYPE bits */
    uintptr_t native; /* zero for a pbuffer, and once the X window is known to be gone */
    const EglConfig *config;
    Surface *surface;
    EGLint largest, swap_behavior, render_buffer;
    EGLContext last_user;  /* may have been destroyed, or have moved on */
    WatchedWindow watched; /* of an X window */
} EglSurface;

typedef struct EglContext {
    Context base;
    struct EglDisplay *display;
    const EglConfig *config;
    bool claimed;          /* a thread is making it current, and may not have set `base.taken` yet */
    EGLSurface draw, read; /* while it is claimed or current */
} EglContext;

/* What a display has from eglInitialize to eglTerminate. A call that works without the lock holds a
 * reference, so that another thread's eglTerminate cannot close the device or the X display under it. */
typedef struct EglConnection {
    atomic_uint references;
    struct EglDisplay *display;
    Gpu *gpu;
    void *native; /* NULL where there can be no windows */
    bool owns_native;

    /* These may be used only under the lock, and while egl_is_open. */
    Table surfaces, contexts; /* by handle */
    Table natives;            /* the surfaces that have a window or pixmap, by that */

    /* Only calls on windows check it. Others may come from threads that must keep off the X connection. */
    WindowWatch watch;
} EglConnection;

/* It lasts as long as the process, as its handle must. */
typedef struct EglDisplay {
    struct EglDisplay *next;
    EGLenum platform;
    void *given; /* the native display as the program named it */
    int screen;  /* -1 for the default */

    EglConnection *connection; /* NULL unless it is initialised, as the rest then is */
    VisualID visual;
    EglConfig configs[MAX_VISUALS];
    size_t config_count;
} EglDisplay;

extern Mutex egl_lock;

/* Sets this thread's error, and returns whether that is EGL_SUCCESS. */
EGLBoolean egl_result(EGLint error);

/* Takes the lock and gives an initialised display; or sets the error and gives NULL, without the lock. */
EglDisplay *egl_enter(EGLDisplay handle);

/* Drops the lock, and does as egl_result. */
EGLBoolean egl_leave(EGLint error);

/* Drops the lock, and gives a reference to the display's connection. */
EglConnection *egl_leave_with_connection(const EglDisplay *display);

/* The lock is not held. */
void egl_connection_unref(EglConnection *connection);

/* Whether eglTerminate has not been called since the connection was made. The lock is held. */
static inline bool egl_is_open(const EglConnection *connection)
{
    return connection->display->connection == connection;
}

/* The error for a failure of the device or of memory. */
static inline EGLint egl_failure(const Gpu *gpu)
{
    return gpu_is_lost(gpu) ? EGL_CONTEXT_LOST : EGL_BAD_ALLOC;
}

/* Each is NULL for one that is not the display's. */
const EglConfig *egl_config(const EglDisplay *display, EGLConfig handle);
EglSurface *egl_surface(const EglDisplay *display, EGLSurface handle);

/* The EGL_SURFACE_TYPE bits. */
EGLint egl_surface_types(const EglDisplay *display, const EglConfig *config);

/* Tells the connection's watch that a surface is being used. The lock is held. */
void egl_surface_note_use(EglConnection *connection, EglSurface *surface);

/* Frees one that is in no table. Accepts NULL. The lock is not held. */
void egl_surface_destroy(EglSurface *surface);

/* For the watch: frees the images of the surface of a destroyed X window. Its handle stays valid. */
void egl_forget_window(void *owner, Window window);

EglContext *egl_current(void);

/* The platform of a display given to eglGetDisplay. */
EGLenum egl_platform_of(void *native);

enum { MAX_LIST_LENGTH = 65 };

/* Copies an EGL 1.5 list of attributes, which may be NULL. Sets the error and fails if it is too long. */
MUST_CHECK bool egl_narrow_list(const EGLAttrib *list, EGLint out[MAX_LIST_LENGTH]);

/* A wl_egl_window. NULL when out of memory. */
Native *wayland_window_create(void *display, void *window);
