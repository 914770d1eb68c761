/* The options that name a frame: screenshot and capture. Frames count from 1 across all windows. */
#pragma once

#include "vk/gpu.h"

/* Call before a context can draw. */
void frames_start(Gpu *gpu);

/* Call after each frame has been handed over. */
void frames_count(Gpu *gpu, GpuRecorder *recorder, GpuImage *frame);
