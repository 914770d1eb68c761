// The shader key, and what both stages derive from it.
//
// A variant keeps an input, output or texture only if a branch that its key leaves alive reads or writes it.
// So every such access stands under a condition that the baked words decide, and a varying stands under
// the same condition in both stages.

#extension GL_EXT_control_flow_attributes : require

#include "layout.h"

#define EACH_KEY_WORD(X) \
    X(0) X(1) X(2) X(3) X(4) X(5) X(6) X(7) X(8) X(9) X(10) X(11) X(12) X(13) \
    X(14) X(15) X(16) X(17) X(18) X(19) X(20) X(21) X(22) X(23) X(24) X(25) X(26) X(27) X(28) X(29) X(30)
#define EACH_UNIT(X) X(0) X(1) X(2) X(3) X(4) X(5) X(6) X(7)

#define DECLARE_KEY_WORD(n) layout(constant_id = n) const uint key_word##n = 0;
EACH_KEY_WORD(DECLARE_KEY_WORD)

layout(push_constant) uniform GenericKey {
    uint words[KEY_WORDS - KEY_BAKED_WORDS];
} generic_key;

uint key_words[KEY_WORDS];

#define field_of(word, field) ((word) >> FIELD_SHIFT(field) & FIELD_MASK(field))
#define key(field) field_of(key_words[FIELD_WORD(field)], field)
#define key_is(field) (key(field) != 0)
#define key_has(field, bits) ((key(field) & (bits)) != 0)

void load_key()
{
#define LOAD_KEY_WORD(n) key_words[n] = key_word##n;
    EACH_KEY_WORD(LOAD_KEY_WORD)

    if (key_is(KEY_GENERIC)) {
        [[unroll]] for (int i = KEY_BAKED_WORDS; i < KEY_WORDS; i++)
            key_words[i] = generic_key.words[i - KEY_BAKED_WORDS];
    }
}

#define VARYING_COLOR 0
#define VARYING_SECONDARY 1
#define VARYING_BACK_COLOR 2
#define VARYING_BACK_SECONDARY 3
#define VARYING_DISTANCES 4 // the fog's, then the first three clip planes'
#define VARYING_MORE_DISTANCES 5 // the other three, then clip z
#define VARYING_SHAPE 6
#define VARYING_BITS 7
#define VARYING_TEXCOORD 8

bool passes_secondary()
{
    return key_is(KEY_GENERIC) || key_is(KEY_COLOR_SUM);
}

// An expanded face knows which way it faces.
bool passes_back_colors()
{
    return !key_is(KEY_SCREEN_SPACE) && !key_is(KEY_EXPANDS) && (key_is(KEY_GENERIC) || key_is(KEY_TWO_SIDED));
}

bool has_style(uint style)
{
    return key(KEY_STYLE(0)) == style || key(KEY_STYLE(1)) == style;
}

bool has_two_styles()
{
    return key_is(KEY_STYLE(0)) && key_is(KEY_STYLE(1)) && key(KEY_STYLE(0)) != key(KEY_STYLE(1));
}

// Whether clip planes are left to the fragment stage. Expanded points and lines have been clipped already.
bool clips_fragments()
{
    return !key_is(KEY_SCREEN_SPACE) && !key_is(KEY_DEVICE_CLIPS) && (!key_is(KEY_EXPANDS) || has_style(STYLE_FILL));
}

bool passes_distances()
{
    return key_is(KEY_GENERIC) || key_is(KEY_FOG) || (clips_fragments() && key_is(KEY_CLIP_PLANES));
}

bool passes_more_distances()
{
    return key_is(KEY_CLAMPS_DEPTH) || (clips_fragments() && (key_is(KEY_GENERIC) || key(KEY_CLIP_PLANES) > 3));
}

bool passes_texcoord(int unit)
{
    return key_is(KEY_SAMPLER(unit)) && (key_is(KEY_EXPANDS) || !key_has(KEY_SPRITE_UNITS, 1 << unit));
}

// In an expanded face, the shape is as coverage.glsl has it, and the bits are its style and its stipple's counter.
bool passes_face_shape()
{
    return key_is(KEY_SMOOTH(STYLE_POINTS)) || key_is(KEY_SMOOTH(STYLE_LINES)) || key_is(KEY_SMOOTH(STYLE_FILL)) ||
           key_is(KEY_LINE_STIPPLE);
}

bool passes_face_bits()
{
    return has_two_styles() || key_is(KEY_LINE_STIPPLE);
}
