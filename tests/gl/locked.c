/* Locked arrays that are large enough to be kept between passes. Programs change them under the lock, and
 * each pass draws them as they then are. */
#include <string.h>

#include "support/window.h"

enum { ROWS = 4, QUADS = ROWS * SIZE, VERTICES = 4 * QUADS };

typedef GLfloat Positions[VERTICES][4];

static Positions positions;
static GLubyte colors[VERTICES][4];

/* A quad for each pixel of some rows. */
static void place(Positions out, int bottom)
{
    for (int i = 0; i < VERTICES; i++) {
        const int quad = i / 4, corner = i % 4;
        const int x = quad % SIZE + (corner == 1 || corner == 2), y = bottom + quad / SIZE + (corner >= 2);
        memcpy(out[i], FLOATS((float)x, (float)y, 0, 2), sizeof *out);
    }
}

static void paint(Color color)
{
    for (int i = 0; i < VERTICES; i++)
        memcpy(colors[i], BYTES(color >> 24, color >> 16 & 255, color >> 8 & 255, 255), sizeof *colors);
}

static void draw_rows(int first, int count)
{
    glDrawArrays(GL_QUADS, 4 * SIZE * first, 4 * SIZE * count);
}

static void lock_and_draw_in_red(void)
{
    place(positions, 0);
    paint(RED);
    glVertexPointer(3, GL_FLOAT, sizeof *positions, positions);
    glColorPointer(4, GL_UNSIGNED_BYTE, 0, colors);
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnableClientState(GL_COLOR_ARRAY);
    glLockArraysEXT(0, VERTICES);
    draw_rows(0, ROWS);
    paint(GREEN);
}

TEST(a_later_pass_draws_a_part_of_the_vertices)
{
    GLushort indices[4 * SIZE];
    lock_and_draw_in_red();
    draw_rows(1, 1);
    for (int i = 0; i < COUNT(indices); i++)
        indices[i] = (GLushort)(VERTICES - 1 - i);
    paint(BLUE);
    glDrawElements(GL_QUADS, COUNT(indices), GL_UNSIGNED_SHORT, indices);
    expect_only(0, 1, SIZE, 1, GREEN);
    expect_only(0, ROWS - 1, SIZE, 1, BLUE);
    expect_count(RED, 2 * SIZE);
}

TEST(a_later_pass_draws_more_vertices_than_the_first)
{
    lock_and_draw_in_red();
    place(positions, 8);
    draw_rows(1, 1);
    draw_rows(1, 2);
    draw_rows(0, 2);
    expect_only(0, 8, SIZE, 3, GREEN);
}

TEST(a_change_to_the_last_vertices_is_drawn)
{
    lock_and_draw_in_red();
    for (int i = VERTICES - 4; i < VERTICES; i++)
        positions[i][1] += 20;
    draw_rows(0, ROWS);
    expect_pixel(SIZE - 1, ROWS - 1, RED);
    expect_pixel(SIZE - 1, ROWS - 1 + 20, GREEN);
}

TEST(an_array_that_is_pointed_elsewhere_is_drawn_from_there)
{
    static Positions others;
    lock_and_draw_in_red();
    place(others, 8);
    glVertexPointer(3, GL_FLOAT, sizeof *others, others);
    draw_rows(0, ROWS);
    expect_only(0, 0, SIZE, ROWS, RED);
    expect_only(0, 8, SIZE, ROWS, GREEN);
}

/* The fourth component is 2, which halves the quads. */
TEST(the_same_bytes_are_drawn_in_their_new_format)
{
    lock_and_draw_in_red();
    glVertexPointer(4, GL_FLOAT, sizeof *positions, positions);
    glTranslatef(0.125f, 0.125f, 0);
    draw_rows(0, ROWS);
    expect_only(0, 0, SIZE / 2, ROWS / 2, GREEN);
}

TEST(kept_vertices_outlast_much_other_drawing)
{
    lock_and_draw_in_red();
    for (int i = 0; i < 8; i++) {
        glBegin(GL_TRIANGLES);
        for (int k = 0; k < 60000; k++)
            glVertex3f(-1, -1, 0);
        glEnd();
        glFinish();
    }
    draw_rows(0, ROWS);
    expect_only(0, 0, SIZE, ROWS, GREEN);
}

TEST(an_outlined_pass_lies_where_an_unlocked_one_does)
{
    Picture pictures[2];
    lock_and_draw_in_red();
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
    glTranslatef(0.25f, 0.25f, 0);
    glScalef(3, 5, 1);
    for (int i = 0; i < COUNT(pictures); i++) {
        clear_to(BLACK);
        draw_rows(1, 2);
        pictures[i] = take_picture();
        if (!i)
            glUnlockArraysEXT();
    }
    assert_true(count_pixels(GREEN) > 0);
    assert_int_equal(count_differences(&pictures[0], &pictures[1], 0), 0);
}
