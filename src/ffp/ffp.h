/* GL state becomes key fields and uniforms. Each function rewrites one part of its outputs, and zeroes the
 * key fields that its state leaves without effect. */
#pragma once

#include "ffp/state.h"

/* Vertex stage. */

void ffp_lighting(const LightingState *lighting, ShaderKey *key, VertexBlock *block);
void ffp_clip_planes(const TransformState *transform, ShaderKey *key, VertexBlock *block);

/* `gen` and `matrix` are NULL for a unit that is off. */
void ffp_texcoords(unsigned unit, const TexGen gen[4], const Mat4 *matrix, ShaderKey *key,
                   VertexBlock *block);

void ffp_points(const PointState *point, bool multisampled, ShaderKey *key, VertexBlock *block);
SurfaceColors ffp_surface_colors(const Material *material, unsigned tracked, Vec4 scene_ambient);

/* A point, or a direction if w is zero. A light too far away for a float gets the direction (0, 0, 0). */
Vec4 ffp_light_position(const Light *light);

/* What a key's vertex stage reads. */
typedef struct VertexNeeds {
    uint32_t attribs; /* a bit for each ATTRIB_* */
    bool eye_position;
} VertexNeeds;

VertexNeeds ffp_vertex_needs(const ShaderKey *key);

/* Fragment stage. */

/* `units` has the traits of all of them, since a combiner may read any. */
void ffp_texture_unit(unsigned unit, const TexEnv *env, const TextureTraits units[MAX_TEXTURE_UNITS],
                      ShaderKey *key, FragmentBlock *block);
void ffp_fog(const FogState *fog, ShaderKey *key, FragmentBlock *block);
void ffp_alpha_test(const ColorBufferState *color, ShaderKey *key, FragmentBlock *block);

/* Per-fragment operations. */

typedef struct OutputState {
    const ColorBufferState *color;
    const DepthState *depth;
    const StencilState *stencil;
    const MultisampleState *multisample;
    unsigned color_buffers, samples;
    bool has_alpha, has_depth, has_stencil;
    bool device_logic_op;
} OutputState;

void ffp_output(const OutputState *state, ShaderKey *key, RasterKey *raster);

/* Adapts a ColorMask to a buffer whose alpha, if it has none, holds nothing of meaning. */
uint8_t ffp_color_mask(unsigned mask, bool has_alpha);

/* The index of an enumerant in a list, or -1. */
static inline int ffp_find_enum(const GLenum *list, size_t count, GLenum value)
{
    for (size_t i = 0; i < count; i++)
        if (list[i] == value)
            return (int)i;
    return -1;
}

/* The key's value for an enumerant, or -1 for one that is not of the kind. */
int ffp_compare_op(GLenum func);
int ffp_stencil_op(GLenum op);
int ffp_blend_factor(GLenum factor);
int ffp_blend_op(GLenum equation);
int ffp_combine_function(GLenum function);
