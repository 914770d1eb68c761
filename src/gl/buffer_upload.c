/* When a buffer object's bytes move to the device. The program's habits decide, not its usage hint. */
#include <stdio.h>

#include "gl/context.h"

uint64_t buffer_next_revision(void)
{
    static _Atomic uint64_t last;
    return ++last;
}

void buffer_note_write(BufferObject *buffer, ByteRange bytes)
{
    if (buffer->stale.end) {
        bytes.begin = MIN(bytes.begin, buffer->stale.begin);
        bytes.end = MAX(bytes.end, buffer->stale.end);
    }
    buffer->stale = bytes;
    buffer->is_uploaded = false;
    buffer->is_volatile = buffer->was_drawn;
    buffer->streamed = 0;
    buffer->revision = buffer_next_revision();
}

static bool create_on_device(GlContext *ctx, BufferObject *buffer)
{
    buffer->device = gpu_buffer_create(ctx->gpu, buffer->size);
    if (buffer->device && ctx->caps->labels) {
        char name[32];
        snprintf(name, sizeof name, "buffer %u", buffer->name);
        gpu_buffer_name(buffer->device, name);
    }
    return buffer->device;
}

/* Without memory on the device, the bytes can still be streamed. */
static void upload(GlContext *ctx, GpuRecorder *recorder, BufferObject *buffer)
{
    const ByteRange stale = buffer->stale;
    if (buffer->is_uploaded || (!buffer->device && !create_on_device(ctx, buffer)))
        return;
    const GpuOutcome outcome = gpu_buffer_write(recorder, buffer->device, stale.begin,
                                                stale.end - stale.begin, buffer->data + stale.begin);
    if (gl_check_memory(ctx, outcome != GPU_FAILED) && outcome == GPU_DONE) {
        buffer->stale = (ByteRange){0};
        buffer->is_uploaded = true;
    }
}

/* An upload costs a transfer and a barrier besides its bytes, and the next write undoes it. So it waits until
 * streaming has cost clearly more. */
static bool is_worth_uploading(const BufferObject *buffer)
{
    enum { COST_OF_A_TRANSFER = 16 << 10 };
    const size_t stale = buffer->stale.end - buffer->stale.begin;
    return !buffer->is_volatile || buffer->streamed / 2 >= stale + COST_OF_A_TRANSFER;
}

bool buffer_is_on_device(GlContext *ctx, BufferObject *buffer, ByteRange bytes, size_t cost)
{
    if (buffer->is_uploaded)
        return true;
    mutex_lock(&ctx->shared->lock);
    const bool is_fresh =
        buffer->device && (bytes.end <= buffer->stale.begin || bytes.begin >= buffer->stale.end);
    if (!is_fresh)
        buffer->streamed = size_add(buffer->streamed, cost);
    const bool uploads = !is_fresh && is_worth_uploading(buffer);
    buffer->was_drawn = true;
    mutex_unlock(&ctx->shared->lock);
    if (!uploads)
        return is_fresh;

    GpuRecorder *recorder = gl_recorder(ctx);
    mutex_lock(&ctx->shared->lock);
    upload(ctx, recorder, buffer);

    /* If that did not work, streaming has to earn the next attempt. */
    buffer->is_volatile |= !buffer->is_uploaded;
    buffer->streamed = 0;
    mutex_unlock(&ctx->shared->lock);
    return buffer->is_uploaded;
}
