/* A GpuState and a GpuDraw become commands of the open pass. Only what has changed is bound. */
#include "vk/device.h"

static void bind_set(Pass *pass, uint32_t index, VkDescriptorSet set, uint32_t offset)
{
    pass->bound.sets[index] = set;
    pass_push(pass,
              (Command){COMMAND_SET, .set = {pass->bound.pipeline->layout->pipeline, set, index, offset}},
              NULL, 0);
}

static bool is_generic(const Pipeline *pipeline)
{
    return key_get(&pipeline->recipe.key.shader, KEY_GENERIC);
}

static bool bind_pipeline(Gpu *gpu, const GpuState *state, uint32_t *changed)
{
    Pass *pass = &gpu->pass;
    Pipeline *pipeline = pipeline_find(gpu, PROGRAM_FIXED, &state->key, pass->format);
    const Pipeline *before = pass->bound.pipeline;
    const RasterKey *raster = &state->key.raster;
    if (!pipeline)
        return false;
    if (pipeline != before || memcmp(raster, &pass->bound.raster, sizeof *raster) != 0) {
        if (!before || before->layout != pipeline->layout) {
            pass->bound.sets[SET_TEXTURES] = VK_NULL_HANDLE;
            *changed |= GPU_CHANGED_TEXTURES;
        }
        pass->bound.pipeline = pipeline;
        pass->bound.raster = *raster;
        pass_push(pass, (Command){COMMAND_PIPELINE, .pipeline = pipeline->handle}, raster, sizeof *raster);
    }
    if (is_generic(pipeline)) {
        _Static_assert(sizeof state->key.shader - KEY_BAKED_WORDS * sizeof(uint32_t) == CONSTANT_BYTES,
                       "they fit");
        pass_push(pass, (Command){COMMAND_CONSTANTS, .constants = pipeline->layout->pipeline},
                  &state->key.shader.words[KEY_BAKED_WORDS], CONSTANT_BYTES);
    }
    return true;
}

ALWAYS_INLINE bool bind_textures(Gpu *gpu, const GpuState *state, Storage *const snapshots[])
{
    Pass *pass = &gpu->pass;
    Layout *layout = pass->bound.pipeline->layout;
    ImageBinding images[SLOT_COUNT + 1], *image = images;
    for (uint32_t rest = state->key.shader.texture_slots; rest;) {
        const unsigned slot = take_bit(&rest);
        const GpuTexture *texture = &state->textures[slot];
        const uint32_t aspect = format_aspects(texture->image->desc.format) & ~GPU_ASPECT_STENCIL;
        *image++ = (ImageBinding){snapshots && snapshots[slot] ? snapshots[slot] : texture->image->storage,
                                  {texture->base_level, texture->level_count, 0, (uint8_t)aspect, true},
                                  texture->sampler};
    }
    if (pass->format.reads_color) {
        const Attachment *input =
            &pass->target.attachments[pass->format.samples > 1 ? ATTACHMENT_RESOLVED : 0];
        *image = (ImageBinding){input->storage,
                                {(uint16_t)input->level, 1, (uint16_t)input->layer, GPU_ASPECT_COLOR, false},
                                {0}};
    }
    if (!layout->bindings)
        return true;
    VkDescriptorSet set = descriptors_texture_set(gpu, layout, images);
    if (set && set != pass->bound.sets[SET_TEXTURES])
        bind_set(pass, SET_TEXTURES, set, 0);
    return set != VK_NULL_HANDLE;
}

ALWAYS_INLINE void bind_uniforms(Gpu *gpu, const GpuState *state)
{
    Bound *bound = &gpu->pass.bound;
    UNROLLED
    for (uint32_t index = 0; index < UNIFORM_SETS; index++) {
        BufferStorage *chunk = state->uniforms[index].buffer->storage;
        const uint32_t offset = (uint32_t)state->uniforms[index].offset;
        if (bound->sets[index] != chunk->sets[index] || bound->offsets[index] != offset) {
            bind_set(&gpu->pass, index, chunk->sets[index], bound->offsets[index] = offset);
            stream_use(gpu, &chunk->resource);
        }
    }
}

