#include <stdio.h>
#include <stdlib.h>

#include "gl/framebuffer/object.h"

void renderbuffer_release(void *object)
{
    Renderbuffer *renderbuffer = object;
    if (!renderbuffer || --renderbuffer->references)
        return;
    gpu_image_unref(renderbuffer->image);
    free(renderbuffer);
}

static void *create(GLuint name)
{
    Renderbuffer *renderbuffer = malloc(sizeof *renderbuffer);
    if (renderbuffer)
        *renderbuffer = (Renderbuffer){.references = 1, .name = name, .internal_format = GL_RGBA};
    return renderbuffer;
}

GLuint renderbuffer_binding(const GlContext *ctx)
{
    return ctx->framebuffers.renderbuffer ? ctx->framebuffers.renderbuffer->name : 0;
}

void gl_gen_renderbuffers(GlContext *ctx, GLsizei n, GLuint *renderbuffers)
{
    gl_generate_names(ctx, &ctx->shared->renderbuffers, &ctx->shared->lock, n, renderbuffers);
}

GLboolean gl_is_renderbuffer(GlContext *ctx, GLuint renderbuffer)
{
    return gl_has_object(ctx, &ctx->shared->renderbuffers, renderbuffer);
}

void gl_bind_renderbuffer(GlContext *ctx, GLenum target, GLuint renderbuffer)
{
    GL_REQUIRE_ENUM(ctx, target == GL_RENDERBUFFER_EXT, target);
    Renderbuffer *next =
        renderbuffer ? framebuffer_object_of(ctx, &ctx->shared->renderbuffers, renderbuffer, create) : NULL;
    if (!gl_check_memory(ctx, next || !renderbuffer))
        return;
    renderbuffer_release(ctx->framebuffers.renderbuffer);
    ctx->framebuffers.renderbuffer = next;
}

void gl_delete_renderbuffers(GlContext *ctx, GLsizei n, const GLuint *renderbuffers)
{
    GL_REQUIRE(ctx, n >= 0, GL_INVALID_VALUE, "n %d is negative", n);
    for (GLsizei i = 0; i < n; i++) {
        Renderbuffer *renderbuffer = gl_take_object(ctx, &ctx->shared->renderbuffers, renderbuffers[i]);
        if (!renderbuffer)
            continue;
        if (renderbuffer == ctx->framebuffers.renderbuffer)
            gl_bind_renderbuffer(ctx, GL_RENDERBUFFER_EXT, 0);
        framebuffer_detach_renderbuffer(ctx, renderbuffer);
        renderbuffer_release(renderbuffer);
    }
}

static const TextureFormat *renderable_format(GLenum name)
{
    static const TextureFormat stencil = {GL_STENCIL_INDEX, GL_STENCIL_INDEX, GPU_FORMAT_DEPTH_STENCIL,
                                          false};
    if (name == GL_STENCIL_INDEX || (name >= GL_STENCIL_INDEX1_EXT && name <= GL_STENCIL_INDEX16_EXT))
        return &stencil;
    const TextureFormat *format = name > 4 ? texture_format(name) : NULL;
    return format && !format->generic && !format_is_s3tc(format) && !format_is_paletted(format) ? format
                                                                                                : NULL;
}

/* The fewest that the device has of at least that many; zero for none. */
static uint32_t samples_for(const GpuCaps *caps, uint32_t asked)
{
    uint32_t samples = 2;
    while (samples < gpu_most_samples(caps) && (samples < asked || !(caps->sample_counts & samples)))
        samples *= 2;
    return asked && gpu_most_samples(caps) > 1 ? samples : 0;
}

static Renderbuffer *require_bound(GlContext *ctx, GLenum target)
{
    GL_REQUIRE_OR(ctx, NULL, target == GL_RENDERBUFFER_EXT, GL_INVALID_ENUM, "target 0x%04x is not accepted",
                  target);
    GL_REQUIRE_OR(ctx, NULL, ctx->framebuffers.renderbuffer, GL_INVALID_OPERATION,
                  "no renderbuffer is bound");
    return ctx->framebuffers.renderbuffer;
}

