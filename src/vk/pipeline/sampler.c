#include "vk/pipeline/sampler.h"

#include <stdlib.h>

/* A device may allow only 4,000 samplers. Those that are evicted at once weigh enough to force a submission,
 * so that few wait to be destroyed. */
enum { MOST_SAMPLERS = 512, WEIGHT_OF_SAMPLER = 160 << 10 };

typedef struct Samplers {
    Cache cache;
    Sampler *latest; /* the last one found, which most textures share; NULL after a miss, which may evict */
} Samplers;

static void destroy(Gpu *gpu, Resource *resource)
{
    vkDestroySampler(gpu->device, ((Sampler *)resource)->handle, NULL);
    free(resource);
}

static VkSamplerCreateInfo describe(const GpuSampler *key)
{
    /* Without mipmaps, a level of detail just above zero still tells minification from magnification. */
    const float top = key->mipmap == GPU_MIPMAP_NONE ? 0.25f : VK_LOD_CLAMP_NONE;
    return (VkSamplerCreateInfo){
        .sType = VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO,
        .magFilter = key->linear_mag ? VK_FILTER_LINEAR : VK_FILTER_NEAREST,
        .minFilter = key->linear_min ? VK_FILTER_LINEAR : VK_FILTER_NEAREST,
        .mipmapMode =
            key->mipmap == GPU_MIPMAP_LINEAR ? VK_SAMPLER_MIPMAP_MODE_LINEAR : VK_SAMPLER_MIPMAP_MODE_NEAREST,
        .addressModeU = (VkSamplerAddressMode)key->wrap[0],
        .addressModeV = (VkSamplerAddressMode)key->wrap[1],
        .addressModeW = (VkSamplerAddressMode)key->wrap[2],
        .mipLodBias = key->lod_bias,
        .anisotropyEnable = key->anisotropy > 1,
        .maxAnisotropy = MAX(key->anisotropy, 1),
        .compareEnable = key->compare != 0,
        .compareOp = key->compare ? (VkCompareOp)(key->compare - 1) : VK_COMPARE_OP_NEVER,
        .minLod = MIN(key->min_lod, top),
        .maxLod = MIN(MAX(key->max_lod, key->min_lod), top),
        .borderColor =
            key->white_border ? VK_BORDER_COLOR_FLOAT_OPAQUE_WHITE : VK_BORDER_COLOR_FLOAT_TRANSPARENT_BLACK,
    };
}

static void drop_filtering(GpuSampler *key)
{
    if (key->linear_min != key->linear_mag || (key->linear_min && key->mipmap))
        LOG_ONCE(LOG_WARNING, "the device cannot filter depth mipmaps, so they are sampled as GL_NEAREST");
    key->linear_min = key->linear_mag = false;
    key->mipmap = MIN(key->mipmap, GPU_MIPMAP_NEAREST);
}

Sampler *sampler_find(Gpu *gpu, GpuSampler key, GpuFormat format)
{
    if (!(gpu->features.filterable & BIT(format)) && !key.compare)
        drop_filtering(&key);
    Cache *cache = &gpu->samplers->cache;
    Sampler *sampler = gpu->samplers->latest;
    if (!sampler || memcmp(&sampler->key, &key, sizeof key) != 0)
        sampler = gpu->samplers->latest = cache_find(cache, &key, sizeof key);
    if (sampler)
        return sampler;

    sampler = malloc(sizeof *sampler);
    if (!sampler)
        return NULL;
    *sampler = (Sampler){
        .entry.resource = {.holds = 1, .bytes = WEIGHT_OF_SAMPLER, .destroy = destroy},
        .key = key,
        .id = ++gpu->last_id,
    };
    const VkSamplerCreateInfo info = describe(&key);
    if (!VK_CALL(gpu, vkCreateSampler, gpu->device, &info, NULL, &sampler->handle)) {
        free(sampler);
        return NULL;
    }
    return cache_add(gpu, cache, &sampler->entry, &sampler->key, sizeof key) ? sampler : NULL;
}

bool samplers_init(Gpu *gpu)
{
    gpu->samplers = calloc(1, sizeof *gpu->samplers);
    if (gpu->samplers)
        gpu->samplers->cache.limit = MOST_SAMPLERS;
    return gpu->samplers;
}

void samplers_release(Gpu *gpu)
{
    if (gpu->samplers)
        cache_release(gpu, &gpu->samplers->cache);
    free(gpu->samplers);
}
