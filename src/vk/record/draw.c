#include "vk/record/draw.h"

#include "vk/pipeline/pipeline.h"
#include "vk/record/contents.h"

static const GpuProgramLayout *layout_of(const GpuState *state)
{
    return &state->program->key.layout;
}

/* Pipelines */

static bool choose_pipeline(GpuRecorder *recorder, const GpuState *state)
{
    Gpu *gpu = recorder->gpu;
    const PassFormat format = pass_format(&state->target, layout_of(state)->reads_destination);
    Pipeline *pipeline = pipeline_find(gpu, state, format);
    if (!pipeline)
        return false;
    if (recorder->pipeline)
        resource_release(gpu, &recorder->pipeline->entry.resource);
    recorder->pipeline = pipeline;
    return true;
}

static bool bind_pipeline(Pass *pass, Pipeline *pipeline, const GpuState *state)
{
    const GpuProgram *program = state->program;
    const void *pushed = state->pushed;
    size_t pushed_bytes = state->pushed_bytes;
    if (pipeline->program != program) {
        pushed = &program->key.constants[program->first_pushed];
        pushed_bytes = (program->key.constant_count - program->first_pushed) * sizeof(uint32_t);
    }

    Bindings *bound = &pass->now.bound;
    if (pipeline == bound->pipeline && !pushed_bytes) {
        const PipelineBinding *before = commands_data(&pass->list, bound->draw.pipeline);
        if (!memcmp(&before->raster, &state->raster, sizeof state->raster))
            return true;
    }
    bound->pipeline = NULL;
    PipelineBinding *binding =
        commands_add_data(&pass->list, sizeof *binding + pushed_bytes, &bound->draw.pipeline);
    if (!binding || !pass_hold(pass, &pipeline->entry.resource))
        return false;
    *binding = (PipelineBinding){
        .pipeline = pipeline->handle,
        .layout = program->layout->handle,
        .raster = state->raster,
        .pushed_bytes = pushed_bytes,
    };
    if (pushed_bytes)
        memcpy(binding->pushed, pushed, pushed_bytes);
    bound->pipeline = pipeline;
    return true;
}

/* Textures */

static void end_passes_on_textures(const GpuState *state)
{
    for (uint32_t rest = layout_of(state)->texture_slots; rest;)
        pass_end_on(state->textures[take_bit(&rest)].image);
}

static ViewRange view_range(const GpuTexture *texture)
{
    const uint32_t color_or_depth = format_aspects(texture->image->desc.format) & ~GPU_ASPECT_STENCIL;
    return (ViewRange){
        .level = texture->base_level,
        .levels = texture->level_count,
        .layer = texture->face,
        .aspects = (uint8_t)(texture->view == GPU_VIEW_STENCIL ? GPU_ASPECT_STENCIL : color_or_depth),
        .whole = texture->view == GPU_VIEW_WHOLE,
    };
}

ALWAYS_INLINE bool settle_texture(GpuRecorder *recorder, const GpuTexture *texture)
{
    Storage *storage = texture->image->storage;
    return LIKELY(!storage_has_blanks(storage, (BIT(texture->level_count) - 1) << texture->base_level)) ||
           (recorder_begin_stream(recorder) &&
            contents_settle(recorder->gpu, storage, texture->base_level, texture->level_count));
}

/* If the pass draws to the image too, its hold on the storage makes it draw to a copy. */
static bool hold_texture(Pass *pass, Storage *storage, Sampler *sampler)
{
    return pass_hold(pass, &sampler->entry.resource) && pass_sample(pass, storage);
}

static bool bind_texture(GpuRecorder *recorder, const GpuTexture *texture, Descriptor *out)
{
    Storage *storage = texture->image->storage;
    if (!settle_texture(recorder, texture))
        return false;
    Sampler *sampler = sampler_find(recorder->gpu, texture->sampler, storage->desc.format);
    if (!sampler || !hold_texture(&recorder->pass, storage, sampler))
        return false;
    *out =
        (Descriptor){.view = storage_view(recorder->gpu, storage, view_range(texture)), .sampler = sampler};
    return out->view;
}

/* A descriptor names the attachment's storage, so that is chosen now, not at the pass's end. */
COLD static bool bind_destination(GpuRecorder *recorder, const GpuTarget *target, Descriptor *out)
{
    GpuPlane plane = target->colors[0];
    if (target->samples > 1)
        plane.image = plane.image->resolved;
    else if (!recorder_begin_stream(recorder) || !contents_make_exclusive(plane.image, true))
        return false;
    *out = (Descriptor){.view = storage_plane_view(recorder->gpu, plane.image->storage, plane.level,
                                                   plane.layer, GPU_ASPECT_COLOR)};
    return out->view;
}

static bool bind_storage(Pass *pass, GpuBuffer *buffer, Descriptor *out)
{
    if (buffer->resource.bytes > pass->gpu->caps.max_storage_bytes) {
        LOG_ONCE(LOG_WARNING, "a draw has more vertices than the device lets a shader read");
        return false;
    }
    *out = (Descriptor){.buffer = buffer};
    return pass_hold(pass, &buffer->resource);
}