void gl_renderbuffer_storage_multisample(GlContext *ctx, GLenum target, GLsizei samples,
                                         GLenum internalformat, GLsizei width, GLsizei height)
{
    Renderbuffer *renderbuffer = require_bound(ctx, target);
    const TextureFormat *format = renderable_format(internalformat);
    if (!renderbuffer)
        return;
    GL_REQUIRE_ENUM(ctx, format, internalformat);
    GL_REQUIRE(ctx, MAX((uint32_t)width, (uint32_t)height) <= ctx->caps->max_target_size, GL_INVALID_VALUE,
               "width %d or height %d is out of range", width, height);
    GL_REQUIRE(ctx, (uint32_t)samples <= gpu_most_samples(ctx->caps), GL_INVALID_VALUE,
               "samples %d is out of range", samples);
    const uint32_t given = samples_for(ctx->caps, (uint32_t)samples);
    const GpuImageDesc desc =
        gpu_plane_desc(format->stored, (uint32_t)width, (uint32_t)height, MAX(given, 1));
    GpuImage *image = NULL;
    if (width && height && !gl_check_memory(ctx, (image = gpu_image_create(ctx->gpu, &desc))))
        return;
    if (image && ctx->caps->labels) {
        char name[32];
        snprintf(name, sizeof name, "renderbuffer %u", renderbuffer->name);
        gpu_image_name(image, name);
    }

    mutex_lock(&ctx->shared->lock);
    gpu_image_unref(renderbuffer->image);
    renderbuffer->image = image;
    renderbuffer->internal_format = internalformat;
    renderbuffer->format = format;
    renderbuffer->width = desc.width;
    renderbuffer->height = desc.height;
    renderbuffer->samples = given;
    mutex_unlock(&ctx->shared->lock);
    gl_touch(ctx, DIRTY_FRAMEBUFFER);
}

void gl_renderbuffer_storage(GlContext *ctx, GLenum target, GLenum internalformat, GLsizei width,
                             GLsizei height)
{
    gl_renderbuffer_storage_multisample(ctx, target, 0, internalformat, width, height);
}

void gl_get_renderbuffer_parameter(GlContext *ctx, GLenum target, GLenum pname, Results results)
{
    static const GLenum sizes[] = {GL_TEXTURE_RED_SIZE,   GL_TEXTURE_GREEN_SIZE, GL_TEXTURE_BLUE_SIZE,
                                   GL_TEXTURE_ALPHA_SIZE, GL_TEXTURE_DEPTH_SIZE, GL_TEXTURE_STENCIL_SIZE_EXT};
    const Renderbuffer *renderbuffer = require_bound(ctx, target);
    if (!renderbuffer)
        return;
    const TextureFormat *format = renderbuffer->format;
    const GLenum values[] = {renderbuffer->width, renderbuffer->height, renderbuffer->internal_format};
    const GLenum size = pname - GL_RENDERBUFFER_RED_SIZE_EXT, value = pname - GL_RENDERBUFFER_WIDTH_EXT;
    GL_REQUIRE_ENUM(
        ctx, size < ARRAY_SIZE(sizes) || value < ARRAY_SIZE(values) || pname == GL_RENDERBUFFER_SAMPLES,
        pname);
    if (pname == GL_RENDERBUFFER_SAMPLES)
        results_put(results, 0, renderbuffer->samples);
    else if (value < ARRAY_SIZE(values))
        results_put(results, 0, values[value]);
    else if (format && format->base == GL_STENCIL_INDEX)
        results_put(results, 0, pname == GL_RENDERBUFFER_STENCIL_SIZE_EXT ? 8 : 0);
    else
        results_put(results, 0, format_component_bits(format, sizes[size]));
}
