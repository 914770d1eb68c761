#include "gl/draw/batch.h"

#include <stdio.h>

enum {
    FEWEST_MERGED_OBJECTS = 4,  /* fewer are not worth another pipeline */
    MOST_MERGED_VERTICES = 128, /* of an object, on average: larger ones are worth a draw each */
};

bool batch_make_room(GlContext *ctx, GpuRing *ring, size_t size, size_t alignment)
{
    const size_t padding = -((uintptr_t)ring->cursor - (uintptr_t)ring->base) & (alignment - 1);
    if (gpu_ring_room(ring) < size_add(size, padding))
        return gl_check_memory(ctx, gpu_ring_advance(ctx->gpu, ring, size, 0));
    ring->cursor += padding;
    return true;
}

/* Flushing */

static void index_objects(Batch *batch, unsigned how)
{
    PipelineKey *key = &batch->state.key;
    if (key_get(&key->shader, KEY_OBJECT_INDEX) == how)
        return;
    *key = batch->key;
    key_set(&key->shader, KEY_OBJECT_INDEX, how);
    if (how == OBJECT_PER_VERTEX) {
        VertexLayout *layout = &key->vertex;
        layout->inputs[INPUT_OBJECT] =
            (VertexInput){VERTEX_FORMAT(COMPONENT_UINT8, 1), (uint8_t)layout->binding_count, 0};
        layout->strides[layout->binding_count++] = 1;
        layout->input_mask |= BIT(INPUT_OBJECT);
    }
    batch->state.changed |= GPU_CHANGED_KEY;
}

static void issue(GlContext *ctx, const GpuDraw *draw)
{
    Batch *batch = &ctx->drawing.batch;
    char label[96];
    GpuDraw labelled;
    if (UNLIKELY(ctx->caps->labels)) {
        int length = batch->list ? snprintf(label, sizeof label, "glCallList(%u)", batch->list)
                                 : snprintf(label, sizeof label, "%.48s", batch->call);
        if (batch->call_count > 1)
            snprintf(label + length, sizeof label - (size_t)length, " and %u more", batch->call_count - 1);
        labelled = *draw;
        labelled.label = label;
        draw = &labelled;
    }
    if (UNLIKELY(batch->state.query) && !ctx->caps->exact_counts)
        gl_check_memory(ctx, tally_draw(&ctx->queries.tally, ctx->gpu, &batch->state, draw));
    gl_check_memory(ctx, gpu_draw(ctx->gpu, &batch->state, draw));
}

static ObjectRun end_of_run(const Batch *batch, uint32_t run, uint32_t runs)
{
    return run + 1 < runs ? batch->runs[run + 1] : (ObjectRun){batch->draw.vertex_end, batch->draw.count};
}

static void draw_merged(GlContext *ctx, uint32_t runs)
{
    Batch *batch = &ctx->drawing.batch;
    GpuRing *ring = &batch->object_indices;
    if (!batch_make_room(ctx, ring, batch->draw.vertex_end, 4))
        return;
    for (uint32_t run = 0; run < runs; run++)
        memset(ring->cursor + batch->runs[run].vertex, (int)run,
               end_of_run(batch, run, runs).vertex - batch->runs[run].vertex);
    batch->draw.vertices[batch->key.vertex.binding_count] = gpu_ring_span(ring, ring->cursor);
    ring->cursor += batch->draw.vertex_end;
    index_objects(batch, OBJECT_PER_VERTEX);
    issue(ctx, &batch->draw);
}

static void draw_each_run(GlContext *ctx, uint32_t runs)
{
    Batch *batch = &ctx->drawing.batch;
    const size_t first_object = batch->state.uniforms[SET_OBJECTS].offset;
    index_objects(batch, OBJECT_FIRST);
    for (uint32_t run = 0; run < runs; run++) {
        GpuDraw draw = batch->draw;
        if (!batch->resident) {
            const ObjectRun begin = batch->runs[run], end = end_of_run(batch, run, runs);
            draw.vertex_begin = begin.vertex;
            draw.vertex_end = end.vertex;
            draw.indices.offset += (size_t)begin.index * draw.index_size;
            draw.count = end.index - begin.index;
        }
        batch->state.uniforms[SET_OBJECTS].offset = first_object + run * sizeof(Object);
        issue(ctx, &draw);
    }
    batch->state.uniforms[SET_OBJECTS].offset = first_object;
}

static void draw_only_run(GlContext *ctx)
{
    Batch *batch = &ctx->drawing.batch;
    if (ctx->optimisations & OPTIMISE_REORDERING && batch->position_count == batch->draw.vertex_end &&
        batch->key.raster.topology == TOPOLOGY_TRIANGLES)
        batch->draw.bounds =
            bounds_of(&batch->transforms[batch->object_count > 1 ? !batch->latest : batch->latest],
                      batch->positions, batch->position_count, batch->state.dynamic.viewport);
    index_objects(batch, OBJECT_FIRST);
    issue(ctx, &batch->draw);
}

