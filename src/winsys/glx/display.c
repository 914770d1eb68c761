/* Displays, errors and strings. */
#include <X11/Xlibint.h>
#include <stdlib.h>

#include "winsys/glx/glx.h"

Mutex glx_lock = MUTEX_INIT;
GlxDisplay *glx_displays;

static void destroy(GlxDisplay *display)
{
    while (display->drawables) {
        surface_detach(display->drawables->surface);
        glx_drawable_destroy(display, display->drawables);
    }
    for (GlxContext *context; (context = display->contexts);) {
        display->contexts = context->next;
        context_unref(&context->base);
    }
    if (display->gpu)
        gpu_release(display->gpu);
    free(display->configs);
    free(display->visuals);
    free(display);
}

static int on_close(Display *dpy, XExtCodes *codes)
{
    (void)codes;
    if (thread_has_reentered())
        return 0;
    if (glx_current() && glx_current()->dpy == dpy)
        pumice_glXMakeCurrent(dpy, None, NULL);
    mutex_lock(&glx_lock);
    GlxDisplay **link = &glx_displays;
    while ((*link)->dpy != dpy)
        link = &(*link)->next;
    GlxDisplay *display = *link;
    *link = display->next;
    destroy(display);
    mutex_unlock(&glx_lock);
    return 0;
}

/* One without a device is kept too, so that the reason is given once. */
static GlxDisplay *create(Display *dpy)
{
    GlxDisplay *display = calloc(1, sizeof *display);
    if (!display)
        return NULL;
    display->dpy = dpy;
    if (!XQueryExtension(dpy, "GLX", &display->opcode, &display->first_event, &display->first_error)) {
        /* Numbers that no server reaches. */
        display->opcode = UINT8_MAX;
        display->first_event = INT8_MAX - 1;
        display->first_error = UINT8_MAX - (BAD_PROFILE - GLX_ERRORS);
    }
    if (((display->gpu = gpu_acquire()) && !glx_configs_create(display)) || !x11_on_close(dpy, on_close)) {
        destroy(display);
        return NULL;
    }
    display->next = glx_displays;
    return glx_displays = display;
}

GlxDisplay *glx_display(Display *dpy)
{
    if (thread_has_reentered())
        return NULL;
    mutex_lock(&glx_lock);
    GlxDisplay *display = glx_displays;
    while (display && display->dpy != dpy)
        display = display->next;
    if (!display && dpy)
        display = create(dpy);
    mutex_unlock(&glx_lock);
    return display && display->gpu ? display : NULL;
}

bool glx_report(const GlxDisplay *display, int error, Request request, XID resource)
{
    if (error == Success)
        return true;
    Display *dpy = display->dpy;
    LockDisplay(dpy);
    xError event = {
        .type = X_Error,
        .errorCode = (BYTE)(error >= GLX_ERRORS ? display->first_error + error - GLX_ERRORS : error),
        .sequenceNumber = (CARD16)dpy->request,
        .resourceID = (CARD32)resource,
        .minorCode = (CARD16)request,
        .majorCode = (CARD8)display->opcode,
    };
    _XError(dpy, &event);
    UnlockDisplay(dpy);
    return false;
}

Bool pumice_glXQueryExtension(Display *dpy, int *error_base, int *event_base)
{
    const GlxDisplay *display = glx_display(dpy);
    if (display && error_base)
        *error_base = display->first_error;
    if (display && event_base)
        *event_base = display->first_event;
    return display != NULL;
}

Bool pumice_glXQueryVersion(Display *dpy, int *major, int *minor)
{
    if (major)
        *major = 1;
    if (minor)
        *minor = 4;
    return glx_display(dpy) != NULL;
}

const char *pumice_glXGetClientString(Display *dpy, int name)
{
    (void)dpy;
    return name == GLX_VENDOR       ? "Pumice"
           : name == GLX_VERSION    ? "1.4 Pumice " PUMICE_VERSION_STRING
           : name == GLX_EXTENSIONS ? "GLX_ARB_create_context GLX_ARB_create_context_profile "
                                      "GLX_ARB_get_proc_address GLX_ARB_multisample "
                                      "GLX_EXT_swap_control GLX_EXT_visual_info GLX_EXT_visual_rating "
                                      "GLX_MESA_swap_control GLX_SGI_swap_control "
                                    : NULL;
}

const char *pumice_glXQueryServerString(Display *dpy, int screen, int name)
{
    (void)screen;
    return pumice_glXGetClientString(dpy, name);
}

const char *pumice_glXQueryExtensionsString(Display *dpy, int screen)
{
    return pumice_glXQueryServerString(dpy, screen, GLX_EXTENSIONS);
}

ApiFunction pumice_glXGetProcAddress(const GLubyte *name)
{
#define ENTRY(result, function, parameters, arguments) {#function, (ApiFunction)pumice_##function},
    static const ApiEntry entries[] = {EACH_GLX_FUNCTION(ENTRY, ENTRY)};
    return api_find_among(entries, ARRAY_SIZE(entries), (const char *)name);
}

ApiFunction pumice_glXGetProcAddressARB(const GLubyte *name)
{
    return pumice_glXGetProcAddress(name);
}
