#include "ffp/key.h"

#include "util/phrases.h"

ShaderKey key_generalise(const ShaderKey *key)
{
    ShaderKey generic = {.texture_slots = key->texture_slots};
    memcpy(generic.words, key->words, KEY_BAKED_WORDS * sizeof *key->words);
    key_set(&generic, KEY_GENERIC, true);
    return generic;
}

static void describe_vertex_stage(Phrases *out, const ShaderKey *key)
{
    static const char *const shapes[] = {"screen space", "bitmap", "colour pixels", "depth pixels",
                                         "stencil pixels"};
    static const char *const faces[] = {"", "points", "lines", "polygons"};
    unsigned lights = 0;
    while (lights < MAX_LIGHTS && key_get(key, KEY_LIGHT(lights)))
        lights++;

    phrases_add(out, key_get(key, KEY_GENERIC), "generic");
    phrases_add(out, key_get(key, KEY_SCREEN_SPACE), "%s", shapes[key_get(key, KEY_SHAPE)]);
    phrases_add(out, key_get(key, KEY_EXPANDS), "expanded from %s", faces[key_get(key, KEY_EXPANDS)]);
    phrases_add(out, key_get(key, KEY_MATERIALS), "a material for each vertex");
    phrases_add(out, key_get(key, KEY_OBJECT_INDEX) == OBJECT_PER_INSTANCE, "instanced");
    phrases_add(out, key_get(key, KEY_OBJECT_INDEX) == OBJECT_PER_VERTEX, "merged");
    phrases_add(out, key_get(key, KEY_FLAT), "flat");
    phrases_add(out, key_get(key, KEY_LIGHTING), "%u light%s", lights, lights == 1 ? "" : "s");
    phrases_add(out, key_get(key, KEY_TWO_SIDED), "two-sided");
    phrases_add(out, key_get(key, KEY_TRACKED(0)) || key_get(key, KEY_TRACKED(1)), "colour material");
    phrases_add(out, key_get(key, KEY_CLIP_PLANES), "clip planes");
}

static void describe_fragment_stage(Phrases *out, const ShaderKey *key)
{
    static const char *const samplers[16] = {
        "off",
        "1D",
        "2D",
        "rectangle",
        "3D",
        "cube",
        "1D shadow",
        "2D shadow",
        "rectangle shadow",
        "1D with border",
        "2D with border",
        "3D with border",
        "1D",
        "2D",
        "rectangle",
    };
    static const char *const functions[] = {"replace",
                                            "modulate",
                                            "add",
                                            "add signed",
                                            "interpolate",
                                            "subtract",
                                            "dot3",
                                            "dot3 RGBA",
                                            "modulate add",
                                            "modulate add signed",
                                            "modulate subtract",
                                            "sum of products",
                                            "signed sum of products"};
    static const char *const fogs[] = {"no", "linear", "exp", "exp2"};

    for (unsigned unit = 0; unit < MAX_TEXTURE_UNITS; unit++) {
        const char *sampler = samplers[key_get(key, KEY_SAMPLER(unit))];
        const char *function = functions[key_get(key, KEY_COMBINE(unit, 0)) % ARRAY_SIZE(functions)];
        phrases_add(out, key_get(key, KEY_SAMPLER(unit)) && sampler, "texture %u %s %s", unit, sampler,
                    function);
    }
    phrases_add(out, key_get(key, KEY_FOG), "%s fog", fogs[key_get(key, KEY_FOG)]);
    phrases_add(out, key_get(key, KEY_POLYGON_STIPPLE), "stipple");
    phrases_add(out, key_get(key, KEY_ALPHA_FAIL), "alpha test");
    phrases_add(out, key_get(key, KEY_TALLY), "counting samples");
}

void key_describe(const ShaderKey *key, char *text, size_t size)
{
    Phrases out = phrases_begin(text, size);
    describe_vertex_stage(&out, key);
    describe_fragment_stage(&out, key);
    phrases_add(&out, key_get(key, KEY_LOGIC_OP), "logic op");
}
