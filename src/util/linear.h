/* Vectors and matrices. */
#pragma once

#include <string.h>

#include "util/base.h"

typedef union Vec4 {
    struct {
        float x, y, z, w;
    };
    float v[4];
} Vec4;

/* Column-major, as GL and GLSL have it. */
typedef union Mat4 {
    Vec4 column[4];
    float m[16];
} Mat4;

extern const Mat4 mat4_identity;

ALWAYS_INLINE Vec4 vec4_make(float x, float y, float z, float w)
{
    return (Vec4){{x, y, z, w}};
}

/* A Vec4 as the processor's own vector, where it has one. */
typedef float Lanes __attribute__((vector_size(sizeof(Vec4)), aligned(sizeof(float)), may_alias));

/* Stores all four at once: a whole vector cannot be loaded quickly from separate stores still under way. */
ALWAYS_INLINE void vec4_store(Vec4 *to, Vec4 value)
{
    *(Lanes *)to = (Lanes){value.x, value.y, value.z, value.w};
}

ALWAYS_INLINE Vec4 vec4_add(Vec4 a, Vec4 b)
{
    return vec4_make(a.x + b.x, a.y + b.y, a.z + b.z, a.w + b.w);
}

ALWAYS_INLINE Vec4 vec4_subtract(Vec4 a, Vec4 b)
{
    return vec4_make(a.x - b.x, a.y - b.y, a.z - b.z, a.w - b.w);
}

ALWAYS_INLINE Vec4 vec4_multiply(Vec4 a, Vec4 b)
{
    return vec4_make(a.x * b.x, a.y * b.y, a.z * b.z, a.w * b.w);
}

ALWAYS_INLINE Vec4 vec4_scale(Vec4 a, float s)
{
    return vec4_make(a.x * s, a.y * s, a.z * s, a.w * s);
}

ALWAYS_INLINE Vec4 vec4_mix(Vec4 a, Vec4 b, float t)
{
    return vec4_add(a, vec4_scale(vec4_subtract(b, a), t));
}

ALWAYS_INLINE Vec4 vec4_saturate(Vec4 a)
{
    return vec4_make(saturate(a.x), saturate(a.y), saturate(a.z), saturate(a.w));
}

ALWAYS_INLINE float vec4_dot3(Vec4 a, Vec4 b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

ALWAYS_INLINE float vec4_dot(Vec4 a, Vec4 b)
{
    return vec4_dot3(a, b) + a.w * b.w;
}

ALWAYS_INLINE Vec4 vec4_cross(Vec4 a, Vec4 b)
{
    return vec4_make(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x, 0);
}

/* Compares bits, so a NaN equals itself. */
ALWAYS_INLINE bool vec4_identical(const Vec4 *a, const Vec4 *b)
{
    uint64_t left[2], right[2];
    memcpy(left, a, sizeof left);
    memcpy(right, b, sizeof right);
    return !((left[0] ^ right[0]) | (left[1] ^ right[1]));
}

ALWAYS_INLINE Lanes mat4_transform_lanes(const Mat4 *m, Lanes v)
{
    const Lanes *columns = (const Lanes *)m->column;
    return columns[0] * v[0] + columns[1] * v[1] + columns[2] * v[2] + columns[3] * v[3];
}

ALWAYS_INLINE Vec4 mat4_transform(const Mat4 *m, Vec4 v)
{
    const Lanes sum = mat4_transform_lanes(m, (Lanes){v.x, v.y, v.z, v.w});
    return vec4_make(sum[0], sum[1], sum[2], sum[3]);
}

/* The direction of x, y and z, with w zero. A zero vector stays zero. */
Vec4 vec4_normalize3(Vec4 a);

/* `out` may be `a` or `b`. */
void mat4_multiply(Mat4 *out, const Mat4 *a, const Mat4 *b);
Mat4 mat4_transposed(const Mat4 *m);
bool mat4_is_identity(const Mat4 *m);

/* The identity for a singular matrix. */
Mat4 mat4_inverse(const Mat4 *m);

/* The columns of the inverse transpose of the upper 3x3, which takes normals to eye space. With `rescale`
 * it includes the factor of GL_RESCALE_NORMAL. */
void mat4_normal_matrix(const Mat4 *m, bool rescale, Vec4 out[3]);
