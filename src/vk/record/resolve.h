/* Multisampled images, to and from one sample a pixel. */
#pragma once

#include "vk/record/recorder.h"

/* Gives multisampled colour the image that it is resolved to, if it has none. */
MUST_CHECK bool resolve_prepare(GpuImage *image);

/* An image with one sample that has the colours of this one, which may be itself. Ends the image's pass. */
GpuImage *resolve_colors(GpuRecorder *recorder, GpuImage *image);

/* The lock is released while these two build a pipeline. */

/* Makes a region refer to the same pixels with one sample. Depth or stencil become the first samples, as R32F
 * in a scratch image. */
MUST_CHECK bool resolve_region(GpuRecorder *recorder, GpuRegion *region, GpuAspect aspect, Scratch scratch);

/* If a swap has dropped an image's samples, gives each of them its pixel's mean. */
MUST_CHECK bool resolve_restore_samples(GpuRecorder *recorder, GpuImage *image);

/* Brings the twin of a multisampled image of any format up to date. */
MUST_CHECK bool resolve_twin(GpuRecorder *recorder, GpuImage *image);

static inline uint32_t image_aspects_in_use(const GpuImage *image)
{
    return format_aspects(image->desc.format) & ~(image->has_stencil_values ? 0u : GPU_ASPECT_STENCIL);
}
