#version 450
#extension GL_GOOGLE_include_directive : require

// The fixed pipeline's vertex half: transformation, lighting, texture coordinates, fog and clip distances.

#include "key.glsl"

layout(set = SET_OBJECTS, binding = 0) uniform Objects {
    Object objects[MAX_OBJECTS];
};
layout(set = SET_VERTEX, binding = 0) uniform VertexState {
    VertexBlock state;
};

layout(location = ATTRIB_POSITION) in vec4 position;
layout(location = ATTRIB_NORMAL) in vec4 normal;
layout(location = ATTRIB_COLOR) in vec4 color;
layout(location = ATTRIB_SECONDARY) in vec4 secondary_color;
layout(location = ATTRIB_FOG) in vec4 fog_coordinate;
layout(location = INPUT_OBJECT) in uint object_index;
layout(location = INPUT_SHAPE) in vec4 shape;
layout(location = INPUT_BITS) in uvec4 bitmap_bits;

layout(location = VARYING_COLOR) out vec4 out_color;
layout(location = VARYING_SECONDARY) out vec3 out_secondary;
layout(location = VARYING_BACK_COLOR) out vec4 out_back_color;
layout(location = VARYING_BACK_SECONDARY) out vec3 out_back_secondary;
layout(location = VARYING_DISTANCES) out vec4 out_distances;
layout(location = VARYING_MORE_DISTANCES) out vec3 out_more_distances;
layout(location = VARYING_SHAPE) out vec4 out_shape;
layout(location = VARYING_BITS) out uvec4 out_bits;

#define DECLARE_TEXCOORD(unit)                                       \
    layout(location = ATTRIB_TEXCOORD + unit) in vec4 texcoord##unit; \
    layout(location = VARYING_TEXCOORD + unit) out vec4 out_texcoord##unit;
EACH_UNIT(DECLARE_TEXCOORD)

// Programs draw the same geometry again with GL_EQUAL, under other state.
out gl_PerVertex {
    invariant vec4 gl_Position;
    float gl_PointSize;
};

// A vertex on its way through the stages.
struct Vertex {
    uint object;
    vec4 position, eye_position;
    vec3 eye_point; // eye_position over its w
    vec3 eye_normal;
    vec4 color;
};

vec3 direction_of(vec3 v)
{
    return v * inversesqrt(max(dot(v, v), 1e-37));
}

#include "lighting.glsl"
#include "texgen.glsl"

#define is_fed(location) key_has(KEY_INPUTS, 1 << (location))
#define READ_ATTRIBUTE(value, location, variable) \
    vec4 value;                                   \
    if (is_fed(location))                         \
        value = variable;                         \
    else                                          \
        value = state.current[location]

uint read_object_index()
{
    uint index = 0;
    if (key(KEY_OBJECT_INDEX) == OBJECT_PER_INSTANCE)
        index = gl_InstanceIndex;
    if (key(KEY_OBJECT_INDEX) == OBJECT_PER_VERTEX)
        index = object_index;
    return index;
}

vec3 read_eye_normal(uint object)
{
    READ_ATTRIBUTE(given, ATTRIB_NORMAL, normal);
    vec3 n = given.xyz;

    // GL maps signed integers onto [-1, 1] with no exact zero, as no Vulkan format does.
    if (key_is(KEY_NORMAL_BYTES))
        n = (2 * n + 1) / (key(KEY_NORMAL_BYTES) == 1 ? 255 : 65535);

    n = mat3(objects[object].normal_matrix[0].xyz, objects[object].normal_matrix[1].xyz,
             objects[object].normal_matrix[2].xyz) * n;
    if (key_is(KEY_NORMALIZE))
        n = direction_of(n);
    return n;
}

Vertex read_vertex()
{
    Vertex v;
    v.object = read_object_index();
    v.position = position;
    v.eye_position = objects[v.object].modelview * v.position;
    v.eye_point = v.eye_position.xyz / (v.eye_position.w != 0 ? v.eye_position.w : 1);
    v.eye_normal = read_eye_normal(v.object);
    if (is_fed(ATTRIB_COLOR))
        v.color = color;
    else
        v.color = objects[v.object].color;
    return v;
}

float point_size(Vertex v)
{
    float size = state.point_size.x;
    if (key_is(KEY_POINT_ATTENUATION)) {
        float d = abs(v.eye_point.z);
        size *= inversesqrt(dot(state.point_attenuation.xyz, vec3(1, d, d * d)));
    }
    size = min(max(size, state.point_size.y), state.point_size.z);
    return state.point_size.w != 0 ? max(ceil(size - 0.5), 1) : size;
}

