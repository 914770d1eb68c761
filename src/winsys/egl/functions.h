/* EGL's functions: X(result, name, parameters, arguments). The library exports each eglName as
 * pumice_eglName; the front gives them their own names. */
#pragma once

#include <EGL/egl.h>
#include <EGL/eglext.h>

#include "api/api.h"

#define EGL_PLATFORM_EXTENSIONS "EGL_EXT_platform_x11 EGL_EXT_platform_wayland EGL_MESA_platform_surfaceless"

/* clang-format off */
#define EACH_EGL_FUNCTION(X) \
    X(EGLint, eglGetError, (void), ()) \
    X(EGLDisplay, eglGetDisplay, (EGLNativeDisplayType native), (native)) \
    X(EGLDisplay, eglGetPlatformDisplay, (EGLenum platform, void *native, const EGLAttrib *list), \
      (platform, native, list)) \
    X(EGLDisplay, eglGetPlatformDisplayEXT, (EGLenum platform, void *native, const EGLint *list), \
      (platform, native, list)) \
    X(EGLBoolean, eglInitialize, (EGLDisplay dpy, EGLint *major, EGLint *minor), (dpy, major, minor)) \
    X(EGLBoolean, eglTerminate, (EGLDisplay dpy), (dpy)) \
    X(const char *, eglQueryString, (EGLDisplay dpy, EGLint name), (dpy, name)) \
    X(ApiFunction, eglGetProcAddress, (const char *name), (name)) \
    X(EGLBoolean, eglGetConfigs, (EGLDisplay dpy, EGLConfig *configs, EGLint size, EGLint *count), \
      (dpy, configs, size, count)) \
    X(EGLBoolean, eglChooseConfig, (EGLDisplay dpy, const EGLint *list, EGLConfig *configs, EGLint size, EGLint *count), \
      (dpy, list, configs, size, count)) \
    X(EGLBoolean, eglGetConfigAttrib, (EGLDisplay dpy, EGLConfig config, EGLint attribute, EGLint *value), \
      (dpy, config, attribute, value)) \
    X(EGLSurface, eglCreateWindowSurface, (EGLDisplay dpy, EGLConfig config, EGLNativeWindowType window, const EGLint *list), \
      (dpy, config, window, list)) \
    X(EGLSurface, eglCreatePixmapSurface, (EGLDisplay dpy, EGLConfig config, EGLNativePixmapType pixmap, const EGLint *list), \
      (dpy, config, pixmap, list)) \
    X(EGLSurface, eglCreatePlatformWindowSurfaceEXT, (EGLDisplay dpy, EGLConfig config, void *window, const EGLint *list), \
      (dpy, config, window, list)) \
    X(EGLSurface, eglCreatePlatformPixmapSurfaceEXT, (EGLDisplay dpy, EGLConfig config, void *pixmap, const EGLint *list), \
      (dpy, config, pixmap, list)) \
    X(EGLSurface, eglCreatePlatformWindowSurface, (EGLDisplay dpy, EGLConfig config, void *window, const EGLAttrib *list), \
      (dpy, config, window, list)) \
    X(EGLSurface, eglCreatePlatformPixmapSurface, (EGLDisplay dpy, EGLConfig config, void *pixmap, const EGLAttrib *list), \
      (dpy, config, pixmap, list)) \
    X(EGLSurface, eglCreatePbufferSurface, (EGLDisplay dpy, EGLConfig config, const EGLint *list), \
      (dpy, config, list)) \
    X(EGLSurface, eglCreatePbufferFromClientBuffer, (EGLDisplay dpy, EGLenum type, EGLClientBuffer buffer, EGLConfig config, const EGLint *list), \
      (dpy, type, buffer, config, list)) \
    X(EGLBoolean, eglDestroySurface, (EGLDisplay dpy, EGLSurface surface), (dpy, surface)) \
    X(EGLBoolean, eglQuerySurface, (EGLDisplay dpy, EGLSurface surface, EGLint attribute, EGLint *value), \
      (dpy, surface, attribute, value)) \
    X(EGLBoolean, eglSurfaceAttrib, (EGLDisplay dpy, EGLSurface surface, EGLint attribute, EGLint value), \
      (dpy, surface, attribute, value)) \
    X(EGLBoolean, eglBindTexImage, (EGLDisplay dpy, EGLSurface surface, EGLint buffer), \
      (dpy, surface, buffer)) \
    X(EGLBoolean, eglReleaseTexImage, (EGLDisplay dpy, EGLSurface surface, EGLint buffer), \
      (dpy, surface, buffer)) \
    X(EGLBoolean, eglSwapBuffers, (EGLDisplay dpy, EGLSurface surface), (dpy, surface)) \
    X(EGLBoolean, eglCopyBuffers, (EGLDisplay dpy, EGLSurface surface, EGLNativePixmapType target), \
      (dpy, surface, target)) \
    X(EGLBoolean, eglSwapInterval, (EGLDisplay dpy, EGLint interval), (dpy, interval)) \
    X(EGLBoolean, eglBindAPI, (EGLenum api), (api)) \
    X(EGLenum, eglQueryAPI, (void), ()) \
    X(EGLContext, eglCreateContext, (EGLDisplay dpy, EGLConfig config, EGLContext share, const EGLint *list), \
      (dpy, config, share, list)) \
    X(EGLBoolean, eglDestroyContext, (EGLDisplay dpy, EGLContext ctx), (dpy, ctx)) \
    X(EGLBoolean, eglQueryContext, (EGLDisplay dpy, EGLContext ctx, EGLint attribute, EGLint *value), \
      (dpy, ctx, attribute, value)) \
    X(EGLBoolean, eglMakeCurrent, (EGLDisplay dpy, EGLSurface draw, EGLSurface read, EGLContext ctx), \
      (dpy, draw, read, ctx)) \
    X(EGLContext, eglGetCurrentContext, (void), ()) \
    X(EGLSurface, eglGetCurrentSurface, (EGLint which), (which)) \
    X(EGLDisplay, eglGetCurrentDisplay, (void), ()) \
    X(EGLBoolean, eglWaitClient, (void), ()) \
    X(EGLBoolean, eglWaitGL, (void), ()) \
    X(EGLBoolean, eglWaitNative, (EGLint engine), (engine)) \
    X(EGLBoolean, eglReleaseThread, (void), ())
/* clang-format on */

#define DECLARE_EGL_FUNCTION(result, name, parameters, arguments) EXPORT result pumice_##name parameters;
EACH_EGL_FUNCTION(DECLARE_EGL_FUNCTION)

/* What a function of EGL 1.5 does that we export but do not offer: it is logged and fails. Returns 0. */
EXPORT uintptr_t pumice_egl_unsupported(const char *name);