ALWAYS_INLINE void bind_geometry(Gpu *gpu, const VertexLayout *layout, const GpuDraw *draw)
{
    Pass *pass = &gpu->pass;
    for (uint32_t i = 0; i < layout->binding_count; i++) {
        BufferStorage *storage = draw->vertices[i].buffer->storage;
        const size_t offset = draw->vertices[i].offset, stride = layout->strides[i];
        buffer_read_in_pass(gpu, storage, offset + draw->vertex_begin * stride,
                            offset + draw->vertex_end * stride);
        struct BoundBuffer *bound = &pass->bound.vertices[i];
        if (bound->buffer != storage->handle || bound->offset != offset) {
            *bound = (struct BoundBuffer){storage->handle, offset};
            pass_push(pass, (Command){COMMAND_VERTICES, .buffer = {storage->handle, offset, i}}, NULL, 0);
        }
    }
    if (!draw->index_size)
        return;

    /* Indices are bound from their buffer's start, so that most draws need only say where theirs begin. */
    BufferStorage *storage = draw->indices.buffer->storage;
    buffer_read_in_pass(gpu, storage, draw->indices.offset,
                        draw->indices.offset + (size_t)draw->count * draw->index_size);
    if (pass->bound.indices != storage->handle || pass->bound.index_size != draw->index_size) {
        pass->bound.indices = storage->handle;
        pass->bound.index_size = draw->index_size;
        pass_push(pass, (Command){COMMAND_INDICES, .buffer = {storage->handle, 0, draw->index_size}}, NULL,
                  0);
    }
}

ALWAYS_INLINE void push_draw(Gpu *gpu, const GpuDraw *draw)
{
    Pass *pass = &gpu->pass;
    const uint32_t first =
        draw->index_size ? (uint32_t)(draw->indices.offset / draw->index_size) : draw->vertex_begin;
    if (pass->format.reads_color)
        pass_push(pass, (Command){.type = COMMAND_FEEDBACK_BARRIER}, NULL, 0);
    if (draw->label)
        pass_push(pass, (Command){COMMAND_LABEL, .label = LABEL_PUSH}, draw->label, strlen(draw->label) + 1);
    pass_push(pass,
              (Command){draw->index_size ? COMMAND_DRAW_INDEXED : COMMAND_DRAW,
                        .draw = {first, draw->count, draw->instances, draw->bounds}},
              NULL, 0);
    if (draw->label)
        pass_push(pass, (Command){COMMAND_LABEL, .label = LABEL_POP}, NULL, 0);
    pass->has_drawn = true;
    pass->vertices += (uint64_t)draw->count * draw->instances;
    pass->bounded_draws += draw->bounds.right != 0;
    gpu->counters.draws++;
}

ALWAYS_INLINE bool draw_in_pass(Gpu *gpu, const GpuState *state, const GpuDraw *draw, uint32_t changed,
                                Storage *const snapshots[])
{
    Pass *pass = &gpu->pass;
    const bool reads_color = key_get(&state->key.shader, KEY_LOGIC_OP);
    if (changed & GPU_CHANGED_TARGET || reads_color || pass->format.reads_color) {
        const uint64_t number = pass->number;
        if (!pass_begin_on_images(gpu, &state->target, reads_color))
            return false;
        changed = pass->number == number ? changed : GPU_CHANGED_ALL;
    }
    if (!pass_reserve(gpu, draw->label ? strlen(draw->label) : 0) ||
        ((changed & GPU_CHANGED_KEY || is_generic(pass->bound.pipeline)) &&
         !bind_pipeline(gpu, state, &changed)) ||
        (changed & GPU_CHANGED_TEXTURES && !bind_textures(gpu, state, snapshots)) ||
        (state->query != pass->bound.query && !query_switch_in_pass(gpu, state->query)))
        return false;
    if (changed & GPU_CHANGED_DYNAMIC)
        pass_push(pass, (Command){.type = COMMAND_DYNAMIC}, &state->dynamic, sizeof state->dynamic);
    bind_uniforms(gpu, state);
    bind_geometry(gpu, &state->key.vertex, draw);
    push_draw(gpu, draw);
    return true;
}

static uint32_t slots_drawn_to(const GpuState *state)
{
    const GpuTarget *target = &state->target;
    uint32_t slots = 0;
    for (uint32_t rest = state->key.shader.texture_slots; rest;) {
        const unsigned slot = take_bit(&rest);
        const GpuImage *image = state->textures[slot].image;
        if (image == target->depth.image || (target->color_count > 0 && image == target->colors[0].image) ||
            (target->color_count > 1 && image == target->colors[1].image))
            slots |= BIT(slot);
    }
    return slots;
}

