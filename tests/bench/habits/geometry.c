/* Habits of CAD programs and games in drawing outlines, lines, points, arrays and lists. */
#include <string.h>

#include "bench/assets.h"

/* A machine part of 6,241 quads, from every second row and column of the mesh. */
static void emit_part(void)
{
    const float scale = 1.9f;
    for (int row = 0; row + 2 < GRID; row += 2) {
        glBegin(GL_QUAD_STRIP);
        for (int i = 0; i < GRID; i++) {
            const MeshVertex *vertex = &mesh[(i % 2 ? row : row + 2) * GRID + i / 2 * 2];
            glNormal3fv(&vertex->nx);
            glVertex3f(scale * vertex->x, scale * vertex->y, 0.5f * vertex->nx);
        }
        glEnd();
    }
}

static void compile_part(GLuint list)
{
    glNewList(list, GL_COMPILE);
    emit_part();
    glEndList();
}

static void call_part(void)
{
    static GLuint part;
    if (!part) {
        part = glGenLists(1);
        compile_part(part);
    }
    glCallList(part);
}

static void wireframe(int frame)
{
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
    call_part();
}

static void wireframe_lit(int frame)
{
    lit();
    glEnable(GL_DEPTH_TEST);
    wireframe(frame);
}

/* Nearly all of the part is outside the window. */
static void zoomed_wireframe(int frame)
{
    glPushMatrix();
    glScalef(12, 12, 1);
    glTranslatef(-100, -100, 0);
    wireframe_lit(frame);
    glPopMatrix();
}

static void hidden_line(int frame)
{
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_POLYGON_OFFSET_FILL);
    glPolygonOffset(1, 1);
    glPolygonMode(GL_FRONT_AND_BACK, GL_FILL);
    glColor3f(0, 0, 0.3f);
    call_part();
    glColor3f(1, 1, 1);
    wireframe(frame);
}

static void clip_planes(int frame)
{
    static const GLdouble planes[2][4] = {{-1, 0, 0, 150}, {0, -1, 0, 250}};
    for (int i = 0; i < 2; i++) {
        glClipPlane(GL_CLIP_PLANE0 + i, planes[i]);
        glEnable(GL_CLIP_PLANE0 + i);
    }
    lit();
    glEnable(GL_DEPTH_TEST);
    call_part();
}

static void feedback(int frame)
{
    enum { CAPACITY = 1 << 20 };
    static GLfloat values[CAPACITY];
    glFeedbackBuffer(CAPACITY, GL_3D_COLOR, values);
    glRenderMode(GL_FEEDBACK);
    lit();
    call_part();
    const GLint written = glRenderMode(GL_RENDER);
    quad(0, 0, written > 0 ? 100 : 10);
}

static void rebuilt_list(int frame)
{
    lit();
    compile_part(model);
    glCallList(model);
}

/* An assembly with a list for each of its small parts. */
static void many_lists(int frame)
{
    enum { PARTS = 4000 };
    static GLuint base;
    if (!base) {
        base = glGenLists(PARTS);
        for (int i = 0; i < PARTS; i++) {
            const Place origin = cell(i, 64, 8);
            glNewList(base + i, GL_COMPILE);
            glColor3ub(i, 128, 255);
            for (int face = 0; face < 9; face++)
                quad(origin.x + cell(face, 3, 2).x, origin.y + cell(face, 3, 2).y, 1.5f);
            glEndList();
        }
    }
    for (GLuint list = base; list < base + PARTS; list++)
        glCallList(list);
}

static void plain_lines(int frame)
{
    glBegin(GL_LINES);
    for (int i = 0; i < 10000; i++) {
        const Place place = cell(i, 100, 5);
        glColor3ub(i, 255 - i / 40, 200);
        glVertex2f(place.x + 2.3f, place.y + 2.3f);
        glVertex2f(place.x + 12.3f, place.y + 6.3f);
    }
    glEnd();
}

static void smooth_lines(int frame)
{
    glEnable(GL_BLEND);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    glEnable(GL_LINE_SMOOTH);
    plain_lines(frame);
}

static void wide_lines(int frame)
{
    glLineWidth(3);
    plain_lines(frame);
}

static void points(int frame)
{
    glPointSize(2);
    glPushMatrix();
    glScalef(1.9f, 1.9f, 1);
    glInterleavedArrays(GL_T2F_N3F_V3F, 0, mesh);
    glDrawArrays(GL_POINTS, 0, GRID * GRID);
    glPopMatrix();
}

static void doubles(int frame)
{
    static struct {
        GLdouble normal[3], position[3];
    } vertices[GRID * GRID];
    static bool converted;
    for (int i = 0; !converted && i < GRID * GRID; i++) {
        const MeshVertex *from = &mesh[i];
        memcpy(vertices[i].normal, (GLdouble[]){from->nx, from->ny, from->nz}, sizeof vertices[i].normal);
        memcpy(vertices[i].position, (GLdouble[]){from->x, from->y, from->z}, sizeof vertices[i].position);
    }
    converted = true;
    lit();
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnableClientState(GL_NORMAL_ARRAY);
    glNormalPointer(GL_DOUBLE, sizeof *vertices, vertices->normal);
    glVertexPointer(3, GL_DOUBLE, sizeof *vertices, vertices->position);
    glDrawElements(GL_TRIANGLES, sizeof mesh_indices / sizeof *mesh_indices, GL_UNSIGNED_SHORT, mesh_indices);
}

/* Quake III draws several passes over each surface while its arrays are locked. */
static void locked(int frame)
{
    enum { SURFACES = 30, ROWS = 4, PASSES = 3 };
    const PFNGLLOCKARRAYSEXTPROC lock =
        (PFNGLLOCKARRAYSEXTPROC)glXGetProcAddress((const GLubyte *)"glLockArraysEXT");
    const PFNGLUNLOCKARRAYSEXTPROC unlock = glXGetProcAddress((const GLubyte *)"glUnlockArraysEXT");
    glEnable(GL_TEXTURE_2D);
    glBlendFunc(GL_DST_COLOR, GL_ONE);
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_LEQUAL);
    for (int surface = 0; surface < SURFACES; surface++) {
        glInterleavedArrays(GL_T2F_N3F_V3F, 0, &mesh[surface * ROWS * GRID]);
        lock(0, ROWS * GRID);
        for (int pass = 0; pass < PASSES; pass++) {
            (pass == 0 ? glDisable : glEnable)(GL_BLEND);
            glBindTexture(GL_TEXTURE_2D, textures[(surface + pass) % TEXTURES]);
            glDrawElements(GL_TRIANGLES, (ROWS - 1) * (GRID - 1) * 6, GL_UNSIGNED_SHORT, mesh_indices);
        }
        unlock();
    }
}

const Scene geometry_habits[] = {
    {.name = "wireframe", .draw = wireframe},
    {.name = "wireframe-lit", .draw = wireframe_lit},
    {.name = "zoomed-wireframe", .draw = zoomed_wireframe},
    {.name = "hidden-line", .draw = hidden_line},
    {.name = "clip-planes", .draw = clip_planes},
    {.name = "feedback", .draw = feedback},
    {.name = "rebuilt-list", .draw = rebuilt_list},
    {.name = "many-lists", .draw = many_lists},
    {.name = "plain-lines", .draw = plain_lines},
    {.name = "smooth-lines", .draw = smooth_lines},
    {.name = "wide-lines", .draw = wide_lines},
    {.name = "points", .draw = points},
    {.name = "doubles", .draw = doubles},
    {.name = "locked", .draw = locked},
    {0},
};
