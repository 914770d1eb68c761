/* Adding vertices and indices to the batch. */
#include "gl/batch/private.h"

enum { MOST_SHORT_INDEXED = UINT16_MAX }; /* vertices */

static void note_call(GlContext *ctx)
{
    Batch *batch = ctx->batch;
    batch->object_used = true;
    if (!batch->call_count++) {
        batch->call = ctx->call;
        batch->list = ctx->lists.running;
    }
}

/* Room */

NOINLINE static bool reserve_afresh(GlContext *ctx, uint32_t vertex_count)
{
    Batch *batch = ctx->batch;
    const VertexLayout *layout = &batch->input.layout;
    batch_flush(ctx);
    for (uint32_t i = 0; i < layout->binding_count; i++)
        if (!batch_make_room(ctx, &batch->vertices[i], size_multiply(vertex_count, layout->strides[i]),
                             sizeof(Vec4)))
            return false;
    return true;
}

bool batch_reserve(GlContext *ctx, uint32_t vertex_count)
{
    const Batch *batch = ctx->batch;
    const VertexLayout *layout = &batch->input.layout;
    bool fits = batch->draw.count && !batch->has_instances;
    for (uint32_t i = 0; fits && i < layout->binding_count; i++)
        fits = gpu_ring_room(&batch->vertices[i]) >= (uint64_t)vertex_count * layout->strides[i];
    return fits || reserve_afresh(ctx, vertex_count);
}

VertexRoom batch_room(const GlContext *ctx, unsigned binding)
{
    const GpuRing *ring = &ctx->batch->vertices[binding];
    return (VertexRoom){.start = ring->cursor, .end = ring->end};
}

/* Indices */

ALWAYS_INLINE void write_list(GlContext *ctx, GLenum mode, const Elements *elements, uint32_t bias,
                              uint32_t size, size_t length)
{
    GpuRing *ring = &ctx->batch->indices;
    const IndexList list = {
        .indices = ring->cursor, .size = size, .bias = bias, .provoking_last = ctx->caps->provoking_last};
    if (ctx->batch->input.assembly == ASSEMBLY_STRIPS)
        strips_write(mode, elements, &list);
    else
        primitive_write_list(mode, elements, &list);
    ring->cursor += length * size;
}

static uint64_t list_length(const Batch *batch, GLenum mode, uint32_t count)
{
    return batch->input.assembly == ASSEMBLY_STRIPS ? strips_length(mode, count)
                                                    : primitive_list_length(mode, count);
}

static bool start_indices(GlContext *ctx, uint64_t length, uint32_t vertex_count, GpuDraw *draw)
{
    GpuRing *ring = &ctx->batch->indices;
    const uint32_t size = vertex_count <= MOST_SHORT_INDEXED ? 2 : 4;
    if (!gl_check_memory(ctx, length * size < INT32_MAX && vertex_count - 1 <= ctx->caps->max_index))
        return false;
    if (!batch_make_room(ctx, ring, (size_t)length * size, size))
        return false;
    draw->index_size = size;
    draw->indices = gpu_ring_span(ring, ring->cursor);
    return true;
}

/* A batch has no indices until something needs them. */
static bool ready_indices(GlContext *ctx, uint64_t length, uint32_t vertex_count)
{
    Batch *batch = ctx->batch;
    GpuDraw *draw = &batch->draw;
    if ((uint64_t)batch->vertex_count + vertex_count > MOST_SHORT_INDEXED ||
        (draw->index_size && gpu_ring_room(&batch->indices) < 2 * length))
        batch_flush(ctx);
    if (draw->count && draw->index_size)
        return true;
    if (!start_indices(ctx, length + draw->count, batch->vertex_count + vertex_count, draw))
        return false;
    if (draw->count)
        write_list(ctx, GL_POINTS, &(Elements){.count = draw->count}, 0, 2, draw->count);
    return true;
}

/* Streamed vertices */

/* Each of these two gives how much it adds to the draw's count, or zero. */

static uint32_t add_indices(GlContext *ctx, GLenum mode, const Elements *elements, uint32_t first,
                            uint32_t vertex_count)
{
    Batch *batch = ctx->batch;
    GpuDraw *draw = &batch->draw;
    const uint64_t length = list_length(batch, mode, elements->count);
    const bool is_in_order = !elements->size && primitive_is_list(mode, ctx->caps->provoking_last) &&
                             batch->input.assembly != ASSEMBLY_STRIPS;
    if (is_in_order && !(draw->count && draw->index_size)) {
        draw->index_size = 0;
        return (uint32_t)length;
    }
    if (!ready_indices(ctx, length, vertex_count))
        return 0;
    write_list(ctx, mode, elements, batch->vertex_count - first, draw->index_size, (size_t)length);
    return (uint32_t)length;
}

