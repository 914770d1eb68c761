/* The GL state that the fixed pipeline reads, grouped as glPushAttrib saves it. Positions, directions and
 * planes are in eye coordinates where GL stores them so. */
#pragma once

#include <pumice/gl_enums.h>

#include "ffp/key.h"

enum { FACE_FRONT, FACE_BACK };
enum { MAX_POINT_SIZE = 255, MAX_LINE_WIDTH = 255 };

typedef struct Material {
    Vec4 ambient, diffuse, specular, emission;
    float shininess;
    float color_indexes[3];
} Material;

typedef struct Light {
    Vec4 ambient, diffuse, specular, position, spot_direction;
    float spot_exponent, spot_cutoff;
    float attenuation[3]; /* constant, linear, quadratic */
    bool enabled;
} Light;

typedef struct LightingState {
    bool enabled, color_material, local_viewer, two_side;
    GLenum shade_model, provoking_vertex, color_control;
    GLenum color_material_face, color_material_mode;
    Vec4 ambient;
    Material materials[2]; /* what follows the current colour is stale here */
    Light lights[MAX_LIGHTS];
} LightingState;

typedef struct TransformState {
    GLenum matrix_mode;
    bool normalize, rescale_normal, depth_clamp;
    bool clip_enabled[MAX_CLIP_PLANES];
    Vec4 clip_planes[MAX_CLIP_PLANES];
} TransformState;

typedef struct FogState {
    bool enabled, color_sum;
    GLenum mode, coordinate_source, distance_mode;
    float density, start, end, index;
    Vec4 color;
} FogState;

typedef struct PointState {
    bool smooth, sprite;
    bool coord_replace[MAX_TEXTURE_UNITS];
    float size, size_min, size_max, fade_threshold;
    float attenuation[3];
} PointState;

typedef struct LineState {
    bool smooth, stipple;
    float width;
    GLint stipple_factor, stipple_pattern;
} LineState;

typedef struct PolygonState {
    bool cull, smooth, stipple;
    bool offset_point, offset_line, offset_fill;
    GLenum cull_face, front_face;
    GLenum mode[2];
    float offset_factor, offset_units;
} PolygonState;

typedef struct TexGen {
    bool enabled;
    GLenum mode;
    Vec4 object_plane, eye_plane;
} TexGen;

typedef struct Combiner {
    GLenum function, sources[COMBINER_ARGUMENTS], operands[COMBINER_ARGUMENTS];
    float scale;
} Combiner;

typedef struct TexEnv {
    GLenum mode;
    Vec4 color;
    Combiner combiners[2]; /* RGB, alpha */
    float lod_bias;
} TexEnv;

typedef struct ColorBufferState {
    bool alpha_test, blend, dither, index_logic_op, color_logic_op;
    bool mask[4];
    GLenum alpha_func;
    float alpha_ref;
    GLenum source_rgb, destination_rgb, source_alpha, destination_alpha, equation_rgb, equation_alpha;
    Vec4 blend_color;
    GLenum logic_op;
    GLuint index_mask;
    Vec4 clear_color;
    float clear_index;
    GLenum draw_buffer; /* of the window; a framebuffer object has its own */
} ColorBufferState;

typedef struct DepthState {
    bool test, mask;
    GLenum func;
    double clear;
} DepthState;

/* GL_EXT_stencil_two_side keeps a back of its own, beside the one that the separate calls set. */
typedef enum StencilSide { SIDE_FRONT, SIDE_BACK, SIDE_TWO_SIDED_BACK, SIDE_COUNT } StencilSide;

typedef struct StencilSideState {
    GLenum func, fail, depth_fail, pass;
    GLint reference;
    GLuint value_mask, write_mask;
} StencilSideState;

typedef struct StencilState {
    bool test, two_sided;
    GLenum active_face;
    GLint clear;
    StencilSideState sides[SIDE_COUNT];
} StencilState;

static inline const StencilSideState *stencil_of_face(const StencilState *stencil, unsigned face)
{
    return &stencil->sides[face == FACE_BACK && stencil->two_sided ? SIDE_TWO_SIDED_BACK : face];
}

typedef struct MultisampleState {
    bool enabled, alpha_to_coverage, alpha_to_one, coverage, coverage_invert;
    float coverage_value;
} MultisampleState;

/* What the shader must know about a unit's complete texture. Compared as bytes. */
typedef struct TextureTraits {
    uint8_t sampler;     /* SAMPLER_*; with SAMPLER_NONE the unit is off and all else is zero */
    uint8_t sampling;    /* SAMPLE_* bits */
    uint8_t base_format; /* BASE_* */
    uint8_t padding;
    Vec4 border_color;
    Vec4 parameters[2]; /* UnitBlock.sampling */
} TextureTraits;

/* The TRACK_* bits of one face's material that follow the current colour. */
unsigned ffp_tracked(const LightingState *lighting, unsigned face);

/* Sets the tracked parts of a material to `color`. */
void ffp_track_color(Material *material, unsigned tracked, Vec4 color);
