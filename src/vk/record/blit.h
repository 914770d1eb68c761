/* Copies that are drawn: those that stretch, mirror, or change the format or the number of samples. */
#pragma once

#include "vk/record/recorder.h"

/* Takes both images' own storage as it is, whatever their single-sampled twins hold. A source of colour has
 * one sample. Ends its pass. */
MUST_CHECK bool blit_draw(GpuRecorder *recorder, const GpuBlit *blit);
