/* Turning GL_MULTISAMPLE off in a buffer that has samples. */
#include <string.h>

#include "gl/extensions/framebuffers.h"

static void use_multisampled_window(void)
{
    use_visual(ATTRIBUTES(GLX_RGBA, GLX_DOUBLEBUFFER, GLX_RED_SIZE, 8, GLX_ALPHA_SIZE, 8, GLX_DEPTH_SIZE, 24,
                          GLX_STENCIL_SIZE, 8, GLX_SAMPLE_BUFFERS, 1, GLX_SAMPLES, 4));
}

/* Its edges cut pixels, and it covers the centres of 16 by 16 from (8, 8). */
static void draw_uneven_square(Color color)
{
    set_color(color);
    draw_square(8.25f, 8.25f, 16);
}

TEST(edges_are_hard_while_multisampling_is_off)
{
    use_multisampled_window();
    for (int frame = 0; frame < 3; frame++) {
        glDisable(GL_MULTISAMPLE);
        clear_to(BLUE);
        draw_uneven_square(GREEN);
        expect_only(8, 8, 16, 16, GREEN);
        expect_count(BLUE, SIZE * SIZE - 16 * 16);
        glEnable(GL_MULTISAMPLE);
        clear_to(BLUE);
        draw_uneven_square(GREEN);
        MESA_DEPARTS("it reads back one sample, not their mean");
        expect_only(9, 9, 15, 15, GREEN);
        glXSwapBuffers(display, window);
    }
}

TEST(edges_are_hard_in_a_framebuffer_object_too)
{
    const GLuint object = make_framebuffer(4);
    glDisable(GL_MULTISAMPLE);
    draw_uneven_square(GREEN);
    blit_whole(object, 0, GL_COLOR_BUFFER_BIT);
    expect_only(8, 8, 16, 16, GREEN);
    expect_count(CLEAR, SIZE * SIZE - 16 * 16);
}

TEST(hard_edges_are_shown_copied_and_kept_through_a_resize)
{
    use_multisampled_window();
    glDisable(GL_MULTISAMPLE);
    for (int width = SIZE; width < SIZE + 16; width += 8) {
        XResizeWindow(display, window, (unsigned)width, SIZE);
        XSync(display, False);
        glXSwapBuffers(display, window);
        clear_to(BLUE);
        draw_uneven_square(GREEN);
        make_texture(GL_RGBA8, 1, 1, NULL);
        glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 8, 8, 16, 16, 0);
        set_color(WHITE);
        draw_square(32, 32, 16);
        glDisable(GL_TEXTURE_2D);
        expect_count(GREEN, 2 * 16 * 16);
        MESA_DEPARTS("a swap leaves nothing to read in a multisampled front buffer");
        glXSwapBuffers(display, window);
        glReadBuffer(GL_FRONT);
        expect_count(GREEN, 2 * 16 * 16);
        glReadBuffer(GL_BACK);
    }
}

TEST(lines_points_and_rectangles_are_as_without_samples)
{
    Picture pictures[2];
    for (int i = 0; i < 2; i++) {
        const GLuint object = make_framebuffer(4 * i);
        glDisable(GL_MULTISAMPLE);
        glEnable(GL_SAMPLE_ALPHA_TO_COVERAGE);
        set_color(0x00ff0040);
        glPointSize(5);
        glBegin(GL_POINTS);
        glVertex2f(40.3f, 8.2f);
        glEnd();
        glBegin(GL_LINES);
        glVertex2f(2.2f, 30.3f);
        glVertex2f(60.4f, 47.1f);
        glEnd();
        glWindowPos2f(8.3f, 8.3f);
        glPixelZoom(4, 4);
        glDrawPixels(1, 1, GL_RGBA, GL_UNSIGNED_BYTE, BYTES(255, 0, 0, 64));
        blit_whole(object, 0, GL_COLOR_BUFFER_BIT);
        pictures[i] = take_picture();
    }
    assert_int_equal(count_differences(&pictures[0], &pictures[1], 0), 0);
}

TEST(an_overlay_with_hard_edges_leaves_the_scene_smooth)
{
    use_multisampled_window();
    MESA_DEPARTS("a swap leaves nothing to read in a multisampled front buffer");
    glEnable(GL_DEPTH_TEST);
    for (int frame = 0; frame < 12; frame++) {
        test_case("frame %d", frame);
        glEnable(GL_MULTISAMPLE);
        clear_to(BLACK);
        draw_uneven_square(GREEN);
        glDisable(GL_MULTISAMPLE);
        set_color(RED);
        draw_square(32.25f, 32.25f, 16);
        draw_square(12, 12, 4); /* fails the depth test */
        glXSwapBuffers(display, window);
        glReadBuffer(GL_FRONT);
        expect_only(9, 9, 15, 15, GREEN);
        expect_only(32, 32, 16, 16, RED);
    }
}

/* Steps that cover whole pixels, so that samples make no difference to them. */

static int random_place(void)
{
    return 8 * (int)random_below(6);
}

static Color random_color(void)
{
    return RANDOM_OF(Color, RED, GREEN, BLUE, YELLOW, WHITE);
}

static void set_randomly(GLenum name)
{
    (random_below(2) ? glEnable : glDisable)(name);
}

