/* What may change within a batch: an Object for each run of draws. */
#include "gl/batch/private.h"
#include "gl/draw/validate.h"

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
    if (!ctx->lighting.enabled)
        return;
    out[FACE_FRONT].material =
        draw_surface_colors(ctx, ctx->lighting.materials, FACE_FRONT, batch->input.carried);
    if (batch->object_size > sizeof(Object))
        out[FACE_BACK].material =
            draw_surface_colors(ctx, ctx->lighting.materials, FACE_BACK, batch->input.carried);
}

bool batch_start_object(GlContext *ctx)
{
    Batch *batch = ctx->batch;
    GpuRing *ring = &batch->uniforms[SET_OBJECTS];
    const uint32_t size = (uint32_t)sizeof(Object) << key_get(&batch->shader, KEY_TWO_SIDED);
    if (!batch->object_used || batch->object_count * size == MAX_OBJECTS * sizeof(Object) ||
        gpu_ring_room(ring) < size) {
        batch_flush(ctx);
        if (!batch_make_room(ctx, ring, size, sizeof(Object)))
            return false;
        batch->object_size = size;
        batch->state.uniforms[SET_OBJECTS] = gpu_ring_span(ring, ring->cursor);
        batch->object_count = 0;
    }
    assert(size == batch->object_size);
    write_object(ctx, (Object *)ring->cursor);
    ring->cursor += size;
    batch->runs[batch->object_count++] =
        (ObjectRun){.vertex = batch->vertex_count, .index = batch->draw.count};
    batch->object_used = false;
    ctx->dirty &= ~(uint32_t)DIRTY_OBJECT;
    return true;
}
