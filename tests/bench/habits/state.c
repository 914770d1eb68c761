/* Habits of changing state, or asking for it, between small pieces of geometry. */
#include "bench/assets.h"

static void light_both_sides(void)
{
    lit();
    glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, GL_TRUE);
}

static void set_diffuse(float red, float green, float blue)
{
    glMaterialfv(GL_FRONT_AND_BACK, GL_DIFFUSE, (GLfloat[]){red, green, blue, 1});
}

static void emit_colored_vertex(const MeshVertex *vertex)
{
    set_diffuse(vertex->s, vertex->t, 0.5f);
    glNormal3fv(&vertex->nx);
    glVertex3fv(&vertex->x);
}

static void vertex_material(int frame)
{
    light_both_sides();
    for (int row = 0; row < 60; row++) {
        glBegin(GL_TRIANGLE_STRIP);
        for (int i = row * GRID; i < (row + 1) * GRID; i++) {
            emit_colored_vertex(&mesh[i + GRID]);
            emit_colored_vertex(&mesh[i]);
        }
        glEnd();
    }
}

static void face_material(int frame)
{
    light_both_sides();
    for (int face = 0; face < 5000; face++) {
        set_diffuse((float)(face % 7) / 7, (float)(face % 5) / 5, 0.8f);
        quad_at(cell(face, 100, 5), 3);
    }
}

static void moving_lights(int frame)
{
    lit();
    for (int i = 0; i < 1500; i++) {
        const Place place = cell(i, 50, 10);
        glLightfv(GL_LIGHT0, GL_POSITION, (GLfloat[]){place.x, place.y, 20, 1});
        glPushMatrix();
        glTranslatef(place.x, place.y, 0);
        glCallList(model);
        glPopMatrix();
    }
}

static void line_widths(int frame)
{
    for (int i = 0; i < 3000; i++) {
        const float x = cell(i, 60, 8).x, y = cell(i, 60, 10).y;
        glLineWidth(1 + i % 3);
        glColor3ub(i, 200, 100);
        glBegin(GL_LINES);
        glVertex2f(x + 0.3f, y + 2.3f);
        glVertex2f(x + 7.3f, y + 5.3f);
        glEnd();
    }
}

/* A toolkit clears each widget's rectangle before it draws there. */
static void panels(int frame)
{
    glEnable(GL_SCISSOR_TEST);
    for (int panel = 0; panel < 400; panel++) {
        const Place place = cell(panel, 20, 25);
        glScissor((GLint)place.x, (GLint)place.y, 24, 24);
        glClearColor((float)(panel % 7) / 7, 0.5f, 0.5f, 1);
        glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
        quad_at(place, 10);
    }
    glDisable(GL_SCISSOR_TEST);
    glClearColor(0, 0, 0, 0);
}

static void state_queries(int frame)
{
    GLdouble modelview[16], projection[16];
    GLint viewport[4], binding;
    GLfloat color[4];
    for (int i = 0; i < 5000; i++) {
        glGetDoublev(GL_MODELVIEW_MATRIX, modelview);
        glGetDoublev(GL_PROJECTION_MATRIX, projection);
        glGetIntegerv(GL_VIEWPORT, viewport);
        glGetFloatv(GL_CURRENT_COLOR, color);
        glGetIntegerv(GL_TEXTURE_BINDING_2D, &binding);
        glIsEnabled(GL_BLEND);
        glGetError();
        quad_at(cell(i, 100, 5), 3);
    }
}

static GLuint samples_passed(GLuint query)
{
    GLuint samples = 0;
    glGetQueryObjectuiv(query, GL_QUERY_RESULT, &samples);
    return samples;
}

/* Each occlusion query is waited for as soon as it ends. The last quad shows their mean. */
static void queries_waited(int frame)
{
    enum { QUERIES = 200 };
    static GLuint queries[QUERIES];
    if (!queries[0])
        glGenQueries(QUERIES, queries);
    glEnable(GL_DEPTH_TEST);
    for (int i = 0; i < QUERIES; i++) {
        glBeginQuery(GL_SAMPLES_PASSED, queries[i]);
        quad_at(cell(i, 20, 20), 10);
        glEndQuery(GL_SAMPLES_PASSED);
        samples_passed(queries[i]);
    }
    GLuint total = 0;
    for (int i = 0; i < QUERIES; i++)
        total += samples_passed(queries[i]);
    quad(0, 300, (float)total / QUERIES);
}

const Scene state_habits[] = {
    {.name = "vertex-material", .draw = vertex_material},
    {.name = "face-material", .draw = face_material},
    {.name = "moving-lights", .draw = moving_lights},
    {.name = "line-widths", .draw = line_widths},
    {.name = "panels", .draw = panels},
    {.name = "gets", .draw = state_queries},
    {.name = "queries-waited", .draw = queries_waited},
    {0},
};
