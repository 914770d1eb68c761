#include "pixels/rows/rows.h"

enum { MAX_PIXEL_SIZE = 4 * sizeof(float), STAGED_GROUPS = 32 };

typedef struct Loops {
    PixelForm form;
    GLenum format; /* GL_NONE stands for any */
    GLenum type;
    RowLoop *unpack, *pack;
    RowLoop *sum; /* packs in place of `pack` where luminance is the sum of the colours */
} Loops;

/* clang-format off */
#define RGBA8 PIXEL_FORM_RGBA8
static const Loops table[] = {
    {RGBA8, GL_RGB,       GL_UNSIGNED_BYTE,              row_unpack_rgb,       row_pack_rgb,       NULL},
    {RGBA8, GL_BGR,       GL_UNSIGNED_BYTE,              row_unpack_bgr,       row_pack_bgr,       NULL},
    {RGBA8, GL_RGBA,      GL_UNSIGNED_BYTE,              row_copy_rgba,        row_copy_rgba,      NULL},
    {RGBA8, GL_BGRA,      GL_UNSIGNED_BYTE,              row_swap_bgra,        row_swap_bgra,      NULL},
    {RGBA8, GL_ABGR_EXT,  GL_UNSIGNED_BYTE,              row_swap_abgr,        row_swap_abgr,      NULL},
    {RGBA8, GL_ALPHA,     GL_UNSIGNED_BYTE,              row_unpack_alpha,     row_pack_alpha,     NULL},
    {RGBA8, GL_LUMINANCE, GL_UNSIGNED_BYTE,              row_unpack_luminance, row_pack_luminance,
                                                         row_sum_luminance},
    {RGBA8, GL_LUMINANCE_ALPHA, GL_UNSIGNED_BYTE,        row_unpack_luminance_alpha, row_pack_luminance_alpha,
                                                         row_sum_luminance_alpha},
    {RGBA8, GL_RED,       GL_UNSIGNED_BYTE,              row_unpack_fields8,   row_pack_fields8,   NULL},
    {RGBA8, GL_GREEN,     GL_UNSIGNED_BYTE,              row_unpack_fields8,   row_pack_fields8,   NULL},
    {RGBA8, GL_BLUE,      GL_UNSIGNED_BYTE,              row_unpack_fields8,   row_pack_fields8,   NULL},
    {RGBA8, GL_RGBA,      GL_UNSIGNED_INT_8_8_8_8_REV,   row_copy_rgba,        row_copy_rgba,      NULL},
    {RGBA8, GL_BGRA,      GL_UNSIGNED_INT_8_8_8_8_REV,   row_swap_bgra,        row_swap_bgra,      NULL},
    {RGBA8, GL_ABGR_EXT,  GL_UNSIGNED_INT_8_8_8_8_REV,   row_swap_abgr,        row_swap_abgr,      NULL},
    {RGBA8, GL_RGBA,      GL_UNSIGNED_INT_8_8_8_8,       row_swap_abgr,        row_swap_abgr,      NULL},
    {RGBA8, GL_BGRA,      GL_UNSIGNED_INT_8_8_8_8,       row_unpack_argb,      row_pack_argb,      NULL},
    {RGBA8, GL_ABGR_EXT,  GL_UNSIGNED_INT_8_8_8_8,       row_copy_rgba,        row_copy_rgba,      NULL},
    {RGBA8, GL_NONE,      GL_UNSIGNED_SHORT_5_6_5,       row_unpack_fields16,  row_pack_fields16,  NULL},
    {RGBA8, GL_NONE,      GL_UNSIGNED_SHORT_5_6_5_REV,   row_unpack_fields16,  row_pack_fields16,  NULL},
    {RGBA8, GL_NONE,      GL_UNSIGNED_SHORT_4_4_4_4,     row_unpack_fields16,  row_pack_fields16,  NULL},
    {RGBA8, GL_NONE,      GL_UNSIGNED_SHORT_4_4_4_4_REV, row_unpack_fields16,  row_pack_fields16,  NULL},
    {RGBA8, GL_NONE,      GL_UNSIGNED_SHORT_5_5_5_1,     row_unpack_fields16,  row_pack_fields16,  NULL},
    {RGBA8, GL_NONE,      GL_UNSIGNED_SHORT_1_5_5_5_REV, row_unpack_fields16,  row_pack_fields16,  NULL},
    {RGBA8, GL_NONE,      GL_UNSIGNED_BYTE_3_3_2,        row_unpack_fields8,   row_pack_fields8,   NULL},
    {RGBA8, GL_NONE,      GL_UNSIGNED_BYTE_2_3_3_REV,    row_unpack_fields8,   row_pack_fields8,   NULL},

    /* These only narrow or widen the components. The format's row for GL_UNSIGNED_BYTE does the rest. */
    {RGBA8, GL_NONE,      GL_UNSIGNED_SHORT,             row_unpack_ushorts,   row_pack_ushorts,   NULL},
    {RGBA8, GL_NONE,      GL_FLOAT,                      row_unpack_floats,    row_pack_floats,    NULL},

    {PIXEL_FORM_DEPTH,   GL_NONE, GL_UNSIGNED_SHORT,        row_unpack_depth16,  row_pack_depth16,   NULL},
    {PIXEL_FORM_DEPTH,   GL_NONE, GL_UNSIGNED_INT,          row_unpack_depth32,  row_pack_depth32,   NULL},
    {PIXEL_FORM_DEPTH,   GL_NONE, GL_FLOAT,                 row_saturate_depth,  row_saturate_depth, NULL},
    {PIXEL_FORM_DEPTH,   GL_NONE, GL_UNSIGNED_INT_24_8_EXT, row_unpack_depth24,  NULL,               NULL},
    {PIXEL_FORM_STENCIL, GL_NONE, GL_UNSIGNED_INT_24_8_EXT, row_unpack_stencil8, NULL,               NULL},
};
/* clang-format on */