/* Holding on to the storage that is sampled makes the next pass draw to a copy of it. */
COLD static bool draw_from_snapshots(Gpu *gpu, const GpuState *state, const GpuDraw *draw, uint32_t slots)
{
    LOG_ONCE(LOG_DEBUG, "slow path: a texture that is both sampled and drawn to is copied for each draw");
    Storage *snapshots[SLOT_COUNT] = {0};
    if (!pass_end(gpu))
        return false;
    for (uint32_t rest = slots; rest;) {
        const unsigned slot = take_bit(&rest);
        (snapshots[slot] = state->textures[slot].image->storage)->owners++;
    }
    const bool ok = draw_in_pass(gpu, state, draw, GPU_CHANGED_ALL, snapshots);
    while (slots)
        storage_unref(gpu, snapshots[take_bit(&slots)]);
    return ok;
}

static bool draw_once(Gpu *gpu, GpuState *state, const GpuDraw *draw)
{
    Bound *bound = &gpu->pass.bound;
    if ((state->query && !query_make_room(gpu)) || !stream_begin(gpu))
        return false;
    const uint32_t changed = bound->state == state ? state->changed | bound->stale : GPU_CHANGED_ALL;
    const uint32_t looped = changed & ~GPU_CHANGED_DYNAMIC ? slots_drawn_to(state) : 0;
    const bool ok = looped ? draw_from_snapshots(gpu, state, draw, looped)
                           : draw_in_pass(gpu, state, draw, changed, NULL);
    bound->state = ok && !looped ? state : NULL;
    bound->stale = state->changed = 0;
    return ok;
}

/* Draws the first `count` of a draw's vertices or indices, and leaves it the rest. */
static bool draw_part(Gpu *gpu, GpuState *state, GpuDraw *rest, uint32_t count)
{
    GpuDraw part = *rest;
    part.count = count;
    rest->count -= count;
    rest->indices.offset += (size_t)count * rest->index_size;
    rest->vertex_begin += rest->index_size ? 0 : count;
    return draw_once(gpu, state, &part);
}

/* A shader that reads the colour buffer sees earlier primitives only across a barrier. The layers above do
 * not instance such draws. */
COLD static bool draw_each_primitive(Gpu *gpu, GpuState *state, GpuDraw rest)
{
    LOG_ONCE(LOG_DEBUG, "slow path: the device has no logic ops, so each primitive is a draw of its own");
    if (state->target.color_count > 1 || state->target.samples > 1)
        LOG_ONCE(LOG_WARNING,
                 "the device has no logic ops, so they read one buffer's resolved colour for all");
    const Topology topology = (Topology)state->key.raster.topology;
    while (rest.count)
        if (!draw_part(gpu, state, &rest,
                       topology == TOPOLOGY_TRIANGLES ? 3
                       : topology == TOPOLOGY_LINES   ? 2
                                                      : 1))
            return false;
    return true;
}

/* Instances stay whole, to keep their order. Six vertices are whole primitives of any kind. */
static bool draw_across_passes(Gpu *gpu, GpuState *state, GpuDraw rest)
{
    const uint32_t most = gpu->features.pass_vertices;
    while (rest.count) {
        if (gpu->pass.vertices + 6 > most && !pass_end(gpu))
            return false;
        const uint32_t room = (most - (uint32_t)gpu->pass.vertices) / 6 * 6;
        if (!draw_part(gpu, state, &rest, rest.instances > 1 ? rest.count : MIN(rest.count, room)))
            return false;
    }
    return true;
}

bool gpu_draw(Gpu *gpu, GpuState *state, const GpuDraw *draw)
{
    mutex_lock(&gpu->lock);
    if (UNLIKELY(key_get(&state->key.shader, KEY_LOGIC_OP)))
        return gpu_unlock(gpu, draw_each_primitive(gpu, state, *draw));
    if (UNLIKELY(gpu->pass.vertices + draw->count > gpu->features.pass_vertices))
        return gpu_unlock(gpu, draw_across_passes(gpu, state, *draw));
    return gpu_unlock(gpu, draw_once(gpu, state, draw));
}
