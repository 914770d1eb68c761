/* Table 2.5 of the specification, and vertices in each of its formats. */
#pragma once

#include "support/picture.h"

typedef struct Interleaving {
    const char *name;
    GLenum format;
    int texcoord_size, color_size, position_size;
    bool has_normal;
    GLenum color_type;
    int color_offset, normal_offset, position_offset, stride;
} Interleaving;

extern const Interleaving interleavings[14];

/* Writes the corners of the square from (8, 8) to (40, 40), in order around it. They have the colour
 * (1, 0.6, 0.2, 0.8), the normal (0, 0.6, 0.8) and the texture coordinates (0.75, 0.25), as far as the format
 * goes. Four-component coordinates are doubled. */
void write_corners(const Interleaving *row, uint8_t *out, int stride);