// GL clips a point by its centre, and then moves it onto whole pixels (section 3.3.1). Vulkan need do neither.
vec2 place_point(vec4 clip, float size)
{
    vec2 half_viewport = state.half_viewport.xy, window = (clip.xy / clip.w + 1) * half_viewport;
    vec2 moved = ((floor(window + 0.5 - size / 2 + 1.0 / 1024) + size / 2) / half_viewport - 1) * 0.999999;
    return any(greaterThan(abs(clip.xy), clip.ww)) ? clip.ww * 1e6 : state.point_size.w != 0 ? moved * clip.w : clip.xy;
}

// With a float depth buffer, Vulkan's unit of bias shrinks with the depth until the transform's rounding outweighs
// it. GL offsets after clipping (section 3.5.5), so the offset takes no vertex across the near or far plane.
float offset_depth(vec4 clip)
{
    precise float moved = clip.z + state.depth_offset.x * clip.w;
    return abs(clip.z) <= clip.w ? clamp(moved, -clip.w, clip.w) : moved;
}

void write_position(Vertex v)
{
    precise vec4 clip = v.position;
    if (!key_is(KEY_SCREEN_SPACE)) {
        mat4 m = objects[v.object].modelview_projection;
        clip = m[0] * clip.x + m[1] * clip.y + m[2] * clip.z + m[3] * clip.w;
        if (key_is(KEY_DEPTH_OFFSET))
            clip.z = offset_depth(clip);
        if (!key_is(KEY_SIGNED_DEPTH))
            clip.z = (clip.z + clip.w) * 0.5;
    }
    if (key_is(KEY_POINTS)) {
        float size = key_is(KEY_SCREEN_SPACE) ? 1 : point_size(v);
        gl_PointSize = size;
        if (!key_is(KEY_SCREEN_SPACE))
            clip.xy = place_point(clip, size);
    }
    // The perturbation of section 3.4.1. Without it, lavapipe drops a pixel of a line between pixel centres.
    if (key_is(KEY_NUDGED))
        clip.y -= clip.w / (1 << 20);
    gl_Position = clip;
}

void write_colors(Vertex v)
{
    READ_ATTRIBUTE(secondary, ATTRIB_SECONDARY, secondary_color);
    Shade front = Shade(v.color, secondary.rgb);
    if (key_is(KEY_LIGHTING))
        front = light_face(v, objects[v.object].front, key(KEY_TRACKED(0)), v.eye_normal);
    out_color = clamp(front.primary, 0, 1);
    if (passes_secondary())
        out_secondary = clamp(front.secondary, 0, 1);

    if (passes_back_colors()) {
        Shade back = front;
        if (key_is(KEY_TWO_SIDED))
            back = light_face(v, state.back, key(KEY_TRACKED(1)), -v.eye_normal);
        out_back_color = clamp(back.primary, 0, 1);
        if (passes_secondary())
            out_back_secondary = clamp(back.secondary, 0, 1);
    }
}

float clip_distance(Vertex v, int plane)
{
    float d = 0;
    if (key(KEY_CLIP_PLANES) > plane)
        d = dot(state.clip_planes[plane], v.eye_position);
    return d;
}

void write_distances(Vertex v)
{
    READ_ATTRIBUTE(fog, ATTRIB_FOG, fog_coordinate);
    if (passes_distances()) {
        if (!key_is(KEY_FOG_COORDINATE))
            fog.x = abs(v.eye_position.z);
        out_distances = vec4(fog.x, clip_distance(v, 0), clip_distance(v, 1), clip_distance(v, 2));
    }
    if (passes_more_distances())
        out_more_distances = vec3(clip_distance(v, 3), clip_distance(v, 4), clip_distance(v, 5));
}

void main()
{
    load_key();
    Vertex v = read_vertex();

    write_position(v);
    write_colors(v);
    write_distances(v);

#define WRITE_TEXCOORD(unit)                                             \
    if (passes_texcoord(unit)) {                                         \
        READ_ATTRIBUTE(given, ATTRIB_TEXCOORD + unit, texcoord##unit);   \
        out_texcoord##unit = texture_coordinate(v, unit, given);         \
    }
    EACH_UNIT(WRITE_TEXCOORD)

    if (key_is(KEY_SHAPE))
        out_shape = shape;
    if (key(KEY_SHAPE) == SHAPE_BITMAP)
        out_bits = bitmap_bits;
}
