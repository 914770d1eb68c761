/* Pipeline layouts and descriptor sets. A set is written once, and found again by what it names. */
#pragma once

#include "vk/memory/buffer.h"
#include "vk/memory/storage.h"
#include "vk/pipeline/sampler.h"

enum {
    PUSHED_STAGES = VK_SHADER_STAGE_VERTEX_BIT | VK_SHADER_STAGE_FRAGMENT_BIT,
    MAX_BINDINGS = BINDING_STORAGE + STORAGE_BUFFERS,
};

/* All layouts agree but for SET_TEXTURES, so the uniform sets stay bound from one to the next. */
typedef struct Layout {
    CacheEntry entry;
    uint32_t bindings; /* a bit for each binding of SET_TEXTURES */
    VkPipelineLayout handle;
    struct SetLayout *textures;
} Layout;

typedef struct DescriptorSet {
    CacheEntry entry;
    struct SetPool *pool;
    VkDescriptorSet handle;
    uint64_t key[];
} DescriptorSet;

/* One binding of SET_TEXTURES: a buffer, or else a view. */
typedef struct Descriptor {
    const GpuBuffer *buffer;
    const View *view;
    Sampler *sampler; /* NULL for the input attachment */
} Descriptor;

MUST_CHECK bool descriptors_init(Gpu *gpu);
void descriptors_release(Gpu *gpu);

/* It lasts as long as the device. */
const Layout *descriptors_layout(Gpu *gpu, uint32_t bindings);

/* A set of `range` bytes from a dynamic offset in a chunk. */
DescriptorSet *descriptors_uniform_set(Gpu *gpu, unsigned index, const GpuBuffer *chunk, uint32_t range);

/* A set with one descriptor for each of the layout's bindings, in order. */
DescriptorSet *descriptors_texture_set(Gpu *gpu, const Layout *layout, const Descriptor *descriptors);

/* Counts a texture set as just found, for a caller that has remembered it. */
void descriptors_keep(Gpu *gpu, DescriptorSet *set);
