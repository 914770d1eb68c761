/* Moving texels between images and the host. */
#pragma once

#include "vk/image.h"

/* A rectangle of one level's face or slice. */
typedef struct Patch {
    Storage *storage;
    uint32_t level, layer;
    Rect rect;
} Patch;

/* Ends the open pass if it uses the patch's storage, and clears it if it is blank. */
MUST_CHECK bool transfer_prepare_read(Gpu *gpu, const Patch *patch);

/* Moves a prepared patch to single-sampled storage of its own, which the caller then owns. Multisampled
 * depth or stencil becomes sample 0 in GPU_FORMAT_R32F. */
MUST_CHECK bool transfer_isolate(Gpu *gpu, Patch *patch, GpuAspect aspect);

/* Copies one prepared colour plane over another of its size and format, upside down. It goes a row at a time,
 * which suits only a CPU. */
void transfer_flip(Gpu *gpu, Storage *to, Storage *from);
