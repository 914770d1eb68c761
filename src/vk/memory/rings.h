/* Mapped buffers that are used once and then recycled: the chunks of rings, staging and read-backs. */
#pragma once

#include "vk/memory/buffer.h"

enum { SMALLEST_CHUNK = 256 << 10 };

MUST_CHECK bool rings_init(Gpu *gpu);
void rings_release(Gpu *gpu);

/* At least `size` bytes, with one reference. Once released and idle, it is kept for the next such call. */
GpuBuffer *chunk_take(Gpu *gpu, BufferKind kind, size_t size);

/* Frees the spare chunks that have gone stale. */
void rings_trim(Gpu *gpu);
