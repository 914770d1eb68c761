/* The pointer calls and the commands that draw from arrays (section 2.8). */
#include <stdlib.h>
#include <string.h>

#include "support/window.h"

static const GLfloat square[] = {8, 8, 40, 8, 40, 40, 8, 40};

static const struct Type {
    GLenum type;
    int bytes;
    bool is_signed;
} types[] = {{GL_SHORT, 2, true},           {GL_INT, 4, true},          {GL_FLOAT, 4, true},
             {GL_DOUBLE, 8, true},          {GL_BYTE, 1, true},         {GL_UNSIGNED_BYTE, 1, false},
             {GL_UNSIGNED_SHORT, 2, false}, {GL_UNSIGNED_INT, 4, false}};

enum { COORDINATE_TYPES = 4, NORMAL_TYPES = 5 };

/* Writes four elements. Normalised values go through the inverse of table 2.9. */
static const void *encode(const struct Type *type, int size, const double values[4][4], bool normalised)
{
    static _Alignas(8) uint8_t data[4 * 4 * 8];
    const double range = (double)(UINT64_MAX >> (64 - 8 * type->bytes));
    for (int i = 0; i < 4 * size; i++) {
        const double value = values[i / size][i % size];
        const int64_t integer = (int64_t)(!normalised       ? value
                                          : type->is_signed ? (value * range - 1) / 2
                                                            : value * range);
        const float single = (float)value;
        memcpy(data + (size_t)i * type->bytes,
               type->type == GL_DOUBLE  ? (const void *)&value
               : type->type == GL_FLOAT ? (const void *)&single
                                        : &integer,
               type->bytes);
    }
    return data;
}

#define SAME(...) ((const double[4][4]){{__VA_ARGS__}, {__VA_ARGS__}, {__VA_ARGS__}, {__VA_ARGS__}})

static void use_square(void)
{
    glVertexPointer(2, GL_FLOAT, 0, square);
    glEnableClientState(GL_VERTEX_ARRAY);
}

static void redraw(void)
{
    clear_to(CLEAR);
    glDrawArrays(GL_QUADS, 0, 4);
}

TEST(positions_take_every_type_and_size)
{
    static const double corners[4][4] = {{8, 8, -1, 2}, {40, 8, -1, 2}, {40, 40, -1, 2}, {8, 40, -1, 2}};
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnable(GL_DEPTH_TEST);
    glScalef(1, 1, 0.5f);
    for (int i = 0; i < COORDINATE_TYPES * 3; i++) {
        const int size = 2 + i % 3, w = size == 4 ? 2 : 1;
        test_case("type 0x%x, size %d", types[i / 3].type, size);
        glVertexPointer(size, types[i / 3].type, 0, encode(&types[i / 3], size, corners, false));
        redraw();
        expect_only(8 / w, 8 / w, 32 / w, 32 / w, WHITE);
        expect_near(read_depth(10, 10), size == 2 ? 0.5 : 0.5 + 0.25 / w, 1e-5);
    }
}

TEST(colors_take_every_type_and_size)
{
    use_square();
    glEnableClientState(GL_COLOR_ARRAY);
    for (int i = 0; i < COUNT(types) * 2; i++) {
        const int size = 3 + i % 2;
        test_case("type 0x%x, size %d", types[i / 2].type, size);
        glColorPointer(size, types[i / 2].type, 0, encode(&types[i / 2], size, SAME(1, 0.6, 0.2, 0.4), true));
        redraw();
        expect_only(8, 8, 32, 32, rgba(1, 0.6, 0.2, size == 4 ? 0.4 : 1));
    }
}

TEST(normals_take_every_type)
{
    use_square();
    glEnableClientState(GL_NORMAL_ARRAY);
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    glLightfv(GL_LIGHT0, GL_POSITION, FLOATS(-1, 0, 0, 0));
    for (int i = 0; i < NORMAL_TYPES; i++) {
        test_case("type 0x%x", types[i].type);
        glNormalPointer(types[i].type, 0, encode(&types[i], 3, SAME(-0.6, 0, 0.8), true));
        redraw();
        expect_only(8, 8, 32, 32, rgba(0.52, 0.52, 0.52, 1));
    }
}

TEST(texture_coordinates_take_every_type_and_size)
{
    static const Color texels[] = {RED, GREEN, BLUE, WHITE}, seen[] = {GREEN, WHITE, BLUE, RED};
    use_square();
    make_texture(GL_RGBA, 2, 2, texels);
    glEnableClientState(GL_TEXTURE_COORD_ARRAY);
    glMatrixMode(GL_TEXTURE);
    /* (s, t, r, q) becomes (s - 2 r + q, t + q) / 8 q. */
    glLoadMatrixf(FLOATS(1, 0, 0, 0, 0, 1, 0, 0, -2, 0, 0, 0, 1, 1, 0, 8));
    for (int i = 0; i < COORDINATE_TYPES * 4; i++) {
        const int size = 1 + i % 4;
        test_case("type 0x%x, size %d", types[i / 4].type, size);
        glTexCoordPointer(size, types[i / 4].type, 0, encode(&types[i / 4], size, SAME(5, 5, 2, 4), false));
        redraw();
        expect_only(8, 8, 32, 32, seen[size - 1]);
    }
}

