/* What must work on any X server: one of 16 bits, without MIT-SHM or XTEST, or grabbed by the program. */
#include <unistd.h>

#include "support/window.h"

enum { SECONDS_UNTIL_DEADLOCK = 60 };

static void draw_quarters(void)
{
    project_to_pixels();
    clear_to(BLUE);
    set_color(RED);
    glRecti(0, 0, SIZE / 2, SIZE / 2);
    set_color(GREEN);
    glRecti(SIZE / 2, 0, SIZE, SIZE / 2);
}

static void expect_quarters(Display *on, Drawable drawable)
{
    const Visual *visual = DefaultVisual(on, 0);
    const unsigned long colors = visual->red_mask | visual->green_mask | visual->blue_mask;
    XImage *image = XGetImage(on, drawable, 0, 0, SIZE, SIZE, AllPlanes, ZPixmap);
    assert_int_equal(XGetPixel(image, 0, SIZE - 1) & colors, visual->red_mask);
    assert_int_equal(XGetPixel(image, SIZE - 1, SIZE / 2) & colors, visual->green_mask);
    assert_int_equal(XGetPixel(image, SIZE - 1, SIZE / 2 - 1) & colors, visual->blue_mask);
    XDestroyImage(image);
}

static void expect_frames_shown(Display *on, Window drawable)
{
    for (int frame = 0; frame < 6; frame++) {
        clear_to(WHITE);
        glXSwapBuffers(on, drawable);
    }
    draw_quarters();
    glXSwapBuffers(on, drawable);
    glXWaitGL();
    expect_quarters(on, drawable);
}

TEST(a_window_shows_its_frames)
{
    XResizeWindow(display, window, SIZE + 1, SIZE);
    expect_frames_shown(display, window);
}

TEST(a_pixmap_is_read_and_drawn)
{
    XVisualInfo *visual = glXChooseVisual(display, 0, ATTRIBUTES(GLX_RGBA));
    const Pixmap native = XCreatePixmap(display, window, SIZE + 1, SIZE, (unsigned)visual->depth);
    GC gc = XCreateGC(display, native, GCForeground,
                      &(XGCValues){.foreground = visual->red_mask | visual->green_mask});
    XFillRectangle(display, native, gc, 0, 0, SIZE + 1, SIZE);
    const GLXPixmap pixmap = glXCreateGLXPixmap(display, visual, native);
    GLXContext context = glXCreateContext(display, visual, NULL, True);
    assert_true(glXMakeCurrent(display, pixmap, context));
    expect_window(YELLOW);
    draw_quarters();
    glXWaitGL();
    expect_quarters(display, native);
    glXMakeCurrent(display, None, NULL);
    glXDestroyContext(display, context);
    glXDestroyGLXPixmap(display, pixmap);
    XFreeGC(display, gc);
    XFreePixmap(display, native);
    XFree(visual);
}

TEST(frames_are_shown_while_the_program_has_the_server_grabbed)
{
    alarm(SECONDS_UNTIL_DEADLOCK);
    XGrabServer(display);
    XSync(display, False);
    expect_frames_shown(display, window);
    XResizeWindow(display, window, SIZE + 8, SIZE);
    expect_frames_shown(display, window);
    XUngrabServer(display);
    XSync(display, False);
    alarm(0);
}

TEST(a_connections_first_window_may_be_made_under_a_grab)
{
    alarm(SECONDS_UNTIL_DEADLOCK);
    glXMakeCurrent(display, None, NULL);
    Display *own = XOpenDisplay(NULL);
    XGrabServer(own);
    XVisualInfo *visual = glXChooseVisual(own, 0, ATTRIBUTES(GLX_RGBA, GLX_DOUBLEBUFFER));
    const Window drawable = create_window(own, visual);
    GLXContext context = glXCreateContext(own, visual, NULL, True);
    assert_true(glXMakeCurrent(own, drawable, context));
    expect_frames_shown(own, drawable);
    XUngrabServer(own);
    expect_frames_shown(own, drawable);
    glXMakeCurrent(own, None, NULL);
    glXDestroyContext(own, context);
    XFree(visual);
    XCloseDisplay(own);
    alarm(0);
}
