/* Lighting (section 2.14), on the device and on the CPU. */
#include <math.h>

#include "support/window.h"

static void start_lighting(void)
{
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    glLightModelfv(GL_LIGHT_MODEL_AMBIENT, FLOATS(0, 0, 0, 1));
    glMaterialfv(GL_FRONT_AND_BACK, GL_DIFFUSE, FLOATS(1, 1, 1, 1));
}

/* Lights the vertex (0, 0, -0.5) as a flat polygon's first, and as the raster position. */
static void expect_lit(double red, double green, double blue, double alpha)
{
    glShadeModel(GL_FLAT);
    glBegin(GL_POLYGON);
    glVertex3f(0, 0, -0.5f);
    glVertex3f(SIZE, 0, -0.5f);
    glVertex3f(0, SIZE, -0.5f);
    glEnd();
    expect_pixel(8, 8, rgba(red, green, blue, alpha));

    GLfloat color[4];
    glRasterPos3f(0, 0, -0.5f);
    glGetFloatv(GL_CURRENT_RASTER_COLOR, color);
    const Color raster = rgba(color[0], color[1], color[2], color[3]);
    /* Mesa lights the raster position with stale state. */
    expect(on_mesa() || colors_agree(raster, rgba(red, green, blue, alpha), TOLERANCE),
           "the raster colour is %08x, not %08x", raster, rgba(red, green, blue, alpha));
}

static void expect_grey(double level)
{
    expect_lit(level, level, level, 1);
}

TEST(emission_ambient_and_diffuse_add_up)
{
    start_lighting();
    glLightModelfv(GL_LIGHT_MODEL_AMBIENT, FLOATS(0, 0.2f, 0, 1));
    glLightfv(GL_LIGHT0, GL_AMBIENT, FLOATS(0, 0.4f, 0, 1));
    glMaterialfv(GL_FRONT, GL_EMISSION, FLOATS(0.25f, 0, 0, 1));
    glMaterialfv(GL_FRONT, GL_AMBIENT, FLOATS(1, 0.5f, 1, 1));
    glMaterialfv(GL_FRONT, GL_DIFFUSE, FLOATS(0, 0, 0.5f, 0.75f));
    glNormal3f(0.6f, 0, 0.8f);
    expect_lit(0.25, 0.3, 0.4, 0.75);
}

TEST(eight_lights_add_up)
{
    start_lighting();
    for (int i = 7; i >= 0; i--) {
        glDisable(GL_LIGHT0);
        glLightfv(GL_LIGHT0 + i, GL_DIFFUSE, FLOATS(0.1f, 0.1f, 0.1f, 1));
        glEnable(GL_LIGHT0 + i);
        expect_grey(0.1 * (8 - i));
    }
}

TEST(a_positional_light_is_attenuated)
{
    start_lighting();
    glLightfv(GL_LIGHT0, GL_POSITION, FLOATS(6, 0, 7, 2));
    glLightf(GL_LIGHT0, GL_CONSTANT_ATTENUATION, 0.5f);
    glLightf(GL_LIGHT0, GL_LINEAR_ATTENUATION, 0.1f);
    glLightf(GL_LIGHT0, GL_QUADRATIC_ATTENUATION, 0.04f);
    expect_grey(0.8 / 2);
}

TEST(a_distant_light_is_as_good_as_directional)
{
    start_lighting();
    glLightfv(GL_LIGHT0, GL_POSITION, FLOATS(-3, 0, -4, -1e-18f));
    expect_grey(0.8);
}

TEST(a_light_out_of_a_floats_range_sheds_only_ambient_and_leaves_the_others_shining)
{
    const GLfloat strays[] = {1e-23f, -1e-33f, 1e-42f, -3e38f, INFINITY, NAN};
    start_lighting();
    glEnable(GL_LIGHT1);
    glLightfv(GL_LIGHT1, GL_AMBIENT, FLOATS(0.5f, 0.5f, 0.5f, 1));
    glLightfv(GL_LIGHT1, GL_DIFFUSE, FLOATS(1, 1, 1, 1));
    glNormal3f(0.6f, 0, 0.8f);
    for (int i = 0; i < COUNT(strays); i++) {
        test_case("w of %g", strays[i]);
        glPushMatrix();
        glTranslatef(0, 0, -20);
        glLightfv(GL_LIGHT1, GL_POSITION, FLOATS(3, 0, 4, strays[i]));
        glPopMatrix();
        expect_grey(0.8 + 0.5 * 0.2);
    }
}