static const Loops *look_up(PixelForm form, GLenum format, GLenum type)
{
    for (const Loops *row = table; row < table + ARRAY_SIZE(table); row++)
        if (row->type == type && row->form == form && (row->format == format || row->format == GL_NONE))
            return row;
    return NULL;
}

/* The type that reads the same without swapping bytes, or GL_NONE. */
static GLenum unswapped_type(const PixelLayout *layout)
{
    const GLenum type = layout->encoding.type->name;
    if (!layout->swap_bytes)
        return type;
    if (type == GL_UNSIGNED_INT_8_8_8_8)
        return GL_UNSIGNED_INT_8_8_8_8_REV;
    return type == GL_UNSIGNED_INT_8_8_8_8_REV ? GL_UNSIGNED_INT_8_8_8_8 : GL_NONE;
}

static const Loops *find_loops(const PixelLayout *layout, const PixelPath *path, PixelForm form)
{
    const PixelFormat *format = layout->encoding.format;
    if (__BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__ || format->kind == PIXEL_KIND_INDEX ||
        !pixel_path_is_identity(path, form))
        return NULL;
    return look_up(form, format->name, unswapped_type(layout));
}

/* The loops between RGBA8 and a byte for each component, if the components are wider than that. */
static const Loops *find_byte_stage(PixelEncoding encoding)
{
    const bool wide =
        encoding.format->kind == PIXEL_KIND_COLOR && !encoding.type->fields && encoding.type->size > 1;
    return wide ? look_up(PIXEL_FORM_RGBA8, encoding.format->name, GL_UNSIGNED_BYTE) : NULL;
}

static RowFields describe_fields(PixelEncoding encoding)
{
    RowFields fields = {.components = encoding.format->components};
    for (unsigned i = 0; i < fields.components; i++) {
        const unsigned channel = encoding.format->channels[i];
        if (channel != CHANNEL_LUMINANCE) {
            fields.bits[channel] = encoding.type->fields ? encoding.type->bits[i] : 8;
            fields.shifts[channel] = encoding.type->shifts[i];
        }
    }
    return fields;
}

bool row_unpacker_find(const PixelLayout *layout, const PixelPath *path, PixelForm form, RowConverter *out)
{
    const Loops *loops = find_loops(layout, path, form);
    if (!loops)
        return false;
    const Loops *bytes = find_byte_stage(layout->encoding);
    *out = (RowConverter){
        .first = loops->unpack,
        .second = bytes ? bytes->unpack : NULL,
        .fields = describe_fields(layout->encoding),
        .in_size = pixel_encoding_size(layout->encoding),
        .out_size = pixel_form_size(form),
    };
    return true;
}

bool row_packer_find(const PixelLayout *layout, const PixelPath *path, PixelForm form, RowConverter *out)
{
    const Loops *loops = find_loops(layout, path, form);
    if (!loops || !loops->pack)
        return false;
    const Loops *bytes = find_byte_stage(layout->encoding), *first = bytes ? bytes : loops;
    *out = (RowConverter){
        .first = path && first->sum ? first->sum : first->pack,
        .second = bytes ? loops->pack : NULL,
        .fields = describe_fields(layout->encoding),
        .in_size = pixel_form_size(form),
        .out_size = pixel_encoding_size(layout->encoding),
    };
    return true;
}

static void convert_groups(const RowConverter *converter, uint8_t *out, const uint8_t *in, size_t groups)
{
    if (!converter->second) {
        converter->first(out, in, groups, &converter->fields);
        return;
    }
    uint8_t staged[STAGED_GROUPS * ROW_GROUP * 4];
    for (size_t done = 0; done < groups; done += STAGED_GROUPS) {
        const size_t count = MIN(groups - done, STAGED_GROUPS), x = done * ROW_GROUP;
        converter->first(staged, in + x * converter->in_size, count, &converter->fields);
        converter->second(out + x * converter->out_size, staged, count, &converter->fields);
    }
}

void row_convert(const RowConverter *converter, uint8_t *out, const uint8_t *in, uint32_t width)
{
    if (width < ROW_GROUP) {
        uint8_t padded_in[ROW_GROUP * MAX_PIXEL_SIZE] = {0}, padded_out[ROW_GROUP * MAX_PIXEL_SIZE];
        memcpy(padded_in, in, width * converter->in_size);
        convert_groups(converter, padded_out, padded_in, 1);
        memcpy(out, padded_out, width * converter->out_size);
        return;
    }
    convert_groups(converter, out, in, width / ROW_GROUP);

    /* A last group that overlaps the whole ones takes what they leave over. */
    const size_t last = width - ROW_GROUP;
    if (width % ROW_GROUP)
        convert_groups(converter, out + last * converter->out_size, in + last * converter->in_size, 1);
}
