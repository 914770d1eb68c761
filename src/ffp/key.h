/* The shader key: all fixed-function state that decides what the shaders' code is.
 *
 * It is hashed and compared as bytes. State that cannot affect the draw is zero. */
#pragma once

#include "shaders/layout.h"
#include "vk/keys.h"

typedef struct ShaderKey {
    uint32_t words[KEY_WORDS];
    uint32_t texture_slots; /* a bit for each SLOT_* that the shader reads */
} ShaderKey;

static inline uint32_t key_get(const ShaderKey *key, unsigned field)
{
    return key->words[FIELD_WORD(field)] >> FIELD_SHIFT(field) & FIELD_MASK(field);
}

static inline void key_set(ShaderKey *key, unsigned field, uint32_t value)
{
    uint32_t *word = &key->words[FIELD_WORD(field)];
    *word = (*word & ~(FIELD_MASK(field) << FIELD_SHIFT(field))) | value << FIELD_SHIFT(field);
}

/* The same for a word that is no key's, such as a face's. */
#define FIELD_VALUE(field, value) ((uint32_t)(value) << FIELD_SHIFT(field))

/* A bit for each STYLE_* in which an expanded face may be drawn. */
static inline uint32_t key_styles(const ShaderKey *key)
{
    return (BIT(key_get(key, KEY_STYLE(0))) | BIT(key_get(key, KEY_STYLE(1)))) & ~BIT(STYLE_NONE);
}

static inline uint32_t key_storage_buffers(const ShaderKey *key)
{
    if (key_get(key, KEY_EXPANDS))
        return STORAGE_BUFFERS;
    return key_get(key, KEY_MATERIALS) ? 2 : 0;
}

/* The key of the generic shader that can stand in for `key`, given the rest of its words as push constants.
 */
ShaderKey key_generalise(const ShaderKey *key);

/* Describes a key in GL's terms, for a debugger: "2 lights, texture 0 2D modulate, exp fog". */
void key_describe(const ShaderKey *key, char *text, size_t size);
