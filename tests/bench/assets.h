/* The meshes, textures and lists that scenes share. */
#pragma once

#include "bench/harness.h"

enum { GRID = 160, TEXTURES = 32, GLYPHS = 96 };

typedef struct MeshVertex {
    GLfloat s, t, nx, ny, nz, x, y, z;
} MeshVertex;

typedef struct TintVertex {
    GLubyte r, g, b, a;
    GLfloat x, y, z;
} TintVertex;

extern MeshVertex mesh[GRID * GRID];
extern GLushort mesh_indices[(GRID - 1) * (GRID - 1) * 6];
extern const TintVertex tile[6];
extern GLuint textures[TEXTURES];
extern GLuint model, font; /* a list of 16 quads, and the first of GLYPHS lists of a bitmap each */
extern GLubyte texels[64 * 64 * 4];

void build_assets(void);
void paint_texels(int seed);

/* SIZE by SIZE pixels of stripes, in any format of up to four bytes. */
const GLubyte *stripes(void);

void quad(float x, float y, float side);
void lit(void);

typedef struct Place {
    float x, y;
} Place;

/* The corner of a grid's cell. They are counted row by row. */
static inline Place cell(int index, int columns, int pitch)
{
    const int x = index % columns * pitch, y = index / columns * pitch;
    return (Place){(float)x, (float)y};
}

static inline void quad_at(Place place, float side)
{
    quad(place.x, place.y, side);
}
