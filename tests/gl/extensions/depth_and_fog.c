/* Depth clamping, and the distance that fog goes by. */
#include <math.h>

#include "gl/extensions/extension.h"

/* From beyond the near plane at the left to beyond the far one at the right. */
static void draw_ramp(GLenum mode)
{
    glBegin(mode);
    glVertex3f(0, 8.5f, 2);
    glVertex3f(SIZE, 8.5f, -2);
    glVertex3f(SIZE, 40.5f, -2);
    glVertex3f(0, 40.5f, 2);
    glEnd();
}

static void expect_clamped_ramp(int y, double near, double far)
{
    for (int x = 4; x < SIZE; x += 8) {
        const double depth = near + (far - near) * fmin(fmax((x + 0.5) / 32 - 0.5, 0), 1);
        expect_pixel(x, y, WHITE);
        expect_near(read_depth(x, y), depth, 1e-4);
    }
    clear_to(CLEAR);
}

static void clamp_depth(void)
{
    glEnable(GL_DEPTH_CLAMP);
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_ALWAYS);
}

EXTENSION(ARB_depth_clamp)
{
    static const double ranges[][2] = {{0, 1}, {0.25, 0.5}, {0.75, 0.25}};
    clamp_depth();
    for (int i = 0; i < COUNT(ranges); i++) {
        test_case("range %d", i);
        glDepthRange(ranges[i][0], ranges[i][1]);
        draw_ramp(GL_QUADS);
        expect_clamped_ramp(16, ranges[i][0], ranges[i][1]);
    }
    glDisable(GL_DEPTH_CLAMP);
    draw_ramp(GL_QUADS);
    expect_rect(0, 16, 16, 1, CLEAR);
    expect_rect(48, 16, 16, 1, CLEAR);
}

EXTENSION(NV_depth_clamp)
{
    glMatrixMode(GL_PROJECTION);
    glLoadIdentity();
    glFrustum(-1, 1, -1, 1, 2, 6);
    clamp_depth();

    /* A floor from behind the eye to far beyond the far plane. */
    glBegin(GL_QUADS);
    glVertex3f(-50, -0.5f, 1);
    glVertex3f(50, -0.5f, 1);
    glVertex3f(50, -0.5f, -50);
    glVertex3f(-50, -0.5f, -50);
    glEnd();
    expect_rect(0, 0, SIZE, 31, WHITE);
    expect_rect(0, 32, SIZE, 32, CLEAR);
    /* Depth changes by 3/32 a row, and the clipped vertices are rounded to the subpixel grid. */
    const double margin = ldexp(3.0 / 32, -get_integer(GL_SUBPIXEL_BITS));
    for (int y = 0; y < 31; y += 3) {
        const double distance = 32 / (31.5 - y), depth = fmin(fmax(1.5 - 3 / distance, 0), 1);
        expect_near(read_depth(32, y), depth, margin);
    }
}

TEST(lines_points_and_outlines_are_clamped_in_depth)
{
    clamp_depth();
    glDepthRange(0.25, 0.75);
    for (int i = 0; i < 8; i++) {
        test_case("case %d", i);
        glLineWidth(i & 1 ? 3 : 1);
        glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
        (i & 4 ? glEnable : glDisable)(GL_LINE_STIPPLE);
        draw_ramp(i & 2 ? GL_QUADS : GL_LINES);
        expect_rect(8, 16, 48, 1, CLEAR);
        expect_pixel(4, 8, WHITE);
        expect_pixel(60, 8, WHITE);
        expect_near(read_depth(4, 8), 0.25, 1e-4);
        expect_near(read_depth(60, 8), 0.75, 1e-4);
        clear_to(CLEAR);
    }
    for (int i = 0; i < 4; i++) {
        test_case("points, case %d", i);
        glPointSize(i & 1 ? 5 : 1);
        (i & 2 ? glEnable : glDisable)(GL_POINT_SPRITE);
        glBegin(GL_POINTS);
        glVertex3f(8.5f, 8.5f, 3);
        glVertex3f(24.5f, 8.5f, -3);
        glEnd();
        expect_count(WHITE, i & 1 ? 50 : 2);
        expect_near(read_depth(8, 8), 0.25, 1e-4);
        expect_near(read_depth(24, 8), 0.75, 1e-4);
        clear_to(CLEAR);
    }
}

