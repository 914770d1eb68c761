// The fixed pipeline's vertex stage, as functions of one vertex: transformation, lighting, texture coordinates and fog.
// The includer defines READ_INPUT(number, location, variable), which gives a vertex's attribute.

// A vertex on its way through the stages.
struct Vertex {
    uint number, object;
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
#define READ_ATTRIBUTE(value, number, location, variable) \
    vec4 value;                                           \
    if (is_fed(location))                                 \
        value = READ_INPUT(number, location, variable);   \
    else                                                  \
        value = state.current[location]

// The place in `objects` of the one that a vertex names, or its instance.
uint find_object(uint named)
{
    uint index = 0;
    if (key(KEY_OBJECT_INDEX) == OBJECT_PER_INSTANCE)
        index = gl_InstanceIndex;
    if (key(KEY_OBJECT_INDEX) == OBJECT_PER_VERTEX)
        index = named;
    return index << key(KEY_TWO_SIDED);
}

// Every path takes the same steps, so that positions are the same to the bit.
vec4 clip_position(uint object, vec4 position)
{
    mat4 m = objects[object].modelview_projection;
    precise vec4 clip = m[0] * position.x + m[1] * position.y + m[2] * position.z + m[3] * position.w;
    return clip;
}

vec3 read_eye_normal(uint number, uint object)
{
    READ_ATTRIBUTE(given, number, ATTRIB_NORMAL, normal);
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

Vertex read_vertex(uint number, uint object, vec4 position)
{
    Vertex v;
    v.number = number;
    v.object = object;
    v.position = position;
    v.eye_position = objects[object].modelview * position;
    v.eye_point = v.eye_position.xyz / (v.eye_position.w != 0 ? v.eye_position.w : 1);
    v.eye_normal = read_eye_normal(number, object);
    if (is_fed(ATTRIB_COLOR))
        v.color = READ_INPUT(number, ATTRIB_COLOR, color);
    else
        v.color = objects[object].color;
    return v;
}

// `face` is 0 for the front, and with KEY_TWO_SIDED may be 1.
Shade shade_vertex(Vertex v, uint face)
{
    READ_ATTRIBUTE(secondary, v.number, ATTRIB_SECONDARY, secondary_color);
    Shade shade = Shade(v.color, secondary.rgb);
    if (key_is(KEY_LIGHTING)) {
        SurfaceColors material;
        if (key_is(KEY_MATERIALS))
            material = stored_material(v.number, face);
        else
            material = objects[v.object + face].material;
        shade = light_face(v, material, face == 0 ? key(KEY_TRACKED(0)) : key(KEY_TRACKED(1)),
                           face == 0 ? v.eye_normal : -v.eye_normal);
    }
    return Shade(clamp(shade.primary, 0, 1), clamp(shade.secondary, 0, 1));
}

// The fragment stage takes |z|, which is not linear across a polygon that passes the eye.
float fog_distance(Vertex v)
{
    READ_ATTRIBUTE(fog, v.number, ATTRIB_FOG, fog_coordinate);
    // Often nothing else needs eye space, so only this row is read.
    vec4 row = vec4(objects[v.object].modelview[0].z, objects[v.object].modelview[1].z,
                    objects[v.object].modelview[2].z, objects[v.object].modelview[3].z);
    float distance = dot(row, v.position);
    if (key(KEY_FOG_DISTANCE) == DISTANCE_RADIAL)
        distance = length(v.eye_position.xyz);
    return key_is(KEY_FOG_COORDINATE) ? fog.x : distance;
}

float point_size(float eye_distance)
{
    float size = state.point_size.x;
    if (key_is(KEY_POINT_ATTENUATION))
        size *= inversesqrt(dot(state.point_attenuation.xyz, vec3(1, eye_distance, eye_distance * eye_distance)));
    return min(max(size, state.point_size.y), state.point_size.z);
}
