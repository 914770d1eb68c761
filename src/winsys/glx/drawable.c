/* Windows, pixmaps and pbuffers. */
#include <X11/Xlib-xcb.h>
#include <stdlib.h>

#include "winsys/glx/glx.h"

enum { MAX_SWAP_INTERVAL = 1000 };

void glx_drawable_destroy(GlxDisplay *display, GlxDrawable *drawable)
{
    GlxDrawable **link = &display->drawables;
    while (*link != drawable)
        link = &(*link)->next;
    *link = drawable->next;
    surface_unref(drawable->surface);
    free(drawable);
}

/* Nothing tells us when a plain window is destroyed, so each new drawable has a look. */
static void forget_dead_windows(GlxDisplay *display)
{
    X11Geometry geometry;
    for (GlxDrawable *drawable = display->drawables, *next; drawable; drawable = next) {
        next = drawable->next;
        if (drawable->id == drawable->native && drawable->surface->references == 1 &&
            !x11_geometry(display->dpy, drawable->native, &geometry))
            glx_drawable_destroy(display, drawable);
    }
}

/* A window has one set of buffers, whichever name it is reached by. */
static Surface *surface_of_window(const GlxDisplay *display, XID window)
{
    for (const GlxDrawable *drawable = display->drawables; drawable; drawable = drawable->next)
        if (drawable->native == window)
            return surface_ref(drawable->surface);
    return NULL;
}

static Surface *create_surface(const GlxDisplay *display, const GlxDrawable *drawable, GlVisual visual,
                               uint32_t width, uint32_t height)
{
    visual.double_buffered &= drawable->kind != DRAWABLE_PIXMAP;
    Surface *surface = surface_create(&visual, width, height);
    if (!surface)
        return NULL;
    surface->keep_ancillary = true;
    if (!drawable->native ||
        surface_attach(surface, (drawable->kind == DRAWABLE_WINDOW ? x11_window_create : x11_pixmap_create)(
                                    display->dpy, drawable->native)))
        return surface;
    surface_unref(surface);
    return NULL;
}

/* The lock is held. NULL when out of memory. */
static GlxDrawable *add(GlxDisplay *display, GlxDrawable fields, const GlVisual *visual, uint32_t width,
                        uint32_t height)
{
    forget_dead_windows(display);
    GlxDrawable *drawable = malloc(sizeof *drawable);
    if (drawable && fields.kind == DRAWABLE_WINDOW)
        fields.surface = surface_of_window(display, fields.native);
    if (!drawable ||
        (!fields.surface && !(fields.surface = create_surface(display, &fields, *visual, width, height)))) {
        free(drawable);
        return NULL;
    }
    *drawable = fields;
    drawable->id = fields.id ? fields.id : xcb_generate_id(XGetXCBConnection(display->dpy));
    drawable->next = display->drawables;
    return display->drawables = drawable;
}

static GlxDrawable *find(const GlxDisplay *display, XID id)
{
    GlxDrawable *drawable = display->drawables;
    while (drawable && drawable->id != id)
        drawable = drawable->next;
    return drawable;
}

int glx_drawable(GlxDisplay *display, XID id, const GlVisual *visual, GlxDrawable **out)
{
    if ((*out = find(display, id)))
        return Success;
    const VisualID shown = x11_window_visual(display->dpy, id);
    const GlxConfig *config = glx_config_of_visual(display, shown);
    if (!config)
        return shown ? BadMatch : BAD_DRAWABLE;
    *out = add(display, (GlxDrawable){.id = id, .native = id, .kind = DRAWABLE_WINDOW, .config = config},
               visual ? visual : &config->visual, 0, 0);
    return *out ? Success : BadAlloc;
}

static bool has_glx_window(const GlxDisplay *display, XID window)
{
    for (const GlxDrawable *drawable = display->drawables; drawable; drawable = drawable->next)
        if (drawable->native == window && drawable->id != window)
            return true;
    return false;
}

static XID create(GlxDisplay *display, int error, Request request, GlxDrawable fields, uint32_t width,
                  uint32_t height)
{
    XID id = None;
    if (!error) {
        mutex_lock(&glx_lock);
        const bool taken = fields.kind == DRAWABLE_WINDOW && has_glx_window(display, fields.native);
        const GlxDrawable *drawable =
            taken ? NULL : add(display, fields, &fields.config->visual, width, height);
        id = drawable ? drawable->id : None;
        error = drawable ? Success : BadAlloc;
        mutex_unlock(&glx_lock);
    }
    glx_report(display, error, request, fields.native);
    return id;
}

