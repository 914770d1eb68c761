/* glTexImage, glTexSubImage and their compressed forms. */
#include "gl/texture/specify.h"

#include <stdlib.h>

static bool target_takes(TextureTarget target, const TextureFormat *format)
{
    if (format_is_s3tc(format))
        return target == TEXTURE_2D || target == TEXTURE_CUBE;
    if (format_has_depth(format))
        return target != TEXTURE_3D;
    return target != TEXTURE_RECTANGLE || !format_is_paletted(format);
}

static bool find_whole(GlContext *ctx, const ImageArguments *arguments, Destination *out)
{
    const TextureTarget target = out->name.texture->target;
    const GLint border = arguments->border;
    GL_REQUIRE_OR(ctx, false, border == 0 || (border == 1 && target != TEXTURE_RECTANGLE), GL_INVALID_VALUE,
                  "border %d is not accepted", border);
    GL_REQUIRE_OR(ctx, false, (out->format = texture_format(arguments->internal_format)), GL_INVALID_VALUE,
                  "internalformat 0x%04x is not accepted", arguments->internal_format);
    GL_REQUIRE_OR(ctx, false, target_takes(target, out->format),
                  format_has_depth(out->format) ? GL_INVALID_OPERATION : GL_INVALID_ENUM,
                  "the target cannot have internalformat 0x%04x", arguments->internal_format);
    GL_REQUIRE_OR(ctx, false, !border || !format_is_s3tc(out->format), GL_INVALID_OPERATION,
                  "S3TC has no border");

    for (unsigned i = 0; i < arguments->dimensions; i++) {
        const GLsizei interior = arguments->sizes[i] - 2 * border;
        out->fits &= interior >= 0 && (uint32_t)interior <= texture_max_size(ctx, target) >> out->name.level;
    }
    out->fits &= target != TEXTURE_CUBE || arguments->sizes[0] == arguments->sizes[1];
    GL_REQUIRE_OR(ctx, false, out->fits || out->name.proxy, GL_INVALID_VALUE,
                  "the level cannot have a size of %d by %d by %d", arguments->sizes[0], arguments->sizes[1],
                  arguments->sizes[2]);
    const uint64_t texels = (uint64_t)out->box.extent.width * out->box.extent.height * out->box.extent.depth *
                            target_faces(target);
    out->fits &= !out->name.proxy || texels * 4 <= ctx->caps->max_image_bytes;
    return true;
}

static bool find_part(GlContext *ctx, const ImageArguments *arguments, Destination *out)
{
    const TextureImage *image = named_image(&out->name);
    GL_REQUIRE_OR(ctx, false, (out->format = image->format), GL_INVALID_OPERATION, "level %d has no image",
                  arguments->level);
    const uint32_t sizes[] = {image->extent.width, image->extent.height, image->extent.depth};
    uint32_t *origin[] = {&out->box.x, &out->box.y, &out->box.z};
    bool aligned = true;
    for (unsigned i = 0; i < arguments->dimensions; i++) {
        const int64_t begin = (int64_t)arguments->offsets[i] + image->border,
                      end = begin + arguments->sizes[i];
        GL_REQUIRE_OR(ctx, false, begin >= 0 && end <= sizes[i], GL_INVALID_VALUE,
                      "offset %d and size %d leave the image", arguments->offsets[i], arguments->sizes[i]);
        aligned &= begin % 4 == 0 && (end % 4 == 0 || end == sizes[i]);
        *origin[i] = (uint32_t)begin;
    }
    GL_REQUIRE_OR(ctx, false, aligned || !format_is_s3tc(out->format), GL_INVALID_OPERATION,
                  "the box cuts through S3TC blocks");
    return true;
}

