/* Per-fragment and whole-buffer operations (sections 4.1 and 4.2). */
#include "support/window.h"

/* The eight functions' enumerants have a bit for less, equal and greater. */
static bool passes(GLenum function, int order)
{
    return (function - GL_NEVER) >> order & 1;
}

TEST(the_alpha_depth_and_stencil_tests_have_eight_functions)
{
    glClearDepth(0.5);
    glClearStencil(5);
    for (int i = 0; i < 8 * 3; i++) {
        const GLenum function = GL_NEVER + i / 3;
        const int order = i % 3;
        test_case("function 0x%x, order %d", function, order);
        clear_to(CLEAR);
        glEnable(GL_DEPTH_TEST);
        glDepthFunc(GL_ALWAYS);
        fill_at_depth(CLEAR, 0.5f);
        glDepthFunc(function);
        fill_at_depth(RED, 0.25f * (float)(1 + order));
        glDisable(GL_DEPTH_TEST);
        expect_window(passes(function, order) ? RED : CLEAR);

        const Color translucent = 0x00ff0032u + order;
        clear_to(CLEAR);
        glEnable(GL_ALPHA_TEST);
        glAlphaFunc(function, 0.2f);
        fill_window(translucent);
        glDisable(GL_ALPHA_TEST);
        expect_window(passes(function, order) ? translucent : CLEAR);

        clear_to(CLEAR);
        glEnable(GL_STENCIL_TEST);
        glStencilFunc(function, 0x14 + order, 0x0f);
        fill_window(BLUE);
        glDisable(GL_STENCIL_TEST);
        expect_window(passes(function, order) ? BLUE : CLEAR);
    }
}

TEST(stencil_operations_follow_the_tests_outcome)
{
    static const GLint operations[][3] = {{GL_KEEP, 7, 7}, {GL_ZERO, 7, 0},     {GL_REPLACE, 7, 9},
                                          {GL_INCR, 7, 8}, {GL_INCR, 255, 255}, {GL_DECR, 7, 6},
                                          {GL_DECR, 0, 0}, {GL_INVERT, 7, 248}};
    glEnable(GL_STENCIL_TEST);
    glEnable(GL_DEPTH_TEST);
    for (int i = 0; i < COUNT(operations); i++) {
        const GLenum op = operations[i][0];
        const int outcome = i % 3;
        test_case("operation 0x%x", op);
        glClearStencil(operations[i][1]);
        clear_to(CLEAR);
        glStencilOp(outcome == 0 ? op : GL_DECR, outcome == 1 ? op : GL_INVERT, outcome == 2 ? op : GL_ZERO);
        glStencilFunc(outcome == 0 ? GL_NEVER : GL_ALWAYS, 9, ~0u);
        glDepthFunc(outcome == 1 ? GL_GREATER : GL_LESS);
        fill_window(RED);
        assert_int_equal(read_stencil(3, 3), operations[i][2]);
    }
}

TEST(blending_has_every_factor)
{
    static const struct {
        GLenum factor;
        double red, alpha;
    } factors[] = {
        {GL_ZERO, 0, 0},
        {GL_ONE, 1, 1},
        {GL_SRC_COLOR, 0.8, 0.6},
        {GL_ONE_MINUS_SRC_COLOR, 0.2, 0.4},
        {GL_SRC_ALPHA, 0.6, 0.6},
        {GL_ONE_MINUS_SRC_ALPHA, 0.4, 0.4},
        {GL_DST_COLOR, 0.4, 0.8},
        {GL_ONE_MINUS_DST_COLOR, 0.6, 0.2},
        {GL_DST_ALPHA, 0.8, 0.8},
        {GL_ONE_MINUS_DST_ALPHA, 0.2, 0.2},
        {GL_SRC_ALPHA_SATURATE, 0.2, 1},
    };
    glEnable(GL_BLEND);
    for (int i = 0; i < 2 * COUNT(factors) - 1; i++) {
        const bool source = i % 2 == 0;
        test_case("factor 0x%x, source %d", factors[i / 2].factor, source);
        clear_to(rgba(0.4, 0, 0, 0.8));
        glBlendFunc(source ? factors[i / 2].factor : GL_ZERO, source ? GL_ZERO : factors[i / 2].factor);
        fill_window(rgba(0.8, 0, 0, 0.6));
        expect_window(rgba(factors[i / 2].red * (source ? 0.8 : 0.4), 0, 0,
                           factors[i / 2].alpha * (source ? 0.6 : 0.8)));
    }
}

