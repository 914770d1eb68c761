/* Framebuffer objects beyond GL_EXT_framebuffer_object: attachments, queries and blits. */
#include "gl/extensions/framebuffers.h"

enum { HALF = SIZE / 2 };

GLuint bind_new_framebuffer(void)
{
    GLuint framebuffer;
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    return framebuffer;
}

GLuint attach_renderbuffer(GLenum attachment, GLenum format, int samples, int side)
{
    GLuint renderbuffer;
    glGenRenderbuffers(1, &renderbuffer);
    glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, format, side, side);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, renderbuffer);
    return renderbuffer;
}

GLuint make_framebuffer(int samples)
{
    const GLuint framebuffer = bind_new_framebuffer();
    attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA8, samples, SIZE);
    attach_renderbuffer(GL_DEPTH_STENCIL_ATTACHMENT, GL_DEPTH24_STENCIL8, samples, SIZE);
    assert_int_equal(glCheckFramebufferStatus(GL_FRAMEBUFFER), GL_FRAMEBUFFER_COMPLETE);
    clear_to(CLEAR);
    return framebuffer;
}

static void bind_pair(GLuint from, GLuint to)
{
    glBindFramebuffer(GL_READ_FRAMEBUFFER, from);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, to);
}

void blit_whole(GLuint from, GLuint to, GLbitfield mask)
{
    bind_pair(from, to);
    glBlitFramebuffer(0, 0, SIZE, SIZE, 0, 0, SIZE, SIZE, mask, GL_NEAREST);
    glBindFramebuffer(GL_FRAMEBUFFER, to);
}

/* The quarters of the test picture, row by row from the bottom, and then what a cleared buffer holds. */
static const struct {
    Color color;
    float depth;
    int stencil;
} parts[] = {
    {RED, 0.125f, 0x01}, {GREEN, 0.25f, 0x5a}, {BLUE, 0.5f, 0xa5}, {YELLOW, 0.75f, 0xff}, {CLEAR, 1, 0}};

enum { UNTOUCHED = 4 };

static void paint_quarters(void)
{
    glPushAttrib(GL_ALL_ATTRIB_BITS);
    glEnable(GL_SCISSOR_TEST);
    for (int i = 0; i < 4; i++) {
        glScissor(i % 2 * HALF, i / 2 * HALF, HALF, HALF);
        glClearDepth(parts[i].depth);
        glClearStencil(parts[i].stencil);
        clear_to(parts[i].color);
    }
    glPopAttrib();
}

/* The buffers in `mask` hold a part of the picture in this square, and the others are untouched. */
static void expect_part(int x, int y, int side, int part, GLbitfield mask)
{
    expect_rect(x, y, side, side, parts[mask & GL_COLOR_BUFFER_BIT ? part : UNTOUCHED].color);
    for (int corner = 0; corner < side; corner += side - 1) {
        const float depth = read_depth(x + corner, y + corner);
        const int stencil = read_stencil(x + corner, y + corner);
        expect_near(depth, parts[mask & GL_DEPTH_BUFFER_BIT ? part : UNTOUCHED].depth, 1e-6);
        expect_near(stencil, parts[mask & GL_STENCIL_BUFFER_BIT ? part : UNTOUCHED].stencil, 0);
    }
}

static void expect_quarters(const int wanted[4], GLbitfield mask)
{
    for (int i = 0; i < 4; i++)
        expect_part(i % 2 * HALF, i / 2 * HALF, HALF, wanted[i], mask);
}

static const int in_order[] = {0, 1, 2, 3};
static const GLbitfield masks[] = {ALL_BUFFERS, GL_COLOR_BUFFER_BIT, GL_DEPTH_BUFFER_BIT,
                                   GL_STENCIL_BUFFER_BIT};

