/* What may change within a batch: an Object for each run of draws. */
#include "gl/batch/private.h"

/* Writes only what the shader will read. */
static void write_object(GlContext *ctx, Object *out)
{
    Batch *batch = ctx->batch;
    batch->latest = !batch->latest;
    Mat4 *transform = &batch->transforms[batch->latest];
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

bool batch_start_object(GlContext *ctx)
{
    Batch *batch = ctx->batch;
    GpuRing *ring = &batch->uniforms[SET_OBJECTS];
    if (!batch->object_used || batch->object_count == MAX_OBJECTS || gpu_ring_room(ring) < sizeof(Object)) {
        batch_flush(ctx);
        if (!batch_make_room(ctx, ring, sizeof(Object), sizeof(Object)))
            return false;
        batch->state.uniforms[SET_OBJECTS] = gpu_ring_span(ring, ring->cursor);
        batch->object_count = 0;
    }
    write_object(ctx, (Object *)ring->cursor);
    ring->cursor += sizeof(Object);
    batch->runs[batch->object_count++] =
        (ObjectRun){.vertex = batch->vertex_count, .index = batch->draw.count};
    batch->object_used = false;
    ctx->dirty &= ~(uint32_t)DIRTY_OBJECT;
    return true;
}
