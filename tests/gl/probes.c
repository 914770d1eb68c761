/* Small reads, one after another, give what a large read does, and see every change to the buffers. */
#include "support/window.h"

/* The reads wander, so that the whole window has been read by their end. */
static void expect_probes(Color color)
{
    for (int i = 0; i < SIZE; i += 9)
        expect_pixel(i, SIZE - 1 - i, color);
}

static void expect_depth_and_stencil_probes(float depth, int stencil)
{
    for (int i = 0; i < SIZE; i += 9) {
        expect_near(read_depth(i, i), depth, 1e-4);
        assert_int_equal(read_stencil(i, i), stencil);
    }
}

static void draw_pixels_of(Color color)
{
    static Color pixels[SIZE * SIZE];
    for (int i = 0; i < COUNT(pixels); i++)
        pixels[i] = color;
    glWindowPos2i(0, 0);
    glDrawPixels(SIZE, SIZE, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, pixels);
}

TEST(each_probe_gives_its_own_pixel)
{
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_STENCIL_TEST);
    glStencilOp(GL_KEEP, GL_KEEP, GL_REPLACE);
    for (int x = 0; x < SIZE; x++) {
        glStencilFunc(GL_ALWAYS, x + 1, ~0u);
        glBegin(GL_POINTS);
        for (int y = 0; y < SIZE; y++) {
            glColor3ub((GLubyte)(4 * x), (GLubyte)(4 * y), 0);
            glVertex3f((float)x + 0.5f, (float)y + 0.5f, 1 - (float)(y + 1) / SIZE);
        }
        glEnd();
    }
    random_seed(1);
    for (int i = 0; i < 200; i++) {
        const int x = (int)random_below(SIZE - 2), y = (int)random_below(SIZE - 1);
        Color block[2][3];
        test_case("(%d, %d)", x, y);
        glReadPixels(x, y, 3, 2, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, block);
        for (int k = 0; k < 6; k++)
            assert_int_equal(block[k / 3][k % 3], (Color)(x + k % 3) << 26 | (Color)(y + k / 3) << 18 | 255);
        expect_near(read_depth(x, y), (y + 1) / (2.0 * SIZE), 1e-4);
        assert_int_equal(read_stencil(x, y), x + 1);
    }
}

static void copy_from_the_front(Color color)
{
    glDrawBuffer(GL_FRONT);
    clear_to(color);
    glDrawBuffer(GL_BACK);
    glReadBuffer(GL_FRONT);
    glWindowPos2i(0, 0);
    glCopyPixels(0, 0, SIZE, SIZE, GL_COLOR);
    glReadBuffer(GL_BACK);
}

static void draw_and_flush(Color color)
{
    fill_window(color);
    glFlush();
}

static void expect_every_change_seen(void)
{
    static void (*const changes[])(Color color) = {fill_window, draw_and_flush, clear_to, draw_pixels_of,
                                                   copy_from_the_front};
    for (int i = 0; i < COUNT(changes); i++) {
        test_case("change %d", i);
        clear_to(RED);
        expect_probes(RED);
        changes[i](GREEN);
        expect_probes(GREEN);
    }
}

TEST(a_probe_sees_draws_clears_uploads_and_copies)
{
    expect_every_change_seen();
}

TEST(a_probe_sees_them_in_a_multisampled_window)
{
    use_visual(ATTRIBUTES(GLX_RGBA, GLX_DOUBLEBUFFER, GLX_SAMPLE_BUFFERS, 1, GLX_SAMPLES, 4));
    expect_every_change_seen();
}

TEST(a_probe_sees_the_accumulation_buffer_returned)
{
    glClearAccum(0, 1, 0, 1);
    glClear(GL_ACCUM_BUFFER_BIT);
    expect_probes(CLEAR);
    glAccum(GL_RETURN, 1);
    expect_probes(GREEN);
}

TEST(a_probe_sees_depth_and_stencil_change)
{
    for (int samples = 0; samples <= 4; samples += 4) {
        test_case("%d samples", samples);
        use_visual(ATTRIBUTES(GLX_RGBA, GLX_DOUBLEBUFFER, GLX_DEPTH_SIZE, 24, GLX_STENCIL_SIZE, 8,
                              GLX_SAMPLES, samples));
        expect_depth_and_stencil_probes(1, 0);
        glClearStencil(5);
        glClear(GL_STENCIL_BUFFER_BIT);
        expect_depth_and_stencil_probes(1, 5);
        glEnable(GL_DEPTH_TEST);
        glEnable(GL_STENCIL_TEST);
        glStencilOp(GL_KEEP, GL_KEEP, GL_INCR);
        fill_at_depth(RED, 0.25f);
        expect_depth_and_stencil_probes(0.25f, 6);
    }
}

