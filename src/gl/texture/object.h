/* Texture objects and their images. Whatever reads or changes an image holds the share group's lock.
 *
 * An image that the device can sample as it is lives there alone, in a mipmap chain guessed from its size; if
 * the guess turns out wrong, the first draw gathers the levels into a new chain. Any other image (paletted,
 * bordered, or S3TC that the device lacks) lives on the host, and the first draw after a change builds what
 * is sampled from it. */
#pragma once

#include "gl/context.h"
#include "gl/texture/format.h"

enum { MAX_LEVELS = 15, CUBE_FACES = 6 };

typedef struct TextureImage {
    const TextureFormat *format; /* NULL when undefined */
    PixelExtent extent;          /* with the border */
    uint32_t border;
    GpuPlane plane; /* a counted reference; or, */
    uint8_t *host;  /* tightly packed. An empty image has neither. */
} TextureImage;

typedef struct TextureParameters {
    GLenum min_filter, mag_filter, wrap[3];
    GLenum depth_mode, compare_mode, compare_func;
    GLint base_level, max_level, generate_mipmap;
    float min_lod, max_lod, lod_bias, anisotropy, priority;
    Vec4 border_color;
} TextureParameters;

struct Texture {
    atomic_uint references;
    GLuint name;
    TextureTarget target;
    TextureParameters parameters;
    Palette palette;

    bool resolved; /* nothing has changed since the next three were made */
    TextureTraits traits;
    GpuTexture sampled; /* a counted reference */
    uint64_t palette_revision;
    bool built; /* `sampled.image` was built from host images that have not changed */

    TextureImage images[]; /* MAX_LEVELS for each face */
};

/* What a command's target names. */
typedef struct ImageName {
    Texture *texture;
    unsigned face, level;
    bool proxy;
} ImageName;

/* A box of texels; the origin counts the border. */
typedef struct TexelBox {
    uint32_t x, y, z;
    PixelExtent extent;
} TexelBox;

static inline unsigned target_dimensions(TextureTarget target)
{
    return target == TEXTURE_1D ? 1 : target == TEXTURE_3D ? 3 : 2;
}

static inline unsigned target_faces(TextureTarget target)
{
    return target == TEXTURE_CUBE ? CUBE_FACES : 1;
}

static inline TextureImage *texture_image(Texture *texture, unsigned face, unsigned level)
{
    return &texture->images[face * MAX_LEVELS + level];
}

static inline TextureImage *named_image(const ImageName *name)
{
    return texture_image(name->texture, name->face, name->level);
}

static inline bool extent_is_empty(PixelExtent extent)
{
    return !extent.width || !extent.height || !extent.depth;
}

static inline size_t extent_texels(PixelExtent extent)
{
    return size_multiply(size_multiply(extent.width, extent.height), extent.depth);
}

static inline PixelExtent extent_minified(PixelExtent extent, unsigned levels)
{
    return (PixelExtent){MAX(extent.width >> levels, 1), MAX(extent.height >> levels, 1),
                         MAX(extent.depth >> levels, 1)};
}

/* The levels of a whole chain. */
static inline unsigned extent_levels(PixelExtent extent)
{
    return 32 - (unsigned)__builtin_clz(extent.width | extent.height | extent.depth);
}

/* Adds `by` texels on both sides of each of the target's dimensions. */
static inline PixelExtent extent_grown(PixelExtent extent, TextureTarget target, int by)
{
    const unsigned dimensions = target_dimensions(target), growth = 2 * (unsigned)by;
    return (PixelExtent){extent.width + growth, extent.height + (dimensions > 1 ? growth : 0),
                         extent.depth + (dimensions > 2 ? growth : 0)};
}

static inline PixelExtent image_interior(const TextureImage *image, TextureTarget target)
{
    return extent_grown(image->extent, target, -(int)image->border);
}

/* Whether an image may stand in one texture with another that is defined. Programs mix names such as 3 and
 * GL_RGB8. */