EXTENSION(EXT_framebuffer_blit)
{
    static const struct {
        const char *name;
        int from[4], to[4], quarters[4];
    } blits[] = {
        {"plain", {0, 0, 64, 64}, {0, 0, 64, 64}, {0, 1, 2, 3}},
        {"moved", {32, 0, 64, 32}, {0, 32, 32, 64}, {4, 4, 1, 4}},
        {"source flipped", {64, 0, 0, 64}, {0, 0, 64, 64}, {1, 0, 3, 2}},
        {"destination flipped", {0, 0, 64, 64}, {0, 64, 64, 0}, {2, 3, 0, 1}},
        {"both flipped", {64, 64, 0, 0}, {64, 64, 0, 0}, {0, 1, 2, 3}},
        {"magnified", {31, 31, 33, 33}, {0, 0, 64, 64}, {0, 1, 2, 3}},
        {"minified", {0, 0, 32, 32}, {32, 32, 64, 64}, {4, 4, 4, 0}},
        {"source clipped", {-32, -32, 32, 32}, {0, 0, 64, 64}, {4, 4, 4, 0}},
        {"source clipped and flipped", {96, 0, 32, 64}, {0, 0, 64, 64}, {4, 1, 4, 3}},
        {"destination clipped", {0, 0, 64, 64}, {-32, -32, 32, 32}, {3, 4, 4, 4}},
        {"stretched and clipped", {0, 0, 64, 64}, {-64, 0, 64, 128}, {1, 1, 1, 1}},
        {"empty", {0, 0, 0, 64}, {0, 0, 64, 64}, {4, 4, 4, 4}},
        {"outside", {0, 0, 64, 64}, {64, 0, 128, 64}, {4, 4, 4, 4}},
    };
    const GLuint source = make_framebuffer(0);
    paint_quarters();
    for (int i = 0; i < COUNT(blits); i++) {
        for (int k = 0; k < COUNT(masks); k++) {
            const int *from = blits[i].from, *to = blits[i].to;
            test_case("%s, mask 0x%x", blits[i].name, masks[k]);
            bind_pair(source, 0);
            clear_to(CLEAR);
            glBlitFramebufferEXT(from[0], from[1], from[2], from[3], to[0], to[1], to[2], to[3], masks[k],
                                 GL_NEAREST);
            bind_pair(0, 0);
            expect_quarters(blits[i].quarters, masks[k]);
        }
    }
}

TEST(only_the_scissor_affects_a_blit)
{
    paint_quarters();
    const GLuint target = make_framebuffer(0);
    glEnable(GL_SCISSOR_TEST);
    glScissor(HALF, 0, HALF, SIZE);
    glViewport(0, 0, 1, 1);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ZERO, GL_ZERO);
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_NEVER);
    glEnable(GL_STENCIL_TEST);
    glStencilFunc(GL_NEVER, 0, 0);
    glColorMask(GL_FALSE, GL_FALSE, GL_FALSE, GL_FALSE);
    bind_pair(0, target);
    glBlitFramebuffer(SIZE, 0, 0, SIZE, 0, 0, SIZE, SIZE, ALL_BUFFERS, GL_NEAREST);
    bind_pair(target, target);
    expect_quarters((const int[]){UNTOUCHED, 0, UNTOUCHED, 2}, ALL_BUFFERS);
}

TEST(a_blit_is_ordered_with_draws_and_is_kept_in_a_list)
{
    const GLuint source = make_framebuffer(0);
    glNewList(1, GL_COMPILE);
    glBlitFramebuffer(0, 0, 1, 1, 8, 8, 24, 24, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glEndList();
    fill_window(GREEN);
    bind_pair(source, 0);
    fill_window(RED);
    glCallList(1);
    set_color(BLUE);
    draw_square(8, 8, 4);
    bind_pair(0, source);
    fill_window(YELLOW);
    expect_only(8, 8, 4, 4, BLUE);
    expect_count(GREEN, 16 * 16 - 4 * 4);
}

TEST(a_linear_blit_filters_and_clamps_to_the_edge)
{
    const GLuint source = bind_new_framebuffer();
    const GLuint texture = make_texture(GL_RGBA8, 2, 1, (const Color[]){BLACK, WHITE});
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);
    bind_pair(source, 0);
    glBlitFramebuffer(0, 0, 2, 1, 0, 0, 4, 4, GL_COLOR_BUFFER_BIT, GL_LINEAR);
    bind_pair(0, 0);
    static const Color wanted[] = {BLACK, 0x404040ff, 0xbfbfbfff, WHITE};
    for (int x = 0; x < 4; x++)
        expect_rect(x, 0, 1, 4, wanted[x]);
}

