#include "gl/texture/object.h"

#define AT(field) offsetof(TextureParameters, field)

static const struct Parameter {
    GLenum pname;
    bool is_float;
    size_t offset;
} rows[] = {
    {GL_TEXTURE_MIN_FILTER, false, AT(min_filter)},
    {GL_TEXTURE_MAG_FILTER, false, AT(mag_filter)},
    {GL_TEXTURE_WRAP_S, false, AT(wrap[0])},
    {GL_TEXTURE_WRAP_T, false, AT(wrap[1])},
    {GL_TEXTURE_WRAP_R, false, AT(wrap[2])},
    {GL_DEPTH_TEXTURE_MODE, false, AT(depth_mode)},
    {GL_TEXTURE_COMPARE_MODE, false, AT(compare_mode)},
    {GL_TEXTURE_COMPARE_FUNC, false, AT(compare_func)},
    {GL_TEXTURE_BASE_LEVEL, false, AT(base_level)},
    {GL_TEXTURE_MAX_LEVEL, false, AT(max_level)},
    {GL_GENERATE_MIPMAP, false, AT(generate_mipmap)},
    {GL_TEXTURE_MIN_LOD, true, AT(min_lod)},
    {GL_TEXTURE_MAX_LOD, true, AT(max_lod)},
    {GL_TEXTURE_LOD_BIAS, true, AT(lod_bias)},
    {GL_TEXTURE_MAX_ANISOTROPY_EXT, true, AT(anisotropy)},
    {GL_TEXTURE_PRIORITY, true, AT(priority)},
    {GL_TEXTURE_BORDER_COLOR, true, AT(border_color)},
};

static const struct Parameter *find_row(GLenum pname)
{
    for (size_t i = 0; i < ARRAY_SIZE(rows); i++)
        if (rows[i].pname == pname)
            return &rows[i];
    return NULL;
}

static bool accepts_enum(GLenum pname, GLenum param, bool rectangle)
{
    switch (pname) {
    case GL_TEXTURE_MIN_FILTER:
    case GL_TEXTURE_MAG_FILTER:
        return param == GL_NEAREST || param == GL_LINEAR ||
               (pname == GL_TEXTURE_MIN_FILTER && !rectangle && param >= GL_NEAREST_MIPMAP_NEAREST &&
                param <= GL_LINEAR_MIPMAP_LINEAR);
    case GL_TEXTURE_WRAP_S:
    case GL_TEXTURE_WRAP_T:
    case GL_TEXTURE_WRAP_R:
        return param == GL_CLAMP || param == GL_CLAMP_TO_EDGE || param == GL_CLAMP_TO_BORDER ||
               (!rectangle && (param == GL_REPEAT || param == GL_MIRRORED_REPEAT));
    case GL_DEPTH_TEXTURE_MODE:
        return param == GL_LUMINANCE || param == GL_INTENSITY || param == GL_ALPHA;
    case GL_TEXTURE_COMPARE_MODE:
        return param == GL_NONE || param == GL_COMPARE_R_TO_TEXTURE;
    case GL_TEXTURE_COMPARE_FUNC:
        return ffp_compare_op(param) >= 0;
    default:
        return true;
    }
}

void gl_tex_parameter(GlContext *ctx, GLenum target, GLenum pname, Params params)
{
    Texture *texture = texture_bound_to(ctx, target);
    if (!texture)
        return;
    const struct Parameter *row = find_row(pname);
    const bool rectangle = texture->target == TEXTURE_RECTANGLE;
    const GLint param = pname == GL_GENERATE_MIPMAP ? params.values.x != 0 : params.integer;
    GL_REQUIRE_ENUM(ctx, row && gl_params_suffice(ctx, params), pname);
    GL_REQUIRE_ENUM(ctx, accepts_enum(pname, (GLenum)param, rectangle), param);
    GL_REQUIRE(ctx, param >= 0 || (pname != GL_TEXTURE_BASE_LEVEL && pname != GL_TEXTURE_MAX_LEVEL),
               GL_INVALID_VALUE, "level %d is negative", param);
    GL_REQUIRE(ctx, !rectangle || pname != GL_TEXTURE_BASE_LEVEL || !param, GL_INVALID_OPERATION,
               "a rectangle has only level 0");
    GL_REQUIRE(ctx, pname != GL_TEXTURE_MAX_ANISOTROPY_EXT || params.values.x >= 1, GL_INVALID_VALUE,
               "an anisotropy of %g is below 1", params.values.x);

    const Vec4 values = pname == GL_TEXTURE_BORDER_COLOR || pname == GL_TEXTURE_PRIORITY
                            ? vec4_saturate(params.values)
                            : params.values;
    const void *next = row->is_float ? (const void *)&values : &param;
    const size_t size = pname == GL_TEXTURE_BORDER_COLOR ? sizeof values : sizeof param;
    void *field = (char *)&texture->parameters + row->offset;
    mutex_lock(&ctx->shared->lock);
    if (memcmp(field, next, size) != 0) {
        memcpy(field, next, size);
        texture->built &= row->is_float;
        texture_changed(ctx, texture);
    }
    mutex_unlock(&ctx->shared->lock);
}

void gl_get_tex_parameter(GlContext *ctx, GLenum target, GLenum pname, Results results)
{
    const Texture *texture = texture_bound_to(ctx, target);
    if (!texture)
        return;
    const struct Parameter *row = find_row(pname);
    GL_REQUIRE_ENUM(ctx, row || pname == GL_TEXTURE_RESIDENT, pname);
    mutex_lock(&ctx->shared->lock);
    const void *field = (const char *)&texture->parameters + (row ? row->offset : 0);
    if (pname == GL_TEXTURE_BORDER_COLOR)
        results_put_color(results, texture->parameters.border_color);
    else if (pname == GL_TEXTURE_PRIORITY)
        results_put_normalized(results, 0, texture->parameters.priority);
    else
        results_put(results, 0,
                    !row            ? GL_TRUE
                    : row->is_float ? (double)*(const float *)field
                                    : *(const GLint *)field);
    mutex_unlock(&ctx->shared->lock);
}
