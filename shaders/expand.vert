#version 450
#extension GL_GOOGLE_include_directive : require

// The vertex module for what the device cannot rasterise as GL does. An invocation is one corner of the quad, or one
// end of the device's line, that stands for a segment of a face. It reads the whole face from storage, finds its own
// place on it, and runs the vertex stage on the corners that have a share in that place.

#include "key.glsl"
#include "vertex_interface.glsl"
#include "expand/storage.glsl"

#define READ_INPUT(number, location, variable) stored_attribute(location, number)
#include "vertex.glsl"

#include "expand/face.glsl"
#include "expand/shapes.glsl"

uint segments_of_a_face()
{
    bool has_outline = key(KEY_EXPANDS) == CORNERS_OF_POLYGON && (has_style(STYLE_POINTS) || has_style(STYLE_LINES));
    return has_outline ? EDGE_SEGMENTS + DEPTH_PLANES + key(KEY_CLIP_PLANES) : 1;
}

Corner place_corner(Face face, uint style, uint index, uint vertex, float area)
{
    Corner corner = Corner(false, vec4(0), vec4(0), vec4(0), 0, vec2(0), 1);
    // Two triangles, which share the diagonal from (-1, -1) to (1, 1). Rounding depends on the order of their
    // corners, so it is that of an ordinary fill.
    if (key_is(KEY_PROVOKING_FIRST))
        vertex = vertex / 3 * 3 + (vertex + 2) % 3;
    vec2 side = 2 * vec2(uvec2(0x0b, 0x1a) >> vertex & 1) - 1;
    if (has_style(STYLE_FILL) && style == STYLE_FILL) {
        corner.shown = index == 0;
        place_polygon(corner, face, side, area);
    } else if (has_style(STYLE_POINTS) || has_style(STYLE_LINES)) {
        Segment segment = clipped_segment(face, index);
        corner.shown = segment.shown && style != STYLE_NONE;
        if (key_is(KEY_KEEPS_FACING))
            side.y = area > 0 ? side.y : -side.y;
        if (key_is(KEY_DEVICE_LINES)) {
            corner.place = vertex == 0 ? segment.from : segment.to;
            corner.clip = vertex == 0 ? segment.clip_from : segment.clip_to;
        } else if (!has_style(STYLE_LINES) || (has_style(STYLE_POINTS) && style == STYLE_POINTS)) {
            place_point(corner, face, segment, side);
        } else {
            place_line(corner, segment, side);
        }
    }
    if (key_is(KEY_LINE_STIPPLE))
        corner.counter = stipple_counter(face, index);
    return corner;
}

void write_varyings(Face face, Corner corner, uint style, uint lit_face)
{
    uint provoking = key_is(KEY_FIRST_PROVOKES) ? field_of(face.word, FACE_FIRST) : field_of(face.word, FACE_PROVOKING);
    vec4 color_place = key_is(KEY_FLAT) ? corner_place(provoking) : corner.place;
    uint rest = uint(dot(vec4(notEqual(abs(corner.place) + abs(color_place), vec4(0))), vec4(1, 2, 4, 8)));

    Shade shade = Shade(vec4(0), vec3(0));
    float fog = 0;
#define DECLARE_TEXCOORD(unit) vec4 texcoord##unit = vec4(0);
    EACH_UNIT(DECLARE_TEXCOORD)
    for (rest = corner.shown ? rest : 0; rest != 0; rest &= rest - 1) {
        uint k = findLSB(rest);
        Vertex v = read_vertex(face.vertices[k], face.object, value_at(face.positions, corner_place(k)));
        Shade own = shade_vertex(v, lit_face);
        shade.primary += color_place[k] * own.primary;
        if (passes_secondary())
            shade.secondary += color_place[k] * own.secondary;
        if (passes_distances())
            fog += corner.place[k] * fog_distance(v);
#define ADD_TEXCOORD(unit)                                                         \
        if (passes_texcoord(unit)) {                                               \
            READ_ATTRIBUTE(given, v.number, ATTRIB_TEXCOORD + unit, none);         \
            texcoord##unit += corner.place[k] * texture_coordinate(v, unit, given); \
        }
        EACH_UNIT(ADD_TEXCOORD)
    }

    out_color = vec4(shade.primary.rgb, shade.primary.a * corner.fade);
    if (passes_secondary())
        out_secondary = shade.secondary;
    write_distances(fog, eye_at(face, corner.place), corner.clip.z, !clips_fragments() || style != STYLE_FILL);
#define WRITE_TEXCOORD(unit)                                                                          \
    if (passes_texcoord(unit)) {                                                                      \
        bool is_replaced = key_has(KEY_SPRITE_UNITS, 1 << unit) && style == STYLE_POINTS;             \
        out_texcoord##unit = is_replaced ? vec4(corner.sprite, 0, 1) : texcoord##unit;                \
    }
    EACH_UNIT(WRITE_TEXCOORD)

    if (passes_face_shape())
        out_shape = corner.shape;
    if (passes_face_bits())
        out_bits = uvec4(style, corner.counter, 0, 0);
}

void main()
{
    load_key();
    uint per_segment = key_is(KEY_DEVICE_LINES) ? 2 : 6, segment = gl_VertexIndex / per_segment;
    Face face = read_face(segment / segments_of_a_face());

    vec3 plane = polygon_plane(face);
    bool is_back = key(KEY_EXPANDS) == CORNERS_OF_POLYGON && !(plane.z * state.expansion.state.y > 0);
    uint style = key(KEY_STYLE(0));
    if (key(KEY_STYLE(1)) != style)
        style = is_back ? key(KEY_STYLE(1)) : style;

    Corner corner = place_corner(face, style, segment % segments_of_a_face(), gl_VertexIndex % per_segment, plane.z);
    bool is_offset = (key_is(KEY_OFFSET(STYLE_POINTS)) && style == STYLE_POINTS) ||
                     (key_is(KEY_OFFSET(STYLE_LINES)) && style == STYLE_LINES) ||
                     (key_is(KEY_OFFSET(STYLE_FILL)) && style == STYLE_FILL);
    if (is_offset)
        corner.clip.z = offset_depth(corner.clip, polygon_offset(plane));

    // What is not shown lies outside the view volume.
    write_position(corner.shown ? corner.clip : vec4(1e6, 1e6, 2, 1));
    write_varyings(face, corner, style, key_is(KEY_TWO_SIDED) && is_back ? 1 : 0);
}