static void switch_randomly(void)
{
    set_randomly(GL_MULTISAMPLE);
    if (on_mesa())
        glEnable(GL_MULTISAMPLE); /* without it, Mesa's frames with samples differ from its own with none */
}

static void random_clear(void)
{
    set_randomly(GL_SCISSOR_TEST);
    glScissor(random_place(), random_place(), 24, 24);
    glColorMask(random_below(4) > 0, GL_TRUE, GL_TRUE, GL_TRUE);
    glStencilMask(random_below(4) ? 0xff : 0x01);
    glClearColor((float)random_below(2), (float)random_below(2), 0, 1);
    glClearDepth(RANDOM_OF(double, 0.5, 1));
    glClearStencil((GLint)random_below(3));
    glClear(RANDOM_OF(GLbitfield, ALL_BUFFERS, GL_COLOR_BUFFER_BIT, GL_DEPTH_BUFFER_BIT,
                      GL_STENCIL_BUFFER_BIT, GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT));
}

static void random_draw(void)
{
    set_randomly(GL_DEPTH_TEST);
    (random_below(4) ? glDisable : glEnable)(GL_STENCIL_TEST);
    glDepthMask(random_below(4) > 0);
    glDepthFunc(GL_LEQUAL);
    glStencilFunc(RANDOM_OF(GLenum, GL_ALWAYS, GL_NOTEQUAL), 1, 0xff);
    glStencilOp(GL_KEEP, GL_KEEP, RANDOM_OF(GLenum, GL_KEEP, GL_INCR));
    set_color(random_color());
    glPushMatrix();
    glTranslatef(0, 0, RANDOM_OF(float, -0.75f, -0.25f, 0.25f, 0.75f));
    draw_square((float)random_place(), (float)random_place(), 24);
    glPopMatrix();
}

static void random_blit(void)
{
    const int from = random_place(), to = random_place();
    const GLbitfield mask = RANDOM_OF(GLbitfield, ALL_BUFFERS, GL_COLOR_BUFFER_BIT, GL_DEPTH_BUFFER_BIT);
    glBlitFramebuffer(from, 0, from + 16, 16, to, 32, to + 16, 48, mask, GL_NEAREST);
}

typedef struct Buffers {
    Picture color;
    GLushort depth[SIZE][SIZE];
    GLubyte stencil[SIZE][SIZE];
} Buffers;

static void read_buffers(Buffers *out)
{
    out->color = take_picture();
    glReadPixels(0, 0, SIZE, SIZE, GL_DEPTH_COMPONENT, GL_UNSIGNED_SHORT, out->depth);
    glReadPixels(0, 0, SIZE, SIZE, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, out->stencil);
}

static void draw_random_frame(uint64_t seed)
{
    random_seed(seed);
    switch_randomly();
    clear_to(BLACK);
    for (int step = 0; step < 12; step++) {
        const uint32_t kind = random_below(10);
        switch_randomly();
        glPushAttrib(GL_ALL_ATTRIB_BITS);
        if (kind < 6)
            random_draw();
        else if (kind < 8)
            random_clear();
        else if (kind < 9)
            random_blit();
        else if (!get_integer(GL_READ_FRAMEBUFFER_BINDING))
            glReadPixels(0, 0, 1, 1, seed % 2 ? GL_RED : GL_DEPTH_COMPONENT, GL_FLOAT, &(GLfloat){0});
        glPopAttrib();
    }
}

static void expect_same_buffers(const Buffers *got, const Buffers *wanted)
{
    expect(!count_differences(&got->color, &wanted->color, 0), "the colours differ");
    expect(!memcmp(got->depth, wanted->depth, sizeof got->depth), "the depths differ");
    expect(!memcmp(got->stencil, wanted->stencil, sizeof got->stencil), "the stencil values differ");
}

/* Frames in a window and in an object with samples must equal those in an object with none. */
TEST(colour_depth_and_stencil_survive_each_switch)
{
    static Buffers wanted, got;
    for (uint64_t seed = 0; seed < 40; seed++) {
        /* A buffer that has yet to hold stencil values is treated differently. */
        if (seed % 4 == 0)
            use_multisampled_window();
        const GLuint objects[] = {make_framebuffer(4), make_framebuffer(0)};
        draw_random_frame(seed);
        read_buffers(&wanted);

        test_case("seed %d in an object", (int)seed);
        glBindFramebuffer(GL_FRAMEBUFFER, objects[0]);
        draw_random_frame(seed);
        blit_whole(objects[0], objects[1], ALL_BUFFERS);
        read_buffers(&got);
        expect_same_buffers(&got, &wanted);
        glDeleteFramebuffers(COUNT(objects), objects);

        test_case("seed %d in the window", (int)seed);
        draw_random_frame(seed);
        if (seed % 3) {
            read_buffers(&got);
            expect_same_buffers(&got, &wanted);
        }
        glXSwapBuffers(display, window);
        glReadBuffer(GL_FRONT);
        got.color = take_picture();
        glReadBuffer(GL_BACK);
        /* On Mesa, a swap leaves nothing to read in a multisampled front buffer. */
        expect(on_mesa() || !count_differences(&got.color, &wanted.color, 0), "the front buffer differs");
    }
}