TEST(a_buffer_without_alpha_blends_as_opaque)
{
    use_visual(ATTRIBUTES(GLX_RGBA, GLX_DOUBLEBUFFER, GLX_RED_SIZE, 8, GLX_DEPTH_SIZE, 16));
    if (get_integer(GL_ALPHA_BITS))
        MESA_DEPARTS("it picks a visual with alpha that was not asked for");
    glEnable(GL_BLEND);
    glBlendFunc(GL_DST_ALPHA, GL_ZERO);
    fill_window(0xff000020);
    expect_window(RED);
}

TEST(logic_operations_combine_bits_and_overrule_blending)
{
    const Color s = 0xcc35f00f, d = 0xaa5cff33;
    const Color results[] = {0,        s & d,    s & ~d, s,      ~s & d, d,      s ^ d,    s | d,
                             ~(s | d), ~(s ^ d), ~d,     s | ~d, ~s,     ~s | d, ~(s & d), ~0u};
    glEnable(GL_COLOR_LOGIC_OP);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ZERO, GL_ZERO);
    for (int i = 0; i < COUNT(results); i++) {
        clear_to(d);
        glLogicOp(GL_CLEAR + i);
        fill_window(s);
        assert_int_equal(read_pixel(9, 30), results[i]);
    }
}

TEST(overlapping_primitives_of_one_draw_see_each_other_under_xor)
{
    glEnable(GL_COLOR_LOGIC_OP);
    glLogicOp(GL_XOR);
    glRecti(0, 0, 32, 32);
    glRecti(0, 0, 32, 16);
    expect_only(0, 16, 32, 16, WHITE);
}

TEST(clears_obey_the_scissor_and_the_masks)
{
    glClearStencil(0x0f);
    clear_to(0x10203040);
    glEnable(GL_SCISSOR_TEST);
    glScissor(4, 8, 16, 100);
    glColorMask(GL_TRUE, GL_FALSE, GL_FALSE, GL_TRUE);
    glStencilMask(0x3c);
    glDepthMask(GL_FALSE);
    glClearStencil(0xf0);
    glClearDepth(0);
    clear_to(WHITE);
    expect_only(4, 8, 16, SIZE - 8, 0xff2030ff);
    assert_int_equal(read_stencil(4, 8), 0x33);
    assert_int_equal(read_stencil(3, 8), 0x0f);
    expect_near(read_depth(4, 8), 1, 0);

    glColorMask(GL_FALSE, GL_TRUE, GL_FALSE, GL_FALSE);
    fill_window(BLACK);
    expect_only(4, 8, 16, SIZE - 8, 0xff0030ff);
    expect_error(GL_INVALID_VALUE, glClear(1));
    expect_error(GL_INVALID_VALUE, glScissor(0, 0, -1, 1));
}

TEST(small_draws_in_changing_states_land_in_order)
{
    static const Color texels[] = {RED, GREEN, BLUE, YELLOW};
    Picture wanted = {{{CLEAR}}};
    for (int i = 0; i < COUNT(texels); i++)
        make_texture(GL_RGBA, 1, 1, &texels[i]);
    glBlendFunc(GL_ONE, GL_ONE);
    for (int i = 0; i < 1500; i++) {
        const uint32_t side = 1 + random_below(6), x = random_below(SIZE - side),
                       y = random_below(SIZE - side), choice = random_below(10);
        const Color color = choice / 2 < COUNT(texels) ? texels[choice / 2] : WHITE;
        glBindTexture(GL_TEXTURE_2D, 1 + choice / 2);
        (choice % 2 ? glEnable : glDisable)(GL_BLEND);
        glLoadIdentity();
        glTranslatef((float)x, (float)y, 0);
        draw_square(0, 0, (float)side);
        for (uint32_t k = 0; k < side * side; k++) {
            Color *pixel = &wanted.pixels[y + k / side][x + k % side];
            *pixel = choice % 2 ? *pixel | color : color;
        }
    }
    const Picture picture = take_picture();
    assert_int_equal(count_differences(&picture, &wanted, 0), 0);
}

TEST(a_clear_comes_between_the_draws_around_it)
{
    fill_window(RED);
    clear_to(GREEN);
    glRecti(0, 0, 8, 8);
    expect_only(0, 0, 8, 8, RED);
}

