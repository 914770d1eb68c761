/* The stencil test's state, for each face. */
#include "ffp/ffp.h"
#include "gl/context.h"

/* A bit for each StencilSide that a call without a face sets. */
static uint32_t active_sides(const GlContext *ctx)
{
    return ctx->stencil.active_face == GL_BACK ? BIT(SIDE_TWO_SIDED_BACK) : BIT(SIDE_FRONT) | BIT(SIDE_BACK);
}

/* The same for one with a face; zero with the error raised. */
static uint32_t require_sides(GlContext *ctx, GLenum face)
{
    GL_REQUIRE_OR(ctx, 0, face == GL_FRONT || face == GL_BACK || face == GL_FRONT_AND_BACK, GL_INVALID_ENUM,
                  "face 0x%04x is not accepted", face);
    return (face != GL_BACK ? BIT(SIDE_FRONT) : 0) | (face != GL_FRONT ? BIT(SIDE_BACK) : 0);
}

static void set_func(GlContext *ctx, uint32_t sides, GLenum func, GLint ref, GLuint mask)
{
    GL_REQUIRE_ENUM(ctx, ffp_compare_op(func) >= 0, func);
    while (sides) {
        StencilSideState *side = &ctx->stencil.sides[take_bit(&sides)];
        GL_UPDATE(ctx, side->func, func, DIRTY_OUTPUT);
        GL_UPDATE(ctx, side->reference, ref, DIRTY_OUTPUT);
        GL_UPDATE(ctx, side->value_mask, mask, DIRTY_OUTPUT);
    }
}

static void set_op(GlContext *ctx, uint32_t sides, GLenum fail, GLenum zfail, GLenum zpass)
{
    GL_REQUIRE_ENUM(ctx, ffp_stencil_op(fail) >= 0, fail);
    GL_REQUIRE_ENUM(ctx, ffp_stencil_op(zfail) >= 0, zfail);
    GL_REQUIRE_ENUM(ctx, ffp_stencil_op(zpass) >= 0, zpass);
    while (sides) {
        StencilSideState *side = &ctx->stencil.sides[take_bit(&sides)];
        GL_UPDATE(ctx, side->fail, fail, DIRTY_OUTPUT);
        GL_UPDATE(ctx, side->depth_fail, zfail, DIRTY_OUTPUT);
        GL_UPDATE(ctx, side->pass, zpass, DIRTY_OUTPUT);
    }
}

static void set_mask(GlContext *ctx, uint32_t sides, GLuint mask)
{
    while (sides) {
        StencilSideState *side = &ctx->stencil.sides[take_bit(&sides)];
        GL_UPDATE(ctx, side->write_mask, mask, DIRTY_OUTPUT);
    }
}

void gl_stencil_func(GlContext *ctx, GLenum func, GLint ref, GLuint mask)
{
    set_func(ctx, active_sides(ctx), func, ref, mask);
}

void gl_stencil_func_separate(GlContext *ctx, GLenum face, GLenum func, GLint ref, GLuint mask)
{
    set_func(ctx, require_sides(ctx, face), func, ref, mask);
}

void gl_stencil_func_separate_ati(GlContext *ctx, GLenum frontfunc, GLenum backfunc, GLint ref, GLuint mask)
{
    GL_REQUIRE_ENUM(ctx, ffp_compare_op(frontfunc) >= 0, frontfunc);
    GL_REQUIRE_ENUM(ctx, ffp_compare_op(backfunc) >= 0, backfunc);
    set_func(ctx, BIT(SIDE_FRONT), frontfunc, ref, mask);
    set_func(ctx, BIT(SIDE_BACK), backfunc, ref, mask);
}

void gl_stencil_op(GlContext *ctx, GLenum fail, GLenum zfail, GLenum zpass)
{
    set_op(ctx, active_sides(ctx), fail, zfail, zpass);
}

void gl_stencil_op_separate(GlContext *ctx, GLenum face, GLenum sfail, GLenum dpfail, GLenum dppass)
{
    set_op(ctx, require_sides(ctx, face), sfail, dpfail, dppass);
}

void gl_stencil_mask(GlContext *ctx, GLuint mask)
{
    set_mask(ctx, active_sides(ctx), mask);
}

void gl_stencil_mask_separate(GlContext *ctx, GLenum face, GLuint mask)
{
    set_mask(ctx, require_sides(ctx, face), mask);
}

void gl_active_stencil_face(GlContext *ctx, GLenum face)
{
    GL_REQUIRE_ENUM(ctx, face == GL_FRONT || face == GL_BACK, face);
    ctx->stencil.active_face = face;
}

void gl_clear_stencil(GlContext *ctx, GLint s)
{
    ctx->stencil.clear = s;
}
