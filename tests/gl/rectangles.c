/* Large pixel rectangles, which may be transfers, and many small clears, which may be draws. */
#include <math.h>

#include "support/window.h"

static Color color_at(int x, int y)
{
    return (Color)(4 * x) << 24 | (Color)(4 * y) << 16 | 0x8040;
}

static Picture make_gradient(void)
{
    Picture picture;
    for (int i = 0; i < SIZE * SIZE; i++)
        picture.pixels[i / SIZE][i % SIZE] = color_at(i % SIZE, i / SIZE);
    return picture;
}

static void draw_gradient(void)
{
    const Picture gradient = make_gradient();
    glDrawPixels(SIZE, SIZE, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, gradient.pixels);
}

static void draw_gradient_of_bytes(void)
{
    GLubyte bytes[SIZE * SIZE][4];
    for (int i = 0; i < SIZE * SIZE; i++)
        for (int channel = 0; channel < 4; channel++)
            bytes[i][channel] = (GLubyte)(color_at(i % SIZE, i / SIZE) >> (24 - 8 * channel));
    glDrawPixels(SIZE, SIZE, GL_RGBA, GL_UNSIGNED_BYTE, bytes);
}

static void put_gradient_in_front(void)
{
    glDrawBuffer(GL_FRONT);
    glWindowPos2i(0, 0);
    draw_gradient();
    glDrawBuffer(GL_BACK);
}

static void copy_front(void)
{
    glReadBuffer(GL_FRONT);
    glCopyPixels(0, 0, SIZE, SIZE, GL_COLOR);
    glReadBuffer(GL_BACK);
}

/* Each puts the gradient at the raster position, once it is in the front buffer. */
static void (*const ways[])(void) = {draw_gradient, draw_gradient_of_bytes, copy_front};

typedef struct Box {
    int x, y, width, height;
} Box;

static bool box_has(Box box, int x, int y)
{
    return x >= box.x && x < box.x + box.width && y >= box.y && y < box.y + box.height;
}

static void expect_gradient_over(Picture wanted, int left, int bottom, Box scissor)
{
    const Box image = {.x = left, .y = bottom, .width = SIZE, .height = SIZE};
    for (int y = 0; y < SIZE; y++)
        for (int x = 0; x < SIZE; x++)
            if (box_has(image, x, y) && box_has(scissor, x, y))
                wanted.pixels[y][x] = color_at(x - left, y - bottom);
    const Picture picture = take_picture();
    assert_int_equal(count_differences(&picture, &wanted, 0), 0);
}

static const Box everywhere = {.width = SIZE, .height = SIZE};

TEST(a_rectangle_is_cut_by_the_windows_edges_and_the_scissor)
{
    static const float places[][2] = {{0, 0}, {9, 5}, {-7, -11}, {-13, 6}, {3.25f, -2.25f}, {-4.25f, 7.75f}};
    const Box scissors[] = {everywhere, {.x = 5, .y = 9, .width = 50, .height = 70}};
    put_gradient_in_front();
    for (int i = 0; i < COUNT(places) * COUNT(scissors) * COUNT(ways); i++) {
        const float *place = places[i % COUNT(places)];
        const Box scissor = scissors[i / COUNT(places) % COUNT(scissors)];
        const int way = i / COUNT(places) / COUNT(scissors);
        test_case("way %d at (%g, %g), scissor %d wide", way, place[0], place[1], scissor.width);
        clear_to(BLUE);
        const Picture before = take_picture();
        glScissor(scissor.x, scissor.y, scissor.width, scissor.height);
        glEnable(GL_SCISSOR_TEST);
        glWindowPos2fv(place);
        ways[way]();
        glDisable(GL_SCISSOR_TEST);
        expect_gradient_over(before, (int)lroundf(place[0]), (int)lroundf(place[1]), scissor);
    }
}

TEST(a_large_copy_may_overlap_itself_in_any_direction)
{
    for (int i = 0; i < 9; i++) {
        const int x = (i % 3 - 1) * 3, y = (i / 3 - 1) * 5;
        test_case("by (%d, %d)", x, y);
        glWindowPos2i(0, 0);
        draw_gradient();
        glWindowPos2i(x, y);
        glCopyPixels(0, 0, SIZE, SIZE, GL_COLOR);
        expect_gradient_over(make_gradient(), x, y, everywhere);
    }
}

TEST(a_rectangle_keeps_its_place_among_draws)
{
    put_gradient_in_front();
    for (int way = 0; way < COUNT(ways); way++) {
        test_case("way %d", way);
        fill_window(RED);
        ways[way]();
        set_color(GREEN);
        draw_square(0, 0, 8);
        expect_only(0, 0, 8, 8, GREEN);
        expect_pixel(20, 30, color_at(20, 30));
    }
}

