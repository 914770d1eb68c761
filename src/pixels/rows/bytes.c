#include "pixels/rows/loops.h"

#define OPAQUE 0xff000000u

typedef uint32_t FourTexels __attribute__((vector_size(16), aligned(1), may_alias));
typedef uint64_t TwoPairs __attribute__((vector_size(16)));

ALWAYS_INLINE FourTexels swap_red_and_blue(FourTexels texels)
{
    return (texels & 0xff00ff00) | ((texels << 16 | texels >> 16) & 0x00ff00ff);
}

/* SSE2 cannot shuffle bytes, so compilers leave __builtin_bswap32 scalar there. */
ALWAYS_INLINE FourTexels reverse_bytes(FourTexels texels)
{
    typedef uint16_t Halves __attribute__((vector_size(16)));
    const Halves halves = (Halves)(texels << 16 | texels >> 16);
    return (FourTexels)(halves << 8 | halves >> 8);
}

ALWAYS_INLINE uint32_t grey(uint8_t luminance)
{
    const uint16_t twice = (uint16_t)(luminance << 8 | luminance);
    return (uint32_t)luminance << 16 | twice;
}

ALWAYS_INLINE uint32_t sum_of_colors(uint32_t texel)
{
    const int16_t sum = (int16_t)((texel & 0xff) + (texel >> 8 & 0xff) + (texel >> 16 & 0xff));
    return (uint32_t)MIN(sum, UINT8_MAX);
}

ROW_LOOP(row_copy_rgba, Unaligned32, Unaligned32, value)
ROW_LOOP(row_unpack_argb, Unaligned32, Unaligned32, value >> 8 | value << 24)
ROW_LOOP(row_pack_argb, Unaligned32, Unaligned32, value << 8 | value >> 24)
ROW_LOOP(row_unpack_alpha, Unaligned32, uint8_t, (uint32_t)value << 24)
ROW_LOOP(row_pack_alpha, uint8_t, Unaligned32, value >> 24)
ROW_LOOP(row_unpack_luminance, Unaligned32, uint8_t, grey(value) | OPAQUE)
ROW_LOOP(row_pack_luminance, uint8_t, Unaligned32, value)
ROW_LOOP(row_sum_luminance, uint8_t, Unaligned32, sum_of_colors(value))
ROW_LOOP(row_unpack_luminance_alpha, Unaligned32, Unaligned16, grey((uint8_t)value) | (uint32_t)value << 16)
ROW_LOOP(row_pack_luminance_alpha, Unaligned16, Unaligned32, (value & 0xff) | (value >> 24 << 8))
ROW_LOOP(row_sum_luminance_alpha, Unaligned16, Unaligned32, sum_of_colors(value) | (value >> 24 << 8))

void row_swap_bgra(void *restrict out, const void *restrict in, size_t groups, const RowFields *fields)
{
    (void)fields;
    for (size_t i = 0; i < groups * ROW_GROUP / 4; i++)
        ((FourTexels *)out)[i] = swap_red_and_blue(((const FourTexels *)in)[i]);
}

void row_swap_abgr(void *restrict out, const void *restrict in, size_t groups, const RowFields *fields)
{
    (void)fields;
    for (size_t i = 0; i < groups * ROW_GROUP / 4; i++)
        ((FourTexels *)out)[i] = reverse_bytes(((const FourTexels *)in)[i]);
}

/* Pixels of three bytes move in pairs, each pair in a lane of 64 bits. */
static const uint64_t first_of_pair = 0xffffff;

ALWAYS_INLINE void unpack_triples(FourTexels *out, const uint8_t *in, size_t groups, bool swap)
{
    for (size_t group = 0; group < groups; group++) {
        UNROLLED
        for (unsigned i = 0; i < ROW_GROUP / 4; i++, in += 12) {
            /* The second load starts early, so that it ends with the fourth pixel. */
            const TwoPairs pairs = {*(const Unaligned64 *)in, *(const Unaligned64 *)(in + 4) >> 16};
            FourTexels texels = (FourTexels)((pairs & UINT32_MAX) | (pairs << 8 & first_of_pair << 32));
            if (swap)
                texels = swap_red_and_blue(texels);
            *out++ = texels | OPAQUE;
        }
    }
}

ALWAYS_INLINE void pack_triples(uint8_t *out, const FourTexels *in, size_t groups, bool swap)
{
    for (size_t group = 0; group < groups; group++) {
        UNROLLED
        for (unsigned i = 0; i < ROW_GROUP / 4; i++, in++, out += 12) {
            const TwoPairs texels = swap ? (TwoPairs)swap_red_and_blue(*in) : (TwoPairs)*in;
            const TwoPairs pairs = (texels & first_of_pair) | (texels >> 8 & first_of_pair << 24);
            *(Unaligned64 *)out = pairs[0] | pairs[1] << 48;
            *(Unaligned32 *)(out + 8) = (uint32_t)(pairs[1] >> 16);
        }
    }
}

void row_unpack_rgb(void *restrict out, const void *restrict in, size_t groups, const RowFields *fields)
{
    (void)fields;
    unpack_triples(out, in, groups, false);
}

void row_unpack_bgr(void *restrict out, const void *restrict in, size_t groups, const RowFields *fields)
{
    (void)fields;
    unpack_triples(out, in, groups, true);
}

void row_pack_rgb(void *restrict out, const void *restrict in, size_t groups, const RowFields *fields)
{
    (void)fields;
    pack_triples(out, in, groups, false);
}

void row_pack_bgr(void *restrict out, const void *restrict in, size_t groups, const RowFields *fields)
{
    (void)fields;
    pack_triples(out, in, groups, true);
}
