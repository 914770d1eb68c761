/* GLX's and EGL's lists of attributes. It needs an X display. */
#include "fuzz/input.h"
#include "winsys/egl/functions.h"
#include "winsys/glx/functions.h"

enum { MOST_PAIRS = 8 };

static Display *display;
static EGLDisplay egl;
static EGLConfig egl_config;
static GLXFBConfig glx_config;

static int ignore_error(Display *on, XErrorEvent *event)
{
    return 0;
}

static void start(void)
{
    int count;
    INSIST(display = XOpenDisplay(NULL));
    XSetErrorHandler(ignore_error);
    GLXFBConfig *configs = pumice_glXGetFBConfigs(display, 0, &count);
    glx_config = *configs;
    XFree(configs);
    egl = pumice_eglGetDisplay(display);
    INSIST(pumice_eglInitialize(egl, NULL, NULL) && pumice_eglBindAPI(EGL_OPENGL_API) &&
           pumice_eglGetConfigs(egl, &egl_config, 1, &count));
}

static void try_glx(int *list)
{
    int count = 0, value;
    GLXFBConfig *configs = pumice_glXChooseFBConfig(display, 0, list, &count);
    INSIST(!configs == !count);
    XFree(configs);
    XFree(pumice_glXChooseVisual(display, 0, list));
    pumice_glXGetFBConfigAttrib(display, glx_config, *list, &value);
    pumice_glXDestroyContext(display,
                             pumice_glXCreateContextAttribsARB(display, glx_config, NULL, True, list));
    pumice_glXDestroyPbuffer(display, pumice_glXCreatePbuffer(display, glx_config, list));
}

static void try_egl(const EGLint *list)
{
    EGLConfig configs[3];
    EGLint count = 0, value;
    INSIST(pumice_eglChooseConfig(egl, list, configs, 3, &count) == (pumice_eglGetError() == EGL_SUCCESS) &&
           count <= 3);
    pumice_eglGetConfigAttrib(egl, egl_config, *list, &value);
    pumice_eglDestroyContext(egl, pumice_eglCreateContext(egl, egl_config, NULL, list));
    EGLSurface surface = pumice_eglCreatePbufferSurface(egl, egl_config, list);
    pumice_eglSurfaceAttrib(egl, surface, list[0], list[1]);
    pumice_eglQuerySurface(egl, surface, *list, &value);
    pumice_eglDestroySurface(egl, surface);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Input input = {data, size};
    int list[2 * MOST_PAIRS + 2], length = 0;
    const bool is_egl = take(&input, 1) & 1;
    if (!display)
        start();
    while (input.size && length < 2 * MOST_PAIRS) {
        list[length++] =
            ONE_OF(&input, int, 0, 0x2090, 0x3000, 0x8000, 0x9100, 100000) + (int)take(&input, 1);
        list[length++] = take(&input, 1) & 1 ? (int)take(&input, 4) : (int)take(&input, 1) - 1;
    }
    /* glXChooseVisual's list is not all pairs, so it may end at either place. */
    list[length] = list[length + 1] = is_egl ? EGL_NONE : None;
    is_egl ? try_egl(list) : try_glx(list);
    return 0;
}