TEST(front_back_and_both_can_be_drawn_and_read)
{
    glDrawBuffer(GL_FRONT_AND_BACK);
    clear_to(BLUE);
    set_color(RED);
    glRecti(0, 0, 8, 8);
    glDrawBuffer(GL_FRONT);
    set_color(GREEN);
    glRecti(8, 8, 16, 16);
    glDrawBuffer(GL_NONE);
    fill_window(WHITE);
    expect_only(0, 0, 8, 8, RED);
    expect_count(GREEN, 0);
    glReadBuffer(GL_FRONT);
    expect_only(0, 0, 8, 8, RED);
    expect_only(8, 8, 8, 8, GREEN);
    expect_error(GL_INVALID_OPERATION, glDrawBuffer(GL_RIGHT));
    expect_error(GL_INVALID_ENUM, glDrawBuffer(GL_RED));
}

TEST(accumulation_has_five_operations)
{
    MESA_DEPARTS("it returns its accumulation buffer with an sRGB encoding here");
    glClearAccum(-0.25f, 0, 0, 0);
    glClear(GL_ACCUM_BUFFER_BIT);
    clear_to(WHITE);
    glAccum(GL_ACCUM, 0.5f);
    glAccum(GL_ADD, 0.25f);
    glAccum(GL_MULT, 0.5f);
    glAccum(GL_RETURN, 2);
    expect_window(rgba(0.5, 0.75, 0.75, 0.75));

    clear_to(RED);
    glEnable(GL_SCISSOR_TEST);
    glScissor(8, 8, 8, 8);
    glAccum(GL_LOAD, 0.25f);
    glDisable(GL_SCISSOR_TEST);
    glAccum(GL_RETURN, 1);
    expect_only(8, 8, 8, 8, rgba(0.25, 0, 0, 0.25));
    expect_pixel(0, 0, rgba(0.25, 0.375, 0.375, 0.375));
}

TEST(sixteen_bit_depth_is_tested_and_read)
{
    use_visual(ATTRIBUTES(GLX_RGBA, GLX_DOUBLEBUFFER, GLX_RED_SIZE, 8, GLX_DEPTH_SIZE, 16));
    glEnable(GL_DEPTH_TEST);
    fill_at_depth(RED, 0.25f);
    fill_at_depth(GREEN, 0.5f);
    expect_window(RED);
    expect_near(read_depth(1, 1), 0.25, 1.0 / 65535);
}

static void change_one_setting(void)
{
    static const GLenum switches[] = {GL_CULL_FACE, GL_DEPTH_TEST, GL_POLYGON_OFFSET_FILL, GL_STENCIL_TEST,
                                      GL_BLEND};
    const GLenum toggled = switches[random_below(COUNT(switches))];
    const bool coin = random_below(2);
    switch (random_below(12)) {
    case 0:
        glFrontFace(coin ? GL_CW : GL_CCW);
        break;
    case 1:
        glDepthFunc(coin ? GL_LEQUAL : GL_NOTEQUAL);
        break;
    case 2:
        glDepthMask(coin);
        break;
    case 3:
        glStencilFunc(coin ? GL_EQUAL : GL_NOTEQUAL, 1, 1);
        break;
    case 4:
        glStencilOp(GL_INCR, GL_KEEP, coin ? GL_INVERT : GL_KEEP);
        break;
    case 5:
        glBlendFuncSeparate(GL_ONE_MINUS_DST_COLOR, GL_SRC_COLOR, coin ? GL_ZERO : GL_ONE, GL_ZERO);
        break;
    case 6:
        glColorMask(coin, true, true, true);
        break;
    default:
        (glIsEnabled(toggled) ? glDisable : glEnable)(toggled);
    }
}

static Picture draw_with_changing_settings(bool finishing)
{
    random_seed(1);
    glPushAttrib(GL_ALL_ATTRIB_BITS);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    glPolygonOffset(0, 64);
    for (int i = 0; i < 256; i++) {
        change_one_setting();
        set_color(random_below(UINT32_MAX));
        draw_square((float)(i % 16 * 4), (float)(i >> 4) * 4, 8);
        if (finishing)
            glFinish();
    }
    glPopAttrib();
    return take_picture();
}

TEST(a_change_between_draws_takes_effect_as_it_does_after_finishing)
{
    const Picture wanted = draw_with_changing_settings(true), drawn = draw_with_changing_settings(false);
    assert_true(count_pixels(CLEAR) < SIZE * SIZE / 2);
    assert_int_equal(count_differences(&drawn, &wanted, 0), 0);
}
