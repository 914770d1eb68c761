/* Merging and reordering change no bit of a frame. Each seed makes frames of random calls, and draws them in
 * contexts with and without those optimisations. PROPERTY_SEEDS sets how many seeds are tried.
 *
 * lavapipe compiles for every new combination of state, so state comes from a few looks. */
#include <stdlib.h>
#include <string.h>

#include "device/context.h"

enum {
    SIDE = 128,
    FRAMES = 3,
    STEPS = 250, /* in a frame; most are several calls */
    DEFAULT_SEEDS = 12,
    TEXTURES = 3,
    TEXTURE_SIDE = 4,
    LISTS = 3,
    QUERIES = 16,
    MOST_VERTICES = 12,
    BUFFER_VERTICES = 48,
};

typedef struct Frame {
    Color colors[SIDE * SIDE];
    GLuint depths[SIDE * SIDE];
    GLuint stencils[SIDE * SIDE];
    GLuint counts[QUERIES];
} Frame;

typedef struct Run {
    Frame frames[FRAMES];
    unsigned draws, pipeline_binds; /* of all seeds so far */
} Run;

/* As GL_T2F_C4UB_V3F has it. */
typedef struct Vertex {
    GLfloat texcoord[2];
    Color color;
    GLfloat position[3];
} Vertex;

typedef struct Look {
    bool textured, blended, lit, depth_tested, stencilled;
} Look;

/* The first few are for sprites. */
enum { SPRITE_LOOKS = 4 };
static const Look looks[] = {
    {.textured = false},
    {.textured = true},
    {.textured = true, .blended = true},
    {.blended = true, .stencilled = true},
    {.depth_tested = true, .lit = true},
    {.depth_tested = true, .textured = true},
};

static GLuint queries_begun;
static bool query_is_open;

static bool chance(uint32_t one_in)
{
    return !random_below(one_in);
}

static Color random_color(void)
{
    const Color high = random_below(1 << 16);
    return high << 16 | random_below(1 << 16);
}

static void set_enabled(GLenum name, bool enabled)
{
    if (enabled)
        glEnable(name);
    else
        glDisable(name);
}

/* State */

static void set_look(const Look *look)
{
    set_enabled(GL_TEXTURE_2D, look->textured);
    set_enabled(GL_BLEND, look->blended);
    set_enabled(GL_LIGHTING, look->lit);
    set_enabled(GL_DEPTH_TEST, look->depth_tested);
    set_enabled(GL_STENCIL_TEST, look->stencilled);
}

static void change_look(void)
{
    set_look(&looks[random_below(COUNT(looks))]);
}

static void change_color(void)
{
    set_color(random_color());
}

static void change_material(void)
{
    GLfloat color[4];
    for (int i = 0; i < COUNT(color); i++)
        color[i] = random_between(0, 1);
    glMaterialfv(GL_FRONT, RANDOM_OF(GLenum, GL_DIFFUSE, GL_EMISSION), color);
}

static void change_matrix(void)
{
    const float x = random_between(0, SIDE), y = random_between(0, SIDE);
    glLoadIdentity();
    glTranslatef(x, y, 0);
    if (chance(2))
        glRotatef(random_between(0, 360), 0, 0, 1);
}

static void change_texture(void)
{
    glBindTexture(GL_TEXTURE_2D, 1 + random_below(TEXTURES));
}

static void change_stencil_reference(void)
{
    glStencilFunc(GL_NOTEQUAL, (GLint)random_below(4), 3);
}

static void change_scissor(void)
{
    const GLint x = (GLint)random_below(SIDE / 4), y = (GLint)random_below(SIDE / 4);
    glScissor(x, y, SIDE * 3 / 4, SIDE * 3 / 4);
    set_enabled(GL_SCISSOR_TEST, chance(3));
}

static void change_viewport(void)
{
    const GLint x = (GLint)random_below(32) - 16, y = (GLint)random_below(32) - 16;
    const GLsizei side = RANDOM_OF(GLsizei, SIDE, SIDE, SIDE - 27, SIDE + 13);
    glViewport(x, y, side, side);
}

