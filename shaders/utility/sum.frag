#version 450
#extension GL_GOOGLE_include_directive : require

// A weighted sum of one image or two: accumulation, and copies that change format.

#include "common.glsl"

layout(set = SET_TEXTURES, binding = 0) uniform sampler2D first;
#ifndef ONE_TERM
layout(set = SET_TEXTURES, binding = 1) uniform sampler2D second;
#endif

layout(location = 0) out vec4 sum;

void main()
{
    ivec4 places = ivec4(gl_FragCoord.xyxy) + ivec4(constants.origins);
    sum = constants.bias + constants.factors[0] * texelFetch(first, places.xy, 0);
#ifndef ONE_TERM
    sum += constants.factors[1] * texelFetch(second, places.zw, 0);
#endif
}
