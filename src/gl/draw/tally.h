/* Exact occlusion counts for a device that tells only whether any sample passed. Each draw of a query is
 * first made to an image that adds one for each sample; that image is then added up on the device. */
#pragma once

#include "ffp/key.h"
#include "vk/gpu.h"

/* Zeroed, with `gpu` set, it is empty. */
typedef struct Tally {
    Gpu *gpu;
    GpuImage *counts, *depth; /* of the target's size */
    GpuImage *totals;         /* of the counts so far, in blocks */
    bool counting;            /* `counts` holds something that `totals` lacks */
    GpuState state;
} Tally;

/* The variant of a shader that counts. */
ShaderKey tally_key(ShaderKey key);

/* Counts the samples that a draw is about to pass, with the program of that variant. It changes nothing of
 * the draw's target. */
MUST_CHECK bool tally_draw(Tally *tally, GpuRecorder *recorder, const GpuState *state, GpuProgram *program,
                           const GpuDraw *draw);

/* Hands the caller the totals, or NULL if nothing was drawn, and starts afresh. */
MUST_CHECK bool tally_finish(Tally *tally, GpuRecorder *recorder, GpuImage **totals);

/* Waits for the device. */
MUST_CHECK bool tally_read(GpuRecorder *recorder, GpuImage *totals, uint64_t *samples);

void tally_release(Tally *tally);
