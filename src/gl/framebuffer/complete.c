/* Whether a framebuffer object is complete, and the images that it then has. */
#include "gl/framebuffer/object.h"

static bool is_attached(const Attachment *point)
{
    return point->texture || point->renderbuffer;
}

static TextureImageInfo image_of(GlContext *ctx, const Attachment *point)
{
    TextureImageInfo info = {0};
    if (point->texture) {
        info = texture_image_info(ctx, point->texture, point->face, point->level);
        info.plane.layer += point->slice;
    } else if (point->renderbuffer) {
        const Renderbuffer *renderbuffer = point->renderbuffer;
        mutex_lock(&ctx->shared->lock);
        if (renderbuffer->image)
            info = (TextureImageInfo){renderbuffer->width,
                                      renderbuffer->height,
                                      1,
                                      renderbuffer->format->base,
                                      {.image = gpu_image_ref(renderbuffer->image)}};
        mutex_unlock(&ctx->shared->lock);
    }
    return info;
}

static bool suits(unsigned point, GLenum base)
{
    if (point < POINT_DEPTH)
        return base == GL_RGB || base == GL_RGBA;
    return base == GL_DEPTH_STENCIL_EXT ||
           base == (point == POINT_DEPTH ? GL_DEPTH_COMPONENT : GL_STENCIL_INDEX);
}

static bool names_nothing(const Framebuffer *framebuffer, GLenum buffer)
{
    return buffer != GL_NONE && !is_attached(&framebuffer->attachments[buffer - GL_COLOR_ATTACHMENT0_EXT]);
}

/* Section 4.4.4 of the extension. */
static GLenum status_of(const Framebuffer *framebuffer, const TextureImageInfo images[POINT_COUNT],
                        const TextureImageInfo **any)
{
    bool one_size = true, drawable = true;
    *any = NULL;
    for (unsigned i = 0; i < POINT_COUNT; i++) {
        const TextureImageInfo *image = &images[i];
        if (!is_attached(&framebuffer->attachments[i]))
            continue;
        if (!image->width || !image->height || framebuffer->attachments[i].slice >= image->depth ||
            !suits(i, image->base_format))
            return GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT_EXT;
        one_size &= !*any || (image->width == (*any)->width && image->height == (*any)->height);
        drawable &= image->plane.image != NULL;
        *any = image;
    }
    if (!*any)
        return GL_FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT_EXT;
    if (!one_size)
        return GL_FRAMEBUFFER_INCOMPLETE_DIMENSIONS_EXT;
    if (names_nothing(framebuffer, framebuffer->draw_buffer))
        return GL_FRAMEBUFFER_INCOMPLETE_DRAW_BUFFER_EXT;
    if (names_nothing(framebuffer, framebuffer->read_buffer))
        return GL_FRAMEBUFFER_INCOMPLETE_READ_BUFFER_EXT;

    /* Vulkan has depth and stencil in one attachment. */
    const GpuPlane *depth = &images[POINT_DEPTH].plane, *stencil = &images[POINT_STENCIL].plane;
    const bool apart = depth->image && stencil->image && memcmp(depth, stencil, sizeof *depth) != 0;
    return drawable && !apart ? GL_FRAMEBUFFER_COMPLETE_EXT : GL_FRAMEBUFFER_UNSUPPORTED_EXT;
}

static GpuPlane another_reference(GpuPlane plane)
{
    if (plane.image)
        gpu_image_ref(plane.image);
    return plane;
}

GLenum framebuffer_resolve(GlContext *ctx, const Framebuffer *framebuffer, GLenum color_buffer,
                           ReadBuffers *out)
{
    TextureImageInfo images[POINT_COUNT];
    const TextureImageInfo *any, none = {0};
    for (unsigned i = 0; i < POINT_COUNT; i++)
        images[i] = image_of(ctx, &framebuffer->attachments[i]);
    const GLenum status = status_of(framebuffer, images, &any);

    *out = (ReadBuffers){0};
    if (status == GL_FRAMEBUFFER_COMPLETE_EXT) {
        const TextureImageInfo *color =
            color_buffer ? &images[color_buffer - GL_COLOR_ATTACHMENT0_EXT] : &none;
        const GpuPlane depth = images[POINT_DEPTH].plane, stencil = images[POINT_STENCIL].plane;
        *out = (ReadBuffers){another_reference(color->plane),
                             another_reference(depth.image ? depth : stencil),
                             any->width,
                             any->height,
                             {0}};
        out->bits.color = color->plane.image ? 8 : 0;
        out->bits.alpha = color->base_format == GL_RGBA ? 8 : 0;
        out->bits.depth = !depth.image                                                ? 0
                          : gpu_image_desc(depth.image)->format == GPU_FORMAT_DEPTH16 ? 16
                                                                                      : 24;
        out->bits.stencil = stencil.image ? 8 : 0;
    }
    for (unsigned i = 0; i < POINT_COUNT; i++)
        gpu_image_unref(images[i].plane.image);
    return status;
}