TEST(a_spot_fades_and_cuts_off)
{
    start_lighting();
    glLightfv(GL_LIGHT0, GL_POSITION, FLOATS(3, 0, 3.5f, 1));
    glLightf(GL_LIGHT0, GL_SPOT_EXPONENT, 2);
    glLightf(GL_LIGHT0, GL_SPOT_CUTOFF, 38);
    expect_grey(0.8 * 0.8 * 0.8);
    glLightf(GL_LIGHT0, GL_SPOT_CUTOFF, 36);
    expect_grey(0);
}

TEST(the_highlight_follows_the_viewer)
{
    start_lighting();
    glMaterialfv(GL_FRONT, GL_DIFFUSE, FLOATS(0, 0, 0, 1));
    glMaterialfv(GL_FRONT, GL_SPECULAR, FLOATS(1, 1, 1, 1));
    glMaterialf(GL_FRONT, GL_SHININESS, 3);
    glNormal3f(0.6f, 0, 0.8f);
    expect_grey(pow(0.8, 3));

    /* The vertex is now at (-0.5, 0, -0.5), so the half vector is 22.5 degrees from z. */
    glLightModeli(GL_LIGHT_MODEL_LOCAL_VIEWER, GL_TRUE);
    glTranslatef(-0.5f, 0, 0);
    glMatrixMode(GL_PROJECTION);
    glTranslatef(1, 1, 0);
    expect_grey(pow(cos(acos(0.8) - M_PI / 8), 3));
}

TEST(normals_go_through_the_inverse_transpose)
{
    start_lighting();
    glScalef(1, 1, 1.6f);
    expect_grey(1 / 1.6);
    glEnable(GL_NORMALIZE);
    glNormal3f(3, 0, 4 * 1.6f);
    expect_grey(0.8);
}

TEST(a_lights_position_keeps_the_matrix_of_its_time)
{
    start_lighting();
    glRotatef(60, 0, 1, 0);
    glLightfv(GL_LIGHT0, GL_POSITION, FLOATS(0, 0, 1, 0));
    glLoadIdentity();
    expect_grey(0.5);
}

TEST(color_material_tracks_each_property)
{
    static const struct {
        GLenum mode;
        double level;
    } modes[] = {{GL_EMISSION, 0.8},
                 {GL_AMBIENT, 0.08},
                 {GL_DIFFUSE, 0.4},
                 {GL_SPECULAR, 0.2},
                 {GL_AMBIENT_AND_DIFFUSE, 0.48}};
    start_lighting();
    glLightfv(GL_LIGHT0, GL_AMBIENT, FLOATS(0.1f, 0.1f, 0.1f, 1));
    glLightfv(GL_LIGHT0, GL_DIFFUSE, FLOATS(0.5f, 0.5f, 0.5f, 1));
    glLightfv(GL_LIGHT0, GL_SPECULAR, FLOATS(0.25f, 0.25f, 0.25f, 1));
    for (int i = 0; i < COUNT(modes); i++) {
        test_case("mode 0x%x", modes[i].mode);
        for (int j = 0; j < COUNT(modes); j++)
            glMaterialfv(GL_FRONT, modes[j].mode, FLOATS(0, 0, 0, 1));
        glColorMaterial(GL_FRONT, modes[i].mode);
        glEnable(GL_COLOR_MATERIAL);
        glColor3f(0.8f, 0.8f, 0.8f);
        expect_grey(modes[i].level);
        glDisable(GL_COLOR_MATERIAL);
        glColor3f(0, 0, 0);
        expect_grey(modes[i].level);
    }
}

TEST(back_faces_take_the_back_material_and_the_reversed_normal)
{
    start_lighting();
    glMaterialfv(GL_BACK, GL_DIFFUSE, FLOATS(0, 1, 0, 1));
    glNormal3f(0, 0, -1);
    glRecti(SIZE, 0, 0, SIZE);
    expect_window(BLACK);
    glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, GL_TRUE);
    glRecti(SIZE, 0, 0, SIZE);
    expect_window(GREEN);

    clear_to(CLEAR);
    glPolygonMode(GL_FRONT_AND_BACK, GL_POINT);
    glRectf(40.5f, 8.5f, 8.5f, 40.5f);
    expect_count(GREEN, 4);
}

TEST(materials_change_within_a_primitive)
{
    start_lighting();
    for (int way = 0; way < 2; way++) {
        glNewList(1, way ? GL_COMPILE : GL_COMPILE_AND_EXECUTE);
        glBegin(GL_QUADS);
        glMaterialfv(GL_FRONT, GL_DIFFUSE, FLOATS(1, 0, 0, 1));
        glVertex2i(0, SIZE);
        glVertex2i(0, 0);
        glMaterialfv(GL_FRONT, GL_DIFFUSE, FLOATS(0, 0, 1, 1));
        glVertex2i(SIZE, 0);
        glVertex2i(SIZE, SIZE);
        glEnd();
        glEndList();
        if (way) {
            clear_to(CLEAR);
            glCallList(1);
        }
        expect_pixel(16, 30, rgba(1 - 16.5 / SIZE, 0, 16.5 / SIZE, 1));
    }
}

