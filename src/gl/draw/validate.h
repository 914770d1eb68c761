/* For the sources of vertices: validation, and describing their input to the batch. */
#pragma once

#include "gl/context.h"

void draw_update_derived(GlContext *ctx);

/* Brings the derived state up to date, and says where a kind of primitive goes. */
static inline DrawPath draw_validate(GlContext *ctx, Topology topology)
{
    const Derived *derived = &ctx->drawing.derived;
    if (UNLIKELY(ctx->dirty & ~DIRTY_OBJECT))
        draw_update_derived(ctx);
    if (UNLIKELY(ctx->render_mode != GL_RENDER))
        return PATH_SOFTWARE;
    if (UNLIKELY(!derived->visible || rect_is_empty(derived->dynamic.viewport)))
        return PATH_NOWHERE;
    return derived->software & BIT(topology) ? PATH_SOFTWARE : PATH_BATCH;
}

InputState input_of_arrays(const FetchPlan *plan, const VertexArrays *arrays);

/* As batch_prepare, for such an input. The attributes that it lacks take the current values. */
MUST_CHECK bool draw_prepare_arrays(GlContext *ctx, InputState input, Topology topology);

static inline FetchLimits fetch_limits(const GpuCaps *caps)
{
    return (FetchLimits){.formats = caps->vertex_formats,
                         .max_stride = caps->max_vertex_stride,
                         .max_offset = caps->max_vertex_offset};
}