GLXWindow pumice_glXCreateWindow(Display *dpy, GLXFBConfig config, Window window, const int *list)
{
    (void)list;
    GlxDisplay *display = glx_display(dpy);
    if (!display)
        return None;
    const GlxDrawable fields = {
        .native = window, .kind = DRAWABLE_WINDOW, .config = glx_config(display, config)};
    const VisualID visual = x11_window_visual(dpy, window);
    const int error = !fields.config                           ? BAD_FB_CONFIG
                      : !visual                                ? BadWindow
                      : !glx_config_of_visual(display, visual) ? BadMatch
                                                               : Success;
    return create(display, error, REQUEST_CREATE_WINDOW, fields, 0, 0);
}

static GLXPixmap create_pixmap(GlxDisplay *display, const GlxConfig *config, Pixmap pixmap, int bad_config,
                               Request request)
{
    X11Geometry geometry;
    const int error = !config                                                                    ? bad_config
                      : !x11_geometry(display->dpy, pixmap, &geometry)                           ? BadPixmap
                      : config->visual.samples || (geometry.depth != 24 && geometry.depth != 32) ? BadMatch
                                                                                                 : Success;
    return create(display, error, request,
                  (GlxDrawable){.native = pixmap, .kind = DRAWABLE_PIXMAP, .config = config}, 0, 0);
}

GLXPixmap pumice_glXCreatePixmap(Display *dpy, GLXFBConfig config, Pixmap pixmap, const int *list)
{
    (void)list;
    GlxDisplay *display = glx_display(dpy);
    return display ? create_pixmap(display, glx_config(display, config), pixmap, BAD_FB_CONFIG,
                                   REQUEST_CREATE_PIXMAP)
                   : None;
}

GLXPixmap pumice_glXCreateGLXPixmap(Display *dpy, XVisualInfo *visual, Pixmap pixmap)
{
    GlxDisplay *display = glx_display(dpy);
    return display ? create_pixmap(display, visual ? glx_config_of_visual(display, visual->visualid) : NULL,
                                   pixmap, BadValue, REQUEST_CREATE_GLX_PIXMAP)
                   : None;
}

GLXPbuffer pumice_glXCreatePbuffer(Display *dpy, GLXFBConfig config, const int *list)
{
    GlxDisplay *display = glx_display(dpy);
    if (!display)
        return None;
    GlxDrawable fields = {.kind = DRAWABLE_PBUFFER, .config = glx_config(display, config)};
    int width = 0, height = 0;
    for (; list && *list != None; list += 2) {
        width = list[0] == GLX_PBUFFER_WIDTH ? list[1] : width;
        height = list[0] == GLX_PBUFFER_HEIGHT ? list[1] : height;
        fields.largest = list[0] == GLX_LARGEST_PBUFFER ? list[1] : fields.largest;
    }
    const int most = (int)gpu_caps(display->gpu)->max_target_size;
    const int error = !fields.config                                 ? BAD_FB_CONFIG
                      : width < 0 || height < 0                      ? BadValue
                      : MAX(width, height) > most && !fields.largest ? BadAlloc
                                                                     : Success;
    return create(display, error, REQUEST_CREATE_PBUFFER, fields, (uint32_t)MIN(width, most),
                  (uint32_t)MIN(height, most));
}

static void destroy(Display *dpy, XID id, DrawableKind kind, int error, Request request)
{
    GlxDisplay *display = glx_display(dpy);
    if (!display)
        return;
    mutex_lock(&glx_lock);
    GlxDrawable *drawable = find(display, id);
    if (drawable && drawable->kind == kind && drawable->id != drawable->native) {
        /* A GLXWindow goes with its X window. */
        if (kind != DRAWABLE_WINDOW || x11_window_visual(dpy, drawable->native))
            error = Success;
        glx_drawable_destroy(display, drawable);
    }
    mutex_unlock(&glx_lock);
    glx_report(display, error, request, id);
}

void pumice_glXDestroyWindow(Display *dpy, GLXWindow window)
{
    destroy(dpy, window, DRAWABLE_WINDOW, BAD_WINDOW, REQUEST_DESTROY_WINDOW);
}

void pumice_glXDestroyPixmap(Display *dpy, GLXPixmap pixmap)
{
    destroy(dpy, pixmap, DRAWABLE_PIXMAP, BAD_PIXMAP, REQUEST_DESTROY_PIXMAP);
}

void pumice_glXDestroyGLXPixmap(Display *dpy, GLXPixmap pixmap)
{
    destroy(dpy, pixmap, DRAWABLE_PIXMAP, BAD_PIXMAP, REQUEST_DESTROY_GLX_PIXMAP);
}

