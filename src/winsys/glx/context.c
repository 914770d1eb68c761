#include "winsys/glx/glx.h"

GlxContext *glx_current(void)
{
    return context_current(&glx_lock);
}

/* Programs use a context with any connection to its server. A reference, or NULL. */
static GlxContext *find(GLXContext handle)
{
    if (thread_has_reentered())
        return NULL;
    GlxContext *context = NULL;
    mutex_lock(&glx_lock);
    for (GlxDisplay *display = glx_displays; display && !context; display = display->next)
        context = table_find(&display->contexts, (uintptr_t)handle);
    if (!context && (GlxContext *)handle == glx_current())
        context = glx_current();
    if (context)
        context->base.references++;
    mutex_unlock(&glx_lock);
    return context;
}

static void drop(GlxContext *context)
{
    if (context)
        context_unref(&context->base);
}

/* NULL when out of memory. */
static GlxContext *add(GlxDisplay *display, const GlxConfig *config, const GlxContext *share)
{
    GlxContext *context =
        context_create(sizeof *context, &glx_lock, &config->visual, share ? &share->base : NULL);
    if (!context)
        return NULL;
    context->config_id = config->id;
    context->screen = config->screen;
    context->visual = config->visual;
    mutex_lock(&glx_lock);
    const bool added = table_set(&display->contexts, (uintptr_t)context, context);
    mutex_unlock(&glx_lock);
    if (added)
        return context;
    drop(context);
    return NULL;
}

static GLXContext create(GlxDisplay *display, const GlxConfig *config, GLXContext share, Request request)
{
    GlxContext *other = find(share);
    if (share && !other) {
        log_refused_context("sharing with one that does not exist");
        glx_report(display, BAD_CONTEXT, request, None);
        return NULL;
    }
    GlxContext *context = add(display, config, other);
    drop(other);
    if (!context)
        glx_report(display, BadAlloc, request, None);
    return (GLXContext)context;
}

GLXContext pumice_glXCreateContext(Display *dpy, XVisualInfo *visual, GLXContext share, Bool direct)
{
    (void)direct;
    GlxDisplay *display = glx_display(dpy);
    const GlxConfig *config = display && visual ? glx_config_of_visual(display, visual->visualid) : NULL;
    if (display && !config) {
        log_refused_context("a visual that is not TrueColor or DirectColor");
        glx_report(display, BadValue, REQUEST_CREATE_CONTEXT, visual ? visual->visualid : None);
    }
    return config ? create(display, config, share, REQUEST_CREATE_CONTEXT) : NULL;
}

static int check_render_type(int type)
{
    if (type == GLX_RGBA_TYPE)
        return Success;
    log_refused_context("the render type 0x%x, which is not RGBA", type);
    return type == GLX_COLOR_INDEX_TYPE ? BadMatch : BadValue;
}

static GLXContext create_from_config(Display *dpy, GLXFBConfig handle, GLXContext share, int error,
                                     Request request)
{
    GlxDisplay *display = glx_display(dpy);
    const GlxConfig *config = display ? glx_config(display, handle) : NULL;
    if (display && !config && !error)
        log_refused_context("a GLXFBConfig that is not the display's");
    if (display)
        glx_report(display, config ? error : BAD_FB_CONFIG, request, None);
    return config && !error ? create(display, config, share, request) : NULL;
}

GLXContext pumice_glXCreateNewContext(Display *dpy, GLXFBConfig config, int type, GLXContext share,
                                      Bool direct)
{
    (void)direct;
    return create_from_config(dpy, config, share, check_render_type(type), REQUEST_CREATE_NEW_CONTEXT);
}

/* Those of extensions that we lack, where ours is a context that they allow. */
static bool is_harmless(int name, int value)
{
    return name == GLX_SCREEN || name == GLX_CONTEXT_OPENGL_NO_ERROR_ARB ||
           name == GLX_CONTEXT_RELEASE_BEHAVIOR_ARB ||
           (name == GLX_CONTEXT_RESET_NOTIFICATION_STRATEGY_ARB && value == GLX_NO_RESET_NOTIFICATION_ARB);
}

