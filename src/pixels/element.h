/* The components of one row of a program's pixels, as numbers. */
#pragma once

#include "pixels/layout.h"

static inline uint32_t element_load(const PixelLayout *layout, const uint8_t *bytes)
{
    uint16_t narrow;
    uint32_t wide;
    switch (layout->encoding.type->size) {
    case 1:
        return *bytes;
    case 2:
        memcpy(&narrow, bytes, sizeof narrow);
        return layout->swap_bytes ? __builtin_bswap16(narrow) : narrow;
    default:
        memcpy(&wide, bytes, sizeof wide);
        return layout->swap_bytes ? __builtin_bswap32(wide) : wide;
    }
}

static inline void element_store(const PixelLayout *layout, uint8_t *bytes, uint32_t bits)
{
    const uint16_t narrow = layout->swap_bytes ? __builtin_bswap16((uint16_t)bits) : (uint16_t)bits;
    const uint32_t wide = layout->swap_bytes ? __builtin_bswap32(bits) : bits;
    if (layout->encoding.type->size == 1)
        *bytes = (uint8_t)bits;
    else if (layout->encoding.type->size == 2)
        memcpy(bytes, &narrow, sizeof narrow);
    else
        memcpy(bytes, &wide, sizeof wide);
}

/* The element that holds a component of pixel x, as an offset in the row. */
static inline size_t element_offset(const PixelLayout *layout, uint32_t x, unsigned component)
{
    const PixelType *type = layout->encoding.type;
    return x * pixel_encoding_size(layout->encoding) + (type->fields ? 0 : component * type->size);
}

/* 2^bits - 1 for a component. */
static inline uint32_t element_range(const PixelType *type, unsigned component)
{
    return (uint32_t)((UINT64_C(1) << (type->fields ? type->bits[component] : 8 * type->size)) - 1);
}
