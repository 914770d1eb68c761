/* Bitmaps and the polygon stipple. A bitmap's bits travel in its vertices, a tile at a time: no texture is
 * involved, so any run of glyphs is one draw. */
#include <math.h>

#include "gl/context.h"

enum { TILE_WIDTH = 16, TILE_HEIGHT = 8 };

static bool require_bits(GlContext *ctx, const PixelStore *store, GLsizei width, GLsizei height,
                         PixelLayout *out)
{
    PixelEncoding encoding;
    return pixels_require_encoding(ctx, GL_COLOR_INDEX, GL_BITMAP, &encoding) &&
           pixels_require_layout(ctx, encoding, store, 2, (PixelExtent){(uint32_t)width, (uint32_t)height, 1},
                                 out);
}

static uint32_t reverse_byte(uint32_t byte)
{
    static const uint8_t nibbles[] = {0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15};
    return (uint32_t)nibbles[byte & 15] << 4 | nibbles[byte >> 4];
}

/* Up to 16 pixels of a row, the first in bit 0. */
ALWAYS_INLINE uint32_t read_bits(const PixelLayout *layout, const uint8_t *row, uint32_t x, uint32_t count)
{
    const size_t first = pixel_bit_byte(layout, x), last = pixel_bit_byte(layout, x + count - 1);
    uint32_t bits = 0;
    for (size_t i = first; i <= last; i++)
        bits |= (layout->lsb_first ? row[i] : reverse_byte(row[i])) << 8 * (i - first);
    return bits >> (layout->first_bit + x) % 8 & (BIT(count) - 1);
}

static void draw_bitmap(GlContext *ctx, const PixelLayout *layout, const uint8_t *bitmap, float left,
                        float bottom)
{
    const GpuTarget *target = &ctx->drawing.derived.buffers->target;
    ScreenVertex corner;
    pixels_raster_vertex(ctx, &corner);
    for (uint32_t y = 0; y < layout->extent.height && bottom + (float)y < (float)target->height;
         y += TILE_HEIGHT) {
        for (uint32_t x = 0; x < layout->extent.width && left + (float)x < (float)target->width;
             x += TILE_WIDTH) {
            const uint32_t width = MIN(TILE_WIDTH, layout->extent.width - x),
                           height = MIN(TILE_HEIGHT, layout->extent.height - y);
            corner.bits = (UVec4){{0}};
            for (uint32_t row = 0; row < height; row++)
                corner.bits.v[row / 2] |=
                    read_bits(layout, bitmap + pixel_layout_row(layout, y + row, 0), x, width)
                    << TILE_WIDTH * (row % 2);
            corner.window.x = left + (float)x;
            corner.window.y = bottom + (float)y;
            if (corner.bits.v[0] | corner.bits.v[1] | corner.bits.v[2] | corner.bits.v[3])
                screen_rectangle(ctx, &corner, corner.window.x + (float)width,
                                 corner.window.y + (float)height, (float)width, (float)height);
        }
    }
}

void gl_bitmap(GlContext *ctx, GLsizei width, GLsizei height, GLfloat xorig, GLfloat yorig, GLfloat xmove,
               GLfloat ymove, const GLubyte *bitmap)
{
    /* A position meant to be whole often comes out of the matrices just short of it. */
    const float slack = 1e-3f;
    static const ScreenMode mode = {.shape = SHAPE_BITMAP};
    RasterPos *raster = &ctx->current.raster;
    PixelLayout layout;
    GL_REQUIRE(ctx, width >= 0 && height >= 0, GL_INVALID_VALUE, "width %d or height %d is negative", width,
               height);
    if (!framebuffer_require_complete(ctx) || !raster->valid ||
        !require_bits(ctx, &ctx->unpack, width, height, &layout))
        return;
    const void *bits = bitmap;
    if (!pixels_find_source(ctx, &layout, &bits))
        return;
    if (ctx->render_mode != GL_RENDER)
        software_raster_event(ctx, GL_BITMAP_TOKEN);
    else if (bits && width && height && screen_begin(ctx, &mode, NULL))
        draw_bitmap(ctx, &layout, bits, floorf(raster->window.x + slack - xorig),
                    floorf(raster->window.y + slack - yorig));
    raster->window.x += xmove;
    raster->window.y += ymove;
}

void gl_polygon_stipple(GlContext *ctx, const GLubyte *mask)
{
    PixelLayout layout;
    const void *bits = mask;
    if (!require_bits(ctx, &ctx->unpack, 32, 32, &layout) || !pixels_find_source(ctx, &layout, &bits) ||
        !bits)
        return;
    for (uint32_t y = 0; y < 32; y++) {
        const uint8_t *row = (const uint8_t *)bits + pixel_layout_row(&layout, y, 0);
        ctx->polygon_stipple[y] = read_bits(&layout, row, 0, 16) | read_bits(&layout, row, 16, 16) << 16;
    }
    gl_touch(ctx, DIRTY_RASTER);
}

void gl_get_polygon_stipple(GlContext *ctx, GLubyte *mask)
{
    PixelLayout layout;
    uint16_t indices[32][32];
    void *bits = mask;
    if (!require_bits(ctx, &ctx->pack, 32, 32, &layout) || !pixels_find_destination(ctx, &layout, &bits))
        return;
    for (unsigned i = 0; i < 32 * 32; i++)
        indices[i / 32][i % 32] = ctx->polygon_stipple[i / 32] >> i % 32 & 1;
    pixels_pack(&layout, bits, NULL, &(PixelBlock){PIXEL_FORM_INDEX, indices, sizeof *indices, 0});
}
