// Antialiasing (sections 3.3 to 3.5): how much of a fragment's square a smooth primitive covers.

float coverage(uint kind, vec4 place)
{
    vec3 inside = vec3(1);
    if (kind == SHAPE_SMOOTH_POINT)
        inside.x = min(place.z - length(place.xy), 3.1416 * place.z * place.z - 0.5);
    else if (kind == SHAPE_SMOOTH_LINE)
        inside.xy = min(place.zw - abs(place.xy), 2 * place.zw - 0.5);
    else
        inside = place.xyz;
    inside = clamp(inside + 0.5, 0, 1);
    return inside.x * inside.y * inside.z;
}