void gl_flush_batch(GlContext *ctx)
{
    Batch *batch = &ctx->drawing.batch;
    if (!batch->draw.count)
        return;
    const uint32_t runs = batch->object_count - !batch->object_used;
    if (runs == 1) {
        draw_only_run(ctx);
    } else if (runs < FEWEST_MERGED_OBJECTS || key_get(&batch->key.shader, KEY_LOGIC_OP) ||
               batch->draw.vertex_end / (batch->resident ? 8 : runs) > MOST_MERGED_VERTICES) {
        draw_each_run(ctx, runs);
    } else if (batch->resident) {
        batch->draw.instances = runs;
        index_objects(batch, OBJECT_PER_INSTANCE);
        issue(ctx, &batch->draw);
    } else {
        draw_merged(ctx, runs);
    }
    if (batch->resident)
        gpu_buffer_unref(batch->draw.vertices[0].buffer);

    batch->state.uniforms[SET_OBJECTS].offset += (batch->object_count - 1) * sizeof(Object);
    batch->object_count = 1;
    batch->draw.count = batch->draw.vertex_end = batch->call_count = batch->position_count = 0;
    batch->draw.bounds = (PixelBounds){0};
    batch->resident = batch->object_used = batch->continuable = false;
}

bool gl_batch_uses_image(const GlContext *ctx, const GpuImage *image)
{
    const GpuState *state = &ctx->drawing.batch.state;
    bool used = image == state->target.colors[0].image || image == state->target.colors[1].image ||
                image == state->target.depth.image;
    for (uint32_t rest = state->key.shader.texture_slots; rest;)
        used |= image == state->textures[take_bit(&rest)].image;
    return used && ctx->drawing.batch.draw.count;
}

/* Objects */

/* Writes only what the shader will read. */
static void write_object(GlContext *ctx, Object *out)
{
    Batch *batch = &ctx->drawing.batch;
    Mat4 *transform = &batch->transforms[batch->latest = !batch->latest];
    const Derived *derived = &ctx->drawing.derived;
    const VertexNeeds *needs = &derived->needs;
    const Mat4 *modelview = ctx->matrices.modelview.top;
    mat4_multiply(transform, ctx->matrices.projection.top, modelview);
    out->modelview_projection = *transform;
    out->color = ctx->current.attribs[ATTRIB_COLOR];
    if (needs->eye_position)
        out->modelview = *modelview;
    if (needs->attribs & BIT(ATTRIB_NORMAL))
        mat4_normal_matrix(modelview, ctx->transform.rescale_normal, out->normal_matrix);
    if (ctx->lighting.enabled)
        out->front = ffp_surface_colors(&ctx->lighting.materials[FACE_FRONT],
                                        key_get(&derived->shader, KEY_TRACKED(FACE_FRONT)),
                                        derived->vertex.scene_ambient);
}

bool batch_update_object(GlContext *ctx)
{
    Batch *batch = &ctx->drawing.batch;
    GpuRing *ring = &batch->uniforms[SET_OBJECTS];
    if (!batch->object_used || batch->object_count == MAX_OBJECTS || gpu_ring_room(ring) < sizeof(Object)) {
        gl_flush_batch(ctx);
        if (!batch_make_room(ctx, ring, sizeof(Object), sizeof(Object)))
            return false;
        batch->state.uniforms[SET_OBJECTS] = gpu_ring_span(ring, ring->cursor);
        batch->object_count = 0;
    }
    write_object(ctx, (Object *)ring->cursor);
    ring->cursor += sizeof(Object);
    batch->runs[batch->object_count++] = (ObjectRun){batch->draw.vertex_end, batch->draw.count};
    batch->object_used = false;
    ctx->dirty &= ~(uint32_t)DIRTY_OBJECT;
    return true;
}

/* Adding */

static void note_call(GlContext *ctx)
{
    Batch *batch = &ctx->drawing.batch;
    batch->object_used = true;
    if (!batch->call_count++) {
        batch->call = ctx->call;
        batch->list = ctx->lists.running;
    }
}

bool batch_reserve(GlContext *ctx, uint32_t vertex_count)
{
    Batch *batch = &ctx->drawing.batch;
    const VertexLayout *layout = &batch->key.vertex;
    bool fits = batch->draw.count && !batch->resident;
    for (uint32_t i = 0; fits && i < layout->binding_count; i++)
        fits = gpu_ring_room(&batch->vertices[i]) >= (uint64_t)vertex_count * layout->strides[i];
    if (fits)
        return true;

    gl_flush_batch(ctx);
    for (uint32_t i = 0; i < layout->binding_count; i++)
        if (!batch_make_room(ctx, &batch->vertices[i], size_multiply(vertex_count, layout->strides[i]),
                             sizeof(Vec4)))
            return false;
    return true;
}

static void write_list(GlContext *ctx, GLenum mode, const Elements *elements, uint32_t bias, uint32_t size,
                       size_t length)
{
    GpuRing *ring = &ctx->drawing.batch.indices;
    primitive_write_list(mode, elements, &(IndexList){ring->cursor, size, bias, ctx->caps->provoking_last});
    ring->cursor += length * size;
}

