/* Habits of writing a little to a large buffer object before each draw from it. */
#include <stdlib.h>
#include <string.h>

#include "bench/assets.h"

enum { DRAWS = 200, TILE_VERTICES = sizeof tile / sizeof *tile, KIB = 1024, MIB = 1024 * KIB };

/* Points the arrays at the scene's one buffer, which starts as zeros. */
static void use_buffer(GLsizeiptr size)
{
    static GLuint buffer;
    if (!buffer) {
        void *zeros = calloc(1, size);
        glGenBuffers(1, &buffer);
        glBindBuffer(GL_ARRAY_BUFFER, buffer);
        glBufferData(GL_ARRAY_BUFFER, size, zeros, GL_DYNAMIC_DRAW);
        free(zeros);
    }
    glInterleavedArrays(GL_C4UB_V3F, 0, NULL);
}

static void map_tile(int first)
{
    TintVertex *vertices = glMapBuffer(GL_ARRAY_BUFFER, GL_WRITE_ONLY);
    memcpy(&vertices[first], tile, sizeof tile);
    glUnmapBuffer(GL_ARRAY_BUFFER);
}

static void draw_tile(int first, int draw)
{
    const Place place = cell(draw, 20, 8);
    glPushMatrix();
    glTranslatef(place.x, place.y, 0);
    glDrawArrays(GL_TRIANGLES, first, TILE_VERTICES);
    glPopMatrix();
}

static void buffer_map(int frame)
{
    use_buffer(4 * MIB);
    for (int draw = 0; draw < DRAWS; draw++) {
        map_tile(draw * TILE_VERTICES);
        draw_tile(draw * TILE_VERTICES, draw);
    }
}

/* Each write replaces the vertices that the draw before it used. */
static void rewrite_start(GLsizeiptr size)
{
    use_buffer(size);
    for (int draw = 0; draw < DRAWS; draw++) {
        glBufferSubData(GL_ARRAY_BUFFER, 0, sizeof tile, tile);
        draw_tile(0, draw);
    }
}

static void buffer_rewrite(int frame)
{
    rewrite_start(4 * MIB);
}

static void buffer_rewrite_256k(int frame)
{
    rewrite_start(256 * KIB);
}

/* The contents are discarded before each mapping, so that the GL need not wait for earlier draws. */
static void buffer_orphan(int frame)
{
    glBindBuffer(GL_ARRAY_BUFFER, 1);
    glInterleavedArrays(GL_C4UB_V3F, 0, NULL);
    for (int draw = 0; draw < DRAWS; draw++) {
        glBufferData(GL_ARRAY_BUFFER, 512 * KIB, NULL, GL_STREAM_DRAW);
        map_tile(0);
        draw_tile(0, draw);
    }
}

const Scene buffer_habits[] = {
    {.name = "buffer-map", .draw = buffer_map},
    {.name = "buffer-rewrite", .draw = buffer_rewrite},
    {.name = "buffer-rewrite-256k", .draw = buffer_rewrite_256k},
    {.name = "buffer-orphan", .draw = buffer_orphan},
    {0},
};
