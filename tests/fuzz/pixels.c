#include <math.h>

#include "fuzz/input.h"
#include "pixels/convert.h"

static float take_float(Input *input)
{
    return ONE_OF(input, float, 1, 0, -1, 0.5f, 3e38f, NAN, INFINITY, 1e-40f);
}

static PixelStore take_store(Input *input)
{
    PixelStore store = {take(input, 1) & 1, take(input, 1) & 1, .alignment = 1 << take(input, 1) % 4};
    GLint *fields[] = {&store.row_length, &store.image_height, &store.skip_pixels, &store.skip_rows,
                       &store.skip_images};
    for (size_t i = 0; i < ARRAY_SIZE(fields); i++)
        *fields[i] = ONE_OF(input, GLint, 0, 0, 1, 2, 7, 9, INT32_MAX);
    return store;
}

static PixelForm take_form(Input *input, PixelKind kind)
{
    if (kind == PIXEL_KIND_COLOR || kind == PIXEL_KIND_INDEX)
        return ONE_OF(input, PixelForm, PIXEL_FORM_RGBA8,
                      kind == PIXEL_KIND_INDEX ? PIXEL_FORM_INDEX : PIXEL_FORM_RGBA_FLOAT);
    return kind == PIXEL_KIND_DEPTH || (kind == PIXEL_KIND_DEPTH_STENCIL && take(input, 1) & 1)
               ? PIXEL_FORM_DEPTH
               : PIXEL_FORM_STENCIL;
}

static void convert(Input *input, const PixelLayout *layout, size_t bytes)
{
    static PixelMap maps[PIXEL_MAP_COUNT];
    PixelTransfer transfer = {take(input, 1) & 1,
                              take(input, 1) & 1,
                              (GLint)take(input, 4),
                              (GLint)take(input, 4),
                              .depth_scale = take_float(input),
                              .depth_bias = take_float(input)};
    for (size_t i = 0; i < PIXEL_MAP_COUNT; i++) {
        transfer.scale.v[i % 4] = take_float(input);
        transfer.bias.v[i % 4] = take_float(input);
        maps[i].size = 1 << take(input, 1) % 9;
        maps[i].values[0] = i < 2 ? take_float(input) : saturate(take_float(input));
    }
    const PixelPath path = {&transfer, maps};
    const PixelKind kind = layout->encoding.format->kind;
    const PixelForm form = take_form(input, kind);
    const PixelExtent extent = layout->extent;
    const bool plain = kind != PIXEL_KIND_INDEX && take(input, 1) & 1;
    uint8_t *pixels = take_block(input, bytes);
    const PixelBlock block = pixel_block_tight(
        form, take_block(input, pixel_form_size(form) * extent.width * extent.height * extent.depth), extent);

    pixels_unpack(layout, pixels, plain ? NULL : &path, &block);
    INSIST((form != PIXEL_FORM_DEPTH && form != PIXEL_FORM_RGBA_FLOAT) ||
           (*(float *)block.data >= 0 && *(float *)block.data <= 1));
    if (kind != PIXEL_KIND_INDEX || form == PIXEL_FORM_INDEX)
        pixels_pack(layout, pixels, plain ? NULL : &path, &block);
    free(block.data);
    free(pixels);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Input input = {data, size};
    PixelEncoding encoding;
    PixelLayout layout;
    const GLenum format = take(&input, 2), type = take(&input, 2);
    const PixelStore store = take_store(&input);
    const unsigned dimensions = 2 + take(&input, 1) % 2;
    const PixelExtent extent = {1 + take(&input, 1) % 70, 1 + take(&input, 1) % 4,
                                dimensions == 3 ? 1 + take(&input, 1) % 3 : 1};
    if (pixel_encoding_find(format, type, &encoding).error ||
        !pixel_layout_make(&layout, encoding, &store, dimensions, extent))
        return 0;
    const size_t bytes = pixel_layout_row(&layout, extent.height - 1, extent.depth - 1) +
                         (encoding.type->size ? pixel_layout_row_size(&layout)
                                              : pixel_bit_byte(&layout, extent.width - 1) + 1);
    if (bytes < 1 << 16)
        convert(&input, &layout, bytes);
    return 0;
}
