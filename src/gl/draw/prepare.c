/* Derived state and a feed become the batch's state. The batch ends at the first real difference. */
#include "gl/draw/batch.h"

static void clear_words(ShaderKey *key, unsigned first_field, unsigned last_field)
{
    for (unsigned word = FIELD_WORD(first_field); word <= FIELD_WORD(last_field); word++)
        key->words[word] = 0;
}

/* A point sprite's own coordinates stand in for these. */
static void drop_texcoords(VertexLayout *layout, uint32_t units)
{
    layout->input_mask &= (uint16_t) ~(units << ATTRIB_TEXCOORD);
    while (units)
        layout->inputs[ATTRIB_TEXCOORD + take_bit(&units)] = (VertexInput){0};
}

static void compose_transformed(const GlContext *ctx, const Feed *feed, PipelineKey *key)
{
    const PolygonState *polygon = &ctx->polygon;
    ShaderKey *shader = &key->shader;
    key_set(shader, KEY_FLAT, ctx->lighting.shade_model == GL_FLAT && feed->topology != TOPOLOGY_POINTS);
    key_set(shader, KEY_NORMAL_BYTES, feed->normal_bytes);
    key_set(shader, KEY_SIGNED_DEPTH, ctx->caps->signed_depth);
    shader->words[FIELD_WORD(KEY_PROJECTIVE(0))] |= (feed->projective & ctx->drawing.derived.units)
                                                    << FIELD_SHIFT(KEY_PROJECTIVE(0));
    if (feed->topology != TOPOLOGY_POINTS) {
        key_set(shader, KEY_POINT_ATTENUATION, false);
        key_set(shader, KEY_SPRITE_UNITS, 0);
    }
    drop_texcoords(&key->vertex, key_get(shader, KEY_SPRITE_UNITS));
    if (feed->topology != TOPOLOGY_TRIANGLES) {
        key_set(shader, KEY_TWO_SIDED, false);
        key_set(shader, KEY_TRACKED(FACE_BACK), 0);
        return;
    }
    key_set(shader, KEY_POLYGON_STIPPLE, polygon->stipple);
    if (polygon->cull)
        key->raster.cull = polygon->cull_face == GL_FRONT  ? CULL_FRONT
                           : polygon->cull_face == GL_BACK ? CULL_BACK
                                                           : CULL_BOTH;
    key->raster.clockwise = polygon->front_face == GL_CW && (polygon->cull || key_get(shader, KEY_TWO_SIDED));
    key->raster.depth_bias = polygon->offset_fill && key->raster.depth_test;
}

static void compose_raw(const Derived *derived, const RawWrites *writes, PipelineKey *key)
{
    key->shader = (ShaderKey){0};
    key_set(&key->shader, KEY_COLOR_OUTPUTS, derived->buffers->target.color_count);
    key->raster = (RasterKey){
        .color_mask = ffp_color_mask(writes->color_mask, derived->buffers->bits.alpha),
        .depth_test = writes->depth,
        .depth_write = writes->depth,
        .depth_compare = writes->depth ? COMPARE_ALWAYS : 0,
        .stencil_test = writes->stencil_mask,
        .stencil_compare = writes->stencil_mask ? COMPARE_ALWAYS : 0,
        .stencil_pass = writes->stencil_mask ? STENCIL_REPLACE : 0,
    };
}

static void compose_screen(const Derived *derived, const ScreenMode *mode, PipelineKey *key)
{
    ShaderKey *shader = &key->shader;
    if (mode->raw) {
        compose_raw(derived, &mode->writes, key);
    } else {
        clear_words(shader, KEY_LIGHTING, KEY_TEXGEN(MAX_TEXTURE_UNITS - 1, 0));
        shader->words[FIELD_WORD(KEY_PROJECTIVE(0))] |= derived->units << FIELD_SHIFT(KEY_PROJECTIVE(0));
        key_set(shader, KEY_FOG_COORDINATE, key_get(shader, KEY_FOG) != FOG_OFF);
        key_set(shader, KEY_SPRITE_UNITS, 0);
        key_set(shader, KEY_POLYGON_STIPPLE, mode->stippled);
    }
    key_set(shader, KEY_SCREEN_SPACE, true);
    key_set(shader, KEY_SHAPE, mode->shape);
    shader->texture_slots |= mode->shape >= SHAPE_COLOR_PIXELS ? BIT(SLOT_PIXELS) : 0;
}

static void update_key(GlContext *ctx, const Feed *feed)
{
    const Derived *derived = &ctx->drawing.derived;
    Batch *batch = &ctx->drawing.batch;
    PipelineKey key = {feed->layout, derived->shader, derived->raster};
    if (feed->screen_space)
        compose_screen(derived, &feed->screen, &key);
    else
        compose_transformed(ctx, feed, &key);
    key_set(&key.shader, KEY_INPUTS, key.vertex.input_mask);
    key_set(&key.shader, KEY_POINTS, feed->topology == TOPOLOGY_POINTS);
    key_set(&key.shader, KEY_LINES, feed->topology == TOPOLOGY_LINES);
    key.raster.topology = feed->topology;

    if (memcmp(&key, &batch->key, sizeof key) != 0) {
        gl_flush_batch(ctx);
        batch->state.key = batch->key = key;
        batch->state.changed |= GPU_CHANGED_KEY;
    }
}

