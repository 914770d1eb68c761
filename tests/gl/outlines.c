/* Outlines, points and stippled lines look the same however their vertices arrive, and lie where the filled
 * polygon does. Long primitives of immediate mode lose nothing. */
#include <math.h>
#include <stddef.h>
#include <string.h>

#include "support/window.h"

enum { COLUMNS = 24, MOST_VERTICES = 1200 };

typedef struct Vertex {
    GLshort position[4];
    GLfloat normal[3];
    GLubyte color[4];
    GLboolean flag;
} Vertex;

static Vertex vertices[MOST_VERTICES];

/* Positions are in eighths of a pixel. The zigzag makes faces of both windings in every mode. */
static void make_vertices(void)
{
    for (int i = 0; i < MOST_VERTICES; i++) {
        const int column = i % COLUMNS, row = i / COLUMNS % 5;
        const int x = 33 + (row % 2 ? COLUMNS - column : column) / 2 * 32,
                  y = 33 + row * 88 + (i + i / 6) % 2 * 64;
        vertices[i] = (Vertex){
            .position = {(GLshort)x, (GLshort)y, 0, 1},
            .normal = {0, (float)(i % 3) / 4, i % 5 ? 1 : -1},
            .color = {(GLubyte)(40 * i), (GLubyte)(255 - 9 * i), 128, 255},
            .flag = i % 7 != 3,
        };
    }
    glScalef(0.125f, 0.125f, 1);
}

static void draw_immediately(GLenum mode, int count)
{
    glBegin(mode);
    for (const Vertex *vertex = vertices; vertex < vertices + count; vertex++) {
        glEdgeFlag(vertex->flag);
        glColor4ubv(vertex->color);
        glNormal3fv(vertex->normal);
        glVertex3sv(vertex->position);
    }
    glEnd();
}

static void point_at(const void *base)
{
    const char *bytes = base;
    glVertexPointer(3, GL_SHORT, sizeof(Vertex), bytes + offsetof(Vertex, position));
    glNormalPointer(GL_FLOAT, sizeof(Vertex), bytes + offsetof(Vertex, normal));
    glColorPointer(4, GL_UNSIGNED_BYTE, sizeof(Vertex), bytes + offsetof(Vertex, color));
    glEdgeFlagPointer(sizeof(Vertex), bytes + offsetof(Vertex, flag));
}

static void draw_from_memory(GLenum mode, int count)
{
    point_at(vertices);
    glDrawArrays(mode, 0, count);
}

/* Each array is a binding of its own, which is more than a shader has storage buffers for. */
static void draw_from_separate_arrays(GLenum mode, int count)
{
    static Vertex copies[3][MOST_VERTICES];
    for (int i = 0; i < 3; i++)
        memcpy(copies[i], vertices, sizeof vertices);
    point_at(vertices);
    glNormalPointer(GL_FLOAT, sizeof(Vertex), copies[0]->normal);
    glColorPointer(4, GL_UNSIGNED_BYTE, sizeof(Vertex), copies[1]->color);
    glEdgeFlagPointer(sizeof(Vertex), &copies[2]->flag);
    glDrawArrays(mode, 0, count);
}

enum { SKIPPED = 5 }; /* vertices and indices, at the start of a buffer */

static GLuint fill_buffer(GLenum target, const void *data, size_t size, size_t skipped)
{
    GLuint name;
    glGenBuffers(1, &name);
    glBindBuffer(target, name);
    glBufferData(target, (GLsizeiptr)(skipped + size), NULL, GL_STATIC_DRAW);
    glBufferSubData(target, (GLintptr)skipped, (GLsizeiptr)size, data);
    return name;
}

static void draw_from_buffer(GLenum mode, int count)
{
    const GLuint name = fill_buffer(GL_ARRAY_BUFFER, vertices, sizeof vertices, SKIPPED * sizeof(Vertex));
    point_at(NULL);
    glDrawArrays(mode, SKIPPED, count);
    glDeleteBuffers(1, &name);
}

static void draw_from_two_buffers(GLenum mode, int count)
{
    GLushort wide[MOST_VERTICES];
    GLubyte narrow[MOST_VERTICES];
    for (int i = 0; i < MOST_VERTICES; i++)
        narrow[i] = (GLubyte)(wide[i] = (GLushort)(SKIPPED + i));
    const bool is_wide = SKIPPED + count > 256;
    const size_t size = is_wide ? sizeof *wide : sizeof *narrow;
    const GLuint names[] = {
        fill_buffer(GL_ARRAY_BUFFER, vertices, sizeof vertices, SKIPPED * sizeof(Vertex)),
        fill_buffer(GL_ELEMENT_ARRAY_BUFFER, is_wide ? (void *)wide : narrow, MOST_VERTICES * size,
                    SKIPPED * size),
    };
    point_at(NULL);
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): with a buffer, the pointer is only a number */
    const void *offset = (const void *)(SKIPPED * size);
    glDrawElements(mode, count, is_wide ? GL_UNSIGNED_SHORT : GL_UNSIGNED_BYTE, offset);
    glDeleteBuffers(2, names);
}