static int check_attributes(const int *list)
{
    int major = 1, minor = 0, flags = 0, profile = GLX_CONTEXT_CORE_PROFILE_BIT_ARB, type = GLX_RGBA_TYPE;
    for (; list && *list != None; list += 2) {
        int *field = list[0] == GLX_CONTEXT_MAJOR_VERSION_ARB   ? &major
                     : list[0] == GLX_CONTEXT_MINOR_VERSION_ARB ? &minor
                     : list[0] == GLX_CONTEXT_FLAGS_ARB         ? &flags
                     : list[0] == GLX_CONTEXT_PROFILE_MASK_ARB  ? &profile
                     : list[0] == GLX_RENDER_TYPE               ? &type
                                                                : NULL;
        if (field) {
            *field = list[1];
        } else if (!is_harmless(list[0], list[1])) {
            log_refused_context("the attribute 0x%x", list[0]);
            return BadValue;
        }
    }
    if (flags & ~(GLX_CONTEXT_DEBUG_BIT_ARB | GLX_CONTEXT_FORWARD_COMPATIBLE_BIT_ARB)) {
        log_refused_context("the flags 0x%x, such as robust access", flags);
        return BadValue;
    }
    if (profile != GLX_CONTEXT_CORE_PROFILE_BIT_ARB && profile != GLX_CONTEXT_COMPATIBILITY_PROFILE_BIT_ARB) {
        log_refused_context("OpenGL ES, or the profile mask 0x%x", profile);
        return BAD_PROFILE;
    }
    /* Below version 3.2 the profile has no meaning. */
    const VersionVerdict verdict =
        version_judge(major, minor, flags & GLX_CONTEXT_FORWARD_COMPATIBLE_BIT_ARB);
    return verdict == VERSION_UNDEFINED ? BadMatch
           : verdict == VERSION_TOO_NEW ? BAD_FB_CONFIG
                                        : check_render_type(type);
}

GLXContext pumice_glXCreateContextAttribsARB(Display *dpy, GLXFBConfig config, GLXContext share, Bool direct,
                                             const int *list)
{
    (void)direct;
    return create_from_config(dpy, config, share, check_attributes(list), REQUEST_CREATE_CONTEXT_ATTRIBS);
}

static bool report(Display *dpy, int error, Request request, XID resource)
{
    const GlxDisplay *display = error ? glx_display(dpy) : NULL;
    return display ? glx_report(display, error, request, resource) : !error;
}

void pumice_glXDestroyContext(Display *dpy, GLXContext ctx)
{
    if (thread_has_reentered())
        return;
    GlxContext *context = NULL;
    mutex_lock(&glx_lock);
    for (GlxDisplay *display = glx_displays; display && !context; display = display->next)
        context = table_remove(&display->contexts, (uintptr_t)ctx);
    mutex_unlock(&glx_lock);
    report(dpy, context || !ctx || (GlxContext *)ctx == glx_current() ? Success : BAD_CONTEXT,
           REQUEST_DESTROY_CONTEXT, None);
    if (!context)
        return;
    drop(context);
    /* A program that is done with GL makes no more calls in which to notice that its window has gone. */
    GlxDisplay *display = glx_known_display(dpy);
    if (display)
        watch_check_now(&display->drawables.watch);
}

void pumice_glXCopyContext(Display *dpy, GLXContext from, GLXContext to, unsigned long mask)
{
    GlxContext *source = find(from), *target = find(to);
    int error = !source || !target ? BAD_CONTEXT : source->screen != target->screen ? BadMatch : Success;
    if (!error && atomic_exchange(&target->base.taken, true))
        error = BadAccess;
    if (!error) {
        gl_context_copy(target->base.gl, source->base.gl, (uint32_t)mask);
        target->base.taken = false;
    }
    drop(source);
    drop(target);
    report(dpy, error, REQUEST_COPY_CONTEXT, None);
}

