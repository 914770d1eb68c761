/* Vertex arrays in host memory, as gl*Pointer describes them. */
#pragma once

#include <pumice/gl_enums.h>

#include "ffp/key.h"

/* The colour index never reaches the device. */
enum { ATTRIB_INDEX = ATTRIB_EDGE_FLAG + 1, ATTRIB_COUNT };

typedef struct VertexArray {
    const uint8_t *data; /* element 0; any alignment */
    uint32_t stride;     /* never zero */
    uint16_t type;       /* GL_BYTE to GL_DOUBLE; or GL_BGRA, for four unsigned bytes with blue first */
    uint8_t size;        /* components */
    bool normalized;
} VertexArray;

typedef struct VertexArrays {
    uint32_t mask; /* a bit for each attribute that has an array */
    VertexArray arrays[ATTRIB_COUNT];
} VertexArrays;

/* Bytes in one component of a GL type. */
unsigned component_bytes(GLenum type);

/* One element as floats; missing components are 0, 0, 0, 1. */
Vec4 array_fetch(const VertexArray *array, size_t index);

/* The conversions of the specification's table 2.9. */

extern const float normalized_ubytes[256] __attribute__((visibility("hidden")));

static inline float normalize_ubyte(GLubyte value)
{
    return normalized_ubytes[value];
}

static inline float normalize_byte(GLbyte value)
{
    return (float)(2 * value + 1) / 255;
}

static inline float normalize_ushort(GLushort value)
{
    return (float)value / 65535;
}

static inline float normalize_short(GLshort value)
{
    return (float)(2 * value + 1) / 65535;
}

static inline float normalize_uint(GLuint value)
{
    return (float)(value / 4294967295.0);
}

static inline float normalize_int(GLint value)
{
    return (float)((2.0 * value + 1) / 4294967295.0);
}
