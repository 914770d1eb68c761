// Antialiasing (sections 3.3 to 3.5): how much of a fragment's square a smooth primitive covers.

float coverage(uint kind, vec4 place)
{
    vec3 inside = vec3(1);
    if (kind == SHAPE_SMOOTH_POINT)
        inside.x = place.z - length(place.xy);
    else if (kind == SHAPE_SMOOTH_LINE)
        inside.xy = place.zw - abs(place.xy);
    else
        inside = place.xyz;
    inside = clamp(inside + 0.5, 0, 1);
    return inside.x * inside.y * inside.z;
}
