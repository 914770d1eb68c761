/* The batch's lifetime, and the way to its recorder. */
#include <stdlib.h>

#include "gl/batch/private.h"

bool batch_create(GlContext *ctx)
{
    Batch *batch = ctx->batch = calloc(1, sizeof *batch);
    if (!batch)
        return false;
    batch->state.changed = GPU_CHANGED_ALL;
    for (unsigned set = 0; set < UNIFORM_SETS; set++)
        batch->uniforms[set].kind = GPU_RING_UNIFORM;
    batch->recorder = gpu_recorder_create(ctx->gpu);
    return batch->recorder && fixed_programs_init(&batch->programs, ctx->gpu);
}

GpuRecorder *gl_recorder(GlContext *ctx)
{
    batch_flush(ctx);
    return ctx->batch->recorder;
}

void batch_drop_target(GlContext *ctx)
{
    batch_set_target(ctx, &(GpuTarget){0});
    ctx->drawing.derived.stale |= STALE_TARGET;
}

static void trim_ring(GpuRing *ring)
{
    enum { LARGE_CHUNK = 4 << 20 };
    if ((uintptr_t)ring->end - (uintptr_t)ring->base > LARGE_CHUNK)
        gpu_ring_release(ring);
}

void batch_trim(GlContext *ctx)
{
    Batch *batch = ctx->batch;
    batch_flush(ctx);
    for (unsigned i = 0; i < MAX_VERTEX_BINDINGS; i++)
        trim_ring(&batch->vertices[i]);
    trim_ring(&batch->indices);
}

void batch_destroy(GlContext *ctx)
{
    Batch *batch = ctx->batch;
    if (!batch)
        return;
    batch_drop_target(ctx);
    gpu_recorder_destroy(batch->recorder);
    fixed_programs_release(&batch->programs);
    for (unsigned slot = 0; slot < TEXTURE_SLOTS; slot++)
        gpu_image_unref(batch->state.textures[slot].image);
    for (unsigned i = 0; i < MAX_VERTEX_BINDINGS; i++)
        gpu_ring_release(&batch->vertices[i]);
    for (unsigned set = 0; set < UNIFORM_SETS; set++)
        gpu_ring_release(&batch->uniforms[set]);
    gpu_ring_release(&batch->indices);
    gpu_ring_release(&batch->object_indices);
    free(batch);
}
