#include "gl/framebuffer/object.h"

#include <stdlib.h>

static void attach(Attachment *point, Attachment next)
{
    renderbuffer_release(point->renderbuffer);
    texture_release(point->texture);
    *point = next;
}

void framebuffer_release(void *object)
{
    Framebuffer *framebuffer = object;
    if (!framebuffer || --framebuffer->references)
        return;
    for (unsigned i = 0; i < POINT_COUNT; i++)
        attach(&framebuffer->attachments[i], (Attachment){0});
    free(framebuffer);
}

static void *create(GLuint name)
{
    Framebuffer *framebuffer = malloc(sizeof *framebuffer);
    if (framebuffer)
        *framebuffer = (Framebuffer){1, name, .draw_buffer = GL_COLOR_ATTACHMENT0_EXT,
                                     .read_buffer = GL_COLOR_ATTACHMENT0_EXT};
    return framebuffer;
}

void *framebuffer_object_of(GlContext *ctx, Names *names, GLuint name, void *(*make)(GLuint name))
{
    mutex_lock(&ctx->shared->lock);
    atomic_uint *object = names_find(names, name);
    if (!object && make && (object = make(name)) && !names_set(names, name, object)) {
        free(object);
        object = NULL;
    }
    if (object)
        ++*object;
    mutex_unlock(&ctx->shared->lock);
    return object;
}

GLuint framebuffer_name(const Framebuffer *framebuffer)
{
    return framebuffer ? framebuffer->name : 0;
}

Framebuffer **framebuffer_require_binding(GlContext *ctx, GLenum target)
{
    GL_REQUIRE_OR(ctx, NULL,
                  target == GL_FRAMEBUFFER || target == GL_DRAW_FRAMEBUFFER || target == GL_READ_FRAMEBUFFER,
                  GL_INVALID_ENUM, "target 0x%04x is not accepted", target);
    return target == GL_READ_FRAMEBUFFER ? &ctx->framebuffers.read_object : &ctx->framebuffers.draw_object;
}

void gl_gen_framebuffers(GlContext *ctx, GLsizei n, GLuint *framebuffers)
{
    gl_generate_names(ctx, &ctx->shared->framebuffers, &ctx->shared->lock, n, framebuffers);
}

GLboolean gl_is_framebuffer(GlContext *ctx, GLuint framebuffer)
{
    return gl_has_object(ctx, &ctx->shared->framebuffers, framebuffer);
}

static void bind(GlContext *ctx, Framebuffer **binding, Framebuffer *next)
{
    if (next)
        next->references++;
    framebuffer_release(*binding);
    *binding = next;
    gl_touch(ctx, DIRTY_FRAMEBUFFER);
}

void gl_bind_framebuffer(GlContext *ctx, GLenum target, GLuint framebuffer)
{
    Framebuffer **binding = framebuffer_require_binding(ctx, target);
    if (!binding)
        return;
    Framebuffer *next =
        framebuffer ? framebuffer_object_of(ctx, &ctx->shared->framebuffers, framebuffer, create) : NULL;
    if (!gl_check_memory(ctx, next || !framebuffer))
        return;
    bind(ctx, binding, next);
    if (target == GL_FRAMEBUFFER)
        bind(ctx, &ctx->framebuffers.read_object, next);
    framebuffer_release(next);
}

void gl_delete_framebuffers(GlContext *ctx, GLsizei n, const GLuint *framebuffers)
{
    GL_REQUIRE(ctx, n >= 0, GL_INVALID_VALUE, "n %d is negative", n);
    for (GLsizei i = 0; i < n; i++) {
        Framebuffer *framebuffer = gl_take_object(ctx, &ctx->shared->framebuffers, framebuffers[i]);
        if (framebuffer && framebuffer == ctx->framebuffers.draw_object)
            bind(ctx, &ctx->framebuffers.draw_object, NULL);
        if (framebuffer && framebuffer == ctx->framebuffers.read_object)
            bind(ctx, &ctx->framebuffers.read_object, NULL);
        framebuffer_release(framebuffer);
    }
}

static void detach_from(GlContext *ctx, Framebuffer *framebuffer, const void *object)
{
    for (unsigned i = 0; framebuffer && i < POINT_COUNT; i++) {
        Attachment *point = &framebuffer->attachments[i];
        if (point->texture == object || point->renderbuffer == object) {
            attach(point, (Attachment){0});
            gl_touch(ctx, DIRTY_FRAMEBUFFER);
        }
    }
}

static void detach(GlContext *ctx, const void *object)
{
    detach_from(ctx, ctx->framebuffers.draw_object, object);
    detach_from(ctx, ctx->framebuffers.read_object, object);
}

void framebuffer_detach_texture(GlContext *ctx, Texture *texture)
{
    detach(ctx, texture);
}

void framebuffer_detach_renderbuffer(GlContext *ctx, const Renderbuffer *renderbuffer)
{
    detach(ctx, renderbuffer);
}

