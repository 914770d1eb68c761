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

GLuint framebuffer_binding(const GlContext *ctx)
{
    return ctx->framebuffers.bound ? ctx->framebuffers.bound->name : 0;
}

void gl_gen_framebuffers(GlContext *ctx, GLsizei n, GLuint *framebuffers)
{
    gl_generate_names(ctx, &ctx->shared->framebuffers, &ctx->shared->lock, n, framebuffers);
}

GLboolean gl_is_framebuffer(GlContext *ctx, GLuint framebuffer)
{
    return gl_has_object(ctx, &ctx->shared->framebuffers, framebuffer);
}

void gl_bind_framebuffer(GlContext *ctx, GLenum target, GLuint framebuffer)
{
    GL_REQUIRE_ENUM(ctx, target == GL_FRAMEBUFFER_EXT, target);
    Framebuffer *next =
        framebuffer ? framebuffer_object_of(ctx, &ctx->shared->framebuffers, framebuffer, create) : NULL;
    if (!gl_check_memory(ctx, next || !framebuffer))
        return;
    framebuffer_release(ctx->framebuffers.bound);
    ctx->framebuffers.bound = next;
    gl_touch(ctx, DIRTY_FRAMEBUFFER);
}

void gl_delete_framebuffers(GlContext *ctx, GLsizei n, const GLuint *framebuffers)
{
    GL_REQUIRE(ctx, n >= 0, GL_INVALID_VALUE, "n %d is negative", n);
    for (GLsizei i = 0; i < n; i++) {
        Framebuffer *framebuffer = gl_take_object(ctx, &ctx->shared->framebuffers, framebuffers[i]);
        if (framebuffer && framebuffer == ctx->framebuffers.bound)
            gl_bind_framebuffer(ctx, GL_FRAMEBUFFER_EXT, 0);
        framebuffer_release(framebuffer);
    }
}

static void detach(GlContext *ctx, const void *object)
{
    for (unsigned i = 0; ctx->framebuffers.bound && i < POINT_COUNT; i++) {
        Attachment *point = &ctx->framebuffers.bound->attachments[i];
        if (point->texture == object || point->renderbuffer == object) {
            attach(point, (Attachment){0});
            gl_touch(ctx, DIRTY_FRAMEBUFFER);
        }
    }
}

void framebuffer_detach_texture(GlContext *ctx, Texture *texture)
{
    detach(ctx, texture);
}

void framebuffer_detach_renderbuffer(GlContext *ctx, const Renderbuffer *renderbuffer)
{
    detach(ctx, renderbuffer);
}

static Attachment *require_point(GlContext *ctx, GLenum target, GLenum attachment)
{
    const GLenum color = attachment - GL_COLOR_ATTACHMENT0_EXT;
    GL_REQUIRE_OR(ctx, NULL, target == GL_FRAMEBUFFER_EXT, GL_INVALID_ENUM, "target 0x%04x is not accepted",
                  target);
    GL_REQUIRE_OR(ctx, NULL, ctx->framebuffers.bound, GL_INVALID_OPERATION, "no framebuffer object is bound");
    GL_REQUIRE_OR(ctx, NULL,
                  color < MAX_COLOR_ATTACHMENTS || attachment == GL_DEPTH_ATTACHMENT_EXT ||
                      attachment == GL_STENCIL_ATTACHMENT_EXT,
                  GL_INVALID_ENUM, "attachment 0x%04x is not accepted", attachment);
    return &ctx->framebuffers.bound->attachments[color < MAX_COLOR_ATTACHMENTS           ? color
                                                 : attachment == GL_DEPTH_ATTACHMENT_EXT ? POINT_DEPTH
                                                                                         : POINT_STENCIL];
}

void gl_framebuffer_renderbuffer(GlContext *ctx, GLenum target, GLenum attachment, GLenum renderbuffertarget,
                                 GLuint renderbuffer)
{
    Attachment *point = require_point(ctx, target, attachment);
    if (!point)
        return;
    GL_REQUIRE_ENUM(ctx, renderbuffertarget == GL_RENDERBUFFER_EXT || !renderbuffer, renderbuffertarget);
    Renderbuffer *found = framebuffer_object_of(ctx, &ctx->shared->renderbuffers, renderbuffer, NULL);
    GL_REQUIRE(ctx, found || !renderbuffer, GL_INVALID_OPERATION, "%u is not a renderbuffer", renderbuffer);
    attach(point, (Attachment){.renderbuffer = found});
    gl_touch(ctx, DIRTY_FRAMEBUFFER);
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
    Attachment *point = require_point(ctx, target, attachment);
    if (!point)
        return;
    const GLenum face = textarget - GL_TEXTURE_CUBE_MAP_POSITIVE_X;
    const Attachment next = {NULL, texture_find(ctx, texture), face < 6 ? face : 0, (unsigned)level,
                             (unsigned)zoffset};
    if (texture && !require_image(ctx, &next, dimensions, textarget)) {
        texture_release(next.texture);
        return;
    }
    attach(point, texture ? next : (Attachment){0});
    gl_touch(ctx, DIRTY_FRAMEBUFFER);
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

void gl_get_framebuffer_attachment_parameter(GlContext *ctx, GLenum target, GLenum attachment, GLenum pname,
                                             Results results)
{
    const Attachment *point = require_point(ctx, target, attachment);
    if (!point)
        return;
    const Texture *texture = point->texture;
    const GLenum values[] = {
        texture               ? GL_TEXTURE
        : point->renderbuffer ? GL_RENDERBUFFER_EXT
                              : GL_NONE,
        texture               ? texture_name(texture)
        : point->renderbuffer ? point->renderbuffer->name
                              : 0,
        point->level,
        texture && texture_target(texture) == TEXTURE_CUBE ? GL_TEXTURE_CUBE_MAP_POSITIVE_X + point->face : 0,
        point->slice,
    };
    const GLenum which = pname - GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE_EXT;
    GL_REQUIRE_ENUM(ctx, which < (texture ? ARRAY_SIZE(values) : point->renderbuffer ? 2 : 1), pname);
    results_put(results, 0, values[which]);
}