TEST(a_blit_moves_pixels_within_one_buffer)
{
    for (int samples = 0; samples <= 4; samples += 4) {
        test_case("%d samples", samples);
        const GLuint object = make_framebuffer(samples);
        paint_quarters();
        glBlitFramebuffer(0, 0, HALF, HALF, HALF, HALF, SIZE, SIZE, ALL_BUFFERS, GL_NEAREST);
        glBlitFramebuffer(HALF, 0, SIZE, HALF, HALF, HALF, 0, SIZE, ALL_BUFFERS, GL_NEAREST);
        blit_whole(object, 0, ALL_BUFFERS);
        expect_quarters((const int[]){0, 1, 1, 0}, ALL_BUFFERS);
    }
}

TEST(a_blit_fills_both_colour_buffers_and_supplies_alpha)
{
    const GLuint source = bind_new_framebuffer();
    attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGB8, 0, SIZE);
    clear_to(0x00ff0000);
    bind_pair(0, 0);
    glDrawBuffer(GL_FRONT_AND_BACK);
    blit_whole(source, 0, ALL_BUFFERS);
    expect_window(GREEN);
    glReadBuffer(GL_FRONT);
    expect_window(GREEN);
}

TEST(a_blit_gives_no_alpha_to_an_image_without_it)
{
    clear_to(0x00ff0040);
    const GLuint object = bind_new_framebuffer(), texture = make_texture(GL_RGB8, SIZE, SIZE, NULL);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);
    blit_whole(0, object, GL_COLOR_BUFFER_BIT);
    expect_window(GREEN);
    bind_pair(0, 0);
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_COMBINE);
    fill_window(WHITE);
    expect_window(GREEN);
}

TEST(depth_and_stencil_are_blitted_in_each_format)
{
    static const struct {
        GLenum attachment, format;
        GLbitfield mask;
    } formats[] = {
        {GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT16, GL_DEPTH_BUFFER_BIT},
        {GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT24, GL_DEPTH_BUFFER_BIT},
        {GL_STENCIL_ATTACHMENT, GL_STENCIL_INDEX8, GL_STENCIL_BUFFER_BIT},
    };
    for (int i = 0; i < 4 * COUNT(formats); i++) {
        const int samples = i & 1 ? 4 : 0, flipped = i >> 1 & 1, row = i / 4;
        GLuint objects[2];
        test_case("format 0x%x, %d samples, flipped %d", formats[row].format, samples, flipped);
        for (int k = 0; k < 2; k++) {
            objects[k] = bind_new_framebuffer();
            glDrawBuffer(GL_NONE);
            glReadBuffer(GL_NONE);
            attach_renderbuffer(formats[row].attachment, formats[row].format, k ? samples : 0, SIZE);
        }
        paint_quarters();
        bind_pair(objects[1], objects[0]);
        glBlitFramebuffer(0, 0, SIZE, SIZE, flipped * SIZE, 0, !flipped * SIZE, SIZE, ALL_BUFFERS,
                          GL_NEAREST);
        bind_pair(objects[0], objects[0]);
        if (formats[row].mask == GL_DEPTH_BUFFER_BIT)
            expect_near(read_depth(0, HALF), parts[2 + flipped].depth, 1.0 / 65535);
        else
            expect_near(read_stencil(0, HALF), parts[2 + flipped].stencil, 0);
    }
}

TEST(an_occlusion_query_does_not_count_a_blit)
{
    GLuint passed = 0;
    const GLuint source = make_framebuffer(0);
    bind_pair(source, 0);
    glBeginQuery(GL_SAMPLES_PASSED, 1);
    glBlitFramebuffer(0, 0, 1, 1, 0, 0, SIZE, SIZE, ALL_BUFFERS, GL_NEAREST);
    draw_square(0, 0, 4);
    glEndQuery(GL_SAMPLES_PASSED);
    glGetQueryObjectuiv(1, GL_QUERY_RESULT, &passed);
    assert_int_equal(passed, 4 * 4);
}

