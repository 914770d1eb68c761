#version 450
#extension GL_GOOGLE_include_directive : require

// Sample 0 of multisampled depth or stencil, which Vulkan 1.1 can neither resolve nor copy out.

#include "common.glsl"

layout(set = SET_TEXTURES, binding = 0) uniform SAMPLER source;

layout(location = 0) out vec4 value;

void main()
{
    value = vec4(texelFetch(source, ivec2(gl_FragCoord.xy) + ivec2(constants.origins.xy), 0).r);
}