static void draw_from_list(GLenum mode, int count)
{
    glNewList(1, GL_COMPILE);
    draw_immediately(mode, count);
    glEndList();
    glCallList(1);
}

static void expect_one_picture(GLenum mode, int count)
{
    static void (*const ways[])(GLenum mode, int count) = {
        draw_from_memory, draw_from_separate_arrays, draw_from_buffer, draw_from_two_buffers, draw_from_list};
    clear_to(BLACK);
    draw_immediately(mode, count);
    const Picture wanted = take_picture();
    expect(count_pixels(BLACK) < SIZE * SIZE, "mode %u draws nothing", mode);
    for (int way = 0; way < COUNT(ways); way++) {
        test_case("mode %u, %d vertices, way %d", mode, count, way);
        clear_to(BLACK);
        ways[way](mode, count);
        const Picture picture = take_picture();
        assert_int_equal(count_differences(&picture, &wanted, 1), 0);
    }
}

static void expect_one_picture_in_modes(GLenum first, GLenum last)
{
    static const GLenum arrays[] = {GL_VERTEX_ARRAY, GL_NORMAL_ARRAY, GL_COLOR_ARRAY, GL_EDGE_FLAG_ARRAY};
    make_vertices();
    for (int i = 0; i < COUNT(arrays); i++)
        glEnableClientState(arrays[i]);
    for (GLenum mode = first; mode <= last; mode++) {
        expect_one_picture(mode, 12);
        expect_one_picture(mode, mode == GL_POLYGON ? 60 : MOST_VERTICES);
    }
}

TEST(lit_outlines_are_the_same_from_every_source)
{
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    glEnable(GL_NORMALIZE);
    glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, 1);
    glColorMaterial(GL_FRONT, GL_AMBIENT_AND_DIFFUSE);
    glEnable(GL_COLOR_MATERIAL);
    expect_one_picture_in_modes(GL_TRIANGLES, GL_POLYGON);
}

/* With no edge flags and nothing that asks which way a face looks, a list needs only the edges. */

static void draw_without_flags(GLenum mode, int count)
{
    glBegin(mode);
    for (int i = 0; i < count; i++) {
        glColor3ub(vertices[i].color[0] / 4, vertices[i].color[1] / 4, 32);
        glVertex3s(vertices[i].position[0], vertices[i].position[1], (GLshort)(i % 3 - 1));
    }
    glEnd();
}

static void expect_one_wireframe(const char *state)
{
    for (GLenum mode = GL_TRIANGLES; mode <= GL_POLYGON; mode++) {
        for (int count = 59; count <= 60; count++) {
            test_case("%s, mode %u, %d vertices", state, mode, count);
            glNewList(1, GL_COMPILE);
            draw_without_flags(mode, count);
            glEndList();
            clear_to(BLACK);
            draw_without_flags(mode, count);
            const Picture wanted = take_picture();
            expect(count_pixels(BLACK) < SIZE * SIZE, "nothing is drawn");
            clear_to(BLACK);
            glCallList(1);
            const Picture picture = take_picture();
            const int differences = count_differences(&picture, &wanted, 1);
            expect(!differences, "%d pixels differ", differences);
        }
    }
}

/* Colours are added, since GL does not say in which order a polygon's edges are drawn. */
static void start_wireframes(void)
{
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE);
    make_vertices();
    glScalef(1, 1, 0.5f);
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
}

TEST(a_wireframe_is_the_same_from_a_list)
{
    start_wireframes();
    expect_one_wireframe("plain");
    glLineWidth(2);
    expect_one_wireframe("wide");
}

TEST(a_wireframe_that_needs_its_faces_is_the_same_from_a_list)
{
    static const GLenum switches[] = {GL_CULL_FACE, GL_LINE_STIPPLE, GL_CLIP_PLANE0};
    start_wireframes();
    glLineStipple(1, 0x1c47);
    glClipPlane(GL_CLIP_PLANE0, (const GLdouble[]){-1, 0, 0, 211});
    for (int i = 0; i < COUNT(switches); i++) {
        glEnable(switches[i]);
        expect_one_wireframe((const char *[]){"culled", "stippled", "clipped"}[i]);
        glDisable(switches[i]);
    }
    glShadeModel(GL_FLAT);
    expect_one_wireframe("flat");
    glShadeModel(GL_SMOOTH);
    glPolygonMode(GL_BACK, GL_POINT);
    expect_one_wireframe("with points behind");
    glPolygonMode(GL_BACK, GL_LINE);
    for (int side = -1; side <= 1; side += 2) {
        glPushMatrix();
        glTranslatef(0, 0, 1.5f * (float)side);
        expect_one_wireframe(side < 0 ? "through the far plane" : "through the near plane");
        glPopMatrix();
    }
}

TEST(two_modes_at_once_are_the_same_from_every_source)
{
    glPolygonMode(GL_BACK, GL_POINT);
    glShadeModel(GL_FLAT);
    expect_one_picture_in_modes(GL_TRIANGLES, GL_POLYGON);
}

