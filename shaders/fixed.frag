#version 450
#extension GL_GOOGLE_include_directive : require

// The fixed pipeline's fragment half: texturing, colour sum, fog, coverage, and the tests that Vulkan lacks.
// SHADING is `smooth` or `flat`.

#include "key.glsl"

layout(set = SET_FRAGMENT, binding = 0) uniform FragmentState {
    FragmentBlock state;
};
layout(set = SET_TEXTURES, binding = SLOT_PIXELS) uniform sampler2D pixel_rectangle;
layout(set = SET_TEXTURES, binding = BINDING_DESTINATION, input_attachment_index = 0) uniform subpassInput destination;

layout(location = VARYING_COLOR) SHADING in vec4 front_color;
layout(location = VARYING_SECONDARY) SHADING in vec3 front_secondary;
layout(location = VARYING_BACK_COLOR) SHADING in vec4 back_color;
layout(location = VARYING_BACK_SECONDARY) SHADING in vec3 back_secondary;
layout(location = VARYING_DISTANCES) in vec4 distances;
layout(location = VARYING_MORE_DISTANCES) in vec4 more_distances;
layout(location = VARYING_SHAPE) noperspective in vec4 shape;
layout(location = VARYING_BITS) flat in uvec4 bits;

#define DECLARE_TEXCOORD(unit) layout(location = VARYING_TEXCOORD + unit) in vec4 texcoord##unit;
EACH_UNIT(DECLARE_TEXCOORD)

layout(location = 0) out vec4 out_color;
layout(location = 1) out vec4 out_second_buffer;

#include "coverage.glsl"
#include "sampling.glsl"
#include "texenv.glsl"
#include "fog.glsl"
#include "logic_op.glsl"

bool rejected = false;

vec4 primary_color()
{
    vec4 color = front_color;
    if (passes_back_colors()) {
        if (!gl_FrontFacing)
            color = back_color;
    }
    return color;
}

vec3 secondary_color()
{
    vec3 color = front_secondary;
    if (passes_back_colors()) {
        if (!gl_FrontFacing)
            color = back_secondary;
    }
    return color;
}

// Bitmaps and pixel rectangles.
void apply_pixels(inout vec4 color)
{
    if (key(KEY_SHAPE) == SHAPE_BITMAP) {
        uvec2 place = min(uvec2(shape.xy), uvec2(15, 7));
        uvec2 rows = place.y < 4 ? bits.xy : bits.zw;
        uint bit = 16 * place.y + place.x;
        rejected = (((bit & 32) == 0 ? rows.x : rows.y) >> (bit & 31) & 1) == 0;
    }
    if (key(KEY_SHAPE) >= SHAPE_COLOR_PIXELS) {
        ivec2 place = clamp(ivec2(shape.xy), ivec2(0), textureSize(pixel_rectangle, 0) - 1);
        vec4 texel = texelFetch(pixel_rectangle, place, 0);
        if (key(KEY_SHAPE) == SHAPE_COLOR_PIXELS)
            color = clamp(texel * shape.z, 0, 1);
        if (key(KEY_SHAPE) == SHAPE_DEPTH_PIXELS)
            gl_FragDepth = texel.r;
        if (key(KEY_SHAPE) == SHAPE_STENCIL_PIXELS)
            rejected = (uint(shape.z + 0.5) & ~uint(texel.r * 255 + 0.5)) != 0;
    }
}

void sample_textures()
{
#define SAMPLE_TEXTURE(unit)                                          \
    if (key_is(KEY_SAMPLER(unit))) {                                  \
        vec4 coordinate;                                              \
        if (passes_texcoord(unit))                                    \
            coordinate = texcoord##unit;                              \
        else                                                          \
            coordinate = vec4(gl_PointCoord.x, 1 - gl_PointCoord.y, 0, 1); \
        sources[SOURCE_TEXTURE + unit] = texture_source(unit, SAMPLE_UNIT(unit, coordinate)); \
    }
    EACH_UNIT(SAMPLE_TEXTURE)
}

// Alpha and its reference are compared as the 8-bit values that the buffer would hold.
bool fails_alpha_test(float alpha)
{
    float difference = floor(alpha * 255 + 0.5) - state.alpha.x;
    return key_has(KEY_ALPHA_FAIL, difference < 0 ? 1 : difference == 0 ? 2 : 4);
}

bool fails_stipple()
{
    uvec2 place = uvec2(gl_FragCoord.xy) % 32;
    return (state.stipple[place.y / 4][place.y % 4] >> place.x & 1) == 0;
}

// A pixel centre that lies on a plane goes to the side that the rasteriser gives it on a polygon's edge, so
// that a plane and its opposite share no pixel and miss none.
bool is_clipped(vec3 distances)
{
    return any(lessThan(distances + dFdx(distances) / 1024 + dFdy(distances) / 4096, vec3(0)));
}

// An expanded face has had its offset.
float clamped_depth(float z)
{
    float depth = mix(state.depth.x, state.depth.y, z / 2 + 0.5);
    if (!key_is(KEY_EXPANDS) && key_is(KEY_OFFSET(STYLE_FILL)))
        depth += state.depth.z * max(abs(dFdx(depth)), abs(dFdy(depth))) + state.depth.w;
    return clamp(depth, min(state.depth.x, state.depth.y), max(state.depth.x, state.depth.y));
}

void reject_if(bool condition)
{
    rejected = rejected || condition;
}

void main()
{
    load_key();

    vec4 color = primary_color();
    apply_pixels(color);
    sample_textures();
    color = apply_textures(color);

    if (passes_secondary()) {
        vec3 secondary = secondary_color();
        if (key_is(KEY_COLOR_SUM))
            color.rgb = min(color.rgb + secondary, 1);
    }
    if (passes_distances()) {
        vec4 d = distances;
        if (key_is(KEY_FOG))
            color.rgb = apply_fog(color.rgb, d.x);
        if (clips_fragments() && key_is(KEY_CLIP_PLANES))
            reject_if(is_clipped(d.yzw));
    }
    if (passes_more_distances())
        reject_if(is_clipped(more_distances.xyz));
    if (key_is(KEY_CLAMPS_DEPTH))
        gl_FragDepth = clamped_depth(more_distances.w * gl_FragCoord.w);

    uint style = key(KEY_STYLE(0)) | key(KEY_STYLE(1)), counter = 0;
    if (passes_face_bits()) {
        style = bits.x;
        counter = bits.y;
    }
    if (passes_face_shape()) {
        float covered = coverage(style, shape, counter);
        color.a *= covered;
        reject_if(covered <= 0);
    }
    if (key_is(KEY_POLYGON_STIPPLE))
        reject_if(fails_stipple() && (!has_two_styles() || style == STYLE_FILL));
    if (key_is(KEY_ALPHA_TO_ONE))
        color.a = 1;
    if (key_is(KEY_ALPHA_FAIL))
        reject_if(fails_alpha_test(color.a));
    if (rejected)
        discard;

    if (key_is(KEY_LOGIC_OP))
        color = apply_logic_op(key(KEY_LOGIC_OP) - 1, color, subpassLoad(destination));
    if (key_is(KEY_TALLY))
        color.r = 1;
    if (key(KEY_COLOR_OUTPUTS) > 0)
        out_color = color;
    if (key(KEY_COLOR_OUTPUTS) > 1)
        out_second_buffer = color;
}
