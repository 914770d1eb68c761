/* Where a texture's images live, and moving texels in and out. */
#include <stdio.h>
#include <stdlib.h>

#include "gl/texture/object.h"

void image_release(TextureImage *image)
{
    gpu_image_unref(image->plane.image);
    free(image->host);
    *image = (TextureImage){0};
}

GpuImage *texture_create_chain(GlContext *ctx, const Texture *texture, GpuFormat format, PixelExtent extent,
                               unsigned levels)
{
    const GpuImageType type = texture->target == TEXTURE_3D     ? GPU_IMAGE_3D
                              : texture->target == TEXTURE_CUBE ? GPU_IMAGE_CUBE
                                                                : GPU_IMAGE_2D;
    GpuImage *chain = gpu_image_create(
        ctx->gpu, &(GpuImageDesc){format, type, extent.width, extent.height, extent.depth, levels, 1});
    if (chain && ctx->caps->labels) {
        char name[32];
        snprintf(name, sizeof name, "texture %u", texture->name);
        gpu_image_name(chain, name);
    }
    return chain;
}

static bool chain_has(const GpuImage *chain, int level, GpuFormat format, PixelExtent extent)
{
    const GpuImageDesc *desc = gpu_image_desc(chain);
    if ((unsigned)level >= desc->levels || desc->format != format)
        return false;
    const PixelExtent there =
        extent_minified((PixelExtent){desc->width, desc->height, desc->depth}, (unsigned)level);
    return !memcmp(&there, &extent, sizeof extent);
}

/* A place in a chain that the texture's other images are in, or in a new one. */
static GpuPlane find_place(GlContext *ctx, const ImageName *name, GpuFormat format, PixelExtent extent)
{
    Texture *texture = name->texture;
    for (unsigned i = 0; i < MAX_LEVELS * target_faces(texture->target); i++) {
        const GpuPlane *other = &texture->images[i].plane;
        const int level = (int)other->level + (int)name->level - (int)(i % MAX_LEVELS);
        if (other->image && chain_has(other->image, level, format, extent))
            return (GpuPlane){gpu_image_ref(other->image), (uint32_t)level, name->face};
    }
    const bool mipmapped = name->level || filter_has_mipmaps(texture->parameters.min_filter) ||
                           texture->parameters.generate_mipmap;
    return (GpuPlane){
        texture_create_chain(ctx, texture, format, extent, mipmapped ? extent_levels(extent) : 1), 0,
        name->face};
}

static size_t host_size(const TextureFormat *format, PixelExtent extent)
{
    return format_is_s3tc(format)
               ? s3tc_size(format_as_s3tc(format), extent.width, extent.height)
               : size_multiply(extent_texels(extent), pixel_form_size(format_form(format)));
}

bool image_define(GlContext *ctx, const ImageName *name, const TextureFormat *format, PixelExtent extent,
                  uint32_t border)
{
    TextureImage next = {format, extent, border, {0}, NULL};
    if (!name->proxy && !extent_is_empty(extent)) {
        if (border || format_is_paletted(format) || (format_is_s3tc(format) && !ctx->caps->s3tc))
            next.host = host_size(format, extent) < INT32_MAX ? calloc(1, host_size(format, extent)) : NULL;
        else
            next.plane = find_place(ctx, name, format->stored, extent);
        if (!next.host && !next.plane.image)
            return false;
    }
    image_release(named_image(name));
    *named_image(name) = next;
    name->texture->built = false;
    texture_changed(ctx, name->texture);
    return true;
}

static GpuRegion region_of(const TextureImage *image, TexelBox box)
{
    return (GpuRegion){
        {image->plane.image, image->plane.level, image->plane.layer + box.z},
        {(int32_t)box.x, (int32_t)box.y, (int32_t)box.extent.width, (int32_t)box.extent.height},
        box.extent.depth};
}

static GpuAspect aspect_of(PixelForm form)
{
    return form == PIXEL_FORM_DEPTH     ? GPU_ASPECT_DEPTH
           : form == PIXEL_FORM_STENCIL ? GPU_ASPECT_STENCIL
                                        : GPU_ASPECT_COLOR;
}

static void note_host_change(GlContext *ctx, Texture *texture)
{
    texture->built = false;
    texture_changed(ctx, texture);
}

bool image_write_blocks(GlContext *ctx, const ImageName *name, TexelBox box, const void *blocks)
{
    const TextureImage *image = named_image(name);
    const S3tcFormat format = format_as_s3tc(image->format);
    const size_t row = s3tc_row_size(format, box.extent.width),
                 pitch = s3tc_row_size(format, image->extent.width);
    if (!image->host) {
        const GpuRegion region = region_of(image, box);
        return gpu_image_write(gl_recorder(ctx), &region, GPU_ASPECT_COLOR, blocks, (GpuPitch){row, 0});
    }
    for (uint32_t y = 0; y < (box.extent.height + 3) / 4; y++)
        memcpy(image->host + (box.y / 4 + y) * pitch + s3tc_row_size(format, box.x),
               (const uint8_t *)blocks + y * row, row);
    note_host_change(ctx, name->texture);
    return true;
}

static bool compress_and_write(GlContext *ctx, const ImageName *name, TexelBox box, const PixelBlock *texels)
{
    const TextureFormat *format = named_image(name)->format;
    uint8_t *blocks = malloc(host_size(format, box.extent));
    if (blocks)
        s3tc_encode(format_as_s3tc(format), blocks, box.extent.width, box.extent.height, texels);
    const bool ok = blocks && image_write_blocks(ctx, name, box, blocks);
    free(blocks);
    return ok;
}

