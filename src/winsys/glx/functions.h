/* GLX's functions: X(result, name, parameters, arguments), and V for those with no result. The library
 * exports each glXName as pumice_glXName; the fronts give them their own names. */
#pragma once

#include <GL/glx.h>

#include "api/api.h"

/* clang-format off */
#define EACH_GLX_FUNCTION(X, V) \
    X(XVisualInfo *, glXChooseVisual, (Display *dpy, int screen, int *list), (dpy, screen, list)) \
    X(int, glXGetConfig, (Display *dpy, XVisualInfo *visual, int attribute, int *value), \
      (dpy, visual, attribute, value)) \
    X(GLXFBConfig *, glXChooseFBConfig, (Display *dpy, int screen, const int *list, int *count), \
      (dpy, screen, list, count)) \
    X(GLXFBConfig *, glXGetFBConfigs, (Display *dpy, int screen, int *count), (dpy, screen, count)) \
    X(int, glXGetFBConfigAttrib, (Display *dpy, GLXFBConfig config, int attribute, int *value), \
      (dpy, config, attribute, value)) \
    X(XVisualInfo *, glXGetVisualFromFBConfig, (Display *dpy, GLXFBConfig config), (dpy, config)) \
    X(Bool, glXQueryExtension, (Display *dpy, int *error_base, int *event_base), \
      (dpy, error_base, event_base)) \
    X(Bool, glXQueryVersion, (Display *dpy, int *major, int *minor), (dpy, major, minor)) \
    X(const char *, glXQueryExtensionsString, (Display *dpy, int screen), (dpy, screen)) \
    X(const char *, glXQueryServerString, (Display *dpy, int screen, int name), (dpy, screen, name)) \
    X(const char *, glXGetClientString, (Display *dpy, int name), (dpy, name)) \
    X(GLXContext, glXCreateContext, (Display *dpy, XVisualInfo *visual, GLXContext share, Bool direct), \
      (dpy, visual, share, direct)) \
    X(GLXContext, glXCreateNewContext, (Display *dpy, GLXFBConfig config, int type, GLXContext share, Bool direct), \
      (dpy, config, type, share, direct)) \
    X(GLXContext, glXCreateContextAttribsARB, (Display *dpy, GLXFBConfig config, GLXContext share, Bool direct, const int *list), \
      (dpy, config, share, direct, list)) \
    V(void, glXDestroyContext, (Display *dpy, GLXContext ctx), (dpy, ctx)) \
    V(void, glXCopyContext, (Display *dpy, GLXContext from, GLXContext to, unsigned long mask), \
      (dpy, from, to, mask)) \
    X(Bool, glXIsDirect, (Display *dpy, GLXContext ctx), (dpy, ctx)) \
    X(int, glXQueryContext, (Display *dpy, GLXContext ctx, int attribute, int *value), \
      (dpy, ctx, attribute, value)) \
    X(Bool, glXMakeCurrent, (Display *dpy, GLXDrawable drawable, GLXContext ctx), (dpy, drawable, ctx)) \
    X(Bool, glXMakeContextCurrent, (Display *dpy, GLXDrawable draw, GLXDrawable read, GLXContext ctx), \
      (dpy, draw, read, ctx)) \
    X(GLXContext, glXGetCurrentContext, (void), ()) \
    X(GLXDrawable, glXGetCurrentDrawable, (void), ()) \
    X(GLXDrawable, glXGetCurrentReadDrawable, (void), ()) \
    X(Display *, glXGetCurrentDisplay, (void), ()) \
    V(void, glXWaitGL, (void), ()) \
    V(void, glXWaitX, (void), ()) \
    V(void, glXUseXFont, (Font font, int first, int count, int list), (font, first, count, list)) \
    X(GLXWindow, glXCreateWindow, (Display *dpy, GLXFBConfig config, Window window, const int *list), \
      (dpy, config, window, list)) \
    X(GLXPixmap, glXCreatePixmap, (Display *dpy, GLXFBConfig config, Pixmap pixmap, const int *list), \
      (dpy, config, pixmap, list)) \
    X(GLXPixmap, glXCreateGLXPixmap, (Display *dpy, XVisualInfo *visual, Pixmap pixmap), \
      (dpy, visual, pixmap)) \
    X(GLXPbuffer, glXCreatePbuffer, (Display *dpy, GLXFBConfig config, const int *list), \
      (dpy, config, list)) \
    V(void, glXDestroyWindow, (Display *dpy, GLXWindow window), (dpy, window)) \
    V(void, glXDestroyPixmap, (Display *dpy, GLXPixmap pixmap), (dpy, pixmap)) \
    V(void, glXDestroyGLXPixmap, (Display *dpy, GLXPixmap pixmap), (dpy, pixmap)) \
    V(void, glXDestroyPbuffer, (Display *dpy, GLXPbuffer pbuffer), (dpy, pbuffer)) \
    V(void, glXQueryDrawable, (Display *dpy, GLXDrawable drawable, int attribute, unsigned *value), \
      (dpy, drawable, attribute, value)) \
    V(void, glXSelectEvent, (Display *dpy, GLXDrawable drawable, unsigned long mask), \
      (dpy, drawable, mask)) \
    V(void, glXGetSelectedEvent, (Display *dpy, GLXDrawable drawable, unsigned long *mask), \
      (dpy, drawable, mask)) \
    V(void, glXSwapBuffers, (Display *dpy, GLXDrawable drawable), (dpy, drawable)) \
    V(void, glXSwapIntervalEXT, (Display *dpy, GLXDrawable drawable, int interval), \
      (dpy, drawable, interval)) \
    X(int, glXSwapIntervalMESA, (unsigned interval), (interval)) \
    X(int, glXGetSwapIntervalMESA, (void), ()) \
    X(int, glXSwapIntervalSGI, (int interval), (interval)) \
    X(int, glXGetVideoSyncSGI, (unsigned *count), (count)) \
    X(int, glXWaitVideoSyncSGI, (int divisor, int remainder, unsigned *count), (divisor, remainder, count)) \
    X(Bool, glXMakeCurrentReadSGI, (Display *dpy, GLXDrawable draw, GLXDrawable read, GLXContext ctx), \
      (dpy, draw, read, ctx)) \
    X(GLXDrawable, glXGetCurrentReadDrawableSGI, (void), ()) \
    X(Display *, glXGetCurrentDisplayEXT, (void), ()) \
    X(int, glXGetFBConfigAttribSGIX, (Display *dpy, GLXFBConfig config, int attribute, int *value), \
      (dpy, config, attribute, value)) \
    X(GLXFBConfig *, glXChooseFBConfigSGIX, (Display *dpy, int screen, int *list, int *count), \
      (dpy, screen, list, count)) \
    X(XVisualInfo *, glXGetVisualFromFBConfigSGIX, (Display *dpy, GLXFBConfig config), (dpy, config)) \
    X(GLXFBConfig, glXGetFBConfigFromVisualSGIX, (Display *dpy, XVisualInfo *visual), (dpy, visual)) \
    X(GLXContext, glXCreateContextWithConfigSGIX, (Display *dpy, GLXFBConfig config, int type, GLXContext share, Bool direct), \
      (dpy, config, type, share, direct)) \
    X(GLXPixmap, glXCreateGLXPixmapWithConfigSGIX, (Display *dpy, GLXFBConfig config, Pixmap pixmap), \
      (dpy, config, pixmap)) \
    X(GLXPbuffer, glXCreateGLXPbufferSGIX, (Display *dpy, GLXFBConfig config, unsigned width, unsigned height, int *list), \
      (dpy, config, width, height, list)) \
    V(void, glXDestroyGLXPbufferSGIX, (Display *dpy, GLXPbuffer pbuffer), (dpy, pbuffer)) \
    V(void, glXQueryGLXPbufferSGIX, (Display *dpy, GLXPbuffer pbuffer, int attribute, unsigned *value), \
      (dpy, pbuffer, attribute, value)) \
    V(void, glXSelectEventSGIX, (Display *dpy, GLXDrawable drawable, unsigned long mask), \
      (dpy, drawable, mask)) \
    V(void, glXGetSelectedEventSGIX, (Display *dpy, GLXDrawable drawable, unsigned long *mask), \
      (dpy, drawable, mask)) \
    X(ApiFunction, glXGetProcAddress, (const GLubyte *name), (name)) \
    X(ApiFunction, glXGetProcAddressARB, (const GLubyte *name), (name))
/* clang-format on */

#define DECLARE_GLX_FUNCTION(result, name, parameters, arguments) EXPORT result pumice_##name parameters;
EACH_GLX_FUNCTION(DECLARE_GLX_FUNCTION, DECLARE_GLX_FUNCTION)
