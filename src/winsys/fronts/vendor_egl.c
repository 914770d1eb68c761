/* Pumice as an EGL vendor under libglvnd. */
#include <glvnd/libeglabi.h>

#include "winsys/egl/functions.h"

static EGLDisplay get_display(EGLenum platform, void *native, const EGLAttrib *list)
{
    return platform == EGL_NONE ? pumice_eglGetDisplay(native)
                                : pumice_eglGetPlatformDisplay(platform, native, list);
}

static EGLBoolean supports_api(EGLenum api)
{
    return api == EGL_OPENGL_API;
}

static const char *get_string(int name)
{
    return name == __EGL_VENDOR_STRING_PLATFORM_EXTENSIONS ? EGL_PLATFORM_EXTENSIONS : NULL;
}

static void *get_function(const char *name)
{
    return (void *)pumice_eglGetProcAddress(name);
}

/* None of our extensions has a function that libglvnd does not dispatch itself. */
static void *get_dispatch_function(const char *name)
{
    (void)name;
    return NULL;
}

static void set_dispatch_index(const char *name, int index)
{
    (void)name, (void)index;
}

/* NOLINTNEXTLINE(bugprone-reserved-identifier): libglvnd's name */
EXPORT EGLBoolean __egl_Main(uint32_t version, const __EGLapiExports *exports, __EGLvendorInfo *vendor,
                             __EGLapiImports *imports)
{
    (void)exports, (void)vendor;
    if (EGL_VENDOR_ABI_GET_MAJOR_VERSION(version) != EGL_VENDOR_ABI_MAJOR_VERSION)
        return EGL_FALSE;
    imports->getPlatformDisplay = get_display;
    imports->getSupportsAPI = supports_api;
    imports->getVendorString = get_string;
    imports->getProcAddress = get_function;
    imports->getDispatchAddress = get_dispatch_function;
    imports->setDispatchIndex = set_dispatch_index;
    return EGL_TRUE;
}
