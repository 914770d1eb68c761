/* Which levels a texture has, and generating them from its base. */
#include <stdlib.h>

#include "gl/texture/object.h"

bool texture_has_base(Texture *texture)
{
    const unsigned base = (unsigned)texture->parameters.base_level;
    const TextureImage *first = base < MAX_LEVELS ? texture_image(texture, 0, base) : NULL;
    if (!first || !first->format || extent_is_empty(image_interior(first, texture->target)))
        return false;
    for (unsigned face = 1; face < target_faces(texture->target); face++)
        if (!image_is_like(texture_image(texture, face, base), first) ||
            texture_image(texture, face, base)->extent.width != first->extent.width)
            return false;
    return true;
}

unsigned texture_last_level(const GlContext *ctx, Texture *texture, unsigned face)
{
    const unsigned base = (unsigned)texture->parameters.base_level;
    const unsigned end =
        base + extent_levels(image_interior(texture_image(texture, face, base), texture->target));
    return MIN(MIN(end, texture_level_count(ctx, texture->target)) - 1,
               (unsigned)texture->parameters.max_level);
}

static bool define_levels(GlContext *ctx, const ImageName *base, unsigned last)
{
    const TextureImage *first = named_image(base);
    const TextureTarget target = base->texture->target;
    for (ImageName name = *base; ++name.level <= last;) {
        const PixelExtent interior = extent_minified(image_interior(first, target), name.level - base->level);
        if (!image_define(ctx, &name, first->format, extent_grown(interior, target, (int)first->border),
                          first->border))
            return false;
    }
    return true;
}

/* Gives a face's base image a chain with room for the levels below it. */
static bool make_room(GlContext *ctx, const ImageName *base, unsigned last)
{
    TextureImage *first = named_image(base);
    if (gpu_image_desc(first->plane.image)->levels > first->plane.level + last - base->level)
        return true;
    const GpuPlane to = {texture_create_chain(ctx, base->texture, first->format->stored, first->extent,
                                              extent_levels(first->extent)),
                         0, base->face};
    const GpuRegion from = {first->plane,
                            {0, 0, (int32_t)first->extent.width, (int32_t)first->extent.height},
                            first->extent.depth};
    const bool ok = to.image && gpu_image_copy(gl_recorder(ctx), &to, 0, 0, &from);
    gpu_image_unref(ok ? first->plane.image : to.image);
    if (ok)
        first->plane = to;
    return ok;
}

static bool filter_on_device(GlContext *ctx, const ImageName *base, unsigned last)
{
    const TextureImage *first = named_image(base);
    if (!make_room(ctx, base, last))
        return false;
    for (unsigned step = 1; step <= last - base->level; step++) {
        TextureImage *image = texture_image(base->texture, base->face, base->level + step);
        const GpuPlane plane = {gpu_image_ref(first->plane.image), first->plane.level + step, base->face};
        image_release(image);
        *image = (TextureImage){
            .format = first->format, .extent = extent_minified(first->extent, step), .plane = plane};
    }
    texture_changed(ctx, base->texture);
    return gpu_image_generate_levels(gl_recorder(ctx), first->plane.image, base->face, first->plane.level,
                                     first->plane.level + last - base->level);
}

static bool filter_on_host(GlContext *ctx, const ImageName *base, unsigned last)
{
    const TextureImage first = image_snapshot(named_image(base));
    const PixelForm form = format_form(first.format);
    PixelExtent extent = first.extent;
    PixelBlock above = image_read(ctx, &first, form);
    image_drop_snapshot(&first);
    if (!image_has_shape(named_image(base), &first)) {
        free(above.data); /* another context has defined it anew */
        return true;
    }
    bool ok = above.data && define_levels(ctx, base, last);
    for (ImageName name = *base; ok && ++name.level <= last;) {
        const PixelExtent smaller = named_image(&name)->extent;
        const PixelBlock below =
            pixel_block_tight(form, calloc(extent_texels(smaller), pixel_form_size(form)), smaller);
        if (below.data)
            pixels_minify(&above, extent, &below, smaller);
        ok = below.data && image_write(ctx, &name, (TexelBox){.extent = smaller}, &below);
        free(above.data);
        above = below;
        extent = smaller;
    }
    free(above.data);
    return ok;
}

static bool generate(GlContext *ctx, const ImageName *base)
{
    const TextureImage *first = named_image(base);
    if (!first->format || extent_is_empty(image_interior(first, base->texture->target)))
        return true;
    const unsigned last = texture_last_level(ctx, base->texture, base->face);
    if (last <= base->level)
        return true;
    return first->plane.image && first->format->stored == GPU_FORMAT_RGBA8 ? filter_on_device(ctx, base, last)
                                                                           : filter_on_host(ctx, base, last);
}

bool texture_follow_base(GlContext *ctx, const ImageName *name)
{
    const TextureParameters *parameters = &name->texture->parameters;
    return name->proxy || !parameters->generate_mipmap || name->level != (unsigned)parameters->base_level ||
           generate(ctx, name);
}

void gl_generate_mipmap(GlContext *ctx, GLenum target)
{
    GL_REQUIRE_ENUM(ctx, target != GL_TEXTURE_RECTANGLE_ARB, target);
    Texture *texture = texture_bound_to(ctx, target);
    if (!texture)
        return;
    textures_lock(ctx);
    const bool has_base = texture_has_base(texture);
    ImageName base = {.texture = texture, .level = (unsigned)texture->parameters.base_level};
    if (!has_base && texture->target == TEXTURE_CUBE)
        gl_error(ctx, GL_INVALID_OPERATION, "the cube map's faces are not alike");
    for (; has_base && base.face < target_faces(texture->target); base.face++)
        gl_check_memory(ctx, generate(ctx, &base));
    textures_unlock(ctx);
}
