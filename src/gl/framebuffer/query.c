/* glGetFramebufferAttachmentParameteriv. */
#include "gl/framebuffer/drawable.h"
#include "gl/framebuffer/object.h"

/* What any attachment that has an image can be asked. */
static bool describe_format(GLenum pname, FramebufferBits bits, bool is_stencil, GLenum *value)
{
    /* clang-format off */
    switch (pname) {
    case GL_FRAMEBUFFER_ATTACHMENT_RED_SIZE:
    case GL_FRAMEBUFFER_ATTACHMENT_GREEN_SIZE:
    case GL_FRAMEBUFFER_ATTACHMENT_BLUE_SIZE:      *value = bits.color; return true;
    case GL_FRAMEBUFFER_ATTACHMENT_ALPHA_SIZE:     *value = bits.alpha; return true;
    case GL_FRAMEBUFFER_ATTACHMENT_DEPTH_SIZE:     *value = bits.depth; return true;
    case GL_FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE:   *value = bits.stencil; return true;
    case GL_FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING: *value = GL_LINEAR; return true;
    case GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE: *value = is_stencil ? GL_INDEX : GL_UNSIGNED_NORMALIZED; return true;
    default:                                       return false;
    }
    /* clang-format on */
}

static bool describe_texture(GLenum pname, const Attachment *point, GLenum *value)
{
    const bool is_cube = texture_target(point->texture) == TEXTURE_CUBE;
    if (pname == GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_LEVEL)
        *value = point->level;
    else if (pname == GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_CUBE_MAP_FACE)
        *value = is_cube ? GL_TEXTURE_CUBE_MAP_POSITIVE_X + point->face : 0;
    else if (pname == GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_LAYER)
        *value = point->slice;
    else
        return false;
    return true;
}

static void describe_nothing(GlContext *ctx, GLenum pname, Results results)
{
    GL_REQUIRE(
        ctx, pname == GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE || pname == GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME,
        GL_INVALID_OPERATION, "nothing is attached, so pname 0x%04x has no value", pname);
    results_put(results, 0, GL_NONE);
}

static void describe_window(GlContext *ctx, const GlVisual *visual, GLenum attachment, GLenum pname,
                            Results results)
{
    const bool is_color = attachment >= GL_FRONT_LEFT && attachment <= GL_BACK_RIGHT;
    GL_REQUIRE_ENUM(ctx, is_color || attachment == GL_DEPTH || attachment == GL_STENCIL, attachment);
    const FramebufferBits all = visual_bits(visual);
    FramebufferBits bits = {0};
    if (attachment == GL_FRONT_LEFT || (attachment == GL_BACK_LEFT && all.double_buffered))
        bits = (FramebufferBits){.color = all.color, .alpha = all.alpha};
    else if ((attachment == GL_DEPTH && all.depth) || (attachment == GL_STENCIL && all.stencil))
        bits = (FramebufferBits){.depth = all.depth, .stencil = all.stencil};
    if (!bits.color && !bits.depth) {
        describe_nothing(ctx, pname, results);
        return;
    }
    GLenum value = GL_FRAMEBUFFER_DEFAULT;
    GL_REQUIRE_ENUM(ctx,
                    pname == GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE ||
                        describe_format(pname, bits, attachment == GL_STENCIL, &value),
                    pname);
    results_put(results, 0, value);
}

static void describe_point(GlContext *ctx, const Attachment *point, bool is_stencil, GLenum pname,
                           Results results)
{
    if (!point->texture && !point->renderbuffer) {
        describe_nothing(ctx, pname, results);
        return;
    }
    GLenum value;
    if (pname == GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE)
        value = point->texture ? GL_TEXTURE : GL_RENDERBUFFER;
    else if (pname == GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME)
        value = point->texture ? texture_name(point->texture) : point->renderbuffer->name;
    else if (!point->texture || !describe_texture(pname, point, &value))
        GL_REQUIRE_ENUM(ctx, describe_format(pname, attachment_bits(ctx, point), is_stencil, &value), pname);
    results_put(results, 0, value);
}

void gl_get_framebuffer_attachment_parameter(GlContext *ctx, GLenum target, GLenum attachment, GLenum pname,
                                             Results results)
{
    Framebuffer **binding = framebuffer_require_binding(ctx, target);
    if (!binding)
        return;
    if (!*binding) {
        const GlDrawable *drawable =
            target == GL_READ_FRAMEBUFFER ? ctx->framebuffers.read : ctx->framebuffers.draw;
        describe_window(ctx, drawable ? &drawable->visual : &ctx->visual, attachment, pname, results);
        return;
    }
    const uint32_t points = framebuffer_require_points(ctx, attachment);
    if (!points)
        return;
    const Attachment *point = &(*binding)->attachments[__builtin_ctz(points)];
    if (attachment == GL_DEPTH_STENCIL_ATTACHMENT) {
        const Attachment *stencil = &(*binding)->attachments[POINT_STENCIL];
        GL_REQUIRE(ctx, point->texture == stencil->texture && point->renderbuffer == stencil->renderbuffer,
                   GL_INVALID_OPERATION, "depth and stencil have different objects");
    }
    describe_point(ctx, point, attachment == GL_STENCIL_ATTACHMENT, pname, results);
}
