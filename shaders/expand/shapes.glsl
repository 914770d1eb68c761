// Points, lines and polygons become quads that cover GL's fragments (chapter 3). `side` is a corner of the quad: -1 or 1
// each way.

// Points

void place_point(inout Corner corner, Face face, Segment segment, vec2 side)
{
    vec4 eye = eye_at(face, segment.from), clip = segment.clip_from;
    vec2 centre = window_of(clip);
    float size = point_size(abs(eye.z / eye.w)), threshold = state.point_attenuation.w;
    if (key_is(KEY_MULTISAMPLED) && size < threshold) {
        corner.fade = size * size / (threshold * threshold);
        size = threshold;
    }

    bool is_round = key_is(KEY_SMOOTH(STYLE_POINTS));
    if (!is_round && state.point_size.w != 0) {
        size = max(ceil(size - 0.5), 1);
        // A place meant to be whole often comes out of the matrices just short of it.
        centre = floor(centre + 0.5 - size / 2 + 1.0 / 1024) + size / 2;
    }
    float radius = (is_round ? size : max(size, 1)) / 2;
    float reach = radius + (is_round && !key_is(KEY_MULTISAMPLED) ? 0.5 : 0);

    corner.place = segment.from;
    corner.clip = clip_of(centre + side * reach, within_depth(clip.z, clip.w), clip.w);
    corner.sprite = vec2(1 + side.x, 1 - side.y) / 2;
    // A multisampled point has a hard edge, which is the smooth one made steep.
    corner.shape = vec4(side * reach, radius, 0) * (key_is(KEY_MULTISAMPLED) ? 1024 : 1);
}

// Lines

// A line as a row of steps, each one count of the stipple: columns of fragments, or pixels of its length.
struct Stroke {
    vec2 ends;   // as fractions of the line
    vec2 across; // from its middle to one side
    float steps;
};

// The edge between columns where a line's fragments begin or end. A column counts if the line leaves its diamond.
float column_edge(vec2 end, float direction)
{
    float major = end.x - 1.0 / 4096, centre = floor(major) + 0.5;
    float minor = end.y - (state.expansion.state.x - 1) / 2;
    bool in_diamond = abs(major - centre) + abs(fract(minor) - 0.5) < 0.5;
    return centre + (in_diamond || (centre - major) * direction > 0 ? -0.5 : 0.5) * direction;
}

Stroke aliased_stroke(vec2 from, vec2 to)
{
    bool is_steep = abs(to.x - from.x) < abs(to.y - from.y);
    vec2 a = is_steep ? from.yx : from, b = is_steep ? to.yx : to;
    float direction = b.x > a.x ? 1 : -1, half_width = state.expansion.state.x / 2;
    vec2 edges = vec2(column_edge(a, direction), column_edge(b, direction));
    return Stroke((edges - a.x) / (b.x - a.x), is_steep ? vec2(half_width, 0) : vec2(0, half_width),
                  a.x != b.x ? max((edges.y - edges.x) * direction, 0) : 0);
}

Stroke stroke_between(vec2 from, vec2 to)
{
    Stroke stroke;
    if (key_is(KEY_SMOOTH(STYLE_LINES)) || key_is(KEY_MULTISAMPLED)) {
        float reach = state.expansion.state.x / 2 + (key_is(KEY_SMOOTH(STYLE_LINES)) ? 0.5 : 0);
        float steps = distance(from, to);
        stroke = Stroke(vec2(0, 1), vec2(from.y - to.y, to.x - from.x) * (reach / steps), steps);
    } else {
        stroke = aliased_stroke(from, to);
    }
    return stroke;
}

// The stipple goes on round a polygon (section 3.5.4). Past a clipped edge, GL leaves its counter open.
uint stipple_counter(Face face, uint index)
{
    uint counter = field_of(face.word, FACE_COUNTER);
    if (key(KEY_EXPANDS) == CORNERS_OF_POLYGON) {
        [[unroll]] for (uint edge = 0; edge < EDGE_SEGMENTS - 1; edge++) {
            vec4 from = face.clip[edge], to = face.clip[edge + 1];
            float steps = ceil(stroke_between(window_of(from), window_of(to)).steps);
            counter += edge < index && is_boundary(face, edge) && min(from.w, to.w) > 0 ? uint(min(steps, 65535)) : 0;
        }
    }
    return counter;
}

