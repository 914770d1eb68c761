/* Windows, pixmaps and pbuffers. */
#include <X11/Xlib-xcb.h>
#include <stdlib.h>

#include "winsys/glx/glx.h"

enum { MAX_SWAP_INTERVAL = 1000 };

int glx_drawable(GlxDisplay *display, XID id, const GlVisual *visual, DrawableInfo *out)
{
    if (drawables_find(&display->drawables, id, out))
        return Success;
    const VisualID shown = x11_window_visual(display->dpy, id);
    if (!shown)
        return BAD_DRAWABLE;
    const DrawableDesc desc = {.kind = DRAWABLE_WINDOW,
                               .native = id,
                               .config = glx_config_of_visual(display, shown),
                               .visual = visual};
    if (!desc.config)
        return BadMatch;
    const int error = drawables_add(&display->drawables, None, &desc);
    if (error)
        return error;
    return drawables_find(&display->drawables, id, out) ? Success : BAD_DRAWABLE;
}

/* Reports `error`, the verdict on the arguments, or else any failure of its own. */
static XID create(GlxDisplay *display, const DrawableDesc *desc, int error, Request request)
{
    XID name = None;
    if (!error) {
        name = xcb_generate_id(XGetXCBConnection(display->dpy));
        error = drawables_add(&display->drawables, name, desc);
    }
    return glx_report(display, error, request, desc->native) ? name : None;
}

static int check_window(const GlxDisplay *display, const DrawableDesc *desc)
{
    if (!desc->config)
        return BAD_FB_CONFIG;
    const VisualID visual = x11_window_visual(display->dpy, desc->native);
    if (!visual)
        return BadWindow;
    return glx_config_of_visual(display, visual) ? Success : BadMatch;
}

GLXWindow pumice_glXCreateWindow(Display *dpy, GLXFBConfig config, Window window, const int *list)
{
    (void)list;
    GlxDisplay *display = glx_display(dpy);
    if (!display)
        return None;
    const DrawableDesc desc = {
        .kind = DRAWABLE_WINDOW, .native = window, .config = glx_config(display, config)};
    return create(display, &desc, check_window(display, &desc), REQUEST_CREATE_WINDOW);
}

static int check_pixmap(const GlxDisplay *display, const DrawableDesc *desc)
{
    X11Geometry geometry;
    if (!x11_geometry(display->dpy, desc->native, &geometry))
        return BadPixmap;
    if (desc->config->visual.samples || !x11_depth_is_usable(display->dpy, geometry.depth))
        return BadMatch;
    return Success;
}

GLXPixmap pumice_glXCreatePixmap(Display *dpy, GLXFBConfig config, Pixmap pixmap, const int *list)
{
    (void)list;
    GlxDisplay *display = glx_display(dpy);
    if (!display)
        return None;
    const DrawableDesc desc = {
        .kind = DRAWABLE_PIXMAP, .native = pixmap, .config = glx_config(display, config)};
    const int error = desc.config ? check_pixmap(display, &desc) : BAD_FB_CONFIG;
    return create(display, &desc, error, REQUEST_CREATE_PIXMAP);
}

GLXPixmap pumice_glXCreateGLXPixmap(Display *dpy, XVisualInfo *visual, Pixmap pixmap)
{
    GlxDisplay *display = glx_display(dpy);
    if (!display)
        return None;
    DrawableDesc desc = {.kind = DRAWABLE_PIXMAP, .native = pixmap};
    if (visual)
        desc.config = glx_config_of_visual(display, visual->visualid);
    const int error = desc.config ? check_pixmap(display, &desc) : BadValue;
    return create(display, &desc, error, REQUEST_CREATE_GLX_PIXMAP);
}

static int read_pbuffer_attributes(const GlxDisplay *display, const int *list, DrawableDesc *desc)
{
    int width = 0, height = 0;
    for (; list && *list != None; list += 2) {
        if (list[0] == GLX_PBUFFER_WIDTH)
            width = list[1];
        else if (list[0] == GLX_PBUFFER_HEIGHT)
            height = list[1];
        else if (list[0] == GLX_LARGEST_PBUFFER)
            desc->largest = list[1];
    }
    if (width < 0 || height < 0)
        return BadValue;
    const int most = (int)gpu_caps(display->gpu)->max_target_size;
    if (MAX(width, height) > most && !desc->largest)
        return BadAlloc;
    desc->width = (uint32_t)MIN(width, most);
    desc->height = (uint32_t)MIN(height, most);
    return Success;
}