static bool start_indices(GlContext *ctx, uint64_t length, uint32_t vertex_count, GpuDraw *draw)
{
    GpuRing *ring = &ctx->drawing.batch.indices;
    const uint32_t size = vertex_count <= MOST_SHORT_INDEXED ? 2 : 4;
    if (!gl_check_memory(ctx, length * size < INT32_MAX && vertex_count - 1 <= ctx->caps->max_index) ||
        !batch_make_room(ctx, ring, (size_t)length * size, size))
        return false;
    draw->index_size = size;
    draw->indices = gpu_ring_span(ring, ring->cursor);
    return true;
}

bool batch_write_indices(GlContext *ctx, GLenum mode, const Elements *elements, uint32_t first, GpuDraw *draw)
{
    const uint64_t length = primitive_list_length(mode, elements->count);
    if (!start_indices(ctx, length, draw->vertex_end, draw))
        return false;
    write_list(ctx, mode, elements, -first, draw->index_size, draw->count = (uint32_t)length);
    return true;
}

/* A batch has no indices until something needs them. */
static bool ready_indices(GlContext *ctx, uint64_t length, uint32_t vertex_count)
{
    Batch *batch = &ctx->drawing.batch;
    GpuDraw *draw = &batch->draw;
    if (draw->count && ((uint64_t)draw->vertex_end + vertex_count > MOST_SHORT_INDEXED ||
                        (draw->index_size && gpu_ring_room(&batch->indices) < 2 * length)))
        gl_flush_batch(ctx);
    if (draw->count && draw->index_size)
        return true;
    if (!start_indices(ctx, length + draw->count, draw->vertex_end + vertex_count, draw))
        return false;
    if (draw->count)
        write_list(ctx, GL_POINTS, &(Elements){.count = draw->count}, 0, 2, draw->count);
    return true;
}

void batch_add(GlContext *ctx, GLenum mode, const Elements *elements, uint32_t first, uint32_t vertex_count)
{
    Batch *batch = &ctx->drawing.batch;
    GpuDraw *draw = &batch->draw;
    const uint64_t length = primitive_list_length(mode, elements->count);
    if (elements->size || !primitive_is_list(mode, ctx->caps->provoking_last) ||
        (draw->count && draw->index_size)) {
        if (!ready_indices(ctx, length, vertex_count))
            return;
        write_list(ctx, mode, elements, draw->vertex_end - first, draw->index_size, (size_t)length);
    } else {
        draw->index_size = 0;
    }

    const VertexLayout *layout = &batch->key.vertex;
    for (uint32_t i = 0; i < layout->binding_count; i++) {
        GpuRing *ring = &batch->vertices[i];
        if (!draw->count)
            draw->vertices[i] = gpu_ring_span(ring, ring->cursor);
        ring->cursor += (size_t)vertex_count * layout->strides[i];
    }
    draw->instances = 1;
    draw->vertex_end += vertex_count;
    draw->count += (uint32_t)length;
    note_call(ctx);
}

NOINLINE static void add_new_run(GlContext *ctx, GLenum mode, uint32_t vertex_count)
{
    ShortList *recent = &ctx->drawing.batch.recent;
    const Elements elements = {.count = vertex_count};
    const uint64_t length = primitive_list_length(mode, vertex_count);
    batch_add(ctx, mode, &elements, 0, vertex_count);
    if (length <= ARRAY_SIZE(recent->indices) &&
        (mode != recent->mode || vertex_count != recent->vertex_count)) {
        *recent = (ShortList){mode, vertex_count, (uint32_t)length, {0}};
        primitive_write_list(mode, &elements, &(IndexList){recent->indices, 2, 0, ctx->caps->provoking_last});
    }
}

void batch_add_run(GlContext *ctx, GLenum mode, uint32_t vertex_count)
{
    Batch *batch = &ctx->drawing.batch;
    GpuDraw *draw = &batch->draw;
    if (!draw->count) {
        draw->index_size = primitive_is_list(mode, ctx->caps->provoking_last) ? 0 : sizeof(uint16_t);
        draw->indices = gpu_ring_span(&batch->indices, batch->indices.cursor);
        draw->vertices[0] = gpu_ring_span(&batch->vertices[0], batch->vertices[0].cursor);
        draw->instances = 1;
    }
    if (batch_repeat_run(ctx, mode, vertex_count))
        note_call(ctx);
    else
        add_new_run(ctx, mode, vertex_count);
}

void batch_add_instance(GlContext *ctx, const GpuDraw *draw)
{
    Batch *batch = &ctx->drawing.batch;
    if (!batch->resident || batch->object_used ||
        batch->draw.vertices[0].buffer != draw->vertices[0].buffer) {
        gl_flush_batch(ctx);
        batch->draw = *draw;
        batch->resident = true;
        gpu_buffer_ref(draw->vertices[0].buffer);
    }
    note_call(ctx);
}

void batch_draw_now(GlContext *ctx, const GpuDraw *draw)
{
    Batch *batch = &ctx->drawing.batch;
    note_call(ctx);
    index_objects(batch, OBJECT_FIRST);
    issue(ctx, draw);
    batch->object_used = false;
    batch->call_count = 0;
}
