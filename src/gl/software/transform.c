/* What the vertex shader does, on the CPU (sections 2.11 to 2.14). */
#include <math.h>

#include "gl/software/pipeline.h"

SoftwarePipeline software_pipeline(GlContext *ctx, uint32_t units, bool shaded)
{
    const Mat4 *modelview = ctx->matrices.modelview.top;
    SoftwarePipeline pipeline = {.ctx = ctx,
                                 .planes = BIT(VIEW_PLANES) - 1,
                                 .units = units,
                                 .shaded = shaded,
                                 .materials = ctx->lighting.materials};
    if (ctx->transform.depth_clamp)
        pipeline.planes &= ~(BIT(2) | BIT(5)); /* near and far */
    mat4_multiply(&pipeline.modelview_projection, ctx->matrices.projection.top, modelview);
    if (shaded)
        mat4_normal_matrix(modelview, ctx->transform.rescale_normal, pipeline.normal_matrix);
    for (unsigned i = 0; i < MAX_CLIP_PLANES; i++)
        pipeline.planes |= ctx->transform.clip_enabled[i] ? BIT(VIEW_PLANES + i) : 0;
    return pipeline;
}

float plane_distance(const SoftwarePipeline *pipeline, const SoftVertex *vertex, unsigned plane)
{
    if (plane >= VIEW_PLANES)
        return vec4_dot(pipeline->ctx->transform.clip_planes[plane - VIEW_PLANES], vertex->eye);
    return plane < 3 ? vertex->clip.w + vertex->clip.v[plane] : vertex->clip.w - vertex->clip.v[plane - 3];
}

void transform_position(const SoftwarePipeline *pipeline, Vec4 position, SoftVertex *out)
{
    const Vec4 clip = out->clip = mat4_transform(&pipeline->modelview_projection, position);
    uint32_t inside = 0, user_planes = pipeline->planes >> VIEW_PLANES << VIEW_PLANES;
    for (unsigned i = 0; i < 3; i++)
        inside |= (uint32_t)(clip.v[i] >= -clip.w) << i | (uint32_t)(clip.v[i] <= clip.w) << (3 + i);
    out->eye = pipeline->shaded || user_planes
                   ? mat4_transform(pipeline->ctx->matrices.modelview.top, position)
                   : clip;
    while (user_planes) {
        const unsigned plane = take_bit(&user_planes);
        inside |= plane_distance(pipeline, out, plane) >= 0 ? BIT(plane) : 0;
    }
    out->outside = pipeline->planes & ~inside;
}

Vec4 transform_to_window(const GlContext *ctx, Vec4 clip)
{
    const Rect viewport = ctx->viewport.rect;
    const double *range = ctx->viewport.depth_range, scale = clip.w != 0 ? 0.5 / clip.w : 0;
    double depth = 0.5 + clip.z * scale;
    if (UNLIKELY(ctx->transform.depth_clamp))
        depth = depth < 0 ? 0 : MIN(depth, 1);
    return vec4_make((float)(viewport.x + viewport.width * (0.5 + clip.x * scale)),
                     (float)(viewport.y + viewport.height * (0.5 + clip.y * scale)),
                     (float)(range[0] + (range[1] - range[0]) * depth), clip.w);
}

/* A vertex in eye coordinates. */
typedef struct Surface {
    Vec4 point, normal, color;
} Surface;

static float power(float base, float exponent)
{
    return exponent == 0 ? 1 : base > 0 ? powf(base, exponent) : 0;
}

static void add_light(const LightingState *lighting, const Light *light, const Material *material,
                      const Surface *surface, Shade *sum)
{
    Vec4 to_light = ffp_light_position(light);
    float strength = 1;
    if (to_light.w != 0) {
        to_light = vec4_subtract(to_light, surface->point);
        const float square = vec4_dot3(to_light, to_light);
        strength /=
            light->attenuation[0] + light->attenuation[1] * sqrtf(square) + light->attenuation[2] * square;
    }
    to_light = vec4_normalize3(to_light);
    if (light->spot_cutoff != 180) {
        const float cosine = -vec4_dot3(to_light, vec4_normalize3(light->spot_direction));
        strength *= cosine >= cosf(light->spot_cutoff * (float)(M_PI / 180))
                        ? power(cosine, light->spot_exponent)
                        : 0;
    }

    const float incidence = vec4_dot3(surface->normal, to_light);
    sum->color = vec4_add(sum->color, vec4_scale(vec4_multiply(light->ambient, material->ambient), strength));
    if (incidence <= 0)
        return;
    const Vec4 from_viewer =
        lighting->local_viewer ? vec4_normalize3(surface->point) : vec4_make(0, 0, -1, 0);
    const float highlight =
        power(vec4_dot3(surface->normal, vec4_normalize3(vec4_subtract(to_light, from_viewer))),
              material->shininess);
    sum->color = vec4_add(sum->color,
                          vec4_scale(vec4_multiply(light->diffuse, material->diffuse), strength * incidence));
    sum->secondary = vec4_add(
        sum->secondary, vec4_scale(vec4_multiply(light->specular, material->specular), strength * highlight));
}