/* State that alters fragments. Each leaves the pixel at (X, Y) of a blue window otherwise than a transfer
 * would. */

enum { X = 16, Y = 32 };

static Color blend(void)
{
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE);
    return color_at(X, Y) | BLUE;
}

static Color mask_red(void)
{
    glColorMask(GL_FALSE, GL_TRUE, GL_TRUE, GL_TRUE);
    return color_at(0, Y);
}

static Color mask_alpha(void)
{
    glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_FALSE);
    return color_at(X, Y) | BLACK;
}

static Color invert_bits(void)
{
    glEnable(GL_COLOR_LOGIC_OP);
    glLogicOp(GL_XOR);
    return color_at(X, Y) ^ BLUE;
}

static Color fail_alpha(void)
{
    glEnable(GL_ALPHA_TEST);
    glAlphaFunc(GL_GREATER, 0.5f);
    return BLUE;
}

static Color fail_depth(void)
{
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_GREATER);
    return BLUE;
}

static Color fail_stencil(void)
{
    glEnable(GL_STENCIL_TEST);
    glStencilFunc(GL_EQUAL, 1, ~0u);
    return BLUE;
}

static Color fog_thickly(void)
{
    glEnable(GL_FOG);
    glFogi(GL_FOG_MODE, GL_LINEAR);
    glFogf(GL_FOG_START, -2);
    glFogf(GL_FOG_END, -1);
    glFogfv(GL_FOG_COLOR, FLOATS(0, 1, 0, 1));
    return 0x00ff0040;
}

static Color modulate(void)
{
    make_texture(GL_RGBA, 1, 1, (const Color[]){GREEN});
    return color_at(X, Y) & GREEN;
}

static Color zoom_across(void)
{
    glPixelZoom(2, 1);
    return color_at(X / 2, Y);
}

static Color zoom_up(void)
{
    glPixelZoom(1, 2);
    return color_at(X, Y / 2);
}

static Color scale_red(void)
{
    glPixelTransferf(GL_RED_SCALE, 0.5f);
    return color_at(X / 2, Y);
}

static Color draw_nowhere(void)
{
    glDrawBuffer(GL_NONE);
    return BLUE;
}

static void expect_state_obeyed(void (*way)(void))
{
    static Color (*const states[])(void) = {blend,        mask_red,     mask_alpha,  invert_bits, fail_alpha,
                                            fail_depth,   fail_stencil, zoom_across, zoom_up,     scale_red,
                                            draw_nowhere, fog_thickly,  modulate};
    put_gradient_in_front();
    for (int i = 0; i < COUNT(states); i++) {
        test_case("state %d", i);
        clear_to(BLUE);
        glPushAttrib(GL_ALL_ATTRIB_BITS);
        const Color wanted = states[i]();
        way();
        glPopAttrib();
        expect_pixel(X, Y, wanted);
    }
}

TEST(a_large_image_obeys_each_piece_of_state)
{
    expect_state_obeyed(draw_gradient);
    expect_state_obeyed(draw_gradient_of_bytes);
}

TEST(a_large_copy_obeys_each_piece_of_state)
{
    MESA_DEPARTS("its copies ignore the colour mask");
    expect_state_obeyed(copy_front);
}

TEST(a_large_rectangle_writes_depth_and_is_counted)
{
    put_gradient_in_front();
    glWindowPos3f(0, 0, 0.25f);
    for (int way = 0; way < COUNT(ways); way++) {
        GLint samples;
        test_case("way %d", way);
        clear_to(BLUE);
        glEnable(GL_DEPTH_TEST);
        ways[way]();
        glDisable(GL_DEPTH_TEST);
        expect_near(read_depth(X, Y), 0.25, 1e-4);

        glBeginQuery(GL_SAMPLES_PASSED, 1);
        ways[way]();
        glEndQuery(GL_SAMPLES_PASSED);
        glGetQueryObjectiv(1, GL_QUERY_RESULT, &samples);
        assert_int_equal(samples, SIZE * SIZE);
    }
}

TEST(a_large_rectangle_reaches_both_buffers_and_shows_in_the_front)
{
    glDrawBuffer(GL_FRONT_AND_BACK);
    draw_gradient();
    expect_pixel(X, Y, color_at(X, Y));
    glReadBuffer(GL_FRONT);
    expect_pixel(X, Y, color_at(X, Y));

    glDrawBuffer(GL_FRONT);
    glFinish();
    glWindowPos2i(X, Y);
    draw_gradient();
    glFinish();
    assert_int_equal(shown_pixel(window, X, Y), color_at(0, 0) | BLACK);
}