bool destination_find(GlContext *ctx, const ImageArguments *arguments, Destination *out)
{
    const GLsizei *sizes = arguments->sizes;
    *out = (Destination){.box.extent = {(uint32_t)sizes[0], (uint32_t)sizes[1], (uint32_t)sizes[2]},
                         .fits = true};
    if (!texture_name_image(ctx, arguments->target, arguments->level, arguments->dimensions, arguments->whole,
                            &out->name))
        return false;
    GL_REQUIRE_OR(ctx, false, sizes[0] >= 0 && sizes[1] >= 0 && sizes[2] >= 0, GL_INVALID_VALUE,
                  "a size is negative");
    return arguments->whole ? find_whole(ctx, arguments, out) : find_part(ctx, arguments, out);
}

bool destination_open(GlContext *ctx, const ImageArguments *arguments, const Destination *destination)
{
    if (!destination->fits) {
        image_release(named_image(&destination->name));
        return false;
    }
    return (!arguments->whole ||
            gl_check_memory(ctx, image_define(ctx, &destination->name, destination->format,
                                              destination->box.extent, (uint32_t)arguments->border))) &&
           !destination->name.proxy && !extent_is_empty(destination->box.extent);
}

static bool write_form(GlContext *ctx, const Destination *destination, const PixelLayout *layout,
                       const void *pixels, PixelForm form)
{
    const PixelPath *path = &ctx->pixels.path;
    if (pixels_need_no_conversion(layout, path, form))
        return image_write(
            ctx, &destination->name, destination->box,
            &(PixelBlock){form, (uint8_t *)pixels + layout->offset, layout->row_pitch, layout->image_pitch});

    void *room = pixels_scratch(ctx, extent_texels(layout->extent), form);
    if (!room)
        return false;
    const PixelBlock block = pixel_block_tight(form, room, layout->extent);
    pixels_unpack(layout, pixels, path, &block);
    const uint16_t mask =
        (uint16_t)(BIT(format_component_bits(destination->format, GL_TEXTURE_INDEX_SIZE_EXT)) - 1);
    for (size_t i = 0; form == PIXEL_FORM_INDEX && i < extent_texels(layout->extent); i++)
        ((uint16_t *)room)[i] &= mask;
    return image_write(ctx, &destination->name, destination->box, &block);
}

static bool write_forms(GlContext *ctx, const Destination *destination, const PixelLayout *layout,
                        const void *pixels)
{
    const bool stencil = destination->format->base == GL_DEPTH_STENCIL_EXT &&
                         layout->encoding.format->kind == PIXEL_KIND_DEPTH_STENCIL;
    return write_form(ctx, destination, layout, pixels, format_form(destination->format)) &&
           (!stencil || write_form(ctx, destination, layout, pixels, PIXEL_FORM_STENCIL));
}

/* Each band is submitted, so that a few staging chunks serve for all. That releases the lock. */
static bool write_in_bands(GlContext *ctx, const Destination *destination, const PixelLayout *layout,
                           const void *pixels)
{
    enum { BAND_TEXELS = 1 << 19 };
    const PixelExtent whole = layout->extent;
    const uint32_t rows = (uint32_t)align_up(BAND_TEXELS / whole.width, 4); /* whole blocks of S3TC */
    const TextureImage shape = *named_image(&destination->name);
    for (uint32_t y = 0; y < whole.height; y += rows) {
        Destination band = *destination;
        band.box.y += y;
        band.box.extent.height = MIN(rows, whole.height - y);
        const PixelLayout part = pixel_layout_crop(layout, 0, y, 0, band.box.extent);
        if (!write_forms(ctx, &band, &part, pixels))
            return false;
        textures_unlock(ctx);
        const bool submitted = gpu_submit(gl_recorder(ctx));
        textures_lock(ctx);
        if (!submitted || !image_has_shape(named_image(&destination->name), &shape))
            return submitted; /* another context may have defined it anew */
    }
    return true;
}

