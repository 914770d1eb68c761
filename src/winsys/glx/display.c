/* Displays, errors and strings. */
#include <X11/Xlibint.h>
#include <stdlib.h>

#include "winsys/glx/glx.h"

Mutex glx_lock = MUTEX_INIT;
GlxDisplay *glx_displays;

/* It is in no list, and the lock is not held. Accepts NULL. */
static void destroy(GlxDisplay *display)
{
    if (!display)
        return;
    drawables_release(&display->drawables);
    uint32_t cursor = 0;
    for (const TableEntry *entry; (entry = table_next(&display->contexts, &cursor));) {
        GlxContext *context = entry->value;
        context_unref(&context->base);
    }
    table_free(&display->contexts);
    if (display->gpu)
        gpu_release(display->gpu);
    free(display->configs);
    free(display->visuals);
    free(display);
}

/* The link to a connection's display, or to the list's end. The lock is held. */
static GlxDisplay **link_to(const Display *dpy)
{
    GlxDisplay **link = &glx_displays;
    while (*link && (*link)->dpy != dpy)
        link = &(*link)->next;
    return link;
}

GlxDisplay *glx_known_display(const Display *dpy)
{
    mutex_lock(&glx_lock);
    GlxDisplay *display = *link_to(dpy);
    mutex_unlock(&glx_lock);
    return display;
}

/* It runs twice for a connection that two threads first used at the same time. */
static int on_close(Display *dpy, XExtCodes *codes)
{
    (void)codes;
    if (thread_has_reentered())
        return 0;
    if (glx_current() && glx_current()->dpy == dpy)
        pumice_glXMakeCurrent(dpy, None, NULL);
    mutex_lock(&glx_lock);
    GlxDisplay **link = link_to(dpy);
    GlxDisplay *display = *link;
    if (display)
        *link = display->next;
    mutex_unlock(&glx_lock);
    destroy(display);
    return 0;
}

/* One without a device is kept too, so that the reason is given once. */
static GlxDisplay *create(Display *dpy)
{
    GlxDisplay *display = calloc(1, sizeof *display);
    if (!display)
        return NULL;
    display->dpy = dpy;
    drawables_init(&display->drawables, dpy);
    if (!XQueryExtension(dpy, "GLX", &display->opcode, &display->first_event, &display->first_error)) {
        /* Numbers that no server reaches. */
        display->opcode = UINT8_MAX;
        display->first_event = INT8_MAX - 1;
        display->first_error = UINT8_MAX - (BAD_PROFILE - GLX_ERRORS);
    }
    display->gpu = gpu_acquire();
    if (display->gpu && !glx_configs_create(display))
        goto fail;
    if (!x11_on_close(dpy, on_close))
        goto fail;
    return display;

fail:
    destroy(display);
    return NULL;
}

static GlxDisplay *add(Display *dpy)
{
    GlxDisplay *created = create(dpy);
    mutex_lock(&glx_lock);
    /* Another thread may have added the connection meanwhile. */
    GlxDisplay **link = link_to(dpy);
    if (!*link)
        *link = created;
    GlxDisplay *display = *link;
    mutex_unlock(&glx_lock);
    if (display != created)
        destroy(created);
    return display;
}

GlxDisplay *glx_display(Display *dpy)
{
    if (!dpy || thread_has_reentered())
        return NULL;
    GlxDisplay *display = glx_known_display(dpy);
    if (!display)
        display = add(dpy);
    return display && display->gpu ? display : NULL;
}

void glx_check_windows(Display *dpy)
{
    GlxDisplay *display = glx_known_display(dpy);
    if (display)
        watch_check_idle(&display->drawables.watch);
}

bool glx_report(const GlxDisplay *display, int error, Request request, XID resource)
{
    if (error == Success)
        return true;
    Display *dpy = display->dpy;
    /* An error belongs to a request, and toolkits tell by its serial whether they expected it. */
    XSync(dpy, False);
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
    return name == GLX_VENDOR    ? "Pumice"
           : name == GLX_VERSION ? "1.4 Pumice " PUMICE_VERSION_STRING
           : name == GLX_EXTENSIONS
               ? "GLX_ARB_create_context GLX_ARB_create_context_profile "
                 "GLX_ARB_get_proc_address GLX_ARB_multisample "
                 "GLX_EXT_swap_control GLX_EXT_swap_control_tear GLX_EXT_visual_info "
                 "GLX_EXT_visual_rating GLX_MESA_swap_control GLX_SGI_make_current_read "
                 "GLX_SGI_swap_control GLX_SGI_video_sync GLX_SGIX_fbconfig GLX_SGIX_pbuffer "
               : NULL;
}

const char *pumice_glXQueryServerString(Display *dpy, int screen, int name)
{
    (void)screen;
    /* Without a device the screen has no GLX, as glXQueryExtension says. Programs do not check for NULL. */
    return glx_display(dpy) || name != GLX_EXTENSIONS ? pumice_glXGetClientString(dpy, name) : "";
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
