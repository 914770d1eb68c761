/* How primitives reach the rasteriser. The device takes what it draws as GL does. The vertex stage expands
 * the rest into lines or triangles. */
#pragma once

#include "ffp/key.h"
#include "geometry/array.h"
#include "geometry/primitive.h"
#include "gl/gl.h"

typedef enum Assembly {
    ASSEMBLY_LIST,     /* of points, lines or triangles */
    ASSEMBLY_OUTLINES, /* a list of triangles, which the device outlines */
    ASSEMBLY_STRIPS,   /* of lines, which the device stipples */
    ASSEMBLY_EDGES,    /* a list of lines, which are all the edges of polygons */
    ASSEMBLY_FACES,    /* which the vertex stage expands */
} Assembly;

/* What the state allows at best. Depends only on what DIRTY_RASTER and DIRTY_FRAMEBUFFER cover. */
Assembly assembly_of_state(const GlContext *ctx, Topology topology);

/* What a draw gets, when the state allows an assembly other than a list. `only_triangles` says that it has no
 * larger polygon, and no edge flag that is false. */
Assembly assembly_of_draw(const GlContext *ctx, Assembly best, bool only_triangles);

/* Whether polygons are outlined with nothing that needs a whole face, so that ASSEMBLY_EDGES will do for
 * those without edge flags that lie between the near and far planes. */
bool assembly_allows_edges(const GlContext *ctx);

/* Sets the key's fields that go with KEY_EXPANDS. */
void assembly_describe_faces(const GlContext *ctx, Topology topology, ShaderKey *key);

/* Expanded points and lines may reach beyond GL's viewport, so the device is given the whole target. */
Rect assembly_viewport(const GlContext *ctx, const ShaderKey *key);
ExpansionBlock assembly_block(const GlContext *ctx, Rect device_viewport);

/* Whether the stipple runs on from one face of a primitive to the next, which one invocation cannot see. */
bool assembly_needs_counters(const GlContext *ctx, Assembly assembly, GLenum mode, uint32_t count);

/* If so, its counter at each element. Valid until the next call; NULL with the error raised. */
const uint16_t *assembly_count_stipple(GlContext *ctx, const VertexArray *positions,
                                       const Elements *elements);