bool destination_write(GlContext *ctx, const Destination *destination, const PixelLayout *layout,
                       const void *pixels)
{
    enum { MOST_TEXELS_AT_ONCE = 3 << 20 }; /* more than a frame of video has */
    const bool is_large = layout->extent.depth == 1 && extent_texels(layout->extent) > MOST_TEXELS_AT_ONCE;
    return is_large ? write_in_bands(ctx, destination, layout, pixels)
                    : write_forms(ctx, destination, layout, pixels);
}

static void specify_locked(GlContext *ctx, const ImageArguments *arguments, GLenum format, GLenum type,
                           const void *pixels)
{
    Destination destination;
    PixelEncoding encoding;
    PixelLayout layout;
    if (!destination_find(ctx, arguments, &destination) ||
        !pixels_require_encoding(ctx, format, type, &encoding))
        return;
    const PixelKind kind = encoding.format->kind;
    GL_REQUIRE_ENUM(ctx, kind != PIXEL_KIND_STENCIL, format);
    GL_REQUIRE(ctx,
               format_has_depth(destination.format) ==
                       (kind == PIXEL_KIND_DEPTH || kind == PIXEL_KIND_DEPTH_STENCIL) &&
                   (!format_is_paletted(destination.format) || kind == PIXEL_KIND_INDEX),
               GL_INVALID_OPERATION, "format 0x%04x does not suit the internal format", format);
    if ((pixels || ctx->unpack.buffer) && !destination.name.proxy) {
        if (!pixels_require_layout(ctx, encoding, &ctx->unpack, arguments->dimensions, destination.box.extent,
                                   &layout))
            return;
        if (!pixels_find_source(ctx, &layout, &pixels))
            return;
    }
    if (destination_open(ctx, arguments, &destination))
        gl_check_memory(ctx, (!pixels || destination_write(ctx, &destination, &layout, pixels)) &&
                                 texture_follow_base(ctx, &destination.name));
}

static void specify(GlContext *ctx, const ImageArguments *arguments, GLenum format, GLenum type,
                    const void *pixels)
{
    textures_lock(ctx);
    specify_locked(ctx, arguments, format, type, pixels);
    textures_unlock(ctx);
}

static void specify_compressed_locked(GlContext *ctx, const ImageArguments *arguments, GLenum format,
                                      GLsizei size, const void *data)
{
    const TextureFormat *given = texture_format(format);
    GL_REQUIRE_ENUM(ctx, given && format_is_s3tc(given) && arguments->dimensions == 2, format);
    Destination destination;
    if (!destination_find(ctx, arguments, &destination))
        return;
    const PixelExtent extent = destination.box.extent;
    GL_REQUIRE(ctx, given->stored == destination.format->stored, GL_INVALID_OPERATION,
               "format 0x%04x is not the image's", format);
    GL_REQUIRE(ctx,
               size >= 0 && (!destination.fits ||
                             (size_t)size == s3tc_size(format_as_s3tc(given), extent.width, extent.height)),
               GL_INVALID_VALUE, "imageSize %d does not match the image", size);
    if (!destination.name.proxy && !pixels_find_bytes(ctx, (size_t)size, 1, &data))
        return;
    if (destination_open(ctx, arguments, &destination))
        gl_check_memory(ctx, (!data || image_write_blocks(ctx, &destination.name, destination.box, data)) &&
                                 texture_follow_base(ctx, &destination.name));
}

static void specify_compressed(GlContext *ctx, const ImageArguments *arguments, GLenum format, GLsizei size,
                               const void *data)
{
    textures_lock(ctx);
    specify_compressed_locked(ctx, arguments, format, size, data);
    textures_unlock(ctx);
}

void gl_tex_image_1d(GlContext *ctx, GLenum target, GLint level, GLint internalformat, GLsizei width,
                     GLint border, GLenum format, GLenum type, const void *pixels)
{
    specify(ctx, WHOLE_IMAGE(1, width, 1, 1), format, type, pixels);
}