void pumice_glXDestroyPbuffer(Display *dpy, GLXPbuffer pbuffer)
{
    destroy(dpy, pbuffer, DRAWABLE_PBUFFER, BAD_PBUFFER, REQUEST_DESTROY_PBUFFER);
}

/* Copies a drawable, with a reference to its surface, after setting its events if any are given. */
static bool look_at(Display *dpy, XID id, Request request, const unsigned long *events, GlxDrawable *out)
{
    GlxDisplay *display = glx_display(dpy);
    if (!display)
        return false;
    GlxDrawable *drawable;
    mutex_lock(&glx_lock);
    const int error = glx_drawable(display, id, NULL, &drawable);
    if (!error) {
        drawable->events = events ? *events : drawable->events;
        *out = *drawable;
        surface_ref(out->surface);
    }
    mutex_unlock(&glx_lock);
    glx_report(display, error == BadMatch ? BAD_DRAWABLE : error, request, id);
    return !error;
}

void pumice_glXQueryDrawable(Display *dpy, GLXDrawable drawable, int attribute, unsigned *value)
{
    GlxDrawable found;
    uint32_t width, height;
    if (!look_at(dpy, drawable, REQUEST_GET_DRAWABLE_ATTRIBUTES, NULL, &found))
        return;
    surface_size(found.surface, &width, &height);
    const unsigned values[][2] = {
        {GLX_WIDTH, width},
        {GLX_HEIGHT, height},
        {GLX_FBCONFIG_ID, (unsigned)found.config->id},
        {GLX_PRESERVED_CONTENTS, True},
        {GLX_LARGEST_PBUFFER, found.largest},
        {GLX_SWAP_INTERVAL_EXT, (unsigned)found.surface->swap_interval},
        {GLX_MAX_SWAP_INTERVAL_EXT, MAX_SWAP_INTERVAL},
    };
    for (size_t i = 0; i < ARRAY_SIZE(values); i++)
        if (values[i][0] == (unsigned)attribute)
            *value = values[i][1];
    surface_unref(found.surface);
}

/* Our buffers are never clobbered, so the one event that there is never comes. */
void pumice_glXSelectEvent(Display *dpy, GLXDrawable drawable, unsigned long mask)
{
    GlxDrawable found;
    if (look_at(dpy, drawable, REQUEST_CHANGE_DRAWABLE_ATTRIBUTES, &mask, &found))
        surface_unref(found.surface);
}

void pumice_glXGetSelectedEvent(Display *dpy, GLXDrawable drawable, unsigned long *mask)
{
    GlxDrawable found;
    if (!look_at(dpy, drawable, REQUEST_GET_DRAWABLE_ATTRIBUTES, NULL, &found))
        return;
    *mask = found.events;
    surface_unref(found.surface);
}

void pumice_glXSwapBuffers(Display *dpy, GLXDrawable drawable)
{
    if (thread_has_reentered())
        return;
    const GlxContext *current = glx_current();
    GlxDrawable found;
    if (current && current->dpy == dpy && current->draw == drawable && drawable) {
        surface_swap(current->base.draw);
    } else if (look_at(dpy, drawable, REQUEST_SWAP_BUFFERS, NULL, &found)) {
        surface_swap(found.surface);
        surface_unref(found.surface);
    }
}

void pumice_glXSwapIntervalEXT(Display *dpy, GLXDrawable drawable, int interval)
{
    GlxDrawable found;
    if (!look_at(dpy, drawable, REQUEST_VENDOR_PRIVATE, NULL, &found))
        return;
    if (glx_report(glx_display(dpy), interval < 0 ? BadValue : Success, REQUEST_VENDOR_PRIVATE, drawable))
        found.surface->swap_interval = MIN(interval, MAX_SWAP_INTERVAL);
    surface_unref(found.surface);
}

int pumice_glXSwapIntervalMESA(unsigned interval)
{
    const GlxContext *current = glx_current();
    if (interval > INT32_MAX)
        return GLX_BAD_VALUE;
    if (!current || !current->base.draw)
        return GLX_BAD_CONTEXT;
    current->base.draw->swap_interval = MIN((int)interval, MAX_SWAP_INTERVAL);
    return Success;
}

int pumice_glXGetSwapIntervalMESA(void)
{
    const GlxContext *current = glx_current();
    return current && current->base.draw ? current->base.draw->swap_interval : 0;
}

int pumice_glXSwapIntervalSGI(int interval)
{
    return interval > 0 ? pumice_glXSwapIntervalMESA((unsigned)interval) : GLX_BAD_VALUE;
}
