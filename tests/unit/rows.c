/* The loops over whole rows of pixels, against the general conversion and the spec's formulas. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "pixels/rows/rows.h"
#include "support/test.h"
#include "vk/memory/texels.h"

enum { EVERY_SHORT = 65536, MAX_SKEW = 8 };

static const GLenum color_formats[] = {
    GL_RGBA,  GL_BGRA,      GL_ABGR_EXT,        GL_RGB, GL_BGR, GL_RED, GL_GREEN, GL_BLUE,
    GL_ALPHA, GL_LUMINANCE, GL_LUMINANCE_ALPHA,
};
static const GLenum color_types[] = {
    GL_UNSIGNED_BYTE,
    GL_UNSIGNED_SHORT,
    GL_FLOAT,
    GL_UNSIGNED_BYTE_3_3_2,
    GL_UNSIGNED_BYTE_2_3_3_REV,
    GL_UNSIGNED_SHORT_5_6_5,
    GL_UNSIGNED_SHORT_5_6_5_REV,
    GL_UNSIGNED_SHORT_4_4_4_4,
    GL_UNSIGNED_SHORT_4_4_4_4_REV,
    GL_UNSIGNED_SHORT_5_5_5_1,
    GL_UNSIGNED_SHORT_1_5_5_5_REV,
    GL_UNSIGNED_INT_8_8_8_8,
    GL_UNSIGNED_INT_8_8_8_8_REV,
};

static const PixelTransfer neutral = {.scale = {.v = {1, 1, 1, 1}}, .depth_scale = 1};
static const PixelPath identity = {.transfer = &neutral};

typedef struct Case {
    PixelEncoding encoding;
    PixelForm form;
    const PixelPath *path;
    bool swap_bytes, packing;
} Case;

typedef void Filler(uint8_t *bytes, size_t size);

static void fill_randomly(uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++)
        bytes[i] = (uint8_t)random_below(256);
}

/* Floats that mostly lie in range, with those at which clamping and rounding change their minds. */
static void fill_with_floats(uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i + sizeof(float) <= size; i += sizeof(float)) {
        const float tie = ((float)random_below(255) + 0.5f) / 255;
        const float odd = RANDOM_OF(float, 0, -0.0f, 1, 0x1.000002p0f, 0x1.fffffep-1f, 0x1p-149f, 0x1p-33f,
                                    0.5f, INFINITY, -INFINITY, NAN, -NAN);
        const float any = random_between(-0.1f, 1.1f);
        const float value = RANDOM_OF(float, any, any, any / 4096, odd, tie, nextafterf(tie, 0));
        memcpy(bytes + i, &value, sizeof value);
    }
}

static void fill_with_every_short(uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++)
        bytes[i] = (uint8_t)(i / 2 >> i % 2 * 8);
}

static PixelLayout layout_of(const Case *c, uint32_t width)
{
    PixelLayout layout;
    const PixelStore store = {.alignment = 1, .swap_bytes = c->swap_bytes};
    assert_true(pixel_layout_make(&layout, c->encoding, &store, 2, (PixelExtent){width, 1, 1}));
    return layout;
}

/* The input ends with its allocation, so that the address sanitizer sees a read beyond it. The output has
 * margins, which must stay as they were. */
static void compare(const Case *c, uint32_t width, Filler *fill)
{
    const PixelLayout layout = layout_of(c, width);
    const size_t theirs = pixel_layout_row_size(&layout), ours = width * pixel_form_size(c->form);
    const size_t skew = random_below(MAX_SKEW), in_size = c->packing ? ours : theirs;
    const size_t in_start = c->packing ? 0 : skew, out_start = MAX_SKEW + (c->packing ? skew : 0);
    const size_t total = out_start + (c->packing ? theirs : ours) + 64;
    uint8_t *in = malloc(in_start + in_size), *found = malloc(total), *wanted = malloc(total);
    expect(in && found && wanted, "out of memory");
    fill(in + in_start, in_size);
    fill_randomly(found, total);
    memcpy(wanted, found, total);

    if (c->packing) {
        pixels_pack(&layout, found + out_start, c->path, &(PixelBlock){.form = c->form, .data = in});
        pixels_pack_row_general(&layout, wanted + out_start, c->path, c->form, in);
    } else {
        pixels_unpack(&layout, in + skew, c->path, &(PixelBlock){.form = c->form, .data = found + out_start});
        pixels_unpack_row_general(&layout, in + skew, c->path, c->form, wanted + out_start);
    }
    for (size_t i = 0; i < total; i++)
        expect(found[i] == wanted[i], "at width %u, byte %d is %d and not %d", width, (int)i - (int)out_start,
               found[i], wanted[i]);
    free(in);
    free(found);
    free(wanted);
}

static bool has_row_loops(const Case *c)
{
    RowConverter converter;
    const PixelLayout layout = layout_of(c, 1);
    return (c->packing ? row_packer_find : row_unpacker_find)(&layout, c->path, c->form, &converter);
}

static void check(const Case *c)
{
    const PixelType *type = c->encoding.type;
    test_case("%s format %#x, type %#x, with%s a path%s", c->packing ? "packing" : "unpacking",
              c->encoding.format->name, type->name, c->path ? "" : "out", c->swap_bytes ? ", swapped" : "");
    const bool floats = c->packing ? c->form == PIXEL_FORM_DEPTH : type->name == GL_FLOAT;
    for (uint32_t width = 1; width < 3 * ROW_GROUP + 2; width++)
        compare(c, width, floats ? fill_with_floats : fill_randomly);
    compare(c, 4099, floats ? fill_with_floats : fill_randomly);
    if (!c->packing && type->size == 2 && !c->swap_bytes && !c->path)
        compare(c, EVERY_SHORT, fill_with_every_short);
}

