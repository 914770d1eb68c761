#include "pixels/s3tc.h"

#include <stdlib.h>

typedef struct Texel {
    uint8_t v[4];
} Texel;

static uint64_t load_bits(const uint8_t *bytes)
{
    uint64_t bits = 0;
    UNROLLED
    for (unsigned i = 0; i < 8; i++)
        bits |= (uint64_t)bytes[i] << 8 * i;
    return bits;
}

static void store_bits(uint8_t *bytes, uint64_t bits)
{
    for (unsigned i = 0; i < 8; i++)
        bytes[i] = (uint8_t)(bits >> 8 * i);
}

static Texel expand_565(unsigned color)
{
    const unsigned r = color >> 11, g = color >> 5 & 63, b = color & 31;
    return (Texel){
        {(uint8_t)(r << 3 | r >> 2), (uint8_t)(g << 2 | g >> 4), (uint8_t)(b << 3 | b >> 2), UINT8_MAX}};
}

static void color_palette(S3tcFormat format, unsigned first, unsigned second, Texel out[4])
{
    const bool four = first > second || format >= S3TC_DXT3;
    out[0] = expand_565(first);
    out[1] = expand_565(second);
    UNROLLED
    for (unsigned i = 0; i < 4; i++) {
        const unsigned a = out[0].v[i], b = out[1].v[i];
        out[2].v[i] = (uint8_t)(four ? (2 * a + b + 1) / 3 : (a + b) / 2);
        out[3].v[i] = (uint8_t)(four                                ? (a + 2 * b + 1) / 3
                                : i == 3 && format == S3TC_DXT1_RGB ? UINT8_MAX
                                                                    : 0);
    }
}

static uint8_t alpha_of_code(unsigned first, unsigned second, unsigned code)
{
    const unsigned steps = first > second ? 7 : 5;
    if (code < 2 || code > steps)
        return (uint8_t)(code == 0 ? first : code == 1 ? second : code == 6 ? 0 : UINT8_MAX);
    return (uint8_t)(((steps + 1 - code) * first + (code - 1) * second + steps / 2) / steps);
}

static void decode_block(S3tcFormat format, const uint8_t *block, Texel out[16])
{
    const uint64_t alphas = load_bits(block), colors = format < S3TC_DXT3 ? alphas : load_bits(block + 8);
    Texel palette[4];
    color_palette(format, colors & UINT16_MAX, colors >> 16 & UINT16_MAX, palette);
    UNROLLED
    for (unsigned i = 0; i < 16; i++)
        out[i] = palette[colors >> (32 + 2 * i) & 3];
    if (format == S3TC_DXT3) {
        UNROLLED
        for (unsigned i = 0; i < 16; i++)
            out[i].v[3] = (uint8_t)(17 * (alphas >> 4 * i & 15));
    } else if (format == S3TC_DXT5) {
        uint8_t levels[8];
        UNROLLED
        for (unsigned code = 0; code < 8; code++)
            levels[code] = alpha_of_code(block[0], block[1], code);
        UNROLLED
        for (unsigned i = 0; i < 16; i++)
            out[i].v[3] = levels[alphas >> (16 + 3 * i) & 7];
    }
}

static uint8_t *texel_at(const PixelBlock *block, uint32_t x, uint32_t y)
{
    return (uint8_t *)block->data + y * block->row_pitch + x * sizeof(Texel);
}

void s3tc_decode(S3tcFormat format, const uint8_t *blocks, uint32_t width, uint32_t height,
                 const PixelBlock *to)
{
    for (uint32_t y = 0; y < height; y += 4) {
        for (uint32_t x = 0; x < width; x += 4, blocks += s3tc_row_size(format, 4)) {
            Texel texels[16];
            decode_block(format, blocks, texels);
            for (size_t row = 0; row < MIN(4, height - y); row++) {
                uint8_t *out = texel_at(to, x, y + (uint32_t)row);
                if (LIKELY(width - x >= 4))
                    memcpy(out, &texels[4 * row], 4 * sizeof(Texel));
                else
                    memcpy(out, &texels[4 * row], (width - x) * sizeof(Texel));
            }
        }
    }
}

