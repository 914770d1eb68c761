/* GL_EXT_paletted_texture and GL_EXT_shared_texture_palette. */
#include <stdlib.h>

#include "gl/texture/object.h"

enum { MAX_PALETTE_SIZE = 1 << 16 };

static _Atomic uint64_t last_revision;

const Palette *texture_palette(const GlContext *ctx, const Texture *texture)
{
    return ctx->texture.shared_palette ? &ctx->textures.shared_palette : &texture->palette;
}

PixelBlock image_read_through(const TextureImage *image, const Palette *palette)
{
    const size_t count = extent_texels(image->extent);
    uint8_t(*colors)[4] = calloc(count, sizeof *colors);
    for (size_t i = 0; colors && palette->size && i < count; i++)
        memcpy(colors[i], palette->colors[((const uint16_t *)image->host)[i] & (palette->size - 1)],
               sizeof *colors);
    return pixel_block_tight(PIXEL_FORM_RGBA8, colors, image->extent);
}

/* NULL with the error raised. */
static Palette *palette_of(GlContext *ctx, GLenum target)
{
    ImageName proxy;
    if (target == GL_SHARED_TEXTURE_PALETTE_EXT)
        return &ctx->textures.shared_palette;
    if (texture_target_is_proxy(target))
        return texture_name_image(ctx, target, 0, 0, true, &proxy) ? &proxy.texture->palette : NULL;
    Texture *texture = texture_bound_to(ctx, target);
    return texture ? &texture->palette : NULL;
}

static bool require_color_layout(GlContext *ctx, GLenum format, GLenum type, const PixelStore *store,
                                 uint32_t size, PixelLayout *out)
{
    PixelEncoding encoding;
    if (!pixels_require_encoding(ctx, format, type, &encoding))
        return false;
    GL_REQUIRE_OR(ctx, false, encoding.format->kind == PIXEL_KIND_COLOR, GL_INVALID_ENUM,
                  "format 0x%04x is not a colour", format);
    return pixels_require_layout(ctx, encoding, store, 1, (PixelExtent){size, 1, 1}, out);
}

void gl_color_table(GlContext *ctx, GLenum target, GLenum internalFormat, GLsizei width, GLenum format,
                    GLenum type, const void *table)
{

    const bool proxy = texture_target_is_proxy(target), fits = width <= MAX_PALETTE_SIZE;
    Palette *palette = palette_of(ctx, target);
    if (!palette)
        return;
    Palette next = {texture_format(internalFormat), (uint32_t)width, NULL, ++last_revision};
    PixelLayout layout;
    GL_REQUIRE_ENUM(
        ctx, next.format && next.format->stored == GPU_FORMAT_RGBA8 && !format_is_paletted(next.format),
        internalFormat);
    GL_REQUIRE(ctx, width > 0 && !(width & (width - 1)) && (fits || proxy), GL_INVALID_VALUE,
               "width %d is not a power of two that fits", width);
    if (!require_color_layout(ctx, format, type, &ctx->unpack, fits ? next.size : 1, &layout) ||
        (!proxy && !pixels_find_source(ctx, &layout, &table)) ||
        !gl_check_memory(ctx, proxy || (next.colors = calloc(next.size, sizeof *next.colors))))
        return;
    if (table && !proxy)
        pixels_unpack(&layout, table, NULL, &(PixelBlock){PIXEL_FORM_RGBA8, next.colors, 0, 0});

    mutex_lock(&ctx->shared->lock);
    free(palette->colors);
    *palette = fits ? next : (Palette){0};
    mutex_unlock(&ctx->shared->lock);
    gl_touch(ctx, DIRTY_TEXTURES);
}

void gl_color_sub_table(GlContext *ctx, GLenum target, GLsizei start, GLsizei count, GLenum format,
                        GLenum type, const void *data)
{
    GL_REQUIRE_ENUM(ctx, !texture_target_is_proxy(target), target);
    GL_REQUIRE(ctx, start >= 0 && count > 0, GL_INVALID_VALUE, "start %d or count %d is out of range", start,
               count);
    Palette *palette = palette_of(ctx, target);
    PixelLayout layout;
    if (!palette || !require_color_layout(ctx, format, type, &ctx->unpack, (uint32_t)count, &layout) ||
        !pixels_find_source(ctx, &layout, &data))
        return;

    mutex_lock(&ctx->shared->lock);
    if ((uint32_t)start + (uint32_t)count > palette->size) {
        gl_error(ctx, GL_INVALID_VALUE, "start %d and count %d reach beyond the table", start, count);
    } else if (data) {
        pixels_unpack(&layout, data, NULL, &(PixelBlock){PIXEL_FORM_RGBA8, palette->colors + start, 0, 0});
        palette->revision = ++last_revision;
    }
    mutex_unlock(&ctx->shared->lock);
    gl_touch(ctx, DIRTY_TEXTURES);
}

void gl_get_color_table(GlContext *ctx, GLenum target, GLenum format, GLenum type, void *data)
{
    GL_REQUIRE_ENUM(ctx, !texture_target_is_proxy(target), target);
    const Palette *palette = palette_of(ctx, target);
    PixelLayout layout;
    mutex_lock(&ctx->shared->lock);
    if (palette && require_color_layout(ctx, format, type, &ctx->pack, palette->size, &layout) &&
        pixels_find_destination(ctx, &layout, &data) && palette->size) {
        format_mask_channels(palette->format->base, *palette->colors, palette->size);
        pixels_pack(&layout, data, NULL, &(PixelBlock){PIXEL_FORM_RGBA8, palette->colors, 0, 0});
    }
    mutex_unlock(&ctx->shared->lock);
}

void gl_get_color_table_parameter(GlContext *ctx, GLenum target, GLenum pname, Results results)
{

    const Palette *palette = palette_of(ctx, target);
    if (!palette)
        return;
    GL_REQUIRE_ENUM(ctx, pname >= GL_COLOR_TABLE_FORMAT && pname <= GL_COLOR_TABLE_INTENSITY_SIZE, pname);
    mutex_lock(&ctx->shared->lock);
    if (pname == GL_COLOR_TABLE_FORMAT)
        results_put(results, 0, palette->format ? palette->format->name : GL_RGBA);
    else if (pname == GL_COLOR_TABLE_WIDTH)
        results_put(results, 0, palette->size);
    else
        results_put(
            results, 0,
            format_component_bits(palette->format, GL_TEXTURE_RED_SIZE + pname - GL_COLOR_TABLE_RED_SIZE));
    mutex_unlock(&ctx->shared->lock);
}
