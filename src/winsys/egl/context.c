#include "winsys/egl/egl.h"

static THREAD_LOCAL bool api_is_bound;

EglContext *egl_current(void)
{
    return context_current(&egl_lock);
}

EGLBoolean pumice_eglBindAPI(EGLenum api)
{
    if (api == EGL_OPENGL_ES_API)
        log_refused_context("OpenGL ES, at eglBindAPI");
    api_is_bound |= api == EGL_OPENGL_API;
    return egl_result(api == EGL_OPENGL_API ? EGL_SUCCESS : EGL_BAD_PARAMETER);
}

EGLenum pumice_eglQueryAPI(void)
{
    egl_result(EGL_SUCCESS);
    return api_is_bound ? EGL_OPENGL_API : EGL_NONE;
}

/* NULL for one that is not the display's. The lock is held. */
static EglContext *find(const EglDisplay *display, EGLContext handle)
{
    return table_find(&display->connection->contexts, (uintptr_t)handle);
}

typedef struct Wishes {
    EGLint major, minor, flags;
    bool is_robust;
} Wishes;

/* Takes EGL 1.5's attributes too, and the hints of common extensions. False for any other. */
static bool add_wish(Wishes *wishes, EGLint name, EGLint value)
{
    switch (name) {
    case EGL_CONTEXT_MAJOR_VERSION_KHR:
        wishes->major = value;
        return true;
    case EGL_CONTEXT_MINOR_VERSION_KHR:
        wishes->minor = value;
        return true;
    case EGL_CONTEXT_FLAGS_KHR:
        wishes->flags |= value;
        wishes->is_robust |= (value & EGL_CONTEXT_OPENGL_ROBUST_ACCESS_BIT_KHR) != 0;
        return !(value & ~(EGL_CONTEXT_OPENGL_DEBUG_BIT_KHR | EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE_BIT_KHR |
                           EGL_CONTEXT_OPENGL_ROBUST_ACCESS_BIT_KHR));
    case EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE:
        wishes->flags |= value ? EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE_BIT_KHR : 0;
        return true;
    case EGL_CONTEXT_OPENGL_ROBUST_ACCESS:
    case EGL_CONTEXT_OPENGL_ROBUST_ACCESS_EXT:
        wishes->is_robust |= value != EGL_FALSE;
        return true;
    case EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY_KHR:
    case EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY_EXT:
        wishes->is_robust |= value != EGL_NO_RESET_NOTIFICATION_KHR;
        return true;
    case EGL_CONTEXT_OPENGL_PROFILE_MASK_KHR: /* of no meaning below 3.2 */
    case EGL_CONTEXT_OPENGL_DEBUG:
    case EGL_CONTEXT_OPENGL_NO_ERROR_KHR:
    case EGL_CONTEXT_PRIORITY_LEVEL_IMG:
    case EGL_CONTEXT_RELEASE_BEHAVIOR_KHR:
        return true;
    default:
        return false;
    }
}

static EGLint check_attributes(const EGLint *list)
{
    Wishes wishes = {.major = 1};
    for (; list && *list != EGL_NONE; list += 2) {
        if (!add_wish(&wishes, list[0], list[1])) {
            log_refused_context("the attribute 0x%x set to 0x%x", list[0], list[1]);
            return EGL_BAD_ATTRIBUTE;
        }
    }
    if (wishes.is_robust) {
        log_refused_context("robust access");
        return EGL_BAD_MATCH;
    }
    const bool forward_compatible = wishes.flags & EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE_BIT_KHR;
    return version_judge(wishes.major, wishes.minor, forward_compatible) == VERSION_OFFERED ? EGL_SUCCESS
                                                                                            : EGL_BAD_MATCH;
}

/* `handle_error` is the verdict on the config and the context to share with. It logs, so the lock is not
 * held. */
static EGLint check_request(EGLint handle_error, const EGLint *list)
{
    if (!api_is_bound) {
        log_refused_context("OpenGL ES, which is EGL's default without eglBindAPI");
        return EGL_BAD_MATCH;
    }
    if (handle_error == EGL_SUCCESS)
        return check_attributes(list);
    log_refused_context("%s", handle_error == EGL_BAD_CONFIG ? "an EGLConfig that is not the display's"
                                                             : "sharing with one that does not exist");
    return handle_error;
}

/* Takes the reference over, even on failure. The lock is not held. */
static EGLint add(EglConnection *connection, EglContext *context)
{
    EGLint error = EGL_SUCCESS;
    mutex_lock(&egl_lock);
    if (!egl_is_open(connection))
        error = EGL_NOT_INITIALIZED;
    else if (!table_set(&connection->contexts, (uintptr_t)context, context))
        error = EGL_BAD_ALLOC;
    mutex_unlock(&egl_lock);
    if (error != EGL_SUCCESS)
        context_unref(&context->base);
    return error;
}

