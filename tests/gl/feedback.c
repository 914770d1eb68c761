/* Evaluators, selection and feedback (sections 5.1 to 5.3). */
#include "support/window.h"

static GLfloat fed[256];

static void start_feedback(GLenum type)
{
    glFeedbackBuffer(COUNT(fed), type, fed);
    glRenderMode(GL_FEEDBACK);
}

static void expect_values(const GLfloat *wanted, int count)
{
    assert_int_equal(glRenderMode(GL_RENDER), count);
    for (int i = 0; i < count; i++) {
        test_case("value %d", i);
        expect_near(fed[i], wanted[i], 0.005);
    }
}

#define expect_fed(...) expect_values(FLOATS(__VA_ARGS__), COUNT(FLOATS(__VA_ARGS__)))

TEST(feedback_gives_clipped_primitives_and_draws_nothing)
{
    MESA_DEPARTS("it leaves the reset token off a clipped line");
    start_feedback(GL_2D);
    glPassThrough(7);
    glBegin(GL_LINE_STRIP);
    glVertex2i(-8, 0);
    glVertex2i(8, 16);
    glVertex2i(9, 9);
    glEnd();
    glBegin(GL_TRIANGLES);
    glVertex2i(1, 2);
    glVertex2i(30, 4);
    glVertex2i(5, 60);
    glEnd();
    glRasterPos2i(3, 4);
    glBitmap(0, 0, 0, 0, 1, 0, NULL);
    glCopyPixels(0, 0, 1, 1, GL_COLOR);
    expect_fed(GL_PASS_THROUGH_TOKEN, 7, GL_LINE_RESET_TOKEN, 0, 8, 8, 16, GL_LINE_TOKEN, 8, 16, 9, 9,
               GL_POLYGON_TOKEN, 3, 1, 2, 30, 4, 5, 60, GL_BITMAP_TOKEN, 3, 4, GL_COPY_PIXEL_TOKEN, 4, 4);
    expect_window(CLEAR);
}

TEST(feedback_gives_colors_and_texture_coordinates)
{
    start_feedback(GL_3D_COLOR_TEXTURE);
    glColor4f(0.1f, 0.2f, 0.3f, 0.4f);
    glTexCoord4f(5, 6, 7, 8);
    glBegin(GL_POINTS);
    glVertex3f(1, 2, 0.5f);
    glEnd();
    expect_fed(GL_POINT_TOKEN, 1, 2, 0.25f, 0.1f, 0.2f, 0.3f, 0.4f, 5, 6, 7, 8);
}

TEST(buffers_overflow_without_being_overrun)
{
    GLuint hits[4] = {9, 9, 9, 9};
    expect_error(GL_INVALID_OPERATION, glRenderMode(GL_SELECT));
    glSelectBuffer(3, hits);
    glRenderMode(GL_SELECT);
    glPushName(5);
    glRecti(0, 0, 8, 8);
    assert_int_equal(glRenderMode(GL_RENDER), -1);
    assert_int_equal(hits[3], 9);
    MESA_DEPARTS("it writes no part of a record that overflows");
    assert_int_equal(hits[0], 1);

    fed[2] = 9;
    glFeedbackBuffer(2, GL_2D, fed);
    glRenderMode(GL_FEEDBACK);
    glRecti(0, 0, 8, 8);
    assert_int_equal(glRenderMode(GL_RENDER), -1);
    assert_true(fed[0] == GL_POLYGON_TOKEN && fed[2] == 9);
}