/* Returns whether the pair is one that GL allows. */
static bool check_encoding(GLenum format, GLenum type, PixelForm form)
{
    Case c = {.form = form};
    if (pixel_encoding_find(format, type, &c.encoding).error)
        return false;
    for (unsigned variant = 0; variant < 8; variant++) {
        c.packing = variant & 1;
        c.path = variant & 2 ? &identity : NULL;
        c.swap_bytes = variant & 4;
        check(&c);
        const bool general = c.swap_bytes || (c.packing && format == GL_DEPTH_STENCIL_EXT);
        expect(general || has_row_loops(&c), "it has no loop over rows");
    }
    return true;
}

TEST(colors_convert_as_on_the_general_path)
{
    for (int type = 0; type < COUNT(color_types); type++) {
        int formats = 0;
        for (int format = 0; format < COUNT(color_formats); format++)
            formats += check_encoding(color_formats[format], color_types[type], PIXEL_FORM_RGBA8);
        assert_true(formats > 0);
    }
}

TEST(depth_and_stencil_convert_as_on_the_general_path)
{
    assert_true(check_encoding(GL_DEPTH_COMPONENT, GL_UNSIGNED_SHORT, PIXEL_FORM_DEPTH));
    assert_true(check_encoding(GL_DEPTH_COMPONENT, GL_UNSIGNED_INT, PIXEL_FORM_DEPTH));
    assert_true(check_encoding(GL_DEPTH_COMPONENT, GL_FLOAT, PIXEL_FORM_DEPTH));
    assert_true(check_encoding(GL_DEPTH_STENCIL_EXT, GL_UNSIGNED_INT_24_8_EXT, PIXEL_FORM_DEPTH));
    assert_true(check_encoding(GL_DEPTH_STENCIL_EXT, GL_UNSIGNED_INT_24_8_EXT, PIXEL_FORM_STENCIL));
}

TEST(transfer_operations_and_indices_keep_to_the_general_path)
{
    static const PixelTransfer halving = {.scale = {.v = {1, 0.5f, 1, 1}}, .depth_scale = 0.5f};
    Case c = {.form = PIXEL_FORM_RGBA8, .path = &(PixelPath){.transfer = &halving}};
    assert_false(pixel_encoding_find(GL_RGB, GL_UNSIGNED_BYTE, &c.encoding).error);
    check(&c);
    c.packing = true;
    check(&c);

    c = (Case){.form = PIXEL_FORM_RGBA8, .path = &identity};
    assert_false(pixel_encoding_find(GL_COLOR_INDEX, GL_UNSIGNED_SHORT, &c.encoding).error);
    assert_false(has_row_loops(&c));
}

TEST(a_minified_color_is_the_rounded_mean_of_four)
{
    enum { WIDTH = 2 * (2 * ROW_GROUP + 3) + 1, HEIGHT = 4 };
    uint8_t large[HEIGHT][WIDTH][4], small[HEIGHT / 2][WIDTH / 2][4];
    fill_randomly((uint8_t *)large, sizeof large);
    const PixelExtent from_extent = {WIDTH, HEIGHT, 1}, to_extent = {WIDTH / 2, HEIGHT / 2, 1};
    const PixelBlock from = pixel_block_tight(PIXEL_FORM_RGBA8, large, from_extent);
    const PixelBlock to = pixel_block_tight(PIXEL_FORM_RGBA8, small, to_extent);
    pixels_minify(&from, from_extent, &to, to_extent);
    for (int y = 0; y < HEIGHT; y += 2) {
        for (int x = 0; x + 1 < WIDTH; x += 2) {
            for (int i = 0; i < 4; i++) {
                const int sum =
                    large[y][x][i] + large[y][x + 1][i] + large[y + 1][x][i] + large[y + 1][x + 1][i];
                assert_int_equal(small[y / 2][x / 2][i], lround(sum / 4.0));
            }
        }
    }
}

static void check_stored_depth(VkFormat format, size_t size, uint32_t range)
{
    enum { COLUMNS = 4099 };
    static float depths[COLUMNS], read_back[COLUMNS];
    static union {
        uint16_t narrow[COLUMNS];
        uint32_t wide[COLUMNS];
    } stored;
    for (int x = 0; x < COLUMNS; x++)
        depths[x] = x < 2 ? (float)x : random_between(0, 1);
    const PackedTexels texels = {
        .format = format,
        .aspect = GPU_ASPECT_DEPTH,
        .columns = COLUMNS,
        .rows = 1,
        .layers = 1,
        .row_size = COLUMNS * size,
    };
    texels_pack(&texels, (uint8_t *)&stored, (const uint8_t *)depths, (GpuPitch){0});
    texels_unpack(&texels, (const uint8_t *)&stored, (uint8_t *)read_back, (GpuPitch){0});
    for (int x = 0; x < COLUMNS; x++) {
        const long nearest = lround((double)depths[x] * range);
        assert_int_equal(size == 2 ? stored.narrow[x] : stored.wide[x], nearest);
        assert_true(read_back[x] == (float)((double)nearest / range));
    }
}

TEST(stored_depth_is_the_nearest_fixed_point_number)
{
    check_stored_depth(VK_FORMAT_D16_UNORM, 2, 0xffff);
    check_stored_depth(VK_FORMAT_D24_UNORM_S8_UINT, 4, 0xffffff);
}
