/* A texture as a draw needs it: complete, in one device image, and with its sampler. */
#include <math.h>

#include "gl/texture/object.h"

/* Section 3.8.10. The levels that are sampled, or zero when it is incomplete. */
static unsigned complete_levels(const GlContext *ctx, Texture *texture)
{
    const TextureParameters *parameters = &texture->parameters;
    if (!texture_has_base(texture))
        return 0;
    if (!filter_has_mipmaps(parameters->min_filter))
        return 1;
    if (parameters->max_level < parameters->base_level)
        return 0;

    const unsigned base = (unsigned)parameters->base_level,
                   levels = texture_last_level(ctx, texture, 0) - base + 1;
    const TextureImage *first = texture_image(texture, 0, base);
    for (unsigned i = 0; i < levels * target_faces(texture->target); i++) {
        const TextureImage *image = texture_image(texture, i / levels, base + i % levels);
        const PixelExtent has = image_interior(image, texture->target),
                          needs = extent_minified(image_interior(first, texture->target), i % levels);
        if (!image_is_like(image, first) || memcmp(&has, &needs, sizeof has) != 0)
            return 0;
    }
    return levels;
}

static bool is_linear(GLenum filter)
{
    return filter == GL_LINEAR || filter == GL_LINEAR_MIPMAP_NEAREST || filter == GL_LINEAR_MIPMAP_LINEAR;
}

static GpuSampler describe_filters(const GlContext *ctx, const TextureParameters *parameters, unsigned levels)
{
    const GLenum min = parameters->min_filter;
    GpuSampler sampler = {
        .linear_min = is_linear(min),
        .linear_mag = is_linear(parameters->mag_filter),
        .mipmap = levels == 1                       ? GPU_MIPMAP_NONE
                  : min >= GL_NEAREST_MIPMAP_LINEAR ? GPU_MIPMAP_LINEAR
                                                    : GPU_MIPMAP_NEAREST,
    };
    if (sampler.mipmap || sampler.linear_min != sampler.linear_mag) {
        sampler.min_lod = clamp_float(parameters->min_lod, 0, MAX_LEVELS);
        sampler.max_lod = clamp_float(parameters->max_lod, 0, MAX_LEVELS);
    }
    if (parameters->anisotropy > 1 && ctx->caps->max_anisotropy > 1 && sampler.linear_min &&
        sampler.linear_mag)
        sampler.anisotropy = MIN(parameters->anisotropy, ctx->caps->max_anisotropy);
    return sampler;
}

/* Returns whether any lookup can reach the border. */
static bool describe_wrapping(const Texture *texture, GpuSampler *sampler, TextureTraits *traits)
{
    bool reaches_border = false;
    for (unsigned axis = 0; axis < 3; axis++) {
        const bool wraps = axis < target_dimensions(texture->target) && texture->target != TEXTURE_CUBE;
        const GLenum mode = wraps ? texture->parameters.wrap[axis] : GL_CLAMP_TO_EDGE;
        const bool half = mode == GL_CLAMP && (sampler->linear_min || sampler->linear_mag);
        sampler->wrap[axis] = mode == GL_REPEAT                    ? GPU_WRAP_REPEAT
                              : mode == GL_MIRRORED_REPEAT         ? GPU_WRAP_MIRROR
                              : half || mode == GL_CLAMP_TO_BORDER ? GPU_WRAP_BORDER
                                                                   : GPU_WRAP_EDGE;
        traits->sampling |= half ? SAMPLE_CLAMP_S << axis : 0;
        reaches_border |= sampler->wrap[axis] == GPU_WRAP_BORDER;
    }
    return reaches_border;
}

static void describe_border_color(Vec4 color, GLenum base, GpuSampler *sampler, TextureTraits *traits)
{
    const bool has_alpha = base == GL_RGBA || base == GL_ALPHA || base == GL_LUMINANCE_ALPHA;
    const float first = base == GL_ALPHA ? color.w : color.x;
    const bool uniform = (!has_alpha || color.w == first) &&
                         ((base != GL_RGB && base != GL_RGBA) || (color.y == first && color.z == first));
    if (uniform && (first == 0 || first == 1)) {
        sampler->white_border = first == 1;
    } else {
        traits->sampling |= SAMPLE_BORDER_COLOR;
        traits->border_color = color;
    }
}

/* The shader does the wrapping and chooses the levels. */
static void describe_atlas(const Texture *texture, PixelExtent size, unsigned levels, GpuSampler *sampler,
                           TextureTraits *traits)
{
    const TextureParameters *parameters = &texture->parameters;
    unsigned bits = (sampler->linear_mag ? BORDERED_LINEAR_MAG : 0) |
                    (sampler->linear_min ? BORDERED_LINEAR_MIN : 0) |
                    (sampler->mipmap == GPU_MIPMAP_LINEAR ? BORDERED_LINEAR_MIPMAP : 0);
    for (unsigned axis = 0; axis < 3; axis++) {
        const GLenum mode = parameters->wrap[axis];
        bits |= (mode == GL_REPEAT            ? BORDERED_REPEAT
                 : mode == GL_MIRRORED_REPEAT ? BORDERED_MIRROR
                 : mode == GL_CLAMP_TO_BORDER ? BORDERED_BEYOND
                                              : BORDERED_CLAMP)
                << 2 * axis;
    }
    traits->sampler = (uint8_t)(SAMPLER_1D_BORDERED + target_dimensions(texture->target) - 1);
    traits->sampling = 0;
    traits->parameters[0] = vec4_make((float)size.width, (float)size.height, (float)size.depth, (float)bits);
    traits->parameters[1] = vec4_make(0, parameters->min_lod, parameters->max_lod, (float)(levels - 1));
    *sampler = (GpuSampler){true, true, .wrap = {GPU_WRAP_EDGE, GPU_WRAP_EDGE, GPU_WRAP_EDGE}};
}

