// Texture lookups (section 3.8.8). SAMPLE_UNIT(unit, coordinate) gives a unit's filtered texel.
//
// A binding is declared once for each kind of sampler; a variant keeps the one that it uses.

#define DECLARE_SLOT(name, slot)                                                     \
    layout(set = SET_TEXTURES, binding = slot) uniform sampler2D name##_2d;           \
    layout(set = SET_TEXTURES, binding = slot) uniform sampler2DShadow name##_shadow; \
    layout(set = SET_TEXTURES, binding = slot) uniform sampler3D name##_3d;
#define DECLARE_SAMPLERS(unit)                             \
    DECLARE_SLOT(texture##unit, SLOT_UNIT + unit)          \
    DECLARE_SLOT(white_bordered##unit, SLOT_WHITE + unit)  \
    layout(set = SET_TEXTURES, binding = SLOT_UNIT + unit) uniform samplerCube texture##unit##_cube;
EACH_UNIT(DECLARE_SAMPLERS)

bool is_shadow(uint kind)
{
    return kind >= SAMPLER_1D_SHADOW && kind <= SAMPLER_RECTANGLE_SHADOW;
}

float filter_red(sampler2D plane, vec2 place)
{
    vec2 size = textureSize(plane, 0), corner = floor(place * size + 0.5), weights = place * size + 0.5 - corner;
    vec4 four = textureGather(plane, corner / size);
    return mix(mix(four.w, four.z, weights.x), mix(four.x, four.y, weights.x), weights.y);
}

vec4 look_up(uint kind, vec3 place, sampler2D plane, sampler2DShadow shadow, sampler3D volume)
{
    vec4 texel;
    if (kind == SAMPLER_3D)
        texel = texture(volume, place);
    else if (is_shadow(kind))
        texel = vec4(texture(shadow, vec3(place.xy, clamp(place.z, 0, 1))));
    else if (kind >= SAMPLER_1D_GATHERED)
        texel = vec4(filter_red(plane, place.xy));
    else
        texel = texture(plane, place.xy);
    return texel;
}

// Textures with border texels. The levels lie one above another, and the borders already follow the wrap modes.
// sampling[0] has the base level's size and the BORDERED_* bits; sampling[1] has the bias, the least and most
// level of detail, and the last level.

uint bordered_bits(int unit)
{
    return uint(state.units[unit].sampling[0].w);
}

vec4 look_up_level(int unit, vec3 place, float level, bool linear, sampler2D plane, sampler3D volume)
{
    vec3 base = state.units[unit].sampling[0].xyz, size = base;
    float row = 0;
    for (float below = 0; below < level; below++) {
        row += size.y + 2;
        size = max(floor(size / 2), 1);
    }

    uvec3 wraps = uvec3(bordered_bits(unit)) >> uvec3(0, 2, 4) & 3;
    place = mix(place, fract(place), equal(wraps, uvec3(BORDERED_REPEAT)));
    place = mix(place, 1 - abs(mod(place, 2) - 1), equal(wraps, uvec3(BORDERED_MIRROR)));
    vec3 reach = mix(vec3(linear ? 0 : -0.5), vec3(0.5), equal(wraps, uvec3(BORDERED_BEYOND)));
    vec3 texel = clamp(place * size, -reach, size + reach);
    texel = (linear ? texel : floor(texel) + 0.5) + vec3(1, 1 + row, 1);

    vec4 color;
    if (key(KEY_SAMPLER(unit)) == SAMPLER_3D_BORDERED)
        color = textureLod(volume, texel / textureSize(volume, 0), 0);
    else
        color = textureLod(plane, texel.xy / textureSize(plane, 0), 0);
    return color;
}

vec4 look_up_bordered(int unit, vec3 place, sampler2D plane, sampler3D volume)
{
    uint bits = bordered_bits(unit);
    vec4 limits = state.units[unit].sampling[1];
    vec3 texels = place * state.units[unit].sampling[0].xyz;
    float lambda = clamp(log2(max(length(dFdx(texels)), length(dFdy(texels)))) + limits.x, limits.y, limits.z);
    bool linear = (bits & (lambda > 0 ? BORDERED_LINEAR_MIN : BORDERED_LINEAR_MAG)) != 0;
    float level = clamp((bits & BORDERED_LINEAR_MIPMAP) != 0 ? lambda : ceil(lambda - 0.5), 0, limits.w);

    vec4 sum = vec4(0);
    for (float near = floor(level); near < level + 1; near++)
        sum += (1 - abs(near - level)) * look_up_level(unit, place, near, linear, plane, volume);
    return sum;
}

vec3 place_in_texture(int unit, vec4 coordinate)
{
    uint kind = key(KEY_SAMPLER(unit));
    vec3 place = coordinate.xyz;
    if (key_is(KEY_PROJECTIVE(unit)) && kind != SAMPLER_CUBE)
        place /= coordinate.w;
    if (kind == SAMPLER_RECTANGLE || kind == SAMPLER_RECTANGLE_SHADOW || kind == SAMPLER_RECTANGLE_GATHERED)
        place.xy /= state.units[unit].sampling[0].xy;
    if (kind == SAMPLER_1D || kind == SAMPLER_1D_SHADOW || kind == SAMPLER_1D_BORDERED || kind == SAMPLER_1D_GATHERED)
        place.y = 0.5;
    if (kind == SAMPLER_1D_BORDERED || kind == SAMPLER_2D_BORDERED)
        place.z = 0.5;

    // Stopping just short of 1 keeps a nearest lookup off the border.
    [[unroll]] for (int axis = 0; axis < 3; axis++)
        if (key_has(KEY_SAMPLING(unit), SAMPLE_CLAMP_S << axis))
            place[axis] = clamp(place[axis], 0, 0.9999999);
    return place;
}

vec4 sample_unit(int unit, vec4 coordinate, samplerCube cube, sampler2D plane, sampler2DShadow shadow,
                 sampler3D volume, sampler2D white_plane, sampler2DShadow white_shadow, sampler3D white_volume)
{
    uint kind = key(KEY_SAMPLER(unit));
    vec3 place = place_in_texture(unit, coordinate);
    vec4 texel;
    if (kind == SAMPLER_CUBE)
        texel = texture(cube, place);
    else if (SAMPLER_IS_BORDERED(kind))
        texel = look_up_bordered(unit, place, plane, volume);
    else
        texel = look_up(kind, place, plane, shadow, volume);

    // Vulkan has only black and white borders. A border of any depth compares as one of those does.
    if (key_has(KEY_SAMPLING(unit), SAMPLE_BORDER_COLOR)) {
        vec4 border = state.units[unit].border_color;
        if (is_shadow(kind))
            border = vec4(step(place.z, border.r));
        texel = mix(texel, look_up(kind, place, white_plane, white_shadow, white_volume), border);
    }
    return texel;
}

#define SLOT_SAMPLERS(name) name##_2d, name##_shadow, name##_3d
#define SAMPLE_UNIT(unit, coordinate) \
    sample_unit(unit, coordinate, texture##unit##_cube, SLOT_SAMPLERS(texture##unit), SLOT_SAMPLERS(white_bordered##unit))
