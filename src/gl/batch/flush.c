/* The open batch becomes the back end's draws. */
#include <stdio.h>

#include "gl/batch/private.h"

enum {
    FEWEST_MERGED_OBJECTS = 4,      /* fewer are not worth another pipeline */
    MOST_MERGED_VERTICES = 128,     /* of an object, on average: larger ones are worth a draw each */
    MOST_INSTANCED_VERTICES = 1024, /* likewise */
};

/* Says how a vertex finds its Object. */
static void index_objects(Batch *batch, unsigned how)
{
    if (batch->object_index == how)
        return;
    batch->object_index = how;
    batch->state.program = NULL;
    VertexLayout *layout = &batch->state.vertex;
    *layout = batch->vertex;
    if (how == OBJECT_PER_VERTEX && batch->input.assembly != ASSEMBLY_FACES) {
        layout->inputs[INPUT_OBJECT] = (VertexInput){.format = VERTEX_FORMAT(COMPONENT_UINT8, 1),
                                                     .binding = (uint8_t)layout->binding_count};
        layout->strides[layout->binding_count++] = 1;
        layout->input_mask |= BIT(INPUT_OBJECT);
    }
}

static ShaderKey shader_key(const Batch *batch)
{
    ShaderKey key = batch->shader;
    key_set(&key, KEY_OBJECT_INDEX, batch->object_index);
    if (key_get(&key, KEY_EXPANDS))
        memcpy(&key.words[FIELD_WORD(KEY_FORMAT(0))], batch->stored_formats, sizeof batch->stored_formats);
    return key;
}

COLD static bool count_samples(GlContext *ctx, const GpuDraw *draw)
{
    Batch *batch = ctx->batch;
    const ShaderKey key = tally_key(shader_key(batch));
    batch->state.program = NULL; /* it does not outlast the lookup of another */
    GpuProgram *program = fixed_program(&batch->programs, &key);
    return program && tally_draw(&ctx->queries.tally, batch->recorder, &batch->state, program, draw);
}

static bool draw_with_state(GlContext *ctx, const GpuDraw *draw)
{
    Batch *batch = ctx->batch;
    if (UNLIKELY(batch->state.query) && !ctx->caps->exact_counts)
        gl_check_memory(ctx, count_samples(ctx, draw));
    if (!batch->state.program) {
        const ShaderKey key = shader_key(batch);
        batch->state.program = fixed_program(&batch->programs, &key);
        batch->state.changed |= GPU_CHANGED_PIPELINE;
    }
    return batch->state.program && gpu_draw(batch->recorder, &batch->state, draw);
}

COLD static bool draw_with_label(GlContext *ctx, GpuDraw draw)
{
    const Batch *batch = ctx->batch;
    char label[96];
    const int length = batch->list ? snprintf(label, sizeof label, "glCallList(%u)", batch->list)
                                   : snprintf(label, sizeof label, "%.48s", batch->call);
    if (batch->call_count > 1)
        snprintf(label + length, sizeof label - (size_t)length, " and %u more", batch->call_count - 1);
    draw.label = label;
    return draw_with_state(ctx, &draw);
}

static void hand_over(GlContext *ctx, const GpuDraw *draw)
{
    assert(!thread_holds_a_lock());
    gl_check_memory(ctx,
                    UNLIKELY(ctx->caps->labels) ? draw_with_label(ctx, *draw) : draw_with_state(ctx, draw));
}

NOINLINE static void draw_from_storage(GlContext *ctx, GpuDraw draw, const FaceSource *faces)
{
    const bool has_faces = ctx->batch->input.assembly == ASSEMBLY_FACES;
    if (has_faces ? batch_store_faces(ctx, &draw, faces) : batch_store_materials(ctx, &draw))
        hand_over(ctx, &draw);
}

ALWAYS_INLINE void issue(GlContext *ctx, const GpuDraw *draw, unsigned object_index, const FaceSource *faces)
{
    index_objects(ctx->batch, object_index);
    if (UNLIKELY(ctx->batch->reads_storage))
        draw_from_storage(ctx, *draw, faces);
    else
        hand_over(ctx, draw);
}

void batch_draw_one(GlContext *ctx, const GpuDraw *draw, const FaceSource *faces)
{
    issue(ctx, draw, OBJECT_FIRST, faces);
}

static ObjectRun end_of_run(const Batch *batch, uint32_t run, uint32_t runs)
{
    if (run + 1 < runs)
        return batch->runs[run + 1];
    return (ObjectRun){.vertex = batch->vertex_count, .index = batch->draw.count};
}