TEST(without_the_vertex_array_an_element_only_sets_current_values)
{
    static const GLboolean flags[] = {GL_TRUE, GL_FALSE};
    glVertexPointer(2, GL_FLOAT, 0, square);
    glColorPointer(3, GL_UNSIGNED_BYTE, 0, BYTES(0, 0, 0, 0, 255, 0));
    glEdgeFlagPointer(0, flags);
    glEnableClientState(GL_COLOR_ARRAY);
    glEnableClientState(GL_EDGE_FLAG_ARRAY);
    glBegin(GL_POINTS);
    glArrayElement(1);
    glEnd();
    expect_window(CLEAR);
    assert_int_equal(get_integer(GL_EDGE_FLAG), GL_FALSE);
    glRecti(0, 0, SIZE, SIZE);
    expect_window(GREEN);
}

TEST(indexes_take_every_type)
{
    glEnableClientState(GL_INDEX_ARRAY);
    for (int i = 0; i < COUNT(types); i++) {
        if (i >= COORDINATE_TYPES && types[i].type != GL_UNSIGNED_BYTE)
            continue;
        test_case("type 0x%x", types[i].type);
        glIndexPointer(types[i].type, 0, encode(&types[i], 1, SAME(10 + i), false));
        glArrayElement(2);
        assert_int_equal(get_integer(GL_CURRENT_INDEX), 10 + i);
    }
}

TEST(bad_pointers_are_refused)
{
    expect_error(GL_INVALID_VALUE, glVertexPointer(1, GL_FLOAT, 0, square));
    expect_error(GL_INVALID_VALUE, glColorPointer(2, GL_FLOAT, 0, square));
    expect_error(GL_INVALID_VALUE, glTexCoordPointer(5, GL_FLOAT, 0, square));
    expect_error(GL_INVALID_VALUE, glEdgeFlagPointer(-1, square));
    expect_error(GL_INVALID_ENUM, glVertexPointer(2, GL_UNSIGNED_BYTE, 0, square));
    expect_error(GL_INVALID_ENUM, glNormalPointer(GL_UNSIGNED_SHORT, 0, square));
    expect_error(GL_INVALID_ENUM, glIndexPointer(GL_BYTE, 0, square));
    expect_error(GL_INVALID_ENUM, glEnableClientState(GL_LIGHTING));
    expect_error(GL_INVALID_ENUM, glDrawArrays(0x20, 0, 1));
    expect_error(GL_INVALID_VALUE, glDrawArrays(GL_POINTS, 0, -1));
    expect_error(GL_INVALID_ENUM, glDrawElements(GL_POINTS, 1, GL_FLOAT, square));
    expect_error(GL_INVALID_VALUE, glDrawRangeElements(GL_POINTS, 2, 1, 1, GL_UNSIGNED_BYTE, square));
}

TEST(elements_mix_with_immediate_calls)
{
    use_square();
    glBegin(GL_QUADS);
    glArrayElement(0);
    glArrayElement(1);
    glVertex2f(40, 40);
    set_color(RED);
    glArrayElement(3);
    glEnd();
    assert_true(colors_agree(read_pixel(39, 9), WHITE, 10) && colors_agree(read_pixel(8, 39), RED, 10));
    expect_count(CLEAR, SIZE * SIZE - 32 * 32);
}

TEST(a_run_of_elements_leaves_the_last_ones_values_current)
{
    use_square();
    glColorPointer(3, GL_UNSIGNED_BYTE, 0, BYTES(9, 9, 9, 0, 0, 255, 9, 9, 9, 9, 9, 9));
    glEnableClientState(GL_COLOR_ARRAY);
    glBegin(GL_LINES);
    glArrayElement(3);
    glArrayElement(1);
    glEnd();
    glRecti(0, 0, SIZE, SIZE);
    expect_window(BLUE);
}

TEST(no_index_restarts_a_primitive)
{
    enum { LARGEST = 70000 };
    static const GLushort shorts[] = {0, 1, 0xffff, 3};
    static const GLuint ints[] = {0, 1, LARGEST, 3};
    static GLfloat positions[LARGEST + 1][2];
    memcpy(positions, square, sizeof square);
    memcpy(positions[0xff], square + 4, sizeof *positions);
    memcpy(positions[0xffff], square + 4, sizeof *positions);
    memcpy(positions[LARGEST], square + 4, sizeof *positions);
    glInterleavedArrays(GL_V2F, 0, positions);

    const void *const indices[] = {BYTES(0, 1, 0xff, 3), shorts, ints};
    for (int i = 0; i < 3; i++) {
        clear_to(CLEAR);
        glDrawElements(GL_TRIANGLE_FAN, 4, GL_UNSIGNED_BYTE + 2 * i, indices[i]);
        expect_only(8, 8, 32, 32, WHITE);
    }
}