static void toggle_query(void)
{
    if (query_is_open) {
        glEndQuery(GL_SAMPLES_PASSED);
        query_is_open = false;
    } else if (queries_begun < QUERIES) {
        glBeginQuery(GL_SAMPLES_PASSED, ++queries_begun);
        query_is_open = true;
    }
}

/* A small one, so that it hides little of what has been drawn. */
static void clear_patch(void)
{
    const GLint x = (GLint)random_below(SIDE), y = (GLint)random_below(SIDE);
    glPushAttrib(GL_SCISSOR_BIT);
    glEnable(GL_SCISSOR_TEST);
    glScissor(x, y, 24, 24);
    glClearColor(random_between(0, 1), 0.5f, 0.25f, 1);
    glClear(RANDOM_OF(GLbitfield, GL_COLOR_BUFFER_BIT, GL_DEPTH_BUFFER_BIT, GL_STENCIL_BUFFER_BIT));
    glPopAttrib();
}

/* Data */

static void choose_vertices(Vertex *vertices, int count)
{
    for (Vertex *vertex = vertices; vertex < vertices + count; vertex++) {
        for (int i = 0; i < 2; i++) {
            vertex->texcoord[i] = random_between(0, 1);
            vertex->position[i] = random_between(-10, 10);
        }
        vertex->position[2] = random_between(-1, 1);
        vertex->color = random_color();
    }
}

static void write_texels(GLint x, GLint y, GLsizei side)
{
    Color texels[TEXTURE_SIDE * TEXTURE_SIDE];
    for (int i = 0; i < side * side; i++)
        texels[i] = random_color();
    glTexSubImage2D(GL_TEXTURE_2D, 0, x, y, side, side, GL_RGBA, GL_UNSIGNED_BYTE, texels);
}

static void update_texture(void)
{
    const GLint x = (GLint)random_below(TEXTURE_SIDE - 1), y = (GLint)random_below(TEXTURE_SIDE - 1);
    write_texels(x, y, 2);
}

static void replace_buffer(void)
{
    Vertex vertices[BUFFER_VERTICES];
    choose_vertices(vertices, BUFFER_VERTICES);
    glBindBuffer(GL_ARRAY_BUFFER, 1);
    glBufferData(GL_ARRAY_BUFFER, sizeof vertices, vertices, GL_DYNAMIC_DRAW);
}

static void update_buffer(void)
{
    Vertex vertices[MOST_VERTICES];
    choose_vertices(vertices, MOST_VERTICES);
    const uint32_t first = random_below(BUFFER_VERTICES - MOST_VERTICES);
    glBindBuffer(GL_ARRAY_BUFFER, 1);
    if (chance(2)) {
        glBufferSubData(GL_ARRAY_BUFFER, (GLintptr)(first * sizeof(Vertex)), sizeof vertices, vertices);
        return;
    }
    Vertex *mapped = glMapBuffer(GL_ARRAY_BUFFER, GL_READ_WRITE);
    assert_non_null(mapped);
    memcpy(mapped + first, vertices, sizeof vertices);
    assert_true(glUnmapBuffer(GL_ARRAY_BUFFER));
}

/* Draws */

static GLenum random_mode(void)
{
    if (chance(5))
        return RANDOM_OF(GLenum, GL_POINTS, GL_LINES, GL_LINE_STRIP, GL_LINE_LOOP);
    return RANDOM_OF(GLenum, GL_TRIANGLES, GL_TRIANGLE_STRIP, GL_TRIANGLE_FAN, GL_QUADS, GL_QUAD_STRIP,
                     GL_POLYGON);
}

/* Some leave a primitive incomplete. */
static int random_count(void)
{
    return 3 + (int)random_below(MOST_VERTICES - 2);
}

static void send_vertices(GLenum mode, int count, bool colored)
{
    Vertex vertices[MOST_VERTICES];
    choose_vertices(vertices, count);
    glBegin(mode);
    for (const Vertex *vertex = vertices; vertex < vertices + count; vertex++) {
        if (colored)
            set_color(vertex->color);
        glTexCoord2fv(vertex->texcoord);
        glVertex3fv(vertex->position);
    }
    glEnd();
}

