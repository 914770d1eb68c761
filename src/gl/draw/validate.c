/* Dirty GL state becomes derived state. */
#include <math.h>

#include "gl/draw/validate.h"

/* Gives up the border colours of the last units if their second lookups would not fit the device. */
static void fit_slots(const GlContext *ctx, Derived *derived)
{
    unsigned slots = 1 + (unsigned)__builtin_popcount(derived->units);
    for (uint32_t rest = derived->units; rest;) {
        TextureTraits *traits = &derived->traits[take_bit(&rest)];
        if (traits->sampling & SAMPLE_BORDER_COLOR && ++slots > ctx->caps->max_image_slots) {
            LOG_ONCE(LOG_WARNING, "the device has too few samplers for a border colour on every unit");
            traits->sampling &= (uint8_t)~SAMPLE_BORDER_COLOR;
        }
    }
}

static uint32_t enabled_units(const GlContext *ctx)
{
    static const bool none[TEXTURE_TARGET_COUNT];
    uint32_t units = 0;
    for (unsigned unit = 0; unit < MAX_TEXTURE_UNITS; unit++)
        units |= memcmp(ctx->texture.units[unit].enabled, none, sizeof none) != 0 ? BIT(unit) : 0;
    return units;
}

/* Returns the Dirty bits that follow from it. */
static uint32_t update_textures(GlContext *ctx, Derived *derived)
{
    const uint32_t before = derived->units;
    uint32_t dirty = 0;
    derived->units = 0;
    for (uint32_t rest = before | derived->enabled_units; rest;) {
        const unsigned unit = take_bit(&rest);
        TextureTraits traits;
        GpuImage *old = derived->textures[unit].image;
        texture_resolve(ctx, unit, &traits, &derived->textures[unit]);
        gpu_image_unref(old);
        derived->units |= traits.sampler ? BIT(unit) : 0;
        if (memcmp(&traits, &derived->traits[unit], sizeof traits) != 0) {
            derived->traits[unit] = traits;
            dirty = DIRTY_TEXENV;
        }
    }
    if (dirty)
        fit_slots(ctx, derived);
    derived->stale |= STALE_TEXTURES;
    return derived->units == before ? dirty : dirty | DIRTY_TEXCOORDS | DIRTY_RASTER;
}

static void update_units(const GlContext *ctx, Derived *derived, uint32_t dirty)
{
    const uint32_t units = derived->units | (derived->shader.texture_slots & (BIT(MAX_TEXTURE_UNITS) - 1));
    for (uint32_t rest = units; rest;) {
        const unsigned unit = take_bit(&rest);
        const TextureUnit *state = &ctx->texture.units[unit];
        const bool on = derived->units & BIT(unit);
        if (dirty & DIRTY_TEXENV)
            ffp_texture_unit(unit, &state->env, derived->traits, &derived->shader, &derived->fragment);
        if (dirty & DIRTY_TEXCOORDS)
            ffp_texcoords(unit, on ? state->gen : NULL, on ? ctx->matrices.texture[unit].top : NULL,
                          &derived->shader, &derived->vertex);
    }
}

/* Returns the Dirty bits that follow from it. */
static uint32_t update_stencil(const GlContext *ctx, Derived *derived)
{
    GpuStencil *values = derived->dynamic.stencil;
    const StencilFace *tests = derived->raster.stencil;
    for (unsigned face = FACE_FRONT; face <= FACE_BACK; face++) {
        const StencilSideState *side = stencil_of_face(&ctx->stencil, face);
        values[face] = (GpuStencil){.reference = (uint8_t)clamp_int(side->reference, 0, UINT8_MAX),
                                    .compare_mask = (uint8_t)side->value_mask,
                                    .write_mask = (uint8_t)side->write_mask};
    }
    const bool had_two = derived->has_two_stencils;
    derived->has_two_stencils =
        derived->raster.stencil_test && (memcmp(&values[0], &values[1], sizeof *values) != 0 ||
                                         memcmp(&tests[0], &tests[1], sizeof *tests) != 0);
    return derived->has_two_stencils != had_two ? DIRTY_RASTER : 0;
}

