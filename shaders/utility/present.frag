#version 450
#extension GL_GOOGLE_include_directive : require

// Shows an image in a window. ENCODED says that the window's format will apply the sRGB curve, which GL's
// colours already have.

#include "../interface.h"

layout(set = SET_TEXTURES, binding = 0) uniform sampler2D source;

layout(location = 0) in vec2 coordinate;
layout(location = 0) out vec4 color;

void main()
{
    color = texture(source, coordinate);
    if (ENCODED) {
        vec3 curve = pow((color.rgb + 0.055) / 1.055, vec3(2.4));
        color.rgb = mix(curve, color.rgb / 12.92, lessThanEqual(color.rgb, vec3(0.04045)));
    }
}
