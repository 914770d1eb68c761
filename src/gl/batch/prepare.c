/* Derived state and an input become the batch's state. The batch ends at the first real difference. */
#include "gl/batch/private.h"
#include "gl/draw/validate.h"

/* What chooses a pipeline. */
typedef struct DrawKey {
    VertexLayout vertex;
    ShaderKey shader;
    RasterKey raster;
} DrawKey;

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

static void drop_point_state(ShaderKey *shader)
{
    key_set(shader, KEY_POINT_ATTENUATION, false);
    key_set(shader, KEY_SPRITE_UNITS, 0);
}

static void compose_polygons(const GlContext *ctx, bool are_outlined, DrawKey *key)
{
    const PolygonState *polygon = &ctx->polygon;
    key_set(&key->shader, KEY_POLYGON_STIPPLE, polygon->stipple && !are_outlined);
    if (polygon->cull && polygon->cull_face == GL_FRONT_AND_BACK)
        key->raster.cull = CULL_BOTH;
    else if (polygon->cull)
        key->raster.cull = polygon->cull_face == GL_FRONT ? CULL_FRONT : CULL_BACK;
    key->raster.clockwise =
        polygon->front_face == GL_CW &&
        (polygon->cull || key_get(&key->shader, KEY_TWO_SIDED) || ctx->drawing.derived.has_two_stencils);
    key->raster.depth_bias =
        (are_outlined ? polygon->offset_line : polygon->offset_fill) && key->raster.depth_test;
}

/* For what the device assembles. */
static void compose_primitives(const GlContext *ctx, const InputState *input, DrawKey *key)
{
    ShaderKey *shader = &key->shader;
    if (input->topology == TOPOLOGY_POINTS) {
        key_set(shader, KEY_POINTS, true);
        drop_texcoords(&key->vertex, key_get(shader, KEY_SPRITE_UNITS));
    } else {
        drop_point_state(shader);
    }
    if (input->topology == TOPOLOGY_TRIANGLES)
        compose_polygons(ctx, input->assembly == ASSEMBLY_OUTLINES, key);
    if (input->assembly != ASSEMBLY_LIST)
        key->raster.topology =
            input->assembly == ASSEMBLY_OUTLINES ? TOPOLOGY_OUTLINES : TOPOLOGY_STIPPLED_STRIPS;
    key_set(shader, KEY_OUTLINES, input->assembly == ASSEMBLY_OUTLINES);
    if (key_get(shader, KEY_CLIP_PLANES) || input->assembly == ASSEMBLY_OUTLINES)
        key_set(shader, KEY_DEVICE_CLIPS, ctx->caps->clip_distances);
}

static void compose_faces(const GlContext *ctx, Topology topology, DrawKey *key)
{
    assembly_describe_faces(ctx, topology, &key->shader);
    if (!(key_styles(&key->shader) & BIT(STYLE_POINTS)))
        drop_point_state(&key->shader);
    key->raster.topology = key_get(&key->shader, KEY_DEVICE_LINES) ? TOPOLOGY_LINES : TOPOLOGY_TRIANGLES;
    if (key_get(&key->shader, KEY_KEEPS_FACING))
        key->raster.clockwise = ctx->polygon.front_face == GL_CW;
    else
        key->raster.stencil[FACE_BACK] = key->raster.stencil[FACE_FRONT];
}

static void compose_depth_clamp(const GlContext *ctx, DrawKey *key)
{
    key->raster.depth_clamp = ctx->caps->depth_clamp;
    key_set(&key->shader, KEY_CLAMPS_DEPTH, !ctx->caps->depth_clamp);
    if (!ctx->caps->depth_clamp && key->raster.depth_bias)
        key_set(&key->shader, KEY_OFFSET(STYLE_FILL), true);
}

