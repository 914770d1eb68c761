/* The drawables of one display. Each function takes glx_lock itself, and is called without it. Those that
 * give an int give an X or GLX error, or Success. */
#pragma once

#include "util/table.h"
#include "winsys/x11/watch.h"

typedef struct GlxConfig GlxConfig;

typedef enum DrawableKind { DRAWABLE_WINDOW, DRAWABLE_PIXMAP, DRAWABLE_PBUFFER } DrawableKind;

/* A window has one set of buffers, whichever name it is reached by, so one with a GLXWindow is in both. */
typedef struct DrawableTable {
    Table named;   /* by GLXWindow, GLXPixmap or GLXPbuffer */
    Table windows; /* by X window */
    WindowWatch watch;
} DrawableTable;

typedef struct DrawableDesc {
    DrawableKind kind;
    XID native; /* None for a pbuffer */
    const GlxConfig *config;
    const GlVisual *visual; /* of the buffers, if they are not to be the config's */
    uint32_t width, height; /* of a pbuffer */
    bool largest;
} DrawableDesc;

/* A drawable as it was when it was looked up. */
typedef struct DrawableInfo {
    Surface *surface; /* a reference, which the caller drops */
    const GlxConfig *config;
    Window window; /* None unless it is one */
    unsigned long events;
    bool largest;
} DrawableInfo;

void drawables_init(DrawableTable *table, Display *dpy);

/* No other thread can reach the table. What is current lives on, but shows nothing more. */
void drawables_release(DrawableTable *table);

/* `name` is a new identifier, or None for a window that the program names by its X identifier. */
MUST_CHECK int drawables_add(DrawableTable *table, XID name, const DrawableDesc *desc);

/* Frees a name that drawables_add was given, and tells its window or pixmap. False if there is no such name
 * of that kind. */
bool drawables_remove(DrawableTable *table, XID name, DrawableKind kind, XID *native);

bool drawables_find(DrawableTable *table, XID id, DrawableInfo *out);
void drawables_select_events(DrawableTable *table, XID id, unsigned long events);