NOINLINE static uint32_t add_faces(GlContext *ctx, GLenum mode, const Elements *elements, uint32_t first,
                                   const uint16_t *counters)
{
    Batch *batch = ctx->batch;
    GpuRing *ring = &batch->indices;
    const size_t size = size_multiply(faces_count(mode, elements->count), FACE_WORDS * sizeof(uint32_t));
    if (gpu_ring_room(ring) < size)
        batch_flush(ctx);
    if (!batch->draw.count) {
        if (!batch_make_room(ctx, ring, size, sizeof(uint32_t)))
            return 0;
        batch->draw.index_size = sizeof(uint32_t);
        batch->draw.indices = gpu_ring_span(ring, ring->cursor);
    }
    const FaceList list = {
        .words = (uint32_t *)ring->cursor,
        .bias = batch->vertex_count - first,
        .object = batch->object_count - 1,
        .counters = counters,
    };
    faces_write(mode, elements, &list);
    ring->cursor += size;
    return (uint32_t)(size / sizeof(uint32_t));
}

void batch_add(GlContext *ctx, GLenum mode, const Elements *elements, uint32_t first, uint32_t vertex_count,
               const uint16_t *counters)
{
    Batch *batch = ctx->batch;
    GpuDraw *draw = &batch->draw;
    assert(!batch->has_instances);
    const uint32_t length = batch->input.assembly == ASSEMBLY_FACES
                                ? add_faces(ctx, mode, elements, first, counters)
                                : add_indices(ctx, mode, elements, first, vertex_count);
    if (!length)
        return;
    for (uint32_t i = 0; i < batch->input.layout.binding_count; i++) {
        GpuRing *ring = &batch->vertices[i];
        if (!draw->count)
            draw->vertices[i] = gpu_ring_span(ring, ring->cursor);
        ring->cursor += (size_t)vertex_count * batch->input.layout.strides[i];
        assert(ring->cursor <= ring->end);
    }
    draw->instances = 1;
    draw->count += length;
    batch->vertex_count += vertex_count;
    note_call(ctx);
}

/* Programs draw the same small shape again and again, so its indices are kept and only rebased. */

static bool is_recent(const Batch *batch, GLenum mode, uint32_t vertex_count)
{
    return mode == batch->recent.mode && vertex_count == batch->recent.vertex_count;
}

/* How many more of the recent shape there is surely room for. */
static uint32_t count_repeats(const GlContext *ctx)
{
    const Batch *batch = ctx->batch;
    if (!batch->draw.index_size)
        return primitive_is_list(batch->recent.mode, ctx->caps->provoking_last) ? UINT32_MAX : 0;
    const size_t by_indices = gpu_ring_room(&batch->indices) / sizeof batch->recent.indices;
    const uint32_t vertices = MOST_SHORT_INDEXED - MIN(batch->vertex_count, MOST_SHORT_INDEXED);
    return (uint32_t)MIN(by_indices, vertices / ARRAY_SIZE(batch->recent.indices));
}

ALWAYS_INLINE void repeat_run(Batch *batch)
{
    const ShortList *list = &batch->recent;
    if (batch->draw.index_size) {
        uint16_t indices[ARRAY_SIZE(list->indices)];
        for (size_t i = 0; i < ARRAY_SIZE(indices); i++)
            indices[i] = (uint16_t)(list->indices[i] + batch->vertex_count);
        memcpy(batch->indices.cursor, indices, sizeof indices);
        batch->indices.cursor += list->length * sizeof *indices;
    }
    batch->vertices[0].cursor += (size_t)list->vertex_count * batch->input.layout.strides[0];
    batch->vertex_count += list->vertex_count;
    batch->draw.count += list->length;
}

NOINLINE static void add_new_run(GlContext *ctx, GLenum mode, uint32_t vertex_count)
{
    ShortList *recent = &ctx->batch->recent;
    const Elements elements = {.count = vertex_count};
    const uint64_t length = primitive_list_length(mode, vertex_count);
    batch_add(ctx, mode, &elements, 0, vertex_count, NULL);
    if (length > ARRAY_SIZE(recent->indices) || is_recent(ctx->batch, mode, vertex_count))
        return;
    *recent = (ShortList){.mode = mode, .vertex_count = vertex_count, .length = (uint32_t)length};
    const IndexList list = {
        .indices = recent->indices, .size = 2, .provoking_last = ctx->caps->provoking_last};
    primitive_write_list(mode, &elements, &list);
}

