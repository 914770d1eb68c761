// Fog (section 3.10).

vec3 apply_fog(vec3 color, float c)
{
    if (!key_is(KEY_FOG_COORDINATE) && key(KEY_FOG_DISTANCE) == DISTANCE_ABSOLUTE)
        c = abs(c);
    float factor;
    if (key(KEY_FOG) == FOG_LINEAR) {
        factor = state.fog.x * c + state.fog.y;
    } else {
        float depth = state.fog.z * c;
        factor = exp(key(KEY_FOG) == FOG_EXP ? -depth : -depth * depth);
    }
    return mix(state.fog_color.rgb, color, clamp(factor, 0, 1));
}
