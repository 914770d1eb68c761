/* glDrawPixels and glCopyPixels: the pixels become an image, and a rectangle's fragments fetch from it. */
#include <math.h>

#include "gl/context.h"

enum { TILE_SIZE = 2048 };

void pixels_raster_vertex(const GlContext *ctx, ScreenVertex *out)
{
    const RasterPos *raster = &ctx->current.raster;
    out->window = vec4_make(raster->window.x, raster->window.y, saturate(raster->window.z), 1);
    out->color = raster->color;
    out->secondary = raster->secondary;
    out->shape = vec4_make(0, 0, 0, 0);
    out->fog = raster->fog;
    for (uint32_t units = ctx->drawing.derived.units; units;) {
        const unsigned unit = take_bit(&units);
        out->texcoords[unit] = raster->texcoords[unit];
    }
}

/* The context's image for a tile. */
static GpuImage *tile_image(GlContext *ctx, GpuFormat format, Rect tile)
{
    GpuImage **image = &ctx->pixels.rectangle;
    const GpuImageDesc desc = gpu_plane_desc(format, (uint32_t)tile.width, (uint32_t)tile.height, 1);
    if (gpu_image_reshape(ctx->gpu, image, desc) && ctx->caps->labels)
        gpu_image_name(*image, "pixel rectangle");
    return *image;
}

/* Along one axis: the pixels whose centres a zoomed tile covers, and the tile's texels at their outer edges.
 */
typedef struct Span {
    float begin, end, texel_begin, texel_end;
} Span;

static Span span_of(float raster, float zoom, int32_t first, int32_t count, uint32_t limit)
{
    /* The nudge settles a centre that lies on a texel's edge, as the specification does. */
    const double from = raster + (double)zoom * first - 1e-3, to = from + (double)zoom * count;
    const float begin = clamp_float((float)ceil(fmin(from, to) - 0.5), 0, (float)limit);
    const float end = clamp_float((float)ceil(fmax(from, to) - 0.5), 0, (float)limit);
    if (begin == end)
        return (Span){0};
    return (Span){begin, end, (float)((begin - from) / zoom), (float)((end - from) / zoom)};
}

static void draw_tile(GlContext *ctx, ScreenMode mode, Rect tile, float parameter)
{
    const GpuTarget *target = &ctx->drawing.derived.buffers->target;
    const Span x =
        span_of(ctx->current.raster.window.x, ctx->pixel_mode.zoom_x, tile.x, tile.width, target->width);
    const Span y =
        span_of(ctx->current.raster.window.y, ctx->pixel_mode.zoom_y, tile.y, tile.height, target->height);
    if (x.begin >= x.end || y.begin >= y.end || !screen_begin(ctx, &mode, ctx->pixels.rectangle))
        return;
    ScreenVertex corner;
    pixels_raster_vertex(ctx, &corner);
    corner.window.x = x.begin;
    corner.window.y = y.begin;
    corner.shape = vec4_make(x.texel_begin, y.texel_begin, parameter, 0);
    screen_rectangle(ctx, &corner, x.end, y.end, x.texel_end, y.texel_end);
}

/* A shader cannot write stencil values, so they are zeroed and then set bit by bit. */
static void draw_stencil_tile(GlContext *ctx, Rect tile)
{
    const uint8_t mask = (uint8_t)ctx->stencil.sides[SIDE_FRONT].write_mask;
    if (mask)
        draw_tile(ctx, (ScreenMode){.shape = SHAPE_STENCIL_PIXELS, .raw = true, .writes.stencil_mask = mask},
                  tile, 0);
    for (uint32_t rest = mask; rest;) {
        const uint8_t bit = (uint8_t)BIT(take_bit(&rest));
        draw_tile(ctx,
                  (ScreenMode){.shape = SHAPE_STENCIL_PIXELS,
                               .raw = true,
                               .writes = {.stencil_mask = bit, .stencil_value = bit}},
                  tile, bit);
    }
}

/* If a transfer can take the place of a tile's fragments: the part of the tile that shows, and where. */
static bool find_transfer(const GlContext *ctx, Rect tile, Rect *part, GpuRegion *to)
{
    const Derived *derived = &ctx->drawing.derived;
    const GpuTarget *target = &derived->buffers->target;
    if (ctx->pixel_mode.zoom_x != 1 || ctx->pixel_mode.zoom_y != 1 || !screen_is_plain(ctx))
        return false;
    const Span x = span_of(ctx->current.raster.window.x, 1, tile.x, tile.width, target->width);
    const Span y = span_of(ctx->current.raster.window.y, 1, tile.y, tile.height, target->height);
    const Rect covered = {.x = (int32_t)x.begin,
                          .y = (int32_t)y.begin,
                          .width = (int32_t)(x.end - x.begin),
                          .height = (int32_t)(y.end - y.begin)};
    *to = (GpuRegion){
        .plane = target->colors[0], .rect = rect_intersect(covered, derived->dynamic.scissor), .layers = 1};
    if (rect_is_empty(to->rect))
        return false;
    *part = to->rect;
    part->x += (int32_t)floorf(x.texel_begin + 0.5f) - covered.x;
    part->y += (int32_t)floorf(y.texel_begin + 0.5f) - covered.y;
    return rect_equal(rect_intersect(*part, (Rect){.width = tile.width, .height = tile.height}), *part);
}