/* Likewise. */
static uint32_t update_output(const GlContext *ctx, Derived *derived)
{
    const DrawBuffers *buffers = derived->buffers;
    const OutputState output = {
        &ctx->color,
        &ctx->depth,
        &ctx->stencil,
        &ctx->multisample,
        .color_buffers = buffers->target.color_count,
        .samples = buffers->target.samples,
        .has_alpha = buffers->bits.alpha,
        .has_depth = buffers->bits.depth,
        .has_stencil = buffers->bits.stencil,
        .device_logic_op = ctx->caps->logic_op,
    };
    ffp_output(&output, &derived->shader, &derived->raster);
    derived->dynamic.blend_color = ctx->color.blend_color;
    return derived->raster.stencil_test || derived->has_two_stencils ? update_stencil(ctx, derived) : 0;
}

static void update_viewport(const GlContext *ctx, Derived *derived)
{
    GpuDynamic *dynamic = &derived->dynamic;
    const Rect whole = {0, 0, (int32_t)derived->buffers->target.width,
                        (int32_t)derived->buffers->target.height};
    dynamic->scissor = ctx->scissor.test ? rect_intersect(whole, ctx->scissor.box) : whole;
    dynamic->depth_near = (float)ctx->viewport.depth_range[0];
    dynamic->depth_far = (float)ctx->viewport.depth_range[1];

    /* One that touches the target also lies within Vulkan's bounds. */
    dynamic->viewport =
        rect_is_empty(rect_intersect(whole, ctx->viewport.rect)) ? (Rect){0} : ctx->viewport.rect;
    derived->vertex.half_viewport =
        vec4_make((float)ctx->viewport.rect.width / 2, (float)ctx->viewport.rect.height / 2, 0, 0);
    derived->visible = !rect_is_empty(dynamic->scissor);
}

static void update_rasterisation(const GlContext *ctx, Derived *derived)
{
    derived->dynamic.line_width = clamp_float(floorf(ctx->line.width + 0.5f), 1, ctx->caps->max_line_width);
    derived->dynamic.stipple_factor = ctx->line.stipple ? (uint16_t)ctx->line.stipple_factor : 0;
    derived->dynamic.stipple_pattern = ctx->line.stipple ? (uint16_t)ctx->line.stipple_pattern : 0;
    ffp_points(&ctx->point, draw_is_multisampled(ctx), &derived->shader, &derived->vertex);
    if (ctx->polygon.stipple)
        memcpy(derived->fragment.stipple, ctx->polygon_stipple, sizeof ctx->polygon_stipple);

    for (Topology topology = TOPOLOGY_POINTS; topology <= TOPOLOGY_TRIANGLES; topology++)
        derived->assemblies[topology] = (uint8_t)assembly_of_state(ctx, topology);

    if (ctx->line.stipple) {
        derived->fragment.alpha.y = (float)ctx->line.stipple_pattern;
        derived->fragment.alpha.z = (float)ctx->line.stipple_factor;
    }
}

/* With float depth, Vulkan's unit of bias is the last place of the depth itself, which near the eye is far
 * less than the transform's rounding. The shader then adds the units, at a size that holds at any depth. */
static void update_polygon_offset(const GlContext *ctx, Derived *derived)
{
    const float unit = 0x1p-23f, range = derived->dynamic.depth_far - derived->dynamic.depth_near;
    const PolygonState *polygon = &ctx->polygon;
    const bool is_on = polygon->offset_fill || polygon->offset_line;
    const float units = is_on ? polygon->offset_units : 0;
    const bool is_float = ctx->caps->depth_is_float && derived->buffers && derived->buffers->bits.depth > 16;
    const float offset = is_float && range != 0 ? 2 * units * unit / range : 0;
    const bool by_shader = offset != 0 && isfinite(offset);

    derived->dynamic.depth_bias_factor = is_on ? polygon->offset_factor : 0;
    derived->dynamic.depth_bias_units = by_shader ? 0 : units;
    derived->vertex.depth_offset.x = by_shader ? offset : 0;
    if (by_shader != key_get(&derived->shader, KEY_DEPTH_OFFSET)) {
        key_set(&derived->shader, KEY_DEPTH_OFFSET, by_shader ? 1 : 0);
        derived->stale |= STALE_KEY;
    }
}

static void update_clamped_depth(const GlContext *ctx, Derived *derived)
{
    const GpuDynamic *dynamic = &derived->dynamic;
    const float unit = derived->buffers && derived->buffers->bits.depth == 16 ? 0x1p-16f : 0x1p-23f;
    if (!ctx->caps->depth_clamp) {
        derived->fragment.depth = vec4_make(dynamic->depth_near, dynamic->depth_far,
                                            dynamic->depth_bias_factor, dynamic->depth_bias_units * unit);
        derived->stale |= STALE_FRAGMENT_BLOCK;
    }
}