TEST(a_raster_position_is_clamped_in_depth)
{
    clamp_depth();
    glDepthRange(0.25, 0.75);
    glRasterPos3f(8, 8, -3);
    assert_true(get_integer(GL_CURRENT_RASTER_POSITION_VALID));
    MESA_DEPARTS("it leaves the position's depth unclamped, and draws nothing there");
    glBitmap(1, 1, 0, 0, 0, 0, BYTES(0x80));
    expect_only(8, 8, 1, 1, WHITE);
    expect_near(read_depth(8, 8), 0.75, 1e-4);
}

TEST(polygon_offset_comes_before_the_depth_clamp)
{
    clamp_depth();
    glEnable(GL_POLYGON_OFFSET_FILL);
    glPolygonOffset(4, 0);
    draw_ramp(GL_QUADS);
    expect_near(read_depth(4, 16), 0, 1e-4);
    expect_near(read_depth(31, 16), 15.5 / 32 + 4.0 / 32, 1e-4);
    expect_near(read_depth(46, 16), 1, 1e-4);
}

/* White fades to black over a distance of 100. */
static void use_linear_fog(void)
{
    glMatrixMode(GL_PROJECTION);
    glLoadIdentity();
    glOrtho(0, SIZE, 0, SIZE, -100, 100);
    glMatrixMode(GL_MODELVIEW);
    glEnable(GL_FOG);
    glFogi(GL_FOG_MODE, GL_LINEAR);
    glFogf(GL_FOG_END, 100);
}

static Color fogged(double distance)
{
    const double factor = 1 - distance / 100;
    return rgba(factor, factor, factor, 1);
}

static void draw_bitmap_and_pixel(float x, float y, float z)
{
    glRasterPos3f(x, y, z);
    glBitmap(1, 1, 0, 0, 1, 0, BYTES(0x80));
    glDrawPixels(1, 1, GL_RGBA, GL_UNSIGNED_BYTE, BYTES(255, 255, 255, 255));
}

TEST(rectangles_are_fogged_by_their_distance_from_the_eye_plane)
{
    use_linear_fog();
    draw_bitmap_and_pixel(48, 36, 0);
    expect_only(48, 36, 2, 1, WHITE);
    MESA_DEPARTS("it does not fog rectangles by the raster position");
    for (int z = -25; z <= 25; z += 50) {
        clear_to(CLEAR);
        draw_bitmap_and_pixel(48, 36, (float)z);
        expect_only(48, 36, 2, 1, fogged(25));
    }
    glFogi(GL_FOG_DISTANCE_MODE_NV, GL_EYE_RADIAL_NV);
    draw_bitmap_and_pixel(48, 36, 0);
    expect_only(48, 36, 2, 1, fogged(60));
}

TEST(fog_is_thinnest_where_a_polygon_passes_the_eye)
{
    use_linear_fog();
    MESA_DEPARTS("it interpolates the vertices' distances");
    glBegin(GL_QUADS);
    glVertex3f(0, 0, 64);
    glVertex3f(SIZE, 0, -64);
    glVertex3f(SIZE, SIZE, -64);
    glVertex3f(0, SIZE, 64);
    glEnd();
    for (int x = 0; x < SIZE; x++)
        expect_rect(x, 0, 1, SIZE, fogged(fabs(2 * x + 1 - 64.0)));
}

EXTENSION(NV_fog_distance)
{
    static const struct {
        GLenum mode;
        float z, distance;
    } cases[] = {
        {GL_EYE_RADIAL_NV, -48, 52}, {GL_EYE_PLANE_ABSOLUTE_NV, -48, 48},
        {GL_EYE_RADIAL_NV, 15, 25},  {GL_EYE_PLANE_ABSOLUTE_NV, 15, 15},
        {GL_EYE_PLANE, 15, 15},
    };
    use_linear_fog();
    for (int i = 0; i < 2 * COUNT(cases); i++) {
        test_case("case %d", i);
        glFogi(GL_FOG_DISTANCE_MODE_NV, (GLint)cases[i / 2].mode);
        (i % 2 ? glEnable : glDisable)(GL_POINT_SMOOTH);
        glPointSize(6);
        glBegin(GL_POINTS);
        glVertex3f(12, 16, cases[i / 2].z);
        glEnd();
        expect_pixel(12, 16, fogged(cases[i / 2].distance));
    }
    expect_error(GL_INVALID_ENUM, glFogi(GL_FOG_DISTANCE_MODE_NV, GL_LINEAR));
}