GLXPbuffer pumice_glXCreatePbuffer(Display *dpy, GLXFBConfig config, const int *list)
{
    GlxDisplay *display = glx_display(dpy);
    if (!display)
        return None;
    DrawableDesc desc = {.kind = DRAWABLE_PBUFFER, .config = glx_config(display, config)};
    const int error = desc.config ? read_pbuffer_attributes(display, list, &desc) : BAD_FB_CONFIG;
    return create(display, &desc, error, REQUEST_CREATE_PBUFFER);
}

static void destroy(Display *dpy, XID name, DrawableKind kind, int error, Request request)
{
    GlxDisplay *display = glx_display(dpy);
    if (!display)
        return;
    XID native;
    bool existed = drawables_remove(&display->drawables, name, kind, &native);
    /* A GLXWindow goes with its X window, whether or not we have noticed yet. */
    if (existed && kind == DRAWABLE_WINDOW)
        existed = x11_window_visual(dpy, native) != 0;
    if (!existed)
        glx_report(display, error, request, name);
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

/* As glx_drawable, but it reports the error. */
static bool look_at(Display *dpy, XID id, Request request, DrawableInfo *out)
{
    GlxDisplay *display = glx_display(dpy);
    if (!display)
        return false;
    const int error = glx_drawable(display, id, NULL, out);
    glx_report(display, error == BadMatch ? BAD_DRAWABLE : error, request, id);
    return error == Success;
}

void pumice_glXQueryDrawable(Display *dpy, GLXDrawable drawable, int attribute, unsigned *value)
{
    DrawableInfo found;
    uint32_t width, height;
    if (!look_at(dpy, drawable, REQUEST_GET_DRAWABLE_ATTRIBUTES, &found))
        return;
    surface_size(found.surface, &width, &height);
    const unsigned values[][2] = {
        {GLX_WIDTH, width},
        {GLX_HEIGHT, height},
        {GLX_FBCONFIG_ID, (unsigned)found.config->id},
        {GLX_PRESERVED_CONTENTS, True},
        {GLX_LARGEST_PBUFFER, found.largest},
        {GLX_SWAP_INTERVAL_EXT, (unsigned)abs(atomic_load(&found.surface->swap_interval))},
        {GLX_LATE_SWAPS_TEAR_EXT, found.surface->swap_interval < 0},
        {GLX_EVENT_MASK, (unsigned)found.events},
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
    DrawableInfo found;
    if (!look_at(dpy, drawable, REQUEST_CHANGE_DRAWABLE_ATTRIBUTES, &found))
        return;
    drawables_select_events(&glx_display(dpy)->drawables, drawable, mask);
    surface_unref(found.surface);
}

void pumice_glXGetSelectedEvent(Display *dpy, GLXDrawable drawable, unsigned long *mask)
{
    DrawableInfo found;
    if (!look_at(dpy, drawable, REQUEST_GET_DRAWABLE_ATTRIBUTES, &found))
        return;
    *mask = found.events;
    surface_unref(found.surface);
}

void pumice_glXSwapBuffers(Display *dpy, GLXDrawable drawable)
{
    if (thread_has_reentered())
        return;
    const GlxContext *current = glx_current();
    DrawableInfo found;
    if (current && current->dpy == dpy && current->draw == drawable && drawable) {
        surface_swap(current->base.draw);
    } else if (look_at(dpy, drawable, REQUEST_SWAP_BUFFERS, &found)) {
        surface_swap(found.surface);
        surface_unref(found.surface);
    }
    glx_check_windows(dpy);
}

void pumice_glXSwapIntervalEXT(Display *dpy, GLXDrawable drawable, int interval)
{
    DrawableInfo found;
    if (!look_at(dpy, drawable, REQUEST_VENDOR_PRIVATE, &found))
        return;
    found.surface->swap_interval = clamp_int(interval, -MAX_SWAP_INTERVAL, MAX_SWAP_INTERVAL);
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
    return current && current->base.draw ? abs(atomic_load(&current->base.draw->swap_interval)) : 0;
}

int pumice_glXSwapIntervalSGI(int interval)
{
    return interval > 0 ? pumice_glXSwapIntervalMESA((unsigned)interval) : GLX_BAD_VALUE;
}