NOINLINE static VkDescriptorSet find_texture_set(GpuRecorder *recorder, const GpuState *state)
{
    Pass *pass = &recorder->pass;
    Descriptor descriptors[MAX_BINDINGS], *next = descriptors;
    for (uint32_t rest = layout_of(state)->texture_slots; rest;)
        if (!bind_texture(recorder, &state->textures[take_bit(&rest)], next++))
            return VK_NULL_HANDLE;
    if (layout_of(state)->reads_destination && !bind_destination(recorder, &state->target, next++))
        return VK_NULL_HANDLE;
    for (uint32_t i = 0; i < layout_of(state)->storage_buffers; i++)
        if (!bind_storage(pass, state->buffers[i], next++))
            return VK_NULL_HANDLE;
    DescriptorSet *set = descriptors_texture_set(recorder->gpu, state->program->layout, descriptors);
    return set && pass_hold(pass, &set->entry.resource) ? set->handle : VK_NULL_HANDLE;
}

static bool is_same_view(const GpuTexture *a, const GpuTexture *b)
{
    return a->base_level == b->base_level && a->level_count == b->level_count && a->view == b->view &&
           a->face == b->face && !memcmp(&a->sampler, &b->sampler, sizeof a->sampler);
}

NOINLINE static bool remember_lone_texture(GpuRecorder *recorder, const GpuState *state,
                                           const GpuTexture *texture, LastSampled *last)
{
    const uint64_t evictions = recorder->gpu->evictions;
    Descriptor descriptor;
    if (!bind_texture(recorder, texture, &descriptor))
        return false;
    DescriptorSet *set = descriptors_texture_set(recorder->gpu, state->program->layout, &descriptor);
    if (set)
        *last = (LastSampled){.evictions = evictions,
                              .bindings = state->program->layout->bindings,
                              .texture = *texture,
                              .set = set,
                              .sampler = descriptor.sampler};
    return set;
}

/* Most draws have one texture, and come back to it within a pass and in the next frame. */
static VkDescriptorSet find_lone_texture_set(GpuRecorder *recorder, const GpuState *state, uint32_t bindings)
{
    const GpuTexture *texture = &state->textures[__builtin_ctz(layout_of(state)->texture_slots)];
    LastSampled *last = &texture->image->storage->sampled;
    Pass *pass = &recorder->pass;
    const bool is_same = last->bindings == bindings && is_same_view(&last->texture, texture);
    if (is_same && last->pass == pass->now.id)
        return last->set->handle;
    if (!settle_texture(recorder, texture))
        return VK_NULL_HANDLE;
    if (is_same && last->evictions == recorder->gpu->evictions) {
        descriptors_keep(recorder->gpu, last->set);
        if (!hold_texture(pass, texture->image->storage, last->sampler))
            return VK_NULL_HANDLE;
    } else if (!remember_lone_texture(recorder, state, texture, last)) {
        return VK_NULL_HANDLE;
    }
    if (!pass_hold(pass, &last->set->entry.resource))
        return VK_NULL_HANDLE;
    last->pass = pass->now.id;
    return last->set->handle;
}

static bool bind_textures(GpuRecorder *recorder, const GpuState *state)
{
    Bindings *bound = &recorder->pass.now.bound;
    const uint32_t bindings = state->program->layout->bindings;
    VkDescriptorSet set = VK_NULL_HANDLE;
    if (layout_of(state)->texture_slots && !(bindings & (bindings - 1)))
        set = find_lone_texture_set(recorder, state, bindings);
    else if (bindings)
        set = find_texture_set(recorder, state);
    bound->layout = state->program->layout;
    bound->draw.sets[SET_TEXTURES] = set;
    return set || !bindings;
}

/* Buffers */

NOINLINE static bool bind_uniform_chunk(Pass *pass, unsigned index, GpuBuffer *chunk, uint32_t range)
{
    Bindings *bound = &pass->now.bound;
    VkDescriptorSet handle = VK_NULL_HANDLE;
    if (range) {
        DescriptorSet *set = descriptors_uniform_set(pass->gpu, index, chunk, range);
        if (!set || !pass_hold(pass, &set->entry.resource) || !pass_hold(pass, &chunk->resource))
            return false;
        handle = set->handle;
    }
    bound->uniforms[index].chunk = chunk;
    bound->uniforms[index].range = range;
    bound->draw.sets[index] = handle;
    return true;
}

ALWAYS_INLINE bool bind_uniforms(Pass *pass, const GpuState *state)
{
    Bindings *bound = &pass->now.bound;
    UNROLLED
    for (unsigned i = 0; i < UNIFORM_SETS; i++) {
        GpuBuffer *chunk = state->uniforms[i].buffer;
        const uint32_t range = layout_of(state)->uniform_bytes[i];
        const bool is_bound = chunk == bound->uniforms[i].chunk && range == bound->uniforms[i].range;
        if (UNLIKELY(!is_bound) && !bind_uniform_chunk(pass, i, chunk, range))
            return false;
        bound->draw.offsets[i] = (uint32_t)state->uniforms[i].offset;
    }
    return true;
}

