#include "geometry/indices.h"

#if defined(__SSE2__)
#include <emmintrin.h>
#elif defined(__ARM_NEON)
#include <arm_neon.h>
#endif

ElementRange indices_range_portable(const void *indices, uint32_t size, uint32_t count)
{
    const Elements elements = {.indices = indices, .size = size};
    ElementRange range = {UINT32_MAX, 0};
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t index = element_at(&elements, i);
        range = (ElementRange){MIN(range.first, index), MAX(range.last, index)};
    }
    return range;
}

void indices_rebase_portable(uint16_t *out, const void *indices, uint32_t size, uint32_t count, uint32_t bias)
{
    const Elements elements = {.indices = indices, .size = size};
    for (uint32_t i = 0; i < count; i++)
        out[i] = (uint16_t)(element_at(&elements, i) + bias);
}

#if defined(__SSE2__) || defined(__ARM_NEON)

enum { VECTOR_BYTES = 16, LANES_16 = 8 };

#if defined(__SSE2__)

static __m128i load(const uint8_t *bytes)
{
    return _mm_loadu_si128((const __m128i *)bytes);
}

static __m128i choose(__m128i condition, __m128i yes, __m128i no)
{
    return _mm_or_si128(_mm_and_si128(condition, yes), _mm_andnot_si128(condition, no));
}

/* Leaves each lane's least and greatest index in `extremes`. SSE2 compares only signed numbers, so the top
 * bit is flipped on the way in and out. */
static void find_extremes(uint8_t extremes[2 * VECTOR_BYTES], const uint8_t *bytes, uint32_t size,
                          size_t vectors)
{
    const __m128i sign = size == 2 ? _mm_set1_epi16(INT16_MIN) : _mm_set1_epi32(INT32_MIN);
    __m128i low = _mm_xor_si128(load(bytes), sign), high = low;
    for (size_t i = 1; i < vectors; i++) {
        const __m128i next = _mm_xor_si128(load(bytes + i * VECTOR_BYTES), sign);
        low = size == 2 ? _mm_min_epi16(low, next) : choose(_mm_cmplt_epi32(next, low), next, low);
        high = size == 2 ? _mm_max_epi16(high, next) : choose(_mm_cmpgt_epi32(next, high), next, high);
    }
    _mm_storeu_si128((__m128i *)extremes, _mm_xor_si128(low, sign));
    _mm_storeu_si128((__m128i *)extremes + 1, _mm_xor_si128(high, sign));
}

static __m128i low_halves(__m128i wide)
{
    return _mm_srai_epi32(_mm_slli_epi32(wide, 16), 16);
}

static void rebase_eight(uint16_t *out, const uint8_t *bytes, uint32_t size, uint16_t bias)
{
    const __m128i narrow =
        size == 2 ? load(bytes)
                  : _mm_packs_epi32(low_halves(load(bytes)), low_halves(load(bytes + VECTOR_BYTES)));
    _mm_storeu_si128((__m128i *)out, _mm_add_epi16(narrow, _mm_set1_epi16((short)bias)));
}

#else

static uint16x8_t load_16(const uint8_t *bytes)
{
    return vreinterpretq_u16_u8(vld1q_u8(bytes));
}

static uint32x4_t load_32(const uint8_t *bytes)
{
    return vreinterpretq_u32_u8(vld1q_u8(bytes));
}

/* Leaves each lane's least and greatest index in `extremes`. */
static void find_extremes(uint8_t extremes[2 * VECTOR_BYTES], const uint8_t *bytes, uint32_t size,
                          size_t vectors)
{
    uint16x8_t low_16 = load_16(bytes), high_16 = low_16;
    uint32x4_t low_32 = load_32(bytes), high_32 = low_32;
    for (size_t i = 1; size == 2 && i < vectors; i++) {
        low_16 = vminq_u16(low_16, load_16(bytes + i * VECTOR_BYTES));
        high_16 = vmaxq_u16(high_16, load_16(bytes + i * VECTOR_BYTES));
    }
    for (size_t i = 1; size == 4 && i < vectors; i++) {
        low_32 = vminq_u32(low_32, load_32(bytes + i * VECTOR_BYTES));
        high_32 = vmaxq_u32(high_32, load_32(bytes + i * VECTOR_BYTES));
    }
    vst1q_u8(extremes, size == 2 ? vreinterpretq_u8_u16(low_16) : vreinterpretq_u8_u32(low_32));
    vst1q_u8(extremes + VECTOR_BYTES,
             size == 2 ? vreinterpretq_u8_u16(high_16) : vreinterpretq_u8_u32(high_32));
}

static void rebase_eight(uint16_t *out, const uint8_t *bytes, uint32_t size, uint16_t bias)
{
    const uint16x8_t narrow =
        size == 2 ? load_16(bytes)
                  : vcombine_u16(vmovn_u32(load_32(bytes)), vmovn_u32(load_32(bytes + VECTOR_BYTES)));
    vst1q_u16(out, vaddq_u16(narrow, vdupq_n_u16(bias)));
}

#endif

ElementRange indices_range(const void *indices, uint32_t size, uint32_t count)
{
    const size_t total = (size_t)size * count;
    if (size == 1 || total < 4 * (size_t)VECTOR_BYTES)
        return indices_range_portable(indices, size, count);

    /* The last vector overlaps the whole ones, and stands in for what they leave over. */
    uint8_t candidates[3 * VECTOR_BYTES];
    memcpy(candidates, (const uint8_t *)indices + total - VECTOR_BYTES, VECTOR_BYTES);
    find_extremes(candidates + VECTOR_BYTES, indices, size, total / VECTOR_BYTES);
    return indices_range_portable(candidates, size, sizeof candidates / size);
}

void indices_rebase(uint16_t *out, const void *indices, uint32_t size, uint32_t count, uint32_t bias)
{
    const uint8_t *bytes = indices;
    size_t done = 0;
    for (; count - done >= LANES_16; done += LANES_16)
        rebase_eight(out + done, bytes + done * size, size, (uint16_t)bias);
    indices_rebase_portable(out + done, bytes + done * size, size, count - (uint32_t)done, bias);
}

#else

ElementRange indices_range(const void *indices, uint32_t size, uint32_t count)
{
    return indices_range_portable(indices, size, count);
}

void indices_rebase(uint16_t *out, const void *indices, uint32_t size, uint32_t count, uint32_t bias)
{
    indices_rebase_portable(out, indices, size, count, bias);
}

#endif
