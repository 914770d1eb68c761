/* EGL on Wayland. It draws to a surface that nobody sees, then shows the scene in a window until its input
 * ends. With an argument, it marks each swap on the error stream, for a reader of WAYLAND_DEBUG's trace. */
#include <EGL/egl.h>
#include <GL/gl.h>
#include <wayland-egl.h>

#include "scene.h"
#include "xdg-shell.h"

static struct wl_compositor *compositor;
static struct xdg_wm_base *shell;
static int marks_swaps;

static void add_global(void *data, struct wl_registry *registry, uint32_t name, const char *interface,
                       uint32_t version)
{
    if (!strcmp(interface, wl_compositor_interface.name))
        compositor = wl_registry_bind(registry, name, &wl_compositor_interface, 4);
    if (!strcmp(interface, xdg_wm_base_interface.name))
        shell = wl_registry_bind(registry, name, &xdg_wm_base_interface, 1);
}

static void acknowledge(void *data, struct xdg_surface *surface, uint32_t serial)
{
    xdg_surface_ack_configure(surface, serial);
}

static int swap(EGLDisplay egl, EGLSurface surface)
{
    if (marks_swaps)
        fputs("swap begins\n", stderr);
    const int swapped = eglSwapBuffers(egl, surface);
    if (marks_swaps)
        fputs("swap ends\n", stderr);
    return swapped;
}

static int draw_frames(EGLDisplay egl, struct wl_surface *native, int wait)
{
    EGLConfig config;
    EGLint count, status = 0;
    eglChooseConfig(egl, (const EGLint[]){EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_NONE}, &config, 1, &count);
    struct wl_egl_window *window = wl_egl_window_create(native, 20, 30);
    EGLSurface surface = eglCreateWindowSurface(egl, config, (EGLNativeWindowType)window, NULL);
    if (!eglMakeCurrent(egl, surface, surface, eglCreateContext(egl, config, NULL, NULL)))
        return 2;
    for (int frame = 0; frame < 12; frame++) {
        if (frame == 3)
            wl_egl_window_resize(window, 40, 50, 0, 0);
        if (frame == 6) {
            wl_egl_window_resize(window, 64, 64, 0, 0);
            glViewport(0, 0, 64, 64);
        }
        if (frame % 2)
            glClear(GL_COLOR_BUFFER_BIT);
        status |= (frame == 11 && wait && draw_scene()) || !swap(egl, surface);
    }
    glFinish();
    if (wait && !fflush(stdout))
        getchar();
    eglDestroySurface(egl, surface);
    wl_egl_window_destroy(window);
    return status;
}

int main(int argc, char **argv)
{
    marks_swaps = argc > 1;
    struct wl_display *display = wl_display_connect(NULL);
    wl_registry_add_listener(wl_display_get_registry(display), &(struct wl_registry_listener){add_global},
                             NULL);
    wl_display_roundtrip(display);
    struct wl_surface *shown = wl_compositor_create_surface(compositor);
    struct xdg_surface *role = xdg_wm_base_get_xdg_surface(shell, shown);
    xdg_surface_add_listener(role, &(struct xdg_surface_listener){acknowledge}, NULL);
    xdg_toplevel_set_fullscreen(xdg_surface_get_toplevel(role), NULL);
    wl_surface_commit(shown);
    wl_display_roundtrip(display);

    EGLDisplay egl = eglGetDisplay((EGLNativeDisplayType)display);
    if (!eglInitialize(egl, NULL, NULL) || !eglBindAPI(EGL_OPENGL_API))
        return 2;
    const int status =
        draw_frames(egl, wl_compositor_create_surface(compositor), 0) || draw_frames(egl, shown, 1);
    eglTerminate(egl);
    wl_display_disconnect(display);
    return status;
}
