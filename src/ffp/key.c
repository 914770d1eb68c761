#include "ffp/key.h"

#include <stdarg.h>
#include <stdio.h>

ShaderKey key_generalise(const ShaderKey *key)
{
    ShaderKey generic = {.texture_slots = key->texture_slots};
    memcpy(generic.words, key->words, KEY_BAKED_WORDS * sizeof *key->words);
    key_set(&generic, KEY_GENERIC, true);
    return generic;
}

typedef struct Description {
    char *text;
    size_t size, length;
} Description;

PRINTF_LIKE(3) static void mention(Description *description, bool applies, const char *format, ...)
{
    if (!applies)
        return;
    char phrase[64];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(phrase, sizeof phrase, format, arguments);
    va_end(arguments);

    char *end = description->text + description->length;
    snprintf(end, description->size - description->length, "%s%s", description->length ? ", " : "", phrase);
    description->length += strlen(end);
}

static void describe_vertex_stage(Description *out, const ShaderKey *key)
{
    static const char *const shapes[] = {"screen space", "smooth points", "smooth lines", "smooth polygons",
                                         "bitmap",       "colour pixels", "depth pixels", "stencil pixels"};
    unsigned lights = 0;
    while (lights < MAX_LIGHTS && key_get(key, KEY_LIGHT(lights)))
        lights++;

    mention(out, key_get(key, KEY_GENERIC), "generic");
    mention(out, key_get(key, KEY_SCREEN_SPACE), "%s", shapes[key_get(key, KEY_SHAPE)]);
    mention(out, key_get(key, KEY_OBJECT_INDEX) == OBJECT_PER_INSTANCE, "instanced");
    mention(out, key_get(key, KEY_OBJECT_INDEX) == OBJECT_PER_VERTEX, "merged");
    mention(out, key_get(key, KEY_FLAT), "flat");
    mention(out, key_get(key, KEY_LIGHTING), "%u light%s", lights, lights == 1 ? "" : "s");
    mention(out, key_get(key, KEY_TWO_SIDED), "two-sided");
    mention(out, key_get(key, KEY_TRACKED(0)) || key_get(key, KEY_TRACKED(1)), "colour material");
    mention(out, key_get(key, KEY_CLIP_PLANES), "clip planes");
}

static void describe_fragment_stage(Description *out, const ShaderKey *key)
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
    static const char *const functions[] = {"replace",     "modulate", "add",  "add signed",
                                            "interpolate", "subtract", "dot3", "dot3 RGBA"};
    static const char *const fogs[] = {"no", "linear", "exp", "exp2"};

    for (unsigned unit = 0; unit < MAX_TEXTURE_UNITS; unit++) {
        const char *sampler = samplers[key_get(key, KEY_SAMPLER(unit))];
        const char *function = functions[key_get(key, KEY_COMBINE(unit, 0)) % ARRAY_SIZE(functions)];
        mention(out, key_get(key, KEY_SAMPLER(unit)) && sampler, "texture %u %s %s", unit, sampler, function);
    }
    mention(out, key_get(key, KEY_FOG), "%s fog", fogs[key_get(key, KEY_FOG)]);
    mention(out, key_get(key, KEY_POLYGON_STIPPLE), "stipple");
    mention(out, key_get(key, KEY_ALPHA_FAIL), "alpha test");
    mention(out, key_get(key, KEY_TALLY), "counting samples");
}

void key_describe(const PipelineKey *key, char *text, size_t size)
{
    static const char *const topologies[] = {"points", "lines", "lines", "triangles"};
    const RasterKey *raster = &key->raster;
    Description out = {text, size, 0};

    mention(&out, true, "%s", topologies[raster->topology % ARRAY_SIZE(topologies)]);
    describe_vertex_stage(&out, &key->shader);
    describe_fragment_stage(&out, &key->shader);
    mention(&out, raster->cull, "cull");
    mention(&out, raster->stencil_test, "stencil test");
    mention(&out, raster->depth_test, "depth test");
    mention(&out, raster->blend, "blend");
    mention(&out, raster->logic_op || key_get(&key->shader, KEY_LOGIC_OP), "logic op");
}
