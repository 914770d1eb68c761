#version 450
#extension GL_GOOGLE_include_directive : require

// Adds up the first image in blocks of constants.block_size.xy texels, and adds each block to a texel of the second.

#include "common.glsl"

layout(set = SET_TEXTURES, binding = 0) uniform sampler2D first;
layout(set = SET_TEXTURES, binding = 1) uniform sampler2D second;

layout(location = 0) out vec4 sum;

void main()
{
    ivec2 place = ivec2(gl_FragCoord.xy), block = ivec2(constants.block_size.xy);
    ivec2 begin = place * block, end = min(begin + block, textureSize(first, 0));
    sum = constants.factors[1] * texelFetch(second, place, 0);
    for (int y = begin.y; y < end.y; y++)
        for (int x = begin.x; x < end.x; x++)
            sum += constants.factors[0] * texelFetch(first, ivec2(x, y), 0);
}
