/* For the sources of vertices: validation, and adding to the open batch. Whatever returns false has raised
 * any error that is due. */
#pragma once

#include "gl/context.h"

enum { MOST_SHORT_INDEXED = UINT16_MAX }; /* vertices */

void draw_update_derived(GlContext *ctx);

/* Brings the derived state up to date, and says where a kind of primitive goes. */
static inline Sink draw_validate(GlContext *ctx, Topology topology)
{
    const Derived *derived = &ctx->drawing.derived;
    if (UNLIKELY(ctx->dirty & ~DIRTY_OBJECT))
        draw_update_derived(ctx);
    if (UNLIKELY(ctx->render_mode != GL_RENDER))
        return SINK_SOFTWARE;
    if (UNLIKELY(!derived->visible || rect_is_empty(derived->dynamic.viewport)))
        return SINK_NOWHERE;
    return derived->software & BIT(topology) ? SINK_SOFTWARE : SINK_BATCH;
}

/* Makes the batch's state that of the validated context and the feed. */
MUST_CHECK bool batch_prepare(GlContext *ctx, const Feed *feed);

/* The same for a feed from feed_of_arrays, whose missing attributes take the current values. */
MUST_CHECK bool batch_prepare_arrays(GlContext *ctx, Feed feed, Topology topology);

/* Makes room for vertices at the cursor of each binding's ring. */
MUST_CHECK bool batch_reserve(GlContext *ctx, uint32_t vertex_count);

/* Adds trimmed primitives whose vertices have been written there, from the one numbered `first` on. */
void batch_add(GlContext *ctx, GLenum mode, const Elements *elements, uint32_t first, uint32_t vertex_count);

/* The same for vertices in order, in one binding. */
void batch_add_run(GlContext *ctx, GLenum mode, uint32_t vertex_count);

/* Programs draw the same small shape again and again, so its indices are kept and only rebased. Adds the run
 * to an open batch if it is that shape and fits. */
ALWAYS_INLINE bool batch_repeat_run(GlContext *ctx, GLenum mode, uint32_t vertex_count)
{
    Batch *batch = &ctx->drawing.batch;
    GpuDraw *draw = &batch->draw;
    const ShortList *list = &batch->recent;
    uint16_t indices[ARRAY_SIZE(list->indices)];
    if (mode != list->mode || vertex_count != list->vertex_count)
        return false;
    if (draw->index_size) {
        if (draw->vertex_end + vertex_count > MOST_SHORT_INDEXED ||
            gpu_ring_room(&batch->indices) < sizeof indices)
            return false;
        for (size_t i = 0; i < ARRAY_SIZE(indices); i++)
            indices[i] = (uint16_t)(list->indices[i] + draw->vertex_end);
        memcpy(batch->indices.cursor, indices, sizeof indices);
        batch->indices.cursor += list->length * sizeof *indices;
    } else if (!primitive_is_list(mode, ctx->caps->provoking_last)) {
        return false;
    }
    batch->vertices[0].cursor += (size_t)vertex_count * batch->key.vertex.strides[0];
    draw->vertex_end += vertex_count;
    draw->count += list->length;
    return true;
}

/* Where to copy the positions of the vertices just added, or NULL if the batch is too large to need them. */
static inline Vec4 *batch_positions(GlContext *ctx, uint32_t count)
{
    Batch *batch = &ctx->drawing.batch;
    if (batch->draw.vertex_end > MOST_BOUNDED_VERTICES ||
        batch->position_count + count != batch->draw.vertex_end)
        return NULL;
    batch->position_count += count;
    return batch->positions + batch->position_count - count;
}

static inline void batch_note_positions(GlContext *ctx, const VertexArray *array, uint32_t first,
                                        uint32_t count)
{
    Vec4 *positions = batch_positions(ctx, count);
    for (uint32_t i = 0; positions && i < count; i++)
        positions[i] = array_fetch(array, (size_t)first + i);
}

/* Adds an instance of a mesh on the device. The batch keeps its buffer alive. */
void batch_add_instance(GlContext *ctx, const GpuDraw *draw);

/* Draws at once from buffers that may change afterwards. The batch has been flushed. */
void batch_draw_now(GlContext *ctx, const GpuDraw *draw);

/* Writes the index list of trimmed primitives, less `first`, for batch_draw_now. */
MUST_CHECK bool batch_write_indices(GlContext *ctx, GLenum mode, const Elements *elements, uint32_t first,
                                    GpuDraw *draw);

/* Room for `size` bytes at a ring's aligned cursor. Nothing open uses the ring. */
MUST_CHECK bool batch_make_room(GlContext *ctx, GpuRing *ring, size_t size, size_t alignment);

/* Starts a run of draws with the context's matrices, material and colour, if those have changed. */
MUST_CHECK bool batch_update_object(GlContext *ctx);

Feed feed_of_arrays(const FetchPlan *plan, const VertexArrays *arrays);

static inline FetchLimits fetch_limits(const GpuCaps *caps)
{
    return (FetchLimits){caps->vertex_formats, caps->max_vertex_stride, caps->max_vertex_offset};
}
