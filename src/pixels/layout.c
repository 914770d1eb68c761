#include "pixels/layout.h"

static size_t bytes_of(PixelEncoding encoding, size_t pixels)
{
    return encoding.type->size ? size_multiply(pixels, pixel_encoding_size(encoding))
                               : pixels / 8 + (pixels % 8 > 0);
}

bool pixel_layout_make(PixelLayout *out, PixelEncoding encoding, const PixelStore *store, unsigned dimensions,
                       PixelExtent extent)
{
    const bool bitmap = !encoding.type->size, volume = dimensions == 3;
    const size_t alignment = (size_t)store->alignment, skipped = (size_t)store->skip_pixels;
    const size_t row = bytes_of(encoding, store->row_length ? (size_t)store->row_length : extent.width);
    *out = (PixelLayout){
        .encoding = encoding,
        .extent = extent,
        .row_pitch = size_add(row, alignment - 1) & ~(alignment - 1),
        .first_bit = bitmap ? skipped % 8 : 0,
        .swap_bytes = store->swap_bytes && encoding.type->size > 1,
        .lsb_first = store->lsb_first && bitmap,
    };
    out->image_pitch = size_multiply(
        out->row_pitch, volume && store->image_height ? (size_t)store->image_height : extent.height);
    out->offset = size_add(size_add(bitmap ? skipped / 8 : bytes_of(encoding, skipped),
                                    size_multiply((size_t)store->skip_rows, out->row_pitch)),
                           size_multiply(volume ? (size_t)store->skip_images : 0, out->image_pitch));
    const size_t reach =
        size_add(size_multiply(extent.depth, out->image_pitch), size_multiply(extent.height, out->row_pitch));
    return size_add(size_add(out->offset, reach), bytes_of(encoding, extent.width)) < PTRDIFF_MAX;
}

PixelLayout pixel_layout_crop(const PixelLayout *layout, uint32_t x, uint32_t y, uint32_t z,
                              PixelExtent extent)
{
    PixelLayout part = *layout;
    part.extent = extent;
    part.offset = pixel_layout_row(layout, y, z);
    if (layout->encoding.type->size) {
        part.offset += bytes_of(layout->encoding, x);
    } else {
        part.offset += (layout->first_bit + (size_t)x) / 8;
        part.first_bit = (layout->first_bit + x) % 8;
    }
    return part;
}

size_t pixel_layout_row_size(const PixelLayout *layout)
{
    return bytes_of(layout->encoding, layout->extent.width);
}

static void copy_row(const PixelLayout *layout, const uint8_t *row, uint8_t *out, size_t size)
{
    if (layout->first_bit || layout->lsb_first) {
        memset(out, 0, size);
        for (uint32_t x = 0; x < layout->extent.width; x++)
            out[x / 8] |= row[pixel_bit_byte(layout, x)] & pixel_bit_mask(layout, x) ? 0x80 >> x % 8 : 0;
    } else if (layout->swap_bytes) {
        for (size_t i = 0; i < size; i++)
            out[i] = row[i ^ (layout->encoding.type->size - 1u)];
    } else {
        memcpy(out, row, size);
    }
}

void pixel_layout_copy_tight(const PixelLayout *layout, const void *pixels, void *out)
{
    const size_t size = pixel_layout_row_size(layout);
    uint8_t *next = out;
    for (uint32_t z = 0; z < layout->extent.depth; z++)
        for (uint32_t y = 0; y < layout->extent.height; y++, next += size)
            copy_row(layout, (const uint8_t *)pixels + pixel_layout_row(layout, y, z), next, size);
}