TEST(stippled_lines_are_the_same_from_every_source)
{
    glEnable(GL_LINE_STIPPLE);
    glLineStipple(1, 0x1c47);
    expect_one_picture_in_modes(GL_LINES, GL_LINE_STRIP);
}

static void draw_tilted(GLenum mode)
{
    static const GLfloat corners[][3] = {{9, 7, 0.31f}, {55, 11, -0.77f}, {49, 58, 0.13f}, {5, 47, 0.59f}};
    glBegin(mode);
    for (int i = 0; i < 4; i++)
        glVertex3fv(corners[i]);
    glEnd();
}

TEST(a_polygons_points_have_the_depth_of_its_vertices_to_the_bit)
{
    glRotatef(3, 0.01f, 0, 1);
    glEnable(GL_DEPTH_TEST);
    set_color(RED);
    draw_tilted(GL_POINTS);
    glDepthFunc(GL_EQUAL);
    glPolygonMode(GL_FRONT_AND_BACK, GL_POINT);
    set_color(GREEN);
    draw_tilted(GL_QUADS);
    expect_count(GREEN, 4);
    expect_count(RED, 0);
}

TEST(a_face_that_is_filled_beside_outlined_ones_has_its_usual_depth_to_the_bit)
{
    MESA_DEPARTS("the depths differ");
    glEnable(GL_DEPTH_TEST);
    set_color(RED);
    draw_tilted(GL_QUADS);
    const int area = count_pixels(RED);
    glDepthFunc(GL_EQUAL);
    glPolygonMode(GL_BACK, GL_LINE);
    set_color(GREEN);
    draw_tilted(GL_QUADS);
    expect_count(GREEN, area);
}

/* Section 2.12: an edge that clipping adds is a boundary. */
TEST(the_near_plane_adds_an_edge_to_an_outline)
{
    static const GLenum modes[] = {GL_TRIANGLES, GL_TRIANGLE_STRIP, GL_POLYGON};
    MESA_DEPARTS("it leaves that edge out");
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
    set_color(GREEN);
    for (int i = 0; i < COUNT(modes); i++) {
        test_case("mode %u", modes[i]);
        clear_to(BLACK);
        glBegin(modes[i]);
        glVertex3f(8.5f, 8.5f, 0);
        glVertex3f(56.5f, 8.5f, 0);
        glVertex3f(32.5f, 56.5f, 2);
        glEnd();
        expect_rect(22, 32, 20, 1, GREEN);
        expect_rect(0, 33, SIZE, SIZE - 33, BLACK);
    }
}

TEST(a_smooth_polygon_of_many_corners_has_no_seams)
{
    enum { CORNERS = 11 };
    glEnable(GL_POLYGON_SMOOTH);
    glEnable(GL_BLEND);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE);
    clear_to(BLACK);
    glColor3f(0, 0.5f, 0);
    glBegin(GL_POLYGON);
    for (int i = 0; i < CORNERS; i++)
        glVertex2d(32 + 31 * cos(0.3 + 2 * M_PI * i / CORNERS), 32 + 31 * sin(0.3 + 2 * M_PI * i / CORNERS));
    glEnd();
    expect_rect(12, 12, 40, 40, rgba(0, 0.5, 0, 1));
}

/* Long primitives. Each pixel is drawn a known number of times, which the stencil buffer counts. */

enum { LONG_COUNT = 40000 };

static void draw_zigzag(GLenum mode, bool from_array)
{
    static GLfloat positions[LONG_COUNT][2];
    for (int i = 0; i < LONG_COUNT; i++) {
        positions[i][0] = (float)(3 + i / 2 * 7 % 57) + 0.3f;
        positions[i][1] = (float)(3 + i / 16 % 53 + i % 2 * 4) + 0.6f;
    }
    if (from_array) {
        glInterleavedArrays(GL_V2F, 0, positions);
        glDrawArrays(mode, 0, LONG_COUNT);
        return;
    }
    glBegin(mode);
    for (int i = 0; i < LONG_COUNT; i++)
        glVertex2fv(positions[i]);
    glEnd();
}

TEST(a_long_primitive_of_immediate_mode_draws_what_an_array_does)
{
    GLubyte counts[2][SIZE * SIZE];
    glEnable(GL_STENCIL_TEST);
    glStencilOp(GL_KEEP, GL_KEEP, GL_INCR_WRAP);
    glEnable(GL_CULL_FACE);
    for (GLenum mode = GL_POINTS; mode <= GL_POLYGON; mode++) {
        test_case("mode %u", mode);
        for (int from_array = 0; from_array < 2; from_array++) {
            glClear(GL_STENCIL_BUFFER_BIT);
            draw_zigzag(mode, from_array);
            glReadPixels(0, 0, SIZE, SIZE, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, counts[from_array]);
        }
        assert_memory_equal(counts[0], counts[1], sizeof *counts);
    }
}
