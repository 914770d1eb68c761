/* The back end's own draws. */
#pragma once

#include "shaders/utility/block.h"
#include "vk/record/recorder.h"

typedef enum UtilityBlend {
    UTILITY_REPLACES,
    UTILITY_OVERLAYS, /* by the source's alpha */
    UTILITY_ADDS,
} UtilityBlend;

typedef struct UtilityDraw {
    Utility utility;
    GpuPlane to;
    Rect rect; /* may reach beyond it */
    UtilityBlend blend;
    uint32_t quarter_turns; /* of a frame that is presented */
    GpuPlane sources[2];    /* as many as the utility reads; 2D planes or faces */
    bool linear;            /* they are filtered */
    GpuStencil stencil;     /* what a blit of stencil writes */
    UtilityBlock constants;
} UtilityDraw;

/* Leaves its pass open. The lock is released while a pipeline is built, before anything else is done. */
MUST_CHECK bool utility_draw(GpuRecorder *recorder, const UtilityDraw *draw);