Bool pumice_glXIsDirect(Display *dpy, GLXContext ctx)
{
    GlxContext *context = find(ctx);
    const int error = context ? Success : BAD_CONTEXT;
    drop(context);
    return report(dpy, error, REQUEST_IS_DIRECT, None);
}

int pumice_glXQueryContext(Display *dpy, GLXContext ctx, int attribute, int *value)
{
    GlxContext *context = find(ctx);
    if (!context) {
        report(dpy, BAD_CONTEXT, REQUEST_QUERY_CONTEXT, None);
        return GLX_BAD_CONTEXT;
    }
    const bool known =
        attribute == GLX_FBCONFIG_ID || attribute == GLX_RENDER_TYPE || attribute == GLX_SCREEN;
    if (known)
        *value = attribute == GLX_FBCONFIG_ID ? context->config_id
                 : attribute == GLX_SCREEN    ? context->screen
                                              : GLX_RGBA_TYPE;
    drop(context);
    return known ? Success : GLX_BAD_ATTRIBUTE;
}

static int bind_context(GlxDisplay *display, GlxContext *context, XID draw, XID read)
{
    if (!draw != !read)
        return BadMatch;
    DrawableInfo target = {0}, source = {0};
    int error = Success;
    if (draw)
        error = glx_drawable(display, draw, &context->visual, &target);
    if (read && !error)
        error = glx_drawable(display, read, &context->visual, &source);
    if (!error && !context_make_current(&context->base, target.surface, source.surface))
        error = BadAccess;
    if (!error) {
        context->dpy = display->dpy;
        context->draw = draw;
        context->read = read;
    }
    surface_unref(target.surface);
    surface_unref(source.surface);
    return error;
}

static Bool make_current(Display *dpy, XID draw, XID read, GLXContext ctx, Request request)
{
    if (thread_has_reentered())
        return False;
    glx_check_windows(dpy);
    if (!ctx && (draw || read))
        return report(dpy, BadMatch, request, None);
    if (!ctx)
        return !glx_current() || context_make_current(NULL, NULL, NULL);

    const GlxContext *current = glx_current();
    if (current == (GlxContext *)ctx && current->dpy == dpy && current->draw == draw &&
        current->read == read) {
        uint32_t width, height;
        if (current->base.draw)
            surface_size(current->base.draw, &width, &height);
        return True;
    }
    GlxDisplay *display = glx_display(dpy);
    GlxContext *context = find(ctx);
    const int error = context && display ? bind_context(display, context, draw, read) : BAD_CONTEXT;
    drop(context);
    return report(dpy, error, request, draw);
}

Bool pumice_glXMakeCurrent(Display *dpy, GLXDrawable drawable, GLXContext ctx)
{
    return make_current(dpy, drawable, drawable, ctx, REQUEST_MAKE_CURRENT);
}

Bool pumice_glXMakeContextCurrent(Display *dpy, GLXDrawable draw, GLXDrawable read, GLXContext ctx)
{
    return make_current(dpy, draw, read, ctx, REQUEST_MAKE_CONTEXT_CURRENT);
}

GLXContext pumice_glXGetCurrentContext(void)
{
    return (GLXContext)glx_current();
}

GLXDrawable pumice_glXGetCurrentDrawable(void)
{
    return glx_current() ? glx_current()->draw : None;
}

GLXDrawable pumice_glXGetCurrentReadDrawable(void)
{
    return glx_current() ? glx_current()->read : None;
}

Display *pumice_glXGetCurrentDisplay(void)
{
    return glx_current() ? glx_current()->dpy : NULL;
}

Display *pumice_glXGetCurrentDisplayEXT(void)
{
    return pumice_glXGetCurrentDisplay();
}

void pumice_glXWaitGL(void)
{
    if (thread_has_reentered())
        return;
    gl_flush_current(true);
}

void pumice_glXWaitX(void)
{
    const GlxContext *context = glx_current();
    uint32_t width, height;
    if (!context || !context->base.draw || thread_has_reentered())
        return;
    gl_flush_current(false);
    surface_size(context->base.draw, &width, &height);
    surface_load(context->base.draw);
}
