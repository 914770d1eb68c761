#include "util/log.h"
#include "winsys/egl/egl.h"

static THREAD_LOCAL bool api_is_bound;

EglContext *egl_current(void)
{
    return context_current(&egl_lock);
}

EGLBoolean pumice_eglBindAPI(EGLenum api)
{
    if (api == EGL_OPENGL_ES_API)
        log_message(LOG_WARNING, "refused the OpenGL ES interface: Pumice has only desktop OpenGL");
    api_is_bound |= api == EGL_OPENGL_API;
    return egl_result(api == EGL_OPENGL_API ? EGL_SUCCESS : EGL_BAD_PARAMETER);
}

EGLenum pumice_eglQueryAPI(void)
{
    egl_result(EGL_SUCCESS);
    return api_is_bound ? EGL_OPENGL_API : EGL_NONE;
}

static EglContext **link_to(EglDisplay *display, EGLContext handle)
{
    EglContext **link = &display->contexts;
    while (*link && *link != handle)
        link = &(*link)->next;
    return link;
}

static EGLint check_attributes(const EGLint *list)
{
    EGLint major = 1, minor = 0, flags = 0, profile, reset = EGL_NO_RESET_NOTIFICATION_KHR;
    for (; list && *list != EGL_NONE; list += 2) {
        EGLint *field = list[0] == EGL_CONTEXT_MAJOR_VERSION_KHR   ? &major
                        : list[0] == EGL_CONTEXT_MINOR_VERSION_KHR ? &minor
                        : list[0] == EGL_CONTEXT_FLAGS_KHR         ? &flags
                        : list[0] == EGL_CONTEXT_OPENGL_PROFILE_MASK_KHR
                            ? &profile /* of no meaning below 3.2 */
                        : list[0] == EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY_KHR ? &reset
                                                                                        : NULL;
        if (!field)
            return EGL_BAD_ATTRIBUTE;
        *field = list[1];
    }
    if (flags & ~(EGL_CONTEXT_OPENGL_DEBUG_BIT_KHR | EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE_BIT_KHR |
                  EGL_CONTEXT_OPENGL_ROBUST_ACCESS_BIT_KHR))
        return EGL_BAD_ATTRIBUTE;
    if (flags & EGL_CONTEXT_OPENGL_ROBUST_ACCESS_BIT_KHR || reset != EGL_NO_RESET_NOTIFICATION_KHR) {
        log_message(LOG_WARNING, "refused a context: Pumice has no GL_ARB_robustness");
        return EGL_BAD_MATCH;
    }
    return version_judge(major, minor, flags & EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE_BIT_KHR) ==
                   VERSION_OFFERED
               ? EGL_SUCCESS
               : EGL_BAD_MATCH;
}

EGLContext pumice_eglCreateContext(EGLDisplay dpy, EGLConfig config, EGLContext share, const EGLint *list)
{
    EglDisplay *display = egl_enter(dpy);
    if (!display)
        return EGL_NO_CONTEXT;
    if (!api_is_bound)
        log_message(LOG_WARNING, "refused a context for OpenGL ES: Pumice needs eglBindAPI(EGL_OPENGL_API)");
    const EglConfig *kind = egl_config(display, config);
    const EglContext *other = *link_to(display, share);
    EGLint error = !api_is_bound     ? EGL_BAD_MATCH
                   : !kind           ? EGL_BAD_CONFIG
                   : share && !other ? EGL_BAD_CONTEXT
                                     : check_attributes(list);
    EglContext *context = NULL;
    if (kind && error == EGL_SUCCESS &&
        !(context = context_create(sizeof *context, &egl_lock, &kind->visual, other ? &other->base : NULL)))
        error = EGL_BAD_ALLOC;
    if (context) {
        context->display = display;
        context->config = kind;
        context->next = display->contexts;
        display->contexts = context;
    }
    egl_leave(error);
    return context;
}

EGLBoolean pumice_eglDestroyContext(EGLDisplay dpy, EGLContext ctx)
{
    EglDisplay *display = egl_enter(dpy);
    if (!display)
        return EGL_FALSE;
    EglContext **link = link_to(display, ctx), *context = *link;
    if (!context)
        return egl_leave(EGL_BAD_CONTEXT);
    *link = context->next;
    context_unref(&context->base);
    return egl_leave(EGL_SUCCESS);
}

