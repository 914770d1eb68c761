/* What GLX's files share.
 *
 * glx_lock guards the list of displays and each display's tables, and nothing else. No other lock is taken
 * under it, and neither the X server nor the device is asked anything: a call takes references under the
 * lock, and works without it. */
#pragma once

#include "winsys/config.h"
#include "winsys/context.h"
#include "winsys/glx/drawable_table.h"
#include "winsys/glx/functions.h"
#include "winsys/x11/x11.h"

/* GLX's own errors, which follow the server's first; the core's are given as they are. */
enum {
    GLX_ERRORS = 0x100,
    BAD_CONTEXT = GLX_ERRORS,
    BAD_CONTEXT_STATE = GLX_ERRORS + 1,
    BAD_DRAWABLE = GLX_ERRORS + 2,
    BAD_PIXMAP = GLX_ERRORS + 3,
    BAD_FB_CONFIG = GLX_ERRORS + 9,
    BAD_PBUFFER = GLX_ERRORS + 10,
    BAD_WINDOW = GLX_ERRORS + 12,
    BAD_PROFILE = GLX_ERRORS + 13,
};

/* The protocol's numbers for requests, which errors carry. */
typedef enum Request {
    REQUEST_CREATE_CONTEXT = 3,
    REQUEST_DESTROY_CONTEXT = 4,
    REQUEST_MAKE_CURRENT = 5,
    REQUEST_IS_DIRECT = 6,
    REQUEST_COPY_CONTEXT = 10,
    REQUEST_SWAP_BUFFERS = 11,
    REQUEST_USE_X_FONT = 12,
    REQUEST_CREATE_GLX_PIXMAP = 13,
    REQUEST_DESTROY_GLX_PIXMAP = 15,
    REQUEST_VENDOR_PRIVATE = 16,
    REQUEST_CREATE_PIXMAP = 22,
    REQUEST_DESTROY_PIXMAP = 23,
    REQUEST_CREATE_NEW_CONTEXT = 24,
    REQUEST_QUERY_CONTEXT = 25,
    REQUEST_MAKE_CONTEXT_CURRENT = 26,
    REQUEST_CREATE_PBUFFER = 27,
    REQUEST_DESTROY_PBUFFER = 28,
    REQUEST_GET_DRAWABLE_ATTRIBUTES = 29,
    REQUEST_CHANGE_DRAWABLE_ATTRIBUTES = 30,
    REQUEST_CREATE_WINDOW = 31,
    REQUEST_DESTROY_WINDOW = 32,
    REQUEST_CREATE_CONTEXT_ATTRIBS = 34,
} Request;

/* The X visuals of a screen that get configs: those like the default one, DirectColor for gamma ramps, and
 * those with alpha for translucent windows. */
enum { FAMILY_DEFAULT, FAMILY_DIRECT, FAMILY_ALPHA, FAMILY_COUNT, MAX_CONFIGS = FAMILY_COUNT * MAX_VISUALS };

struct GlxConfig {
    GlVisual visual;
    int id, screen;
    int family;  /* of X visuals: the default's comes first */
    int largest; /* pbuffer side */
    struct GlxVisual *x;
};

/* An X visual, and the config that it stands for. Where there are too few to go round, that is the one last
 * chosen. */
typedef struct GlxVisual {
    XVisualInfo info;
    const GlxConfig *_Atomic config;
} GlxVisual;

typedef struct GlxContext {
    Context base;
    int config_id, screen;
    GlVisual visual;
    Display *dpy; /* these three while it is current */
    XID draw, read;
} GlxContext;

typedef struct GlxDisplay {
    struct GlxDisplay *next;
    Display *dpy;
    Gpu *gpu;
    int opcode, first_event, first_error;
    GlxVisual *visuals;
    GlxConfig *configs;
    size_t visual_count, config_count;
    DrawableTable drawables;
    Table contexts; /* by handle; each holds a reference */
} GlxDisplay;

extern Mutex glx_lock;
extern GlxDisplay *glx_displays;

/* NULL when there is no device or memory. Takes the lock itself. */
GlxDisplay *glx_display(Display *dpy);

/* NULL for a connection that GLX has not been used on, or that has been closed. Takes the lock itself. */
GlxDisplay *glx_known_display(const Display *dpy);

/* Calls the program's error handler, unless `error` is Success. The lock is not held. Returns whether there
 * was none. */
bool glx_report(const GlxDisplay *display, int error, Request request, XID resource);

MUST_CHECK bool glx_configs_create(GlxDisplay *display);

/* Each is NULL for one that is not the display's. */
const GlxConfig *glx_config(const GlxDisplay *display, GLXFBConfig handle);
const GlxConfig *glx_config_of_visual(const GlxDisplay *display, VisualID id);

/* Finds a drawable, or gives the error. A plain window becomes one, with `visual` if that is not NULL. The
 * lock is not held. */
MUST_CHECK int glx_drawable(GlxDisplay *display, XID id, const GlVisual *visual, DrawableInfo *out);

/* Frees some of the windows that the program has destroyed. For each swap and change of context. The lock is
 * not held. */
void glx_check_windows(Display *dpy);

GlxContext *glx_current(void);