uint32_t framebuffer_require_points(GlContext *ctx, GLenum attachment)
{
    const GLenum color = attachment - GL_COLOR_ATTACHMENT0;
    if (attachment == GL_DEPTH_STENCIL_ATTACHMENT)
        return BIT(POINT_DEPTH) | BIT(POINT_STENCIL);
    if (attachment == GL_DEPTH_ATTACHMENT || attachment == GL_STENCIL_ATTACHMENT)
        return BIT(attachment == GL_DEPTH_ATTACHMENT ? POINT_DEPTH : POINT_STENCIL);
    GL_REQUIRE_OR(ctx, 0, color < MAX_COLOR_ATTACHMENTS,
                  color <= GL_COLOR_ATTACHMENT15 - GL_COLOR_ATTACHMENT0 ? GL_INVALID_OPERATION
                                                                        : GL_INVALID_ENUM,
                  "attachment 0x%04x is not accepted", attachment);
    return BIT(color);
}

/* The points that a command attaches to. */
typedef struct Points {
    Attachment *all;
    uint32_t mask; /* zero with the error raised */
} Points;

static Points require_points(GlContext *ctx, GLenum target, GLenum attachment)
{
    Framebuffer **binding = framebuffer_require_binding(ctx, target);
    if (!binding)
        return (Points){0};
    GL_REQUIRE_OR(ctx, (Points){0}, *binding, GL_INVALID_OPERATION, "no framebuffer object is bound");
    return (Points){.all = (*binding)->attachments, .mask = framebuffer_require_points(ctx, attachment)};
}

/* Takes over the reference in `next`. */
static void attach_to_points(GlContext *ctx, Points points, Attachment next)
{
    attach(&points.all[take_bit(&points.mask)], next);
    while (points.mask) {
        if (next.renderbuffer)
            next.renderbuffer->references++;
        if (next.texture)
            texture_ref(next.texture);
        attach(&points.all[take_bit(&points.mask)], next);
    }
    gl_touch(ctx, DIRTY_FRAMEBUFFER);
}

void gl_framebuffer_renderbuffer(GlContext *ctx, GLenum target, GLenum attachment, GLenum renderbuffertarget,
                                 GLuint renderbuffer)
{
    const Points points = require_points(ctx, target, attachment);
    if (!points.mask)
        return;
    GL_REQUIRE_ENUM(ctx, renderbuffertarget == GL_RENDERBUFFER_EXT || !renderbuffer, renderbuffertarget);
    Renderbuffer *found = framebuffer_object_of(ctx, &ctx->shared->renderbuffers, renderbuffer, NULL);
    GL_REQUIRE(ctx, found || !renderbuffer, GL_INVALID_OPERATION, "%u is not a renderbuffer", renderbuffer);
    attach_to_points(ctx, points, (Attachment){.renderbuffer = found});
}

static bool require_image(GlContext *ctx, const Attachment *next, unsigned dimensions, GLenum textarget)
{
    static const struct {
        GLenum name;
        unsigned dimensions;
    } targets[] = {{GL_TEXTURE_1D, 1},
                   {GL_TEXTURE_2D, 2},
                   {GL_TEXTURE_RECTANGLE_ARB, 2},
                   {GL_TEXTURE_3D, 3},
                   {GL_TEXTURE_CUBE_MAP_POSITIVE_X, 2}};
    GL_REQUIRE_OR(ctx, false, next->texture, GL_INVALID_OPERATION, "the texture does not exist");
    const TextureTarget target = texture_target(next->texture);
    GL_REQUIRE_OR(ctx, false,
                  targets[target].name + next->face == textarget && targets[target].dimensions == dimensions,
                  GL_INVALID_OPERATION, "textarget 0x%04x does not suit the texture or the call", textarget);
    GL_REQUIRE_OR(ctx, false,
                  next->level < texture_level_count(ctx, target) &&
                      next->slice < texture_max_size(ctx, target),
                  GL_INVALID_VALUE, "level or zoffset is out of range");
    return true;
}

static void attach_texture(GlContext *ctx, unsigned dimensions, GLenum target, GLenum attachment,
                           GLenum textarget, GLuint texture, GLint level, GLint zoffset)
{
    const Points points = require_points(ctx, target, attachment);
    if (!points.mask)
        return;
    const GLenum face = textarget - GL_TEXTURE_CUBE_MAP_POSITIVE_X;
    const Attachment next = {NULL, texture_find(ctx, texture), face < 6 ? face : 0, (unsigned)level,
                             (unsigned)zoffset};
    if (texture && !require_image(ctx, &next, dimensions, textarget)) {
        texture_release(next.texture);
        return;
    }
    attach_to_points(ctx, points, texture ? next : (Attachment){0});
}

void gl_framebuffer_texture_1d(GlContext *ctx, GLenum target, GLenum attachment, GLenum textarget,
                               GLuint texture, GLint level)
{
    attach_texture(ctx, 1, target, attachment, textarget, texture, level, 0);
}

void gl_framebuffer_texture_2d(GlContext *ctx, GLenum target, GLenum attachment, GLenum textarget,
                               GLuint texture, GLint level)
{
    attach_texture(ctx, 2, target, attachment, textarget, texture, level, 0);
}

void gl_framebuffer_texture_3d(GlContext *ctx, GLenum target, GLenum attachment, GLenum textarget,
                               GLuint texture, GLint level, GLint zoffset)
{
    attach_texture(ctx, 3, target, attachment, textarget, texture, level, zoffset);
}

void gl_framebuffer_texture_layer(GlContext *ctx, GLenum target, GLenum attachment, GLuint texture,
                                  GLint level, GLint layer)
{
    attach_texture(ctx, 3, target, attachment, GL_TEXTURE_3D, texture, level, layer);
}
