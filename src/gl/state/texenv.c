/* A texture unit's environment and coordinate generation. */
#include "ffp/ffp.h"
#include "gl/context.h"

static TextureUnit *active_unit(GlContext *ctx)
{
    return &ctx->texture.units[ctx->texture.active];
}

void gl_active_texture(GlContext *ctx, GLenum texture)
{
    GL_REQUIRE_ENUM(ctx, texture - GL_TEXTURE0 < MAX_TEXTURE_UNITS, texture);
    ctx->texture.active = texture - GL_TEXTURE0;
}

/* The enumerated parameter that `pname` names, or NULL. */
static GLenum *env_choice(TexEnv *env, GLenum pname)
{
    if (pname == GL_TEXTURE_ENV_MODE)
        return &env->mode;
    for (GLenum alpha = 0; alpha < 2; alpha++) {
        const GLenum source = pname - (alpha ? GL_SOURCE0_ALPHA : GL_SOURCE0_RGB);
        const GLenum operand = pname - (alpha ? GL_OPERAND0_ALPHA : GL_OPERAND0_RGB);
        Combiner *combiner = &env->combiners[alpha];
        if (pname == GL_COMBINE_RGB + alpha)
            return &combiner->function;
        if (source < COMBINER_ARGUMENTS || operand < COMBINER_ARGUMENTS)
            return source < COMBINER_ARGUMENTS ? &combiner->sources[source] : &combiner->operands[operand];
    }
    return NULL;
}

static bool env_accepts(GLenum pname, GLenum param)
{
    static const GLenum modes[] = {GL_MODULATE, GL_REPLACE, GL_DECAL,      GL_BLEND,
                                   GL_ADD,      GL_COMBINE, GL_COMBINE4_NV};
    if (pname == GL_TEXTURE_ENV_MODE)
        return ffp_find_enum(modes, ARRAY_SIZE(modes), param) >= 0;
    if (pname == GL_COMBINE_RGB || pname == GL_COMBINE_ALPHA) {
        const int function = ffp_combine_function(param);
        const bool is_dot3 = function == COMBINE_DOT3_RGB || function == COMBINE_DOT3_RGBA;
        return function >= 0 && (pname == GL_COMBINE_RGB || !is_dot3);
    }
    if (pname < GL_OPERAND0_RGB)
        return param == GL_TEXTURE || param == GL_CONSTANT || param == GL_PRIMARY_COLOR ||
               param == GL_PREVIOUS || param == GL_ZERO || param == GL_ONE ||
               param - GL_TEXTURE0 < MAX_TEXTURE_UNITS;
    return param >= (pname < GL_OPERAND0_ALPHA ? GL_SRC_COLOR : GL_SRC_ALPHA) &&
           param <= GL_ONE_MINUS_SRC_ALPHA;
}

static bool require_env_parameter(GlContext *ctx, GLenum target, GLenum pname)
{
    GL_REQUIRE_OR(ctx, false,
                  target == GL_TEXTURE_ENV || target == GL_TEXTURE_FILTER_CONTROL ||
                      target == GL_POINT_SPRITE_ARB,
                  GL_INVALID_ENUM, "target 0x%04x is not accepted", target);
    const bool known = target == GL_TEXTURE_FILTER_CONTROL ? pname == GL_TEXTURE_LOD_BIAS
                       : target == GL_POINT_SPRITE_ARB
                           ? pname == GL_COORD_REPLACE_ARB
                           : pname == GL_TEXTURE_ENV_COLOR || pname == GL_RGB_SCALE ||
                                 pname == GL_ALPHA_SCALE || env_choice(&active_unit(ctx)->env, pname);
    GL_REQUIRE_OR(ctx, false, known, GL_INVALID_ENUM, "pname 0x%04x is not accepted", pname);
    return true;
}

