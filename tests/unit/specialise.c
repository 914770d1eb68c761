/* The specialiser, on the real shaders. spirv-val judges what it writes. */
#include <stdio.h>
#include <stdlib.h>

#include "ffp/key.h"
#include "spirv/expand_vertex.h"
#include "spirv/fixed_fragment.h"
#include "spirv/fixed_vertex.h"
#include "spirv/specialise.h"
#include "spirv/spirv.h"
#include "support/test.h"

enum { LOCATION = 30, BINDING = 33, DESCRIPTOR_SET = 34, INPUT = 1 };

typedef struct Interface {
    uint32_t inputs, outputs, texture_slots, texture_count;
    size_t bytes;
} Interface;

static int find_decoration(const Bytes *module, uint32_t id, uint32_t decoration)
{
    const uint32_t *words = (const uint32_t *)module->data;
    for (size_t i = SPIRV_HEADER_WORDS; i < module->size / 4; i += words[i] >> 16)
        if ((words[i] & 0xffff) == OpDecorate && words[i + 1] == id && words[i + 2] == decoration)
            return (int)words[i + 3];
    return -1;
}

static void expect_valid(const Bytes *module)
{
    FILE *validator = popen("spirv-val --target-env vulkan1.1 -", "w"); /* NOLINT(cert-env33-c) */
    assert_non_null(validator);
    assert_int_equal(fwrite(module->data, 1, module->size, validator), module->size);
    assert_int_equal(pclose(validator), 0);
}

static Interface specialise(const uint32_t *source, size_t count, const ShaderKey *key)
{
    Bytes module = {0};
    assert_true(spirv_specialise(source, count, key->words, &module));
    expect_valid(&module);

    Interface found = {.bytes = module.size};
    const uint32_t *words = (const uint32_t *)module.data;
    for (size_t i = SPIRV_HEADER_WORDS; i < module.size / 4; i += words[i] >> 16) {
        if ((words[i] & 0xffff) != OpVariable)
            continue;
        const uint32_t id = words[i + 2], storage = words[i + 3];
        const int location = find_decoration(&module, id, LOCATION);
        const int binding = find_decoration(&module, id, BINDING);
        if (location >= 0)
            *(storage == INPUT ? &found.inputs : &found.outputs) |= BIT(location);
        if (find_decoration(&module, id, DESCRIPTOR_SET) == SET_TEXTURES && binding >= 0 &&
            binding < TEXTURE_SLOTS) {
            found.texture_slots |= BIT(binding);
            found.texture_count++;
        }
    }
    bytes_free(&module);
    return found;
}

static Interface vertex_variant(const ShaderKey *key)
{
    if (key_get(key, KEY_EXPANDS))
        return specialise(expand_vertex_spirv, ARRAY_SIZE(expand_vertex_spirv), key);
    return specialise(fixed_vertex_spirv, ARRAY_SIZE(fixed_vertex_spirv), key);
}

static Interface fragment_variant(const ShaderKey *key)
{
    return specialise(fixed_fragment_spirv, ARRAY_SIZE(fixed_fragment_spirv), key);
}

static ShaderKey random_key(void)
{
    ShaderKey key = {0};
    for (unsigned i = KEY_BAKED_WORDS; i < KEY_WORDS; i++)
        key.words[i] = random_below(UINT32_MAX);

    uint32_t inputs = BIT(ATTRIB_POSITION) | random_below(BIT(ATTRIB_TEXCOORD));
    if (random_below(3) == 0) {
        const uint32_t shape = random_below(SHAPE_STENCIL_PIXELS + 1);
        key_set(&key, KEY_SCREEN_SPACE, true);
        key_set(&key, KEY_SHAPE, shape);
        inputs |= (shape ? BIT(INPUT_SHAPE) : 0) | (shape == SHAPE_BITMAP ? BIT(INPUT_BITS) : 0);
        key.texture_slots |= shape >= SHAPE_COLOR_PIXELS ? BIT(SLOT_PIXELS) : 0;
    } else {
        key_set(&key, KEY_OBJECT_INDEX, random_below(3));
        inputs |= key_get(&key, KEY_OBJECT_INDEX) == OBJECT_PER_VERTEX ? BIT(INPUT_OBJECT) : 0;
    }
    for (unsigned unit = 0; unit < MAX_TEXTURE_UNITS; unit++) {
        if (random_below(3))
            continue;
        key_set(&key, KEY_SAMPLER(unit), 1 + random_below(SAMPLER_3D_BORDERED));
        key.texture_slots |= BIT(SLOT_UNIT + unit);
        inputs |= random_below(2) << (ATTRIB_TEXCOORD + unit);
    }
    key_set(&key, KEY_INPUTS, inputs);
    key_set(&key, KEY_POINTS, random_below(2));
    key_set(&key, KEY_COLOR_OUTPUTS, random_below(3));
    key_set(&key, KEY_LOGIC_OP, random_below(2) * random_below(17));
    return key;
}

static void expect_interface_of(const ShaderKey *key)
{
    const Interface vertex = vertex_variant(key), fragment = fragment_variant(key);
    assert_int_equal(vertex.inputs, key_get(key, KEY_EXPANDS) ? 0 : key_get(key, KEY_INPUTS));
    assert_int_equal(vertex.outputs, fragment.inputs);
    assert_int_equal(fragment.outputs, BIT(key_get(key, KEY_COLOR_OUTPUTS)) - 1);
    assert_int_equal(fragment.texture_slots, key->texture_slots);
    assert_int_equal(fragment.texture_count, __builtin_popcount(key->texture_slots));
}

TEST(variants_are_valid_and_have_their_keys_interface)
{
    for (int i = 0; i < 40; i++) {
        const ShaderKey key = random_key();
        expect_interface_of(&key);
    }
}

TEST(variants_that_expand_faces_are_valid_and_have_their_keys_interface)
{
    for (int i = 0; i < 24; i++) {
        ShaderKey key = random_key();
        if (key_get(&key, KEY_SCREEN_SPACE))
            continue;
        key_set(&key, KEY_POINTS, false);
        key.words[FIELD_WORD(KEY_EXPANDS)] |= random_below(UINT32_MAX) << FIELD_SHIFT(KEY_STYLE(0));
        key_set(&key, KEY_EXPANDS, 1 + random_below(CORNERS_OF_POLYGON));
        if (i % 4 == 0)
            key = key_generalise(&key);
        expect_interface_of(&key);
    }
}

TEST(generic_shaders_are_valid_and_have_their_keys_interface)
{
    for (int i = 0; i < 12; i++) {
        const ShaderKey key = random_key(), generic = key_generalise(&key);
        expect_interface_of(&generic);
    }
}

TEST(the_plainest_variant_is_a_small_part_of_the_whole)
{
    ShaderKey key = {0};
    key_set(&key, KEY_INPUTS, BIT(ATTRIB_POSITION));
    key_set(&key, KEY_COLOR_OUTPUTS, 1);
    assert_in_range(vertex_variant(&key).bytes, 0, sizeof fixed_vertex_spirv / 8);
    assert_in_range(fragment_variant(&key).bytes, 0, sizeof fixed_fragment_spirv / 8);
}
