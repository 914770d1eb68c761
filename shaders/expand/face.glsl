// A face, and the segments that it has left after clipping (section 2.12). A place on a face is a weight for each corner.

struct Face {
    uvec4 vertices;
    uint word, object;
    mat4 positions, clip; // a column for each corner
};

// What one invocation puts out.
struct Corner {
    bool shown;
    vec4 place, clip;
    vec4 shape;   // as coverage.glsl has it
    uint counter; // of the stipple, at the line's start
    vec2 sprite;
    float fade;
};

struct Segment {
    bool shown;
    vec4 from, to; // places
    vec4 clip_from, clip_to;
};

vec4 corner_place(uint corner)
{
    return vec4(equal(uvec4(corner), uvec4(0, 1, 2, 3)));
}

// At a corner, this is the corner's own value to the bit.
vec4 value_at(mat4 corners, vec4 place)
{
    precise vec4 value = corners[0] * place.x + corners[1] * place.y + corners[2] * place.z + corners[3] * place.w;
    return value;
}

vec4 eye_at(Face face, vec4 place)
{
    return objects[face.object].modelview * value_at(face.positions, place);
}

// In pixels from the viewport's corner.
vec2 window_of(vec4 clip)
{
    return (clip.xy / clip.w + 1) * state.half_viewport.xy;
}

vec4 clip_of(vec2 window, float z, float w)
{
    return vec4((window * state.expansion.to_device.xy + state.expansion.to_device.zw) * w, z, w);
}

// Rounding must not take what has been clipped past the near or far plane.
float within_depth(float z, float w)
{
    return key_is(KEY_NO_DEPTH_CLIP) ? z : clamp(z, -w, w);
}

Face read_face(uint index)
{
    Face face;
    face.word = stored_face(index, face.vertices);
    face.object = find_object(field_of(face.word, FACE_OBJECT));
    vec4 position, clip;
    [[unroll]] for (int i = 0; i < 4; i++) {
        if (i < key(KEY_EXPANDS) || key(KEY_EXPANDS) == CORNERS_OF_POLYGON) {
            position = stored_attribute(ATTRIB_POSITION, face.vertices[i]);
            clip = clip_position(face.object, position);
        }
        face.positions[i] = position;
        face.clip[i] = clip;
    }
    return face;
}

// The polygon's plane, from its diagonals. The z has the sign of its area in the window, even if it passes the eye,
// and the x and y over that are how its depth slopes.
vec3 polygon_plane(Face face)
{
    vec4 a = face.clip[0], u = face.clip[2] - a, v = face.clip[3] - face.clip[1];
    return vec3(dot(a.zyw, cross(u.zyw, v.zyw)), dot(a.xzw, cross(u.xzw, v.xzw)), dot(a.xyw, cross(u.xyw, v.xyw)));
}

// What section 3.5.5 adds to z / w.
float polygon_offset(vec3 plane)
{
    vec2 slopes = abs(plane.xy / plane.z) / state.half_viewport.xy;
    return (plane.z != 0 ? max(slopes.x, slopes.y) : 0) * state.expansion.state.z + state.expansion.state.w;
}

bool is_boundary(Face face, uint edge)
{
    return (field_of(face.word, FACE_BOUNDARY) >> edge & 1) != 0;
}

Segment edge_segment(Face face, uint edge)
{
    Segment segment;
    segment.shown = true;
    segment.from = corner_place(edge);
    segment.to = key(KEY_EXPANDS) == CORNERS_OF_POINT ? segment.from : segment.from.wxyz;
    if (key(KEY_EXPANDS) == CORNERS_OF_POLYGON) {
        READ_ATTRIBUTE(flag, face.vertices[edge], ATTRIB_EDGE_FLAG, none);
        segment.shown = is_boundary(face, edge) && (flag.x != 0 || field_of(face.word, FACE_HAS_FLAGS) == 0);
    }
    return segment;
}