static void update_dynamic(GlContext *ctx, const Feed *feed)
{
    const Derived *derived = &ctx->drawing.derived;
    GpuState *state = &ctx->drawing.batch.state;
    const bool raw = feed->screen_space && feed->screen.raw;
    GpuQuery *query = raw ? NULL : ctx->queries.counter;
    GpuDynamic dynamic = derived->dynamic;
    if (feed->screen_space) {
        dynamic.viewport =
            (Rect){0, 0, (int32_t)derived->buffers->target.width, (int32_t)derived->buffers->target.height};
        dynamic.depth_near = 0;
        dynamic.depth_far = dynamic.line_width = 1;
    }
    if (raw) {
        dynamic.stencil_reference = feed->screen.writes.stencil_value;
        dynamic.stencil_write_mask = feed->screen.writes.stencil_mask;
    }
    if (query != state->query || memcmp(&dynamic, &state->dynamic, sizeof dynamic) != 0) {
        gl_flush_batch(ctx);
        state->dynamic = dynamic;
        state->query = query;
        state->changed |= GPU_CHANGED_DYNAMIC;
    }
}

static void replace_image(GpuImage *old, GpuImage *next)
{
    if (next != old) {
        if (next)
            gpu_image_ref(next);
        gpu_image_unref(old);
    }
}

static void update_target(GlContext *ctx, const GpuTarget *target)
{
    GpuState *state = &ctx->drawing.batch.state;
    if (!memcmp(target, &state->target, sizeof *target))
        return;
    gl_flush_batch(ctx);
    replace_image(state->target.colors[0].image, target->colors[0].image);
    replace_image(state->target.colors[1].image, target->colors[1].image);
    replace_image(state->target.depth.image, target->depth.image);
    state->target = *target;
    state->changed |= GPU_CHANGED_TARGET;
}

static GpuTexture texture_of_slot(const Drawing *drawing, unsigned slot)
{
    if (slot == SLOT_PIXELS)
        return (GpuTexture){.image = drawing->batch.pixels, .level_count = 1};
    GpuTexture texture = drawing->derived.textures[slot % MAX_TEXTURE_UNITS];
    texture.sampler.white_border |= slot >= SLOT_WHITE;
    return texture;
}

static void update_textures(GlContext *ctx)
{
    GpuState *state = &ctx->drawing.batch.state;
    for (uint32_t rest = state->key.shader.texture_slots; rest;) {
        const unsigned slot = take_bit(&rest);
        const GpuTexture next = texture_of_slot(&ctx->drawing, slot);
        GpuTexture *bound = &state->textures[slot];
        if (next.image != bound->image || next.base_level != bound->base_level ||
            next.level_count != bound->level_count ||
            memcmp(&next.sampler, &bound->sampler, sizeof next.sampler) != 0) {
            gl_flush_batch(ctx);
            replace_image(bound->image, next.image);
            *bound = next;
            state->changed |= GPU_CHANGED_TEXTURES;
        }
    }
}

/* `copy` holds what the set was last given. Only `size` bytes matter to the shader. */
static bool update_block(GlContext *ctx, unsigned set, void *copy, const void *block, size_t size)
{
    Batch *batch = &ctx->drawing.batch;
    GpuRing *ring = &batch->uniforms[set];
    if (ring->chunk && size <= batch->block_sizes[set] && !memcmp(copy, block, size))
        return true;
    gl_flush_batch(ctx);
    if (!batch_make_room(ctx, ring, size, ctx->caps->uniform_alignment))
        return false;
    memcpy(copy, block, batch->block_sizes[set] = size);
    memcpy(ring->cursor, block, size);
    batch->state.uniforms[set] = gpu_ring_span(ring, ring->cursor);
    ring->cursor += size;
    return true;
}

static bool update_blocks(GlContext *ctx, uint32_t stale, uint32_t constants)
{
    Derived *derived = &ctx->drawing.derived;
    Batch *batch = &ctx->drawing.batch;
    const size_t units = derived->units ? 32 - (size_t)__builtin_clz(derived->units) : 0;
    const size_t vertex_size = offsetof(VertexBlock, texcoords) + units * sizeof(TexCoordBlock);
    const size_t fragment_size = ctx->polygon.stipple
                                     ? sizeof(FragmentBlock)
                                     : offsetof(FragmentBlock, units) + units * sizeof(UnitBlock);
    while (constants) {
        const unsigned attrib = take_bit(&constants);
        derived->vertex.current[attrib] = ctx->current.attribs[attrib];
    }
    return (!(stale & STALE_VERTEX_BLOCK) ||
            update_block(ctx, SET_VERTEX, &batch->vertex, &derived->vertex, vertex_size)) &&
           (!(stale & STALE_FRAGMENT_BLOCK) ||
            update_block(ctx, SET_FRAGMENT, &batch->fragment, &derived->fragment, fragment_size));
}