static Shade light_face(const SoftwarePipeline *pipeline, Surface surface, unsigned face)
{
    const LightingState *lighting = &pipeline->ctx->lighting;
    Material material = pipeline->materials[face];
    ffp_track_color(&material, ffp_tracked(lighting, face), surface.color);
    surface.normal = vec4_scale(surface.normal, face == FACE_BACK ? -1 : 1);

    Shade shade = {.color = vec4_add(material.emission, vec4_multiply(material.ambient, lighting->ambient))};
    for (const Light *light = lighting->lights; light < lighting->lights + MAX_LIGHTS; light++)
        if (light->enabled)
            add_light(lighting, light, &material, &surface, &shade);
    if (lighting->color_control == GL_SINGLE_COLOR)
        shade = (Shade){.color = vec4_add(shade.color, shade.secondary)};
    shade.color.w = material.diffuse.w;
    return (Shade){vec4_saturate(shade.color), vec4_saturate(shade.secondary)};
}

static float generate(const TexGen *gen, unsigned coord, Vec4 position, Vec4 eye, const Surface *surface)
{
    if (gen->mode == GL_OBJECT_LINEAR || gen->mode == GL_EYE_LINEAR)
        return gen->mode == GL_EYE_LINEAR ? vec4_dot(gen->eye_plane, eye)
                                          : vec4_dot(gen->object_plane, position);
    const Vec4 incident = vec4_normalize3(surface->point);
    const Vec4 reflection =
        vec4_subtract(incident, vec4_scale(surface->normal, 2 * vec4_dot3(surface->normal, incident)));
    if (gen->mode == GL_SPHERE_MAP)
        return 0.5f + 0.5f * vec4_normalize3(vec4_add(reflection, vec4_make(0, 0, 1, 0))).v[coord];
    return gen->mode == GL_NORMAL_MAP ? surface->normal.v[coord] : reflection.v[coord];
}

void transform_attributes(const SoftwarePipeline *pipeline, const Vec4 *attribs, SoftVertex *out)
{
    const GlContext *ctx = pipeline->ctx;
    const Vec4 *matrix = pipeline->normal_matrix, normal = attribs[ATTRIB_NORMAL];
    Surface surface = {
        vec4_scale(out->eye, out->eye.w != 0 ? 1 / out->eye.w : 1),
        vec4_add(vec4_add(vec4_scale(matrix[0], normal.x), vec4_scale(matrix[1], normal.y)),
                 vec4_scale(matrix[2], normal.z)),
        attribs[ATTRIB_COLOR],
    };
    if (ctx->transform.normalize)
        surface.normal = vec4_normalize3(surface.normal);

    out->shades[FACE_FRONT] = ctx->lighting.enabled ? light_face(pipeline, surface, FACE_FRONT)
                                                    : (Shade){vec4_saturate(surface.color),
                                                              vec4_saturate(attribs[ATTRIB_SECONDARY])};
    out->shades[FACE_BACK] =
        pipeline->two_sided ? light_face(pipeline, surface, FACE_BACK) : out->shades[FACE_FRONT];
    out->fog = ctx->fog.coordinate_source == GL_FOG_COORDINATE ? attribs[ATTRIB_FOG].x : fabsf(out->eye.z);
    for (uint32_t units = pipeline->units; units;) {
        const unsigned unit = take_bit(&units);
        const TexGen *gen = ctx->texture.units[unit].gen;
        Vec4 texcoord = attribs[ATTRIB_TEXCOORD + unit];
        for (unsigned coord = 0; coord < 4; coord++)
            if (gen[coord].enabled)
                texcoord.v[coord] =
                    generate(&gen[coord], coord, attribs[ATTRIB_POSITION], out->eye, &surface);
        out->texcoords[unit] = mat4_transform(ctx->matrices.texture[unit].top, texcoord);
    }
}

/* The planes that all corners of a box lie outside, and those that any does. */
static void classify_box(GlContext *ctx, Vec4 low, Vec4 high, uint32_t *all, uint32_t *any)
{
    const SoftwarePipeline pipeline = software_pipeline(ctx, 0, false);
    SoftVertex corner;
    *all = ~0u;
    *any = 0;
    for (unsigned i = 0; i < 8; i++) {
        transform_position(
            &pipeline, vec4_make(i & 1 ? high.x : low.x, i & 2 ? high.y : low.y, i & 4 ? high.z : low.z, 1),
            &corner);
        *all &= corner.outside;
        *any |= corner.outside;
    }
}

bool software_rejects_box(GlContext *ctx, Vec4 low, Vec4 high)
{
    uint32_t all, any;
    classify_box(ctx, low, high, &all, &any);
    return all;
}

bool software_box_is_within_depth(GlContext *ctx, Vec4 low, Vec4 high)
{
    const uint32_t near_and_far = BIT(2) | BIT(5);
    uint32_t all, any;
    classify_box(ctx, low, high, &all, &any);
    return !(any & near_and_far);
}
