#include "winsys/glx/drawable_table.h"

#include <assert.h>
#include <stdlib.h>

#include "winsys/glx/glx.h"

typedef struct GlxDrawable {
    DrawableKind kind;
    XID native;
    XID name;                       /* None for a window without a GLXWindow */
    const GlxConfig *named_config;  /* what `name` was created with */
    const GlxConfig *window_config; /* NULL until the program names the window by its X identifier */
    Surface *surface;
    unsigned long events;
    bool largest;
    WatchedWindow watched; /* of a window */
} GlxDrawable;

/* Accepts NULL. It may wait for the device, so the lock is not held. */
static void destroy(GlxDrawable *drawable)
{
    if (!drawable)
        return;
    surface_unref(drawable->surface);
    free(drawable);
}

static bool attach_native(const GlxDrawable *drawable, Display *dpy)
{
    if (drawable->kind == DRAWABLE_WINDOW)
        return surface_attach(drawable->surface, x11_window_create(dpy, drawable->native));
    if (drawable->kind == DRAWABLE_PIXMAP)
        return surface_attach(drawable->surface, x11_pixmap_create(dpy, drawable->native));
    return true;
}

/* In no table yet. NULL when out of memory. The lock is not held. */
static GlxDrawable *create(DrawableTable *table, const DrawableDesc *desc)
{
    watch_check_now(&table->watch);

    GlVisual visual = desc->visual ? *desc->visual : desc->config->visual;
    if (desc->kind == DRAWABLE_PIXMAP)
        visual.double_buffered = false;
    GlxDrawable *drawable = malloc(sizeof *drawable);
    if (!drawable)
        return NULL;
    *drawable = (GlxDrawable){.kind = desc->kind, .native = desc->native, .largest = desc->largest};
    drawable->surface = surface_create(&visual, desc->width, desc->height);
    if (!drawable->surface)
        goto fail;
    drawable->surface->keep_ancillary = true;
    if (!attach_native(drawable, table->watch.display))
        goto fail;
    return drawable;

fail:
    destroy(drawable);
    return NULL;
}

/* These have the lock held. */

static bool link_window(DrawableTable *table, GlxDrawable *drawable)
{
    if (!table_set(&table->windows, drawable->native, drawable))
        return false;
    watch_add(&table->watch, &drawable->watched, drawable->native, drawable->surface);
    return true;
}

static void unlink_window(DrawableTable *table, GlxDrawable *drawable)
{
    table_remove(&table->windows, drawable->native);
    watch_remove(&table->watch, &drawable->watched);
}

static int link_name(DrawableTable *table, GlxDrawable *drawable, XID name, const GlxConfig *config)
{
    assert(name != None);
    /* GLX allows a window one GLXWindow, and names this error for a second. */
    if (drawable->name != None)
        return BadAlloc;
    if (!table_set(&table->named, name, drawable))
        return BadAlloc;
    drawable->name = name;
    drawable->named_config = config;
    return Success;
}

static void unlink_name(DrawableTable *table, GlxDrawable *drawable)
{
    table_remove(&table->named, drawable->name);
    drawable->name = None;
}

static GlxDrawable *find(const DrawableTable *table, XID id)
{
    GlxDrawable *drawable = table_find(&table->named, id);
    if (drawable)
        return drawable;
    drawable = table_find(&table->windows, id);
    return drawable && drawable->window_config ? drawable : NULL;
}

/* The rest take it. */

/* A GLXWindow goes with its X window. */
static void forget_window(void *owner, Window window)
{
    DrawableTable *table = owner;
    mutex_lock(&glx_lock);
    GlxDrawable *drawable = table_find(&table->windows, window);
    if (drawable) {
        unlink_name(table, drawable);
        unlink_window(table, drawable);
    }
    mutex_unlock(&glx_lock);
    destroy(drawable);
}

