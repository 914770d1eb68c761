#include "pixels/element.h"
#include "pixels/rows/rows.h"
#include "pixels/transfer.h"

static uint32_t float_bits(float value)
{
    uint32_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

ALWAYS_INLINE void write_bits(const PixelLayout *layout, uint8_t *row, uint32_t x, unsigned component,
                              uint32_t bits)
{
    const PixelType *type = layout->encoding.type;
    uint8_t *element = row + element_offset(layout, x, component);
    if (type->fields) {
        const uint32_t mask = element_range(type, component) << type->shifts[component];
        bits = (element_load(layout, element) & ~mask) | (bits << type->shifts[component] & mask);
    }
    element_store(layout, element, bits);
}

/* Table 4.7, for a value within [0, 1]. */
ALWAYS_INLINE void write_normalized(const PixelLayout *layout, uint8_t *row, uint32_t x, unsigned component,
                                    double value)
{
    const PixelType *type = layout->encoding.type;
    const double scaled = value * element_range(type, component);
    write_bits(layout, row, x, component,
               type->name == GL_FLOAT ? float_bits((float)value)
                                      : (uint32_t)(type->is_signed ? scaled / 2 : scaled + 0.5));
}

/* Table 4.6. */
static void write_index(const PixelLayout *layout, uint8_t *row, uint32_t x, int32_t index)
{
    const PixelType *type = layout->encoding.type;
    if (!type->size) {
        uint8_t *byte = &row[pixel_bit_byte(layout, x)];
        *byte = index & 1 ? *byte | pixel_bit_mask(layout, x) : *byte & ~pixel_bit_mask(layout, x);
    } else {
        write_bits(layout, row, x, layout->encoding.format->components - 1u,
                   type->name == GL_FLOAT ? float_bits((float)index)
                                          : (uint32_t)index & element_range(type, 0) >> type->is_signed);
    }
}

static void pack_colors(const PixelLayout *layout, uint8_t *row, const PixelPath *path, PixelForm form,
                        const uint8_t *in)
{
    const PixelFormat *format = layout->encoding.format;
    const bool plain = pixel_path_is_identity(path, form);
    for (uint32_t x = 0; x < layout->extent.width; x++, in += pixel_form_size(form)) {
        double values[CHANNEL_LUMINANCE + 1];
        for (unsigned i = 0; i < 4; i++)
            values[i] = form == PIXEL_FORM_RGBA8 ? in[i] / 255.0 : ((const Vec4 *)in)->v[i];
        if (!plain) {
            const Vec4 color = transfer_color(
                path, vec4_make((float)values[0], (float)values[1], (float)values[2], (float)values[3]));
            for (unsigned i = 0; i < 4; i++)
                values[i] = color.v[i];
        }
        values[CHANNEL_LUMINANCE] = path ? MIN(values[0] + values[1] + values[2], 1) : values[0];
        for (unsigned i = 0; i < format->components; i++)
            write_normalized(layout, row, x, i, values[format->channels[i]]);
    }
}

static void pack_scalars(const PixelLayout *layout, uint8_t *row, const PixelPath *path, PixelForm form,
                         const void *in)
{
    const bool plain = pixel_path_is_identity(path, form);
    for (uint32_t x = 0; x < layout->extent.width; x++) {
        if (form == PIXEL_FORM_DEPTH) {
            const double depth = ((const float *)in)[x];
            write_normalized(layout, row, x, 0, saturate_double(plain ? depth : transfer_depth(path, depth)));
        } else {
            const int32_t index =
                form == PIXEL_FORM_STENCIL ? ((const uint8_t *)in)[x] : ((const uint16_t *)in)[x];
            write_index(layout, row, x,
                        plain ? index : transfer_index(path, index, form == PIXEL_FORM_STENCIL));
        }
    }
}

void pixels_pack_row_general(const PixelLayout *layout, uint8_t *row, const PixelPath *path, PixelForm form,
                             const void *in)
{
    if (form == PIXEL_FORM_RGBA8 || form == PIXEL_FORM_RGBA_FLOAT)
        pack_colors(layout, row, path, form, in);
    else
        pack_scalars(layout, row, path, form, in);
}

void pixels_pack(const PixelLayout *layout, void *pixels, const PixelPath *path, const PixelBlock *from)
{
    RowConverter converter;
    const bool copy = pixels_need_no_conversion(layout, path, from->form);
    const bool whole_rows = !copy && row_packer_find(layout, path, from->form, &converter);
    for (uint32_t z = 0; z < layout->extent.depth; z++) {
        for (uint32_t y = 0; y < layout->extent.height; y++) {
            uint8_t *row = (uint8_t *)pixels + pixel_layout_row(layout, y, z);
            const uint8_t *in = (const uint8_t *)from->data + z * from->image_pitch + y * from->row_pitch;
            if (copy)
                memcpy(row, in, pixel_layout_row_size(layout));
            else if (whole_rows)
                row_convert(&converter, row, in, layout->extent.width);
            else
                pixels_pack_row_general(layout, row, path, from->form, in);
        }
    }
}