static inline bool image_is_like(const TextureImage *image, const TextureImage *other)
{
    return image->format && image->format->base == other->format->base &&
           image->format->stored == other->format->stored && image->border == other->border;
}

static inline bool filter_has_mipmaps(GLenum filter)
{
    return filter != GL_NEAREST && filter != GL_LINEAR;
}

/* object.c. Each that returns NULL or false has raised its error. */

/* The active unit's texture of a target that glBindTexture takes. */
Texture *texture_bound_to(GlContext *ctx, GLenum target);

/* `dimensions` is zero to take any. */
MUST_CHECK bool texture_name_image(GlContext *ctx, GLenum target, GLint level, unsigned dimensions,
                                   bool allow_proxy, ImageName *out);

/* Takes the share group's lock for work that uses the recorder, having first done what may block. */
void textures_lock(GlContext *ctx);
void textures_unlock(GlContext *ctx);

/* Call after any change. */
void texture_changed(GlContext *ctx, Texture *texture);

/* storage.c. Each that fails is out of memory. */

/* Gives an image a new format and size, and zeroes or leaves what it holds. */
MUST_CHECK bool image_define(GlContext *ctx, const ImageName *name, const TextureFormat *format,
                             PixelExtent extent, uint32_t border);
void image_release(TextureImage *image);

/* Texels in the format's form, or stencil. A box of S3TC is made of whole blocks. */
MUST_CHECK bool image_write(GlContext *ctx, const ImageName *name, TexelBox box, const PixelBlock *texels);
MUST_CHECK bool image_write_blocks(GlContext *ctx, const ImageName *name, TexelBox box, const void *blocks);

/* Reading an image on the device releases the lock for the wait. So it is read through a snapshot, which has
 * its own reference, and what was known of the texture is checked again afterwards. */
TextureImage image_snapshot(const TextureImage *image);
void image_drop_snapshot(const TextureImage *snapshot);

static inline bool image_has_shape(const TextureImage *image, const TextureImage *snapshot)
{
    return image->format == snapshot->format && image->border == snapshot->border &&
           !memcmp(&image->extent, &snapshot->extent, sizeof image->extent);
}

/* All of an image that is not empty, tightly packed. The caller frees the result's data, which may be NULL.
 */
PixelBlock image_read(GlContext *ctx, const TextureImage *image, PixelForm form);
MUST_CHECK bool image_read_blocks(GlContext *ctx, const TextureImage *image, void *blocks);

/* A device image for levels of a texture. */
GpuImage *texture_create_chain(GlContext *ctx, const Texture *texture, GpuFormat format, PixelExtent extent,
                               unsigned levels);

/* Brings consistent device images into one chain. */
MUST_CHECK bool texture_gather(GlContext *ctx, Texture *texture, unsigned base, unsigned levels);

/* build.c: what is sampled of consistent host images. `atlas` keeps their borders, as sampling.glsl has them.
 */
GpuImage *texture_build(GlContext *ctx, Texture *texture, unsigned base, unsigned levels,
                        const Palette *palette, bool atlas);
PixelExtent texture_atlas_extent(Texture *texture, unsigned base, unsigned levels);

/* mipmap.c */

/* Regenerates a face's levels if the image is its base and GL_GENERATE_MIPMAP is on. May release the lock. */
MUST_CHECK bool texture_follow_base(GlContext *ctx, const ImageName *name);

/* The last level that the base level and the parameters allow. */
unsigned texture_last_level(const GlContext *ctx, Texture *texture, unsigned face);

/* Whether there is a base image, and for a cube six alike. */
bool texture_has_base(Texture *texture);

/* palette.c: the one that a texture's indices go through. */
const Palette *texture_palette(const GlContext *ctx, const Texture *texture);

/* As image_read, for a paletted image's colours. */
PixelBlock image_read_through(const TextureImage *image, const Palette *palette);