static void draw_merged(GlContext *ctx, uint32_t runs)
{
    Batch *batch = ctx->batch;
    GpuRing *ring = &batch->object_indices;
    if (batch->input.assembly == ASSEMBLY_FACES) {
        issue(ctx, &batch->draw, OBJECT_PER_VERTEX, NULL); /* faces name their objects */
        return;
    }
    if (!batch_make_room(ctx, ring, batch->vertex_count, 4))
        return;
    for (uint32_t run = 0; run < runs; run++)
        memset(ring->cursor + batch->runs[run].vertex, (int)run,
               end_of_run(batch, run, runs).vertex - batch->runs[run].vertex);
    batch->draw.vertices[batch->vertex.binding_count] = gpu_ring_span(ring, ring->cursor);
    ring->cursor += batch->vertex_count;
    issue(ctx, &batch->draw, OBJECT_PER_VERTEX, NULL);
}

static void draw_each_run(GlContext *ctx, uint32_t runs)
{
    Batch *batch = ctx->batch;
    const size_t first_object = batch->state.uniforms[SET_OBJECTS].offset;
    for (uint32_t run = 0; run < runs; run++) {
        GpuDraw draw = batch->draw;
        if (!batch->has_instances) {
            const ObjectRun begin = batch->runs[run];
            draw.first_vertex = begin.vertex;
            draw.indices.offset += (size_t)begin.index * draw.index_size;
            draw.count = end_of_run(batch, run, runs).index - begin.index;
        }
        batch->state.uniforms[SET_OBJECTS].offset = first_object + (size_t)run * batch->object_size;
        batch_draw_one(ctx, &draw, NULL);
    }
    batch->state.uniforms[SET_OBJECTS].offset = first_object;
}

static void draw_only_run(GlContext *ctx)
{
    Batch *batch = ctx->batch;
    const bool has_positions = batch->position_count == batch->vertex_count;
    if (ctx->optimisations & OPTIMISE_REORDERING && has_positions &&
        batch->state.raster.topology == TOPOLOGY_TRIANGLES && !batch->reads_storage) {
        const Mat4 *transform = &batch->transforms[batch->object_used ? batch->latest : !batch->latest];
        batch->draw.bounds =
            bounds_of(transform, batch->positions, batch->position_count, batch->state.dynamic.viewport);
    }
    batch_draw_one(ctx, &batch->draw, NULL);
}

static bool pays_for_program(GlContext *ctx, unsigned how, uint32_t runs)
{
    Batch *batch = ctx->batch;
    if ((batch->object_index == how && batch->state.program) ||
        !(ctx->optimisations & OPTIMISE_LATE_VARIANTS))
        return true;
    ShaderKey plain = shader_key(batch), indexed = plain;
    key_set(&plain, KEY_OBJECT_INDEX, OBJECT_FIRST);
    key_set(&indexed, KEY_OBJECT_INDEX, how);
    return fixed_program_pays(&batch->programs, &indexed, &plain, runs - 1);
}

static bool is_worth_one_draw(GlContext *ctx, uint32_t runs)
{
    Batch *batch = ctx->batch;
    if (runs < FEWEST_MERGED_OBJECTS || key_get(&batch->shader, KEY_LOGIC_OP))
        return false;
    if (batch->has_instances)
        return ctx->optimisations & OPTIMISE_INSTANCING && batch->vertex_count <= MOST_INSTANCED_VERTICES &&
               pays_for_program(ctx, OBJECT_PER_INSTANCE, runs);
    return ctx->optimisations & OPTIMISE_OBJECTS && batch->vertex_count / runs <= MOST_MERGED_VERTICES &&
           pays_for_program(ctx, OBJECT_PER_VERTEX, runs);
}

void batch_draw_open(GlContext *ctx)
{
    Batch *batch = ctx->batch;
    const uint32_t runs = batch->object_count - !batch->object_used;
    assert(runs);
    if (runs == 1) {
        draw_only_run(ctx);
    } else if (!is_worth_one_draw(ctx, runs)) {
        draw_each_run(ctx, runs);
    } else if (batch->has_instances) {
        batch->draw.instances = runs;
        issue(ctx, &batch->draw, OBJECT_PER_INSTANCE, NULL);
    } else {
        draw_merged(ctx, runs);
    }
    if (batch->has_instances)
        gpu_buffer_unref(batch->draw.vertices[0].buffer);

    batch->state.uniforms[SET_OBJECTS].offset += (size_t)(batch->object_count - 1) * batch->object_size;
    batch->object_count = 1;
    batch->draw.count = batch->vertex_count = batch->call_count = batch->position_count = 0;
    batch->draw.bounds = (PixelBounds){0};
    batch->has_instances = batch->object_used = batch->is_paused = false;
}
