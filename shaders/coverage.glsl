// How much of a fragment's square an expanded face covers (sections 3.3 to 3.5). Its shape is in pixels:
//
//   a point    xy: from the centre; z: the radius
//   a line     xy: from the middle, along and across; zw: half the length and the width
//   a polygon  inward from each edge

float product_of_parts(vec4 inside)
{
    inside = clamp(inside + 0.5, 0, 1);
    return inside.x * inside.y * inside.z * inside.w;
}

float stipple_bit(float step, uint counter)
{
    uint count = counter + uint(max(step, 0));
    return uint(state.alpha.y) >> uint((count + 0.5) / state.alpha.z) % 16 & 1;
}

// A smooth line's dashes have smooth ends.
float stipple_coverage(vec4 shape, uint counter)
{
    float along = shape.x + shape.z, covered;
    if (key_is(KEY_SMOOTH(STYLE_LINES))) {
        float last = ceil(2 * shape.z) - 1;
        covered = mix(stipple_bit(min(along - 0.5, last), counter), stipple_bit(min(along + 0.5, last), counter),
                      fract(along + 0.5));
    } else {
        covered = stipple_bit(along, counter);
    }
    return covered;
}

float coverage(uint style, vec4 shape, uint counter)
{
    float covered = 1;
    if (key_is(KEY_SMOOTH(STYLE_POINTS)) && style == STYLE_POINTS)
        covered = clamp(min(shape.z - length(shape.xy) + 0.5, 3.1416 * shape.z * shape.z), 0, 1);
    if (key_is(KEY_SMOOTH(STYLE_LINES)) && style == STYLE_LINES)
        covered = product_of_parts(vec4(min(shape.zw - abs(shape.xy), 2 * shape.zw - 0.5), 1, 1));
    if (key_is(KEY_SMOOTH(STYLE_FILL)) && style == STYLE_FILL)
        covered = product_of_parts(shape);
    if (key_is(KEY_LINE_STIPPLE) && style == STYLE_LINES)
        covered *= stipple_coverage(shape, counter);
    return covered;
}
