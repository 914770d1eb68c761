#include "util/text.h"

#include <string.h>

static size_t put_utf8(uint8_t *out, uint32_t code)
{
    static const uint8_t leads[] = {0x00, 0xc0, 0xe0, 0xf0};
    const unsigned more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    out[0] = (uint8_t)(leads[more] | code >> 6 * more);
    for (unsigned i = 1; i <= more; i++)
        out[i] = (uint8_t)(0x80 | (code >> 6 * (more - i) & 0x3f));
    return 1 + more;
}

/* `high` is the place of a unit's high byte. */
static size_t from_utf16(const uint8_t *data, size_t size, unsigned high, uint8_t *out)
{
    size_t length = 0;
    uint32_t lead = 0;
    for (size_t i = 0; i + 1 < size; i += 2) {
        const uint32_t unit = (uint32_t)data[i + high] << 8 | data[i + !high];
        if (unit >> 10 == 0x36)
            lead = unit & 0x3ff;
        else if (unit >> 10 == 0x37)
            length += put_utf8(out + length, 0x10000 + (lead << 10 | (unit & 0x3ff)));
        else
            length += put_utf8(out + length, unit);
    }
    return length;
}

/* In place: no replacement is longer than what it replaces. */
static size_t replace_variants(uint8_t *text, size_t size)
{
    static const struct {
        const char *from, *to;
    } variants[] = {
        {"\r\n", "\n"},  {"\r", "\n"},    {"\x1a", ""},     {"\ufeff", ""},
        {"\u200b", ""},  {"\u00a0", " "}, {"\u201c", "\""}, {"\u201d", "\""},
        {"\u2018", "'"}, {"\u2019", "'"}, {"\u2011", "-"},  {"\u2013", "-"},
    };
    size_t length = 0;
    for (size_t i = 0; i < size;) {
        size_t row = 0;
        while (row < ARRAY_SIZE(variants) &&
               strncmp((const char *)text + i, variants[row].from, strlen(variants[row].from)) != 0)
            row++;
        const bool is_variant = row < ARRAY_SIZE(variants);
        const uint8_t next = is_variant ? (uint8_t)*variants[row].to : text[i];
        i += is_variant ? strlen(variants[row].from) : 1;
        if (next)
            text[length++] = next;
    }
    return length;
}

bool text_normalise(const uint8_t *data, size_t size, Bytes *out)
{
    uint8_t *text = bytes_scratch(out, size + 1, 2);
    if (!text)
        return false;
    /* With no mark, a first character below 256 gives UTF-16 away. */
    const bool is_little = size >= 2 && (!memcmp(data, "\xff\xfe", 2) || (data[0] && !data[1]));
    const bool is_big = size >= 2 && (!memcmp(data, "\xfe\xff", 2) || (!data[0] && data[1]));
    if (is_little || is_big)
        size = from_utf16(data, size, is_little, text);
    else if (size)
        memcpy(text, data, size);
    text[size] = '\0';
    out->size = replace_variants(text, size);
    text[out->size++] = '\0';
    return true;
}
