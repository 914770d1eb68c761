#include "gl/draw/locked.h"

enum {
    FEWEST_VERTICES = 128, /* fewer gain more by merging with other draws */
    MOST_LONE_LOCKS = 16,
};

bool locked_note_draw(LockedArrays *locked, ElementRange range)
{
    locked->draws++;
    return range.last - range.first + 1 >= FEWEST_VERTICES && locked->lone_locks < MOST_LONE_LOCKS;
}

static bool can_keep(const LockedArrays *locked, const FetchPlan *plan, unsigned binding)
{
    return binding < ARRAY_SIZE(locked->bindings) && plan->aggregates[binding].transfer == TRANSFER_BLOCK;
}

/* The bytes that a range of vertices uses in the program's memory. */
static const uint8_t *bytes_of(const Aggregate *aggregate, ElementRange range, size_t *size)
{
    *size = (size_t)(range.last - range.first) * aggregate->stride + aggregate->end - aggregate->begin;
    return aggregate->base + (size_t)range.first * aggregate->stride + aggregate->begin;
}

GpuSpan locked_find(const LockedArrays *locked, const FetchPlan *plan, unsigned binding, ElementRange range)
{
    if (!can_keep(locked, plan, binding))
        return (GpuSpan){0};
    const LockedBinding *kept = &locked->bindings[binding];
    const Aggregate *aggregate = &plan->aggregates[binding];
    const bool is_alike = aggregate->stride == kept->aggregate.stride &&
                          aggregate->begin == kept->aggregate.begin && aggregate->end <= kept->aggregate.end;
    if (!kept->span.buffer || !is_alike || range.first < kept->range.first || range.last > kept->range.last)
        return (GpuSpan){0};

    size_t size;
    const uint8_t *bytes = bytes_of(aggregate, range, &size);
    const size_t skipped = (size_t)(range.first - kept->range.first) * aggregate->stride;
    if (memcmp(bytes, kept->copy.data + skipped, size) != 0)
        return (GpuSpan){0};
    return (GpuSpan){.buffer = kept->span.buffer, .offset = kept->span.offset + skipped};
}

static void forget(LockedBinding *kept)
{
    gpu_buffer_unref(kept->span.buffer);
    kept->span.buffer = NULL;
}

void locked_keep(LockedArrays *locked, const FetchPlan *plan, unsigned binding, ElementRange range,
                 GpuSpan span)
{
    if (!can_keep(locked, plan, binding))
        return;
    LockedBinding *kept = &locked->bindings[binding];
    size_t size;
    const uint8_t *bytes = bytes_of(&plan->aggregates[binding], range, &size);
    uint8_t *copy = bytes_scratch(&kept->copy, size, 1);
    forget(kept);
    if (!copy)
        return;
    memcpy(copy, bytes, size);
    kept->span = (GpuSpan){.buffer = gpu_buffer_ref(span.buffer), .offset = span.offset};
    kept->aggregate = plan->aggregates[binding];
    kept->range = range;
}

void locked_unlock(LockedArrays *locked)
{
    locked->lone_locks = locked->draws > 1 ? 0 : MIN(locked->lone_locks + 1, MOST_LONE_LOCKS);
    locked->draws = 0;
    for (size_t i = 0; i < ARRAY_SIZE(locked->bindings); i++) {
        forget(&locked->bindings[i]);
        bytes_give_back(&locked->bindings[i].copy);
    }
}

void locked_release(LockedArrays *locked)
{
    locked_unlock(locked);
    for (size_t i = 0; i < ARRAY_SIZE(locked->bindings); i++)
        bytes_free(&locked->bindings[i].copy);
}
