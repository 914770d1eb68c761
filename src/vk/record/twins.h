/* GL can turn multisampling off in a multisampled buffer, and Vulkan cannot. So such draws go to each image's
 * single-sampled twin, `resolved`, and the picture moves between the two when the other is needed. */
#pragma once

#include "vk/record/recorder.h"

/* Whether the twins may be used now. A program that switches at every object would spend its frame moving
 * pictures, so after a few switches the samples stay in use until the next clear or swap. */
bool twins_are_affordable(const GpuTarget *target);

/* Gives the target that a draw with one sample has, with its picture in place. */
MUST_CHECK bool twins_prepare_draw(GpuRecorder *recorder, const GpuState *state, GpuTarget *out);

/* Brings back the samples that a multisampled draw needs. */
MUST_CHECK bool twins_restore_for_draw(GpuRecorder *recorder, const GpuState *state);

/* Clears a multisampled target, in whichever form it has its picture. */
MUST_CHECK bool twins_clear(GpuRecorder *recorder, const GpuTarget *target, const GpuClear *clear);
