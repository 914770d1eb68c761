/* Samplers. */
#pragma once

#include "vk/pipeline/cache.h"

typedef struct Sampler {
    CacheEntry entry;
    GpuSampler key;
    uint64_t id;
    VkSampler handle;
} Sampler;

MUST_CHECK bool samplers_init(Gpu *gpu);
void samplers_release(Gpu *gpu);

/* The nearest that the device can do for an image of that format. */
Sampler *sampler_find(Gpu *gpu, GpuSampler key, GpuFormat format);
