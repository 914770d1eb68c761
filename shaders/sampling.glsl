// Texture lookups (section 3.8.8). SAMPLE_UNIT(unit, coordinate) gives a unit's filtered texel.
//
// A unit's binding is declared once for each kind of sampler; a variant keeps the one that it uses.

#define DECLARE_SAMPLERS(unit)                                                                  \
    layout(set = SET_TEXTURES, binding = SLOT_UNIT + unit) uniform sampler2D texture##unit##_2d; \
    layout(set = SET_TEXTURES, binding = SLOT_UNIT + unit) uniform sampler3D texture##unit##_3d; \
    layout(set = SET_TEXTURES, binding = SLOT_UNIT + unit) uniform samplerCube texture##unit##_cube;
EACH_UNIT(DECLARE_SAMPLERS)

vec4 sample_unit(int unit, vec4 coordinate, sampler2D plane, sampler3D volume, samplerCube cube)
{
    uint kind = key(KEY_SAMPLER(unit));
    vec3 place = coordinate.xyz;
    if (key_is(KEY_PROJECTIVE(unit)) && kind != SAMPLER_CUBE)
        place /= coordinate.w;

    vec4 texel;
    if (kind == SAMPLER_CUBE)
        texel = texture(cube, place);
    else if (kind == SAMPLER_3D)
        texel = texture(volume, place);
    else
        texel = texture(plane, kind == SAMPLER_1D ? vec2(place.x, 0.5) : place.xy);
    return texel;
}

#define SAMPLE_UNIT(unit, coordinate) \
    sample_unit(unit, coordinate, texture##unit##_2d, texture##unit##_3d, texture##unit##_cube)
