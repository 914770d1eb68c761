// Texture coordinate generation and the texture matrix (section 2.11.4).

float generate_coordinate(Vertex v, int unit, int coord, float given)
{
    uint mode = key(KEY_TEXGEN(unit, coord));
    float value = given;
    if (mode == TEXGEN_OBJECT || mode == TEXGEN_EYE) {
        value = dot(state.texcoords[unit].planes[coord], mode == TEXGEN_EYE ? v.eye_position : v.position);
    } else if (mode != TEXGEN_OFF && coord < 3) {
        vec3 reflection = reflect(direction_of(v.eye_point), v.eye_normal);
        vec3 sphere = 0.5 * direction_of(reflection + vec3(0, 0, 1)) + 0.5;
        value = (mode == TEXGEN_SPHERE ? sphere : mode == TEXGEN_NORMAL ? v.eye_normal : reflection)[coord % 3];
    }
    return value;
}

vec4 texture_coordinate(Vertex v, int unit, vec4 given)
{
    if (!key_is(KEY_SCREEN_SPACE)) {
        given = vec4(generate_coordinate(v, unit, 0, given.x), generate_coordinate(v, unit, 1, given.y),
                     generate_coordinate(v, unit, 2, given.z), generate_coordinate(v, unit, 3, given.w));
        if (key_is(KEY_TEXTURE_MATRIX(unit)))
            given = state.texcoords[unit].matrix * given;
    }
    return given;
}
