#include <math.h>

#include "gl/context.h"

static Mat4 *init_stack(MatrixStack *stack, Mat4 *storage, size_t depth, uint32_t dirty)
{
    *stack = (MatrixStack){storage, storage, storage + depth - 1, dirty};
    *storage = mat4_identity;
    return storage + depth;
}

void matrices_init(GlContext *ctx)
{
    Matrices *matrices = &ctx->matrices;
    Mat4 *next = init_stack(&matrices->modelview, matrices->storage, MAX_MODELVIEW_DEPTH, DIRTY_OBJECT);
    next = init_stack(&matrices->projection, next, MAX_PROJECTION_DEPTH, DIRTY_OBJECT);
    for (unsigned unit = 0; unit < MAX_TEXTURE_UNITS; unit++)
        next = init_stack(&matrices->texture[unit], next, MAX_TEXTURE_DEPTH, DIRTY_TEXCOORDS);
}

static MatrixStack *current_stack(GlContext *ctx)
{
    const GLenum mode = ctx->transform.matrix_mode;
    return mode == GL_MODELVIEW    ? &ctx->matrices.modelview
           : mode == GL_PROJECTION ? &ctx->matrices.projection
                                   : &ctx->matrices.texture[ctx->texture.active];
}

static Mat4 *change_top(GlContext *ctx)
{
    const MatrixStack *stack = current_stack(ctx);
    gl_touch(ctx, stack->dirty);
    return stack->top;
}

void gl_matrix_mode(GlContext *ctx, GLenum mode)
{
    GL_REQUIRE_ENUM(ctx, mode == GL_MODELVIEW || mode == GL_PROJECTION || mode == GL_TEXTURE, mode);
    ctx->transform.matrix_mode = mode;
}

void gl_push_matrix(GlContext *ctx)
{
    MatrixStack *stack = current_stack(ctx);
    GL_REQUIRE(ctx, stack->top < stack->last, GL_STACK_OVERFLOW, "the matrix stack is full");
    stack->top[1] = stack->top[0];
    stack->top++;
}

void gl_pop_matrix(GlContext *ctx)
{
    MatrixStack *stack = current_stack(ctx);
    GL_REQUIRE(ctx, stack->top > stack->bottom, GL_STACK_UNDERFLOW, "the matrix stack has one matrix");
    stack->top--;
    gl_touch(ctx, stack->dirty);
}

void gl_load_identity(GlContext *ctx)
{
    *change_top(ctx) = mat4_identity;
}

void gl_load_matrix(GlContext *ctx, Mat4 matrix)
{
    *change_top(ctx) = matrix;
}

void gl_mult_matrix(GlContext *ctx, Mat4 matrix)
{
    Mat4 *top = change_top(ctx);
    mat4_multiply(top, top, &matrix);
}

void gl_translate(GlContext *ctx, float x, float y, float z)
{
    Mat4 *top = change_top(ctx);
    top->column[3] = mat4_transform(top, vec4_make(x, y, z, 1));
}

void gl_scale(GlContext *ctx, float x, float y, float z)
{
    Vec4 *columns = change_top(ctx)->column;
    columns[0] = vec4_scale(columns[0], x);
    columns[1] = vec4_scale(columns[1], y);
    columns[2] = vec4_scale(columns[2], z);
}

void gl_rotate(GlContext *ctx, float angle, float x, float y, float z)
{
    const Vec4 u = vec4_normalize3(vec4_make(x, y, z, 0));
    if (vec4_dot3(u, u) == 0)
        return;
    /* Programs pass the time of day as an angle. Rounding before any reduction gives those the turn that
     * drivers do. */
    const float radians = (float)(angle * (M_PI / 180)), c = cosf(radians), s = sinf(radians);

    /* Section 2.11.2, in a form that leaves a coordinate axis exactly where it is. */
    Mat4 rotation = mat4_identity;
    for (unsigned i = 0; i < 3; i++) {
        const Vec4 axis = mat4_identity.column[i], along = vec4_scale(u, u.v[i]);
        rotation.column[i] = vec4_add(vec4_add(along, vec4_scale(vec4_subtract(axis, along), c)),
                                      vec4_scale(vec4_cross(u, axis), s));
    }
    gl_mult_matrix(ctx, rotation);
}

void gl_frustum(GlContext *ctx, GLdouble left, GLdouble right, GLdouble bottom, GLdouble top, GLdouble zNear,
                GLdouble zFar)
{
    GL_REQUIRE(ctx, zNear > 0 && zFar > 0, GL_INVALID_VALUE, "zNear %g or zFar %g is not positive", zNear,
               zFar);
    GL_REQUIRE(ctx, left != right && bottom != top && zNear != zFar, GL_INVALID_VALUE, "the volume is empty");
    const double width = right - left, height = top - bottom, depth = zFar - zNear;
    const double matrix[16] = {
        [0] = 2 * zNear / width,          [5] = 2 * zNear / height,       [8] = (right + left) / width,
        [9] = (top + bottom) / height,    [10] = -(zFar + zNear) / depth, [11] = -1,
        [14] = -2 * zFar * zNear / depth,
    };
    gl_mult_matrix(ctx, matrix_from_doubles(matrix, false));
}

void gl_ortho(GlContext *ctx, GLdouble left, GLdouble right, GLdouble bottom, GLdouble top, GLdouble zNear,
              GLdouble zFar)
{
    GL_REQUIRE(ctx, left != right && bottom != top && zNear != zFar, GL_INVALID_VALUE, "the volume is empty");
    const double width = right - left, height = top - bottom, depth = zFar - zNear;
    const double matrix[16] = {
        [0] = 2 / width,
        [5] = 2 / height,
        [10] = -2 / depth,
        [12] = -(right + left) / width,
        [13] = -(top + bottom) / height,
        [14] = -(zFar + zNear) / depth,
        [15] = 1,
    };
    gl_mult_matrix(ctx, matrix_from_doubles(matrix, false));
}

Vec4 matrices_plane_to_eye(const GlContext *ctx, Vec4 plane)
{
    const Mat4 inverse = mat4_inverse(ctx->matrices.modelview.top), transposed = mat4_transposed(&inverse);
    return mat4_transform(&transposed, plane);
}

void gl_clip_plane(GlContext *ctx, GLenum plane, Vec4 equation)
{
    GL_REQUIRE_ENUM(ctx, plane - GL_CLIP_PLANE0 < MAX_CLIP_PLANES, plane);
    ctx->transform.clip_planes[plane - GL_CLIP_PLANE0] = matrices_plane_to_eye(ctx, equation);
    gl_touch(ctx, DIRTY_TRANSFORM);
}

void gl_get_clip_plane(GlContext *ctx, GLenum plane, GLdouble *equation)
{
    GL_REQUIRE_ENUM(ctx, plane - GL_CLIP_PLANE0 < MAX_CLIP_PLANES, plane);
    results_put_floats((Results){RESULT_DOUBLE, equation},
                       ctx->transform.clip_planes[plane - GL_CLIP_PLANE0].v, 4);
}