bool image_write(GlContext *ctx, const ImageName *name, TexelBox box, const PixelBlock *texels)
{
    const TextureImage *image = named_image(name);
    if (format_is_s3tc(image->format))
        return compress_and_write(ctx, name, box, texels);
    if (!image->host) {
        const GpuRegion region = region_of(image, box);
        return gpu_image_write(gl_recorder(ctx), &region, aspect_of(texels->form), texels->data,
                               (GpuPitch){texels->row_pitch, texels->image_pitch});
    }

    const PixelBlock to = pixel_block_tight(texels->form, image->host, image->extent);
    const size_t size = pixel_form_size(to.form);
    for (uint32_t z = 0; to.form == format_form(image->format) && z < box.extent.depth; z++)
        for (uint32_t y = 0; y < box.extent.height; y++)
            memcpy(image->host + (box.z + z) * to.image_pitch + (box.y + y) * to.row_pitch + box.x * size,
                   (const uint8_t *)texels->data + z * texels->image_pitch + y * texels->row_pitch,
                   box.extent.width * size);
    note_host_change(ctx, name->texture);
    return true;
}

TextureImage image_snapshot(const TextureImage *image)
{
    if (image->plane.image)
        gpu_image_ref(image->plane.image);
    return *image;
}

void image_drop_snapshot(const TextureImage *snapshot)
{
    gpu_image_unref(snapshot->plane.image);
}

static bool read_stored(GlContext *ctx, const TextureImage *image, GpuAspect aspect, void *out,
                        GpuPitch pitch)
{
    if (image->host) {
        if (aspect != GPU_ASPECT_STENCIL)
            memcpy(out, image->host, host_size(image->format, image->extent));
        return true;
    }
    const GpuRegion region = region_of(image, (TexelBox){.extent = image->extent});
    textures_unlock(ctx);
    const bool read = gpu_image_read(gl_recorder(ctx), &region, aspect, out, pitch);
    textures_lock(ctx);
    return read;
}

bool image_read_blocks(GlContext *ctx, const TextureImage *image, void *blocks)
{
    return read_stored(ctx, image, GPU_ASPECT_COLOR, blocks,
                       (GpuPitch){s3tc_row_size(format_as_s3tc(image->format), image->extent.width), 0});
}

static bool read_and_decompress(GlContext *ctx, const TextureImage *image, const PixelBlock *to)
{
    uint8_t *blocks = malloc(host_size(image->format, image->extent));
    const bool ok = blocks && image_read_blocks(ctx, image, blocks);
    if (ok)
        s3tc_decode(format_as_s3tc(image->format), blocks, image->extent.width, image->extent.height, to);
    free(blocks);
    return ok;
}

PixelBlock image_read(GlContext *ctx, const TextureImage *image, PixelForm form)
{
    PixelBlock block =
        pixel_block_tight(form, calloc(extent_texels(image->extent), pixel_form_size(form)), image->extent);
    if (block.data &&
        !(format_is_s3tc(image->format) ? read_and_decompress(ctx, image, &block)
                                        : read_stored(ctx, image, aspect_of(form), block.data,
                                                      (GpuPitch){block.row_pitch, block.image_pitch}))) {
        free(block.data);
        block.data = NULL;
    }
    return block;
}

static bool is_gathered(Texture *texture, unsigned base, unsigned levels)
{
    const GpuPlane *first = &texture_image(texture, 0, base)->plane;
    for (unsigned i = 0; i < levels * target_faces(texture->target); i++) {
        const GpuPlane *plane = &texture_image(texture, i / levels, base + i % levels)->plane;
        if (plane->image != first->image || plane->level != first->level + i % levels)
            return false;
    }
    return true;
}

bool texture_gather(GlContext *ctx, Texture *texture, unsigned base, unsigned levels)
{
    if (is_gathered(texture, base, levels))
        return true;
    const TextureImage *first = texture_image(texture, 0, base);
    GpuImage *chain = texture_create_chain(ctx, texture, first->format->stored, first->extent,
                                           levels > 1 ? extent_levels(first->extent) : 1);
    bool ok = chain;
    for (unsigned i = 0; ok && i < levels * target_faces(texture->target); i++) {
        TextureImage *image = texture_image(texture, i / levels, base + i % levels);
        const GpuRegion from = region_of(image, (TexelBox){.extent = image->extent});
        const GpuPlane to = {chain, i % levels, i / levels};
        ok = gpu_image_copy(gl_recorder(ctx), &to, 0, 0, &from);
        if (ok) {
            gpu_image_unref(image->plane.image);
            image->plane = to;
            gpu_image_ref(chain);
        }
    }
    gpu_image_unref(chain);
    texture_changed(ctx, texture);
    return ok;
}

TextureImageInfo texture_image_info(GlContext *ctx, Texture *texture, unsigned face, unsigned level)
{
    TextureImageInfo info = {0};
    mutex_lock(&ctx->shared->lock);
    const TextureImage *image = texture_image(texture, face, level);
    if (image->format) {
        const PixelExtent interior = image_interior(image, texture->target);
        info = (TextureImageInfo){interior.width, interior.height, interior.depth, image->format, {0}};
        if (image->plane.image && !format_is_s3tc(image->format))
            info.plane =
                (GpuPlane){gpu_image_ref(image->plane.image), image->plane.level, image->plane.layer};
    }
    mutex_unlock(&ctx->shared->lock);
    return info;
}
