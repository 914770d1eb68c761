/* glCopyTexImage and glCopyTexSubImage. */
#include "gl/texture/specify.h"

static bool copies_on_device(const GlContext *ctx, const TextureImage *image, const ReadBuffers *buffers)
{
    const PixelForm form = format_form(image->format);
    if (!image->plane.image || format_is_s3tc(image->format) ||
        !pixel_path_is_identity(&ctx->pixels.path, form))
        return false;
    return form != PIXEL_FORM_DEPTH ||
           (!buffers->bits.samples && gpu_image_desc(buffers->depth.image)->format == image->format->stored &&
            pixel_path_is_identity(&ctx->pixels.path, PIXEL_FORM_STENCIL));
}

static bool copy_on_device(GlContext *ctx, const Destination *destination, GpuPlane to,
                           const ReadBuffers *buffers, Rect source)
{
    const Rect inside =
        rect_intersect(source, (Rect){0, 0, (int32_t)buffers->width, (int32_t)buffers->height});
    if (rect_is_empty(inside))
        return true;
    to.layer += destination->box.z;
    const int32_t x = (int32_t)destination->box.x + (inside.x - source.x),
                  y = (int32_t)destination->box.y + (inside.y - source.y);
    if (format_has_depth(destination->format))
        return gpu_image_copy(gl_recorder(ctx), &to, x, y, &(GpuRegion){buffers->depth, inside, 1});
    return pixels_copy_color(ctx, &to, x, y, buffers, inside,
                             format_component_bits(destination->format, GL_TEXTURE_ALPHA_SIZE));
}

/* Either way may block, so the lock is released meanwhile. */
static bool copy_pixels(GlContext *ctx, const Destination *destination, const ReadBuffers *buffers,
                        PixelKind kind, Rect source)
{
    const TextureImage image = image_snapshot(named_image(&destination->name));
    const void *pixels = NULL;
    PixelLayout layout;
    bool ok;
    textures_unlock(ctx);
    if (copies_on_device(ctx, &image, buffers)) {
        ok = copy_on_device(ctx, destination, image.plane, buffers, source);
    } else {
        LOG_ONCE(LOG_DEBUG, "slow path: a texture copy that converts its pixels waits for the device");
        pixels = pixels_read_image(ctx, buffers, kind, source, &layout);
        ok = pixels;
    }
    textures_lock(ctx);
    image_drop_snapshot(&image);
    if (pixels && image_has_shape(named_image(&destination->name), &image))
        return destination_write(ctx, destination, &layout, pixels);
    return ok;
}

static void copy_locked(GlContext *ctx, const ImageArguments *arguments, const ReadBuffers *buffers, GLint x,
                        GLint y)
{
    const GLenum internalformat = arguments->internal_format;
    GL_REQUIRE_ENUM(ctx, !arguments->whole || (internalformat > 4 && texture_format(internalformat)),
                    internalformat);
    Destination destination;
    if (!destination_find(ctx, arguments, &destination))
        return;
    GL_REQUIRE_ENUM(ctx, !destination.name.proxy, arguments->target);
    GL_REQUIRE(ctx, !format_is_paletted(destination.format), GL_INVALID_OPERATION,
               "there is no colour index buffer to copy from");
    const PixelKind kind = destination.format->base == GL_DEPTH_STENCIL_EXT ? PIXEL_KIND_DEPTH_STENCIL
                           : format_has_depth(destination.format)           ? PIXEL_KIND_DEPTH
                                                                            : PIXEL_KIND_COLOR;
    if (!pixels_require_source(ctx, buffers, kind) || !destination_open(ctx, arguments, &destination))
        return;

    const Rect source = {x, y, arguments->sizes[0], arguments->sizes[1]};
    if (gl_check_memory(ctx, copy_pixels(ctx, &destination, buffers, kind, source)))
        gl_check_memory(ctx, texture_follow_base(ctx, &destination.name));
}

static void copy(GlContext *ctx, const ImageArguments *arguments, GLint x, GLint y)
{
    const ReadBuffers *buffers = framebuffer_for_reading(ctx);
    if (!buffers)
        return;
    textures_lock(ctx);
    copy_locked(ctx, arguments, buffers, x, y);
    textures_unlock(ctx);
}

void gl_copy_tex_image_1d(GlContext *ctx, GLenum target, GLint level, GLenum internalformat, GLint x, GLint y,
                          GLsizei width, GLint border)
{
    copy(ctx, WHOLE_IMAGE(1, width, 1, 1), x, y);
}

void gl_copy_tex_image_2d(GlContext *ctx, GLenum target, GLint level, GLenum internalformat, GLint x, GLint y,
                          GLsizei width, GLsizei height, GLint border)
{
    copy(ctx, WHOLE_IMAGE(2, width, height, 1), x, y);
}

void gl_copy_tex_sub_image_1d(GlContext *ctx, GLenum target, GLint level, GLint xoffset, GLint x, GLint y,
                              GLsizei width)
{
    copy(ctx, PART_OF_IMAGE(1, xoffset, 0, 0, width, 1, 1), x, y);
}

void gl_copy_tex_sub_image_2d(GlContext *ctx, GLenum target, GLint level, GLint xoffset, GLint yoffset,
                              GLint x, GLint y, GLsizei width, GLsizei height)
{
    copy(ctx, PART_OF_IMAGE(2, xoffset, yoffset, 0, width, height, 1), x, y);
}

void gl_copy_tex_sub_image_3d(GlContext *ctx, GLenum target, GLint level, GLint xoffset, GLint yoffset,
                              GLint zoffset, GLint x, GLint y, GLsizei width, GLsizei height)
{
    copy(ctx, PART_OF_IMAGE(3, xoffset, yoffset, zoffset, width, height, 1), x, y);
}
