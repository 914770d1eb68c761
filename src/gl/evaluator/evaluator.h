/* Evaluators. */
#pragma once

#include <pumice/gl_enums.h>

#include "gl/gl.h"

enum { EVAL_MAP_COUNT = 9, MAX_EVAL_ORDER = 30 };

typedef struct EvalState {
    bool map1[EVAL_MAP_COUNT], map2[EVAL_MAP_COUNT]; /* by the enumerant less GL_MAPn_COLOR_4 */
    bool auto_normal;
    GLint grid1_segments, grid2_segments[2];
    float grid1_domain[2], grid2_domain[4];
} EvalState;

typedef struct Evaluators {
    struct EvalMap *map1[EVAL_MAP_COUNT], *map2[EVAL_MAP_COUNT]; /* NULL for a map as it starts */
} Evaluators;

void evaluators_init(GlContext *ctx);
void evaluators_release(GlContext *ctx);
