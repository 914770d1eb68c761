/* The enabled arrays become vertices: streamed into the batch, read in place, or given to the CPU's pipeline.
 */
#include "gl/draw/fetch.h"

#include "gl/draw/batch.h"
#include "gl/draw/immediate.h"

static void narrow_to_buffer(Fetcher *fetcher, const VertexArray *array, int64_t offset, size_t buffer_size)
{
    const int64_t stride = array->stride,
                  room = (int64_t)buffer_size - array->size * (int64_t)component_bytes(array->type);
    if (room < offset || offset < INT32_MIN) {
        fetcher->end = 0;
        return;
    }
    fetcher->first = MAX(fetcher->first, (stride - 1 - offset) / stride);
    fetcher->end = MIN(fetcher->end, (room - offset) / stride + 1);
}

static void describe_arrays(Fetcher *fetcher, const ArrayState *state)
{
    fetcher->valid = true;
    fetcher->arrays.mask = fetcher->buffered = fetcher->planned_for = 0;
    fetcher->first = 0;
    fetcher->end = (int64_t)UINT32_MAX + 1;
    for (unsigned attrib = 0; attrib < ATTRIB_COUNT; attrib++) {
        const ArrayPointer *given = &state->pointers[attrib];
        if (!state->enabled[attrib] || (!given->buffer && (!given->pointer || given->orphaned)))
            continue;
        const uintptr_t base = given->buffer ? (uintptr_t)given->buffer->data : 0;
        VertexArray *array = &fetcher->arrays.arrays[attrib];
        *array = (VertexArray){
            .data =
                (const uint8_t *)(base + (uintptr_t)given->pointer), /* NOLINT(performance-no-int-to-ptr) */
            .stride = given->stride ? (uint32_t)given->stride
                                    : (uint32_t)given->size * component_bytes(given->type),
            .type = (uint16_t)given->type,
            .size = (uint8_t)given->size,
            .normalized = attrib >= ATTRIB_NORMAL && attrib <= ATTRIB_SECONDARY,
        };
        fetcher->arrays.mask |= BIT(attrib);
        fetcher->homes[attrib] = (ArrayHome){given->buffer, (intptr_t)given->pointer};
        if (given->buffer) {
            fetcher->buffered |= BIT(attrib);
            fetcher->revisions[attrib] = given->buffer->revision;
            narrow_to_buffer(fetcher, array, (intptr_t)given->pointer, given->buffer->size);
        }
    }
}

Fetcher *arrays_fetcher(GlContext *ctx)
{
    Fetcher *fetcher = &ctx->drawing.fetcher;
    for (uint32_t rest = fetcher->buffered; fetcher->valid && rest;) {
        const unsigned attrib = take_bit(&rest);
        fetcher->valid = fetcher->revisions[attrib] == ctx->array.pointers[attrib].buffer->revision;
    }
    if (!fetcher->valid)
        describe_arrays(fetcher, &ctx->array);
    for (uint32_t rest = fetcher->buffered; rest;)
        GL_REQUIRE_OR(ctx, NULL, !ctx->array.pointers[take_bit(&rest)].buffer->mapped, GL_INVALID_OPERATION,
                      "an enabled array lies in a mapped buffer");
    return fetcher;
}

void arrays_apply_element(GlContext *ctx, GLint index, bool emit)
{
    const Fetcher *fetcher = arrays_fetcher(ctx);
    if (!fetcher || index < 0 || fetcher->first >= fetcher->end)
        return;
    const VertexArray *arrays = fetcher->arrays.arrays;
    const uint32_t element = fetcher_clamp(fetcher, (uint32_t)index);
    for (uint32_t rest = fetcher->arrays.mask & ~BIT(ATTRIB_POSITION); rest;) {
        const unsigned attrib = take_bit(&rest);
        gl_attribute(ctx, attrib, array_fetch(&arrays[attrib], element));
    }
    if (emit && fetcher->arrays.mask & BIT(ATTRIB_POSITION))
        gl_vertex(ctx, array_fetch(&arrays[ATTRIB_POSITION], element));
}

