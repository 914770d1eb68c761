#include "ffp/ffp.h"

typedef struct Argument {
    uint8_t source;  /* SOURCE_*; SOURCE_TEXTURE is the unit's own in the tables below */
    uint8_t operand; /* OPERAND_* bits */
} Argument;

typedef struct Combination {
    uint8_t function;
    Argument arguments[COMBINER_ARGUMENTS];
    uint8_t scale;
} Combination;

/* clang-format off */
#define PREVIOUS      {SOURCE_PREVIOUS, 0}
#define CONSTANT      {SOURCE_CONSTANT, 0}
#define TEXTURE       {SOURCE_TEXTURE, 0}
#define TEXTURE_ALPHA {SOURCE_TEXTURE, OPERAND_ALPHA}

static const Combination keep     = {COMBINE_REPLACE,     {PREVIOUS}, 0};
static const Combination replace  = {COMBINE_REPLACE,     {TEXTURE}, 0};
static const Combination modulate = {COMBINE_MODULATE,    {TEXTURE, PREVIOUS}, 0};
static const Combination add      = {COMBINE_ADD,         {TEXTURE, PREVIOUS}, 0};
static const Combination decal    = {COMBINE_INTERPOLATE, {TEXTURE, PREVIOUS, TEXTURE_ALPHA}, 0};
static const Combination blend    = {COMBINE_INTERPOLATE, {CONSTANT, PREVIOUS, TEXTURE}, 0};

/* Tables 3.22 and 3.23. A channel that the texture lacks is kept. */
static const struct {
    GLenum mode;
    const Combination *color, *alpha, *intensity_alpha;
} environments[] = {
    {GL_MODULATE, &modulate, &modulate, &modulate},
    {GL_REPLACE,  &replace,  &replace,  &replace},
    {GL_DECAL,    &decal,    &keep,     &keep},
    {GL_BLEND,    &blend,    &modulate, &blend},
    {GL_ADD,      &add,      &modulate, &add},
};
/* clang-format on */

int ffp_combine_function(GLenum function)
{
    static const GLenum functions[] = {GL_REPLACE,
                                       GL_MODULATE,
                                       GL_ADD,
                                       GL_ADD_SIGNED,
                                       GL_INTERPOLATE,
                                       GL_SUBTRACT,
                                       GL_DOT3_RGB,
                                       GL_DOT3_RGBA,
                                       GL_MODULATE_ADD_ATI,
                                       GL_MODULATE_SIGNED_ADD_ATI,
                                       GL_MODULATE_SUBTRACT_ATI};
    if (function == GL_DOT3_RGB_EXT || function == GL_DOT3_RGBA_EXT)
        return function == GL_DOT3_RGB_EXT ? COMBINE_DOT3_RGB : COMBINE_DOT3_RGBA;
    return ffp_find_enum(functions, ARRAY_SIZE(functions), function);
}

static unsigned argument_count(unsigned function)
{
    if (function >= COMBINE_PRODUCTS)
        return 4;
    if (function >= COMBINE_MODULATE_ADD || function == COMBINE_INTERPOLATE)
        return 3;
    return function == COMBINE_REPLACE ? 1 : 2;
}

static Combination lower_mode(GLenum mode, unsigned unit, unsigned base_format, bool alpha)
{
    size_t row = 0;
    while (row + 1 < ARRAY_SIZE(environments) && environments[row].mode != mode)
        row++;

    const bool has_color = base_format != BASE_ALPHA && base_format != BASE_DEPTH_AS_ALPHA;
    const bool has_alpha = base_format != BASE_RGB && base_format != BASE_LUMINANCE;
    if (!(alpha ? has_alpha : has_color))
        return keep;

    Combination lowered = !alpha                          ? *environments[row].color
                          : base_format == BASE_INTENSITY ? *environments[row].intensity_alpha
                                                          : *environments[row].alpha;
    for (unsigned i = 0; i < COMBINER_ARGUMENTS; i++)
        if (lowered.arguments[i].source == SOURCE_TEXTURE)
            lowered.arguments[i].source += unit;
    return lowered;
}

static unsigned lower_source(GLenum source, unsigned unit)
{
    switch (source) {
    case GL_PREVIOUS:
        return SOURCE_PREVIOUS;
    case GL_PRIMARY_COLOR:
        return SOURCE_PRIMARY;
    case GL_CONSTANT:
        return SOURCE_CONSTANT;
    case GL_ZERO:
    case GL_ONE:
        return SOURCE_ZERO;
    case GL_TEXTURE:
        return SOURCE_TEXTURE + unit;
    default:
        return SOURCE_TEXTURE + source - GL_TEXTURE0;
    }
}

static Combination lower_combiner(const Combiner *combiner, unsigned unit, bool has_four)
{
    /* GL_EXT_texture_env_dot3, unlike the core, ignores the scale. */
    const bool scaled = combiner->function != GL_DOT3_RGB_EXT && combiner->function != GL_DOT3_RGBA_EXT;
    Combination lowered = {
        .function = (uint8_t)ffp_combine_function(combiner->function),
        .scale = scaled ? (uint8_t)(combiner->scale / 2) : 0,
    };
    if (has_four && (lowered.function == COMBINE_ADD || lowered.function == COMBINE_ADD_SIGNED))
        lowered.function += COMBINE_PRODUCTS - COMBINE_ADD;
    for (unsigned i = 0; i < argument_count(lowered.function); i++) {
        /* GL's four operands are in the order of the OPERAND_* bits. */
        lowered.arguments[i] = (Argument){(uint8_t)lower_source(combiner->sources[i], unit),
                                          (uint8_t)(combiner->operands[i] - GL_SRC_COLOR)};
        if (combiner->sources[i] == GL_ONE)
            lowered.arguments[i].operand ^= OPERAND_ONE_MINUS;
    }
    return lowered;
}

