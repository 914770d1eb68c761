/* Points, lines and polygons (sections 3.3 to 3.5). */
#include <math.h>

#include "support/window.h"

static void draw_point(float x, float y)
{
    glBegin(GL_POINTS);
    glVertex2f(x, y);
    glEnd();
}

static void draw_line(float x1, float y1, float x2, float y2)
{
    glBegin(GL_LINES);
    glVertex2f(x1, y1);
    glVertex2f(x2, y2);
    glEnd();
}

/* The area covered, as alpha tells it. */
static double coverage(void)
{
    const Picture picture = take_picture();
    double sum = 0;
    for (int i = 0; i < SIZE * SIZE; i++)
        sum += (picture.pixels[i / SIZE][i % SIZE] & 255) / 255.0;
    return sum;
}

TEST(points_are_squares_of_their_size)
{
    for (int size = 1; size <= 40; size += 3) {
        test_case("size %d", size);
        clear_to(CLEAR);
        glPointSize((float)size);
        draw_point(size % 2 ? 30.5f : 30, size % 2 ? 30.5f : 30);
        expect_only(30 - size / 2, 30 - size / 2, size, size, WHITE);
    }
    expect_error(GL_INVALID_VALUE, glPointSize(0));
}

TEST(a_point_on_a_pixels_corner_belongs_to_that_pixel)
{
    draw_point(0, 0);
    draw_point(1, 0);
    draw_point(-0.25f, 8);
    expect_only(0, 0, 2, 1, WHITE);
    glPointSize(2);
    set_color(RED);
    draw_point(8.5f, 8.5f);
    expect_only(8, 8, 2, 2, RED);
}

TEST(smooth_points_cover_their_circle)
{
    MESA_DEPARTS("its smooth points are discs with a hard edge");
    glEnable(GL_POINT_SMOOTH);
    glPointSize(20);
    draw_point(30, 30);
    expect_pixel(30, 38, WHITE);
    expect_pixel(38, 38, CLEAR);
    expect_near(coverage(), M_PI * 100, 2);
}

TEST(lines_leave_out_their_last_pixel)
{
    draw_line(4.5f, 10.5f, 20.5f, 10.5f);
    expect_only(4, 10, 16, 1, WHITE);
    clear_to(CLEAR);
    draw_line(10.5f, 20.5f, 10.5f, 4.5f);
    expect_only(10, 5, 1, 16, WHITE);
}

TEST(a_slanted_line_has_one_run_in_each_column)
{
    for (int width = 1; width <= 5; width += 2) {
        clear_to(CLEAR);
        glLineWidth((float)width);
        draw_line(0.5f, 10.4f, 48.5f, 22.4f);
        for (int x = 1; x < 47; x++)
            expect_rect(x, (int)(10.4 + x / 4.0) - width / 2, 1, width, WHITE);
        assert_in_range(count_pixels(WHITE), 47 * width, 49 * width);
    }
    expect_error(GL_INVALID_VALUE, glLineWidth(-1));
}

TEST(the_stipple_runs_on_in_a_strip_and_restarts_between_lines)
{
    glEnable(GL_LINE_STIPPLE);
    glLineStipple(2, 0x0f35);
    glBegin(GL_LINE_STRIP);
    glVertex2f(0.5f, 4.5f);
    glVertex2f(10.5f, 4.5f);
    glVertex2f(60.5f, 4.5f);
    glEnd();
    glBegin(GL_LINES);
    for (int i = 0; i < 4; i++)
        glVertex2f((const float[]){0.5f, 10.5f, 10.5f, 60.5f}[i], 8.5f);
    glEnd();
    const Picture picture = take_picture();
    for (int x = 0; x < 60; x++) {
        test_case("column %d", x);
        assert_int_equal(picture.pixels[4][x], 0x0f35 >> x / 2 % 16 & 1 ? WHITE : CLEAR);
        assert_int_equal(picture.pixels[8][x], 0x0f35 >> (x < 10 ? x : x - 10) / 2 % 16 & 1 ? WHITE : CLEAR);
    }
}

TEST(smooth_lines_cover_their_rectangle)
{
    glEnable(GL_LINE_SMOOTH);
    glLineWidth(4);
    draw_line(10, 10, 50, 40);
    expect_pixel(30, 25, WHITE);

    expect_near(coverage(), 50 * 4, 2);
}

TEST(smooth_polygons_cover_their_area)
{
    MESA_DEPARTS("it does not smooth polygons");
    glEnable(GL_POLYGON_SMOOTH);
    glRectf(10.25f, 10, 30.5f, 30);
    expect_pixel(10, 20, rgba(1, 1, 1, 0.75));
    expect_pixel(30, 20, rgba(1, 1, 1, 0.5));
    expect_rect(11, 11, 19, 18, WHITE);
}