void place_line(inout Corner corner, Segment segment, vec2 side)
{
    vec4 a = segment.clip_from, b = segment.clip_to;
    vec2 from = window_of(a), to = window_of(b);
    Stroke stroke = stroke_between(from, to);
    if (key_is(KEY_KEEPS_FACING))
        side.y = determinant(mat2(to - from, stroke.across)) < 0 ? -side.y : side.y;
    float fraction = side.x < 0 ? stroke.ends.x : stroke.ends.y;

    // Attributes go on a little beyond the ends, as far as perspective allows.
    float t = clamp(fraction, -0.25, 1.25), near = (1 - t) / a.w, far = t / b.w;
    bool is_sound = near + far > 0;
    float w = a.w == b.w || t == 0 ? a.w : is_sound && t != 1 ? 1 / (near + far) : t < 0 ? a.w : b.w;
    float depth = a.z / a.w + (b.z / b.w - a.z / a.w) * fraction;
    vec2 window = mix(from, to, fraction) + stroke.across * side.y;

    float half_length = stroke.steps / 2, half_width = state.expansion.state.x / 2;
    corner.shape = vec4(side * vec2(half_length, half_width), half_length, half_width);
    if (key_is(KEY_SMOOTH(STYLE_LINES))) {
        window += (to - from) * (side.x * 0.5 / stroke.steps); // the fringe has the depth and colour of the end
        corner.shape.xy += side * 0.5;
    }
    corner.shown = corner.shown && stroke.steps > 0;
    corner.place = mix(segment.from, segment.to, is_sound ? far / (near + far) : clamp(t, 0, 1));
    corner.clip = clip_of(window, within_depth(a.z == b.z && a.w == b.w ? a.z : depth * w, w), w);
}

// Polygons

// Moves a corner out to where its two edges meet, when each is half a pixel further out, within reason.
void widen_polygon(inout Corner corner, Face face, float winding)
{
    vec4 x, y;
    [[unroll]] for (int i = 0; i < 4; i++) {
        vec2 window = window_of(face.clip[i]);
        x[i] = window.x;
        y[i] = window.y;
    }
    // Each edge's unit normal, inward. A triangle's empty edge has none, and the corners beside it skip it.
    vec4 normal_x = (y - y.yzwx) * winding, normal_y = (x.yzwx - x) * winding;
    vec4 lengths = sqrt(normal_x * normal_x + normal_y * normal_y);
    vec4 exists = step(1e-6, lengths), moves = exists * vec4(uvec4(face.word) >> uvec4(0, 1, 2, 3) & 1);
    normal_x /= max(lengths, 1e-6);
    normal_y /= max(lengths, 1e-6);
    vec4 after = dot(corner.place, exists) != 0 ? corner.place : corner.place.wxyz;
    vec4 before = dot(corner.place.yzwx, exists) != 0 ? corner.place.yzwx : corner.place.zwxy;

    vec2 m = vec2(dot(normal_x, before), dot(normal_y, before)), n = vec2(dot(normal_x, after), dot(normal_y, after));
    vec2 window = window_of(corner.clip) - (m + n) * (0.5 / max(1 + dot(m, n), 0.125));

    // The pieces of a larger polygon must agree on their diagonals, which all start at the first corner.
    vec4 is_inner = exists - moves;
    if (dot(is_inner, before + after) != 0) {
        vec2 own = window_of(corner.clip), diagonal = own - vec2(x[0], y[0]);
        window = own + 1.5 * direction_of(vec3(diagonal, 0)).xy;
    }
    corner.clip = clip_of(window, corner.clip.z, corner.clip.w);
    corner.shape = mix(vec4(1), normal_x * (window.x - x) + normal_y * (window.y - y), moves);
}

// The diagonal is the one that the device gets when it fills the same polygon.
void place_polygon(inout Corner corner, Face face, vec2 side, float area)
{
    uint steps = side.y < 0 ? (side.x < 0 ? 0 : 1) : (side.x < 0 ? 3 : 2);
    corner.place = corner_place((field_of(face.word, FACE_PROVOKING) + steps) % 4);
    corner.clip = value_at(face.clip, corner.place);
    corner.shape = vec4(1);
    // A polygon that passes the eye has no outline in the window, and is left with hard edges.
    if (key_is(KEY_SMOOTH(STYLE_FILL)) && all(greaterThan(vec4(0, 0, 0, 1) * face.clip, vec4(0))))
        widen_polygon(corner, face, sign(area));
}