TEST(a_probe_follows_the_read_buffer)
{
    clear_to(RED);
    glDrawBuffer(GL_FRONT);
    clear_to(GREEN);
    for (int i = 0; i < 4; i++) {
        glReadBuffer(i % 2 ? GL_FRONT : GL_BACK);
        expect_probes(i % 2 ? GREEN : RED);
    }
}

TEST(a_probe_of_the_front_sees_a_swap)
{
    static const Color colors[] = {RED, GREEN, BLUE};
    MESA_DEPARTS("its front buffer does not read as what was swapped");
    for (int samples = 0; samples <= 4; samples += 4) {
        use_visual(ATTRIBUTES(GLX_RGBA, GLX_DOUBLEBUFFER, GLX_SAMPLES, samples));
        glDrawBuffer(GL_FRONT);
        clear_to(BLACK);
        glDrawBuffer(GL_BACK);
        glReadBuffer(GL_FRONT);
        expect_probes(BLACK);
        for (int i = 0; i < COUNT(colors); i++) {
            test_case("%d samples, frame %d", samples, i);
            clear_to(colors[i]);
            glXSwapBuffers(display, window);
            expect_probes(colors[i]);
        }
    }
}

TEST(a_probe_sees_a_resized_window)
{
    enum { WIDER = SIZE + 37 };
    clear_to(RED);
    expect_probes(RED);
    XResizeWindow(display, window, WIDER, SIZE);
    XSync(display, False);
    glXSwapBuffers(display, window);
    glViewport(0, 0, WIDER, SIZE);
    clear_to(GREEN);
    expect_probes(GREEN);
    expect_pixel(WIDER - 1, SIZE - 1, GREEN);
}

/* Another context */

static GLXContext create_sharing_context(void)
{
    XWindowAttributes attributes;
    int count;
    XGetWindowAttributes(display, window, &attributes);
    XVisualInfo wanted = {.visualid = XVisualIDFromVisual(attributes.visual)};
    XVisualInfo *visual = XGetVisualInfo(display, VisualIDMask, &wanted, &count);
    GLXContext context = glXCreateContext(display, visual, glXGetCurrentContext(), True);
    XFree(visual);
    assert_non_null(context);
    return context;
}

static void expect_other_context_seen(GLuint framebuffer)
{
    GLXContext first = glXGetCurrentContext(), second = create_sharing_context();
    clear_to(RED);
    expect_probes(RED);
    assert_true(glXMakeCurrent(display, window, second));
    glBindFramebufferEXT(GL_FRAMEBUFFER_EXT, framebuffer);
    clear_to(GREEN);
    glFinish();
    assert_true(glXMakeCurrent(display, window, first));
    expect_probes(GREEN);
    glXDestroyContext(display, second);
}

TEST(a_probe_sees_another_context_draw_to_the_window)
{
    expect_other_context_seen(0);
}

TEST(a_probe_sees_another_context_draw_to_a_shared_renderbuffer)
{
    glBindFramebufferEXT(GL_FRAMEBUFFER_EXT, 1);
    glBindRenderbufferEXT(GL_RENDERBUFFER_EXT, 1);
    glRenderbufferStorageEXT(GL_RENDERBUFFER_EXT, GL_RGBA8, SIZE, SIZE);
    glFramebufferRenderbufferEXT(GL_FRAMEBUFFER_EXT, GL_COLOR_ATTACHMENT0_EXT, GL_RENDERBUFFER_EXT, 1);
    expect_other_context_seen(1);
}

TEST(a_probe_sees_an_upload_to_the_attached_texture)
{
    const GLuint texture = make_texture(GL_RGBA8, SIZE, SIZE, NULL);
    glDisable(GL_TEXTURE_2D);
    glBindFramebufferEXT(GL_FRAMEBUFFER_EXT, 1);
    glFramebufferTexture2DEXT(GL_FRAMEBUFFER_EXT, GL_COLOR_ATTACHMENT0_EXT, GL_TEXTURE_2D, texture, 0);
    clear_to(RED);
    expect_probes(RED);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 5, 7, 1, 1, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, &(Color){GREEN});
    expect_pixel(5, 7, GREEN);
    expect_pixel(6, 7, RED);
}
