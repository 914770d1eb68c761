#version 450
#extension GL_GOOGLE_include_directive : require

// One aspect of an image, moved and stretched. SAMPLER is its type, and COLOR, DEPTH or STENCIL is defined. Of
// multisampled depth and stencil it takes sample 0.

#include "common.glsl"

layout(set = SET_TEXTURES, binding = 0) uniform SAMPLER source;

#ifdef COLOR
layout(location = 0) out vec4 color;
#endif

void main()
{
    vec2 place = gl_FragCoord.xy * constants.factors[0].xy + constants.origins.xy;
#if defined(COLOR)
    bool is_linear = constants.factors[0].z != 0;
    color = textureLod(source, (is_linear ? place : floor(place) + 0.5) / textureSize(source, 0), 0);
    color.a = constants.bias.a != 0 ? 1 : color.a;
#elif defined(DEPTH)
    gl_FragDepth = texelFetch(source, ivec2(place), 0).r;
#else
    // A shader cannot write stencil values, so each draw sets one bit where the source has it.
    if ((uint(constants.bias.x) & ~texelFetch(source, ivec2(place), 0).r) != 0)
        discard;
#endif
}
