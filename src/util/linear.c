#include "util/linear.h"

#include <math.h>

const Mat4 mat4_identity = {.m = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1}};

Vec4 vec4_normalize3(Vec4 a)
{
    const float length = sqrtf(vec4_dot3(a, a));
    return length > 0 ? vec4_make(a.x / length, a.y / length, a.z / length, 0) : vec4_make(0, 0, 0, 0);
}

void mat4_multiply(Mat4 *out, const Mat4 *a, const Mat4 *b)
{
    const Mat4 left = *a;
    UNROLLED
    for (int i = 0; i < 4; i++)
        out->column[i] = mat4_transform(&left, b->column[i]);
}

Mat4 mat4_transposed(const Mat4 *m)
{
    Mat4 out;
    for (int i = 0; i < 16; i++)
        out.m[i] = m->m[i % 4 * 4 + i / 4];
    return out;
}

bool mat4_is_identity(const Mat4 *m)
{
    for (int i = 0; i < 16; i++)
        if (m->m[i] != mat4_identity.m[i])
            return false;
    return true;
}

/* The signed minor that leaves out one column and one row. */
static double cofactor(const Mat4 *m, int column, int row)
{
    double a[3][3];
    for (int c = 0; c < 3; c++)
        for (int r = 0; r < 3; r++)
            a[c][r] = m->column[c + (c >= column)].v[r + (r >= row)];

    double minor = 0;
    for (int c = 0; c < 3; c++) {
        const double *next = a[(c + 1) % 3], *last = a[(c + 2) % 3];
        minor += a[c][0] * (next[1] * last[2] - last[1] * next[2]);
    }
    return (column + row) % 2 ? -minor : minor;
}

Mat4 mat4_inverse(const Mat4 *m)
{
    double determinant = 0;
    for (int column = 0; column < 4; column++)
        determinant += m->column[column].x * cofactor(m, column, 0);
    if (determinant == 0)
        return mat4_identity;

    Mat4 out;
    for (int column = 0; column < 4; column++)
        for (int row = 0; row < 4; row++)
            out.column[row].v[column] = (float)(cofactor(m, column, row) / determinant);
    return out;
}

void mat4_normal_matrix(const Mat4 *m, bool rescale, Vec4 out[3])
{
    const Vec4 x = vec4_cross(m->column[1], m->column[2]);
    const Vec4 y = vec4_cross(m->column[2], m->column[0]);
    const Vec4 z = vec4_cross(m->column[0], m->column[1]);
    const float determinant = vec4_dot3(m->column[0], x);
    const float divisor = rescale ? copysignf(sqrtf(vec4_dot3(z, z)), determinant) : determinant;
    if (determinant == 0 || divisor == 0) {
        memcpy(out, mat4_identity.column, 3 * sizeof(Vec4));
        return;
    }
    out[0] = vec4_scale(x, 1 / divisor);
    out[1] = vec4_scale(y, 1 / divisor);
    out[2] = vec4_scale(z, 1 / divisor);
}
