/* A frame is drawn or copied into a swapchain's image. */
#pragma once

#include "vk/present/swapchain.h"
#include "vk/record/recorder.h"

/* Leaves the image ready to present. The lock is released while a pipeline is built, but not after any
 * command on the image has been recorded. */
MUST_CHECK bool frame_record(GpuRecorder *recorder, const Swapchain *chain, GpuImage *to,
                             const GpuFrame *frame);

/* The same into an image of our own, which stays as it is drawn. */
MUST_CHECK bool frame_compose(GpuRecorder *recorder, GpuImage *to, const GpuFrame *frame);
