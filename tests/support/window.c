#include "support/window.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

Display *display;
Window window;

static GLXContext context;
static GLXContext keeper; /* keeps the device, and so its pipelines, from one test to the next */

bool on_mesa(void)
{
    const char *vendor = getenv("TEST_VENDOR");
    return vendor && !strcmp(vendor, "Mesa");
}

bool has_extension(const char *name)
{
    const char *list = (const char *)glGetString(GL_EXTENSIONS);
    for (const char *found = list; (found = strstr(found, name)); found++)
        if (found[strlen(name)] == ' ')
            return true;
    return false;
}

Window create_window(Display *on, const XVisualInfo *visual)
{
    /* A client's range of identifiers tells it from the others on the server. */
    static int made;
    const int client = (int)(XGContextFromGC(DefaultGC(display, 0)) >> 21) % 8;
    const Window root = DefaultRootWindow(on);
    XSetWindowAttributes attributes = {.colormap = XCreateColormap(on, root, visual->visual, AllocNone)};
    const Window created =
        XCreateWindow(on, root, made++ % 8 * 2 * SIZE, client * 2 * SIZE, SIZE, SIZE, 0, visual->depth,
                      InputOutput, visual->visual, CWColormap | CWBorderPixel, &attributes);
    XMapWindow(on, created);
    XSync(on, False);
    return created;
}

Color shown_pixel(Drawable drawable, int x, int y)
{
    XImage *image = XGetImage(display, drawable, x, SIZE - 1 - y, 1, 1, AllPlanes, ZPixmap);
    assert_non_null(image);
    const Color color = (Color)XGetPixel(image, 0, 0) << 8 | 255;
    XDestroyImage(image);
    return color;
}

static void close_window(void)
{
    if (!context)
        return;
    glXMakeCurrent(display, None, NULL);
    glXDestroyContext(display, context);
    XDestroyWindow(display, window);
    context = NULL;
}

void use_visual(int *attributes)
{
    close_window();
    expect(display || (display = XOpenDisplay(NULL)), "there is no X display");
    XVisualInfo *visual = glXChooseVisual(display, DefaultScreen(display), attributes);
    assert_non_null(visual);
    keeper = keeper ? keeper : glXCreateContext(display, visual, NULL, True);
    context = glXCreateContext(display, visual, NULL, True);
    window = create_window(display, visual);
    XFree(visual);
    assert_true(glXMakeCurrent(display, window, context));

    const char *vendor = (const char *)glGetString(GL_VENDOR);
    expect(vendor && strstr(vendor, on_mesa() ? "Mesa" : "Pumice") == vendor, "the GL is %s's", vendor);
    project_to_pixels();
    clear_to(CLEAR);
}

void before_each_test(void)
{
    use_visual(ATTRIBUTES(GLX_RGBA, GLX_DOUBLEBUFFER, GLX_RED_SIZE, 8, GLX_ALPHA_SIZE, 8, GLX_DEPTH_SIZE, 24,
                          GLX_STENCIL_SIZE, 8, GLX_ACCUM_RED_SIZE, 16, GLX_ACCUM_ALPHA_SIZE, 16));
}

void after_each_test(void)
{
    expect_error_at(__FILE__, __LINE__, GL_NO_ERROR);
}

void after_all_tests(void)
{
    close_window();
    if (keeper)
        glXDestroyContext(display, keeper);
    if (display)
        XCloseDisplay(display);
}
