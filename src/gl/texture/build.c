/* Images that live on the host become something that the device can sample. */
#include <stdlib.h>

#include "gl/texture/object.h"

static bool upload(GlContext *ctx, const GpuPlane *to, int32_t y, PixelExtent extent, const PixelBlock *block,
                   size_t offset)
{
    const GpuRegion region = {*to, {0, y, (int32_t)extent.width, (int32_t)extent.height}, extent.depth};
    return gpu_image_write(
        gl_recorder(ctx), &region, block->form == PIXEL_FORM_DEPTH ? GPU_ASPECT_DEPTH : GPU_ASPECT_COLOR,
        (const uint8_t *)block->data + offset, (GpuPitch){block->row_pitch, block->image_pitch});
}

static bool upload_interior(GlContext *ctx, const GpuPlane *to, const TextureImage *image,
                            TextureTarget target, const PixelBlock *block)
{
    const unsigned dimensions = target_dimensions(target);
    const size_t corner = pixel_form_size(block->form) + (dimensions > 1 ? block->row_pitch : 0) +
                          (dimensions > 2 ? block->image_pitch : 0);
    return upload(ctx, to, 0, image_interior(image, target), block, image->border * corner);
}

/* Which texel of an axis stands at a place in the atlas. Only two wrap modes ever reach the border itself. */
static uint32_t source_texel(uint32_t place, uint32_t size, GLenum wrap)
{
    if (size == 1)
        return 0;
    if ((place > 0 && place < size - 1) || wrap == GL_CLAMP || wrap == GL_CLAMP_TO_BORDER)
        return place;
    return (place == 0) == (wrap == GL_REPEAT) ? size - 2 : 1;
}

static bool upload_to_atlas(GlContext *ctx, GpuImage *atlas, int32_t *row, const Texture *texture,
                            PixelExtent extent, const PixelBlock *block)
{
    const GLenum *wrap = texture->parameters.wrap;
    const PixelExtent padded = {extent.width, MAX(extent.height, 3), extent.depth};
    uint32_t *texels = calloc(extent_texels(padded), sizeof *texels), *out = texels;
    for (uint32_t z = 0; texels && z < padded.depth; z++) {
        for (uint32_t y = 0; y < padded.height; y++) {
            const uint8_t *from = (const uint8_t *)block->data +
                                  source_texel(z, extent.depth, wrap[2]) * block->image_pitch +
                                  source_texel(y, extent.height, wrap[1]) * block->row_pitch;
            for (uint32_t x = 0; x < padded.width; x++)
                *out++ = ((const uint32_t *)from)[source_texel(x, extent.width, wrap[0])];
        }
    }
    const PixelBlock whole = pixel_block_tight(block->form, texels, padded);
    const bool ok = texels && upload(ctx, &(GpuPlane){.image = atlas}, *row, padded, &whole, 0);
    *row += (int32_t)padded.height;
    free(texels);
    return ok;
}

PixelExtent texture_atlas_extent(Texture *texture, unsigned base, unsigned levels)
{
    PixelExtent extent = texture_image(texture, 0, base)->extent;
    extent.height = 0;
    for (unsigned level = base; level < base + levels; level++)
        extent.height += MAX(texture_image(texture, 0, level)->extent.height, 3);
    return extent;
}

GpuImage *texture_build(GlContext *ctx, Texture *texture, unsigned base, unsigned levels,
                        const Palette *palette, bool atlas)
{
    LOG_ONCE(LOG_DEBUG,
             "slow path: paletted, bordered and undecodable textures are rebuilt whole after each change");
    const TextureImage *first = texture_image(texture, 0, base);
    const GpuFormat format = format_has_depth(first->format) ? first->format->stored : GPU_FORMAT_RGBA8;
    GpuImage *built =
        atlas ? texture_create_chain(ctx, texture, format, texture_atlas_extent(texture, base, levels), 1)
              : texture_create_chain(ctx, texture, format, image_interior(first, texture->target), levels);
    bool ok = built;
    int32_t row = 0;
    for (unsigned i = 0; ok && i < levels * target_faces(texture->target); i++) {
        const TextureImage *image = texture_image(texture, i / levels, base + i % levels);
        const PixelBlock block = format_is_paletted(image->format)
                                     ? image_read_through(image, palette)
                                     : image_read(ctx, image, format_form(image->format));
        ok = block.data && (atlas ? upload_to_atlas(ctx, built, &row, texture, image->extent, &block)
                                  : upload_interior(ctx, &(GpuPlane){built, i % levels, i / levels}, image,
                                                    texture->target, &block));
        free(block.data);
    }
    if (!ok)
        gpu_image_unref(built);
    return ok ? built : NULL;
}