/* An image of 16 by 16: a level, a face or a slice. */
static void attach_image(GLenum target, GLuint texture, int which)
{
    if (target == GL_TEXTURE_3D)
        glFramebufferTextureLayer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 1, which);
    else
        glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_CUBE_MAP_POSITIVE_X + which,
                               texture, 1);
}

TEST(blits_reach_faces_slices_and_levels)
{
    static const GLenum targets[] = {GL_TEXTURE_CUBE_MAP, GL_TEXTURE_3D};
    const GLuint source = make_framebuffer(0);
    paint_quarters();
    for (int i = 0; i < COUNT(targets); i++) {
        test_case("target 0x%x", targets[i]);
        GLuint texture, objects[2];
        glGenTextures(1, &texture);
        glBindTexture(targets[i], texture);
        if (targets[i] == GL_TEXTURE_3D)
            glTexImage3D(GL_TEXTURE_3D, 0, GL_RGBA8, 32, 32, 8, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
        for (int face = 0; targets[i] == GL_TEXTURE_CUBE_MAP && face < 6; face++)
            glTexImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, GL_RGBA8, 32, 32, 0, GL_RGBA,
                         GL_UNSIGNED_BYTE, NULL);
        glGenerateMipmap(targets[i]);
        for (int k = 0; k < 2; k++) {
            objects[k] = bind_new_framebuffer();
            attach_image(targets[i], texture, 2 + k);
        }
        bind_pair(source, objects[0]);
        glBlitFramebuffer(0, 0, SIZE, SIZE, 0, 0, 16, 16, GL_COLOR_BUFFER_BIT, GL_NEAREST);
        for (int flipped = 0; flipped < 2; flipped++) {
            bind_pair(objects[0], objects[1]);
            glBlitFramebuffer(0, 0, 16, 16, 16 * flipped, 0, 16 * !flipped, 16, GL_COLOR_BUFFER_BIT,
                              GL_NEAREST);
            bind_pair(objects[1], 0);
            glBlitFramebuffer(0, 0, 16, 16, 0, 0, SIZE, SIZE, GL_COLOR_BUFFER_BIT, GL_NEAREST);
            bind_pair(0, 0);
            expect_quarters(flipped ? (const int[]){1, 0, 3, 2} : in_order, GL_COLOR_BUFFER_BIT);
        }
    }
}

TEST(blits_check_their_arguments)
{
    const GLuint shallow = bind_new_framebuffer();
    expect_error(GL_INVALID_FRAMEBUFFER_OPERATION, blit_whole(shallow, 0, GL_COLOR_BUFFER_BIT));
    expect_error(GL_INVALID_FRAMEBUFFER_OPERATION, blit_whole(0, shallow, GL_COLOR_BUFFER_BIT));
    attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA8, 0, SIZE);
    attach_renderbuffer(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT16, 0, SIZE);
    expect_error(GL_INVALID_OPERATION, blit_whole(0, shallow, GL_DEPTH_BUFFER_BIT));
    expect_error(GL_NO_ERROR, blit_whole(0, shallow, GL_STENCIL_BUFFER_BIT));
    expect_error(GL_INVALID_VALUE, blit_whole(shallow, 0, GL_ACCUM_BUFFER_BIT));
    expect_error(GL_INVALID_ENUM, glBlitFramebuffer(0, 0, 1, 1, 1, 1, 2, 2, GL_COLOR_BUFFER_BIT, GL_ZERO));
    expect_error(GL_INVALID_OPERATION,
                 glBlitFramebuffer(0, 0, 1, 1, 1, 1, 2, 2, GL_DEPTH_BUFFER_BIT, GL_LINEAR));
    expect_error(GL_NO_ERROR,
                 glBlitFramebuffer(0, 0, 1, 1, INT32_MIN, INT32_MIN, INT32_MAX, INT32_MAX, 0, GL_NEAREST));
}

