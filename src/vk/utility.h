/* The back end's own draws, each of which covers a rectangle. */
#pragma once

#include "vk/pipeline.h"
#include "vk/transfer.h"

typedef struct UtilityDraw {
    Program program;
    Rect rect;
    bool blend;             /* by the source's alpha */
    uint32_t quarter_turns; /* of a frame that is presented */
    UtilityBlock constants;
    uint32_t source_count;
    ImageBinding sources[2];
} UtilityDraw;

/* Draws in the open pass, which has one colour attachment. */
MUST_CHECK bool utility_draw(Gpu *gpu, const UtilityDraw *draw);

/* Opens a pass on all of one level's face or slice. */
MUST_CHECK bool utility_begin(Gpu *gpu, Attachment target);

/* One aspect of a patch's level, with nearest lookups. */
ImageBinding utility_source(const Patch *patch, GpuAspect aspect);

/* Fills `to` with sample 0 of a patch of depth or stencil. */
MUST_CHECK bool utility_first_sample(Gpu *gpu, Storage *to, const Patch *from, GpuAspect aspect);
