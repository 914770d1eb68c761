/* For the sources of vertices: validation, and describing their input to the batch. */
#pragma once

#include "gl/context.h"

void draw_update_derived(GlContext *ctx);

/* Brings the derived state up to date, and says where primitives go. */
static inline DrawPath draw_validate(GlContext *ctx)
{
    const Derived *derived = &ctx->drawing.derived;
    if (UNLIKELY(ctx->dirty & ~DIRTY_OBJECT))
        draw_update_derived(ctx);
    if (UNLIKELY(ctx->render_mode != GL_RENDER))
        return PATH_SOFTWARE;
    if (UNLIKELY(!derived->visible || rect_is_empty(derived->dynamic.viewport)))
        return PATH_NOWHERE;
    return PATH_BATCH;
}

/* The rest are for a validated context. */

static inline bool draw_is_multisampled(const GlContext *ctx)
{
    const DrawBuffers *buffers = ctx->drawing.derived.buffers;
    return buffers && buffers->bits.samples && ctx->multisample.enabled;
}

/* `only_triangles` as for assembly_of_draw. */
static inline Assembly draw_assembly(const GlContext *ctx, Topology topology, bool only_triangles)
{
    const Assembly best = (Assembly)ctx->drawing.derived.assemblies[topology];
    return LIKELY(best == ASSEMBLY_LIST) ? best : assembly_of_draw(ctx, best, only_triangles);
}

/* A bit for each attribute that the vertex stage reads. */
static inline uint32_t draw_attribs(const GlContext *ctx, Topology topology, Assembly assembly)
{
    const bool has_edges = assembly == ASSEMBLY_FACES && topology == TOPOLOGY_TRIANGLES;
    return ctx->drawing.derived.needs.attribs | (has_edges ? BIT(ATTRIB_EDGE_FLAG) : 0);
}

/* Whether vertices with some arrays may have an edge flag that is false. */
static inline bool draw_has_edge_flags(const GlContext *ctx, const VertexArrays *arrays)
{
    return arrays->mask & BIT(ATTRIB_EDGE_FLAG) || ctx->current.attribs[ATTRIB_EDGE_FLAG].x == 0;
}

/* One face's part of InputState.carried. */
static inline unsigned carried_by(unsigned carried, unsigned face)
{
    return carried >> 4 * face & 15;
}

static inline SurfaceColors draw_surface_colors(const GlContext *ctx, const Material materials[2],
                                                unsigned face, unsigned carried)
{
    const Derived *derived = &ctx->drawing.derived;
    const unsigned tracked = key_get(&derived->shader, KEY_TRACKED(face)) | carried_by(carried, face);
    return ffp_surface_colors(&materials[face], tracked, derived->vertex.scene_ambient);
}

InputState input_of_arrays(const FetchPlan *plan, const VertexArrays *arrays);

/* Completes such an input, and prepares the batch for it. The attributes that it lacks take the current
 * values. */
MUST_CHECK static inline bool draw_prepare_arrays(GlContext *ctx, InputState *input, Topology topology,
                                                  Assembly assembly)
{
    const uint32_t units_with_arrays = input->layout.input_mask >> ATTRIB_TEXCOORD;
    input->topology = (uint8_t)topology;
    input->assembly = (uint8_t)assembly;
    input->projective =
        (uint8_t)((input->projective & units_with_arrays) | (ctx->drawing.projective & ~units_with_arrays));
    return batch_prepare(ctx, input);
}

/* A shader that reads storage takes any format. */
static inline FetchLimits fetch_limits(const GpuCaps *caps, bool for_faces)
{
    return (FetchLimits){.formats = for_faces ? UINT32_MAX : caps->vertex_formats,
                         .max_stride = caps->max_vertex_stride,
                         .max_offset = caps->max_vertex_offset};
}
