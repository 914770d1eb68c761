#version 450
#extension GL_GOOGLE_include_directive : require

// The vertex module for primitives that the device assembles and rasterises itself.

#include "key.glsl"
#include "vertex_interface.glsl"

layout(location = ATTRIB_POSITION) in vec4 position;
layout(location = ATTRIB_NORMAL) in vec4 normal;
layout(location = ATTRIB_COLOR) in vec4 color;
layout(location = ATTRIB_SECONDARY) in vec4 secondary_color;
layout(location = ATTRIB_FOG) in vec4 fog_coordinate;
layout(location = INPUT_OBJECT) in uint object_index;
layout(location = INPUT_SHAPE) in vec4 shape;
layout(location = INPUT_BITS) in uvec4 bitmap_bits;

#define DECLARE_TEXCOORD(unit) layout(location = ATTRIB_TEXCOORD + unit) in vec4 texcoord##unit;
EACH_UNIT(DECLARE_TEXCOORD)

layout(location = VARYING_BACK_COLOR) out vec4 out_back_color;
layout(location = VARYING_BACK_SECONDARY) out vec3 out_back_secondary;

#define READ_INPUT(number, location, variable) variable
#include "vertex.glsl"

// GL clips a point by its centre, and then moves it onto whole pixels (section 3.3.1). Vulkan need do neither.
vec2 place_point(vec4 clip, float size)
{
    vec2 half_viewport = state.half_viewport.xy, window = (clip.xy / clip.w + 1) * half_viewport;
    vec2 moved = ((floor(window + 0.5 - size / 2 + 1.0 / 1024) + size / 2) / half_viewport - 1) * 0.999999;
    return any(greaterThan(abs(clip.xy), clip.ww)) ? clip.ww * 1e6 : state.point_size.w != 0 ? moved * clip.w : clip.xy;
}

// Gives its clip z.
float place_vertex(Vertex v)
{
    precise vec4 clip = v.position;
    if (!key_is(KEY_SCREEN_SPACE))
        clip = clip_position(v.object, v.position);

    // With float depth, Vulkan's unit of bias shrinks with the depth until the transform's rounding outweighs it.
    if (key_is(KEY_DEPTH_OFFSET))
        clip.z = offset_depth(clip, state.depth_offset.x);
    if (key_is(KEY_POINTS)) {
        float size = point_size(abs(v.eye_point.z));
        size = max(state.point_size.w != 0 ? ceil(size - 0.5) : size, 1);
        gl_PointSize = size;
        clip.xy = place_point(clip, size);
    }
    write_position(clip);
    return clip.z;
}

#ifdef DEVICE_CLIPS
// Moves the place where a plane crosses an edge by a hair: outward, or with a negative `way` inward. Vertices on the
// plane stay on it.
float shift_crossing(float d, float way)
{
    return d + abs(d) * way / (1 << 18);
}

void write_clip_distances(Vertex v)
{
    // A device that tests each fragment would give a pixel centre on a plane to its opposite too, so both move one way.
    [[unroll]] for (int plane = 0; plane < MAX_CLIP_PLANES; plane++) {
        float d = 1;
        if (key(KEY_CLIP_PLANES) > plane)
            d = shift_crossing(clip_distance(v.eye_position, plane),
                               sign(dot(state.clip_planes[plane].xyz, vec3(16, 4, 1))));
        gl_ClipDistance[plane] = d;
    }

    // lavapipe adds an edge to an outline along a clip distance, but not along the near or far plane.
    vec4 clip = clip_position(v.object, v.position);
    bool cuts = key_is(KEY_OUTLINES) && !key_is(KEY_NO_DEPTH_CLIP);
    gl_ClipDistance[MAX_CLIP_PLANES] = cuts ? shift_crossing(clip.w + clip.z, -1) : 1;
    gl_ClipDistance[MAX_CLIP_PLANES + 1] = cuts ? shift_crossing(clip.w - clip.z, -1) : 1;
}
#endif

void write_colors(Vertex v)
{
    Shade front = shade_vertex(v, 0);
    out_color = front.primary;
    if (passes_secondary())
        out_secondary = front.secondary;

    if (passes_back_colors()) {
        Shade back = front;
        if (key_is(KEY_TWO_SIDED))
            back = shade_vertex(v, 1);
        out_back_color = back.primary;
        if (passes_secondary())
            out_back_secondary = back.secondary;
    }
}

void main()
{
    load_key();
    uint named_object = 0, number = 0;
    if (key(KEY_OBJECT_INDEX) == OBJECT_PER_VERTEX)
        named_object = object_index;
    if (key_is(KEY_MATERIALS))
        number = gl_VertexIndex;
    Vertex v = read_vertex(number, find_object(named_object), position);

    float clip_z = place_vertex(v);
    write_colors(v);
    write_distances(fog_distance(v), v.eye_position, clip_z, !clips_fragments());
#ifdef DEVICE_CLIPS
    write_clip_distances(v);
#endif

#define WRITE_TEXCOORD(unit)                                                   \
    if (passes_texcoord(unit)) {                                               \
        READ_ATTRIBUTE(given, number, ATTRIB_TEXCOORD + unit, texcoord##unit); \
        out_texcoord##unit = texture_coordinate(v, unit, given);               \
    }
    EACH_UNIT(WRITE_TEXCOORD)

    if (key_is(KEY_SHAPE))
        out_shape = shape;
    if (key(KEY_SHAPE) == SHAPE_BITMAP)
        out_bits = bitmap_bits;
}