/* Section 4.3.2: a buffer without alpha reads as 1. */
TEST(a_buffer_without_alpha_is_opaque_whatever_was_drawn_to_it)
{
    use_visual(ATTRIBUTES(GLX_RGBA, GLX_DOUBLEBUFFER, GLX_RED_SIZE, 8));
    assert_int_equal(get_integer(GL_ALPHA_BITS), 0);
    put_gradient_in_front();
    for (int way = 0; way < COUNT(ways); way++) {
        test_case("way %d", way);
        ways[way]();
        expect_pixel(X, Y, color_at(X, Y) | BLACK);
        glEnable(GL_BLEND);
        glBlendFunc(GL_DST_ALPHA, GL_ZERO);
        fill_window(GREEN);
        glDisable(GL_BLEND);
        expect_window(GREEN);
    }
}

/* Clears */

enum { CELL = 2, CELLS_A_ROW = SIZE / CELL, CELLS = CELLS_A_ROW * CELLS_A_ROW };

static float depth_of(int cell)
{
    return (float)cell / (CELLS - 1);
}

static void clear_cells(GLbitfield buffers)
{
    glEnable(GL_SCISSOR_TEST);
    for (int cell = 0; cell < CELLS; cell++) {
        const int column = cell % CELLS_A_ROW, row = cell / CELLS_A_ROW;
        glScissor(column * CELL, row * CELL, CELL, CELL);
        glClearColor((float)(4 * column) / 255, (float)(4 * row) / 255, 128.0f / 255, 64.0f / 255);
        glClearDepth(depth_of(cell));
        glClearStencil(cell);
        glClear(buffers);
    }
    glDisable(GL_SCISSOR_TEST);
}

/* What the masks keep out is as a clear to CLEAR left it. */
static void expect_cells(Color color_mask, bool depth_mask, int stencil_mask)
{
    GLfloat depths[SIZE][SIZE];
    GLubyte stencils[SIZE][SIZE];
    const Picture picture = take_picture();
    glReadPixels(0, 0, SIZE, SIZE, GL_DEPTH_COMPONENT, GL_FLOAT, depths);
    glReadPixels(0, 0, SIZE, SIZE, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, stencils);
    for (int i = 0; i < SIZE * SIZE; i++) {
        const int x = i % SIZE, y = i / SIZE, cell = y / CELL * CELLS_A_ROW + x / CELL;
        test_case("cell %d", cell);
        assert_int_equal(picture.pixels[y][x], color_at(x / CELL, y / CELL) & color_mask);
        expect_near(depths[y][x], depth_mask ? depth_of(cell) : 1, 1e-6);
        assert_int_equal(stencils[y][x], cell & stencil_mask);
    }
}

enum { ALL_BUFFERS = GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT };

TEST(many_clears_ignore_the_state_of_drawing_and_are_not_counted)
{
    GLint samples;
    blend();
    invert_bits();
    fail_alpha();
    fail_depth();
    fail_stencil();
    fog_thickly();
    modulate();
    glEnable(GL_CULL_FACE);
    glCullFace(GL_FRONT_AND_BACK);
    glEnable(GL_POLYGON_OFFSET_FILL);
    glPolygonOffset(1, 1000);
    glDepthRange(0.25, 0.5);
    glViewport(0, 0, 1, 1);
    glBeginQuery(GL_SAMPLES_PASSED, 1);
    clear_cells(ALL_BUFFERS);
    glEndQuery(GL_SAMPLES_PASSED);
    glGetQueryObjectiv(1, GL_QUERY_RESULT, &samples);
    assert_int_equal(samples, 0);
    expect_cells(WHITE, true, 0xff);
}

TEST(many_clears_obey_the_masks)
{
    glColorMask(GL_TRUE, GL_FALSE, GL_FALSE, GL_TRUE);
    glStencilMask(0x3c);
    clear_cells(ALL_BUFFERS);
    expect_cells(RED, true, 0x3c);
}

TEST(many_clears_spare_depth_that_is_masked)
{
    glDepthMask(GL_FALSE);
    clear_cells(ALL_BUFFERS);
    expect_cells(WHITE, false, 0xff);
}

TEST(many_clears_touch_only_the_buffers_named)
{
    clear_cells(GL_STENCIL_BUFFER_BIT);
    expect_cells(CLEAR, false, 0xff);
    glClearStencil(0);
    glClear(GL_STENCIL_BUFFER_BIT);
    clear_cells(GL_DEPTH_BUFFER_BIT);
    expect_cells(CLEAR, true, 0);
}

TEST(many_clears_keep_their_place_among_draws)
{
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_SCISSOR_TEST);
    for (int cell = 0; cell < CELLS; cell++) {
        glScissor(cell % CELLS_A_ROW * CELL, cell / CELLS_A_ROW * CELL, CELL, CELL);
        fill_at_depth(RED, 0.25f);
        glClear(GL_DEPTH_BUFFER_BIT);
        fill_at_depth(GREEN, 0.75f);
    }
    expect_window(GREEN);
}