static bool reads_missing_texture(const Combination *combination, const TextureTraits *units)
{
    for (unsigned i = 0; i < COMBINER_ARGUMENTS; i++) {
        const unsigned source = combination->arguments[i].source;
        if (source >= SOURCE_TEXTURE && units[source - SOURCE_TEXTURE].sampler == SAMPLER_NONE)
            return true;
    }
    return false;
}

static void lower_environment(Combination out[2], const TexEnv *env, unsigned unit,
                              const TextureTraits *units)
{
    const bool has_four = env->mode == GL_COMBINE4_NV;
    for (unsigned alpha = 0; alpha < 2; alpha++) {
        out[alpha] = env->mode == GL_COMBINE || has_four
                         ? lower_combiner(&env->combiners[alpha], unit, has_four)
                         : lower_mode(env->mode, unit, units[unit].base_format, alpha);
    }
    if (out[0].function == COMBINE_DOT3_RGBA)
        out[1] = keep;

    /* GL_ARB_texture_env_crossbar: such a unit does not blend. */
    if (reads_missing_texture(&out[0], units) || reads_missing_texture(&out[1], units))
        out[0] = out[1] = keep;
}

void ffp_texture_unit(unsigned unit, const TexEnv *env, const TextureTraits units[MAX_TEXTURE_UNITS],
                      ShaderKey *key, FragmentBlock *block)
{
    const TextureTraits *traits = &units[unit];
    Combination lowered[2] = {keep, keep};
    if (traits->sampler != SAMPLER_NONE)
        lower_environment(lowered, env, unit, units);

    block->units[unit] = (UnitBlock){
        .border_color = traits->border_color,
        .sampling = {traits->parameters[0], traits->parameters[1]},
    };
    for (unsigned alpha = 0; alpha < 2; alpha++) {
        key->words[FIELD_WORD(KEY_COMBINE(unit, alpha))] = 0;
        key_set(key, KEY_COMBINE(unit, alpha), lowered[alpha].function);
        key_set(key, KEY_SCALE(unit, alpha), lowered[alpha].scale);
        for (unsigned i = 0, count = argument_count(lowered[alpha].function); i < count; i++) {
            const Argument argument = lowered[alpha].arguments[i];
            key_set(key, KEY_SOURCE(unit, alpha, i), argument.source);
            key_set(key, KEY_OPERAND(unit, alpha, i), argument.operand & (alpha ? OPERAND_ONE_MINUS : ~0u));
            if (argument.source == SOURCE_CONSTANT)
                block->units[unit].env_color = env->color;
        }
    }
    key_set(key, KEY_SAMPLER(unit), traits->sampler);
    key_set(key, KEY_SAMPLING(unit), traits->sampling);
    key_set(key, KEY_BASE_FORMAT(unit), traits->base_format);

    key->texture_slots &= ~(BIT(SLOT_UNIT + unit) | BIT(SLOT_WHITE + unit));
    key->texture_slots |= traits->sampler != SAMPLER_NONE ? BIT(SLOT_UNIT + unit) : 0;
    key->texture_slots |= traits->sampling & SAMPLE_BORDER_COLOR ? BIT(SLOT_WHITE + unit) : 0;
}

void ffp_fog(const FogState *fog, ShaderKey *key, FragmentBlock *block)
{
    const unsigned mode = fog->mode == GL_LINEAR ? FOG_LINEAR : fog->mode == GL_EXP ? FOG_EXP : FOG_EXP2;
    key_set(key, KEY_FOG, fog->enabled ? mode : FOG_OFF);
    key_set(key, KEY_FOG_COORDINATE, fog->enabled && fog->coordinate_source == GL_FOG_COORDINATE);
    key_set(key, KEY_FOG_DISTANCE, DISTANCE_ABSOLUTE);
    if (!fog->enabled)
        return;

    if (fog->coordinate_source != GL_FOG_COORDINATE && fog->distance_mode != GL_EYE_PLANE_ABSOLUTE_NV)
        key_set(key, KEY_FOG_DISTANCE,
                fog->distance_mode == GL_EYE_PLANE ? DISTANCE_SIGNED : DISTANCE_RADIAL);
    const float scale = fog->end != fog->start ? 1 / (fog->end - fog->start) : 1;
    block->fog_color = fog->color;
    block->fog = vec4_make(-scale, fog->end * scale, fog->density, 0);
}

void ffp_alpha_test(const ColorBufferState *color, ShaderKey *key, FragmentBlock *block)
{
    /* A CompareOp's bits are the outcomes that pass. */
    const unsigned failing =
        color->alpha_test ? COMPARE_ALWAYS ^ (unsigned)ffp_compare_op(color->alpha_func) : 0;
    key_set(key, KEY_ALPHA_FAIL, failing);
    if (failing)
        block->alpha.x = (float)round_to_int(color->alpha_ref * 255);
}
