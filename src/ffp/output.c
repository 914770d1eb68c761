#include "ffp/ffp.h"

int ffp_compare_op(GLenum func)
{
    return func >= GL_NEVER && func <= GL_ALWAYS ? (int)(func - GL_NEVER) : -1;
}

int ffp_stencil_op(GLenum op)
{
    static const GLenum ops[] = {GL_KEEP, GL_ZERO,   GL_REPLACE,   GL_INCR,
                                 GL_DECR, GL_INVERT, GL_INCR_WRAP, GL_DECR_WRAP};
    return ffp_find_enum(ops, ARRAY_SIZE(ops), op);
}

int ffp_blend_factor(GLenum factor)
{
    /* clang-format off */
    static const GLenum factors[] = {
        GL_ZERO,           GL_ONE,
        GL_SRC_COLOR,      GL_ONE_MINUS_SRC_COLOR,
        GL_DST_COLOR,      GL_ONE_MINUS_DST_COLOR,
        GL_SRC_ALPHA,      GL_ONE_MINUS_SRC_ALPHA,
        GL_DST_ALPHA,      GL_ONE_MINUS_DST_ALPHA,
        GL_CONSTANT_COLOR, GL_ONE_MINUS_CONSTANT_COLOR,
        GL_CONSTANT_ALPHA, GL_ONE_MINUS_CONSTANT_ALPHA,
        GL_SRC_ALPHA_SATURATE,
    };
    /* clang-format on */
    return ffp_find_enum(factors, ARRAY_SIZE(factors), factor);
}

int ffp_blend_op(GLenum equation)
{
    static const GLenum equations[] = {GL_FUNC_ADD, GL_FUNC_SUBTRACT, GL_FUNC_REVERSE_SUBTRACT, GL_MIN,
                                       GL_MAX};
    return ffp_find_enum(equations, ARRAY_SIZE(equations), equation);
}

uint8_t ffp_color_mask(unsigned mask, bool has_alpha)
{
    /* Writing all four channels spares the device a read. */
    if (!has_alpha)
        mask = (mask | MASK_ALPHA) == MASK_RGBA ? MASK_RGBA : mask & ~MASK_ALPHA;
    return (uint8_t)mask;
}

static uint8_t blend_factor(GLenum factor, bool has_alpha)
{
    /* A buffer without alpha reads as opaque. */
    if (!has_alpha && factor == GL_DST_ALPHA)
        return BLEND_ONE;
    if (!has_alpha && (factor == GL_ONE_MINUS_DST_ALPHA || factor == GL_SRC_ALPHA_SATURATE))
        return BLEND_ZERO;
    return (uint8_t)ffp_blend_factor(factor);
}

static BlendEquation blend_equation(GLenum equation, GLenum source, GLenum destination, bool has_alpha)
{
    if (equation == GL_MIN || equation == GL_MAX)
        source = destination = GL_ONE;
    return (BlendEquation){blend_factor(source, has_alpha), blend_factor(destination, has_alpha),
                           (uint8_t)ffp_blend_op(equation)};
}

static bool is_plain_write(BlendEquation equation)
{
    return equation.op == BLEND_ADD && equation.source == BLEND_ONE && equation.destination == BLEND_ZERO;
}

static void describe_blending(const ColorBufferState *color, bool has_alpha, RasterKey *raster)
{
    const BlendEquation rgb =
        blend_equation(color->equation_rgb, color->source_rgb, color->destination_rgb, has_alpha);
    const BlendEquation alpha =
        has_alpha ? blend_equation(color->equation_alpha, color->source_alpha, color->destination_alpha, true)
                  : rgb;
    if (!is_plain_write(rgb) || !is_plain_write(alpha)) {
        raster->blend = true;
        raster->color = rgb;
        raster->alpha = alpha;
    }
}

static void describe_color(const OutputState *state, ShaderKey *key, RasterKey *raster)
{
    const ColorBufferState *color = state->color;
    const GLenum logic_op = color->color_logic_op ? color->logic_op : GL_COPY;
    unsigned mask = 0;
    for (unsigned i = 0; i < 4 && state->color_buffers && logic_op != GL_NOOP; i++)
        mask |= (unsigned)color->mask[i] << i;
    raster->color_mask = ffp_color_mask(mask, state->has_alpha);

    const unsigned op = raster->color_mask && logic_op != GL_COPY ? 1 + logic_op - GL_CLEAR : 0;
    raster->logic_op = state->device_logic_op ? (uint8_t)op : 0;
    key_set(key, KEY_LOGIC_OP, state->device_logic_op ? 0 : op);
    key_set(key, KEY_COLOR_OUTPUTS, state->color_buffers);
    if (raster->color_mask && color->blend && !color->color_logic_op)
        describe_blending(color, state->has_alpha, raster);
}

static void describe_depth_and_stencil(const OutputState *state, RasterKey *raster)
{
    const DepthState *depth = state->depth;
    if (state->has_depth && depth->test && (depth->mask || depth->func != GL_ALWAYS)) {
        raster->depth_test = true;
        raster->depth_write = depth->mask;
        raster->depth_compare = (uint8_t)ffp_compare_op(depth->func);
    }

    raster->stencil_test = state->has_stencil && state->stencil->test;
    for (unsigned face = FACE_FRONT; raster->stencil_test && face <= FACE_BACK; face++) {
        const StencilSideState *side = stencil_of_face(state->stencil, face);
        raster->stencil[face] = (StencilFace){
            .compare = (uint8_t)ffp_compare_op(side->func),
            .fail = side->func != GL_ALWAYS ? (uint8_t)ffp_stencil_op(side->fail) : 0,
            .depth_fail = raster->depth_test ? (uint8_t)ffp_stencil_op(side->depth_fail) : 0,
            .pass = (uint8_t)ffp_stencil_op(side->pass),
        };
    }
}

static void describe_coverage(const OutputState *state, ShaderKey *key, RasterKey *raster)
{
    const MultisampleState *multisample = state->multisample;
    const bool active = state->samples > 1 && multisample->enabled;
    raster->alpha_to_coverage = active && multisample->alpha_to_coverage && state->color_buffers;

    /* The device takes coverage from the alpha that is written, so the two exclude each other. */
    key_set(key, KEY_ALPHA_TO_ONE, active && multisample->alpha_to_one && !raster->alpha_to_coverage);
    if (active && multisample->coverage) {
        const int count = round_to_int(multisample->coverage_value * (float)state->samples);
        const uint32_t covered = BIT(clamp_int(count, 0, 16)) - 1;
        raster->samples_off =
            (uint16_t)((multisample->coverage_invert ? covered : ~covered) & (BIT(state->samples) - 1));
    }
}

void ffp_output(const OutputState *state, ShaderKey *key, RasterKey *raster)
{
    *raster = (RasterKey){0};
    describe_color(state, key, raster);
    describe_depth_and_stencil(state, raster);
    describe_coverage(state, key, raster);
}
