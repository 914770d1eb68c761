/* A recorder, and how each call that records begins and ends. */
#pragma once

#include "vk/memory/texels.h"
#include "vk/record/pass.h"

/* Draws of the back end's own, each of which covers a rectangle. */
typedef enum Utility {
    UTILITY_SCALE,
    UTILITY_SUM,
    UTILITY_TOTAL,
    UTILITY_FIRST_DEPTH,
    UTILITY_FIRST_STENCIL,
    UTILITY_BLIT_COLOR,
    UTILITY_BLIT_DEPTH,
    UTILITY_BLIT_DEPTH_SAMPLE,
    UTILITY_BLIT_STENCIL,
    UTILITY_BLIT_STENCIL_SAMPLE,
    UTILITY_PRESENT,
    UTILITY_PRESENT_SRGB,
    UTILITY_COUNT,
} Utility;

typedef enum Scratch { SCRATCH_FIRST_SOURCE, SCRATCH_SECOND_SOURCE, SCRATCH_COPY, SCRATCH_COUNT } Scratch;

/* Texels that have been read back. */
typedef struct Probe {
    GpuBuffer *buffer; /* a reference, or NULL */
    uint64_t version;  /* of their image */
    Rect rect;
    PackedTexels texels;
    int32_t square; /* the side of the grid that the rectangle was widened to */
} Probe;

struct GpuRecorder {
    Gpu *gpu;
    Pass pass;

    /* Only the recorder's user touches these. */
    struct Pipeline *pipeline; /* of the last draw, with a hold; or NULL */
    GpuRing staging;
    Probe probes[3];                      /* the last small reads of colour, depth and stencil */
    GpuProgram *utilities[UTILITY_COUNT]; /* each is made at its first use */
    GpuImage *scratch[SCRATCH_COUNT];     /* likewise */
};

/* The backlog at which a pass is ended, and a submission sealed. */
enum { MOST_BACKLOG = 32 << 20 };

static inline void recorder_enter(GpuRecorder *recorder)
{
    device_lock(recorder->gpu);
}

/* Releases the lock, and gives the call's result: `ok`, unless earlier commands were lost. */
MUST_CHECK static inline bool recorder_leave(GpuRecorder *recorder, bool ok)
{
    Contributor *contributor = &recorder->pass.contributor;
    ok = ok && !contributor->lost_commands && !recorder->gpu->lost;
    contributor->lost_commands = false;
    device_unlock(recorder->gpu);
    return ok;
}

/* The same for a call that may block, which then throttles. */
MUST_CHECK bool recorder_leave_and_throttle(GpuRecorder *recorder, bool ok);

/* The same, having sealed the submission. Waits for it if asked to. The pass stays as it is. */
MUST_CHECK bool recorder_leave_and_submit(GpuRecorder *recorder, bool ok, bool wait);

static inline bool recorder_begin_stream(GpuRecorder *recorder)
{
    return stream_begin(recorder->gpu, &recorder->pass.contributor);
}

/* A 2D image of at least that size, with undefined contents. It is the recorder's. */
GpuImage *recorder_scratch(GpuRecorder *recorder, Scratch which, GpuImageDesc desc);
