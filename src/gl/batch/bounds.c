#include "gl/batch/bounds.h"

#include <math.h>

typedef int32_t Integers __attribute__((vector_size(sizeof(Lanes))));

ALWAYS_INLINE Lanes greater(Lanes a, Lanes b)
{
    Lanes most;
    for (int i = 0; i < 4; i++)
        most[i] = MAX(a[i], b[i]);
    return most;
}

ALWAYS_INLINE Lanes on_both_sides(int32_t x, int32_t y)
{
    return __builtin_convertvector((Integers){x, y, x, y}, Lanes);
}

PixelBounds bounds_of(const Mat4 *modelview_projection, const Vec4 *positions, uint32_t count, Rect viewport)
{
    /* The lanes are the left, bottom, right and top sides, the first two negated. */
    const Lanes outward = {-1, -1, 1, 1}, zero = {0};
    Lanes sides = zero - 1, sum = zero;
    for (uint32_t i = 0; i < count; i++) {
        const Lanes clip = mat4_transform_lanes(modelview_projection, *(const Lanes *)&positions[i]);
        if (!(clip[3] > 1e-6f))
            return (PixelBounds){0};
        const Lanes reach = (Lanes){clip[0], clip[1], clip[0], clip[1]} * outward / clip[3];
        sides = greater(sides, reach);
        sum += reach;
    }
    if (!isfinite(sum[0] + sum[1]))
        return (PixelBounds){0};

    /* The margin covers the device's rounding and snapping. */
    const Lanes margin = {-0.25f, -0.25f, 1.25f, 1.25f};
    const Lanes half = on_both_sides(viewport.width, viewport.height) / 2;
    const Lanes origin = on_both_sides(viewport.x, viewport.y);
    const Lanes window = origin + half + sides * outward * half + margin;
    const Integers pixels =
        __builtin_convertvector(-greater(-greater(window, zero), zero - INT16_MAX), Integers);
    return (PixelBounds){(uint16_t)pixels[0], (uint16_t)pixels[1], (uint16_t)pixels[2], (uint16_t)pixels[3]};
}