TEST(the_polygon_stipple_is_aligned_to_the_window)
{
    GLubyte mask[128], again[128];
    for (int i = 0; i < COUNT(mask); i++)
        mask[i] = (GLubyte)random_below(256);
    glPolygonStipple(mask);
    glGetPolygonStipple(again);
    assert_memory_equal(mask, again, sizeof mask);

    glEnable(GL_POLYGON_STIPPLE);
    glRecti(3, 5, SIZE, SIZE);
    const Picture picture = take_picture();
    for (int y = 5; y < SIZE; y++)
        for (int x = 3; x < SIZE; x++)
            assert_int_equal(picture.pixels[y][x],
                             mask[y % 32 * 4 + x % 32 / 8] >> (7 - x % 8) & 1 ? WHITE : CLEAR);
}

TEST(each_face_has_its_own_mode_and_no_diagonal)
{
    glPolygonMode(GL_FRONT, GL_LINE);
    glPolygonMode(GL_BACK, GL_POINT);
    glRectf(8.5f, 8.5f, 40.5f, 40.5f);
    expect_rect(9, 9, 31, 31, CLEAR);
    expect_count(WHITE, 4 * 32);
    clear_to(CLEAR);
    glRectf(40.5f, 8.5f, 8.5f, 40.5f);
    expect_count(WHITE, 4);
}

TEST(edge_flags_hide_edges)
{
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
    glInterleavedArrays(GL_V2F, 0, FLOATS(8.5f, 8.5f, 40.5f, 8.5f, 40.5f, 40.5f, 8.5f, 40.5f));
    glEdgeFlagPointer(0, BYTES(GL_FALSE, GL_TRUE, GL_FALSE, GL_FALSE));
    glEnableClientState(GL_EDGE_FLAG_ARRAY);
    glDrawArrays(GL_POLYGON, 0, 4);
    expect_only(40, 8, 1, 32, WHITE);
}

TEST(clipping_adds_an_edge_to_an_outline)
{
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
    glClipPlane(GL_CLIP_PLANE0, (const GLdouble[]){-1, 0, 0, 20.5});
    glEnable(GL_CLIP_PLANE0);
    glRectf(8.5f, 8.5f, 40.5f, 40.5f);
    expect_rect(21, 0, 40, SIZE, CLEAR);
    expect_rect(20, 10, 1, 29, WHITE);
}

TEST(the_viewport_adds_no_frame_to_an_outline)
{
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
    glRectf(-8, -8, SIZE + 8, SIZE + 8);
    assert_int_equal(count_pixels(WHITE), 0);
    glRectf(-8, 8.5f, SIZE + 8, SIZE + 8);
    expect_rect(1, 8, SIZE - 2, 1, WHITE);
    expect_rect(0, 9, SIZE, SIZE - 9, CLEAR);
}

TEST(offset_applies_in_each_mode)
{
    static const GLenum modes[][2] = {{GL_FILL, GL_POLYGON_OFFSET_FILL},
                                      {GL_LINE, GL_POLYGON_OFFSET_LINE},
                                      {GL_POINT, GL_POLYGON_OFFSET_POINT}};
    glEnable(GL_DEPTH_TEST);
    for (int i = 0; i < COUNT(modes); i++) {
        test_case("mode 0x%x", modes[i][0]);
        glPolygonMode(GL_FRONT_AND_BACK, modes[i][0]);
        clear_to(CLEAR);
        glRectf(8.4f, 8.4f, 40.4f, 40.4f);
        const int covered = count_pixels(WHITE);
        set_color(RED);
        glPolygonOffset(0, -2);
        glRectf(8.4f, 8.4f, 40.4f, 40.4f);
        expect_count(RED, 0);
        glEnable(modes[i][1]);
        glRectf(8.4f, 8.4f, 40.4f, 40.4f);
        expect_count(RED, covered);

        /* The depth falls by 1/128 a pixel. */
        clear_to(CLEAR);
        set_color(WHITE);
        glPolygonOffset(8, 0);
        glBegin(GL_TRIANGLES);
        glVertex3f(8.49f, 8.49f, 0);
        glVertex3f(40.49f, 8.49f, 0.5f);
        glVertex3f(8.49f, 40.49f, 0);
        glEnd();
        expect_near(read_depth(8, 8), 0.5 + 8.0 / 128, 0.005);
        glDisable(modes[i][1]);
    }
}
