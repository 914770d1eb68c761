/* The formats of glInterleavedArrays. */
#pragma once

#include <pumice/gl_enums.h>

#include "util/base.h"

/* A size of zero means that the format lacks the array. Texture coordinates come first, at offset zero. */
typedef struct InterleavedFormat {
    GLenum format;
    uint8_t texcoord_size, color_size, normal_size, position_size;
    GLenum color_type;
    uint8_t color_offset, normal_offset, position_offset, stride;
} InterleavedFormat;

/* NULL for an enumerant that is not a format. */
const InterleavedFormat *interleaved_format(GLenum format);
