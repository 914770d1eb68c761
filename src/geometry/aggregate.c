#include "geometry/aggregate.h"

/* The format that gives GL's values, or 0. The shader finishes signed normals, which arrive as integers. */
static VertexFormat exact_format(const VertexArray *array, unsigned attrib)
{
    const bool as_integer = !array->normalized || attrib == ATTRIB_NORMAL;
    switch (array->type) {
    case GL_FLOAT:
        return VERTEX_FORMAT(COMPONENT_FLOAT, array->size);
    case GL_UNSIGNED_BYTE:
        return VERTEX_FORMAT(COMPONENT_UNORM8, array->size);
    case GL_BGRA:
        return VERTEX_FORMAT(COMPONENT_BGRA8, 4);
    case GL_UNSIGNED_SHORT:
        return VERTEX_FORMAT(COMPONENT_UNORM16, array->size);
    case GL_BYTE:
        return as_integer ? VERTEX_FORMAT(COMPONENT_SSCALED8, array->size) : 0;
    case GL_SHORT:
        return as_integer ? VERTEX_FORMAT(COMPONENT_SSCALED16, array->size) : 0;
    default:
        return 0;
    }
}

static uint32_t element_bytes(const VertexArray *array)
{
    return array->size * component_bytes(array->type);
}

/* Widens an aggregate to take in an array, if the two make one. */
static bool absorb(Aggregate *aggregate, const VertexArray *array, bool used)
{
    const uintptr_t base = (uintptr_t)aggregate->base, start = (uintptr_t)array->data;
    const uintptr_t distance = start < base ? base - start : start - base;
    if (array->stride != aggregate->stride || distance >= aggregate->stride)
        return false;

    const uint32_t shift = start < base ? (uint32_t)distance : 0,
                   offset = start < base ? 0 : (uint32_t)distance;
    const uint32_t end = MAX(aggregate->end + shift, offset + element_bytes(array));
    if (end > aggregate->stride || (!used && shift % 4))
        return false;

    aggregate->base = start < base ? array->data : aggregate->base;
    aggregate->begin = used ? MIN(aggregate->begin + shift, offset) : aggregate->begin + shift;
    aggregate->end = used ? end : aggregate->end + shift;
    return true;
}

static const ArrayHome *home_of(const Aggregate *aggregate, const ArrayHome *homes)
{
    return &homes[__builtin_ctz(aggregate->attribs)];
}

/* An array that is not used only lends its place, so that offsets are the ones that the program gave. */
static void place_array(FetchPlan *plan, const VertexArrays *arrays, const ArrayHome *homes, unsigned attrib,
                        bool used)
{
    const VertexArray *array = &arrays->arrays[attrib];
    for (unsigned i = 0; i < plan->layout.binding_count; i++) {
        Aggregate *aggregate = &plan->aggregates[i];
        if (home_of(aggregate, homes)->buffer == homes[attrib].buffer && absorb(aggregate, array, used)) {
            aggregate->attribs |= used ? BIT(attrib) : 0;
            return;
        }
    }
    if (used) {
        plan->aggregates[plan->layout.binding_count++] = (Aggregate){.base = array->data,
                                                                     .stride = array->stride,
                                                                     .end = element_bytes(array),
                                                                     .attribs = BIT(attrib)};
    }
}

static void lay_out_converted(FetchPlan *plan, const VertexArrays *arrays, unsigned binding)
{
    uint16_t offset = 0;
    for (uint32_t rest = plan->aggregates[binding].attribs; rest;) {
        const unsigned attrib = take_bit(&rest), size = arrays->arrays[attrib].size;
        plan->layout.inputs[attrib] =
            (VertexInput){VERTEX_FORMAT(COMPONENT_FLOAT, size), (uint8_t)binding, offset};
        offset += size * sizeof(float);
    }
    plan->layout.strides[binding] = offset;
    plan->aggregates[binding].transfer = TRANSFER_CONVERT;
}

/* Describes the attributes as they lie. Returns the alignment that they need, or 0 if the device cannot fetch
 * them so. */
static uint32_t lay_out_as_given(FetchPlan *plan, const VertexArrays *arrays, unsigned binding,
                                 const FetchLimits *limits)
{
    const Aggregate *aggregate = &plan->aggregates[binding];
    uint32_t alignment = 1;
    for (uint32_t rest = aggregate->attribs; rest;) {
        const unsigned attrib = take_bit(&rest);
        const VertexArray *array = &arrays->arrays[attrib];
        const VertexFormat format = exact_format(array, attrib);
        const uint32_t offset = (uint32_t)((uintptr_t)array->data - (uintptr_t)aggregate->base);
        const uint32_t component = component_bytes(array->type);
        if (!format || !(limits->formats & BIT(format)) || offset & (component - 1) ||
            offset > limits->max_offset)
            return 0;
        plan->layout.inputs[attrib] = (VertexInput){format, (uint8_t)binding, (uint16_t)offset};
        alignment = MAX(alignment, component);
    }
    return alignment;
}

