/* What transfers to and from images have in common. */
#pragma once

#include "vk/record/contents.h"
#include "vk/record/recorder.h"

/* Begins the stream, and makes a plane's level hold all that has been drawn to it. The caller declares the
 * use, once any destination is prepared. */
MUST_CHECK bool transfer_prepare_read(GpuRecorder *recorder, const GpuPlane *plane);

/* Begins the stream, and gives an image storage that can be written. If the recorder's pass samples the
 * image, either the image is renamed or the pass ends, whichever the device prefers. */
MUST_CHECK bool transfer_prepare_image(GpuRecorder *recorder, GpuImage *image, bool keep);

/* The same, for the next command to write some GpuAspect bits of a region. Declares the use. */
MUST_CHECK bool transfer_prepare_write(GpuRecorder *recorder, const GpuRegion *region, uint32_t aspects);

static inline Subresource region_subresource(const GpuRegion *region, uint32_t aspects)
{
    return box_subresource(&region->plane.image->desc, region_box(region), aspects);
}

/* Moves a region's texels to a scratch image, and makes it refer to them. */
MUST_CHECK bool transfer_to_scratch(GpuRecorder *recorder, GpuRegion *region, Scratch scratch);

/* Between different images of one format and sample count. */
MUST_CHECK bool transfer_copy(GpuRecorder *recorder, const GpuRegion *to, const GpuRegion *from);
