#include "pixels/element.h"
#include "pixels/rows/rows.h"
#include "pixels/transfer.h"

ALWAYS_INLINE double read_number(const PixelLayout *layout, const uint8_t *row, uint32_t x,
                                 unsigned component)
{
    const PixelType *type = layout->encoding.type;
    if (!type->size)
        return (row[pixel_bit_byte(layout, x)] & pixel_bit_mask(layout, x)) != 0;
    const uint32_t bits = element_load(layout, row + element_offset(layout, x, component));
    if (type->name == GL_FLOAT) {
        float value;
        memcpy(&value, &bits, sizeof value);
        return value;
    }
    if (type->is_signed)
        return type->size == 1 ? (int8_t)bits : type->size == 2 ? (int16_t)bits : (int32_t)bits;
    return type->fields ? bits >> type->shifts[component] & element_range(type, component) : bits;
}

/* Table 2.9. */
ALWAYS_INLINE double read_normalized(const PixelLayout *layout, const uint8_t *row, uint32_t x,
                                     unsigned component)
{
    const PixelType *type = layout->encoding.type;
    const double number = read_number(layout, row, x, component);
    return type->name == GL_FLOAT
               ? number
               : (type->is_signed ? 2 * number + 1 : number) / element_range(type, component);
}

static Vec4 read_color(const PixelLayout *layout, const uint8_t *row, uint32_t x)
{
    const PixelFormat *format = layout->encoding.format;
    Vec4 color = vec4_make(0, 0, 0, 1);
    for (unsigned i = 0; i < format->components; i++) {
        const float value = (float)read_normalized(layout, row, x, i);
        if (format->channels[i] == CHANNEL_LUMINANCE)
            color.x = color.y = color.z = value;
        else
            color.v[format->channels[i]] = value;
    }
    return color;
}

static void unpack_colors(const PixelLayout *layout, const uint8_t *row, const PixelPath *path,
                          PixelForm form, uint8_t *out)
{
    const bool indexed = layout->encoding.format->kind == PIXEL_KIND_INDEX,
               plain = pixel_path_is_identity(path, form);
    for (uint32_t x = 0; x < layout->extent.width; x++) {
        const Vec4 color = indexed ? transfer_index_to_color(path, read_number(layout, row, x, 0))
                           : plain ? read_color(layout, row, x)
                                   : transfer_color(path, read_color(layout, row, x));
        if (form == PIXEL_FORM_RGBA_FLOAT)
            ((Vec4 *)out)[x] = vec4_saturate(color);
        for (size_t i = 0; form == PIXEL_FORM_RGBA8 && i < 4; i++)
            out[4 * (size_t)x + i] = to_unorm8(color.v[i]);
    }
}

static void unpack_scalars(const PixelLayout *layout, const uint8_t *row, const PixelPath *path,
                           PixelForm form, void *out)
{
    const bool plain = pixel_path_is_identity(path, form);
    for (uint32_t x = 0; x < layout->extent.width; x++) {
        if (form == PIXEL_FORM_DEPTH) {
            const double depth = read_normalized(layout, row, x, 0);
            ((float *)out)[x] = (float)saturate_double(plain ? depth : transfer_depth(path, depth));
            continue;
        }
        const double number = read_number(layout, row, x, layout->encoding.format->components - 1u);
        const int64_t index = !plain ? transfer_index(path, number, form == PIXEL_FORM_STENCIL)
                              : number > -0x1p62 && number < 0x1p62 ? (int64_t)number
                                                                    : 0;
        if (form == PIXEL_FORM_STENCIL)
            ((uint8_t *)out)[x] = (uint8_t)index;
        else
            ((uint16_t *)out)[x] = (uint16_t)index;
    }
}

void pixels_unpack_row_general(const PixelLayout *layout, const uint8_t *row, const PixelPath *path,
                               PixelForm form, void *out)
{
    if (form == PIXEL_FORM_RGBA8 || form == PIXEL_FORM_RGBA_FLOAT)
        unpack_colors(layout, row, path, form, out);
    else
        unpack_scalars(layout, row, path, form, out);
}

void pixels_unpack(const PixelLayout *layout, const void *pixels, const PixelPath *path, const PixelBlock *to)
{
    RowConverter converter;
    const bool copy = pixels_need_no_conversion(layout, path, to->form);
    const bool whole_rows = !copy && row_unpacker_find(layout, path, to->form, &converter);
    for (uint32_t z = 0; z < layout->extent.depth; z++) {
        for (uint32_t y = 0; y < layout->extent.height; y++) {
            const uint8_t *row = (const uint8_t *)pixels + pixel_layout_row(layout, y, z);
            uint8_t *out = (uint8_t *)to->data + z * to->image_pitch + y * to->row_pitch;
            if (copy)
                memcpy(out, row, pixel_layout_row_size(layout));
            else if (whole_rows)
                row_convert(&converter, out, row, layout->extent.width);
            else
                pixels_unpack_row_general(layout, row, path, to->form, out);
        }
    }
}