/* Stencil becomes floats, as depth is. */
static bool write_pixels(GlContext *ctx, const GpuRegion *to, const PixelLayout *layout, const void *pixels,
                         PixelForm form)
{
    if (form == PIXEL_FORM_RGBA8 && pixels_need_no_conversion(layout, &ctx->pixels.path, form))
        return gpu_image_write(gl_recorder(ctx), to, GPU_ASPECT_COLOR,
                               (const uint8_t *)pixels + layout->offset,
                               (GpuPitch){.row = layout->row_pitch});

    const size_t count = (size_t)layout->extent.width * layout->extent.height;
    float *texels = pixels_scratch(ctx, count, PIXEL_FORM_DEPTH);
    if (!texels)
        return false;
    const PixelBlock block = pixel_block_tight(form, texels, layout->extent);
    pixels_unpack(layout, pixels, &ctx->pixels.path, &block);
    for (size_t i = count; form == PIXEL_FORM_STENCIL && i--;)
        texels[i] = normalize_ubyte(((const uint8_t *)texels)[i]);
    return gpu_image_write(gl_recorder(ctx), to, GPU_ASPECT_COLOR, texels,
                           (GpuPitch){.row = layout->extent.width * sizeof *texels});
}

static bool upload_tile(GlContext *ctx, const PixelLayout *layout, const void *pixels, PixelForm form,
                        Rect tile)
{
    GpuImage *image = tile_image(ctx, form == PIXEL_FORM_RGBA8 ? GPU_FORMAT_RGBA8 : GPU_FORMAT_R32F, tile);
    if (!image)
        return false;
    const GpuRegion whole = gpu_image_whole(image);
    return write_pixels(ctx, &whole, layout, pixels, form);
}

/* A transfer to the colour buffer ends its pass, which only a large part of it is worth. */
static bool draw_color_tile(GlContext *ctx, const PixelLayout *layout, const void *pixels, Rect tile)
{
    const GpuTarget *target = &ctx->drawing.derived.buffers->target;
    Rect part;
    GpuRegion to;
    if (find_transfer(ctx, tile, &part, &to) &&
        4 * (uint64_t)part.width * (uint64_t)part.height >= (uint64_t)target->width * target->height) {
        const PixelExtent size = {.width = (uint32_t)part.width, .height = (uint32_t)part.height, .depth = 1};
        const PixelLayout shown = pixel_layout_crop(layout, (uint32_t)part.x, (uint32_t)part.y, 0, size);
        return write_pixels(ctx, &to, &shown, pixels, PIXEL_FORM_RGBA8) && gpu_throttle(gl_recorder(ctx));
    }
    if (!upload_tile(ctx, layout, pixels, PIXEL_FORM_RGBA8, tile))
        return false;
    draw_tile(ctx, (ScreenMode){.shape = SHAPE_COLOR_PIXELS}, tile, 1);
    return true;
}

static bool draw_pixels_tile(GlContext *ctx, const PixelLayout *layout, const void *pixels, Rect tile)
{
    const PixelKind kind = layout->encoding.format->kind;
    const bool both = kind == PIXEL_KIND_DEPTH_STENCIL;
    if (kind == PIXEL_KIND_COLOR || kind == PIXEL_KIND_INDEX)
        return draw_color_tile(ctx, layout, pixels, tile);
    if (kind == PIXEL_KIND_DEPTH || (both && ctx->depth.mask)) {
        if (!upload_tile(ctx, layout, pixels, PIXEL_FORM_DEPTH, tile))
            return false;
        draw_tile(ctx, (ScreenMode){.shape = SHAPE_DEPTH_PIXELS, .raw = both, .writes.depth = both}, tile, 0);
    }
    if (kind == PIXEL_KIND_STENCIL || both) {
        if (!upload_tile(ctx, layout, pixels, PIXEL_FORM_STENCIL, tile))
            return false;
        draw_stencil_tile(ctx, tile);
    }
    return true;
}

/* The image's first pixel stands at (x, y) of the rectangle that the command names. */
static void draw_image(GlContext *ctx, const PixelLayout *layout, const void *pixels, int32_t x, int32_t y)
{
    for (uint32_t row = 0; row < layout->extent.height; row += TILE_SIZE) {
        for (uint32_t column = 0; column < layout->extent.width; column += TILE_SIZE) {
            const PixelExtent size = {MIN(TILE_SIZE, layout->extent.width - column),
                                      MIN(TILE_SIZE, layout->extent.height - row), 1};
            const PixelLayout part = pixel_layout_crop(layout, column, row, 0, size);
            const Rect tile = {x + (int32_t)column, y + (int32_t)row, (int32_t)size.width,
                               (int32_t)size.height};
            if (!gl_check_memory(ctx, draw_pixels_tile(ctx, &part, pixels, tile)))
                return;
        }
    }
}

