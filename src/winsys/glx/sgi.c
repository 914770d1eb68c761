/* SGI's extensions: the forerunners of GLX 1.3, and waiting for the display. */
#include "winsys/glx/glx.h"

int pumice_glXGetFBConfigAttribSGIX(Display *dpy, GLXFBConfig config, int attribute, int *value)
{
    return pumice_glXGetFBConfigAttrib(dpy, config, attribute, value);
}

GLXFBConfig *pumice_glXChooseFBConfigSGIX(Display *dpy, int screen, int *list, int *count)
{
    return pumice_glXChooseFBConfig(dpy, screen, list, count);
}

XVisualInfo *pumice_glXGetVisualFromFBConfigSGIX(Display *dpy, GLXFBConfig config)
{
    return pumice_glXGetVisualFromFBConfig(dpy, config);
}

GLXFBConfig pumice_glXGetFBConfigFromVisualSGIX(Display *dpy, XVisualInfo *visual)
{
    const GlxDisplay *display = glx_display(dpy);
    return display && visual ? (GLXFBConfig)glx_config_of_visual(display, visual->visualid) : NULL;
}

GLXContext pumice_glXCreateContextWithConfigSGIX(Display *dpy, GLXFBConfig config, int type, GLXContext share,
                                                 Bool direct)
{
    return pumice_glXCreateNewContext(dpy, config, type, share, direct);
}

GLXPixmap pumice_glXCreateGLXPixmapWithConfigSGIX(Display *dpy, GLXFBConfig config, Pixmap pixmap)
{
    return pumice_glXCreatePixmap(dpy, config, pixmap, NULL);
}

GLXPbuffer pumice_glXCreateGLXPbufferSGIX(Display *dpy, GLXFBConfig config, unsigned width, unsigned height,
                                          int *list)
{
    int largest = False;
    for (; list && *list != None; list += 2)
        if (list[0] == GLX_LARGEST_PBUFFER)
            largest = list[1];
    const int attributes[] = {GLX_PBUFFER_WIDTH,
                              (int)MIN(width, INT_MAX),
                              GLX_PBUFFER_HEIGHT,
                              (int)MIN(height, INT_MAX),
                              GLX_LARGEST_PBUFFER,
                              largest,
                              None};
    return pumice_glXCreatePbuffer(dpy, config, attributes);
}

void pumice_glXDestroyGLXPbufferSGIX(Display *dpy, GLXPbuffer pbuffer)
{
    pumice_glXDestroyPbuffer(dpy, pbuffer);
}

void pumice_glXQueryGLXPbufferSGIX(Display *dpy, GLXPbuffer pbuffer, int attribute, unsigned *value)
{
    pumice_glXQueryDrawable(dpy, pbuffer, attribute, value);
}

void pumice_glXSelectEventSGIX(Display *dpy, GLXDrawable drawable, unsigned long mask)
{
    pumice_glXSelectEvent(dpy, drawable, mask);
}

void pumice_glXGetSelectedEventSGIX(Display *dpy, GLXDrawable drawable, unsigned long *mask)
{
    pumice_glXGetSelectedEvent(dpy, drawable, mask);
}

Bool pumice_glXMakeCurrentReadSGI(Display *dpy, GLXDrawable draw, GLXDrawable read, GLXContext ctx)
{
    return pumice_glXMakeContextCurrent(dpy, draw, read, ctx);
}

GLXDrawable pumice_glXGetCurrentReadDrawableSGI(void)
{
    return pumice_glXGetCurrentReadDrawable();
}

/* The count is that of the screen which shows most of the current window. */
static int await_refresh(uint32_t divisor, uint32_t remainder, unsigned *count)
{
    const GlxContext *context = glx_current();
    GlxDisplay *display = context ? glx_display(context->dpy) : NULL;
    if (!display)
        return GLX_BAD_CONTEXT;
    DrawableInfo found = {0};
    if (drawables_find(&display->drawables, context->draw, &found))
        surface_unref(found.surface);
    const Window window = found.window ? found.window : RootWindow(context->dpy, context->screen);
    blocking_begin();
    const uint64_t counted = x11_await_refresh(context->dpy, window, divisor, remainder);
    blocking_end();
    if (count)
        *count = (unsigned)counted;
    return Success;
}

int pumice_glXGetVideoSyncSGI(unsigned *count)
{
    return await_refresh(0, 0, count);
}

int pumice_glXWaitVideoSyncSGI(int divisor, int remainder, unsigned *count)
{
    if (divisor <= 0 || remainder < 0)
        return GLX_BAD_VALUE;
    return await_refresh((uint32_t)divisor, (uint32_t)(remainder % divisor), count);
}
