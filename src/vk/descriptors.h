/* Pipeline layouts, samplers and descriptor sets. */
#pragma once

#include "vk/buffer.h"
#include "vk/cache.h"
#include "vk/image.h"

enum {
    CONSTANT_STAGES = VK_SHADER_STAGE_VERTEX_BIT | VK_SHADER_STAGE_FRAGMENT_BIT,
    CONSTANT_BYTES = 96,
};

/* All layouts agree but for SET_TEXTURES, so the uniform sets stay bound from one to the next. */
typedef struct Layout {
    CacheEntry entry;
    uint32_t bindings; /* a bit for each binding of SET_TEXTURES */
    VkDescriptorSetLayout textures;
    VkPipelineLayout pipeline;
    struct SetPool *pool; /* where its next sets come from */
} Layout;

typedef struct Descriptors {
    VkDescriptorSetLayout uniform_layouts[UNIFORM_SETS];
    Cache layouts, samplers, sets;
} Descriptors;

MUST_CHECK bool descriptors_init(Gpu *gpu);
void descriptors_release(Gpu *gpu);

/* It lasts as long as the device. */
Layout *descriptors_layout(Gpu *gpu, uint32_t bindings);

/* Gives a uniform chunk its sets. */
MUST_CHECK bool descriptors_describe_chunk(Gpu *gpu, BufferStorage *chunk);

/* A set with one image for each of the layout's bindings, in order. The open pass is taken to sample them. */
VkDescriptorSet descriptors_texture_set(Gpu *gpu, Layout *layout, const ImageBinding *images);
