/* The formats and types of pixels in a program's memory (tables 3.5 to 3.11). */
#pragma once

#include <pumice/gl_enums.h>

#include "util/base.h"

typedef enum PixelKind {
    PIXEL_KIND_COLOR,
    PIXEL_KIND_INDEX,
    PIXEL_KIND_DEPTH,
    PIXEL_KIND_STENCIL,
    PIXEL_KIND_DEPTH_STENCIL,
} PixelKind;

typedef enum Channel { CHANNEL_RED, CHANNEL_GREEN, CHANNEL_BLUE, CHANNEL_ALPHA, CHANNEL_LUMINANCE } Channel;

typedef struct PixelFormat {
    GLenum name;
    PixelKind kind;
    uint8_t components;
    uint8_t channels[4]; /* the Channel of each colour component */
} PixelFormat;

typedef struct PixelType {
    GLenum name;
    uint8_t size; /* of an element, in bytes; zero for GL_BITMAP */
    bool is_signed;
    uint8_t fields;             /* the components in a packed element; otherwise zero */
    uint8_t bits[4], shifts[4]; /* of each field */
} PixelType;

typedef struct PixelEncoding {
    const PixelFormat *format;
    const PixelType *type;
} PixelEncoding;

typedef struct Refusal {
    GLenum error; /* GL_NO_ERROR when there is none */
    const char *rule;
} Refusal;

/* Looks up a pair of arguments, or says why any command must refuse it. */
MUST_CHECK Refusal pixel_encoding_find(GLenum format, GLenum type, PixelEncoding *out);

/* The bytes of one pixel; zero for GL_BITMAP. */
static inline size_t pixel_encoding_size(PixelEncoding encoding)
{
    return (size_t)encoding.type->size * (encoding.type->fields ? 1 : encoding.format->components);
}
