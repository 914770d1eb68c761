// Fog (section 3.10).

// The eye distance loses its sign only here, after interpolation, which keeps the fog right on a polygon
// that reaches behind the viewer.
vec3 apply_fog(vec3 color, float coordinate)
{
    float c = key_is(KEY_FOG_COORDINATE) ? coordinate : abs(coordinate);
    float factor;
    if (key(KEY_FOG) == FOG_LINEAR) {
        factor = state.fog.x * c + state.fog.y;
    } else {
        float depth = state.fog.z * c;
        factor = exp(key(KEY_FOG) == FOG_EXP ? -depth : -depth * depth);
    }
    return mix(state.fog_color.rgb, color, clamp(factor, 0, 1));
}
