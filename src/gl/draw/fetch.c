/* The enabled arrays become vertices: streamed into the batch, read in place, or given to the CPU's pipeline.
 */
#include "gl/draw/fetch.h"

#include "gl/draw/immediate.h"
#include "gl/draw/validate.h"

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

NOINLINE static void describe_arrays(Fetcher *fetcher, const VertexArrayState *state)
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
        if (UNLIKELY(given->size == GL_BGRA)) {
            array->type = GL_BGRA;
            array->size = 4;
            array->stride = given->stride ? (uint32_t)given->stride : 4;
        }
        fetcher->arrays.mask |= BIT(attrib);
        fetcher->homes[attrib] = (ArrayHome){.offset = (intptr_t)given->pointer};
        if (given->buffer) {
            fetcher->buffered |= BIT(attrib);
            fetcher->stores[attrib] = given->buffer->store;
            narrow_to_buffer(fetcher, array, (intptr_t)given->pointer, given->buffer->size);
        }
    }
}

Fetcher *arrays_fetcher(GlContext *ctx)
{
    Fetcher *fetcher = &ctx->drawing.fetcher;
    for (uint32_t rest = fetcher->buffered; fetcher->valid && rest;) {
        const unsigned attrib = take_bit(&rest);
        fetcher->valid = fetcher->stores[attrib] == ctx->array.vertex.pointers[attrib].buffer->store;
    }
    if (!fetcher->valid)
        describe_arrays(fetcher, &ctx->array.vertex);
    for (uint32_t rest = fetcher->buffered; rest;)
        GL_REQUIRE_OR(ctx, NULL, !ctx->array.vertex.pointers[take_bit(&rest)].buffer->mapped,
                      GL_INVALID_OPERATION, "an enabled array lies in a mapped buffer");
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
ALWAYS_INLINE bool stream(GlContext *ctx, const FetchPlan *plan, const uint32_t *listed, uint32_t first,
                          uint32_t count)
{
    if (!batch_reserve(ctx, count))
        return false;
    for (uint32_t i = 0; i < plan->layout.binding_count; i++)
        fetch_vertices(plan, &ctx->drawing.fetcher.arrays, i, listed, first, count, batch_room(ctx, i).start);
    return true;
}

/* One draw from the arrays. */
typedef struct ArrayDraw {
    GLenum mode;
    Assembly assembly;
    const Elements *elements;
    BufferObject *index_buffer; /* holds their indices; or NULL */
    ElementRange range;
    bool is_locked; /* what it streams is kept for further passes */
} ArrayDraw;

/* False with the error raised. `*counters` is left NULL if none are needed. */
static bool count_stipple(GlContext *ctx, const ArrayDraw *draw, const Elements *elements,
                          const uint16_t **counters)
{
    *counters = NULL;
    if (draw->assembly != ASSEMBLY_FACES ||
        !assembly_needs_counters(ctx, draw->assembly, draw->mode, elements->count))
        return true;
    *counters = assembly_count_stipple(ctx, &ctx->drawing.fetcher.arrays.arrays[ATTRIB_POSITION], elements);
    return *counters;
}

static void draw_streamed(GlContext *ctx, const Fetcher *fetcher, const ArrayDraw *draw)
{
    const uint32_t first = draw->range.first, count = draw->range.last - first + 1;
    const uint16_t *counters;
    if (!count_stipple(ctx, draw, draw->elements, &counters) ||
        !stream(ctx, &fetcher->plan, NULL, first, count))
        return;
    batch_add(ctx, draw->mode, draw->elements, first, count, counters);
    batch_note_positions(ctx, &fetcher->arrays.arrays[ATTRIB_POSITION], first, count);
}

/* For elements that lie far apart, or outside their buffers: each gets a vertex of its own. */
NOINLINE static void draw_gathered(GlContext *ctx, Fetcher *fetcher, const ArrayDraw *draw)
{
    const uint32_t count = draw->elements->count, *listed = list_elements(ctx, fetcher, draw->elements);
    const Elements clamped = {.indices = listed, .size = sizeof *listed, .count = count};
    const uint16_t *counters;
    if (!listed || !count_stipple(ctx, draw, &clamped, &counters))
        return;
    if (stream(ctx, &fetcher->plan, listed, 0, count))
        batch_add(ctx, draw->mode, &(Elements){.count = count}, 0, count, counters);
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

static bool place_bindings(GlContext *ctx, const Fetcher *fetcher, ElementRange range, bool is_locked,
                           GpuDraw *draw)
{
    LockedArrays *locked = &ctx->drawing.fetcher.locked;
    const FetchPlan *plan = &fetcher->plan;
    const uint32_t count = range.last - range.first + 1;
    for (uint32_t i = 0; i < plan->layout.binding_count; i++) {
        const size_t stride = plan->layout.strides[i];
        if (plan->in_place & BIT(i)) {
            const BufferObject *buffer;
            const int64_t offset = origin_of(fetcher, i, &buffer) + (int64_t)range.first * (int64_t)stride;
            draw->vertices[i] = (GpuSpan){.buffer = buffer->device, .offset = (size_t)offset};
            continue;
        }
        if (is_locked)
            draw->vertices[i] = locked_find(locked, plan, i, range);
        if (draw->vertices[i].buffer)
            continue;
        uint8_t *out = batch_stream_binding(ctx, draw, i, size_multiply(count, stride));
        if (!out)
            return false;
        fetch_vertices(plan, &fetcher->arrays, i, NULL, range.first, count, out);
        if (is_locked)
            locked_keep(locked, plan, i, range, draw->vertices[i]);
    }
    return true;
}

static bool is_all_in_place(const FetchPlan *plan)
{
    return plan->in_place == BIT(plan->layout.binding_count) - 1;
}

/* Has the device read the indices from their buffer, if it has them. */
static bool place_indices(GlContext *ctx, const ArrayDraw *draw, GpuDraw *out)
{
    const Elements *elements = draw->elements;
    BufferObject *buffer = draw->index_buffer;
    if (!buffer || buffer->size > ctx->caps->max_storage_bytes)
        return false;
    const size_t offset = (size_t)((const uint8_t *)elements->indices - buffer->data),
                 size = (size_t)elements->count * elements->size;
    const ByteRange bytes = {.begin = offset, .end = offset + size};
    if (offset % elements->size || !buffer_is_on_device(ctx, buffer, bytes, size))
        return false;
    out->indices = (GpuSpan){.buffer = buffer->device, .offset = offset};
    out->index_size = elements->size;
    return true;
}

static void draw_list_directly(GlContext *ctx, const Fetcher *fetcher, const ArrayDraw *draw)
{
    const Elements *elements = draw->elements;
    const bool is_list =
        primitive_is_list(draw->mode, ctx->caps->provoking_last) && draw->assembly != ASSEMBLY_STRIPS;
    const bool takes_own_indices = is_list && elements->size > 1 && is_all_in_place(&fetcher->plan) &&
                                   draw->range.last <= ctx->caps->max_index &&
                                   starts_within_buffers(fetcher, 0);
    GpuDraw out = {.count = elements->count, .instances = 1};
    ElementRange range = draw->range;
    batch_begin_direct(ctx);
    if (takes_own_indices && place_indices(ctx, draw, &out))
        range.first = 0;
    else if ((elements->size || !is_list) && !batch_stream_indices(ctx, &out, draw->mode, elements, range))
        return;
    if (place_bindings(ctx, fetcher, range, draw->is_locked, &out))
        batch_end_direct(ctx, &out, NULL);
}

NOINLINE static void draw_faces_directly(GlContext *ctx, const Fetcher *fetcher, const ArrayDraw *draw)
{
    GpuDraw out = {.count = draw->elements->count, .instances = 1};
    FaceSource source = {.mode = draw->mode};
    batch_begin_direct(ctx);
    if (place_indices(ctx, draw, &out))
        source.first_vertex = draw->range.first;
    else if (draw->elements->size &&
             !batch_stream_indices(ctx, &out, draw->mode, draw->elements, draw->range))
        return;
    if (place_bindings(ctx, fetcher, draw->range, draw->is_locked, &out))
        batch_end_direct(ctx, &out, &source);
}

/* Asks a buffer about the bytes that a draw reads of some arrays in it. */
NOINLINE static bool are_on_device(GlContext *ctx, uint32_t attribs, ElementRange range, uint32_t count)
{
    const Fetcher *fetcher = &ctx->drawing.fetcher;
    BufferObject *buffer = ctx->array.vertex.pointers[__builtin_ctz(attribs)].buffer;
    const uint64_t vertices = MIN((uint64_t)range.last - range.first + 1, 2 * (uint64_t)count);
    ByteRange bytes = {.begin = SIZE_MAX};
    size_t cost = 0;
    while (attribs) {
        const unsigned attrib = take_bit(&attribs);
        const VertexArray *array = &fetcher->arrays.arrays[attrib];
        const size_t offset = (size_t)fetcher->homes[attrib].offset,
                     size = (size_t)array->size * component_bytes(array->type);
        bytes.begin = MIN(bytes.begin, offset + (size_t)range.first * array->stride);
        bytes.end = MAX(bytes.end, offset + (size_t)range.last * array->stride + size);
        cost = size_add(cost, (size_t)vertices * size);
    }
    return buffer_is_on_device(ctx, buffer, bytes, cost);
}

/* Those of some arrays in buffer objects that the device has as the draw needs them. */
static uint32_t arrays_on_device(GlContext *ctx, uint32_t attribs, ElementRange range, uint32_t count)
{
    const ArrayPointer *pointers = ctx->array.vertex.pointers;
    uint32_t on_device = attribs;
    for (uint32_t rest = attribs; rest;) {
        const BufferObject *buffer = pointers[__builtin_ctz(rest)].buffer;
        uint32_t together = 0;
        for (uint32_t others = rest; others;) {
            const unsigned attrib = take_bit(&others);
            together |= pointers[attrib].buffer == buffer ? BIT(attrib) : 0;
        }
        if (!buffer->is_uploaded && !are_on_device(ctx, together, range, count))
            on_device &= ~together;
        rest &= ~together;
    }
    return on_device;
}

/* Whether a shader can read all of a plan's bindings from storage. One buffer is for the elements. */
static bool fits_storage(const GlContext *ctx, const Fetcher *fetcher)
{
    const BufferObject *buffers[MAX_VERTEX_BINDINGS] = {0};
    unsigned count = 0;
    for (uint32_t i = 0; i < fetcher->plan.layout.binding_count; i++) {
        if (fetcher->plan.in_place & BIT(i))
            origin_of(fetcher, i, &buffers[i]);
        if (buffers[i] && buffers[i]->size > ctx->caps->max_storage_bytes)
            return false;
        uint32_t same = 0;
        while (same < i && buffers[same] != buffers[i])
            same++;
        count += !buffers[i] || same == i;
    }
    return count < STORAGE_BUFFERS;
}

/* An array that is not on the device is planned for like one in the program's memory. */
NOINLINE static void make_plan(GlContext *ctx, Fetcher *fetcher, uint32_t needed, uint32_t on_device,
                               bool for_faces)
{
    for (uint32_t rest = fetcher->buffered; rest;) {
        const unsigned attrib = take_bit(&rest);
        const bool is_streamed = needed & ~on_device & BIT(attrib) || !on_device;
        fetcher->homes[attrib].buffer = is_streamed ? NULL : ctx->array.vertex.pointers[attrib].buffer;
    }
    const FetchLimits limits = fetch_limits(ctx->caps, for_faces);
    fetch_plan(&fetcher->plan, &fetcher->arrays, fetcher->homes, needed, &limits);
    if (for_faces && !fits_storage(ctx, fetcher))
        fetch_plan_converted(&fetcher->plan, &fetcher->arrays, needed);
    fetcher->input = input_of_arrays(&fetcher->plan, &fetcher->arrays);
    fetcher->planned_for = needed;
    fetcher->on_device = on_device;
    fetcher->for_faces = for_faces;
}

static Assembly choose_assembly(const GlContext *ctx, const Fetcher *fetcher, GLenum mode)
{
    if (LIKELY(ctx->drawing.derived.assemblies[primitive_topology(mode)] == ASSEMBLY_LIST))
        return ASSEMBLY_LIST;
    const bool only_triangles = mode == GL_TRIANGLE_STRIP || mode == GL_TRIANGLE_FAN ||
                                (mode == GL_TRIANGLES && !draw_has_edge_flags(ctx, &fetcher->arrays));
    return draw_assembly(ctx, primitive_topology(mode), only_triangles);
}

/* Whether the shader cannot make the faces from the elements alone. */
static bool needs_listed_faces(const GlContext *ctx, const ArrayDraw *draw)
{
    return draw->mode == GL_POLYGON ||
           assembly_needs_counters(ctx, draw->assembly, draw->mode, draw->elements->count);
}

static void draw_on_device(GlContext *ctx, Fetcher *fetcher, GLenum mode, const Elements *elements,
                           BufferObject *index_buffer)
{
    enum { MOST_LISTED_ELEMENTS = 512 }; /* a list of faces is for merging small draws */
    ArrayDraw draw = {
        .mode = mode,
        .assembly = choose_assembly(ctx, fetcher, mode),
        .elements = elements,
        .index_buffer = index_buffer,
        .range = range_of(fetcher, elements, index_buffer),
    };
    const bool has_faces = draw.assembly == ASSEMBLY_FACES,
               must_list = has_faces && needs_listed_faces(ctx, &draw);
    const bool is_within = draw.range.first >= fetcher->first && draw.range.last < fetcher->end;
    const uint32_t needed = draw_attribs(ctx, primitive_topology(mode), draw.assembly);
    const uint32_t buffered = is_within && !must_list ? fetcher->buffered & needed : 0;
    const uint32_t on_device = buffered ? arrays_on_device(ctx, buffered, draw.range, elements->count) : 0;
    if (fetcher->planned_for != needed || fetcher->on_device != on_device || fetcher->for_faces != has_faces)
        make_plan(ctx, fetcher, needed, on_device, has_faces);
    if (!draw_prepare_arrays(ctx, &fetcher->input, primitive_topology(mode), draw.assembly))
        return;

    draw.is_locked =
        UNLIKELY(ctx->array.lock_count) && !must_list && locked_note_draw(&fetcher->locked, draw.range);
    const bool is_direct = fetcher->plan.in_place || draw.is_locked;
    const uint32_t span = draw.range.last - draw.range.first;
    const bool is_sparse = !is_all_in_place(&fetcher->plan) && span / 2 > elements->count;
    if (!is_within || !starts_within_buffers(fetcher, draw.range.first) ||
        (elements->size && (span > ctx->caps->max_index || is_sparse)))
        draw_gathered(ctx, fetcher, &draw);
    else if (has_faces && !must_list && (is_direct || elements->count > MOST_LISTED_ELEMENTS))
        draw_faces_directly(ctx, fetcher, &draw);
    else if (is_direct)
        draw_list_directly(ctx, fetcher, &draw);
    else
        draw_streamed(ctx, fetcher, &draw);
}

void arrays_draw(GlContext *ctx, GLenum mode, Elements elements, BufferObject *buffer)
{
    Fetcher *fetcher = arrays_fetcher(ctx);
    const DrawPath path = fetcher ? draw_validate(ctx) : PATH_NOWHERE;
    if (path == PATH_NOWHERE || !fetcher_has_vertices(fetcher))
        return;
    if (!elements.size)
        elements.count = (uint32_t)MIN(elements.count, MAX(fetcher->end - elements.first, 0));
    if (!(elements.count = primitive_trim(mode, elements.count)))
        return;

    if (path == PATH_BATCH) {
        draw_on_device(ctx, fetcher, mode, &elements, buffer);
        return;
    }
    SoftwareDraw draw = {
        .mode = mode, .arrays = &fetcher->arrays, .first = elements.first, .count = elements.count};
    if ((!elements.size && elements.first >= fetcher->first) ||
        (draw.indices = list_elements(ctx, fetcher, &elements)))
        software_draw(ctx, &draw);
}