NOINLINE static bool update_state(GlContext *ctx, const Feed *feed, uint32_t constants)
{
    Derived *derived = &ctx->drawing.derived;
    const uint32_t stale = derived->stale;
    if (stale & STALE_TARGET)
        update_target(ctx, &derived->buffers->target);
    if (stale & STALE_KEY)
        update_key(ctx, feed);
    if (stale & (STALE_TEXTURES | STALE_KEY))
        update_textures(ctx);
    if (stale & STALE_DYNAMIC)
        update_dynamic(ctx, feed);
    if (stale & STALE_KEY)
        ctx->drawing.batch.feed = *feed;
    if (stale & (STALE_VERTEX_BLOCK | STALE_FRAGMENT_BLOCK) && !update_blocks(ctx, stale, constants))
        return false;
    derived->stale = 0;
    return true;
}

bool batch_prepare(GlContext *ctx, const Feed *feed)
{
    Drawing *drawing = &ctx->drawing;
    Derived *derived = &drawing->derived;
    const uint32_t constants = feed->screen_space ? 0 : derived->needs.attribs & ~feed->layout.input_mask;
    const uint32_t changed = drawing->changed_attribs & constants;
    if (UNLIKELY(changed)) {
        drawing->changed_attribs &= ~changed;
        gl_touch(ctx, changed & BIT(ATTRIB_COLOR) ? DIRTY_OBJECT : 0);
        derived->stale |= changed & ~BIT(ATTRIB_COLOR) ? STALE_VERTEX_BLOCK : 0;
    }
    drawing->batch.continuable = false;
    if (UNLIKELY(!(ctx->optimisations & OPTIMISE_MERGING)))
        gl_flush_batch(ctx);
    if (UNLIKELY(memcmp(feed, &drawing->batch.feed, sizeof *feed) != 0))
        derived->stale |= STALE_KEY | STALE_DYNAMIC;
    if (UNLIKELY(derived->stale) && !update_state(ctx, feed, constants & ~BIT(ATTRIB_COLOR)))
        return false;
    return (drawing->batch.object_count && (!(ctx->dirty & DIRTY_OBJECT) || feed->screen_space)) ||
           batch_update_object(ctx);
}

bool batch_prepare_arrays(GlContext *ctx, Feed feed, Topology topology)
{
    feed.topology = (uint8_t)topology;
    feed.projective |= ctx->drawing.projective & ~(feed.layout.input_mask >> ATTRIB_TEXCOORD);
    return batch_prepare(ctx, &feed);
}

Feed feed_of_arrays(const FetchPlan *plan, const VertexArrays *arrays)
{
    Feed feed = {.layout = plan->layout};
    for (uint32_t units = feed.layout.input_mask >> ATTRIB_TEXCOORD; units;) {
        const unsigned unit = take_bit(&units);
        feed.projective |= arrays->arrays[ATTRIB_TEXCOORD + unit].size == 4 ? BIT(unit) : 0;
    }
    const ComponentType normal = VERTEX_FORMAT_TYPE(feed.layout.inputs[ATTRIB_NORMAL].format);
    feed.normal_bytes = normal == COMPONENT_SSCALED8 ? 1 : normal == COMPONENT_SSCALED16 ? 2 : 0;
    return feed;
}

void drawing_note_current(GlContext *ctx)
{
    ctx->drawing.changed_attribs = ~0u;
    for (unsigned unit = 0; unit < MAX_TEXTURE_UNITS; unit++)
        ctx->drawing.projective |= ctx->current.attribs[ATTRIB_TEXCOORD + unit].w != 1 ? BIT(unit) : 0;
}

void drawing_init(GlContext *ctx)
{
    ctx->drawing.derived.stale = STALE_ALL;
    ctx->drawing.batch.state.changed = GPU_CHANGED_ALL;
    for (unsigned set = 0; set < UNIFORM_SETS; set++)
        ctx->drawing.batch.uniforms[set].kind = GPU_RING_UNIFORM;
    drawing_note_current(ctx);
}

void drawing_release(GlContext *ctx)
{
    Drawing *drawing = &ctx->drawing;
    Batch *batch = &drawing->batch;
    gl_flush_batch(ctx);
    update_target(ctx, &(GpuTarget){0});
    for (unsigned slot = 0; slot < SLOT_COUNT; slot++)
        gpu_image_unref(batch->state.textures[slot].image);
    for (unsigned unit = 0; unit < MAX_TEXTURE_UNITS; unit++)
        gpu_image_unref(drawing->derived.textures[unit].image);
    for (unsigned i = 0; i < MAX_VERTEX_BINDINGS; i++)
        gpu_ring_release(&batch->vertices[i]);
    for (unsigned set = 0; set < UNIFORM_SETS; set++)
        gpu_ring_release(&batch->uniforms[set]);
    gpu_ring_release(&batch->indices);
    gpu_ring_release(&batch->object_indices);
    bytes_free(&drawing->immediate.scratch);
    bytes_free(&drawing->immediate.materials);
    bytes_free(&drawing->immediate.elements);
    bytes_free(&drawing->fetcher.gathered);
}