TEST(more_vertices_than_sixteen_bits_number_are_drawn)
{
    enum { VERTICES = 4 * 20000 };
    static GLfloat positions[VERTICES][2];
    memcpy(positions[VERTICES - 4], square, sizeof square);
    glInterleavedArrays(GL_V2F, 0, positions);
    glDrawArrays(GL_QUADS, 0, VERTICES);
    expect_only(8, 8, 32, 32, WHITE);

    set_color(RED);
    glBegin(GL_QUADS);
    for (int i = 0; i < VERTICES; i++)
        glVertex2fv(positions[i]);
    glEnd();
    expect_only(8, 8, 32, 32, RED);
}

TEST(memory_may_change_once_a_draw_returns)
{
    GLfloat positions[8] = {0};
    glInterleavedArrays(GL_V2F, 0, positions);
    for (int i = 0; i < 4; i++) {
        const float x = 8 * (float)i;
        memcpy(positions, FLOATS(x, 0, x + 8, 0, x + 8, 8, x, 8), sizeof positions);
        glDrawArrays(GL_QUADS, 0, 4);
    }
    memset(positions, 0, sizeof positions);
    expect_only(0, 0, 32, 8, WHITE);
}

TEST(a_list_keeps_the_data_of_its_compile_time)
{
    GLfloat positions[8];
    GLubyte indices[] = {0, 1, 2, 3};
    memcpy(positions, square, sizeof square);
    glInterleavedArrays(GL_V2F, 0, positions);
    glNewList(1, GL_COMPILE);
    glDrawArrays(GL_QUADS, 0, 4);
    glEndList();
    glNewList(2, GL_COMPILE);
    glDrawElements(GL_QUADS, 4, GL_UNSIGNED_BYTE, indices);
    glEndList();
    glNewList(3, GL_COMPILE);
    glBegin(GL_QUADS);
    for (int i = 0; i < 4; i++)
        glArrayElement(i);
    glEnd();
    glEndList();
    expect_window(CLEAR);

    memset(positions, 0, sizeof positions);
    memset(indices, 0, sizeof indices);
    glDisableClientState(GL_VERTEX_ARRAY);
    for (GLuint list = 1; list <= 3; list++) {
        clear_to(CLEAR);
        glCallList(list);
        expect_only(8, 8, 32, 32, WHITE);
    }
}

TEST(arrays_in_a_list_leave_the_current_values_alone)
{
    MESA_DEPARTS("it does so only in lists of nothing but arrays; the specification leaves them undefined");
    use_square();
    glColorPointer(3, GL_UNSIGNED_BYTE, 0, BYTES(0, 255, 0, 0, 255, 0, 0, 255, 0, 0, 255, 0));
    glEnableClientState(GL_COLOR_ARRAY);
    glNewList(1, GL_COMPILE);
    glDrawArrays(GL_QUADS, 0, 4);
    draw_square(0, 0, 8);
    glEndList();
    set_color(RED);
    glCallList(1);
    glRecti(8, 0, 16, 8);
    expect_only(8, 8, 32, 32, GREEN);
    expect_only(0, 0, 16, 8, RED);
}

TEST(many_small_draws_keep_their_own_matrices_and_colors)
{
    glInterleavedArrays(GL_V2F, 0, FLOATS(0, 0, 4, 0, 4, 4, 0, 4));
    for (int i = 0; i < 256; i++) {
        glLoadIdentity();
        glTranslated(4 * (i & 15), 4 * (i >> 4), 0);
        set_color((Color)i << 24 | 255);
        glDrawArrays(GL_QUADS, 0, 4);
    }
    const Picture picture = take_picture();
    for (int i = 0; i < 256; i++)
        assert_int_equal(picture.pixels[i / 16 * 4 + 1][i % 16 * 4 + 2], (Color)i << 24 | 255);
}

TEST(every_way_of_drawing_gives_the_same_depths)
{
    static const GLfloat corners[] = {-3, 1.3f, 0.31f, 61.7f, -2, -0.43f, 30.1f, 66, 0.17f};
    glRotatef(3, 0.1f, 0.02f, 1);
    glEnable(GL_DEPTH_TEST);
    glInterleavedArrays(GL_V3F, 0, corners);
    glNewList(1, GL_COMPILE_AND_EXECUTE);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    glEndList();
    const int covered = count_pixels(WHITE);
    assert_in_range(covered, 1000, SIZE * SIZE);

    glDepthFunc(GL_EQUAL);
    set_color(RED);
    for (int i = 0; i < 8; i++) {
        glPushMatrix();
        glCallList(1);
        glPopMatrix();
    }
    expect_count(RED, covered);
    make_texture(GL_RGBA, 1, 1, (const Color[]){GREEN});
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_REPLACE);
    glEnable(GL_LIGHTING);
    glBegin(GL_TRIANGLES);
    for (size_t i = 0; i < 3; i++)
        glVertex3fv(corners + 3 * i);
    glEnd();
    expect_count(GREEN, covered);
}

TEST(a_wrong_range_still_draws)
{
    MESA_DEPARTS("it trusts the range, as the specification lets it");
    use_square();
    glDrawRangeElements(GL_QUADS, 1, 2, 4, GL_UNSIGNED_BYTE, BYTES(0, 1, 2, 3));
    expect_only(8, 8, 32, 32, WHITE);
}
