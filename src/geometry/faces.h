/* GL's ten primitives as faces, for the vertex stage to expand: points, lines, and pieces of polygons with up
 * to four corners. And lines as strips, for the device to stipple. Counts are trimmed, and above zero. */
#pragma once

#include "geometry/primitive.h"

/* How a primitive's elements make its faces. It does not tell all about GL_POLYGON. */
typedef struct FacePattern {
    uint32_t step;       /* from one face to the next */
    uint32_t corners[4]; /* of the first; one beyond the last element is the first again */
    uint32_t word;       /* of FACE_* fields */
    bool alternates;     /* odd faces swap their first two corners */
    bool fans;           /* all have the same first corner */
} FacePattern;

const FacePattern *face_pattern(GLenum mode);
uint32_t faces_count(GLenum mode, uint32_t count);

typedef struct FaceList {
    uint32_t *words;          /* FACE_WORDS for each */
    uint32_t bias;            /* added to every element, modulo 2^32 */
    uint32_t object;          /* their FACE_OBJECT */
    const uint16_t *counters; /* the stipple's at each element; or NULL for zero */
} FaceList;

void faces_write(GLenum mode, const Elements *elements, const FaceList *out);

/* The edges of polygons, as a list of lines. */
uint64_t edges_length(GLenum mode, uint32_t count);
void edges_write(GLenum mode, const Elements *elements, const IndexList *out);

/* The indices of TOPOLOGY_STIPPLED_STRIPS. */
uint64_t strips_length(GLenum mode, uint32_t count);
void strips_write(GLenum mode, const Elements *elements, const IndexList *out);