EGLBoolean pumice_eglQueryContext(EGLDisplay dpy, EGLContext ctx, EGLint attribute, EGLint *value)
{
    EglDisplay *display = egl_enter(dpy);
    if (!display)
        return EGL_FALSE;
    const EglContext *context = *link_to(display, ctx);
    if (!context || !value)
        return egl_leave(context ? EGL_BAD_PARAMETER : EGL_BAD_CONTEXT);
    const EglSurface *draw = context->base.taken ? egl_surface(display, context->draw) : NULL;
    if (attribute == EGL_CONFIG_ID)
        *value = context->config->id;
    else if (attribute == EGL_CONTEXT_CLIENT_TYPE)
        *value = EGL_OPENGL_API;
    else if (attribute == EGL_CONTEXT_CLIENT_VERSION)
        *value = 1;
    else if (attribute == EGL_RENDER_BUFFER)
        *value = draw ? draw->render_buffer : EGL_NONE;
    else
        return egl_leave(EGL_BAD_ATTRIBUTE);
    return egl_leave(EGL_SUCCESS);
}

static bool is_used_elsewhere(const EglDisplay *display, const EglSurface *surface)
{
    for (const EglContext *other = display->contexts; surface && other; other = other->next)
        if (other != egl_current() && other->base.taken && (other->draw == surface || other->read == surface))
            return true;
    return false;
}

static EGLint bind_context(EglDisplay *display, EGLSurface draw, EGLSurface read, EGLContext ctx)
{
    EglContext *context = *link_to(display, ctx);
    const EglSurface *drawn = egl_surface(display, draw), *source = egl_surface(display, read);
    if (!context)
        return ctx ? EGL_BAD_CONTEXT : EGL_BAD_MATCH;
    if ((draw && !drawn) || (read && !source))
        return EGL_BAD_SURFACE;
    if (!draw != !read)
        return EGL_BAD_MATCH;
    if (is_used_elsewhere(display, drawn) || is_used_elsewhere(display, source) ||
        !context_make_current(&context->base, drawn ? drawn->surface : NULL, source ? source->surface : NULL))
        return EGL_BAD_ACCESS;
    context->draw = draw;
    context->read = read;
    return EGL_SUCCESS;
}

static EGLBoolean release_current(void)
{
    const bool released =
        !thread_has_reentered() && (!egl_current() || context_make_current(NULL, NULL, NULL));
    return egl_result(released ? EGL_SUCCESS : EGL_BAD_ACCESS);
}

EGLBoolean pumice_eglMakeCurrent(EGLDisplay dpy, EGLSurface draw, EGLSurface read, EGLContext ctx)
{
    /* A display that has been terminated can still release what is current. */
    if (dpy && !draw && !read && !ctx)
        return release_current();
    EglDisplay *display = egl_enter(dpy);
    return display && egl_leave(bind_context(display, draw, read, ctx));
}

EGLContext pumice_eglGetCurrentContext(void)
{
    egl_result(EGL_SUCCESS);
    return egl_current();
}

EGLSurface pumice_eglGetCurrentSurface(EGLint which)
{
    const EglContext *context = egl_current();
    if (!egl_result(which == EGL_DRAW || which == EGL_READ ? EGL_SUCCESS : EGL_BAD_PARAMETER) || !context)
        return EGL_NO_SURFACE;
    return which == EGL_DRAW ? context->draw : context->read;
}

EGLDisplay pumice_eglGetCurrentDisplay(void)
{
    egl_result(EGL_SUCCESS);
    return egl_current() ? egl_current()->display : EGL_NO_DISPLAY;
}

EGLBoolean pumice_eglWaitClient(void)
{
    if (!thread_has_reentered())
        gl_flush_current(true);
    return egl_result(EGL_SUCCESS);
}

EGLBoolean pumice_eglWaitGL(void)
{
    return pumice_eglWaitClient();
}

EGLBoolean pumice_eglWaitNative(EGLint engine)
{
    if (engine == EGL_CORE_NATIVE_ENGINE && egl_current() && egl_current()->base.draw &&
        !thread_has_reentered()) {
        gl_flush_current(false);
        surface_load(egl_current()->base.draw);
    }
    return egl_result(engine == EGL_CORE_NATIVE_ENGINE ? EGL_SUCCESS : EGL_BAD_PARAMETER);
}

EGLBoolean pumice_eglReleaseThread(void)
{
    api_is_bound = false;
    return release_current();
}
