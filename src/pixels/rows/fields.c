/* Every step here fits in 16 bits, so that a vector holds eight pixels. */
#include "pixels/rows/loops.h"

enum { LANES = 8, FRACTION_BITS = 6 };

typedef uint16_t Lanes __attribute__((vector_size(2 * LANES), aligned(1), may_alias));

/* For a field of so many bits, (field * scale + bias) >> FRACTION_BITS is the nearest byte. */
static const struct {
    uint16_t scale, bias;
} widenings[] = {
    [1] = {16320, 0}, [2] = {5440, 0}, [3] = {2331, 32}, [4] = {1088, 0},
    [5] = {527, 23},  [6] = {259, 33}, [8] = {64, 0},
};

typedef struct Field {
    Lanes mask, scale, bias;
    uint16_t shift;
} Field;

ALWAYS_INLINE void describe(const RowFields *fields, Field out[4])
{
    UNROLLED
    for (unsigned i = 0; i < 4; i++) {
        const unsigned bits = fields->bits[i];
        const bool missing_alpha = i == 3 && !bits;
        const uint16_t bias = missing_alpha ? UINT8_MAX << FRACTION_BITS : widenings[bits].bias;
        out[i] = (Field){
            .mask = (Lanes){0} + (uint16_t)(BIT(bits) - 1),
            .scale = (Lanes){0} + widenings[bits].scale,
            .bias = (Lanes){0} + bias,
            .shift = fields->shifts[i],
        };
    }
}

ALWAYS_INLINE Lanes widen(Lanes pixels, const Field *field)
{
    return ((pixels >> field->shift & field->mask) * field->scale + field->bias) >> FRACTION_BITS;
}

/* The two shifts by 8 divide by 255. */
ALWAYS_INLINE Lanes narrow(Lanes bytes, const Field *field)
{
    const Lanes scaled = bytes * field->mask + 128;
    return (scaled + (scaled >> 8)) >> 8 << field->shift;
}

/* GCC before version 12 has only its own spelling. */
#ifdef __clang__
#define SHUFFLE(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#define SHUFFLE(a, b, ...) __builtin_shuffle(a, b, (Lanes){__VA_ARGS__})
#endif

ALWAYS_INLINE void unpack_lanes(Lanes out[2], Lanes pixels, const Field field[4])
{
    const Lanes red_green = widen(pixels, &field[0]) | widen(pixels, &field[1]) << 8;
    const Lanes blue_alpha = widen(pixels, &field[2]) | widen(pixels, &field[3]) << 8;
    out[0] = SHUFFLE(red_green, blue_alpha, 0, 8, 1, 9, 2, 10, 3, 11);
    out[1] = SHUFFLE(red_green, blue_alpha, 4, 12, 5, 13, 6, 14, 7, 15);
}

ALWAYS_INLINE Lanes pack_lanes(const Lanes in[2], const Field field[4])
{
    const Lanes red_green = SHUFFLE(in[0], in[1], 0, 2, 4, 6, 8, 10, 12, 14);
    const Lanes blue_alpha = SHUFFLE(in[0], in[1], 1, 3, 5, 7, 9, 11, 13, 15);
    return narrow(red_green & 0xff, &field[0]) | narrow(red_green >> 8, &field[1]) |
           narrow(blue_alpha & 0xff, &field[2]) | narrow(blue_alpha >> 8, &field[3]);
}

void row_unpack_fields16(void *restrict out, const void *restrict in, size_t groups, const RowFields *fields)
{
    Field field[4];
    describe(fields, field);
    for (size_t i = 0; i < groups * ROW_GROUP / LANES; i++)
        unpack_lanes((Lanes *)out + 2 * i, ((const Lanes *)in)[i], field);
}

void row_pack_fields16(void *restrict out, const void *restrict in, size_t groups, const RowFields *fields)
{
    Field field[4];
    describe(fields, field);
    for (size_t i = 0; i < groups * ROW_GROUP / LANES; i++)
        ((Lanes *)out)[i] = pack_lanes((const Lanes *)in + 2 * i, field);
}

/* A lane holds two pixels of one byte. */
void row_unpack_fields8(void *restrict out, const void *restrict in, size_t groups, const RowFields *fields)
{
    Field field[4];
    describe(fields, field);
    for (size_t i = 0; i < groups; i++) {
        const Lanes even = ((const Lanes *)in)[i], odd = even >> 8;
        unpack_lanes((Lanes *)out + 4 * i, SHUFFLE(even, odd, 0, 8, 1, 9, 2, 10, 3, 11), field);
        unpack_lanes((Lanes *)out + 4 * i + 2, SHUFFLE(even, odd, 4, 12, 5, 13, 6, 14, 7, 15), field);
    }
}

void row_pack_fields8(void *restrict out, const void *restrict in, size_t groups, const RowFields *fields)
{
    Field field[4];
    describe(fields, field);
    for (size_t i = 0; i < groups; i++) {
        const Lanes low = pack_lanes((const Lanes *)in + 4 * i, field);
        const Lanes high = pack_lanes((const Lanes *)in + 4 * i + 2, field);
        ((Lanes *)out)[i] = SHUFFLE(low, high, 0, 2, 4, 6, 8, 10, 12, 14) |
                            SHUFFLE(low, high, 1, 3, 5, 7, 9, 11, 13, 15) << 8;
    }
}
