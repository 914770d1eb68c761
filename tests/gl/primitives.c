/* Primitives and their transformation (sections 2.6 to 2.14). */
#include "support/window.h"

/* Each covers the square from (8, 8) to (40, 40), counter-clockwise. */
static const struct Shape {
    GLenum mode;
    int count;
    GLshort corners[6][2];
    int provoking[2]; /* of the pixels (10, 20) and (38, 28), by table 2.12 */
} shapes[] = {
    {GL_TRIANGLES, 6, {{8, 8}, {40, 8}, {8, 40}, {40, 8}, {40, 40}, {8, 40}}, {2, 5}},
    {GL_TRIANGLE_STRIP, 4, {{8, 8}, {40, 8}, {8, 40}, {40, 40}}, {2, 3}},
    {GL_TRIANGLE_FAN, 4, {{8, 8}, {40, 8}, {40, 40}, {8, 40}}, {3, 2}},
    {GL_QUADS, 4, {{8, 8}, {40, 8}, {40, 40}, {8, 40}}, {3, 3}},
    {GL_QUAD_STRIP, 6, {{8, 40}, {8, 8}, {24, 40}, {24, 8}, {40, 40}, {40, 8}}, {3, 5}},
    {GL_POLYGON, 5, {{8, 8}, {24, 8}, {40, 8}, {40, 40}, {8, 40}}, {0, 0}},
};

static Color color_of(int vertex)
{
    return (Color)(40 * (vertex + 1)) << 24 | 255;
}

static void draw_shape(const struct Shape *shape)
{
    clear_to(CLEAR);
    glBegin(shape->mode);
    for (int i = 0; i < shape->count; i++) {
        set_color(color_of(i));
        glVertex2sv(shape->corners[i]);
    }
    glEnd();
}

TEST(polygons_have_gls_winding)
{
    glEnable(GL_CULL_FACE);
    for (int i = 0; i < COUNT(shapes) * 6; i++) {
        const GLenum culled = (const GLenum[]){GL_BACK, GL_FRONT, GL_FRONT_AND_BACK}[i % 3];
        const bool clockwise = i % 6 >= 3;
        test_case("mode %d, culling 0x%x, clockwise %d", shapes[i / 6].mode, culled, clockwise);
        glCullFace(culled);
        glFrontFace(clockwise ? GL_CW : GL_CCW);
        draw_shape(&shapes[i / 6]);
        expect_count(CLEAR, SIZE * SIZE - (culled == (clockwise ? GL_FRONT : GL_BACK) ? 32 * 32 : 0));
    }
}

TEST(flat_polygons_take_the_provoking_vertex_even_when_it_is_clipped)
{
    glShadeModel(GL_FLAT);
    glClipPlane(GL_CLIP_PLANE0, (const GLdouble[]){0, 1, 0, -16});
    glClipPlane(GL_CLIP_PLANE5, (const GLdouble[]){0, -1, 0, 32});
    for (int i = 0; i < COUNT(shapes) * 2; i++) {
        const struct Shape *shape = &shapes[i % COUNT(shapes)];
        test_case("mode %d, case %d", shape->mode, i);
        if (i == COUNT(shapes)) {
            glEnable(GL_CLIP_PLANE0);
            glEnable(GL_CLIP_PLANE5);
        }
        draw_shape(shape);
        expect_pixel(10, 20, color_of(shape->provoking[0]));
        expect_pixel(38, 28, color_of(shape->provoking[1]));
        expect_count(CLEAR, SIZE * SIZE - (i < COUNT(shapes) ? 32 : 16) * 32);
    }
}

TEST(flat_lines_take_their_second_vertex)
{
    glShadeModel(GL_FLAT);
    glTranslatef(0.5f, 0.5f, 0);
    for (GLenum mode = GL_LINES; mode <= GL_LINE_STRIP; mode++) {
        test_case("mode %d", mode);
        draw_shape(&(struct Shape){mode, 4, {{8, 8}, {40, 8}, {40, 40}, {8, 40}}, {0}});
        expect_pixel(20, 8, color_of(1));
        expect_pixel(40, 20, mode == GL_LINES ? CLEAR : color_of(2));
        expect_pixel(20, 40, color_of(3));
        expect_pixel(8, 20, mode == GL_LINE_LOOP ? color_of(0) : CLEAR);
    }
}