static void draw_immediate(void)
{
    const GLenum mode = random_mode();
    const int count = random_count();
    send_vertices(mode, count, chance(2));
}

/* In one of three ways, from arrays of BUFFER_VERTICES. */
static void draw_bound_arrays(void)
{
    const GLenum mode = random_mode();
    const int count = random_count();
    GLushort indices[MOST_VERTICES];
    for (int i = 0; i < MOST_VERTICES; i++)
        indices[i] = (GLushort)random_below(BUFFER_VERTICES - MOST_VERTICES);
    switch (random_below(3)) {
    case 0:
        glDrawArrays(mode, indices[0], count);
        break;
    case 1:
        glDrawElements(mode, count, GL_UNSIGNED_SHORT, indices);
        break;
    default:
        glBegin(mode);
        for (int i = 0; i < count; i++)
            glArrayElement(indices[i]);
        glEnd();
    }
    /* GL leaves the current colour undefined after an array of colours. */
    change_color();
}

static void draw_from_memory(void)
{
    Vertex vertices[BUFFER_VERTICES];
    choose_vertices(vertices, BUFFER_VERTICES);
    glBindBuffer(GL_ARRAY_BUFFER, 0);
    glInterleavedArrays(GL_T2F_C4UB_V3F, 0, vertices);
    draw_bound_arrays();
}

static void draw_from_buffer(void)
{
    glBindBuffer(GL_ARRAY_BUFFER, 1);
    glInterleavedArrays(GL_T2F_C4UB_V3F, 0, NULL);
    draw_bound_arrays();
}

/* The first is a lone quad, and the last is too large to be copied into a batch. */
static void compile_list(GLuint list)
{
    static const int quads[LISTS] = {1, 3, 40};
    glNewList(list, GL_COMPILE);
    for (int i = 0; i < quads[list - 1]; i++)
        send_vertices(GL_QUADS, 4, false);
    glEndList();
}

static void replace_list(void)
{
    compile_list(1 + random_below(LISTS));
}

/* Draws that differ only in their matrix, colour and material. */
static void draw_objects(void)
{
    const GLuint list = random_below(LISTS + 1);
    const uint32_t count = 1 + random_below(chance(8) && list != LISTS ? 80 : 8);
    for (uint32_t i = 0; i < count; i++) {
        change_matrix();
        if (chance(2))
            change_color();
        if (chance(3))
            change_material();
        if (list)
            glCallList(list);
        else
            send_vertices(GL_TRIANGLES, 3, false);
    }
}

static void draw_text(void)
{
    const GLint x = (GLint)random_below(SIDE), y = (GLint)random_below(SIDE);
    glWindowPos2i(x, y);
    for (uint32_t rest = 1 + random_below(6); rest; rest--) {
        Color rows[8];
        for (int i = 0; i < COUNT(rows); i++)
            rows[i] = random_color();
        glBitmap(7, COUNT(rows), 0, 0, random_between(4, 8), 0, (const GLubyte *)rows);
    }
}

/* Sprites */

typedef struct Box {
    float low[2], high[2];
} Box;

/* Most edges lie just outside the centres of their last pixels, where bounds have the least to spare. */
static float random_overhang(void)
{
    return chance(4) ? random_between(0, 1) : random_between(0.02f, 0.24f);
}

static void draw_sprite(const int first[2], const int last[2], bool rotated)
{
    Box box;
    for (int axis = 0; axis < 2; axis++) {
        box.low[axis] = (float)first[axis] + 0.5f - random_overhang();
        box.high[axis] = (float)last[axis] + 0.5f + random_overhang();
    }
    set_look(&looks[random_below(SPRITE_LOOKS)]);
    change_texture();
    change_color();
    glPushMatrix();
    if (rotated || chance(2)) {
        /* The matrix places it, about its centre. */
        const float x = (box.low[0] + box.high[0]) / 2, y = (box.low[1] + box.high[1]) / 2;
        glTranslatef(x, y, 0);
        if (rotated)
            glRotatef(random_between(0, 360), 0, 0, 1);
        box = (Box){.low = {box.low[0] - x, box.low[1] - y}, .high = {box.high[0] - x, box.high[1] - y}};
    }
    glBegin(GL_QUADS);
    for (int corner = 0; corner < 4; corner++) {
        const bool right = corner == 1 || corner == 2, top = corner >= 2;
        glTexCoord2f(right, top);
        glVertex2f(right ? box.high[0] : box.low[0], top ? box.high[1] : box.low[1]);
    }
    glEnd();
    glPopMatrix();
}

