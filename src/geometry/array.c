#include "geometry/array.h"

#define FOUR(n) (n) / 255.0f, ((n) + 1) / 255.0f, ((n) + 2) / 255.0f, ((n) + 3) / 255.0f
#define SIXTEEN(n) FOUR(n), FOUR((n) + 4), FOUR((n) + 8), FOUR((n) + 12)
#define SIXTY_FOUR(n) SIXTEEN(n), SIXTEEN((n) + 16), SIXTEEN((n) + 32), SIXTEEN((n) + 48)
const float normalized_ubytes[256] = {SIXTY_FOUR(0), SIXTY_FOUR(64), SIXTY_FOUR(128), SIXTY_FOUR(192)};

unsigned component_bytes(GLenum type)
{
    switch (type) {
    case GL_BYTE:
    case GL_UNSIGNED_BYTE:
    case GL_BGRA:
        return 1;
    case GL_SHORT:
    case GL_UNSIGNED_SHORT:
        return 2;
    case GL_DOUBLE:
        return 8;
    default:
        return 4;
    }
}

#define FETCH(type, normalize)                                            \
    for (unsigned i = 0; i < array->size; i++) {                          \
        type given;                                                       \
        memcpy(&given, element + i * sizeof given, sizeof given);         \
        value.v[i] = array->normalized ? normalize(given) : (float)given; \
    }                                                                     \
    break

Vec4 array_fetch(const VertexArray *array, size_t index)
{
    const uint8_t *element = array->data + index * array->stride;
    Vec4 value = vec4_make(0, 0, 0, 1);
    /* clang-format off */
    switch (array->type) {
    case GL_BYTE:           FETCH(GLbyte, normalize_byte);
    case GL_UNSIGNED_BYTE:  FETCH(GLubyte, normalize_ubyte);
    case GL_SHORT:          FETCH(GLshort, normalize_short);
    case GL_UNSIGNED_SHORT: FETCH(GLushort, normalize_ushort);
    case GL_INT:            FETCH(GLint, normalize_int);
    case GL_UNSIGNED_INT:   FETCH(GLuint, normalize_uint);
    case GL_DOUBLE:         FETCH(GLdouble, (float));
    case GL_BGRA:           return vec4_make(normalize_ubyte(element[2]), normalize_ubyte(element[1]),
                                             normalize_ubyte(element[0]), normalize_ubyte(element[3]));
    default:                FETCH(GLfloat, (float));
    }
    /* clang-format on */
    return value;
}
