/* The state of the per-fragment operations, and of masks and clears. */
#include "ffp/ffp.h"
#include "gl/context.h"

void gl_scissor(GlContext *ctx, GLint x, GLint y, GLsizei width, GLsizei height)
{
    GL_REQUIRE(ctx, width >= 0 && height >= 0, GL_INVALID_VALUE, "width %d or height %d is negative", width,
               height);
    ctx->scissor.box = (Rect){x, y, width, height};
    gl_touch(ctx, DIRTY_VIEWPORT);
}

void gl_sample_coverage(GlContext *ctx, GLfloat value, GLboolean invert)
{
    GL_UPDATE(ctx, ctx->multisample.coverage_value, saturate(value), DIRTY_OUTPUT);
    GL_UPDATE(ctx, ctx->multisample.coverage_invert, invert != 0, DIRTY_OUTPUT);
}

void gl_alpha_func(GlContext *ctx, GLenum func, GLfloat ref)
{
    GL_REQUIRE_ENUM(ctx, ffp_compare_op(func) >= 0, func);
    GL_UPDATE(ctx, ctx->color.alpha_func, func, DIRTY_ALPHA_TEST);
    GL_UPDATE(ctx, ctx->color.alpha_ref, saturate(ref), DIRTY_ALPHA_TEST);
}

void gl_depth_func(GlContext *ctx, GLenum func)
{
    GL_REQUIRE_ENUM(ctx, ffp_compare_op(func) >= 0, func);
    GL_UPDATE(ctx, ctx->depth.func, func, DIRTY_OUTPUT);
}

static bool is_destination_factor(GLenum factor)
{
    return factor != GL_SRC_ALPHA_SATURATE && ffp_blend_factor(factor) >= 0;
}

NOINLINE static void change_blend_factors(GlContext *ctx, GLenum sfactorRGB, GLenum dfactorRGB,
                                          GLenum sfactorAlpha, GLenum dfactorAlpha)
{
    ColorBufferState *color = &ctx->color;
    GL_REQUIRE_ENUM(ctx, ffp_blend_factor(sfactorRGB) >= 0, sfactorRGB);
    GL_REQUIRE_ENUM(ctx, ffp_blend_factor(sfactorAlpha) >= 0, sfactorAlpha);
    GL_REQUIRE_ENUM(ctx, is_destination_factor(dfactorRGB), dfactorRGB);
    GL_REQUIRE_ENUM(ctx, is_destination_factor(dfactorAlpha), dfactorAlpha);
    color->source_rgb = sfactorRGB;
    color->destination_rgb = dfactorRGB;
    color->source_alpha = sfactorAlpha;
    color->destination_alpha = dfactorAlpha;
    gl_touch(ctx, DIRTY_OUTPUT);
}

void gl_blend_func_separate(GlContext *ctx, GLenum sfactorRGB, GLenum dfactorRGB, GLenum sfactorAlpha,
                            GLenum dfactorAlpha)
{
    const ColorBufferState *color = &ctx->color;
    if (color->source_rgb != sfactorRGB || color->destination_rgb != dfactorRGB ||
        color->source_alpha != sfactorAlpha || color->destination_alpha != dfactorAlpha)
        change_blend_factors(ctx, sfactorRGB, dfactorRGB, sfactorAlpha, dfactorAlpha);
}

void gl_blend_func(GlContext *ctx, GLenum sfactor, GLenum dfactor)
{
    gl_blend_func_separate(ctx, sfactor, dfactor, sfactor, dfactor);
}

void gl_blend_equation_separate(GlContext *ctx, GLenum modeRGB, GLenum modeAlpha)
{
    GL_REQUIRE_ENUM(ctx, ffp_blend_op(modeRGB) >= 0, modeRGB);
    GL_REQUIRE_ENUM(ctx, ffp_blend_op(modeAlpha) >= 0, modeAlpha);
    GL_UPDATE(ctx, ctx->color.equation_rgb, modeRGB, DIRTY_OUTPUT);
    GL_UPDATE(ctx, ctx->color.equation_alpha, modeAlpha, DIRTY_OUTPUT);
}

void gl_blend_equation(GlContext *ctx, GLenum mode)
{
    gl_blend_equation_separate(ctx, mode, mode);
}

void gl_blend_color(GlContext *ctx, GLfloat red, GLfloat green, GLfloat blue, GLfloat alpha)
{
    ctx->color.blend_color = vec4_saturate(vec4_make(red, green, blue, alpha));
    gl_touch(ctx, DIRTY_OUTPUT);
}

void gl_logic_op(GlContext *ctx, GLenum opcode)
{
    GL_REQUIRE_ENUM(ctx, opcode >= GL_CLEAR && opcode <= GL_SET, opcode);
    GL_UPDATE(ctx, ctx->color.logic_op, opcode, DIRTY_OUTPUT);
}

void gl_color_mask(GlContext *ctx, GLboolean red, GLboolean green, GLboolean blue, GLboolean alpha)
{
    const bool mask[] = {red, green, blue, alpha};
    for (size_t i = 0; i < ARRAY_SIZE(mask); i++)
        GL_UPDATE(ctx, ctx->color.mask[i], mask[i], DIRTY_OUTPUT);
}

void gl_index_mask(GlContext *ctx, GLuint mask)
{
    ctx->color.index_mask = mask;
}

void gl_depth_mask(GlContext *ctx, GLboolean flag)
{
    GL_UPDATE(ctx, ctx->depth.mask, flag != 0, DIRTY_OUTPUT);
}

void gl_clear_color(GlContext *ctx, GLfloat red, GLfloat green, GLfloat blue, GLfloat alpha)
{
    ctx->color.clear_color = vec4_saturate(vec4_make(red, green, blue, alpha));
}

void gl_clear_index(GlContext *ctx, GLfloat c)
{
    ctx->color.clear_index = c;
}

void gl_clear_depth(GlContext *ctx, GLdouble depth)
{
    ctx->depth.clear = saturate_double(depth);
}

void gl_clear_accum(GlContext *ctx, GLfloat red, GLfloat green, GLfloat blue, GLfloat alpha)
{
    const float values[] = {red, green, blue, alpha};
    for (size_t i = 0; i < ARRAY_SIZE(values); i++)
        ctx->accum_clear.v[i] = clamp_float(values[i], -1, 1);
}
