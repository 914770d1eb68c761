#include <float.h>
#include <math.h>

#include "ffp/ffp.h"

unsigned ffp_tracked(const LightingState *lighting, unsigned face)
{
    if (!lighting->color_material ||
        lighting->color_material_face == (face == FACE_FRONT ? GL_BACK : GL_FRONT))
        return 0;
    switch (lighting->color_material_mode) {
    case GL_AMBIENT:
        return TRACK_AMBIENT;
    case GL_DIFFUSE:
        return TRACK_DIFFUSE;
    case GL_SPECULAR:
        return TRACK_SPECULAR;
    case GL_EMISSION:
        return TRACK_EMISSION;
    default:
        return TRACK_AMBIENT | TRACK_DIFFUSE;
    }
}

void ffp_track_color(Material *material, unsigned tracked, Vec4 color)
{
    if (tracked & TRACK_AMBIENT)
        material->ambient = color;
    if (tracked & TRACK_DIFFUSE)
        material->diffuse = color;
    if (tracked & TRACK_SPECULAR)
        material->specular = color;
    if (tracked & TRACK_EMISSION)
        material->emission = color;
}

SurfaceColors ffp_surface_colors(const Material *material, unsigned tracked, Vec4 scene_ambient)
{
    const Vec4 ambient = material->ambient,
               emission = tracked & TRACK_EMISSION ? (Vec4){0} : material->emission;
    return (SurfaceColors){
        .ambient = vec4_make(ambient.x, ambient.y, ambient.z, material->shininess),
        .diffuse = material->diffuse,
        .specular = material->specular,
        .glow =
            tracked & TRACK_AMBIENT ? emission : vec4_add(emission, vec4_multiply(ambient, scene_ambient)),
    };
}

Vec4 ffp_light_position(const Light *light)
{
    const Vec4 given = light->position, position = given.w != 0 ? vec4_scale(given, 1 / given.w) : given;
    /* Programs pass three floats, so that w is whatever follows them. An overflow here would make every
     * light's sum NaN. */
    return vec4_dot3(position, position) <= FLT_MAX ? position : vec4_make(0, 0, 0, 0);
}

/* Returns the light's LIGHT_* bits. */
static unsigned describe_light(const Light *light, LightBlock *block)
{
    const bool is_spot = light->spot_cutoff != 180;
    *block = (LightBlock){
        .position = ffp_light_position(light),
        .ambient = light->ambient,
        .diffuse = light->diffuse,
        .specular = light->specular,
        .attenuation = {{light->attenuation[0], light->attenuation[1], light->attenuation[2],
                         light->spot_exponent}},
    };
    if (is_spot) {
        block->spot = vec4_normalize3(light->spot_direction);
        block->spot.w = (float)cos(light->spot_cutoff * (M_PI / 180));
    }
    if (block->position.w != 0)
        return LIGHT_ENABLED | LIGHT_POSITIONAL | (is_spot ? LIGHT_SPOT : 0);

    block->position = vec4_normalize3(block->position);
    block->half_vector = vec4_normalize3(vec4_add(block->position, vec4_make(0, 0, 1, 0)));
    if (is_spot) {
        const float cosine = -vec4_dot3(block->position, block->spot);
        const float strength = cosine >= block->spot.w ? powf(MAX(cosine, 0), light->spot_exponent) : 0;
        block->ambient = vec4_scale(block->ambient, strength);
        block->diffuse = vec4_scale(block->diffuse, strength);
        block->specular = vec4_scale(block->specular, strength);
    }
    return LIGHT_ENABLED;
}

void ffp_lighting(const LightingState *lighting, ShaderKey *key, VertexBlock *block)
{
    const bool lit = lighting->enabled, two_sided = lit && lighting->two_side;
    key_set(key, KEY_LIGHTING, lit);
    key_set(key, KEY_TWO_SIDED, two_sided);
    key_set(key, KEY_LOCAL_VIEWER, lit && lighting->local_viewer);
    key_set(key, KEY_SEPARATE_SPECULAR, lit && lighting->color_control == GL_SEPARATE_SPECULAR_COLOR);
    key_set(key, KEY_TRACKED(FACE_FRONT), lit ? ffp_tracked(lighting, FACE_FRONT) : 0);
    key_set(key, KEY_TRACKED(FACE_BACK), two_sided ? ffp_tracked(lighting, FACE_BACK) : 0);
    key->words[FIELD_WORD(KEY_LIGHT(0))] = 0;
    if (!lit)
        return;

    block->scene_ambient = lighting->ambient;

    for (unsigned i = 0, count = 0; i < MAX_LIGHTS; i++) {
        if (lighting->lights[i].enabled) {
            const unsigned kind = describe_light(&lighting->lights[i], &block->lights[count]);
            if (!(kind & LIGHT_POSITIONAL))
                block->scene_ambient = vec4_add(block->scene_ambient, block->lights[count].ambient);
            const Vec4 specular = lighting->lights[i].specular;
            const bool shines = specular.x != 0 || specular.y != 0 || specular.z != 0;
            key_set(key, KEY_LIGHT(count), kind | (shines ? LIGHT_SPECULAR : 0));
            count++;
        }
    }
}

