/* From images to host memory. */
#pragma once

#include "vk/memory/texels.h"
#include "vk/record/recorder.h"

/* Gives a reference to the buffer that will have the texels once the submission being recorded is complete,
 * or NULL. The lock is released while a pipeline is built, before the copy is recorded. */
GpuBuffer *readback_record(GpuRecorder *recorder, GpuRegion from, GpuAspect aspect, PackedTexels *texels);
