/* What depends on a primitive's facing or on the order of its vertices: stencil by face, and flat shading. */
#include "gl/extensions/extension.h"

enum { FRONT_VALUE = 3, BACK_VALUE = 5 };

/* Through pixel centres, with a corner at (16, 16). */
static void draw_corners(GLenum mode, bool clockwise)
{
    static const float corners[4][2] = {{16.5f, 16.5f}, {48.5f, 16.5f}, {48.5f, 48.5f}, {16.5f, 48.5f}};
    glBegin(mode);
    for (int i = 0; i < 4; i++)
        glVertex2fv(corners[clockwise ? 3 - i : i]);
    glEnd();
}

/* Every pixel that was drawn, and no other, has the value. */
static void expect_stencilled(int value)
{
    static GLubyte stencil[SIZE][SIZE];
    const Picture picture = take_picture();
    glReadPixels(0, 0, SIZE, SIZE, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, stencil);
    expect(count_pixels(WHITE), "nothing was drawn");
    for (int y = 0; y < SIZE; y++)
        for (int x = 0; x < SIZE; x++)
            expect(stencil[y][x] == (picture.pixels[y][x] ? value : 0), "(%d, %d) has %d, not %d", x, y,
                   stencil[y][x], value);
    glClear(GL_COLOR_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
}

static void set_two_sides(void)
{
    glEnable(GL_STENCIL_TEST);
    glEnable(GL_STENCIL_TEST_TWO_SIDE_EXT);
    for (int back = 1; back >= 0; back--) {
        glActiveStencilFaceEXT(back ? GL_BACK : GL_FRONT);
        glStencilFunc(GL_ALWAYS, back ? BACK_VALUE : FRONT_VALUE, ~0u);
        glStencilOp(GL_KEEP, GL_KEEP, GL_REPLACE);
    }
}

EXTENSION(EXT_stencil_two_side)
{
    glNewList(1, GL_COMPILE);
    set_two_sides();
    glEndList();
    glCallList(1);
    for (int i = 0; i < 4; i++) {
        const bool clockwise = i & 1, front_is_clockwise = i & 2;
        glFrontFace(front_is_clockwise ? GL_CW : GL_CCW);
        draw_corners(GL_QUADS, clockwise);
        expect_stencilled(clockwise == front_is_clockwise ? FRONT_VALUE : BACK_VALUE);
    }
    glDisable(GL_STENCIL_TEST_TWO_SIDE_EXT);
    draw_corners(GL_QUADS, false);
    expect_stencilled(FRONT_VALUE);
    glActiveStencilFaceEXT(GL_BACK);
    assert_int_equal(get_integer(GL_STENCIL_REF), BACK_VALUE);
    expect_error(GL_INVALID_ENUM, glActiveStencilFaceEXT(GL_FRONT_AND_BACK));
}

TEST(what_is_not_a_polygon_takes_the_front_stencil_state)
{
    static const GLenum modes[] = {GL_POINTS, GL_LINES, GL_LINE_LOOP};
    set_two_sides();
    for (int i = 0; i < 4; i++) {
        glFrontFace(i & 1 ? GL_CW : GL_CCW);
        glLineWidth(i & 2 ? 3 : 1);
        glPointSize(i & 2 ? 3 : 1);
        test_case("case %d, rectangles", i);
        glWindowPos2i(8, 8);
        glBitmap(8, 1, 0, 0, 0, 4, BYTES(0xff));
        glPixelZoom(i & 2 ? -2 : 2, 2);
        glDrawPixels(1, 1, GL_RGBA, GL_UNSIGNED_BYTE, BYTES(255, 255, 255, 255));
        if (on_mesa())
            clear_to(CLEAR); /* it gives a mirrored rectangle the back */
        else
            expect_stencilled(FRONT_VALUE);
        for (int k = 0; k < COUNT(modes); k++) {
            test_case("case %d, mode %u", i, modes[k]);
            draw_corners(modes[k], true);
            expect_stencilled(FRONT_VALUE);
        }
    }
}

TEST(an_outline_takes_its_polygons_stencil_state)
{
    MESA_DEPARTS("it takes an outline for lines or points, which face the front");
    set_two_sides();
    for (int i = 0; i < 32; i++) {
        const bool clockwise = i & 1, front_is_clockwise = i & 2;
        test_case("case %d", i);
        glFrontFace(front_is_clockwise ? GL_CW : GL_CCW);
        glLineWidth(i & 4 ? 3 : 1);
        glPointSize(i & 4 ? 3 : 1);
        glPolygonMode(GL_FRONT_AND_BACK, i & 8 ? GL_POINT : GL_LINE);
        draw_corners(i & 16 ? GL_TRIANGLE_FAN : GL_QUADS, clockwise);
        expect_stencilled(clockwise == front_is_clockwise ? FRONT_VALUE : BACK_VALUE);
    }
}

TEST(a_clear_takes_the_front_stencil_mask)
{
    set_two_sides();
    glStencilMask(0x0f);
    glActiveStencilFaceEXT(GL_BACK);
    glStencilMask(0xf0);
    glClearStencil(0xff);
    glClear(GL_STENCIL_BUFFER_BIT);
    assert_int_equal(read_stencil(0, 0), 0x0f);
}

EXTENSION(ATI_separate_stencil)
{
    const PFNGLSTENCILOPSEPARATEATIPROC set_operations =
        (PFNGLSTENCILOPSEPARATEATIPROC)glXGetProcAddress((const GLubyte *)"glStencilOpSeparateATI");
    const PFNGLSTENCILFUNCSEPARATEATIPROC set_functions =
        (PFNGLSTENCILFUNCSEPARATEATIPROC)glXGetProcAddress((const GLubyte *)"glStencilFuncSeparateATI");
    glEnable(GL_STENCIL_TEST);
    glNewList(1, GL_COMPILE);
    set_operations(GL_FRONT, GL_KEEP, GL_KEEP, GL_INCR);
    set_operations(GL_BACK, GL_KEEP, GL_KEEP, GL_DECR_WRAP);
    glEndList();
    glCallList(1);
    draw_corners(GL_QUADS, false);
    expect_stencilled(1);
    draw_corners(GL_QUADS, true);
    expect_stencilled(255);
    set_functions(GL_ALWAYS, GL_NEVER, 0, ~0u);
    draw_corners(GL_QUADS, true);
    expect_window(CLEAR);
    expect_error(GL_INVALID_ENUM, set_operations(GL_LEFT, GL_KEEP, GL_KEEP, GL_KEEP));
    expect_error(GL_INVALID_ENUM, set_functions(GL_ALWAYS, GL_KEEP, 0, 0));
}

/* Each has two primitives, or a polygon's two ends, and a pixel within each. */
typedef struct Shape {
    GLenum mode;
    int count;
    float vertices[8][2];
    int pixels[2][2];
    int first[2], last[2]; /* the provoking vertices under each convention */
} Shape;

/* clang-format off */
static const Shape shapes[] = {
    {GL_LINES, 4, {{8, 8.5f}, {56, 8.5f}, {8, 56.5f}, {56, 56.5f}}, {{32, 8}, {32, 56}}, {0, 2}, {1, 3}},
    {GL_LINE_STRIP, 3, {{8, 8.5f}, {56.5f, 8.5f}, {56.5f, 56}}, {{32, 8}, {56, 32}}, {0, 1}, {1, 2}},
    {GL_LINE_LOOP, 3, {{8.5f, 8.5f}, {56, 8.5f}, {8.5f, 56}}, {{32, 8}, {8, 32}}, {0, 2}, {1, 0}},
    {GL_TRIANGLES, 6, {{8, 8}, {56, 8}, {8, 56}, {56, 8}, {56, 56}, {8, 56}}, {{16, 16}, {48, 48}}, {0, 3}, {2, 5}},
    {GL_TRIANGLE_STRIP, 4, {{8, 8}, {56, 8}, {8, 56}, {56, 56}}, {{16, 16}, {48, 48}}, {0, 1}, {2, 3}},
    {GL_TRIANGLE_FAN, 4, {{8, 8}, {56, 8}, {56, 56}, {8, 56}}, {{48, 16}, {16, 48}}, {1, 2}, {2, 3}},
    {GL_QUADS, 8, {{8, 8}, {32, 8}, {32, 56}, {8, 56}, {32, 8}, {56, 8}, {56, 56}, {32, 56}}, {{16, 16}, {48, 48}}, {0, 4}, {3, 7}},
    {GL_QUAD_STRIP, 6, {{8, 56}, {8, 8}, {32, 56}, {32, 8}, {56, 56}, {56, 8}}, {{16, 16}, {48, 48}}, {0, 2}, {3, 5}},
    {GL_POLYGON, 5, {{8, 8}, {56, 8}, {56, 56}, {32, 60}, {8, 56}}, {{48, 16}, {12, 48}}, {0, 0}, {0, 0}},
};
/* clang-format on */

static const GLubyte reds[8][4] = {{10, 0, 0, 255},  {40, 0, 0, 255},  {70, 0, 0, 255},  {100, 0, 0, 255},
                                   {130, 0, 0, 255}, {160, 0, 0, 255}, {190, 0, 0, 255}, {220, 0, 0, 255}};

static const int *provoking_vertices(const Shape *shape, GLenum convention)
{
    const bool is_quads = shape->mode == GL_QUADS || shape->mode == GL_QUAD_STRIP;
    const bool follows = !is_quads || get_integer(GL_QUADS_FOLLOW_PROVOKING_VERTEX_CONVENTION_EXT);
    return convention == GL_FIRST_VERTEX_CONVENTION_EXT && follows ? shape->first : shape->last;
}

typedef enum Way { WAY_IMMEDIATE, WAY_ARRAYS, WAY_ELEMENTS, WAY_LIST, WAY_COUNT } Way;

static void draw_immediately(const Shape *shape)
{
    glBegin(shape->mode);
    for (int i = 0; i < shape->count; i++) {
        glColor4ubv(reds[i]);
        glVertex2fv(shape->vertices[i]);
    }
    glEnd();
}

static void draw_shape(const Shape *shape, Way way)
{
    glVertexPointer(2, GL_FLOAT, 0, shape->vertices);
    if (way == WAY_IMMEDIATE)
        draw_immediately(shape);
    else if (way == WAY_ARRAYS)
        glDrawArrays(shape->mode, 0, shape->count);
    else if (way == WAY_ELEMENTS)
        glDrawElements(shape->mode, shape->count, GL_UNSIGNED_BYTE, BYTES(0, 1, 2, 3, 4, 5, 6, 7));
    else
        glCallList(1 + shape->mode);
}

static const GLenum conventions[] = {GL_FIRST_VERTEX_CONVENTION_EXT, GL_LAST_VERTEX_CONVENTION_EXT};

EXTENSION(EXT_provoking_vertex)
{
    expect_error(GL_INVALID_ENUM, glProvokingVertexEXT(GL_FLAT));
    glShadeModel(GL_FLAT);
    glColorPointer(4, GL_UNSIGNED_BYTE, 0, reds);
    glEnableClientState(GL_COLOR_ARRAY);
    glEnableClientState(GL_VERTEX_ARRAY);
    for (Way way = 0; way < WAY_COUNT; way++) {
        for (const Shape *shape = shapes; shape < shapes + COUNT(shapes); shape++) {
            glNewList(1 + shape->mode, GL_COMPILE);
            draw_immediately(shape);
            glEndList();
            for (int k = 0; k < COUNT(conventions); k++) {
                test_case("mode %u, way %d, convention %d", shape->mode, way, k);
                glProvokingVertexEXT(conventions[k]);
                clear_to(CLEAR);
                draw_shape(shape, way);
                const int *wanted = provoking_vertices(shape, conventions[k]);
                for (int i = 0; i < 2; i++)
                    expect_pixel(shape->pixels[i][0], shape->pixels[i][1],
                                 (Color)reds[wanted[i]][0] << 24 | 255);
            }
        }
    }
}

TEST(the_convention_can_change_between_draws)
{
    const Shape *strip = shapes;
    while (strip->mode != GL_TRIANGLE_STRIP)
        strip++;
    glShadeModel(GL_FLAT);
    for (int k = 0; k < 4; k++) {
        glProvokingVertexEXT(conventions[k % 2]);
        glPolygonMode(GL_FRONT_AND_BACK, k < 2 ? GL_FILL : GL_LINE);
        glLineWidth(3);
        glLoadIdentity();
        glTranslatef(k % 2 ? 32 : 0, k < 2 ? 0 : 32, 0);
        glScalef(0.5f, 0.5f, 1);
        draw_immediately(strip);
    }
    for (int k = 0; k < 4; k++) {
        test_case("draw %d", k);
        const int *wanted = provoking_vertices(strip, conventions[k % 2]);
        expect_pixel(k % 2 * 32 + 16, k / 2 * 32 + 4, (Color)reds[wanted[0]][0] << 24 | 255);
        expect_pixel(k % 2 * 32 + 16, k / 2 * 32 + 27, (Color)reds[wanted[1]][0] << 24 | 255);
    }
}

TEST(feedback_follows_the_first_vertex_convention)
{
    enum { VERTEX_WORDS = 7, RED_WORD = 3 };
    glShadeModel(GL_FLAT);
    glProvokingVertexEXT(GL_FIRST_VERTEX_CONVENTION_EXT);
    MESA_DEPARTS("it feeds back each vertex's own colour");
    for (const Shape *shape = shapes; shape < shapes + COUNT(shapes); shape++) {
        GLfloat fed[256];
        test_case("mode %u", shape->mode);
        glFeedbackBuffer(COUNT(fed), GL_3D_COLOR, fed);
        glRenderMode(GL_FEEDBACK);
        draw_immediately(shape);
        const int end = glRenderMode(GL_RENDER);
        const int *wanted = provoking_vertices(shape, GL_FIRST_VERTEX_CONVENTION_EXT);
        expect_near(fed[(*fed == GL_POLYGON_TOKEN ? 2 : 1) + RED_WORD] * 255, reds[wanted[0]][0], 1);
        expect_near(fed[end - VERTEX_WORDS + RED_WORD] * 255, reds[wanted[1]][0], 1);
    }
}