static void describe_depth(const GlContext *ctx, const TextureParameters *parameters, GpuSampler *sampler,
                           TextureTraits *traits)
{
    if (parameters->compare_mode == GL_COMPARE_R_TO_TEXTURE) {
        traits->sampler += SAMPLER_1D_SHADOW - SAMPLER_1D;
        sampler->compare = (uint8_t)(1 + ffp_compare_op(parameters->compare_func));
    } else if (!ctx->caps->filters_depth && sampler->linear_min && sampler->linear_mag && !sampler->mipmap) {
        traits->sampler += SAMPLER_1D_GATHERED - SAMPLER_1D;
    }
}

static bool fits_atlas(const GlContext *ctx, Texture *texture, unsigned levels)
{
    const PixelExtent extent =
        texture_atlas_extent(texture, (unsigned)texture->parameters.base_level, levels);
    return MAX(MAX(extent.width, extent.height), extent.depth) <= texture_max_size(ctx, texture->target);
}

/* Returns whether the texture is sampled from an atlas. */
static bool describe(const GlContext *ctx, Texture *texture, unsigned levels, const Palette *palette)
{
    static const uint8_t samplers[] = {SAMPLER_1D, SAMPLER_2D, SAMPLER_RECTANGLE, SAMPLER_3D, SAMPLER_CUBE};
    const TextureParameters *parameters = &texture->parameters;
    const TextureImage *first = texture_image(texture, 0, (unsigned)parameters->base_level);
    const PixelExtent size = image_interior(first, texture->target);
    const GLenum base = palette ? palette->format->base : first->format->base;
    const bool depth = format_has_depth(first->format);
    TextureTraits *traits = &texture->traits;
    GpuSampler *sampler = &texture->sampled.sampler;

    *traits =
        (TextureTraits){samplers[texture->target],
                        .base_format = (uint8_t)format_shader_base(depth ? parameters->depth_mode : base)};
    *sampler = describe_filters(ctx, parameters, levels);
    if (depth && parameters->depth_mode == GL_ALPHA)
        traits->base_format = BASE_DEPTH_AS_ALPHA;
    if (depth && texture->target != TEXTURE_CUBE)
        describe_depth(ctx, parameters, sampler, traits);
    if (texture->target == TEXTURE_RECTANGLE)
        traits->parameters[0] = vec4_make((float)size.width, (float)size.height, 0, 0);
    if (!describe_wrapping(texture, sampler, traits))
        return false;

    if (first->border && !depth && fits_atlas(ctx, texture, levels)) {
        describe_atlas(texture, size, levels, sampler, traits);
        return true;
    }
    if (first->border)
        LOG_ONCE(LOG_WARNING,
                 "depth textures and the largest ones use the border colour in place of border texels");
    describe_border_color(parameters->border_color, base, sampler, traits);
    return false;
}

/* False when out of memory. */
static bool prepare(GlContext *ctx, Texture *texture, const Palette *palette)
{
    GpuTexture *sampled = &texture->sampled;
    GpuImage *old = sampled->image;
    const unsigned base = (unsigned)texture->parameters.base_level, levels = complete_levels(ctx, texture);
    const TextureImage *first = levels ? texture_image(texture, 0, base) : NULL;
    const bool paletted = first && format_is_paletted(first->format),
               usable = first && (!paletted || palette->size);
    const bool atlas = usable && describe(ctx, texture, levels, paletted ? palette : NULL);
    sampled->level_count = (uint8_t)(atlas ? 1 : levels);
    if (!usable) {
        sampled->image = NULL;
    } else if (first->host) {
        const bool fresh = texture->built && (!paletted || texture->palette_revision == palette->revision);
        sampled->image =
            fresh ? gpu_image_ref(old) : texture_build(ctx, texture, base, levels, palette, atlas);
        sampled->base_level = 0;
    } else {
        sampled->image =
            texture_gather(ctx, texture, base, levels) ? gpu_image_ref(first->plane.image) : NULL;
        sampled->base_level = (uint8_t)first->plane.level;
    }
    gpu_image_unref(old);
    texture->built = sampled->image && first->host;
    texture->palette_revision = palette->revision;
    return texture->resolved = sampled->image || !usable;
}

void texture_resolve(GlContext *ctx, unsigned unit, TextureTraits *traits, GpuTexture *out)
{
    const TextureUnit *state = &ctx->texture.units[unit];
    int target = TEXTURE_TARGET_COUNT - 1;
    while (target >= 0 && !state->enabled[target])
        target--;
    *traits = (TextureTraits){0};
    *out = (GpuTexture){0};
    if (target < 0)
        return;

    Texture *texture = state->bound[target];
    mutex_lock(&ctx->shared->lock);
    const Palette *palette = texture_palette(ctx, texture);
    if (!texture->resolved || texture->palette_revision != palette->revision) {
        mutex_unlock(&ctx->shared->lock);
        textures_lock(ctx);
        gl_check_memory(ctx, prepare(ctx, texture, palette));
    }
    if (texture->sampled.image) {
        const float sum = texture->parameters.lod_bias + state->env.lod_bias, most = ctx->caps->max_lod_bias;
        const float bias = sum == 0 ? 0 : roundf(clamp_float(sum, -most, most) * 256) / 256;
        *traits = texture->traits;
        *out = texture->sampled;
        gpu_image_ref(out->image);
        if (SAMPLER_IS_BORDERED(traits->sampler))
            traits->parameters[1].x = bias;
        else if (out->sampler.max_lod > 0)
            out->sampler.lod_bias = bias;
    }
    mutex_unlock(&ctx->shared->lock);
}
