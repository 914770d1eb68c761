/* An evaluator's map. One of one dimension has a v order of one. */
#pragma once

#include "gl/context.h"

/* In the order of the enumerants. */
enum {
    MAP_COLOR,
    MAP_INDEX,
    MAP_NORMAL,
    MAP_TEXCOORD_1,
    MAP_TEXCOORD_4 = MAP_TEXCOORD_1 + 3,
    MAP_VERTEX_3,
    MAP_VERTEX_4
};

typedef struct EvalMap {
    GLint orders[2];
    float domain[4];
    const Vec4 *points; /* v runs fastest; missing components are 0, 0, 0, 1 */
} EvalMap;

EvalMap evaluator_map(const GlContext *ctx, unsigned dimensions, unsigned index);
