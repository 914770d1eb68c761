/* Values on their way in and out of the calls that exist once for each type, such as glLight{i,f}[v] and
 * glGetLight{i,f}v. */
#pragma once

#include <pumice/gl_enums.h>

#include "util/linear.h"

typedef struct Params {
    Vec4 values;   /* an integer colour is normalised */
    GLint integer; /* the first value: exact if it was an integer, otherwise rounded */
    bool too_few;  /* a scalar call named a parameter of several values; the others are zero */
} Params;

/* Each reads as many values as `pname` has. */
Params params_from_floats(GLenum pname, const GLfloat *values);
Params params_from_doubles(GLenum pname, const GLdouble *values);
Params params_from_ints(GLenum pname, const GLint *values);

Params params_from_scalar(GLenum pname, double value);

typedef enum ResultType { RESULT_BOOLEAN, RESULT_INT, RESULT_UINT, RESULT_FLOAT, RESULT_DOUBLE } ResultType;

typedef struct Results {
    ResultType type;
    void *out;
} Results;

/* Each converts as section 6.1.2 says. An integer result is rounded. */
void results_put(Results results, size_t index, double value);
void results_put_floats(Results results, const float *values, size_t count);

/* For colours, normals and depths: an integer result maps [-1, 1] to its whole range. */
void results_put_normalized(Results results, size_t index, double value);
void results_put_color(Results results, Vec4 color);

Mat4 matrix_from_floats(const GLfloat *values, bool transposed);
Mat4 matrix_from_doubles(const GLdouble *values, bool transposed);