TEST(selection_records_names_and_clipped_depths)
{
    GLuint hits[32];
    glNewList(1, GL_COMPILE);
    glBegin(GL_QUADS);
    glVertex3f(0, 0, 0.5f);
    glVertex3f(16, 0, -0.5f);
    glVertex3f(16, 16, -0.5f);
    glVertex3f(0, 16, 0.5f);
    glEnd();
    glEndList();

    glSelectBuffer(COUNT(hits), hits);
    glRenderMode(GL_SELECT);
    glInitNames();
    expect_error(GL_INVALID_OPERATION, glLoadName(1));
    expect_error(GL_STACK_UNDERFLOW, glPopName());
    glPushName(7);
    glPushName(0);
    for (int i = 0; i < 4; i++) {
        glLoadName(i);
        glLoadIdentity();
        glTranslatef((const float[]){4, -20, -8, 4}[i], 4, 0);
        if (i == 3) {
            glEnable(GL_CULL_FACE);
            glCullFace(GL_FRONT);
        }
        glCallList(1);
    }
    assert_int_equal(glRenderMode(GL_RENDER), 2);
    assert_true(hits[0] == 2 && hits[3] == 7 && hits[4] == 0 && hits[5] == 2 && hits[9] == 2);
    expect_near(hits[1] / 4294967295.0, 0.25, 1e-5);
    expect_near(hits[2] / 4294967295.0, 0.75, 1e-5);
    expect_near(hits[6] / 4294967295.0, 0.5, 1e-5);
    expect_window(CLEAR);
}

TEST(a_curve_is_evaluated_on_its_grid_and_leaves_current_values_alone)
{
    GLfloat color[4];
    GLdouble points[9];
    glMap1f(GL_MAP1_VERTEX_3, 2, 4, 4, 3, FLOATS(0, 0, 0, 99, 16, 32, 0, 99, 32, 0, 0));
    glMap1d(GL_MAP1_COLOR_4, 2, 4, 4, 2, (const GLdouble[]){0, 0, 0, 1, 1, 0, 0, 1});
    glEnable(GL_MAP1_VERTEX_3);
    glEnable(GL_MAP1_COLOR_4);
    glMapGrid1f(4, 2, 4);
    start_feedback(GL_3D_COLOR);
    glEvalMesh1(GL_POINT, 1, 2);
    glBegin(GL_POINTS);
    glEvalCoord1f(3.5f);
    glEvalPoint1(2);
    glEnd();
    expect_fed(GL_POINT_TOKEN, 8, 12, 0.5f, 0.25f, 0, 0, 1, GL_POINT_TOKEN, 16, 16, 0.5f, 0.5f, 0, 0, 1,
               GL_POINT_TOKEN, 24, 12, 0.5f, 0.75f, 0, 0, 1, GL_POINT_TOKEN, 16, 16, 0.5f, 0.5f, 0, 0, 1);
    glGetFloatv(GL_CURRENT_COLOR, color);
    glGetMapdv(GL_MAP1_VERTEX_3, GL_COEFF, points);
    assert_true(points[4] == 32);
    assert_true(color[1] == 1 || on_mesa() /* which leaves the evaluated colour current */);
    expect_error(GL_INVALID_VALUE, glMap1f(GL_MAP1_VERTEX_3, 1, 1, 3, 1, color));
    expect_error(GL_INVALID_VALUE, glMap1f(GL_MAP1_VERTEX_3, 0, 1, 2, 1, color));
}

TEST(a_surface_is_filled_with_automatic_normals)
{
    glNewList(1, GL_COMPILE);
    glMap2f(GL_MAP2_VERTEX_3, 0, 1, 3, 2, 0, 1, 6, 2, FLOATS(8, 8, 0, 40, 8, 24, 8, 40, 0, 40, 40, 24));
    glEndList();
    glCallList(1);
    glEnable(GL_MAP2_VERTEX_3);
    glEnable(GL_AUTO_NORMAL);
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    glMatrixMode(GL_PROJECTION);
    glScalef(1, 1, 0.01f);
    glMapGrid2f(4, 0, 1, 2, 0, 1);
    glEvalMesh2(GL_FILL, 0, 4, 0, 1);
    expect_only(8, 8, 32, 16, rgba(0.68, 0.68, 0.68, 1));

    clear_to(CLEAR);
    glTranslatef(0.5f, 0.5f, 0);
    glEvalMesh2(GL_POINT, 0, 4, 0, 2);
    expect_count(CLEAR, SIZE * SIZE - 5 * 3);
    glEvalMesh2(GL_LINE, 0, 4, 0, 2);
    expect_count(CLEAR, SIZE * SIZE - (5 * 33 + 3 * 28));
}
