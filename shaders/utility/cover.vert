#version 450
#extension GL_GOOGLE_include_directive : require

// Six vertices that cover the viewport. When MAPPED, they have coordinates in a source image.

#include "common.glsl"

#ifdef MAPPED
layout(location = 0) out vec2 coordinate;
#endif

void main()
{
    vec2 place = vec2(0x16 >> gl_VertexIndex & 1, 0x34 >> gl_VertexIndex & 1);
#ifdef MAPPED
    coordinate = constants.axes.xy * place.x + constants.axes.zw * place.y + constants.origins.xy;
#endif
    gl_Position = vec4(2 * place - 1, 0, 1);
}