// Of each corner from the near plane, the far plane or a clip plane. Inside is positive.
vec4 corner_distances(Face face, uint plane)
{
    vec4 distances = vec4(0, 0, plane == 0 ? 1 : -1, 1) * face.clip;
    if (key_is(KEY_CLIP_PLANES)) {
        vec4 equation = state.clip_planes[max(plane, DEPTH_PLANES) - DEPTH_PLANES] * objects[face.object].modelview;
        distances = plane < DEPTH_PLANES ? distances : equation * face.positions;
    }
    return distances;
}

// The edge that a plane adds: from where the outline leaves, to where it comes back.
Segment cut_segment(Face face, uint plane)
{
    vec4 distances = corner_distances(face, plane), inside = step(0, distances);
    vec4 leaves = inside * (1 - inside.yzwx), returns = (1 - inside) * inside.yzwx;
    vec4 along = mix(vec4(0), distances / (distances - distances.yzwx), notEqual(inside, inside.yzwx));

    Segment segment;
    segment.shown = dot(leaves, vec4(1)) == 1;
    segment.from = leaves * (1 - along) + (leaves * along).wxyz;
    segment.to = returns * (1 - along) + (returns * along).wxyz;
    return segment;
}

// Narrows the part of a segment that is kept, given the distances of its ends from a plane.
void narrow(inout vec2 kept, float from, float to)
{
    float crossing = from / (from - to);
    kept.x = from >= 0 ? kept.x : to >= 0 ? max(kept.x, crossing) : 2;
    kept.y = to >= 0 ? kept.y : min(kept.y, crossing);
}

vec2 kept_part(Face face, Segment segment, uint index)
{
    vec2 kept = vec2(0, 1);
    vec4 a = segment.clip_from, b = segment.clip_to;
    if (!key_is(KEY_DEVICE_LINES)) {
        [[unroll]] for (int axis = 0; axis < 3; axis++) {
            if (axis < 2 || !key_is(KEY_NO_DEPTH_CLIP)) {
                narrow(kept, a.w + a[axis], b.w + b[axis]);
                narrow(kept, a.w - a[axis], b.w - b[axis]);
            }
        }
    }
    if (key_is(KEY_CLIP_PLANES)) {
        vec4 from = eye_at(face, segment.from), to = eye_at(face, segment.to);
        [[unroll]] for (int plane = 0; plane < MAX_CLIP_PLANES; plane++)
            if (key(KEY_CLIP_PLANES) > plane && index != EDGE_SEGMENTS + DEPTH_PLANES + plane)
                narrow(kept, clip_distance(from, plane), clip_distance(to, plane));
    }
    return kept;
}

// No edge is added along the viewport's sides: it would lie between pixels, and frame a model on two sides of four.
Segment clipped_segment(Face face, uint index)
{
    Segment whole = edge_segment(face, index % EDGE_SEGMENTS);
    bool is_cut = key(KEY_EXPANDS) == CORNERS_OF_POLYGON && index >= EDGE_SEGMENTS;
    if (is_cut)
        whole = cut_segment(face, index - EDGE_SEGMENTS);
    whole.clip_from = value_at(face.clip, whole.from);
    whole.clip_to = value_at(face.clip, whole.to);
    if (is_cut && index < EDGE_SEGMENTS + DEPTH_PLANES) {
        float side = index == EDGE_SEGMENTS ? -1 : 1;
        whole.shown = whole.shown && !key_is(KEY_NO_DEPTH_CLIP);
        whole.clip_from.z = side * whole.clip_from.w;
        whole.clip_to.z = side * whole.clip_to.w;
    }

    vec2 kept = kept_part(face, whole, index);
    Segment part = whole;
    part.shown = whole.shown && kept.x <= kept.y;
    if (kept.x > 0) {
        part.from = mix(whole.from, whole.to, kept.x);
        part.clip_from = mix(whole.clip_from, whole.clip_to, kept.x);
    }
    if (kept.y < 1) {
        part.to = mix(whole.from, whole.to, kept.y);
        part.clip_to = mix(whole.clip_from, whole.clip_to, kept.y);
    }
    return part;
}
