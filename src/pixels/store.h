/* How pixels lie in a program's memory, and what happens to them on the way. */
#pragma once

#include <pumice/gl_enums.h>

#include "util/linear.h"

typedef struct PixelStore {
    bool swap_bytes, lsb_first;
    GLint alignment, row_length, image_height, skip_pixels, skip_rows, skip_images;
    struct BufferObject *buffer; /* that pointers are offsets into, or NULL; only src/gl looks at it */
} PixelStore;

#define PIXEL_STORE_DEFAULT ((PixelStore){.alignment = 4})
#define PIXEL_STORE_TIGHT ((PixelStore){.alignment = 1})

typedef struct PixelTransfer {
    bool map_color, map_stencil;
    GLint index_shift, index_offset;
    Vec4 scale, bias;
    float depth_scale, depth_bias;
} PixelTransfer;

enum { PIXEL_MAP_COUNT = 10, MAX_PIXEL_MAP_SIZE = 256 };

/* Indexed by the map's enumerant less GL_PIXEL_MAP_I_TO_I. */
typedef struct PixelMap {
    GLint size;
    float values[MAX_PIXEL_MAP_SIZE];
} PixelMap;
