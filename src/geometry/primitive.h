/* GL's ten primitives as lists of points, lines or triangles. */
#pragma once

#include <pumice/gl_enums.h>

#include "ffp/key.h"

/* A sequence of vertex numbers. */
typedef struct Elements {
    const void *indices; /* any alignment; unused when `size` is zero */
    uint32_t size;       /* of an index: 1, 2 or 4; or 0 for consecutive numbers from `first` */
    uint32_t first, count;
} Elements;

/* `last` is included. */
typedef struct ElementRange {
    uint32_t first, last;
} ElementRange;

ALWAYS_INLINE uint32_t element_at(const Elements *elements, size_t i)
{
    const uint8_t *bytes = elements->indices;
    uint16_t narrow;
    uint32_t wide;
    switch (elements->size) {
    case 0:
        return elements->first + (uint32_t)i;
    case 1:
        return bytes[i];
    case 2:
        memcpy(&narrow, bytes + 2 * i, 2);
        return narrow;
    default:
        memcpy(&wide, bytes + 4 * i, 4);
        return wide;
    }
}

/* There is at least one element. */
ElementRange elements_range(const Elements *elements);

static inline bool primitive_is_valid(GLenum mode)
{
    return mode <= GL_POLYGON;
}

static inline Topology primitive_topology(GLenum mode)
{
    return mode == GL_POINTS ? TOPOLOGY_POINTS : mode <= GL_LINE_STRIP ? TOPOLOGY_LINES : TOPOLOGY_TRIANGLES;
}

/* Whether the device can take the vertices in the order given. */
static inline bool primitive_is_list(GLenum mode, bool provoking_last)
{
    return mode == GL_POINTS || mode == GL_LINES || (mode == GL_TRIANGLES && provoking_last);
}

/* How many of `count` vertices belong to whole primitives. */
static inline uint32_t primitive_trim(GLenum mode, uint32_t count)
{
    switch (mode) {
    case GL_POINTS:
        return count;
    case GL_LINES:
        return count & ~1u;
    case GL_TRIANGLES:
        return count - count % 3;
    case GL_QUADS:
        return count & ~3u;
    case GL_QUAD_STRIP:
        return count < 4 ? 0 : count & ~1u;
    default:
        return count < (mode <= GL_LINE_STRIP ? 2u : 3u) ? 0 : count;
    }
}

/* The length of the list for a trimmed count above zero. */
static inline uint64_t primitive_list_length(GLenum mode, uint64_t count)
{
    switch (mode) {
    case GL_POINTS:
    case GL_LINES:
    case GL_TRIANGLES:
        return count;
    case GL_LINE_LOOP:
        return 2 * count;
    case GL_LINE_STRIP:
        return 2 * (count - 1);
    case GL_QUADS:
        return count / 4 * 6;
    default:
        return 3 * (count - 2);
    }
}

typedef struct IndexList {
    void *indices;
    uint32_t size; /* 2 or 4 */
    uint32_t bias; /* added to every element, modulo 2^32 */
    bool provoking_last;
} IndexList;

/* Writes the list for trimmed elements. Triangles keep GL's winding, and have GL's provoking vertex last or
 * first whatever the shade model, so that all passes over the same geometry are rasterised alike. Lines keep
 * their direction. */
void primitive_write_list(GLenum mode, const Elements *elements, const IndexList *out);
