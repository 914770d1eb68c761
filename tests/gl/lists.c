/* Display lists (section 5.4). */
#include "support/window.h"

static void list_of_rect(GLuint list, int x)
{
    glNewList(list, GL_COMPILE);
    glRecti(x, 0, x + 4, 4);
    glEndList();
}

TEST(lists_nest_up_to_the_limit)
{
    glNewList(1, GL_COMPILE);
    glTranslatef(1, 0, 0);
    glCallList(1);
    glEndList();
    glCallList(1);
    GLfloat matrix[16];
    glGetFloatv(GL_MODELVIEW_MATRIX, matrix);
    assert_in_range(get_integer(GL_MAX_LIST_NESTING), 64, 1000);
    assert_int_equal(matrix[12], get_integer(GL_MAX_LIST_NESTING));
}

TEST(a_primitive_may_span_lists)
{
    glNewList(1, GL_COMPILE);
    glBegin(GL_QUADS);
    glVertex2i(8, 8);
    glEndList();
    glNewList(2, GL_COMPILE);
    glVertex2i(40, 40);
    glVertex2i(8, 40);
    glEnd();
    glEndList();
    glCallList(1);
    glVertex2i(40, 8);
    glCallList(2);
    expect_only(8, 8, 32, 32, WHITE);
}

TEST(a_whole_primitive_in_a_list_is_an_error_inside_another)
{
    glNewList(1, GL_COMPILE);
    draw_square(0, 0, 8);
    glEndList();
    glBegin(GL_POINTS);
    glCallList(1);
    glEnd();
    assert_int_equal(glGetError(), GL_INVALID_OPERATION);
}

TEST(call_lists_takes_every_type)
{
    const struct {
        GLenum type;
        const void *name;
        GLuint offset;
    } types[] = {
        {GL_BYTE, &(GLbyte){-3}, -3u},
        {GL_UNSIGNED_BYTE, BYTES(200), 200},
        {GL_SHORT, &(GLshort){-300}, -300u},
        {GL_UNSIGNED_SHORT, &(GLushort){40000}, 40000},
        {GL_INT, &(GLint){-7}, -7u},
        {GL_UNSIGNED_INT, &(GLuint){70000}, 70000},
        {GL_FLOAT, FLOATS(9), 9},
        {GL_2_BYTES, BYTES(1, 2), 0x102},
        {GL_3_BYTES, BYTES(1, 2, 3), 0x10203},
        {GL_4_BYTES, BYTES(0, 2, 3, 4), 0x20304},
    };
    glListBase(1000);
    for (int i = 0; i < COUNT(types); i++) {
        list_of_rect(1000 + types[i].offset, 4 * i);
        glNewList(1, GL_COMPILE);
        glCallLists(1, types[i].type, types[i].name);
        glEndList();
        glCallList(1);
    }
    expect_only(0, 0, 4 * COUNT(types), 4, WHITE);
    expect_error(GL_INVALID_ENUM, glCallLists(1, GL_DOUBLE, types));
}

TEST(a_list_is_replaced_only_at_its_end)
{
    list_of_rect(1, 0);
    glNewList(1, GL_COMPILE_AND_EXECUTE);
    glCallList(1);
    expect_only(0, 0, 4, 4, WHITE);
    assert_int_equal(get_integer(GL_LIST_INDEX), 1);
    glEndList();
    clear_to(CLEAR);
    glCallList(1);
    expect_window(CLEAR);
}

TEST(queries_are_answered_at_once_and_not_stored)
{
    GLint index = 0;
    GLfloat diffuse[4] = {0};
    glNewList(1, GL_COMPILE);
    glGetIntegerv(GL_LIST_INDEX, &index);
    glGetLightfv(GL_LIGHT0, GL_DIFFUSE, diffuse);
    assert_true(index == 1 && diffuse[0] == 1 && glIsEnabled(GL_DITHER));
    glEndList();
    glCallList(1);
    assert_int_equal(index, 1);
}

TEST(lists_are_reserved_and_deleted)
{
    list_of_rect(2, 0);
    const GLuint first = glGenLists(3);
    assert_true(first > 2 && glIsList(first) && glIsList(first + 2) && !glIsList(first + 3));
    glCallList(2);
    glDeleteLists(1, on_mesa() ? 100 : INT32_MAX);
    assert_false(glIsList(2) || glIsList(first));
    expect_only(0, 0, 4, 4, WHITE);
    expect_error(GL_INVALID_VALUE, glNewList(0, GL_COMPILE));
    expect_error(GL_INVALID_OPERATION, glEndList());
    expect_error(GL_INVALID_VALUE, glGenLists(-1));
}

TEST(attributes_are_inherited_and_left_behind)
{
    glNewList(1, GL_COMPILE);
    draw_square(0, 0, 8);
    set_color(GREEN);
    draw_square(8, 0, 8);
    set_color(BLUE);
    glEndList();
    set_color(RED);
    glCallList(1);
    draw_square(16, 0, 8);
    expect_only(0, 0, 8, 8, RED);
    expect_only(8, 0, 8, 8, GREEN);
    expect_only(16, 0, 8, 8, BLUE);
}

TEST(errors_are_raised_when_the_list_runs)
{
    expect_error(GL_NO_ERROR, (glNewList(1, GL_COMPILE), glDepthFunc(GL_RED), glEndList()));
    expect_error(GL_INVALID_ENUM, glCallList(1));
}

TEST(images_are_unpacked_when_the_list_is_compiled)
{
    Color texels[] = {RED, GREEN};
    glPixelStorei(GL_UNPACK_SKIP_PIXELS, 1);
    glNewList(1, GL_COMPILE);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, texels);
    glDrawPixels(1, 1, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, texels);
    glEndList();
    texels[1] = BLUE;
    glPixelStorei(GL_UNPACK_SKIP_PIXELS, 0);
    glCallList(1);
    expect_only(0, 0, 1, 1, GREEN);
    glEnable(GL_TEXTURE_2D);
    fill_window(WHITE);
    expect_window(GREEN);
}

TEST(a_repeated_mesh_keeps_each_calls_matrix_and_material)
{
    glNewList(1, GL_COMPILE);
    for (int i = 0; i < 16; i++)
        draw_square((float)(i & 3), (float)(i >> 2), 1);
    glEndList();
    glEnable(GL_LIGHTING);
    glLightModelfv(GL_LIGHT_MODEL_AMBIENT, FLOATS(0, 0, 0, 1));
    for (int i = 0; i < 256; i++) {
        glLoadIdentity();
        glTranslated(4 * (i & 15), 4 * (i >> 4), 0);
        glMaterialfv(GL_FRONT, GL_EMISSION, FLOATS((float)i / 255, 0, 0, 1));
        glCallList(1);
    }
    glDeleteLists(1, 1);
    const Picture picture = take_picture();
    for (int i = 0; i < 256; i++)
        assert_int_equal(picture.pixels[i / 16 * 4 + 1][i % 16 * 4 + 2], (Color)i << 24 | 255);
}