/* A line of sprites in one of four directions, each with its own state. Each abuts the one before, or shares
 * one column or row with it, so that only exact bounds keep the two in order. */
static void line_up_sprites(void)
{
    const int axis = (int)random_below(2);
    const bool forward = chance(2), rotated = chance(4);
    int first[2], last[2];
    first[!axis] = (int)random_below(SIDE);
    last[!axis] = first[!axis] + 1 + (int)random_below(5);
    glPushAttrib(GL_ENABLE_BIT | GL_VIEWPORT_BIT);
    glPushMatrix();
    glLoadIdentity();
    if (!chance(4))
        glViewport(0, 0, SIDE, SIDE);
    for (int along = -4; along < SIDE;) {
        const int end = along + 1 + (int)random_below(4);
        first[axis] = forward ? along : SIDE - 1 - end;
        last[axis] = forward ? end : SIDE - 1 - along;
        draw_sprite(first, last, rotated);
        along = end + (int)random_below(3);
    }
    glPopMatrix();
    glPopAttrib();
}

/* A crowd of sprites, most of which are free to move far ahead in the order. */
static void scatter_sprites(void)
{
    const bool rotated = chance(2);
    glPushAttrib(GL_ENABLE_BIT);
    glPushMatrix();
    if (chance(2))
        glLoadIdentity();
    for (int i = 0; i < 80; i++) {
        int first[2], last[2];
        for (int axis = 0; axis < 2; axis++) {
            first[axis] = (int)random_below(SIDE + 8) - 8;
            last[axis] = first[axis] + (int)random_below(10);
        }
        draw_sprite(first, last, rotated);
    }
    glPopMatrix();
    glPopAttrib();
}

/* Frames */

static const struct Step {
    void (*function)(void);
    uint32_t weight;
} steps[] = {
    {change_look, 6},      {change_color, 6},     {change_material, 3},
    {change_matrix, 14},   {change_texture, 4},   {change_stencil_reference, 1},
    {change_scissor, 1},   {change_viewport, 1},  {toggle_query, 2},
    {clear_patch, 2},      {update_texture, 3},   {replace_buffer, 1},
    {update_buffer, 3},    {replace_list, 1},     {draw_immediate, 18},
    {draw_from_memory, 9}, {draw_from_buffer, 9}, {draw_objects, 4},
    {draw_text, 3},        {line_up_sprites, 4},  {scatter_sprites, 2},
};

static void take_step(void)
{
    uint32_t total = 0;
    for (int i = 0; i < COUNT(steps); i++)
        total += steps[i].weight;
    const struct Step *step = steps;
    for (uint32_t rest = random_below(total); rest >= step->weight; step++)
        rest -= step->weight;
    step->function();
}

static void set_up(void)
{
    glMatrixMode(GL_PROJECTION);
    glOrtho(0, SIDE, 0, SIDE, -2, 2);
    glMatrixMode(GL_MODELVIEW);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    glStencilOp(GL_INCR, GL_KEEP, GL_REPLACE);
    glEnable(GL_LIGHT0);
    change_stencil_reference();
    for (GLuint texture = 1; texture <= TEXTURES; texture++) {
        glBindTexture(GL_TEXTURE_2D, texture);
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, TEXTURE_SIDE, TEXTURE_SIDE, 0, GL_RGBA, GL_UNSIGNED_BYTE,
                     NULL);
        set_filters(GL_TEXTURE_2D, GL_NEAREST);
        write_texels(0, 0, TEXTURE_SIDE);
    }
    for (GLuint list = 1; list <= LISTS; list++)
        compile_list(list);
    replace_buffer();
}

