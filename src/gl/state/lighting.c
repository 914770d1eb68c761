/* Lights, materials and fog. */
#include "gl/state/lighting.h"

#include "gl/draw/immediate.h"

static bool is_face(GLenum face)
{
    return face == GL_FRONT || face == GL_BACK || face == GL_FRONT_AND_BACK;
}

static void set_vector(GlContext *ctx, Vec4 *field, Vec4 value, uint32_t dirty)
{
    if (!vec4_identical(field, &value)) {
        *field = value;
        gl_touch(ctx, dirty);
    }
}

static Vec4 *light_color(Light *light, GLenum pname)
{
    return pname == GL_AMBIENT    ? &light->ambient
           : pname == GL_DIFFUSE  ? &light->diffuse
           : pname == GL_SPECULAR ? &light->specular
                                  : NULL;
}

static float *light_scalar(Light *light, GLenum pname)
{
    return pname == GL_SPOT_EXPONENT             ? &light->spot_exponent
           : pname == GL_SPOT_CUTOFF             ? &light->spot_cutoff
           : pname - GL_CONSTANT_ATTENUATION < 3 ? &light->attenuation[pname - GL_CONSTANT_ATTENUATION]
                                                 : NULL;
}

void gl_light(GlContext *ctx, GLenum light, GLenum pname, Params params)
{
    GL_REQUIRE_ENUM(ctx, light - GL_LIGHT0 < MAX_LIGHTS, light);
    GL_REQUIRE_ENUM(ctx, gl_params_suffice(ctx, params), pname);
    Light *source = &ctx->lighting.lights[light - GL_LIGHT0];
    if (light_color(source, pname)) {
        set_vector(ctx, light_color(source, pname), params.values, DIRTY_LIGHTING);
    } else if (pname == GL_POSITION || pname == GL_SPOT_DIRECTION) {
        set_vector(ctx, pname == GL_POSITION ? &source->position : &source->spot_direction,
                   mat4_transform(ctx->matrices.modelview.top, params.values), DIRTY_LIGHTING);
    } else {
        const float value = params.values.x;
        const bool too_high = (pname == GL_SPOT_EXPONENT && value > 128) ||
                              (pname == GL_SPOT_CUTOFF && value > 90 && value != 180);
        float *field = light_scalar(source, pname);
        GL_REQUIRE_ENUM(ctx, field, pname);
        GL_REQUIRE(ctx, value >= 0 && !too_high, GL_INVALID_VALUE, "param %g is out of range", value);
        GL_UPDATE(ctx, *field, value, DIRTY_LIGHTING);
    }
}

void gl_get_light(GlContext *ctx, GLenum light, GLenum pname, Results results)
{
    GL_REQUIRE_ENUM(ctx, light - GL_LIGHT0 < MAX_LIGHTS, light);
    Light *source = &ctx->lighting.lights[light - GL_LIGHT0];
    if (light_color(source, pname)) {
        results_put_color(results, *light_color(source, pname));
    } else if (pname == GL_POSITION) {
        results_put_floats(results, source->position.v, 4);
    } else if (pname == GL_SPOT_DIRECTION) {
        results_put_floats(results, source->spot_direction.v, 3);
    } else {
        const float *field = light_scalar(source, pname);
        GL_REQUIRE_ENUM(ctx, field, pname);
        results_put(results, 0, *field);
    }
}

void gl_light_model(GlContext *ctx, GLenum pname, Params params)
{
    LightingState *lighting = &ctx->lighting;
    const GLenum param = (GLenum)params.integer;
    if (pname == GL_LIGHT_MODEL_LOCAL_VIEWER) {
        GL_UPDATE(ctx, lighting->local_viewer, params.values.x != 0, DIRTY_LIGHTING);
    } else if (pname == GL_LIGHT_MODEL_TWO_SIDE) {
        GL_UPDATE(ctx, lighting->two_side, params.values.x != 0, DIRTY_LIGHTING);
    } else if (pname == GL_LIGHT_MODEL_COLOR_CONTROL) {
        GL_REQUIRE_ENUM(ctx, param == GL_SINGLE_COLOR || param == GL_SEPARATE_SPECULAR_COLOR, param);
        GL_UPDATE(ctx, lighting->color_control, param, DIRTY_LIGHTING);
    } else {
        GL_REQUIRE_ENUM(ctx, pname == GL_LIGHT_MODEL_AMBIENT && gl_params_suffice(ctx, params), pname);
        set_vector(ctx, &lighting->ambient, params.values, DIRTY_LIGHTING);
    }
}

void gl_shade_model(GlContext *ctx, GLenum mode)
{
    GL_REQUIRE_ENUM(ctx, mode == GL_FLAT || mode == GL_SMOOTH, mode);
    GL_UPDATE(ctx, ctx->lighting.shade_model, mode, DIRTY_RASTER);
}

void gl_provoking_vertex(GlContext *ctx, GLenum mode)
{
    GL_REQUIRE_ENUM(ctx, mode == GL_FIRST_VERTEX_CONVENTION_EXT || mode == GL_LAST_VERTEX_CONVENTION_EXT,
                    mode);
    GL_UPDATE(ctx, ctx->lighting.provoking_vertex, mode, DIRTY_RASTER);
}

void lighting_follow_color(GlContext *ctx)
{
    if (!ctx->lighting.color_material)
        return;
    for (unsigned face = FACE_FRONT; face <= FACE_BACK; face++)
        ffp_track_color(&ctx->lighting.materials[face], ffp_tracked(&ctx->lighting, face),
                        ctx->current.attribs[ATTRIB_COLOR]);
    gl_touch(ctx, DIRTY_OBJECT);
}

