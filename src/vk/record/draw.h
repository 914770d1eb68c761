/* A GpuState and a GpuDraw become a command of the recorder's pass. */
#pragma once

#include "vk/record/recorder.h"

/* Opens a pass if need be. The target has its samples; and if it has several and the program reads it, a
 * resolved copy. The lock is released while a pipeline is built, which is before anything else is done. */
MUST_CHECK bool draw_record(GpuRecorder *recorder, GpuState *state, const GpuDraw *draw);
