/* What EGL says when the device is lost (EGL 1.4, section 2.6). The spy loses it, so the library is linked
 * in. */
#include "device/context.h"
#include "winsys/egl/functions.h"

#include <X11/Xlib.h>

#define LIST(...) ((const EGLint[]){__VA_ARGS__, EGL_NONE})
#define expect_lost(call) (assert_false(call), assert_int_equal(pumice_eglGetError(), EGL_CONTEXT_LOST))

static EGLSurface make_pbuffer_current(EGLDisplay egl)
{
    EGLConfig config;
    EGLint count;
    assert_true(pumice_eglInitialize(egl, NULL, NULL));
    assert_true(pumice_eglBindAPI(EGL_OPENGL_API));
    assert_true(pumice_eglGetConfigs(egl, &config, 1, &count));
    EGLSurface surface = pumice_eglCreatePbufferSurface(egl, config, LIST(EGL_WIDTH, SIZE, EGL_HEIGHT, SIZE));
    EGLContext own = pumice_eglCreateContext(egl, config, EGL_NO_CONTEXT, NULL);
    assert_true(pumice_eglMakeCurrent(egl, surface, surface, own));
    return surface;
}

static void shut_down(EGLDisplay egl)
{
    assert_true(pumice_eglMakeCurrent(egl, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT));
    assert_true(pumice_eglTerminate(egl));
}

static void lose_the_device_and_start_again(EGLDisplay egl, Pixmap pixmap)
{
    EGLSurface surface = make_pbuffer_current(egl);
    assert_true(pumice_eglSwapBuffers(egl, surface));
    assert_true(pumice_eglCopyBuffers(egl, surface, pixmap));

    faults_lose_device(true);
    clear_to(RED);
    glFinish();
    expect_lost(pumice_eglSwapBuffers(egl, surface));
    expect_lost(pumice_eglCopyBuffers(egl, surface, pixmap));
    expect_lost(pumice_eglMakeCurrent(egl, surface, surface, pumice_eglGetCurrentContext()));
    shut_down(egl);

    faults_lose_device(false);
    surface = make_pbuffer_current(egl);
    clear_to(GREEN);
    assert_int_equal(read_pixel(1, 1) | BLACK, GREEN);
    assert_true(pumice_eglSwapBuffers(egl, surface));
    shut_down(egl);
}

TEST(a_lost_device_gives_context_lost_until_the_display_is_initialised_again)
{
    const int64_t blocks = live.host_blocks;
    Display *display = XOpenDisplay(NULL);
    assert_non_null(display);
    const Pixmap pixmap = XCreatePixmap(display, DefaultRootWindow(display), SIZE, SIZE, 24);
    EGLDisplay egl = pumice_eglGetDisplay(display);
    lose_the_device_and_start_again(egl, pixmap);
    XCloseDisplay(display);

    /* The spy cannot balance host memory here: it sees xcb's replies freed but not allocated, and an EGL
     * display is never freed. Device memory is still checked. */
    live.host_blocks = blocks;
}
