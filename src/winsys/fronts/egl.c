/* EGL under its own names, for libEGL.so.1. */
#define EGL_EGL_PROTOTYPES 0
#include "winsys/egl/functions.h"

#define FORWARD(result, name, parameters, arguments) \
    EXPORT result name parameters                    \
    {                                                \
        return pumice_##name arguments;              \
    }
EACH_EGL_FUNCTION(FORWARD)

/* Programs that bind at load time import these without calling them. */
#define UNSUPPORTED(name)                     \
    EXPORT uintptr_t name(void)               \
    {                                         \
        return pumice_egl_unsupported(#name); \
    }
UNSUPPORTED(eglClientWaitSync)
UNSUPPORTED(eglCreateImage)
UNSUPPORTED(eglCreateSync)
UNSUPPORTED(eglDestroyImage)
UNSUPPORTED(eglDestroySync)
UNSUPPORTED(eglGetSyncAttrib)
UNSUPPORTED(eglWaitSync)