static void compose_transformed(const GlContext *ctx, const InputState *input, DrawKey *key)
{
    ShaderKey *shader = &key->shader;
    key_set(shader, KEY_FLAT, ctx->lighting.shade_model == GL_FLAT && input->topology != TOPOLOGY_POINTS);
    key_set(shader, KEY_NORMAL_BYTES, input->normal_bytes);
    key_set(shader, KEY_SIGNED_DEPTH, ctx->caps->signed_depth);
    key_set(shader, KEY_MATERIALS, input->material_bytes != 0);
    shader->words[FIELD_WORD(KEY_PROJECTIVE(0))] |= (input->projective & ctx->drawing.derived.units)
                                                    << FIELD_SHIFT(KEY_PROJECTIVE(0));
    for (unsigned face = 0; UNLIKELY(input->carried) && face < 2; face++)
        key_set(shader, KEY_TRACKED(face), carried_by(input->carried, face));
    if (input->topology != TOPOLOGY_TRIANGLES) {
        key_set(shader, KEY_TWO_SIDED, false);
        key_set(shader, KEY_TRACKED(FACE_BACK), 0);
    }
    key->raster.topology = input->topology;
    if (input->assembly == ASSEMBLY_FACES)
        compose_faces(ctx, (Topology)input->topology, key);
    else
        compose_primitives(ctx, input, key);
    if (UNLIKELY(ctx->transform.depth_clamp))
        compose_depth_clamp(ctx, key);
    if (!key->raster.depth_bias)
        key_set(shader, KEY_DEPTH_OFFSET, false);
    if (topology_draws_lines((Topology)key->raster.topology))
        key_set(shader, KEY_NUDGED, ctx->caps->nudges_lines);
}

static void compose_raw(const Derived *derived, const RawWrites *writes, DrawKey *key)
{
    key->shader = (ShaderKey){0};
    key_set(&key->shader, KEY_COLOR_OUTPUTS, derived->buffers->target.color_count);
    key->raster = (RasterKey){
        .color_mask = ffp_color_mask(writes->color_mask, derived->buffers->bits.alpha),
        .depth_test = writes->depth,
        .depth_write = writes->depth,
        .depth_compare = writes->depth ? COMPARE_ALWAYS : 0,
        .stencil_test = writes->stencil_mask,
    };
    if (writes->stencil_mask)
        key->raster.stencil[FACE_FRONT] = (StencilFace){.compare = COMPARE_ALWAYS, .pass = STENCIL_REPLACE};
}

static void compose_screen(const Derived *derived, const ScreenMode *mode, DrawKey *key)
{
    ShaderKey *shader = &key->shader;
    if (mode->raw) {
        compose_raw(derived, &mode->writes, key);
    } else {
        clear_words(shader, KEY_LIGHTING, KEY_TEXGEN(MAX_TEXTURE_UNITS - 1, 0));
        shader->words[FIELD_WORD(KEY_PROJECTIVE(0))] |= derived->units << FIELD_SHIFT(KEY_PROJECTIVE(0));
        key_set(shader, KEY_FOG_COORDINATE, key_get(shader, KEY_FOG) != FOG_OFF);
        key_set(shader, KEY_SPRITE_UNITS, 0);
        key_set(shader, KEY_DEPTH_OFFSET, false);
    }
    key->raster.topology = TOPOLOGY_TRIANGLES;
    key->raster.stencil[FACE_BACK] = key->raster.stencil[FACE_FRONT];
    key_set(shader, KEY_SCREEN_SPACE, true);
    key_set(shader, KEY_SHAPE, mode->shape);
    shader->texture_slots |= mode->shape >= SHAPE_COLOR_PIXELS ? BIT(SLOT_PIXELS) : 0;
}

static void update_key(GlContext *ctx, const InputState *input)
{
    const Derived *derived = &ctx->drawing.derived;
    Batch *batch = ctx->batch;
    DrawKey key = {.vertex = input->layout, .shader = derived->shader, .raster = derived->raster};
    if (input->screen_space)
        compose_screen(derived, &input->screen, &key);
    else
        compose_transformed(ctx, input, &key);
    key_set(&key.shader, KEY_INPUTS, key.vertex.input_mask);
    if (input->assembly == ASSEMBLY_FACES)
        key.vertex = (VertexLayout){0};

    if (memcmp(&key.shader, &batch->shader, sizeof key.shader) != 0 ||
        memcmp(&key.vertex, &batch->vertex, sizeof key.vertex) != 0) {
        batch_flush(ctx);
        if (key_get(&key.shader, KEY_TWO_SIDED) != key_get(&batch->shader, KEY_TWO_SIDED))
            batch->object_count = 0; /* the present one has the wrong size */
        batch->reads_storage = key_storage_buffers(&key.shader);
        batch->state.vertex = batch->vertex = key.vertex;
        batch->shader = key.shader;
        batch->object_index = OBJECT_FIRST;
        batch->state.program = NULL;
    }
    if (memcmp(&key.raster, &batch->state.raster, sizeof key.raster) != 0) {
        batch_flush(ctx);
        batch->state.raster = key.raster;
        batch->state.changed |= GPU_CHANGED_PIPELINE;
    }
}

