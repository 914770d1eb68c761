#include <stdlib.h>

#include "vk/device.h"

enum { SETS_PER_POOL = 64, MAX_BINDINGS = BINDING_DESTINATION + 1 };

/* Sets are never freed singly: a pool goes when all that it gave out have. */
typedef struct SetPool {
    VkDescriptorPool handle;
    uint32_t given, references;
} SetPool;

typedef struct Sampler {
    CacheEntry entry;
    GpuSampler key;
    uint64_t id;
    VkSampler handle;
} Sampler;

typedef struct TextureSet {
    CacheEntry entry;
    SetPool *pool;
    VkDescriptorSet handle;
    uint64_t key[1 + 2 * MAX_BINDINGS]; /* the bindings, then each one's view and sampler */
} TextureSet;

static bool create_set_layout(Gpu *gpu, const VkDescriptorSetLayoutBinding *bindings, uint32_t count,
                              VkDescriptorSetLayout *out)
{
    const VkDescriptorSetLayoutCreateInfo info = {VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO, NULL,
                                                  0, count, bindings};
    return VK_CALL(gpu, vkCreateDescriptorSetLayout, gpu->device, &info, NULL, out);
}

static bool create_pool(Gpu *gpu, uint32_t sets, const VkDescriptorPoolSize *sizes, uint32_t count,
                        VkDescriptorPool *out)
{
    const VkDescriptorPoolCreateInfo info = {
        VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO, NULL, 0, sets, count, sizes};
    return VK_CALL(gpu, vkCreateDescriptorPool, gpu->device, &info, NULL, out);
}

static bool allocate_sets(Gpu *gpu, VkDescriptorPool pool, const VkDescriptorSetLayout *layouts,
                          uint32_t count, VkDescriptorSet *out)
{
    const VkDescriptorSetAllocateInfo info = {VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO, NULL, pool,
                                              count, layouts};
    return VK_CALL(gpu, vkAllocateDescriptorSets, gpu->device, &info, out);
}

bool descriptors_init(Gpu *gpu)
{
    gpu->descriptors.samplers.limit = 512;
    gpu->descriptors.sets.limit = 16384;
    for (unsigned set = 0; set < UNIFORM_SETS; set++) {
        const VkDescriptorSetLayoutBinding binding = {
            .descriptorType = VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC,
            .descriptorCount = 1,
            .stageFlags = set == SET_FRAGMENT ? VK_SHADER_STAGE_FRAGMENT_BIT : VK_SHADER_STAGE_VERTEX_BIT,
        };
        if (!create_set_layout(gpu, &binding, 1, &gpu->descriptors.uniform_layouts[set]))
            return false;
    }
    return true;
}

void descriptors_release(Gpu *gpu)
{
    cache_release(gpu, &gpu->descriptors.sets);
    cache_release(gpu, &gpu->descriptors.samplers);
    cache_release(gpu, &gpu->descriptors.layouts);
    for (unsigned set = 0; set < UNIFORM_SETS; set++)
        vkDestroyDescriptorSetLayout(gpu->device, gpu->descriptors.uniform_layouts[set], NULL);
}

bool descriptors_describe_chunk(Gpu *gpu, BufferStorage *chunk)
{
    static const VkDeviceSize ranges[] = {
        [SET_OBJECTS] = MAX_OBJECTS * sizeof(Object),
        [SET_VERTEX] = sizeof(VertexBlock),
        [SET_FRAGMENT] = sizeof(FragmentBlock),
    };
    const VkDescriptorPoolSize size = {VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC, UNIFORM_SETS};
    if (!create_pool(gpu, UNIFORM_SETS, &size, 1, &chunk->pool) ||
        !allocate_sets(gpu, chunk->pool, gpu->descriptors.uniform_layouts, UNIFORM_SETS, chunk->sets))
        return false;
    for (unsigned set = 0; set < UNIFORM_SETS; set++) {
        const VkWriteDescriptorSet write = {
            .sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
            .dstSet = chunk->sets[set],
            .descriptorCount = 1,
            .descriptorType = size.type,
            .pBufferInfo = &(VkDescriptorBufferInfo){chunk->handle, 0, ranges[set]},
        };
        vkUpdateDescriptorSets(gpu->device, 1, &write, 0, NULL);
    }
    return true;
}

/* Layouts */

static VkDescriptorType binding_type(unsigned binding)
{
    return binding == BINDING_DESTINATION ? VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT
                                          : VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER;
}

