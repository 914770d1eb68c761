/* Draws and clears, cut up as the device needs them. */
#include "vk/pipeline/program.h"
#include "vk/record/draw.h"
#include "vk/record/resolve.h"
#include "vk/record/twins.h"

/* Draws the first `count` of a draw's vertices or indices, and leaves it the rest. */
static bool draw_part(GpuRecorder *recorder, GpuState *state, GpuDraw *rest, uint32_t count)
{
    GpuDraw part = *rest;
    part.count = count;
    part.replaces_color = false;
    rest->count -= count;
    rest->indices.offset += (size_t)count * rest->index_size;
    rest->first_vertex += count;
    return draw_record(recorder, state, &part);
}

/* A shader that reads the colour buffer sees earlier primitives only across a barrier; or, if it is given a
 * resolved copy, only in the next pass. */
COLD static bool draw_each_primitive(GpuRecorder *recorder, GpuState *state, GpuDraw rest)
{
    const GpuTarget *target = &state->target;
    assert(rest.instances == 1 && target->color_count);
    LOG_ONCE(LOG_DEBUG, "slow path: the device has no logic ops, so each primitive is a draw of its own");
    if (target->color_count > 1 || target->samples > 1)
        LOG_ONCE(LOG_WARNING,
                 "the device has no logic ops, so they read one buffer's resolved colour for all");
    while (rest.count) {
        if (target->samples > 1 && !resolve_colors(recorder, target->colors[0].image))
            return false;
        if (!draw_part(recorder, state, &rest, topology_vertices((Topology)state->raster.topology)))
            return false;
    }
    return true;
}

/* Instances stay whole, to keep their order, and so do strips. */
static bool draw_across_passes(GpuRecorder *recorder, GpuState *state, GpuDraw rest)
{
    enum { WHOLE_PRIMITIVES = 6 }; /* vertices, of any topology */
    Pass *pass = &recorder->pass;
    const uint32_t most = recorder->gpu->habits.pass_vertices;
    const bool stays_whole = rest.instances > 1 || state->raster.topology == TOPOLOGY_STIPPLED_STRIPS;
    while (rest.count) {
        if (pass->now.vertices + WHOLE_PRIMITIVES > most)
            pass_end(pass);
        const uint32_t room = (most - (uint32_t)pass->now.vertices) / WHOLE_PRIMITIVES * WHOLE_PRIMITIVES;
        if (!draw_part(recorder, state, &rest, stays_whole ? rest.count : MIN(rest.count, room)))
            return false;
    }
    return true;
}

ALWAYS_INLINE bool record_draw(GpuRecorder *recorder, GpuState *state, const GpuDraw *draw)
{
    if (UNLIKELY(state->program->key.layout.reads_destination))
        return draw_each_primitive(recorder, state, *draw);
    if (UNLIKELY(recorder->pass.now.vertices + draw->count > recorder->gpu->habits.pass_vertices))
        return draw_across_passes(recorder, state, *draw);
    return draw_record(recorder, state, draw);
}

NOINLINE static bool draw_multisampled(GpuRecorder *recorder, GpuState *state, const GpuDraw *draw)
{
    if (!state->one_sample || !twins_are_affordable(&state->target))
        return twins_restore_for_draw(recorder, state) && record_draw(recorder, state, draw);

    const GpuTarget whole = state->target;
    GpuTarget twins;
    if (!twins_prepare_draw(recorder, state, &twins))
        return false;
    state->target = twins;
    state->changed |= GPU_CHANGED_TARGET;
    const bool drawn = record_draw(recorder, state, draw);
    state->target = whole;
    state->changed |= GPU_CHANGED_TARGET;
    return drawn;
}

bool gpu_draw(GpuRecorder *recorder, GpuState *state, const GpuDraw *draw)
{
    recorder_enter(recorder);
    const bool drawn = UNLIKELY(state->target.samples > 1) ? draw_multisampled(recorder, state, draw)
                                                           : record_draw(recorder, state, draw);
    return recorder_leave_and_throttle(recorder, drawn);
}

static bool record_clear(GpuRecorder *recorder, const GpuTarget *target, const GpuClear *clear)
{
    if (target->samples > 1)
        return twins_clear(recorder, target, clear);
    pass_begin(&recorder->pass, target, false);
    return pass_clear(&recorder->pass, clear);
}

bool gpu_clear(GpuRecorder *recorder, const GpuTarget *target, const GpuClear *clear)
{
    recorder_enter(recorder);
    return recorder_leave_and_throttle(recorder, record_clear(recorder, target, clear));
}