/* The TRACK_* bits that a parameter names. */
static unsigned material_colors(GLenum pname)
{
    return pname == GL_AMBIENT               ? TRACK_AMBIENT
           : pname == GL_DIFFUSE             ? TRACK_DIFFUSE
           : pname == GL_SPECULAR            ? TRACK_SPECULAR
           : pname == GL_EMISSION            ? TRACK_EMISSION
           : pname == GL_AMBIENT_AND_DIFFUSE ? TRACK_AMBIENT | TRACK_DIFFUSE
                                             : 0;
}

void gl_color_material(GlContext *ctx, GLenum face, GLenum mode)
{
    GL_REQUIRE_ENUM(ctx, is_face(face), face);
    GL_REQUIRE_ENUM(ctx, material_colors(mode), mode);
    lighting_follow_color(ctx);
    GL_UPDATE(ctx, ctx->lighting.color_material_face, face, DIRTY_LIGHTING);
    GL_UPDATE(ctx, ctx->lighting.color_material_mode, mode, DIRTY_LIGHTING);
}

ALWAYS_INLINE void change_materials(Material materials[2], GLenum face, GLenum pname, Vec4 values)
{
    for (unsigned side = face == GL_BACK; side <= (face != GL_FRONT); side++) {
        ffp_track_color(&materials[side], material_colors(pname), values);
        if (pname == GL_SHININESS)
            materials[side].shininess = values.x;
        if (pname == GL_COLOR_INDEXES)
            memcpy(materials[side].color_indexes, values.v, sizeof materials[side].color_indexes);
    }
}

NOINLINE static void change_between_vertices(GlContext *ctx, GLenum face, GLenum pname, Vec4 values)
{
    Material next[2] = {ctx->lighting.materials[0], ctx->lighting.materials[1]};
    change_materials(next, face, pname, values);
    if (!memcmp(next, ctx->lighting.materials, sizeof next))
        return;
    const bool has_ended = immediate_change_material(ctx, next);
    memcpy(ctx->lighting.materials, next, sizeof next);
    gl_touch(ctx, DIRTY_OBJECT);
    if (has_ended)
        immediate_begin(ctx, ctx->drawing.immediate.mode);
}

void gl_material(GlContext *ctx, GLenum face, GLenum pname, Params params)
{
    const unsigned colors = material_colors(pname);
    GL_REQUIRE_ENUM(ctx, is_face(face), face);
    GL_REQUIRE_ENUM(ctx, colors || pname == GL_SHININESS || pname == GL_COLOR_INDEXES, pname);
    GL_REQUIRE(ctx, pname != GL_SHININESS || (params.values.x >= 0 && params.values.x <= 128),
               GL_INVALID_VALUE, "a shininess of %g is outside [0, 128]", params.values.x);

    if (ctx->mode & MODE_BEGIN && ctx->lighting.enabled) {
        change_between_vertices(ctx, face, pname, params.values);
        return;
    }
    change_materials(ctx->lighting.materials, face, pname, params.values);
    gl_touch(ctx, DIRTY_OBJECT);
}

void gl_get_material(GlContext *ctx, GLenum face, GLenum pname, Results results)
{
    GL_REQUIRE_ENUM(ctx, face == GL_FRONT || face == GL_BACK, face);
    lighting_follow_color(ctx);
    const Material *material = &ctx->lighting.materials[face == GL_BACK];
    if (pname == GL_SHININESS) {
        results_put(results, 0, material->shininess);
    } else if (pname == GL_COLOR_INDEXES) {
        results_put_floats(results, material->color_indexes, 3);
    } else {
        GL_REQUIRE_ENUM(ctx, material_colors(pname) && pname != GL_AMBIENT_AND_DIFFUSE, pname);
        results_put_color(results, pname == GL_AMBIENT    ? material->ambient
                                   : pname == GL_DIFFUSE  ? material->diffuse
                                   : pname == GL_SPECULAR ? material->specular
                                                          : material->emission);
    }
}

void gl_fog(GlContext *ctx, GLenum pname, Params params)
{
    FogState *fog = &ctx->fog;
    const GLenum param = (GLenum)params.integer;
    switch (pname) {
    case GL_FOG_MODE:
        GL_REQUIRE_ENUM(ctx, param == GL_LINEAR || param == GL_EXP || param == GL_EXP2, param);
        fog->mode = param;
        break;
    case GL_FOG_COORDINATE_SOURCE:
        GL_REQUIRE_ENUM(ctx, param == GL_FOG_COORDINATE || param == GL_FRAGMENT_DEPTH, param);
        fog->coordinate_source = param;
        break;
    case GL_FOG_DISTANCE_MODE_NV:
        GL_REQUIRE_ENUM(
            ctx, param == GL_EYE_RADIAL_NV || param == GL_EYE_PLANE || param == GL_EYE_PLANE_ABSOLUTE_NV,
            param);
        fog->distance_mode = param;
        break;
    case GL_FOG_DENSITY:
        GL_REQUIRE(ctx, params.values.x >= 0, GL_INVALID_VALUE, "a density of %g is negative",
                   params.values.x);
        fog->density = params.values.x;
        break;
    case GL_FOG_START:
        fog->start = params.values.x;
        break;
    case GL_FOG_END:
        fog->end = params.values.x;
        break;
    case GL_FOG_INDEX:
        fog->index = params.values.x;
        break;
    default:
        GL_REQUIRE_ENUM(ctx, pname == GL_FOG_COLOR && gl_params_suffice(ctx, params), pname);
        fog->color = vec4_saturate(params.values);
    }
    gl_touch(ctx, DIRTY_FOG);
}
