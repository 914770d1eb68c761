/* Reading back a texture's images, and what they are. */
#include <stdlib.h>

#include "gl/texture/object.h"

static void get_level_parameter(GlContext *ctx, const ImageName *name, GLenum pname, Results results)
{
    const TextureImage *image = named_image(name);
    const TextureFormat *format = image->format;
    const bool compressed = format && format_is_s3tc(format);
    const bool through_palette = format && format_is_paletted(format) && pname != GL_TEXTURE_INDEX_SIZE_EXT;
    double value =
        format_component_bits(through_palette ? texture_palette(ctx, name->texture)->format : format, pname);
    if (pname == GL_TEXTURE_WIDTH || pname == GL_TEXTURE_HEIGHT || pname == GL_TEXTURE_DEPTH) {
        value = pname == GL_TEXTURE_WIDTH    ? image->extent.width
                : pname == GL_TEXTURE_HEIGHT ? image->extent.height
                                             : image->extent.depth;
    } else if (pname == GL_TEXTURE_BORDER) {
        value = image->border;
    } else if (pname == GL_TEXTURE_INTERNAL_FORMAT) {
        value = !format ? !name->proxy : format->generic ? format->base : format->name;
    } else if (pname == GL_TEXTURE_COMPRESSED) {
        value = compressed;
    } else if (pname == GL_TEXTURE_COMPRESSED_IMAGE_SIZE) {
        GL_REQUIRE(ctx, compressed && !name->proxy, GL_INVALID_OPERATION, "the image is not compressed");
        value = (double)s3tc_size(format_as_s3tc(format), image->extent.width, image->extent.height);
    }
    GL_REQUIRE_ENUM(ctx, value >= 0, pname);
    results_put(results, 0, value);
}

void gl_get_tex_level_parameter(GlContext *ctx, GLenum target, GLint level, GLenum pname, Results results)
{
    ImageName name;
    mutex_lock(&ctx->shared->lock);
    if (texture_name_image(ctx, target, level, 0, true, &name))
        get_level_parameter(ctx, &name, pname, results);
    mutex_unlock(&ctx->shared->lock);
}

static bool pack_form(GlContext *ctx, const TextureImage *image, const Palette *palette, PixelForm form,
                      const PixelLayout *layout, void *pixels)
{
    const bool expand = form == PIXEL_FORM_RGBA8 && format_is_paletted(image->format);
    const PixelBlock block = expand ? image_read_through(image, palette) : image_read(ctx, image, form);
    if (!block.data)
        return false;
    if (form == PIXEL_FORM_RGBA8)
        format_mask_channels(expand && palette->format ? palette->format->base : image->format->base,
                             block.data, extent_texels(image->extent));
    pixels_pack(layout, pixels, NULL, &block);
    free(block.data);
    return true;
}

static void get_image(GlContext *ctx, const ImageName *name, GLenum format, GLenum type, void *pixels)
{
    const TextureImage *image = named_image(name);
    PixelEncoding encoding;
    PixelLayout layout;
    if (!pixels_require_encoding(ctx, format, type, &encoding))
        return;
    const PixelKind kind = encoding.format->kind;
    GL_REQUIRE_ENUM(ctx,
                    kind != PIXEL_KIND_STENCIL &&
                        (kind != PIXEL_KIND_INDEX || (image->format && format_is_paletted(image->format))),
                    format);
    if (!image->format)
        return;
    const bool depth = kind == PIXEL_KIND_DEPTH || kind == PIXEL_KIND_DEPTH_STENCIL,
               stencil = kind == PIXEL_KIND_DEPTH_STENCIL;
    GL_REQUIRE(ctx,
               depth == format_has_depth(image->format) &&
                   (!stencil || image->format->base == GL_DEPTH_STENCIL_EXT),
               GL_INVALID_OPERATION, "format 0x%04x does not suit the internal format", format);
    if (extent_is_empty(image->extent) ||
        !pixels_require_layout(ctx, encoding, &ctx->pack, target_dimensions(name->texture->target),
                               image->extent, &layout) ||
        !pixels_find_destination(ctx, &layout, &pixels) || !pixels)
        return;
    const PixelForm form = depth                      ? PIXEL_FORM_DEPTH
                           : kind == PIXEL_KIND_INDEX ? PIXEL_FORM_INDEX
                                                      : PIXEL_FORM_RGBA8;
    const TextureImage snapshot = image_snapshot(image);
    const Palette *palette = texture_palette(ctx, name->texture);
    if (gl_check_memory(ctx, pack_form(ctx, &snapshot, palette, form, &layout, pixels)) && stencil)
        gl_check_memory(ctx, pack_form(ctx, &snapshot, palette, PIXEL_FORM_STENCIL, &layout, pixels));
    image_drop_snapshot(&snapshot);
}

void gl_get_tex_image(GlContext *ctx, GLenum target, GLint level, GLenum format, GLenum type, void *pixels)
{
    ImageName name;
    textures_lock(ctx);
    if (texture_name_image(ctx, target, level, 0, false, &name))
        get_image(ctx, &name, format, type, pixels);
    textures_unlock(ctx);
}

void gl_get_compressed_tex_image(GlContext *ctx, GLenum target, GLint level, void *img)
{
    ImageName name;
    if (!texture_name_image(ctx, target, level, 0, false, &name))
        return;
    textures_lock(ctx);
    const TextureImage image = image_snapshot(named_image(&name));
    if (!image.format || !format_is_s3tc(image.format))
        gl_error(ctx, GL_INVALID_OPERATION, "the image is not compressed");
    else if (pixels_find_room_for_bytes(
                 ctx, s3tc_size(format_as_s3tc(image.format), image.extent.width, image.extent.height), 1,
                 &img) &&
             img && !extent_is_empty(image.extent))
        gl_check_memory(ctx, image_read_blocks(ctx, &image, img));
    image_drop_snapshot(&image);
    textures_unlock(ctx);
}