/* Gives the device's viewport. */
static Rect update_expansion(GlContext *ctx)
{
    Batch *batch = ctx->batch;
    const Rect viewport = assembly_viewport(ctx, &batch->shader);
    const ExpansionBlock block = assembly_block(ctx, viewport);
    if (memcmp(&block, &batch->vertex_block.expansion, sizeof block) != 0) {
        batch_flush(ctx);
        batch->vertex_block.expansion = block;
    }
    return viewport;
}

/* A query counts samples, so its draws keep them. */
static void update_sampling(GlContext *ctx, const GpuQuery *query)
{
    GpuState *state = &ctx->batch->state;
    const bool one_sample = !ctx->multisample.enabled && !query;
    if (one_sample != state->one_sample) {
        batch_flush(ctx);
        state->one_sample = one_sample;
        state->changed |= GPU_CHANGED_TARGET;
    }
}

static void update_dynamic(GlContext *ctx, const InputState *input)
{
    const Derived *derived = &ctx->drawing.derived;
    GpuState *state = &ctx->batch->state;
    const bool raw = input->screen_space && input->screen.raw;
    GpuQuery *query = raw ? NULL : ctx->queries.counter;
    GpuDynamic dynamic = derived->dynamic;
    if (input->screen_space) {
        dynamic.viewport = target_rect(&derived->buffers->target);
        dynamic.depth_near = 0;
        dynamic.depth_far = dynamic.line_width = 1;
    }
    if (input->assembly == ASSEMBLY_FACES)
        dynamic.viewport = update_expansion(ctx);
    if (raw)
        dynamic.stencil[FACE_FRONT] = (GpuStencil){.reference = input->screen.writes.stencil_value,
                                                   .write_mask = input->screen.writes.stencil_mask};
    /* Only polygons have a back. */
    if (input->screen_space || input->topology != TOPOLOGY_TRIANGLES)
        dynamic.stencil[FACE_BACK] = dynamic.stencil[FACE_FRONT];
    if (UNLIKELY(state->target.samples > 1))
        update_sampling(ctx, query);
    if (query != state->query || memcmp(&dynamic, &state->dynamic, sizeof dynamic) != 0) {
        batch_flush(ctx);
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

void batch_set_target(GlContext *ctx, const GpuTarget *target)
{
    GpuState *state = &ctx->batch->state;
    if (!memcmp(target, &state->target, sizeof *target))
        return;
    batch_flush(ctx);
    replace_image(state->target.colors[0].image, target->colors[0].image);
    replace_image(state->target.colors[1].image, target->colors[1].image);
    replace_image(state->target.depth.image, target->depth.image);
    state->target = *target;
    state->changed |= GPU_CHANGED_TARGET;
}

static GpuTexture texture_of_slot(const Drawing *drawing, unsigned slot)
{
    if (slot == SLOT_PIXELS)
        return (GpuTexture){.image = drawing->pixels, .level_count = 1};
    GpuTexture texture = drawing->derived.textures[slot % MAX_TEXTURE_UNITS];
    texture.sampler.white_border |= slot >= SLOT_WHITE;
    return texture;
}

static void update_textures(GlContext *ctx)
{
    GpuState *state = &ctx->batch->state;
    for (uint32_t rest = ctx->batch->shader.texture_slots; rest;) {
        const unsigned slot = take_bit(&rest);
        const GpuTexture next = texture_of_slot(&ctx->drawing, slot);
        GpuTexture *bound = &state->textures[slot];
        if (next.image != bound->image || next.base_level != bound->base_level ||
            next.level_count != bound->level_count ||
            memcmp(&next.sampler, &bound->sampler, sizeof next.sampler) != 0) {
            batch_flush(ctx);
            replace_image(bound->image, next.image);
            *bound = next;
            state->changed |= GPU_CHANGED_TEXTURES;
        }
    }
}

/* `copy` holds what the set was last given. Only `size` bytes matter to the shader. */
static bool update_block(GlContext *ctx, unsigned set, void *copy, const void *block, size_t size)
{
    Batch *batch = ctx->batch;
    GpuRing *ring = &batch->uniforms[set];
    if (ring->chunk && size <= batch->block_sizes[set] && !memcmp(copy, block, size))
        return true;
    batch_flush(ctx);
    if (!batch_make_room(ctx, ring, size, ctx->caps->uniform_alignment))
        return false;
    batch->block_sizes[set] = size;
    memcpy(copy, block, size);
    memcpy(ring->cursor, block, size);
    batch->state.uniforms[set] = gpu_ring_span(ring, ring->cursor);
    ring->cursor += size;
    return true;
}

static bool update_blocks(GlContext *ctx, uint32_t stale, uint32_t constants)
{
    Derived *derived = &ctx->drawing.derived;
    Batch *batch = ctx->batch;
    const size_t units = derived->units ? 32 - (size_t)__builtin_clz(derived->units) : 0;
    const size_t vertex_size = offsetof(VertexBlock, texcoords) + units * sizeof(TexCoordBlock);
    const size_t fragment_size = ctx->polygon.stipple || ctx->transform.depth_clamp
                                     ? sizeof(FragmentBlock)
                                     : offsetof(FragmentBlock, units) + units * sizeof(UnitBlock);
    while (constants) {
        const unsigned attrib = take_bit(&constants);
        derived->vertex.current[attrib] = ctx->current.attribs[attrib];
    }
    if (stale & STALE_VERTEX_BLOCK &&
        !update_block(ctx, SET_VERTEX, &batch->vertex_block, &derived->vertex, vertex_size))
        return false;
    return !(stale & STALE_FRAGMENT_BLOCK) ||
           update_block(ctx, SET_FRAGMENT, &batch->fragment_block, &derived->fragment, fragment_size);
}

NOINLINE static bool update_state(GlContext *ctx, const InputState *input, uint32_t constants)
{
    Derived *derived = &ctx->drawing.derived;
    const uint32_t stale = derived->stale;
    if (stale & STALE_TARGET)
        batch_set_target(ctx, &derived->buffers->target);
    if (stale & STALE_KEY)
        update_key(ctx, input);
    if (stale & (STALE_TEXTURES | STALE_KEY))
        update_textures(ctx);
    if (stale & STALE_DYNAMIC)
        update_dynamic(ctx, input);
    if (stale & STALE_KEY)
        ctx->batch->input = *input;
    if (stale & (STALE_VERTEX_BLOCK | STALE_FRAGMENT_BLOCK) && !update_blocks(ctx, stale, constants))
        return false;
    derived->stale = 0;
    return true;
}

bool batch_prepare(GlContext *ctx, const InputState *input)
{
    Drawing *drawing = &ctx->drawing;
    Derived *derived = &drawing->derived;
    const uint32_t constants = input->screen_space
                                   ? 0
                                   : draw_attribs(ctx, (Topology)input->topology, (Assembly)input->assembly) &
                                         ~input->layout.input_mask;
    const uint32_t changed = drawing->changed_attribs & constants;
    if (UNLIKELY(changed)) {
        drawing->changed_attribs &= ~changed;
        gl_touch(ctx, changed & BIT(ATTRIB_COLOR) ? DIRTY_OBJECT : 0);
        derived->stale |= changed & ~BIT(ATTRIB_COLOR) ? STALE_VERTEX_BLOCK : 0;
    }
    ctx->batch->is_paused = false;
    if (UNLIKELY(!(ctx->optimisations & OPTIMISE_MERGING)))
        batch_flush(ctx);
    if (UNLIKELY(memcmp(input, &ctx->batch->input, sizeof *input) != 0)) {
        derived->stale |= STALE_KEY | STALE_DYNAMIC;
        gl_touch(ctx, input->carried != ctx->batch->input.carried ? DIRTY_OBJECT : 0);
        if (ctx->batch->reads_storage) /* where its vertices lie is in no key yet */
            batch_flush(ctx);
    }
    if (UNLIKELY(derived->stale) && !update_state(ctx, input, constants & ~BIT(ATTRIB_COLOR)))
        return false;
    const bool has_object = ctx->batch->object_count && (!(ctx->dirty & DIRTY_OBJECT) || input->screen_space);
    return has_object || batch_start_object(ctx);
}