ALWAYS_INLINE bool bind_geometry(Pass *pass, uint16_t binding_count, const GpuDraw *draw)
{
    DrawCommand *command = &pass->now.bound.draw;
    command->binding_count = binding_count;
    if (binding_count) {
        VertexBuffer *buffers =
            commands_add_data(&pass->list, binding_count * sizeof *buffers, &command->vertices);
        if (!buffers)
            return false;
        for (uint32_t i = 0; i < binding_count; i++) {
            GpuBuffer *buffer = draw->vertices[i].buffer;
            buffers[i] = (VertexBuffer){.buffer = buffer->handle, .offset = draw->vertices[i].offset};
            if (!pass_hold(pass, &buffer->resource))
                return false;
        }
    }
    command->index_size = (uint16_t)draw->index_size;
    command->first = draw->first_vertex;
    if (!draw->index_size)
        return true;

    /* Indices are bound from their buffer's start, so that most draws need only say where theirs begin. */
    command->indices = draw->indices.buffer->handle;
    command->first = (uint32_t)(draw->indices.offset >> (draw->index_size / 2));
    return pass_hold(pass, &draw->indices.buffer->resource);
}

/* Draws */

static bool bind_dynamic(Pass *pass, const GpuDynamic *dynamic)
{
    GpuDynamic *copy = commands_add_data(&pass->list, sizeof *copy, &pass->now.bound.draw.dynamic);
    if (copy)
        *copy = *dynamic;
    pass->now.vertices += pass->gpu->habits.state_vertices;
    return copy;
}

/* Brings the pass and its bindings up to a state, of which some GpuChange bits differ from the last. */
static bool bind_state(GpuRecorder *recorder, const GpuState *state, uint32_t changed)
{
    Pass *pass = &recorder->pass;
    Bindings *bound = &pass->now.bound;
    if (changed & (GPU_CHANGED_PIPELINE | GPU_CHANGED_TARGET) && !choose_pipeline(recorder, state))
        return false;

    /* The epoch is read before the pass begins. So if this draw samples its own target, the next one looks at
     * its textures again, and ends the pass. */
    const uint64_t epoch = recorder->gpu->image_epoch;
    if (epoch != bound->image_epoch || state->program->layout != bound->layout)
        changed |= GPU_CHANGED_TEXTURES;
    if (changed & (GPU_CHANGED_TEXTURES | GPU_CHANGED_TARGET))
        end_passes_on_textures(state);

    const bool reads_color = layout_of(state)->reads_destination;
    if (!bound->state || changed & GPU_CHANGED_TARGET || reads_color != pass->now.format.reads_color)
        pass_begin(pass, &state->target, reads_color);
    if (!bound->state)
        changed = GPU_CHANGED_ALL;
    bound->image_epoch = epoch;

    if (changed & (GPU_CHANGED_PIPELINE | GPU_CHANGED_TARGET) &&
        !bind_pipeline(pass, recorder->pipeline, state))
        return false;
    if (changed & GPU_CHANGED_TEXTURES && !bind_textures(recorder, state))
        return false;
    return !(changed & GPU_CHANGED_DYNAMIC) || bind_dynamic(pass, &state->dynamic);
}

ALWAYS_INLINE bool add_draw(Pass *pass, const GpuState *state, const GpuDraw *draw)
{
    OpenPass *now = &pass->now;
    if ((state->query || now->query) && !pass_set_query(pass, state->query))
        return false;
    if (!bind_uniforms(pass, state) || !bind_geometry(pass, state->vertex.binding_count, draw))
        return false;
    DataIndex label = 0;
    if (draw->label && !commands_add_text(&pass->list, draw->label, &label))
        return false;
    Command *command = commands_add(&pass->list, COMMAND_DRAW);
    if (!command)
        return false;
    command->draw = now->bound.draw;
    command->draw.label = label;
    command->draw.count = draw->count;
    command->draw.instances = draw->instances;
    command->draw.bounds = draw->bounds;

    if (!now->has_drawn)
        now->replaces_color = draw->replaces_color;
    now->has_drawn = true;
    now->discarded = 0;
    now->vertices += (uint64_t)draw->count * draw->instances;
    now->backlog += WEIGHT_OF_COMMAND;
    pass->list.bounded_draws += draw->bounds.right != 0;
    pass->gpu->counters.draws++;
    return true;
}

bool draw_record(GpuRecorder *recorder, GpuState *state, const GpuDraw *draw)
{
    Pass *pass = &recorder->pass;
    Bindings *bound = &pass->now.bound;
    uint32_t changed = GPU_CHANGED_ALL;
    if (bound->state == state) {
        /* A stand-in gives way as soon as the pipeline that it stands in for is built. */
        changed = state->changed | (recorder->pipeline->program != state->program ? GPU_CHANGED_PIPELINE : 0);
    }
    state->changed = 0;

    const bool is_bound = !changed && bound->image_epoch == recorder->gpu->image_epoch;
    const bool added = (is_bound || bind_state(recorder, state, changed)) && add_draw(pass, state, draw);
    bound->state = added ? state : NULL;
    return added;
}
