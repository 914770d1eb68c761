#include "gl/params.h"

#include "geometry/array.h"

static bool is_color(GLenum pname)
{
    return pname == GL_AMBIENT || pname == GL_DIFFUSE || pname == GL_SPECULAR || pname == GL_EMISSION ||
           pname == GL_AMBIENT_AND_DIFFUSE || pname == GL_LIGHT_MODEL_AMBIENT || pname == GL_FOG_COLOR ||
           pname == GL_TEXTURE_ENV_COLOR || pname == GL_TEXTURE_BORDER_COLOR;
}

static unsigned value_count(GLenum pname)
{
    if (is_color(pname) || pname == GL_POSITION || pname == GL_OBJECT_PLANE || pname == GL_EYE_PLANE)
        return 4;
    return pname == GL_SPOT_DIRECTION || pname == GL_COLOR_INDEXES || pname == GL_POINT_DISTANCE_ATTENUATION
               ? 3
               : 1;
}

Params params_from_floats(GLenum pname, const GLfloat *values)
{
    Params params = {.integer = round_to_int(values[0])};
    for (unsigned i = 0, count = value_count(pname); i < count; i++)
        params.values.v[i] = values[i];
    return params;
}

Params params_from_doubles(GLenum pname, const GLdouble *values)
{
    Params params = {.integer = round_to_int(values[0])};
    for (unsigned i = 0, count = value_count(pname); i < count; i++)
        params.values.v[i] = (float)values[i];
    return params;
}

Params params_from_ints(GLenum pname, const GLint *values)
{
    Params params = {.integer = values[0]};
    for (unsigned i = 0, count = value_count(pname); i < count; i++)
        params.values.v[i] = is_color(pname) ? normalize_int(values[i]) : (float)values[i];
    return params;
}

Params params_from_scalar(GLenum pname, double value)
{
    return (Params){vec4_make((float)value, 0, 0, 0), round_to_int(value), value_count(pname) > 1};
}

void results_put(Results results, size_t index, double value)
{
    switch (results.type) {
    case RESULT_BOOLEAN:
        ((GLboolean *)results.out)[index] = value != 0;
        break;
    case RESULT_INT:
        ((GLint *)results.out)[index] = round_to_int(value);
        break;
    case RESULT_UINT:
        ((GLuint *)results.out)[index] = value > 0 ? (GLuint)MIN(value, UINT32_MAX) : 0;
        break;
    case RESULT_FLOAT:
        ((GLfloat *)results.out)[index] = (GLfloat)value;
        break;
    case RESULT_DOUBLE:
        ((GLdouble *)results.out)[index] = value;
        break;
    }
}

void results_put_floats(Results results, const float *values, size_t count)
{
    for (size_t i = 0; i < count; i++)
        results_put(results, i, values[i]);
}

void results_put_normalized(Results results, size_t index, double value)
{
    results_put(results, index,
                results.type == RESULT_INT && value != 0 ? (UINT32_MAX * value - 1) / 2 : value);
}

void results_put_color(Results results, Vec4 color)
{
    for (size_t i = 0; i < 4; i++)
        results_put_normalized(results, i, color.v[i]);
}

Mat4 matrix_from_floats(const GLfloat *values, bool transposed)
{
    Mat4 matrix;
    memcpy(matrix.m, values, sizeof matrix);
    return transposed ? mat4_transposed(&matrix) : matrix;
}

Mat4 matrix_from_doubles(const GLdouble *values, bool transposed)
{
    Mat4 matrix;
    for (size_t i = 0; i < 16; i++)
        matrix.m[i] = (float)values[i];
    return transposed ? mat4_transposed(&matrix) : matrix;
}
