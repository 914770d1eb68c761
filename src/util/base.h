/* Small helpers that every layer uses. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))
#define BIT(n) (1u << (n))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define CONTAINER_OF(pointer, type, member) ((type *)((char *)(pointer)-offsetof(type, member)))

#define LIKELY(condition) __builtin_expect(!!(condition), 1)
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#define ALWAYS_INLINE static inline __attribute__((always_inline))
#define UNROLLED _Pragma("GCC unroll 8")
#define NOINLINE __attribute__((noinline))
#define COLD __attribute__((cold, noinline))
#define MUST_CHECK __attribute__((warn_unused_result))
#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

/* 32-bit x86 programs may call with a stack that is aligned to four bytes only. */
#ifdef __i386__
#define EXPORT __attribute__((visibility("default"), force_align_arg_pointer))
#else
#define EXPORT __attribute__((visibility("default")))
#endif

/* Clears the lowest set bit of a non-zero mask and returns its index. */
static inline unsigned take_bit(uint32_t *mask)
{
    const unsigned index = (unsigned)__builtin_ctz(*mask);
    *mask &= *mask - 1;
    return index;
}

static inline int clamp_int(int value, int low, int high)
{
    return value < low ? low : value > high ? high : value;
}

/* NaN gives `low`. */
static inline float clamp_float(float value, float low, float high)
{
    return value > low ? (value < high ? value : high) : low;
}

static inline float saturate(float value)
{
    return clamp_float(value, 0, 1);
}

static inline double saturate_double(double value)
{
    return value > 0 ? MIN(value, 1) : 0;
}

/* Rounds to nearest whatever the rounding mode, and saturates. NaN gives 0. */
static inline int32_t round_to_int(double value)
{
    if (value >= 0)
        return value < INT32_MAX ? (int32_t)(value + 0.5) : INT32_MAX;
    if (value < 0)
        return value > INT32_MIN ? (int32_t)(value - 0.5) : INT32_MIN;
    return 0;
}

/* `alignment` is a power of two. */
static inline size_t align_up(size_t value, size_t alignment)
{
    return (value + alignment - 1) & ~(alignment - 1);
}

/* Size arithmetic that sticks at SIZE_MAX, which no allocation satisfies. */
static inline size_t size_multiply(size_t a, size_t b)
{
    size_t product;
    return __builtin_mul_overflow(a, b, &product) ? SIZE_MAX : product;
}

static inline size_t size_add(size_t a, size_t b)
{
    size_t sum;
    return __builtin_add_overflow(a, b, &sum) ? SIZE_MAX : sum;
}

typedef struct Rect {
    int32_t x, y, width, height;
} Rect;

static inline bool rect_is_empty(Rect rect)
{
    return rect.width <= 0 || rect.height <= 0;
}

static inline bool rect_equal(Rect a, Rect b)
{
    return a.x == b.x && a.y == b.y && a.width == b.width && a.height == b.height;
}

/* All zero when the two do not overlap. Safe for any values. */
static inline Rect rect_intersect(Rect a, Rect b)
{
    const int32_t x = MAX(a.x, b.x), y = MAX(a.y, b.y);
    const int64_t right = MIN((int64_t)a.x + a.width, (int64_t)b.x + b.width);
    const int64_t top = MIN((int64_t)a.y + a.height, (int64_t)b.y + b.height);
    if (right <= x || top <= y)
        return (Rect){0};
    return (Rect){x, y, (int32_t)(right - x), (int32_t)(top - y)};
}
