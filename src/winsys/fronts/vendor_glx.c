/* Pumice as a GLX vendor under libglvnd, which exports the names and sends each call to its screen's vendor.
 */
#include <dlfcn.h>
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

/* libglvnd leaves extensions to their vendors, but has to know whose each new handle is. */

static GLXContext claim_context(Display *dpy, GLXContext context)
{
    if (!context || !glvnd->addVendorContextMapping(dpy, context, self))
        return context;
    pumice_glXDestroyContext(dpy, context);
    return NULL;
}

static GLXDrawable claim_drawable(Display *dpy, GLXDrawable drawable, void (*destroy)(Display *, GLXDrawable))
{
    if (!drawable || !glvnd->addVendorDrawableMapping(dpy, drawable, self))
        return drawable;
    destroy(dpy, drawable);
    return None;
}

static GLXContext create_context(Display *dpy, GLXFBConfig config, GLXContext share, Bool direct,
                                 const int *list)
{
    return claim_context(dpy, pumice_glXCreateContextAttribsARB(dpy, config, share, direct, list));
}

static GLXFBConfig config_of_visual(Display *dpy, XVisualInfo *visual)
{
    GLXFBConfig config = pumice_glXGetFBConfigFromVisualSGIX(dpy, visual);
    return config && !glvnd->addVendorFBConfigMapping(dpy, config, self) ? config : NULL;
}

static GLXPbuffer create_pbuffer(Display *dpy, GLXFBConfig config, unsigned width, unsigned height, int *list)
{
    return claim_drawable(dpy, pumice_glXCreateGLXPbufferSGIX(dpy, config, width, height, list),
                          pumice_glXDestroyPbuffer);
}

static GLXPixmap create_pixmap(Display *dpy, GLXFBConfig config, Pixmap pixmap)
{
    return claim_drawable(dpy, pumice_glXCreatePixmap(dpy, config, pixmap, NULL), pumice_glXDestroyPixmap);
}

/* An old name for a function that libglvnd has goes through its own, which keeps its records. */
static void *libglvnd_function(const char *name)
{
    void *library = dlopen("libGLX.so.0", RTLD_LAZY | RTLD_NOLOAD);
    void *function = library ? dlsym(library, name) : NULL;
    if (library)
        dlclose(library);
    return function;
}

/* We are the process's only vendor, so nothing else needs dispatch. */
static void *get_dispatch_function(const GLubyte *name)
{
    static const struct {
        const char *name, *core_name;
        void *function;
    } rows[] = {
        {"glXCreateContextAttribsARB", .function = (void *)create_context},
        {"glXGetFBConfigFromVisualSGIX", .function = (void *)config_of_visual},
        {"glXCreateGLXPbufferSGIX", .function = (void *)create_pbuffer},
        {"glXCreateGLXPixmapWithConfigSGIX", .function = (void *)create_pixmap},
        {"glXChooseFBConfigSGIX", .core_name = "glXChooseFBConfig"},
        {"glXCreateContextWithConfigSGIX", .core_name = "glXCreateNewContext"},
        {"glXDestroyGLXPbufferSGIX", .core_name = "glXDestroyPbuffer"},
        {"glXMakeCurrentReadSGI", .core_name = "glXMakeContextCurrent"},
    };
    for (size_t i = 0; i < ARRAY_SIZE(rows); i++)
        if (!strcmp((const char *)name, rows[i].name))
            return rows[i].function ? rows[i].function : libglvnd_function(rows[i].core_name);
    return strncmp((const char *)name, "glX", strlen("glX")) == 0 ? get_function(name) : NULL;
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
