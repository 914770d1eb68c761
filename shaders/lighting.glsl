// Lighting (section 2.14.1).

struct Shade {
    vec4 primary;
    vec3 secondary;
};

// What all lights together shed on one face of a vertex.
struct Illumination {
    vec3 ambient, diffuse, specular;
};

// GL defines zero to the power of zero as one.
float power(float base, float exponent)
{
    return exponent == 0 ? 1 : pow(max(base, 0), exponent);
}

void add_light(inout Illumination sum, int index, Vertex v, vec3 n, float shininess)
{
    LightBlock light = state.lights[index];
    vec3 to_light = light.position.xyz;
    vec3 half_vector = light.half_vector.xyz;
    float strength = 1;

    if (key_has(KEY_LIGHT(index), LIGHT_POSITIONAL)) {
        to_light -= v.eye_point;
        float d = length(to_light);
        to_light = direction_of(to_light);
        half_vector = direction_of(to_light + vec3(0, 0, 1));
        strength /= dot(light.attenuation.xyz, vec3(1, d, d * d));
    }
    if (key_has(KEY_LIGHT(index), LIGHT_SPOT)) {
        float cosine = -dot(to_light, light.spot.xyz);
        strength *= cosine >= light.spot.w ? power(cosine, light.attenuation.w) : 0;
    }
    if (key_is(KEY_LOCAL_VIEWER))
        half_vector = direction_of(to_light - direction_of(v.eye_point));

    float incidence = dot(n, to_light);
    if (key_has(KEY_LIGHT(index), LIGHT_POSITIONAL))
        sum.ambient += strength * light.ambient.rgb;
    sum.diffuse += strength * max(incidence, 0) * light.diffuse.rgb;
    if (key_has(KEY_LIGHT(index), LIGHT_SPECULAR)) {
        float highlight = power(dot(n, half_vector), shininess);
        sum.specular += strength * (incidence > 0 ? highlight : 0) * light.specular.rgb;
    }
}

Shade light_face(Vertex v, SurfaceColors material, uint tracked, vec3 n)
{
    Illumination sum = Illumination(vec3(0), vec3(0), vec3(0));
    if ((tracked & TRACK_AMBIENT) != 0)
        sum.ambient = state.scene_ambient.rgb;
    [[unroll]] for (int i = 0; i < MAX_LIGHTS; i++)
        if (key_has(KEY_LIGHT(i), LIGHT_ENABLED))
            add_light(sum, i, v, n, material.ambient.w);

    vec4 ambient = (tracked & TRACK_AMBIENT) != 0 ? v.color : material.ambient;
    vec4 diffuse = (tracked & TRACK_DIFFUSE) != 0 ? v.color : material.diffuse;
    vec4 specular = (tracked & TRACK_SPECULAR) != 0 ? v.color : material.specular;
    vec4 glow = (tracked & TRACK_EMISSION) != 0 ? material.glow + v.color : material.glow;

    Shade shade = Shade(vec4(glow.rgb + sum.ambient * ambient.rgb + sum.diffuse * diffuse.rgb, diffuse.a),
                        sum.specular * specular.rgb);
    if (!key_is(KEY_SEPARATE_SPECULAR))
        shade = Shade(shade.primary + vec4(shade.secondary, 0), vec3(0));
    return shade;
}