static int color_distance(Texel a, Texel b)
{
    int sum = 0;
    for (unsigned i = 0; i < 3; i++)
        sum += (a.v[i] - b.v[i]) * (a.v[i] - b.v[i]);
    return sum;
}

static unsigned reduce_to_565(Texel texel)
{
    return (texel.v[0] * 31u + 127) / 255 << 11 | (texel.v[1] * 63u + 127) / 255 << 5 |
           (texel.v[2] * 31u + 127) / 255;
}

/* The ends of the palette are the two visible texels that lie furthest apart. */
static uint64_t encode_colors(S3tcFormat format, const Texel texels[16])
{
    uint32_t holes = 0;
    for (unsigned i = 0; format == S3TC_DXT1_RGBA && i < 16; i++)
        holes |= texels[i].v[3] < 128 ? BIT(i) : 0;
    unsigned ends[2] = {0, 0};
    int widest = -1;
    for (unsigned a = 0; a < 16; a++) {
        for (unsigned b = a; b < 16; b++) {
            const int distance = holes & (BIT(a) | BIT(b)) ? -1 : color_distance(texels[a], texels[b]);
            if (distance > widest) {
                widest = distance;
                ends[0] = reduce_to_565(texels[a]);
                ends[1] = reduce_to_565(texels[b]);
            }
        }
    }

    const unsigned low = MIN(ends[0], ends[1]), high = MAX(ends[0], ends[1]);
    const unsigned first = holes ? low : high, second = holes ? high : low;
    Texel palette[4];
    color_palette(format, first, second, palette);
    uint64_t bits = first | (uint64_t)second << 16;
    for (unsigned i = 0; i < 16; i++) {
        uint64_t best = 0;
        for (unsigned code = 1; code < (first > second ? 4u : 3u); code++)
            best = color_distance(texels[i], palette[code]) < color_distance(texels[i], palette[best]) ? code
                                                                                                       : best;
        bits |= (holes & BIT(i) ? 3 : best) << (32 + 2 * i);
    }
    return bits;
}

static uint64_t encode_alphas(S3tcFormat format, const Texel texels[16])
{
    unsigned low = UINT8_MAX, high = 0;
    uint64_t explicit = 0;
    for (unsigned i = 0; i < 16; i++) {
        low = MIN(low, texels[i].v[3]);
        high = MAX(high, texels[i].v[3]);
        explicit |= (uint64_t)((texels[i].v[3] + 8) / 17) << 4 * i;
    }
    if (format == S3TC_DXT3)
        return explicit;

    uint64_t bits = high | low << 8;
    for (unsigned i = 0; i < 16; i++) {
        unsigned best = 0;
        for (unsigned code = 1; code < 8; code++)
            if (abs(alpha_of_code(high, low, code) - texels[i].v[3]) <
                abs(alpha_of_code(high, low, best) - texels[i].v[3]))
                best = code;
        bits |= (uint64_t)best << (16 + 3 * i);
    }
    return bits;
}

void s3tc_encode(S3tcFormat format, uint8_t *blocks, uint32_t width, uint32_t height, const PixelBlock *from)
{
    for (uint32_t y = 0; y < height; y += 4) {
        for (uint32_t x = 0; x < width; x += 4, blocks += 8) {
            Texel texels[16];
            for (unsigned i = 0; i < 16; i++)
                memcpy(&texels[i], texel_at(from, MIN(x + i % 4, width - 1), MIN(y + i / 4, height - 1)),
                       sizeof(Texel));
            if (format >= S3TC_DXT3) {
                store_bits(blocks, encode_alphas(format, texels));
                blocks += 8;
            }
            store_bits(blocks, encode_colors(format, texels));
        }
    }
}