TEST(each_face_has_its_own_material_at_each_vertex_of_a_strip)
{
    MESA_DEPARTS("it loses the back's diffuse colour");
    start_lighting();
    glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, GL_TRUE);
    for (int i = 0; i < 4; i++) {
        const bool is_back = i % 2, is_outlined = i >= 2;
        test_case("back %d, outlined %d", is_back, is_outlined);
        clear_to(BLACK);
        glFrontFace(is_back ? GL_CW : GL_CCW);
        glPolygonMode(GL_FRONT_AND_BACK, is_outlined ? GL_LINE : GL_FILL);
        glNormal3f(0, 0, is_back ? -1 : 1);
        glBegin(GL_QUAD_STRIP);
        for (int x = 0; x <= SIZE; x += 8) {
            const float share = (float)x / SIZE;
            glMaterialfv(GL_FRONT, GL_DIFFUSE, FLOATS(share, 0, 0, 1));
            glMaterialfv(GL_BACK, GL_DIFFUSE, FLOATS(0, 1 - share, share, 1));
            glVertex2f((float)x, 40.5f);
            glVertex2f((float)x, 8.25f);
        }
        glEnd();
        for (int x = 4; x < SIZE; x += 16) {
            const double share = (x + 0.5) / SIZE;
            expect_pixel(x, 8, is_back ? rgba(0, 1 - share, share, 1) : rgba(share, 0, 0, 1));
        }
    }
}

/* Draws a strip whose `property` changes at each column, and then a square with the material that is left. */
static Picture draw_varying(GLenum property, bool by_color)
{
    clear_to(BLACK);
    glPushAttrib(GL_LIGHTING_BIT);
    glColorMaterial(GL_FRONT, property);
    (by_color ? glEnable : glDisable)(GL_COLOR_MATERIAL);
    glBegin(GL_QUAD_STRIP);
    for (int x = 0; x <= SIZE; x += 8) {
        const GLfloat color[] = {(float)x / SIZE, 0.5f, x % 16 ? 0.75f : 0, 1};
        by_color ? glColor4fv(color) : glMaterialfv(GL_FRONT, property, color);
        glVertex2i(x, 32);
        glVertex2i(x, 0);
    }
    glEnd();
    glDisable(GL_COLOR_MATERIAL);
    glRecti(0, 40, 16, 56);
    glPopAttrib();
    return take_picture();
}

TEST(a_material_at_each_vertex_looks_as_color_material_does)
{
    static const GLenum properties[] = {GL_AMBIENT, GL_DIFFUSE, GL_AMBIENT_AND_DIFFUSE, GL_SPECULAR,
                                        GL_EMISSION};
    start_lighting();
    glLightModelfv(GL_LIGHT_MODEL_AMBIENT, FLOATS(0.3f, 0.3f, 0.3f, 1));
    glMaterialfv(GL_FRONT, GL_DIFFUSE, FLOATS(0.2f, 0.1f, 0.1f, 1));
    glNormal3f(0.8f, 0, 0.6f);
    for (int i = 0; i < COUNT(properties); i++) {
        test_case("property 0x%x", properties[i]);
        const Picture tracked = draw_varying(properties[i], true), given = draw_varying(properties[i], false);
        assert_int_equal(count_differences(&tracked, &given, 1), 0);
        assert_int_equal(count_pixels(BLACK), SIZE * (SIZE - 32) - 16 * 16);
    }
}

TEST(values_out_of_range_are_refused)
{
    expect_error(GL_INVALID_VALUE, glLightf(GL_LIGHT0, GL_SPOT_CUTOFF, 91));
    expect_error(GL_INVALID_VALUE, glLightf(GL_LIGHT0, GL_SPOT_EXPONENT, 129));
    expect_error(GL_INVALID_VALUE, glLightf(GL_LIGHT0, GL_LINEAR_ATTENUATION, -1));
    expect_error(GL_INVALID_VALUE, glMaterialf(GL_FRONT, GL_SHININESS, 129));
    expect_error(GL_INVALID_ENUM, glLightf(GL_LIGHT0 + get_integer(GL_MAX_LIGHTS), GL_SPOT_CUTOFF, 1));
    expect_error(GL_INVALID_ENUM, glMaterialfv(GL_LEFT, GL_DIFFUSE, FLOATS(0, 0, 0, 0)));
}
