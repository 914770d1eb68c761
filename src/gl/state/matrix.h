/* The matrix stacks. */
#pragma once

#include "gl/gl.h"

enum { MAX_MODELVIEW_DEPTH = 64, MAX_PROJECTION_DEPTH = 32, MAX_TEXTURE_DEPTH = 10 };

typedef struct MatrixStack {
    Mat4 *top, *bottom, *last;
    uint32_t dirty; /* what a change of the top outdates */
} MatrixStack;

typedef struct Matrices {
    MatrixStack modelview, projection, texture[MAX_TEXTURE_UNITS];
    Mat4 storage[MAX_MODELVIEW_DEPTH + MAX_PROJECTION_DEPTH + MAX_TEXTURE_UNITS * MAX_TEXTURE_DEPTH];
} Matrices;

void matrices_init(GlContext *ctx);

/* Takes a plane from object to eye coordinates. */
Vec4 matrices_plane_to_eye(const GlContext *ctx, Vec4 plane);