void gl_tex_image_2d(GlContext *ctx, GLenum target, GLint level, GLint internalformat, GLsizei width,
                     GLsizei height, GLint border, GLenum format, GLenum type, const void *pixels)
{
    specify(ctx, WHOLE_IMAGE(2, width, height, 1), format, type, pixels);
}

void gl_tex_image_3d(GlContext *ctx, GLenum target, GLint level, GLint internalformat, GLsizei width,
                     GLsizei height, GLsizei depth, GLint border, GLenum format, GLenum type,
                     const void *pixels)
{
    specify(ctx, WHOLE_IMAGE(3, width, height, depth), format, type, pixels);
}

void gl_tex_sub_image_1d(GlContext *ctx, GLenum target, GLint level, GLint xoffset, GLsizei width,
                         GLenum format, GLenum type, const void *pixels)
{
    specify(ctx, PART_OF_IMAGE(1, xoffset, 0, 0, width, 1, 1), format, type, pixels);
}

void gl_tex_sub_image_2d(GlContext *ctx, GLenum target, GLint level, GLint xoffset, GLint yoffset,
                         GLsizei width, GLsizei height, GLenum format, GLenum type, const void *pixels)
{
    specify(ctx, PART_OF_IMAGE(2, xoffset, yoffset, 0, width, height, 1), format, type, pixels);
}

void gl_tex_sub_image_3d(GlContext *ctx, GLenum target, GLint level, GLint xoffset, GLint yoffset,
                         GLint zoffset, GLsizei width, GLsizei height, GLsizei depth, GLenum format,
                         GLenum type, const void *pixels)
{
    specify(ctx, PART_OF_IMAGE(3, xoffset, yoffset, zoffset, width, height, depth), format, type, pixels);
}

void gl_compressed_tex_image_1d(GlContext *ctx, GLenum target, GLint level, GLenum internalformat,
                                GLsizei width, GLint border, GLsizei imageSize, const void *data)
{
    specify_compressed(ctx, WHOLE_IMAGE(1, width, 1, 1), internalformat, imageSize, data);
}

void gl_compressed_tex_image_2d(GlContext *ctx, GLenum target, GLint level, GLenum internalformat,
                                GLsizei width, GLsizei height, GLint border, GLsizei imageSize,
                                const void *data)
{
    specify_compressed(ctx, WHOLE_IMAGE(2, width, height, 1), internalformat, imageSize, data);
}

void gl_compressed_tex_image_3d(GlContext *ctx, GLenum target, GLint level, GLenum internalformat,
                                GLsizei width, GLsizei height, GLsizei depth, GLint border, GLsizei imageSize,
                                const void *data)
{
    specify_compressed(ctx, WHOLE_IMAGE(3, width, height, depth), internalformat, imageSize, data);
}

void gl_compressed_tex_sub_image_1d(GlContext *ctx, GLenum target, GLint level, GLint xoffset, GLsizei width,
                                    GLenum format, GLsizei imageSize, const void *data)
{
    specify_compressed(ctx, PART_OF_IMAGE(1, xoffset, 0, 0, width, 1, 1), format, imageSize, data);
}

void gl_compressed_tex_sub_image_2d(GlContext *ctx, GLenum target, GLint level, GLint xoffset, GLint yoffset,
                                    GLsizei width, GLsizei height, GLenum format, GLsizei imageSize,
                                    const void *data)
{
    specify_compressed(ctx, PART_OF_IMAGE(2, xoffset, yoffset, 0, width, height, 1), format, imageSize, data);
}

void gl_compressed_tex_sub_image_3d(GlContext *ctx, GLenum target, GLint level, GLint xoffset, GLint yoffset,
                                    GLint zoffset, GLsizei width, GLsizei height, GLsizei depth,
                                    GLenum format, GLsizei imageSize, const void *data)
{
    specify_compressed(ctx, PART_OF_IMAGE(3, xoffset, yoffset, zoffset, width, height, depth), format,
                       imageSize, data);
}