static ElementRange range_of(Fetcher *fetcher, const Elements *elements, const BufferObject *buffer)
{
    if (!buffer)
        return elements_range(elements);
    const size_t slot =
        (((uintptr_t)elements->indices + elements->count) * 0x9e3779b1u >> 16) % ARRAY_SIZE(fetcher->ranges);
    struct KnownRange *known = &fetcher->ranges[slot];
    if (known->revision != buffer->revision || known->elements.indices != elements->indices ||
        known->elements.size != elements->size || known->elements.count != elements->count)
        *known = (struct KnownRange){buffer->revision, *elements, elements_range(elements)};
    return known->range;
}

/* Each element as a 32-bit index within all buffers. */
static const uint32_t *list_elements(GlContext *ctx, Fetcher *fetcher, const Elements *elements)
{
    uint32_t *indices = bytes_scratch(&fetcher->gathered, elements->count, sizeof *indices);
    for (uint32_t i = 0; indices && i < elements->count; i++)
        indices[i] = fetcher_clamp(fetcher, element_at(elements, i));
    return gl_check_memory(ctx, indices) ? indices : NULL;
}

/* Copies a range of vertices, or those listed. */
static bool stream(GlContext *ctx, const FetchPlan *plan, const uint32_t *listed, uint32_t first,
                   uint32_t count)
{
    if (!batch_reserve(ctx, count))
        return false;
    for (uint32_t i = 0; i < plan->layout.binding_count; i++)
        fetch_vertices(plan, &ctx->drawing.fetcher.arrays, i, listed, first, count,
                       ctx->drawing.batch.vertices[i].cursor);
    return true;
}

static void draw_streamed(GlContext *ctx, const Fetcher *fetcher, GLenum mode, const Elements *elements,
                          uint32_t first, uint32_t count)
{
    if (stream(ctx, &fetcher->plan, NULL, first, count)) {
        batch_add(ctx, mode, elements, first, count);
        batch_note_positions(ctx, &fetcher->arrays.arrays[ATTRIB_POSITION], first, count);
    }
}

/* For elements that lie far apart, or outside their buffers: each gets a vertex of its own. */
static void draw_gathered(GlContext *ctx, Fetcher *fetcher, GLenum mode, const Elements *elements)
{
    const uint32_t *listed = list_elements(ctx, fetcher, elements);
    if (listed && batch_prepare_arrays(ctx, fetcher->feed, primitive_topology(mode)) &&
        stream(ctx, &fetcher->plan, listed, 0, elements->count))
        batch_add(ctx, mode, &(Elements){.count = elements->count}, 0, elements->count);
}

/* Where a binding that is read in place has its vertex zero, which may be before the buffer. */
static int64_t origin_of(const Fetcher *fetcher, uint32_t binding, const BufferObject **buffer)
{
    const unsigned attrib = (unsigned)__builtin_ctz(fetcher->plan.aggregates[binding].attribs);
    *buffer = fetcher->homes[attrib].buffer;
    return (int64_t)fetcher->homes[attrib].offset - fetcher->plan.layout.inputs[attrib].offset;
}

static bool starts_within_buffers(const Fetcher *fetcher, uint32_t first)
{
    const BufferObject *buffer;
    for (uint32_t rest = fetcher->plan.in_place; rest;) {
        const unsigned binding = take_bit(&rest);
        if (origin_of(fetcher, binding, &buffer) + (int64_t)first * fetcher->plan.layout.strides[binding] < 0)
            return false;
    }
    return true;
}

static bool place_bindings(GlContext *ctx, const Fetcher *fetcher, uint32_t first, GpuDraw *draw)
{
    const FetchPlan *plan = &fetcher->plan;
    for (uint32_t i = 0; i < plan->layout.binding_count; i++) {
        const size_t stride = plan->layout.strides[i], size = size_multiply(draw->vertex_end, stride);
        GpuRing *ring = &ctx->drawing.batch.vertices[i];
        const BufferObject *buffer;
        if (plan->in_place & BIT(i)) {
            const int64_t origin = origin_of(fetcher, i, &buffer);
            draw->vertices[i] =
                (GpuSpan){buffer->device, (size_t)(origin + (int64_t)first * (int64_t)stride)};
        } else if (batch_make_room(ctx, ring, size, sizeof(Vec4))) {
            fetch_vertices(plan, &fetcher->arrays, i, NULL, first, draw->vertex_end, ring->cursor);
            draw->vertices[i] = gpu_ring_span(ring, ring->cursor);
            ring->cursor += size;
        } else {
            return false;
        }
    }
    return true;
}