static void update_needs(GlContext *ctx, Derived *derived)
{
    ShaderKey *shader = &derived->shader;
    key_set(shader, KEY_COLOR_SUM,
            ctx->lighting.enabled ? key_get(shader, KEY_SEPARATE_SPECULAR) : ctx->fog.color_sum);
    const VertexNeeds needs = ffp_vertex_needs(shader);
    if (needs.attribs != derived->needs.attribs || needs.eye_position != derived->needs.eye_position)
        gl_touch(ctx, DIRTY_OBJECT);
    derived->needs = needs;
    key_set(shader, KEY_NORMALIZE, ctx->transform.normalize && needs.attribs & BIT(ATTRIB_NORMAL));
}

static uint32_t update_target(GlContext *ctx, Derived *derived)
{
    derived->buffers = framebuffer_for_drawing(ctx);
    derived->visible = false;
    derived->stale |= STALE_TARGET;
    return DIRTY_OUTPUT | DIRTY_VIEWPORT | DIRTY_RASTER;
}

void draw_update_derived(GlContext *ctx)
{
    enum {
        VERTEX_STAGE = DIRTY_LIGHTING | DIRTY_TRANSFORM | DIRTY_TEXCOORDS | DIRTY_RASTER,
        FRAGMENT_STAGE = DIRTY_TEXENV | DIRTY_FOG | DIRTY_ALPHA_TEST | DIRTY_RASTER,
    };
    Derived *derived = &ctx->drawing.derived;
    uint32_t dirty = ctx->dirty;
    if (dirty & DIRTY_TEXTURE_ENABLES)
        derived->enabled_units = enabled_units(ctx);
    if (dirty & (DIRTY_TEXTURES | DIRTY_TEXTURE_ENABLES))
        dirty |= update_textures(ctx, derived);
    dirty |= ctx->dirty; /* resolving a texture may have moved an attachment */
    if (dirty & DIRTY_FRAMEBUFFER)
        dirty |= update_target(ctx, derived);

    /* Without buffers every draw looks for them again, and raises the error if one is due. */
    ctx->dirty = (dirty & (DIRTY_OBJECT | DIRTY_LIGHTING) ? DIRTY_OBJECT : 0) |
                 (derived->buffers ? 0 : DIRTY_FRAMEBUFFER);

    if (dirty & (DIRTY_TEXENV | DIRTY_TEXCOORDS))
        update_units(ctx, derived, dirty);
    if (dirty & DIRTY_LIGHTING)
        ffp_lighting(&ctx->lighting, &derived->shader, &derived->vertex);
    if (dirty & DIRTY_TRANSFORM)
        ffp_clip_planes(&ctx->transform, &derived->shader, &derived->vertex);
    if (dirty & DIRTY_FOG)
        ffp_fog(&ctx->fog, &derived->shader, &derived->fragment);
    if (dirty & DIRTY_ALPHA_TEST)
        ffp_alpha_test(&ctx->color, &derived->shader, &derived->fragment);
    if (dirty & DIRTY_OUTPUT && derived->buffers)
        dirty |= update_output(ctx, derived);
    if (dirty & DIRTY_VIEWPORT && derived->buffers)
        update_viewport(ctx, derived);
    if (dirty & DIRTY_RASTER)
        update_rasterisation(ctx, derived);
    if (dirty & (DIRTY_RASTER | DIRTY_VIEWPORT))
        update_polygon_offset(ctx, derived);
    if (dirty & (VERTEX_STAGE | DIRTY_TEXENV | DIRTY_FOG))
        update_needs(ctx, derived);
    if (UNLIKELY(ctx->transform.depth_clamp))
        update_clamped_depth(ctx, derived);

    derived->stale |=
        (dirty & (VERTEX_STAGE | FRAGMENT_STAGE | DIRTY_OUTPUT) ? STALE_KEY : 0) |
        (dirty & (VERTEX_STAGE | DIRTY_FOG | DIRTY_VIEWPORT) ? STALE_VERTEX_BLOCK : 0) |
        (dirty & FRAGMENT_STAGE ? STALE_FRAGMENT_BLOCK : 0) |
        (dirty & (DIRTY_OUTPUT | DIRTY_VIEWPORT | DIRTY_RASTER | DIRTY_QUERY) ? STALE_DYNAMIC : 0);
}
