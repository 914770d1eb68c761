/* GLX under its own names, for libGL.so.1 and libGLX.so.0. */
#include "winsys/glx/functions.h"

#define FORWARD(result, name, parameters, arguments) \
    EXPORT result name parameters                    \
    {                                                \
        return pumice_##name arguments;              \
    }
#define FORWARD_VOID(result, name, parameters, arguments) \
    EXPORT void name parameters                           \
    {                                                     \
        pumice_##name arguments;                          \
    }
EACH_GLX_FUNCTION(FORWARD, FORWARD_VOID)