static void lay_out(FetchPlan *plan, const VertexArrays *arrays, const ArrayHome *homes, unsigned binding,
                    const FetchLimits *limits)
{
    Aggregate *aggregate = &plan->aggregates[binding];
    const uint32_t max_stride = MIN(limits->max_stride, UINT16_MAX);
    const uint32_t alignment = lay_out_as_given(plan, arrays, binding, limits);
    const size_t compact_stride = align_up(aggregate->end, 4);
    if (!alignment || compact_stride > max_stride) {
        lay_out_converted(plan, arrays, binding);
        return;
    }

    const ArrayHome *home = home_of(aggregate, homes);
    const bool stride_suits = !(aggregate->stride & (alignment - 1)) && aggregate->stride <= max_stride;
    const uintptr_t base_offset = (uintptr_t)home->offset - plan->layout.inputs[home - homes].offset;
    const bool mostly_padding = aggregate->stride > 64 && aggregate->stride / 4 > aggregate->end;
    if (stride_suits && home->buffer && !(base_offset & (alignment - 1)))
        aggregate->transfer = TRANSFER_NONE;
    else
        aggregate->transfer = stride_suits && !mostly_padding ? TRANSFER_BLOCK : TRANSFER_COMPACT;
    plan->layout.strides[binding] =
        (uint16_t)(aggregate->transfer == TRANSFER_COMPACT ? compact_stride : aggregate->stride);
    plan->in_place |= aggregate->transfer == TRANSFER_NONE ? BIT(binding) : 0;
}

void fetch_plan(FetchPlan *plan, const VertexArrays *arrays, const ArrayHome *homes, uint32_t needed,
                const FetchLimits *limits)
{
    const uint32_t fetchable = arrays->mask & (BIT(ATTRIB_INDEX) - 1);
    plan->layout = (VertexLayout){.input_mask = (uint16_t)(fetchable & needed)};
    plan->in_place = 0;
    for (uint32_t rest = fetchable & needed; rest;)
        place_array(plan, arrays, homes, take_bit(&rest), true);
    for (uint32_t rest = fetchable & ~needed; rest;)
        place_array(plan, arrays, homes, take_bit(&rest), false);
    for (unsigned binding = 0; binding < plan->layout.binding_count; binding++)
        lay_out(plan, arrays, homes, binding, limits);
}

void fetch_plan_converted(FetchPlan *plan, const VertexArrays *arrays, uint32_t needed)
{
    plan->layout = (VertexLayout){.input_mask = (uint16_t)(arrays->mask & needed), .binding_count = 1};
    plan->in_place = 0;
    plan->aggregates[0] = (Aggregate){.attribs = plan->layout.input_mask};
    lay_out_converted(plan, arrays, 0);
}

static void convert_attribute(const VertexArray *array, const uint32_t *indices, uint32_t first,
                              uint32_t count, uint8_t *out, size_t stride)
{
    for (uint32_t i = 0; i < count; i++, out += stride) {
        const Vec4 value = array_fetch(array, indices ? indices[i] : first + i);
        for (unsigned c = 0; c < array->size; c++)
            memcpy(out + c * sizeof(float), &value.v[c], sizeof(float));
    }
}

void fetch_vertices(const FetchPlan *plan, const VertexArrays *arrays, unsigned binding,
                    const uint32_t *indices, uint32_t first, uint32_t count, uint8_t *out)
{
    const Aggregate *aggregate = &plan->aggregates[binding];
    const size_t stride = plan->layout.strides[binding], used = aggregate->end - aggregate->begin;
    if (aggregate->transfer == TRANSFER_CONVERT) {
        for (uint32_t rest = aggregate->attribs; rest;) {
            const unsigned attrib = take_bit(&rest);
            convert_attribute(&arrays->arrays[attrib], indices, first, count,
                              out + plan->layout.inputs[attrib].offset, stride);
        }
        return;
    }

    const uint8_t *source = aggregate->base + aggregate->begin;
    out += aggregate->begin;
    if (!indices && stride == aggregate->stride) {
        memcpy(out, source + first * stride, (count - 1) * stride + used);
        return;
    }
    for (uint32_t i = 0; i < count; i++)
        memcpy(out + i * stride, source + (size_t)(indices ? indices[i] : first + i) * aggregate->stride,
               used);
}