TEST(incomplete_primitives_are_ignored)
{
    static const int too_few[] = {0, 1, 1, 1, 2, 2, 2, 3, 3, 2};
    for (GLenum mode = GL_POINTS; mode <= GL_POLYGON; mode++) {
        draw_shape(&(struct Shape){mode, too_few[mode], {{8, 8}, {40, 8}, {40, 40}}, {0}});
        expect_window(CLEAR);
    }
}

TEST(colors_are_interpolated_in_perspective)
{
    glBegin(GL_QUADS);
    glColor3f(0, 0, 0);
    glVertex4f(0, SIZE, 0, 1);
    glVertex4f(0, 0, 0, 1);
    glColor3f(1, 0, 0);
    glVertex4f(3 * SIZE, 0, 0, 3);
    glVertex4f(3 * SIZE, 3 * SIZE, 0, 3);
    glEnd();
    const double t = 32.5 / SIZE;
    expect_pixel(32, 32, rgba(t / 3 / (1 - t + t / 3), 0, 0, 1));
}

TEST(the_viewport_and_depth_range_place_a_primitive)
{
    glEnable(GL_DEPTH_TEST);
    glViewport(-8, 16, 32, 16);
    glDepthRange(0.8, 0.4);
    fill_at_depth(RED, 0.25f);
    expect_only(0, 16, 24, 16, RED);
    expect_near(read_depth(4, 20), 0.7, 1e-5);
}

TEST(the_near_and_far_planes_clip)
{
    glBegin(GL_QUADS);
    glVertex3f(0, 0, -2);
    glVertex3f(SIZE, 0, 2);
    glVertex3f(SIZE, SIZE, 2);
    glVertex3f(0, SIZE, -2);
    glEnd();
    expect_only(16, 0, 32, SIZE, WHITE);
}

TEST(clip_planes_keep_the_matrix_of_their_time)
{
    static const GLdouble planes[6][4] = {{1, 0, 0, 0},   {0, 1, 0, -4},  {-1, 0, 0, 30},
                                          {0, -1, 0, 40}, {-1, 0, 0, 20}, {0, 1, 0, -10}};
    glTranslatef(8, 0, 0);
    for (int i = 0; i < 6; i++) {
        glClipPlane(GL_CLIP_PLANE0 + i, planes[i]);
        glEnable(GL_CLIP_PLANE0 + i);
    }
    glLoadIdentity();
    fill_window(RED);
    expect_only(8, 10, 20, 30, RED);

    GLdouble plane[4];
    glGetClipPlane(GL_CLIP_PLANE0, plane);
    expect_near(plane[3], -8, 1e-5);
}

TEST(a_plane_and_its_opposite_share_no_pixel_and_miss_none)
{
    glEnable(GL_CLIP_PLANE0);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE);
    for (int side = -1; side <= 1; side += 2) {
        glClipPlane(GL_CLIP_PLANE0, (const GLdouble[]){side, 0, 0, side * -20.5});
        fill_window(0x40404040);
    }
    expect_window(0x40404040);
}

static void expect_modelview(const GLfloat *wanted)
{
    GLfloat matrix[16];
    glGetFloatv(GL_MODELVIEW_MATRIX, matrix);
    for (int i = 0; i < 16; i++)
        expect_near(matrix[i], wanted[i], 1e-5);
}

TEST(matrices_multiply_on_the_right)
{
    glTranslated(1, 2, 3);
    glRotated(90, 0, 0, 2);
    glScaled(2, 3, 4);
    expect_modelview(FLOATS(0, 2, 0, 0, -3, 0, 0, 0, 0, 0, 4, 0, 1, 2, 3, 1));
    glLoadIdentity();
    glFrustum(0, 2, -1, 3, 1, 3);
    expect_modelview(FLOATS(1, 0, 0, 0, 0, 0.5f, 0, 0, 1, 0.5f, -2, -1, 0, 0, -3, 0));
    expect_error(GL_INVALID_VALUE, glFrustum(0, 1, 0, 1, 0, 1));
    expect_error(GL_INVALID_VALUE, glOrtho(1, 1, 0, 1, 0, 1));
}

