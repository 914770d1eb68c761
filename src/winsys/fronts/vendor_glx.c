/* Pumice as a GLX vendor under libglvnd, which exports the names and sends each call to its screen's vendor.
 */
#include <glvnd/libglxabi.h>
#include <string.h>

#include "winsys/glx/functions.h"

static const __GLXapiExports *glvnd;
static __GLXvendorInfo *self;

static Bool is_screen_supported(Display *dpy, int screen)
{
    (void)dpy, (void)screen;
    return True;
}

static void *get_function(const GLubyte *name)
{
    return (void *)pumice_glXGetProcAddress(name);
}

/* libglvnd leaves extensions to their vendors, but has to know whose a new context is. */
static GLXContext create_context(Display *dpy, GLXFBConfig config, GLXContext share, Bool direct,
                                 const int *list)
{
    GLXContext context = pumice_glXCreateContextAttribsARB(dpy, config, share, direct, list);
    if (!context || !glvnd->addVendorContextMapping(dpy, context, self))
        return context;
    pumice_glXDestroyContext(dpy, context);
    return NULL;
}

/* We are the process's only vendor, so the other extensions need no dispatch. */
static void *get_dispatch_function(const GLubyte *name)
{
    return strcmp((const char *)name, "glXCreateContextAttribsARB") == 0 ? (void *)create_context
           : strstr((const char *)name, "SwapInterval")                  ? get_function(name)
                                                                         : NULL;
}

static void set_dispatch_index(const GLubyte *name, int index)
{
    (void)name, (void)index;
}

/* NOLINTNEXTLINE(bugprone-reserved-identifier): libglvnd's name */
EXPORT Bool __glx_Main(uint32_t version, const __GLXapiExports *exports, __GLXvendorInfo *vendor,
                       __GLXapiImports *imports)
{
    if (GLX_VENDOR_ABI_GET_MAJOR_VERSION(version) != GLX_VENDOR_ABI_MAJOR_VERSION)
        return False;
    glvnd = exports;
    self = vendor;
    imports->isScreenSupported = is_screen_supported;
    imports->getProcAddress = get_function;
    imports->getDispatchAddress = get_dispatch_function;
    imports->setDispatchIndex = set_dispatch_index;
    return True;
}