void ffp_clip_planes(const TransformState *transform, ShaderKey *key, VertexBlock *block)
{
    unsigned count = 0;
    for (unsigned i = 0; i < MAX_CLIP_PLANES; i++)
        if (transform->clip_enabled[i])
            block->clip_planes[count++] = transform->clip_planes[i];
    key_set(key, KEY_CLIP_PLANES, count);
    key_set(key, KEY_NO_DEPTH_CLIP, transform->depth_clamp);
}

static unsigned texgen_mode(const TexGen *gen)
{
    switch (gen->enabled ? gen->mode : GL_NONE) {
    case GL_OBJECT_LINEAR:
        return TEXGEN_OBJECT;
    case GL_EYE_LINEAR:
        return TEXGEN_EYE;
    case GL_SPHERE_MAP:
        return TEXGEN_SPHERE;
    case GL_NORMAL_MAP:
        return TEXGEN_NORMAL;
    case GL_REFLECTION_MAP:
        return TEXGEN_REFLECTION;
    default:
        return TEXGEN_OFF;
    }
}

void ffp_texcoords(unsigned unit, const TexGen gen[4], const Mat4 *matrix, ShaderKey *key, VertexBlock *block)
{
    for (unsigned coord = 0; coord < 4; coord++) {
        const unsigned mode = gen ? texgen_mode(&gen[coord]) : TEXGEN_OFF;
        key_set(key, KEY_TEXGEN(unit, coord), mode);
        if (mode == TEXGEN_OBJECT || mode == TEXGEN_EYE)
            block->texcoords[unit].planes[coord] =
                mode == TEXGEN_EYE ? gen[coord].eye_plane : gen[coord].object_plane;
    }
    key_set(key, KEY_PROJECTIVE(unit),
            gen && (gen[3].enabled || matrix->m[3] != 0 || matrix->m[7] != 0 || matrix->m[11] != 0 ||
                    matrix->m[15] != 1));
    key_set(key, KEY_TEXTURE_MATRIX(unit), gen && !mat4_is_identity(matrix));
    if (gen)
        block->texcoords[unit].matrix = *matrix;
}

void ffp_points(const PointState *point, bool multisampled, ShaderKey *key, VertexBlock *block)
{
    const float *attenuation = point->attenuation;
    key_set(key, KEY_POINT_ATTENUATION, attenuation[0] != 1 || attenuation[1] != 0 || attenuation[2] != 0);
    block->point_attenuation =
        vec4_make(attenuation[0], attenuation[1], attenuation[2], point->fade_threshold);
    block->point_size =
        vec4_make(point->size, clamp_float(point->size_min, 0, MAX_POINT_SIZE),
                  clamp_float(point->size_max, 0, MAX_POINT_SIZE), !point->sprite && !multisampled ? 1 : 0);

    uint32_t replaced = 0;
    for (unsigned unit = 0; unit < MAX_TEXTURE_UNITS; unit++)
        if (point->sprite && point->coord_replace[unit] && key_get(key, KEY_SAMPLER(unit)))
            replaced |= BIT(unit);
    key_set(key, KEY_SPRITE_UNITS, replaced);
}

static void add_texcoord_needs(VertexNeeds *needs, const ShaderKey *key, unsigned unit)
{
    needs->attribs |= BIT(ATTRIB_TEXCOORD + unit);
    for (unsigned coord = 0; coord < 4; coord++) {
        const unsigned mode = key_get(key, KEY_TEXGEN(unit, coord));
        needs->eye_position |= mode >= TEXGEN_EYE;
        needs->attribs |= mode >= TEXGEN_SPHERE ? BIT(ATTRIB_NORMAL) : 0;
    }
}

VertexNeeds ffp_vertex_needs(const ShaderKey *key)
{
    const bool lit = key_get(key, KEY_LIGHTING), fog_coordinate = key_get(key, KEY_FOG_COORDINATE);
    VertexNeeds needs = {
        .attribs =
            BIT(ATTRIB_POSITION) | (lit ? BIT(ATTRIB_NORMAL) : 0) | (fog_coordinate ? BIT(ATTRIB_FOG) : 0),
        .eye_position = lit || key_get(key, KEY_CLIP_PLANES) || key_get(key, KEY_POINT_ATTENUATION) ||
                        (key_get(key, KEY_FOG) && !fog_coordinate),
    };
    if (!lit || key_get(key, KEY_TRACKED(FACE_FRONT)) || key_get(key, KEY_TRACKED(FACE_BACK)))
        needs.attribs |= BIT(ATTRIB_COLOR);
    if (!lit && key_get(key, KEY_COLOR_SUM))
        needs.attribs |= BIT(ATTRIB_SECONDARY);
    for (unsigned unit = 0; unit < MAX_TEXTURE_UNITS; unit++)
        if (key_get(key, KEY_SAMPLER(unit)))
            add_texcoord_needs(&needs, key, unit);
    return needs;
}
