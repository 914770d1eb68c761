#include "util/png.h"

#include <stdlib.h>
#include <string.h>

#include "util/os.h"

static uint8_t *put_u32(uint8_t *out, uint32_t value)
{
    for (int shift = 24; shift >= 0; shift -= 8)
        *out++ = (uint8_t)(value >> shift);
    return out;
}

static uint8_t *begin_chunk(uint8_t *chunk, const char type[4])
{
    return (uint8_t *)memcpy(chunk + 4, type, 4) + 4;
}

static uint8_t *end_chunk(uint8_t *chunk, uint8_t *end)
{
    uint32_t crc = UINT32_MAX;
    for (const uint8_t *byte = put_u32(chunk, (uint32_t)(end - chunk - 8)); byte < end; byte++) {
        crc ^= *byte;
        for (int bit = 0; bit < 8; bit++)
            crc = crc >> 1 ^ (crc & 1 ? 0xedb88320u : 0);
    }
    return put_u32(end, ~crc);
}

/* A zlib stream with one stored block for each row. */
static uint8_t *put_rows(uint8_t *out, const uint8_t *pixels, uint32_t width, uint32_t height)
{
    const uint32_t size = 1 + 3 * width, modulus = 65521;
    uint32_t low = 1, high = 0;
    *out++ = 0x78;
    *out++ = 0x01;
    for (uint32_t y = height; y--; out += size) {
        const uint8_t header[] = {y == 0, (uint8_t)size, (uint8_t)(size >> 8), (uint8_t)~size,
                                  (uint8_t)(~size >> 8)};
        out = (uint8_t *)memcpy(out, header, sizeof header) + sizeof header;
        out[0] = 0;
        for (size_t x = 0; x < width; x++)
            memcpy(out + 1 + 3 * x, pixels + 4 * ((size_t)y * width + x), 3);
        for (uint32_t i = 0; i < size; i++) {
            low = (low + out[i]) % modulus;
            high = (high + low) % modulus;
        }
    }
    return put_u32(out, high << 16 | low);
}

bool png_save(const char *path, const uint8_t *pixels, uint32_t width, uint32_t height)
{
    static const uint8_t signature[] = {0x89, 'P', 'N', 'G', '\r', '\n', 0x1a, '\n'},
                         rgb8[] = {8, 2, 0, 0, 0};
    uint8_t *file =
        width < UINT16_MAX / 3 ? malloc(size_add(size_multiply(3 * (size_t)width + 6, height), 128)) : NULL;
    if (!file)
        return false;
    uint8_t *chunk = (uint8_t *)memcpy(file, signature, sizeof signature) + sizeof signature;
    uint8_t *header = put_u32(put_u32(begin_chunk(chunk, "IHDR"), width), height);
    chunk = end_chunk(chunk, (uint8_t *)memcpy(header, rgb8, sizeof rgb8) + sizeof rgb8);
    chunk = end_chunk(chunk, put_rows(begin_chunk(chunk, "IDAT"), pixels, width, height));
    chunk = end_chunk(chunk, begin_chunk(chunk, "IEND"));
    const bool saved = file_replace(path, file, (size_t)(chunk - file));
    free(file);
    return saved;
}
