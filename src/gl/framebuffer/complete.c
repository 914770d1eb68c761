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
                                      renderbuffer->format,
                                      {.image = gpu_image_ref(renderbuffer->image)}};
        mutex_unlock(&ctx->shared->lock);
    }
    return info;
}

static FramebufferBits bits_of(const TextureFormat *format)
{
    if (format && format->base == GL_STENCIL_INDEX)
        return (FramebufferBits){.stencil = 8};
    const bool is_grey = format_component_bits(format, GL_TEXTURE_LUMINANCE_SIZE);
    return (FramebufferBits){
        .lacking = is_grey                              ? 2
                   : format && format->base == GL_ALPHA ? 3
                                                        : 0,
        .color = (uint8_t)format_component_bits(format, GL_TEXTURE_RED_SIZE),
        .alpha = (uint8_t)format_component_bits(format, GL_TEXTURE_ALPHA_SIZE),
        .depth = (uint8_t)format_component_bits(format, GL_TEXTURE_DEPTH_SIZE),
        .stencil = (uint8_t)format_component_bits(format, GL_TEXTURE_STENCIL_SIZE_EXT),
    };
}

FramebufferBits attachment_bits(GlContext *ctx, const Attachment *point)
{
    const TextureImageInfo image = image_of(ctx, point);
    gpu_image_unref(image.plane.image);
    return bits_of(image.format);
}

static bool suits(unsigned point, const TextureFormat *format)
{
    const FramebufferBits bits = bits_of(format);
    if (point < POINT_DEPTH)
        return !bits.depth && !bits.stencil && !format_is_paletted(format);
    return point == POINT_DEPTH ? bits.depth : bits.stencil;
}

/* Intensity is refused: it is kept in red, and blending would need it in alpha too. */
static bool can_be_drawn_to(const TextureImageInfo *image)
{
    return image->plane.image && image->format->base != GL_INTENSITY;
}

static uint32_t samples_of(const TextureImageInfo *image)
{
    return image->plane.image ? gpu_image_desc(image->plane.image)->samples : 1;
}

/* What the attachments have in common. */
typedef struct Shape {
    uint32_t width, height, samples;
} Shape;

/* Section 4.4.4 of the extension. Only GL_ARB_framebuffer_object allows attachments of different sizes.
 * The draw and read buffers may name points with nothing attached: OpenGL 4.1 dropped that rule, so programs
 * leave them so for a shadow map. */
static GLenum status_of(const GlContext *ctx, const Framebuffer *framebuffer,
                        const TextureImageInfo images[POINT_COUNT], Shape *shape)
{
    bool one_size = true, one_count = true, drawable = true;
    *shape = (Shape){0};
    for (unsigned i = 0; i < POINT_COUNT; i++) {
        const TextureImageInfo *image = &images[i];
        if (!is_attached(&framebuffer->attachments[i]))
            continue;
        if (!image->width || !image->height || framebuffer->attachments[i].slice >= image->depth ||
            !suits(i, image->format))
            return GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT_EXT;
        if (!shape->samples)
            *shape = (Shape){.width = image->width, .height = image->height, .samples = samples_of(image)};
        one_size &= image->width == shape->width && image->height == shape->height;
        one_count &= samples_of(image) == shape->samples;
        drawable &= can_be_drawn_to(image);
        shape->width = MIN(shape->width, image->width);
        shape->height = MIN(shape->height, image->height);
    }
    if (!shape->samples)
        return GL_FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT_EXT;
    if (!one_size && !gl_has_extension(ctx, "GL_ARB_framebuffer_object"))
        return GL_FRAMEBUFFER_INCOMPLETE_DIMENSIONS_EXT;
    if (!one_count)
        return GL_FRAMEBUFFER_INCOMPLETE_MULTISAMPLE;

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
    const TextureImageInfo none = {0};
    Shape shape;
    for (unsigned i = 0; i < POINT_COUNT; i++)
        images[i] = image_of(ctx, &framebuffer->attachments[i]);
    const GLenum status = status_of(ctx, framebuffer, images, &shape);

    *out = (ReadBuffers){0};
    if (status == GL_FRAMEBUFFER_COMPLETE_EXT) {
        const TextureImageInfo *color =
            color_buffer ? &images[color_buffer - GL_COLOR_ATTACHMENT0_EXT] : &none;
        const GpuPlane depth = images[POINT_DEPTH].plane, stencil = images[POINT_STENCIL].plane;
        *out = (ReadBuffers){
            .color = another_reference(color->plane),
            .depth = another_reference(depth.image ? depth : stencil),
            .width = shape.width,
            .height = shape.height,
            .bits = bits_of(color->format),
        };
        out->bits.depth = bits_of(images[POINT_DEPTH].format).depth;
        out->bits.stencil = bits_of(images[POINT_STENCIL].format).stencil;
        out->bits.samples = shape.samples > 1 ? (uint8_t)shape.samples : 0;
    }
    for (unsigned i = 0; i < POINT_COUNT; i++)
        gpu_image_unref(images[i].plane.image);
    return status;
}
