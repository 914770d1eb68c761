#include "gl/draw/bounds.h"

#include <math.h>

PixelBounds bounds_of(const Mat4 *modelview_projection, const Vec4 *positions, uint32_t count, Rect viewport)
{
    float left = 1, bottom = 1, right = -1, top = -1;
    for (uint32_t i = 0; i < count; i++) {
        const Vec4 clip = mat4_transform(modelview_projection, positions[i]);
        const float scale = 1 / clip.w, x = clip.x * scale, y = clip.y * scale;
        if (!(clip.w > 1e-6f) || !isfinite(x + y))
            return (PixelBounds){0};
        left = MIN(left, x);
        right = MAX(right, x);
        bottom = MIN(bottom, y);
        top = MAX(top, y);
    }

    /* The margin covers the device's rounding and snapping. */
    const float half_width = (float)viewport.width / 2, half_height = (float)viewport.height / 2,
                margin = 0.25f;
    const float x = (float)viewport.x + half_width, y = (float)viewport.y + half_height;
    return (PixelBounds){
        (uint16_t)clamp_float(x + left * half_width - margin, 0, INT16_MAX),
        (uint16_t)clamp_float(y + bottom * half_height - margin, 0, INT16_MAX),
        (uint16_t)clamp_float(x + right * half_width + margin + 1, 0, INT16_MAX),
        (uint16_t)clamp_float(y + top * half_height + margin + 1, 0, INT16_MAX),
    };
}