static void unref_pool(Gpu *gpu, SetPool *pool)
{
    if (pool && !--pool->references) {
        vkDestroyDescriptorPool(gpu->device, pool->handle, NULL);
        free(pool);
    }
}

static void destroy_layout(Gpu *gpu, Resource *resource)
{
    Layout *layout = (Layout *)resource;
    unref_pool(gpu, layout->pool);
    vkDestroyPipelineLayout(gpu->device, layout->pipeline, NULL);
    vkDestroyDescriptorSetLayout(gpu->device, layout->textures, NULL);
    free(layout);
}

static bool create_layout(Gpu *gpu, Layout *layout)
{
    VkDescriptorSetLayoutBinding bindings[MAX_BINDINGS];
    uint32_t count = 0;
    for (uint32_t rest = layout->bindings; rest;) {
        const unsigned binding = take_bit(&rest);
        bindings[count++] = (VkDescriptorSetLayoutBinding){binding, binding_type(binding), 1,
                                                           VK_SHADER_STAGE_FRAGMENT_BIT, NULL};
    }
    if (count && !create_set_layout(gpu, bindings, count, &layout->textures))
        return false;

    const VkDescriptorSetLayout *uniforms = gpu->descriptors.uniform_layouts;
    const VkPipelineLayoutCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
        .setLayoutCount = UNIFORM_SETS + (count > 0),
        .pSetLayouts = (VkDescriptorSetLayout[]){uniforms[0], uniforms[1], uniforms[2], layout->textures},
        .pushConstantRangeCount = 1,
        .pPushConstantRanges = &(VkPushConstantRange){CONSTANT_STAGES, 0, CONSTANT_BYTES},
    };
    return VK_CALL(gpu, vkCreatePipelineLayout, gpu->device, &info, NULL, &layout->pipeline);
}

Layout *descriptors_layout(Gpu *gpu, uint32_t bindings)
{
    Cache *cache = &gpu->descriptors.layouts;
    Layout *layout = cache_find(gpu, cache, &bindings, sizeof bindings);
    if (layout || !(layout = calloc(1, sizeof *layout)))
        return layout;
    layout->bindings = bindings;
    if (create_layout(gpu, layout))
        return cache_add(gpu, cache, &layout->entry, &layout->bindings, sizeof bindings, destroy_layout);
    destroy_layout(gpu, &layout->entry.resource);
    return NULL;
}

/* Samplers */

static void destroy_sampler(Gpu *gpu, Resource *resource)
{
    vkDestroySampler(gpu->device, ((Sampler *)resource)->handle, NULL);
    free(resource);
}