static void draw_frame(Frame *out)
{
    queries_begun = 0;
    glDisable(GL_SCISSOR_TEST);
    clear_to(BLACK);
    for (int i = 0; i < STEPS; i++)
        take_step();
    if (query_is_open)
        toggle_query();

    memset(out, 0, sizeof *out);
    glReadPixels(0, 0, SIDE, SIDE, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, out->colors);
    glReadPixels(0, 0, SIDE, SIDE, GL_DEPTH_COMPONENT, GL_UNSIGNED_INT, out->depths);
    glReadPixels(0, 0, SIDE, SIDE, GL_STENCIL_INDEX, GL_UNSIGNED_INT, out->stencils);
    for (GLuint i = 0; i < queries_begun; i++)
        glGetQueryObjectuiv(i + 1, GL_QUERY_RESULT, &out->counts[i]);
    assert_int_equal(glGetError(), GL_NO_ERROR);
}

static void draw_seed(int seed, const char *disabled, Run *run)
{
    assert_true(pumice_set_option("disable", disabled));
    PumiceContext *own = pumice_create(
        &(PumiceConfig){.alpha_bits = 8, .depth_bits = 24, .stencil_bits = 8, .width = SIDE, .height = SIDE});
    expect(own && pumice_make_current(own), "%s", logged);
    random_seed((uint64_t)seed);
    set_up();
    start_spying();
    for (int i = 0; i < FRAMES; i++) {
        draw_frame(&run->frames[i]);
        assert_true(pumice_swap(own));
    }
    run->draws += calls.draws;
    run->pipeline_binds += calls.pipeline_binds;
    pumice_destroy(own);
}

static void expect_same_plane(const char *name, const GLuint *found, const GLuint *wanted)
{
    for (int i = 0; i < SIDE * SIDE; i++)
        expect(found[i] == wanted[i], "the %s at (%d, %d) is %08x, not %08x", name, i % SIDE, i / SIDE,
               found[i], wanted[i]);
}

static void expect_same_frames(int seed, const char *how, const Run *run, const Run *plain)
{
    for (int i = 0; i < FRAMES; i++) {
        const Frame *found = &run->frames[i], *wanted = &plain->frames[i];
        test_case("seed %d, frame %d, %s", seed, i, how);
        expect_same_plane("colour", found->colors, wanted->colors);
        expect_same_plane("depth", found->depths, wanted->depths);
        expect_same_plane("stencil", found->stencils, wanted->stencils);
        for (int query = 0; query < QUERIES; query++)
            expect(found->counts[query] == wanted->counts[query], "query %d counted %u, not %u", query + 1,
                   found->counts[query], wanted->counts[query]);
    }
}

TEST(merging_and_reordering_change_no_bit)
{
    static Run plain, merged, reordered;
    const char *wish = getenv("PROPERTY_SEEDS");
    const long seeds = wish ? strtol(wish, NULL, 10) : DEFAULT_SEEDS;

    /* The library keeps one copy of an option's text until it exits, which is no leak. */
    const int64_t blocks = live.host_blocks;
    assert_true(pumice_set_option("disable", ""));
    live.host_blocks = blocks;

    /* This one keeps the device, and so its pipelines, from one seed to the next. */
    open_context();
    for (int seed = 1; seed <= seeds; seed++) {
        draw_seed(seed, "merging,reordering", &plain);
        draw_seed(seed, "reordering,late-variants", &merged);
        draw_seed(seed, "late-variants", &reordered);
        expect_same_frames(seed, "merged", &merged, &plain);
        expect_same_frames(seed, "merged and reordered", &reordered, &plain);
    }
    assert_true(pumice_make_current(context));

    /* An optimisation that never ran would leave its count the same. */
    test_case("all seeds");
    expect(merged.draws < plain.draws * 19 / 20, "merging left %u draws of %u", merged.draws, plain.draws);
    expect(reordered.pipeline_binds < merged.pipeline_binds * 19 / 20,
           "reordering left %u pipeline binds of %u", reordered.pipeline_binds, merged.pipeline_binds);
}
