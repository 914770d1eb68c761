// What both vertex modules read and write, but for vertex inputs.

layout(set = SET_OBJECTS, binding = 0) uniform Objects {
    Object objects[MAX_OBJECTS];
};
layout(set = SET_VERTEX, binding = 0) uniform VertexState {
    VertexBlock state;
};
layout(set = SET_TEXTURES, binding = BINDING_STORAGE + 1) readonly buffer Materials {
    vec4 material_vectors[];
};

layout(location = VARYING_COLOR) out vec4 out_color;
layout(location = VARYING_SECONDARY) out vec3 out_secondary;
layout(location = VARYING_DISTANCES) out vec4 out_distances;
layout(location = VARYING_MORE_DISTANCES) out vec4 out_more_distances;
layout(location = VARYING_SHAPE) out vec4 out_shape;
layout(location = VARYING_BITS) out uvec4 out_bits;

#define DECLARE_TEXCOORD_OUTPUT(unit) layout(location = VARYING_TEXCOORD + unit) out vec4 out_texcoord##unit;
EACH_UNIT(DECLARE_TEXCOORD_OUTPUT)

// Programs draw the same geometry again with GL_EQUAL, under other state.
out gl_PerVertex {
    invariant vec4 gl_Position;
    float gl_PointSize;
#ifdef DEVICE_CLIPS
    float gl_ClipDistance[MAX_CLIP_PLANES + DEPTH_PLANES];
#endif
};

// The byte where a vertex has one of the StorageBlock's sources.
uint stored_at(int source, uint number)
{
    uvec4 two = state.storage.sources[source / 2];
    return source % 2 == 0 ? two.x + number * two.y : two.z + number * two.w;
}

SurfaceColors stored_material(uint number, uint face)
{
    uint first = stored_at(SOURCE_MATERIALS, number) / 16 + 4 * face;
    return SurfaceColors(material_vectors[first], material_vectors[first + 1], material_vectors[first + 2],
                         material_vectors[first + 3]);
}

// Moves a vertex's z / w. GL offsets after clipping (section 3.5.5), so this takes none across the near or far plane.
float offset_depth(vec4 clip, float offset)
{
    precise float moved = clip.z + offset * clip.w;
    return abs(clip.z) <= clip.w ? clamp(moved, -clip.w, clip.w) : moved;
}

// From GL's clip coordinates to the device's.
void write_position(vec4 given)
{
    precise vec4 clip = given;
    if (key_is(KEY_CLAMPS_DEPTH))
        clip.z = 0;
    if (!key_is(KEY_SCREEN_SPACE) && !key_is(KEY_SIGNED_DEPTH))
        clip.z = (clip.z + clip.w) * 0.5;
    // The perturbation of section 3.4.1. Without it, lavapipe drops a pixel of a line between pixel centres.
    if (key_is(KEY_NUDGED))
        clip.y -= clip.w / (1 << 20);
    gl_Position = clip;
}

float clip_distance(vec4 eye_position, int plane)
{
    float d = 1;
    if (key(KEY_CLIP_PLANES) > plane)
        d = dot(state.clip_planes[plane], eye_position);
    return d;
}

void write_distances(float fog, vec4 eye, float clip_z, bool clipped)
{
    if (passes_distances()) {
        vec3 d = vec3(clip_distance(eye, 0), clip_distance(eye, 1), clip_distance(eye, 2));
        out_distances = vec4(fog, clipped ? vec3(1) : d);
    }
    if (passes_more_distances()) {
        vec3 d = vec3(clip_distance(eye, 3), clip_distance(eye, 4), clip_distance(eye, 5));
        out_more_distances = vec4(clipped ? vec3(1) : d, key_is(KEY_CLAMPS_DEPTH) ? clip_z : 0);
    }
}