/* Whether there are fragments to make. Otherwise any error is raised, or the event fed back. */
static bool begin_rectangle(GlContext *ctx, PixelKind kind, GLenum token)
{
    ScreenNeeds needs;
    if (!framebuffer_require_complete(ctx))
        return false;
    const ReadBuffers destination = {.bits = framebuffer_bits(ctx)};
    if ((kind != PIXEL_KIND_COLOR && kind != PIXEL_KIND_INDEX &&
         !pixels_require_source(ctx, &destination, kind)) ||
        !ctx->current.raster.valid)
        return false;
    if (ctx->render_mode != GL_RENDER)
        software_raster_event(ctx, token);
    return ctx->render_mode == GL_RENDER && screen_needs(ctx, &needs);
}

void gl_draw_pixels(GlContext *ctx, GLsizei width, GLsizei height, GLenum format, GLenum type,
                    const void *pixels)
{
    GL_REQUIRE(ctx, width >= 0 && height >= 0, GL_INVALID_VALUE, "width %d or height %d is negative", width,
               height);
    PixelEncoding encoding;
    PixelLayout layout;
    if (pixels_require_encoding(ctx, format, type, &encoding) &&
        pixels_require_layout(ctx, encoding, &ctx->unpack, 2,
                              (PixelExtent){(uint32_t)width, (uint32_t)height, 1}, &layout) &&
        pixels_find_source(ctx, &layout, &pixels) &&
        begin_rectangle(ctx, encoding.format->kind, GL_DRAW_PIXEL_TOKEN) && pixels)
        draw_image(ctx, &layout, pixels, 0, 0);
}

static bool copy_on_device(GlContext *ctx, const ReadBuffers *buffers, PixelKind kind, Rect source, Rect tile)
{
    const bool color = kind == PIXEL_KIND_COLOR;
    Rect part;
    GpuRegion target;
    if (color && find_transfer(ctx, tile, &part, &target)) {
        part.x += source.x;
        part.y += source.y;
        const bool has_alpha = ctx->drawing.derived.buffers->bits.alpha;
        return pixels_copy_color(ctx, &target.plane, target.rect.x, target.rect.y, buffers, part,
                                 has_alpha) &&
               gpu_throttle(gl_recorder(ctx));
    }

    const GpuPlane to = {.image = tile_image(ctx, color ? GPU_FORMAT_RGBA8 : GPU_FORMAT_R32F, tile)};
    const GpuSum depths = {
        .to = to,
        .rect = {.width = tile.width, .height = tile.height},
        .terms = {{.plane = buffers->depth, .x = source.x, .y = source.y, .factor.x = 1}},
    };
    if (!to.image)
        return false;
    if (!(color ? pixels_copy_color(ctx, &to, 0, 0, buffers, source, true)
                : gpu_image_sum(gl_recorder(ctx), &depths)))
        return false;
    draw_tile(ctx, (ScreenMode){.shape = color ? SHAPE_COLOR_PIXELS : SHAPE_DEPTH_PIXELS}, tile, 1);
    return true;
}

void gl_copy_pixels(GlContext *ctx, GLint x, GLint y, GLsizei width, GLsizei height, GLenum type)
{
    GL_REQUIRE(ctx, width >= 0 && height >= 0, GL_INVALID_VALUE, "width %d or height %d is negative", width,
               height);
    GL_REQUIRE_ENUM(
        ctx, type == GL_COLOR || type == GL_DEPTH || type == GL_STENCIL || type == GL_DEPTH_STENCIL_EXT,
        type);
    const PixelKind kind = type == GL_COLOR     ? PIXEL_KIND_COLOR
                           : type == GL_DEPTH   ? PIXEL_KIND_DEPTH
                           : type == GL_STENCIL ? PIXEL_KIND_STENCIL
                                                : PIXEL_KIND_DEPTH_STENCIL;
    const ReadBuffers *buffers = framebuffer_for_reading(ctx);
    if (!buffers || !pixels_require_source(ctx, buffers, kind) ||
        !begin_rectangle(ctx, kind, GL_COPY_PIXEL_TOKEN))
        return;
    const Rect source = rect_intersect((Rect){x, y, width, height},
                                       (Rect){0, 0, (int32_t)buffers->width, (int32_t)buffers->height});
    if (rect_is_empty(source))
        return;

    const Rect tile = {source.x - x, source.y - y, source.width, source.height};
    if ((type == GL_COLOR || type == GL_DEPTH) &&
        pixel_path_is_identity(&ctx->pixels.path, type == GL_COLOR ? PIXEL_FORM_RGBA8 : PIXEL_FORM_DEPTH)) {
        gl_check_memory(ctx, copy_on_device(ctx, buffers, kind, source, tile));
        return;
    }
    LOG_ONCE(LOG_DEBUG,
             "slow path: glCopyPixels of stencil, or through transfer operations, waits for the device");
    PixelLayout layout;
    const void *pixels = pixels_read_image(ctx, buffers, kind, source, &layout);
    if (pixels)
        draw_image(ctx, &layout, pixels, tile.x, tile.y);
}