static void draw_in_place(GlContext *ctx, const Fetcher *fetcher, GLenum mode, const Elements *elements,
                          ElementRange range, const BufferObject *index_buffer)
{
    const bool is_list = primitive_is_list(mode, ctx->caps->provoking_last);
    const size_t index_offset =
        index_buffer ? (size_t)((const uint8_t *)elements->indices - index_buffer->data) : 0;
    const bool indices_in_place = index_buffer && is_list && elements->size > 1 &&
                                  index_offset % elements->size == 0 &&
                                  fetcher->plan.in_place == BIT(fetcher->plan.layout.binding_count) - 1 &&
                                  range.last <= ctx->caps->max_index && starts_within_buffers(fetcher, 0);
    const uint32_t first = indices_in_place ? 0 : range.first;
    GpuDraw draw = {.count = elements->count,
                    .instances = 1,
                    .vertex_begin = range.first - first,
                    .vertex_end = range.last + 1 - first};
    gl_flush_batch(ctx);
    if (indices_in_place) {
        draw.indices = (GpuSpan){index_buffer->device, index_offset};
        draw.index_size = elements->size;
    } else if ((elements->size || !is_list) && !batch_write_indices(ctx, mode, elements, first, &draw)) {
        return;
    }
    if (place_bindings(ctx, fetcher, first, &draw))
        batch_draw_now(ctx, &draw);
}

static void draw_on_device(GlContext *ctx, Fetcher *fetcher, GLenum mode, const Elements *elements,
                           const BufferObject *buffer)
{
    const uint32_t needed = ctx->drawing.derived.needs.attribs;
    if (fetcher->planned_for != needed) {
        const FetchLimits limits = fetch_limits(ctx->caps);
        fetch_plan(&fetcher->plan, &fetcher->arrays, fetcher->homes, fetcher->planned_for = needed, &limits);
        fetcher->feed = feed_of_arrays(&fetcher->plan, &fetcher->arrays);
    }

    const ElementRange range = range_of(fetcher, elements, buffer);
    const uint32_t span = range.last - range.first;
    const bool copies = fetcher->plan.in_place != BIT(fetcher->plan.layout.binding_count) - 1;
    if (range.first < fetcher->first || range.last >= fetcher->end ||
        !starts_within_buffers(fetcher, range.first) ||
        (elements->size && (span > ctx->caps->max_index || (copies && span / 2 > elements->count))))
        draw_gathered(ctx, fetcher, mode, elements);
    else if (!batch_prepare_arrays(ctx, fetcher->feed, primitive_topology(mode)))
        return;
    else if (fetcher->plan.in_place)
        draw_in_place(ctx, fetcher, mode, elements, range, buffer);
    else
        draw_streamed(ctx, fetcher, mode, elements, range.first, span + 1);
}

void arrays_draw(GlContext *ctx, GLenum mode, Elements elements, const BufferObject *buffer)
{
    Fetcher *fetcher = arrays_fetcher(ctx);
    const Sink sink = fetcher ? draw_validate(ctx, primitive_topology(mode)) : SINK_NOWHERE;
    if (sink == SINK_NOWHERE || !fetcher_has_vertices(fetcher))
        return;
    if (!elements.size)
        elements.count = (uint32_t)MIN(elements.count, MAX(fetcher->end - elements.first, 0));
    if (!(elements.count = primitive_trim(mode, elements.count)))
        return;

    if (sink == SINK_BATCH) {
        draw_on_device(ctx, fetcher, mode, &elements, buffer);
        return;
    }
    SoftwareDraw draw = {
        .mode = mode, .arrays = &fetcher->arrays, .first = elements.first, .count = elements.count};
    if ((!elements.size && elements.first >= fetcher->first) ||
        (draw.indices = list_elements(ctx, fetcher, &elements)))
        software_draw(ctx, &draw);
}
