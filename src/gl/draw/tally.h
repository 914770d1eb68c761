/* Exact occlusion counts for a device that tells only whether any sample passed. Each draw of a query is
 * first made to an image that adds one for each sample; that image is then added up on the device. */
#pragma once

#include "vk/gpu.h"

/* Zeroed is empty. */
typedef struct Tally {
    GpuImage *counts, *depth; /* of the target's size */
    GpuImage *totals;         /* of the counts so far, in blocks */
    bool counting;            /* `counts` holds something that `totals` lacks */
    GpuState state;
} Tally;

/* Counts the samples that a draw is about to pass. It changes nothing of the draw's target. */
MUST_CHECK bool tally_draw(Tally *tally, Gpu *gpu, const GpuState *state, const GpuDraw *draw);

/* Hands the caller the totals, or NULL if nothing was drawn, and starts afresh. */
MUST_CHECK bool tally_finish(Tally *tally, Gpu *gpu, GpuImage **totals);

/* Waits for the device. */
MUST_CHECK bool tally_read(GpuImage *totals, uint64_t *samples);

void tally_release(Tally *tally);
