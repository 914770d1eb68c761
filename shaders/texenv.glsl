// Texture environments (section 3.8.13). The key has every mode as a pair of combiners.

vec4 sources[SOURCE_TEXTURE + MAX_TEXTURE_UNITS];

// Table 3.21: what a texel means under its base format.
vec4 texture_source(int unit, vec4 texel)
{
    switch (key(KEY_BASE_FORMAT(unit))) {
    case BASE_RGB: texel.a = 1; break;
    case BASE_ALPHA: texel.rgb = vec3(0); break;
    case BASE_LUMINANCE: texel = vec4(texel.rrr, 1); break;
    case BASE_LUMINANCE_ALPHA: texel = texel.rrra; break;
    case BASE_INTENSITY: texel = texel.rrrr; break;
    case BASE_DEPTH_AS_ALPHA: texel = vec4(0, 0, 0, texel.r); break;
    }
    return texel;
}

vec4 argument(int unit, int alpha, int n)
{
    vec4 value = sources[key(KEY_SOURCE(unit, alpha, n))];
    if (key_has(KEY_OPERAND(unit, alpha, n), OPERAND_ALPHA))
        value = value.aaaa;
    if (key_has(KEY_OPERAND(unit, alpha, n), OPERAND_ONE_MINUS))
        value = 1 - value;
    return value;
}

vec4 combine(int unit, int alpha)
{
    vec4 a = argument(unit, alpha, 0), b = argument(unit, alpha, 1);
    uint function = key(KEY_COMBINE(unit, alpha));
    switch (function) {
    case COMBINE_MODULATE: a *= b; break;
    case COMBINE_ADD: a += b; break;
    case COMBINE_ADD_SIGNED: a += b - 0.5; break;
    case COMBINE_INTERPOLATE: a = mix(b, a, argument(unit, alpha, 2)); break;
    case COMBINE_SUBTRACT: a -= b; break;
    case COMBINE_DOT3_RGB:
    case COMBINE_DOT3_RGBA: a = vec4(4 * dot(a.rgb - 0.5, b.rgb - 0.5)); break;
    case COMBINE_MODULATE_ADD:
    case COMBINE_MODULATE_ADD_SIGNED: a = a * argument(unit, alpha, 2) + b; break;
    case COMBINE_MODULATE_SUBTRACT: a = a * argument(unit, alpha, 2) - b; break;
    case COMBINE_PRODUCTS:
    case COMBINE_PRODUCTS_SIGNED: a = a * b + argument(unit, alpha, 2) * argument(unit, alpha, 3); break;
    }
    if (function == COMBINE_MODULATE_ADD_SIGNED || function == COMBINE_PRODUCTS_SIGNED)
        a -= 0.5;

    // Replacing and modulating cannot leave [0, 1].
    if (function > COMBINE_MODULATE || key_is(KEY_SCALE(unit, alpha)))
        a = clamp(a * float(1 << key(KEY_SCALE(unit, alpha))), 0, 1);
    return a;
}

vec4 apply_textures(vec4 color)
{
    sources[SOURCE_PRIMARY] = color;
    sources[SOURCE_ZERO] = vec4(0);
    [[unroll]] for (int unit = 0; unit < MAX_TEXTURE_UNITS; unit++) {
        if (key_is(KEY_SAMPLER(unit))) {
            sources[SOURCE_PREVIOUS] = color;
            sources[SOURCE_CONSTANT] = state.units[unit].env_color;
            color = combine(unit, 0);
            if (key(KEY_COMBINE(unit, 0)) != COMBINE_DOT3_RGBA)
                color.a = combine(unit, 1).a;
        }
    }
    return color;
}
