#include <string.h>

#include "pixels/rows/loops.h"

enum { FLOAT_ONE = 0x3f800000, FLOAT_INFINITY = 0x7f800000, DEPTH24_MAX = 0xffffff };

/* As `saturate`, on a float's bits. A comparison of floats may trap, so GCC keeps it as a branch. Negative
 * numbers and NaNs all lie above infinity. */
ALWAYS_INLINE float saturate_bits(uint32_t bits)
{
    const uint32_t valid = -(uint32_t)(bits <= FLOAT_INFINITY),
                   large = -(uint32_t)((int32_t)bits > FLOAT_ONE);
    const uint32_t clamped = ((bits & ~large) | (FLOAT_ONE & large)) & valid;
    float value;
    memcpy(&value, &clamped, sizeof value);
    return value;
}

/* By way of a signed number, which GCC can convert in vectors on both x86 and ARM. */
ALWAYS_INLINE double uint_to_double(uint32_t value)
{
    return (double)(int32_t)(value ^ BIT(31)) + BIT(31);
}

/* The nearest integer to value / 257. */
ALWAYS_INLINE uint8_t ushort_to_byte(uint16_t value)
{
    const uint16_t rounded_down = value >> 8, remainder = value & 0xff;
    const int16_t excess = (int16_t)(remainder - rounded_down);
    return (uint8_t)(rounded_down + (excess > 128) - (excess < -128));
}

/* Defines a RowLoop over components, from one that takes each for a pixel. */
#define COMPONENT_LOOP(name, Out, In, expression)                                            \
    static ROW_LOOP(name##_singly, Out, In, expression) void name(                           \
        void *restrict out, const void *restrict in, size_t groups, const RowFields *fields) \
    {                                                                                        \
        name##_singly(out, in, groups * fields->components, fields);                         \
    }

COMPONENT_LOOP(row_unpack_ushorts, uint8_t, Unaligned16, ushort_to_byte(value))
COMPONENT_LOOP(row_pack_ushorts, Unaligned16, uint8_t, value << 8 | value)
COMPONENT_LOOP(row_unpack_floats, uint8_t, Unaligned32, (int32_t)(saturate_bits(value) * 255 + 0.5f))
COMPONENT_LOOP(row_pack_floats, UnalignedFloat, uint8_t, (float)value / UINT8_MAX)

ROW_LOOP(row_saturate_depth, UnalignedFloat, Unaligned32, saturate_bits(value))
ROW_LOOP(row_unpack_depth16, UnalignedFloat, Unaligned16, (float)value / UINT16_MAX)
ROW_LOOP(row_pack_depth16, Unaligned16, Unaligned32,
         (int32_t)((double)saturate_bits(value) * UINT16_MAX + 0.5))
ROW_LOOP(row_unpack_depth32, UnalignedFloat, Unaligned32, uint_to_double(value) / UINT32_MAX)
ROW_LOOP(row_pack_depth32, Unaligned32, Unaligned32, (double)saturate_bits(value) * UINT32_MAX + 0.5)
ROW_LOOP(row_unpack_depth24, UnalignedFloat, Unaligned32, (float)(int32_t)(value >> 8) / DEPTH24_MAX)
ROW_LOOP(row_unpack_stencil8, uint8_t, Unaligned32, value)