static const Sampler *find_sampler(Gpu *gpu, const GpuSampler *key)
{
    Cache *cache = &gpu->descriptors.samplers;
    Sampler *sampler = cache_find(gpu, cache, key, sizeof *key);
    if (sampler)
        return sampler;

    /* Without mipmaps, a level of detail just above zero still tells minification from magnification. */
    const float top = key->mipmap == GPU_MIPMAP_NONE ? 0.25f : VK_LOD_CLAMP_NONE;
    const VkSamplerCreateInfo info = {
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
    if (!(sampler = calloc(1, sizeof *sampler)) ||
        !VK_CALL(gpu, vkCreateSampler, gpu->device, &info, NULL, &sampler->handle)) {
        free(sampler);
        return NULL;
    }
    sampler->key = *key;
    sampler->id = ++gpu->last_id;
    return cache_add(gpu, cache, &sampler->entry, &sampler->key, sizeof *key, destroy_sampler);
}

static const Sampler *sampler_for(Gpu *gpu, const ImageBinding *image)
{
    GpuSampler key = image->sampler;
    if (!(gpu->features.filterable & BIT(image->storage->desc.format)) && !key.compare) {
        if (key.linear_min != key.linear_mag || (key.linear_min && key.mipmap))
            LOG_ONCE(LOG_WARNING,
                     "the device cannot filter depth mipmaps, so they are sampled as GL_NEAREST");
        key.linear_min = key.linear_mag = false;
        key.mipmap = MIN(key.mipmap, GPU_MIPMAP_NEAREST);
    }
    return find_sampler(gpu, &key);
}

/* Sets */

static void destroy_set(Gpu *gpu, Resource *resource)
{
    unref_pool(gpu, ((TextureSet *)resource)->pool);
    free(resource);
}

static bool replace_pool(Gpu *gpu, Layout *layout)
{
    const VkDescriptorPoolSize sizes[] = {
        {VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER,
         SETS_PER_POOL * (uint32_t)__builtin_popcount(layout->bindings)},
        {VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT, SETS_PER_POOL},
    };
    SetPool *pool = calloc(1, sizeof *pool);
    if (!pool || !create_pool(gpu, SETS_PER_POOL, sizes, layout->bindings & BIT(BINDING_DESTINATION) ? 2 : 1,
                              &pool->handle)) {
        free(pool);
        return false;
    }
    pool->references = 1;
    unref_pool(gpu, layout->pool);
    layout->pool = pool;
    return true;
}

static TextureSet *create_set(Gpu *gpu, Layout *layout, const VkDescriptorImageInfo *images)
{
    if ((!layout->pool || layout->pool->given == SETS_PER_POOL) && !replace_pool(gpu, layout))
        return NULL;
    TextureSet *set = calloc(1, sizeof *set);
    if (!set || !allocate_sets(gpu, layout->pool->handle, &layout->textures, 1, &set->handle)) {
        free(set);
        return NULL;
    }
    set->pool = layout->pool;
    set->pool->given++;
    set->pool->references++;

    VkWriteDescriptorSet writes[MAX_BINDINGS];
    uint32_t count = 0;
    for (uint32_t rest = layout->bindings; rest; count++) {
        const unsigned binding = take_bit(&rest);
        writes[count] = (VkWriteDescriptorSet){
            .sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
            .dstSet = set->handle,
            .dstBinding = binding,
            .descriptorCount = 1,
            .descriptorType = binding_type(binding),
            .pImageInfo = &images[count],
        };
    }
    vkUpdateDescriptorSets(gpu->device, count, writes, 0, NULL);
    return set;
}

static bool sample_in_pass(Gpu *gpu, const ImageBinding *image)
{
    Storage *storage = image->storage;
    if (!storage_settle(gpu, storage, image->range.level, image->range.levels))
        return false;
    storage_use(gpu, storage, USE_SAMPLED);
    storage->pass = gpu->pass.number;
    return true;
}

NOINLINE static VkDescriptorSet find_set(Gpu *gpu, Layout *layout, const ImageBinding *images)
{
    const size_t count = (size_t)__builtin_popcount(layout->bindings),
                 size = (1 + 2 * count) * sizeof(uint64_t);
    VkDescriptorImageInfo infos[MAX_BINDINGS];
    uint64_t key[1 + 2 * MAX_BINDINGS];
    key[0] = layout->bindings;
    for (uint32_t rest = layout->bindings, i = 0; rest; i++) {
        const View *view = storage_view(gpu, images[i].storage, images[i].range);
        const Sampler *sampler = NULL;
        if (!view || (take_bit(&rest) != BINDING_DESTINATION &&
                      !((sampler = sampler_for(gpu, &images[i])) && sample_in_pass(gpu, &images[i]))))
            return VK_NULL_HANDLE;
        key[1 + 2 * i] = view->id;
        key[2 + 2 * i] = sampler ? sampler->id : 0;
        infos[i] = (VkDescriptorImageInfo){sampler ? sampler->handle : VK_NULL_HANDLE, view->handle,
                                           sampler ? VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL
                                                   : VK_IMAGE_LAYOUT_GENERAL};
    }

    TextureSet *set = cache_find(gpu, &gpu->descriptors.sets, key, size);
    if (!set && (set = create_set(gpu, layout, infos))) {
        memcpy(set->key, key, size);
        set = cache_add(gpu, &gpu->descriptors.sets, &set->entry, set->key, size, destroy_set);
    }
    return set ? set->handle : VK_NULL_HANDLE;
}

VkDescriptorSet descriptors_texture_set(Gpu *gpu, Layout *layout, const ImageBinding *images)
{
    ReadySet *ready = &images->storage->ready;
    const uint32_t later = layout->bindings & (layout->bindings - 1);
    if (ready->pass == gpu->pass.number && ready->bindings == layout->bindings &&
        !memcmp(ready->images, images, sizeof *images) &&
        (!later || !memcmp(&ready->images[1], &images[1], sizeof *images)))
        return ready->handle;

    VkDescriptorSet set = find_set(gpu, layout, images);
    if (set && !(later & (later - 1)))
        *ready = (ReadySet){gpu->pass.number, layout->bindings, set, {images[0], images[later != 0]}};
    return set;
}