void gl_tex_env(GlContext *ctx, GLenum target, GLenum pname, Params params)
{
    if (!require_env_parameter(ctx, target, pname))
        return;
    TexEnv *env = &active_unit(ctx)->env;
    /* GL_EXT_texture has a number of its own for this mode. */
    const GLenum param = params.integer == GL_REPLACE_EXT ? GL_REPLACE : (GLenum)params.integer;
    const float value = params.values.x;
    GLenum *choice = env_choice(env, pname);
    if (choice) {
        GL_REQUIRE_ENUM(ctx, env_accepts(pname, param), param);
        GL_UPDATE(ctx, *choice, param, DIRTY_TEXENV);
    } else if (pname == GL_TEXTURE_LOD_BIAS) {
        GL_UPDATE(ctx, env->lod_bias, value, DIRTY_TEXTURES);
    } else if (pname == GL_COORD_REPLACE_ARB) {
        GL_REQUIRE(ctx, param == GL_TRUE || param == GL_FALSE, GL_INVALID_VALUE, "param %u is not a boolean",
                   param);
        GL_UPDATE(ctx, ctx->point.coord_replace[ctx->texture.active], param != 0, DIRTY_RASTER);
    } else if (pname == GL_TEXTURE_ENV_COLOR) {
        GL_REQUIRE_ENUM(ctx, gl_params_suffice(ctx, params), pname);
        env->color = vec4_saturate(params.values);
        gl_touch(ctx, DIRTY_TEXENV);
    } else {
        GL_REQUIRE(ctx, value == 1 || value == 2 || value == 4, GL_INVALID_VALUE,
                   "a scale of %g is not 1, 2 or 4", value);
        GL_UPDATE(ctx, env->combiners[pname == GL_ALPHA_SCALE].scale, value, DIRTY_TEXENV);
    }
}

void gl_get_tex_env(GlContext *ctx, GLenum target, GLenum pname, Results results)
{
    if (!require_env_parameter(ctx, target, pname))
        return;
    TexEnv *env = &active_unit(ctx)->env;
    const GLenum *choice = env_choice(env, pname);
    if (choice)
        results_put(results, 0, *choice);
    else if (pname == GL_TEXTURE_LOD_BIAS)
        results_put(results, 0, env->lod_bias);
    else if (pname == GL_COORD_REPLACE_ARB)
        results_put(results, 0, ctx->point.coord_replace[ctx->texture.active]);
    else if (pname == GL_TEXTURE_ENV_COLOR)
        results_put_color(results, env->color);
    else
        results_put(results, 0, env->combiners[pname == GL_ALPHA_SCALE].scale);
}

static TexGen *require_generator(GlContext *ctx, GLenum coord, GLenum pname)
{
    GL_REQUIRE_OR(ctx, NULL, coord - GL_S < 4, GL_INVALID_ENUM, "coord 0x%04x is not accepted", coord);
    GL_REQUIRE_OR(ctx, NULL,
                  pname == GL_TEXTURE_GEN_MODE || pname == GL_OBJECT_PLANE || pname == GL_EYE_PLANE,
                  GL_INVALID_ENUM, "pname 0x%04x is not accepted", pname);
    return &active_unit(ctx)->gen[coord - GL_S];
}

void gl_tex_gen(GlContext *ctx, GLenum coord, GLenum pname, Params params)
{
    TexGen *gen = require_generator(ctx, coord, pname);
    if (!gen)
        return;
    GL_REQUIRE_ENUM(ctx, gl_params_suffice(ctx, params), pname);
    const GLenum param = (GLenum)params.integer;
    if (pname == GL_OBJECT_PLANE) {
        gen->object_plane = params.values;
    } else if (pname == GL_EYE_PLANE) {
        gen->eye_plane = matrices_plane_to_eye(ctx, params.values);
    } else {
        GL_REQUIRE_ENUM(ctx,
                        param == GL_OBJECT_LINEAR || param == GL_EYE_LINEAR ||
                            (param == GL_SPHERE_MAP && coord <= GL_T) ||
                            ((param == GL_NORMAL_MAP || param == GL_REFLECTION_MAP) && coord <= GL_R),
                        param);
        gen->mode = param;
    }
    gl_touch(ctx, DIRTY_TEXCOORDS);
}

void gl_get_tex_gen(GlContext *ctx, GLenum coord, GLenum pname, Results results)
{
    const TexGen *gen = require_generator(ctx, coord, pname);
    if (gen && pname == GL_TEXTURE_GEN_MODE)
        results_put(results, 0, gen->mode);
    else if (gen)
        results_put_floats(results, pname == GL_EYE_PLANE ? gen->eye_plane.v : gen->object_plane.v, 4);
}