void drawables_init(DrawableTable *table, Display *dpy)
{
    *table = (DrawableTable){
        .watch = {.display = dpy, .lock = &glx_lock, .forget = forget_window, .owner = table}};
}

void drawables_release(DrawableTable *table)
{
    uint32_t cursor = 0;
    for (const TableEntry *entry; (entry = table_next(&table->named, &cursor));) {
        GlxDrawable *drawable = entry->value;
        if (drawable->kind == DRAWABLE_WINDOW)
            continue;
        surface_detach(drawable->surface);
        destroy(drawable);
    }
    cursor = 0;
    for (const TableEntry *entry; (entry = table_next(&table->windows, &cursor));) {
        GlxDrawable *drawable = entry->value;
        surface_detach(drawable->surface);
        destroy(drawable);
    }
    table_free(&table->named);
    table_free(&table->windows);
}

static int add_window(DrawableTable *table, XID name, const DrawableDesc *desc)
{
    GlxDrawable *spare = NULL;
    mutex_lock(&glx_lock);
    GlxDrawable *drawable = table_find(&table->windows, desc->native);
    if (!drawable) {
        mutex_unlock(&glx_lock);
        spare = create(table, desc);
        mutex_lock(&glx_lock);
        /* Another thread may have added the window meanwhile, and then its buffers are the ones to use. */
        drawable = table_find(&table->windows, desc->native);
    }
    if (!drawable && spare && link_window(table, spare)) {
        drawable = spare;
        spare = NULL;
    }
    int error = Success;
    if (!drawable)
        error = BadAlloc;
    else if (name == None)
        drawable->window_config = desc->config;
    else
        error = link_name(table, drawable, name, desc->config);
    mutex_unlock(&glx_lock);
    destroy(spare);
    return error;
}

int drawables_add(DrawableTable *table, XID name, const DrawableDesc *desc)
{
    if (desc->kind == DRAWABLE_WINDOW)
        return add_window(table, name, desc);
    GlxDrawable *drawable = create(table, desc);
    if (!drawable)
        return BadAlloc;
    mutex_lock(&glx_lock);
    const int error = link_name(table, drawable, name, desc->config);
    mutex_unlock(&glx_lock);
    if (error)
        destroy(drawable);
    return error;
}

bool drawables_remove(DrawableTable *table, XID name, DrawableKind kind, XID *native)
{
    mutex_lock(&glx_lock);
    GlxDrawable *drawable = table_find(&table->named, name);
    if (!drawable || drawable->kind != kind) {
        mutex_unlock(&glx_lock);
        return false;
    }
    *native = drawable->native;
    unlink_name(table, drawable);
    /* A window that the program also names by its X identifier keeps its buffers. */
    const bool kept = drawable->window_config != NULL;
    if (kind == DRAWABLE_WINDOW && !kept)
        unlink_window(table, drawable);
    mutex_unlock(&glx_lock);
    if (!kept)
        destroy(drawable);
    return true;
}

bool drawables_find(DrawableTable *table, XID id, DrawableInfo *out)
{
    mutex_lock(&glx_lock);
    GlxDrawable *drawable = find(table, id);
    if (drawable) {
        *out = (DrawableInfo){
            .surface = surface_ref(drawable->surface),
            .config = id == drawable->name ? drawable->named_config : drawable->window_config,
            .window = drawable->kind == DRAWABLE_WINDOW ? drawable->native : None,
            .events = drawable->events,
            .largest = drawable->largest,
        };
        if (drawable->kind == DRAWABLE_WINDOW)
            watch_note_use(&table->watch, &drawable->watched);
    }
    mutex_unlock(&glx_lock);
    return drawable != NULL;
}

void drawables_select_events(DrawableTable *table, XID id, unsigned long events)
{
    mutex_lock(&glx_lock);
    GlxDrawable *drawable = find(table, id);
    if (drawable)
        drawable->events = events;
    mutex_unlock(&glx_lock);
}