TEST(matrix_stacks_overflow_and_underflow)
{
    static const GLenum stacks[][3] = {{GL_MODELVIEW, GL_MAX_MODELVIEW_STACK_DEPTH, 32},
                                       {GL_PROJECTION, GL_MAX_PROJECTION_STACK_DEPTH, 2},
                                       {GL_TEXTURE, GL_MAX_TEXTURE_STACK_DEPTH, 2}};
    for (int i = 0; i < COUNT(stacks); i++) {
        const int depth = get_integer(stacks[i][1]);
        assert_in_range(depth, stacks[i][2], 1000);
        glMatrixMode(stacks[i][0]);
        expect_error(GL_STACK_UNDERFLOW, glPopMatrix());
        for (int pushed = 1; pushed < depth; pushed++)
            glPushMatrix();
        expect_error(GL_STACK_OVERFLOW, glPushMatrix());
    }
}

TEST(begin_and_end_must_pair)
{
    expect_error(GL_INVALID_OPERATION, glEnd());
    expect_error(GL_INVALID_ENUM, glBegin(0x20));
    expect_error(GL_INVALID_OPERATION, (glBegin(GL_POINTS), glBegin(GL_POINTS), glEnd()));
    expect_error(GL_INVALID_OPERATION, (glBegin(GL_POINTS), glEnable(GL_FOG), glEnd()));
    assert_false(glIsEnabled(GL_FOG));
}

static void draw_row(int y)
{
    for (int x = 0; x < SIZE; x += 8)
        draw_square((float)x, (float)y, 8);
}

TEST(a_long_run_of_primitives_heeds_what_comes_between_them)
{
    GLuint hits[4];
    glSelectBuffer(COUNT(hits), hits);
    set_color(RED);
    draw_row(0);
    glRenderMode(GL_SELECT);
    draw_row(8);
    assert_int_equal(glRenderMode(GL_RENDER), 1);
    draw_row(0);

    /* An array draw takes up the change of state, and draws nothing. */
    glEnable(GL_SCISSOR_TEST);
    glScissor(0, 0, 0, 0);
    glInterleavedArrays(GL_V2F, 0, FLOATS(0, 0, 64, 0, 0, 64));
    glDrawArrays(GL_TRIANGLES, 0, 3);
    glDisableClientState(GL_VERTEX_ARRAY);
    draw_row(16);
    glDisable(GL_SCISSOR_TEST);

    draw_row(0);
    set_color(GREEN);
    glBegin(GL_POINTS);
    for (int i = 0; i < 4; i++)
        glVertex2f(0.5f + (float)i, 40.5f);
    glEnd();
    expect_only(0, 0, SIZE, 8, RED);
    expect_only(0, 40, 4, 1, GREEN);
}

TEST(fog_has_three_modes)
{
    static const struct {
        GLenum mode;
        double factor;
    } modes[] = {{GL_LINEAR, (2 - 0.5) / (2 + 0.5)}, {GL_EXP, 0.496585}, {GL_EXP2, 0.612626}};
    glEnable(GL_FOG);
    glFogfv(GL_FOG_COLOR, FLOATS(0, 0, 1, 0));
    glFogf(GL_FOG_START, -0.5f);
    glFogf(GL_FOG_END, 2);
    glFogf(GL_FOG_DENSITY, 1.4f);
    for (int i = 0; i < COUNT(modes); i++) {
        glFogi(GL_FOG_MODE, (GLint)modes[i].mode);
        fill_at_depth(RED, 0.75f);
        expect_window(rgba(modes[i].factor, 0, 1 - modes[i].factor, 1));
    }
    expect_error(GL_INVALID_VALUE, glFogf(GL_FOG_DENSITY, -1));
}