void batch_add_run(GlContext *ctx, GLenum mode, uint32_t vertex_count)
{
    Batch *batch = ctx->batch;
    GpuDraw *draw = &batch->draw;
    assert(batch->input.layout.binding_count == 1 && !batch->has_instances);
    if (!draw->count) {
        draw->index_size = primitive_is_list(mode, ctx->caps->provoking_last) ? 0 : sizeof(uint16_t);
        draw->indices = gpu_ring_span(&batch->indices, batch->indices.cursor);
        draw->vertices[0] = gpu_ring_span(&batch->vertices[0], batch->vertices[0].cursor);
        draw->instances = 1;
    }
    if (batch->input.assembly != ASSEMBLY_LIST || !is_recent(batch, mode, vertex_count) ||
        !count_repeats(ctx)) {
        add_new_run(ctx, mode, vertex_count);
        return;
    }
    repeat_run(batch);
    note_call(ctx);
}

Vec4 *batch_positions(GlContext *ctx, uint32_t count)
{
    Batch *batch = ctx->batch;
    if (batch->vertex_count > MOST_BOUNDED_VERTICES || batch->position_count + count != batch->vertex_count)
        return NULL;
    batch->position_count += count;
    return batch->positions + batch->position_count - count;
}

NOINLINE static void fetch_positions(Vec4 *out, const VertexArray *array, uint32_t first, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++)
        out[i] = array_fetch(array, (size_t)first + i);
}

void batch_note_positions(GlContext *ctx, const VertexArray *array, uint32_t first, uint32_t count)
{
    Vec4 *positions = batch_positions(ctx, count);
    if (positions)
        fetch_positions(positions, array, first, count);
}

/* Resuming */

void batch_pause(GlContext *ctx)
{
    Batch *batch = ctx->batch;
    const uint32_t needed = OPTIMISE_MERGING | OPTIMISE_RESUMING;
    const bool may_pause = batch->vertex_count >= MOST_BOUNDED_VERTICES &&
                           (ctx->optimisations & needed) == needed && batch->input.assembly == ASSEMBLY_LIST;
    batch->repeats_left = may_pause ? count_repeats(ctx) : 0;
    batch->is_paused = may_pause;
}

const GpuRing *batch_resume(const GlContext *ctx)
{
    const bool is_unchanged = !(ctx->dirty | ctx->drawing.derived.stale) && ctx->batch->is_paused;
    return is_unchanged ? &ctx->batch->vertices[0] : NULL;
}

bool batch_repeat_run(GlContext *ctx, GLenum mode, uint32_t vertex_count)
{
    Batch *batch = ctx->batch;
    if (!batch->is_paused || !is_recent(batch, mode, vertex_count) || !batch->repeats_left)
        return false;
    batch->repeats_left--;
    batch->call_count++;
    repeat_run(batch);
    return true;
}

/* Vertices on the device */

void batch_add_instance(GlContext *ctx, const DeviceMesh *mesh)
{
    Batch *batch = ctx->batch;
    if (!batch->has_instances || batch->object_used || batch->draw.vertices[0].buffer != mesh->buffer) {
        batch_flush(ctx);
        batch->draw = (GpuDraw){
            .vertices = {{.buffer = gpu_buffer_ref(mesh->buffer)}},
            .indices = {.buffer = mesh->buffer, .offset = mesh->index_offset},
            .index_size = mesh->index_size,
            .count = mesh->index_count,
            .instances = 1,
        };
        batch->vertex_count = mesh->vertex_count;
        batch->has_instances = true;
    }
    note_call(ctx);
}

void batch_begin_direct(GlContext *ctx)
{
    batch_flush(ctx);
}

uint8_t *batch_stream_binding(GlContext *ctx, GpuDraw *draw, unsigned binding, size_t size)
{
    GpuRing *ring = &ctx->batch->vertices[binding];
    assert(!ctx->batch->draw.count);
    if (!batch_make_room(ctx, ring, size, sizeof(Vec4)))
        return NULL;
    draw->vertices[binding] = gpu_ring_span(ring, ring->cursor);
    ring->cursor += size;
    return ring->cursor - size;
}

bool batch_stream_indices(GlContext *ctx, GpuDraw *draw, GLenum mode, const Elements *elements,
                          ElementRange range)
{
    if (ctx->batch->input.assembly == ASSEMBLY_FACES)
        mode = GL_POINTS; /* whose list is the elements themselves */
    const uint64_t length = list_length(ctx->batch, mode, elements->count);
    assert(!ctx->batch->draw.count);
    if (!start_indices(ctx, length, range.last - range.first + 1, draw))
        return false;
    draw->count = (uint32_t)length;
    write_list(ctx, mode, elements, -range.first, draw->index_size, draw->count);
    return true;
}

void batch_end_direct(GlContext *ctx, const GpuDraw *draw, const FaceSource *faces)
{
    Batch *batch = ctx->batch;
    assert(!batch->draw.count);
    note_call(ctx);
    batch_draw_one(ctx, draw, faces);
    batch->object_used = false;
    batch->call_count = 0;
}