EXTENSION(EXT_framebuffer_multisample)
{
    const GLuint plain = make_framebuffer(0);
    paint_quarters();
    const GLuint first = make_framebuffer(4), second = make_framebuffer(4);
    assert_int_equal(get_integer(GL_SAMPLE_BUFFERS), 1);
    assert_int_equal(get_integer(GL_SAMPLES), 4);
    for (int k = 0; k < COUNT(masks); k++) {
        test_case("mask 0x%x", masks[k]);
        for (int i = 0; i < 3; i++) {
            glBindFramebuffer(GL_FRAMEBUFFER, (const GLuint[]){first, second, 0}[i]);
            clear_to(CLEAR);
        }
        blit_whole(plain, first, masks[k]);
        blit_whole(first, second, masks[k]);
        blit_whole(second, 0, masks[k]);
        expect_quarters(in_order, masks[k]);
    }
    bind_pair(first, 0);
    expect_error(GL_INVALID_OPERATION, read_pixel(0, 0));
    expect_error(GL_INVALID_OPERATION, glCopyPixels(0, 0, 1, 1, GL_COLOR));
    expect_error(GL_INVALID_OPERATION,
                 glBlitFramebuffer(0, 0, 1, 1, 0, 0, 2, 2, GL_COLOR_BUFFER_BIT, GL_NEAREST));
    expect_error(GL_INVALID_VALUE, glRenderbufferStorageMultisampleEXT(GL_RENDERBUFFER, -1, GL_RGBA8, 1, 1));
    bind_pair(first, first);
    attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA8, 0, SIZE);
    assert_int_equal(glCheckFramebufferStatus(GL_FRAMEBUFFER), GL_FRAMEBUFFER_INCOMPLETE_MULTISAMPLE);
}

TEST(a_blit_between_multisampled_buffers_keeps_each_sample)
{
    const GLuint second = make_framebuffer(4), first = make_framebuffer(4);
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_SAMPLE_COVERAGE);
    glSampleCoverage(0.5f, GL_FALSE);
    fill_at_depth(RED, 0.25f);
    glDisable(GL_SAMPLE_COVERAGE);
    blit_whole(first, second, ALL_BUFFERS);
    fill_at_depth(GREEN, 0.5f);
    blit_whole(second, 0, GL_COLOR_BUFFER_BIT);
    expect_window(0x808000ff);
}

static GLint attachment_parameter(GLenum attachment, GLenum name)
{
    GLint value = -1;
    glGetFramebufferAttachmentParameteriv(GL_FRAMEBUFFER, attachment, name, &value);
    return value;
}

EXTENSION(ARB_framebuffer_object)
{
    assert_int_equal(attachment_parameter(GL_BACK_LEFT, GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE),
                     GL_FRAMEBUFFER_DEFAULT);
    assert_int_equal(attachment_parameter(GL_STENCIL, GL_FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE), 8);
    const GLuint object = bind_new_framebuffer();
    attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGB8, 0, SIZE);
    const GLuint depth = attach_renderbuffer(GL_DEPTH_STENCIL_ATTACHMENT, GL_DEPTH24_STENCIL8, 0, SIZE);
    assert_int_equal(attachment_parameter(GL_DEPTH_STENCIL_ATTACHMENT, GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME),
                     depth);
    assert_int_equal(attachment_parameter(GL_STENCIL_ATTACHMENT, GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME),
                     depth);
    assert_int_equal(attachment_parameter(GL_COLOR_ATTACHMENT0, GL_FRAMEBUFFER_ATTACHMENT_RED_SIZE), 8);
    assert_int_equal(attachment_parameter(GL_COLOR_ATTACHMENT0, GL_FRAMEBUFFER_ATTACHMENT_ALPHA_SIZE), 0);
    assert_int_equal(attachment_parameter(GL_COLOR_ATTACHMENT0, GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE),
                     GL_UNSIGNED_NORMALIZED);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_STENCIL_ATTACHMENT, GL_RENDERBUFFER, 0);
    expect_error(GL_INVALID_OPERATION,
                 attachment_parameter(GL_DEPTH_STENCIL_ATTACHMENT, GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME));
    bind_pair(object, 0);
    assert_int_equal(get_integer(GL_READ_FRAMEBUFFER_BINDING), object);
    assert_int_equal(get_integer(GL_DRAW_FRAMEBUFFER_BINDING), 0);
    glDeleteFramebuffers(1, &object);
    assert_int_equal(get_integer(GL_READ_FRAMEBUFFER_BINDING), 0);
}

