/* Where the pixels of an image lie in a program's memory (section 3.6.4). */
#pragma once

#include "pixels/format.h"
#include "pixels/store.h"

typedef struct PixelExtent {
    uint32_t width, height, depth;
} PixelExtent;

typedef struct PixelLayout {
    PixelEncoding encoding;
    PixelExtent extent;
    size_t offset;                 /* of the first pixel's byte from the program's pointer */
    size_t row_pitch, image_pitch; /* in bytes */
    uint8_t first_bit;             /* of GL_BITMAP: how many of that byte's bits come before the pixel */
    bool swap_bytes, lsb_first;    /* each is false where it has no effect */
} PixelLayout;

/* The image height and skipped images count only in three `dimensions`. False when the image would reach
 * further than an address can. */
MUST_CHECK bool pixel_layout_make(PixelLayout *out, PixelEncoding encoding, const PixelStore *store,
                                  unsigned dimensions, PixelExtent extent);

/* The part of an image from the pixel (x, y, z) on. It lies within the image. */
PixelLayout pixel_layout_crop(const PixelLayout *layout, uint32_t x, uint32_t y, uint32_t z,
                              PixelExtent extent);

/* The bytes that hold one row's pixels, without padding. */
size_t pixel_layout_row_size(const PixelLayout *layout);

/* The offset of a row's first pixel from the program's pointer. */
static inline size_t pixel_layout_row(const PixelLayout *layout, uint32_t y, uint32_t z)
{
    return layout->offset + z * layout->image_pitch + y * layout->row_pitch;
}

/* Copies an image unconverted to `out`, where it lies as PIXEL_STORE_TIGHT says. */
void pixel_layout_copy_tight(const PixelLayout *layout, const void *pixels, void *out);

/* Where a GL_BITMAP row has its pixel x: the byte, and the bit in that. */

static inline size_t pixel_bit_byte(const PixelLayout *layout, uint32_t x)
{
    return ((size_t)layout->first_bit + x) / 8;
}

static inline uint8_t pixel_bit_mask(const PixelLayout *layout, uint32_t x)
{
    const unsigned bit = (layout->first_bit + x) % 8;
    return (uint8_t)(layout->lsb_first ? 1 << bit : 0x80 >> bit);
}