EGLContext pumice_eglCreateContext(EGLDisplay dpy, EGLConfig config, EGLContext share, const EGLint *list)
{
    EglDisplay *display = egl_enter(dpy);
    if (!display)
        return EGL_NO_CONTEXT;
    const EglConfig *kind = egl_config(display, config);
    EglContext *other = find(display, share);
    GlVisual visual = {0};
    EGLint error = EGL_SUCCESS;
    if (!kind)
        error = EGL_BAD_CONFIG;
    else if (share && !other)
        error = EGL_BAD_CONTEXT;
    else
        visual = kind->visual;
    if (other)
        other->base.references++;
    EglConnection *connection = egl_leave_with_connection(display);

    EglContext *context = NULL;
    error = check_request(error, list);
    if (error != EGL_SUCCESS)
        goto done;
    context = context_create(sizeof *context, &egl_lock, &visual, other ? &other->base : NULL);
    if (!context) {
        error = egl_failure(connection->gpu);
        goto done;
    }
    context->display = display;
    context->config = kind;
    error = add(connection, context);

done:
    if (other)
        context_unref(&other->base);
    egl_connection_unref(connection);
    return egl_result(error) ? context : EGL_NO_CONTEXT;
}

EGLBoolean pumice_eglDestroyContext(EGLDisplay dpy, EGLContext ctx)
{
    const EglDisplay *display = egl_enter(dpy);
    if (!display)
        return EGL_FALSE;
    EglContext *context = table_remove(&display->connection->contexts, (uintptr_t)ctx);
    if (!context)
        return egl_leave(EGL_BAD_CONTEXT);
    mutex_unlock(&egl_lock);
    context_unref(&context->base);
    return egl_result(EGL_SUCCESS);
}

EGLBoolean pumice_eglQueryContext(EGLDisplay dpy, EGLContext ctx, EGLint attribute, EGLint *value)
{
    EglDisplay *display = egl_enter(dpy);
    if (!display)
        return EGL_FALSE;
    const EglContext *context = find(display, ctx);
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

static bool belongs_to_another_thread(const EglContext *context)
{
    return context != egl_current() && (context->claimed || context->base.taken);
}

static bool is_used_elsewhere(const EglDisplay *display, const EglSurface *surface)
{
    const EglContext *user = surface ? find(display, surface->last_user) : NULL;
    if (!user || !belongs_to_another_thread(user))
        return false;
    return user->draw == surface || user->read == surface;
}

/* References to what is about to become current. */
typedef struct Binding {
    EglContext *context;
    Surface *draw, *read;
    bool draws_to_window;
} Binding;

static Surface *claim_surface(const EglDisplay *display, EglSurface *surface, EglContext *context)
{
    if (!surface)
        return NULL;
    surface->last_user = context;
    egl_surface_note_use(display->connection, surface);
    return surface_ref(surface->surface);
}

/* Reserves the context and the surfaces for this thread, so that no other takes them while it works without
 * the lock. The lock is held. */
static EGLint claim(const EglDisplay *display, EGLSurface draw, EGLSurface read, EGLContext ctx, Binding *out)
{
    EglContext *context = find(display, ctx);
    EglSurface *target = egl_surface(display, draw), *source = egl_surface(display, read);
    if (!context)
        return ctx ? EGL_BAD_CONTEXT : EGL_BAD_MATCH;
    if ((draw && !target) || (read && !source))
        return EGL_BAD_SURFACE;
    if (!draw != !read)
        return EGL_BAD_MATCH;
    if (belongs_to_another_thread(context) || is_used_elsewhere(display, target) ||
        is_used_elsewhere(display, source))
        return EGL_BAD_ACCESS;
    if (gpu_is_lost(display->connection->gpu))
        return EGL_CONTEXT_LOST;

    context->base.references++;
    context->claimed = true;
    context->draw = draw;
    context->read = read;
    out->context = context;
    out->draws_to_window = target && target->type == EGL_WINDOW_BIT;
    out->draw = claim_surface(display, target, context);
    out->read = claim_surface(display, source, context);
    return EGL_SUCCESS;
}

/* Ends the claim and drops its references. The lock is not held. */
static EGLint bind_claimed(const Binding *binding)
{
    const bool bound = context_make_current(&binding->context->base, binding->draw, binding->read);
    mutex_lock(&egl_lock);
    binding->context->claimed = false;
    mutex_unlock(&egl_lock);
    surface_unref(binding->draw);
    surface_unref(binding->read);
    context_unref(&binding->context->base);
    return bound ? EGL_SUCCESS : EGL_BAD_ACCESS;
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
    const EglDisplay *display = egl_enter(dpy);
    if (!display)
        return EGL_FALSE;
    Binding binding;
    EGLint error = claim(display, draw, read, ctx, &binding);
    if (error != EGL_SUCCESS)
        return egl_leave(error);
    EglConnection *connection = egl_leave_with_connection(display);
    error = bind_claimed(&binding);
    if (binding.draws_to_window)
        watch_check_idle(&connection->watch);
    egl_connection_unref(connection);
    return egl_result(error);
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