/* As in OpenGL 4.1, and so on every driver of today. */
TEST(the_draw_and_read_buffers_may_name_nothing)
{
    const GLuint object = bind_new_framebuffer();
    attach_renderbuffer(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT24, 0, SIZE);
    assert_int_equal(glCheckFramebufferStatus(GL_FRAMEBUFFER), GL_FRAMEBUFFER_COMPLETE);
    glEnable(GL_DEPTH_TEST);
    clear_to(RED);
    fill_at_depth(GREEN, 0.25f);
    expect_near(read_depth(0, 0), 0.25, 1e-6);
    expect_error(GL_INVALID_OPERATION, read_pixel(0, 0));
    expect_error(GL_INVALID_OPERATION, glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 0, 0, 1, 1, 0));
    blit_whole(object, 0, GL_COLOR_BUFFER_BIT);
    expect_window(CLEAR);
}

TEST(attachments_of_different_sizes_are_drawn_to_where_they_overlap)
{
    for (int samples = 0; samples <= 4; samples += 4) {
        for (int off = 0; off < 2; off++) {
            test_case("%d samples, multisampling %s", samples, off ? "off" : "on");
            (off ? glDisable : glEnable)(GL_MULTISAMPLE);
            const GLuint object = bind_new_framebuffer();
            attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA8, samples, SIZE);
            clear_to(BLUE);
            attach_renderbuffer(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT24, samples, HALF);
            glEnable(GL_DEPTH_TEST);
            clear_to(RED);
            fill_at_depth(GREEN, 0.25f);
            fill_at_depth(RED, 0.5f);
            glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_RENDERBUFFER, 0);
            blit_whole(object, 0, GL_COLOR_BUFFER_BIT);
            expect_rect(0, 0, HALF, HALF, GREEN);

            glBindFramebuffer(GL_FRAMEBUFFER, object);
            attach_renderbuffer(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT24, samples, 2 * SIZE);
            clear_to(RED);
            fill_at_depth(YELLOW, 0.25f);
            fill_at_depth(RED, 0.5f);
            blit_whole(object, 0, GL_COLOR_BUFFER_BIT);
            expect_window(YELLOW);
        }
    }
}

TEST(alpha_and_luminance_textures_can_be_drawn_to_and_read)
{
    static const struct {
        GLenum format;
        Color read, sampled;
    } cases[] = {
        {GL_ALPHA8, 0x00000080, 0xffffff80},
        {GL_LUMINANCE8, 0x200000ff, 0x202020ff},
        {GL_LUMINANCE8_ALPHA8, 0x20000080, 0x20202080},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        test_case("format 0x%x", cases[i].format);
        const GLuint framebuffer = bind_new_framebuffer();
        const GLuint texture = make_texture(cases[i].format, SIZE, SIZE, NULL);
        glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);
        assert_int_equal(glCheckFramebufferStatus(GL_FRAMEBUFFER), GL_FRAMEBUFFER_COMPLETE);
        glDisable(GL_TEXTURE_2D);
        fill_window(0x20406080);
        expect_window(cases[i].read);
        bind_pair(0, 0);
        glEnable(GL_TEXTURE_2D);
        fill_window(WHITE);
        expect_window(cases[i].sampled);

        clear_to(WHITE);
        bind_pair(0, framebuffer);
        glBlitFramebuffer(0, 0, SIZE, SIZE, 0, 0, SIZE, SIZE, GL_COLOR_BUFFER_BIT, GL_NEAREST);
        bind_pair(framebuffer, framebuffer);
        expect_window(cases[i].format == GL_ALPHA8 ? BLACK : RED);
    }
}
