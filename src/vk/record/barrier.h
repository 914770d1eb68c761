/* Barriers, derived from each image's last use. A command first declares its uses, then takes the command
 * buffer from barriers_flush, which records them as one barrier. The stream has begun. */
#pragma once

#include "vk/memory/buffer.h"
#include "vk/memory/storage.h"

MUST_CHECK bool barriers_init(Gpu *gpu);
void barriers_release(Gpu *gpu);

void barrier_image(Gpu *gpu, Storage *storage, Use use);

/* For a transfer that writes to a buffer. */
void barrier_buffer_write(Gpu *gpu, GpuBuffer *buffer);

/* For a render pass, which may read any buffer that has been written. */
void barrier_buffer_reads(Gpu *gpu);

VkCommandBuffer barriers_flush(Gpu *gpu);

/* Notes that the next command fills one level of a face, which has been declared. */
static inline void storage_overwrite(Storage *storage, uint32_t level, uint32_t face)
{
    assert(storage->touched);
    storage->contents.blank[face] &= (uint16_t)~BIT(level);
}

/* If the submission's commands were lost, images go back to the state that they had before it. */
void barriers_end_submission(Gpu *gpu, bool recorded);
