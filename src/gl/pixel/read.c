/* Reading the framebuffer. */
#include "gl/context.h"

bool pixels_require_source(GlContext *ctx, const ReadBuffers *buffers, PixelKind kind)
{
    const bool has[] = {
        [PIXEL_KIND_COLOR] = bits_have_color_buffer(buffers->bits),
        [PIXEL_KIND_INDEX] = false,
        [PIXEL_KIND_DEPTH] = buffers->bits.depth,
        [PIXEL_KIND_STENCIL] = buffers->bits.stencil,
        [PIXEL_KIND_DEPTH_STENCIL] = buffers->bits.depth && buffers->bits.stencil,
    };
    GL_REQUIRE_OR(ctx, false, has[kind], GL_INVALID_OPERATION, "there is no buffer of that kind");
    return true;
}

static Rect clip_to(const ReadBuffers *buffers, Rect rect)
{
    return rect_intersect(rect, (Rect){0, 0, (int32_t)buffers->width, (int32_t)buffers->height});
}

/* Images hold RGBA whatever their format. A colour that it lacks reads as zero, and alpha as one. */
static void fill_absent_channels(uint8_t *pixels, size_t count, FramebufferBits bits)
{
    for (size_t i = 0; !bits.alpha && i < count; i++)
        pixels[4 * i + 3] = UINT8_MAX;
    for (size_t i = 0; bits.lacking && i < count; i++)
        memset(&pixels[4 * i + 3 - bits.lacking], 0, bits.lacking);
}

static bool read_form(GlContext *ctx, const ReadBuffers *buffers, PixelForm form, Rect inside,
                      const PixelLayout *layout, const PixelPath *path, void *pixels)
{
    const size_t count = (size_t)inside.width * (size_t)inside.height;
    const bool color = form == PIXEL_FORM_RGBA8,
               is_partial = color && (!buffers->bits.alpha || buffers->bits.lacking);
    const bool direct = !is_partial && pixels_need_no_conversion(layout, path, form);
    const PixelBlock block =
        direct ? (PixelBlock){form, (uint8_t *)pixels + layout->offset, layout->row_pitch, 0}
               : pixel_block_tight(form, pixels_scratch(ctx, count, form), layout->extent);
    const GpuAspect aspect = color                      ? GPU_ASPECT_COLOR
                             : form == PIXEL_FORM_DEPTH ? GPU_ASPECT_DEPTH
                                                        : GPU_ASPECT_STENCIL;
    if (!block.data ||
        !gpu_image_read(gl_recorder(ctx), &(GpuRegion){color ? buffers->color : buffers->depth, inside, 1},
                        aspect, block.data, (GpuPitch){block.row_pitch, 0}))
        return false;
    if (is_partial)
        fill_absent_channels(block.data, count, buffers->bits);
    if (!direct)
        pixels_pack(layout, pixels, path, &block);
    return true;
}

/* Leaves alone the pixels that lie outside the buffers. */
static bool read_rectangle(GlContext *ctx, const ReadBuffers *buffers, Rect rect, const PixelLayout *whole,
                           const PixelPath *path, void *pixels)
{
    const Rect inside = clip_to(buffers, rect);
    if (rect_is_empty(inside))
        return true;
    const PixelLayout layout =
        pixel_layout_crop(whole, (uint32_t)(inside.x - rect.x), (uint32_t)(inside.y - rect.y), 0,
                          (PixelExtent){(uint32_t)inside.width, (uint32_t)inside.height, 1});
    const PixelKind kind = layout.encoding.format->kind;
    const PixelForm form = kind == PIXEL_KIND_COLOR     ? PIXEL_FORM_RGBA8
                           : kind == PIXEL_KIND_STENCIL ? PIXEL_FORM_STENCIL
                                                        : PIXEL_FORM_DEPTH;
    return gl_check_memory(ctx,
                           read_form(ctx, buffers, form, inside, &layout, path, pixels) &&
                               (kind != PIXEL_KIND_DEPTH_STENCIL ||
                                read_form(ctx, buffers, PIXEL_FORM_STENCIL, inside, &layout, path, pixels)));
}

void gl_read_pixels(GlContext *ctx, GLint x, GLint y, GLsizei width, GLsizei height, GLenum format,
                    GLenum type, void *pixels)
{
    GL_REQUIRE(ctx, width >= 0 && height >= 0, GL_INVALID_VALUE, "width %d or height %d is negative", width,
               height);
    PixelEncoding encoding;
    PixelLayout layout;
    const ReadBuffers *buffers;
    if (pixels_require_encoding(ctx, format, type, &encoding) && (buffers = framebuffer_for_reading(ctx)) &&
        pixels_require_source(ctx, buffers, encoding.format->kind) &&
        pixels_require_layout(ctx, encoding, &ctx->pack, 2,
                              (PixelExtent){(uint32_t)width, (uint32_t)height, 1}, &layout) &&
        pixels_find_destination(ctx, &layout, &pixels) && pixels)
        read_rectangle(ctx, buffers, (Rect){x, y, width, height}, &layout, &ctx->pixels.path, pixels);
}

const void *pixels_read_image(GlContext *ctx, const ReadBuffers *buffers, PixelKind kind, Rect rect,
                              PixelLayout *layout)
{
    static const GLenum encodings[][2] = {
        [PIXEL_KIND_COLOR] = {GL_RGBA, GL_UNSIGNED_BYTE},
        [PIXEL_KIND_DEPTH] = {GL_DEPTH_COMPONENT, GL_FLOAT},
        [PIXEL_KIND_STENCIL] = {GL_STENCIL_INDEX, GL_UNSIGNED_BYTE},
        [PIXEL_KIND_DEPTH_STENCIL] = {GL_DEPTH_STENCIL_EXT, GL_UNSIGNED_INT_24_8_EXT},
    };
    PixelEncoding encoding;
    void *pixels = NULL;
    if (!pixel_encoding_find(encodings[kind][0], encodings[kind][1], &encoding).error &&
        pixel_layout_make(layout, encoding, &PIXEL_STORE_TIGHT, 2,
                          (PixelExtent){(uint32_t)rect.width, (uint32_t)rect.height, 1}))
        pixels = bytes_scratch(&ctx->pixels.read, layout->image_pitch, 1);
    if (!gl_check_memory(ctx, pixels))
        return NULL;
    return read_rectangle(ctx, buffers, rect, layout, NULL, memset(pixels, 0, layout->image_pitch)) ? pixels
                                                                                                    : NULL;
}

bool pixels_copy_color(GlContext *ctx, const GpuPlane *to, int32_t x, int32_t y, const ReadBuffers *buffers,
                       Rect rect, bool alpha)
{
    const FramebufferBits bits = buffers->bits;
    if ((bits.alpha || !alpha) && !bits.lacking)
        return gpu_image_copy(gl_recorder(ctx), to, x, y, &(GpuRegion){buffers->color, rect, 1});
    const Vec4 kept = vec4_make(bits.lacking < 3, !bits.lacking, !bits.lacking, bits.alpha != 0);
    return gpu_image_sum(gl_recorder(ctx), &(GpuSum){*to,
                                                     {x, y, rect.width, rect.height},
                                                     {{0, 0, 0, !bits.alpha}},
                                                     .terms = {{buffers->color, rect.x, rect.y, kept}}});
}
