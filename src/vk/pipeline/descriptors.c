#include "vk/pipeline/descriptors.h"

#include <stdlib.h>

enum { SETS_PER_POOL = 64, MOST_SETS = 16384, WEIGHT_OF_SET = 8 << 10 };

/* Sets are never freed singly: a pool goes when all that it gave out have. */
typedef struct SetPool {
    VkDescriptorPool handle;
    uint32_t given, references;
} SetPool;

typedef struct SetLayout {
    VkDescriptorSetLayout handle;
    VkDescriptorPoolSize sizes[3]; /* of a pool */
    uint32_t size_count;
    SetPool *pool; /* where its next sets come from */
} SetLayout;

typedef struct Descriptors {
    SetLayout *uniforms[UNIFORM_SETS];
    Cache layouts, uniform_sets, texture_sets;
} Descriptors;

/* Pools */

static void unref_pool(Gpu *gpu, SetPool *pool)
{
    if (pool && !--pool->references) {
        vkDestroyDescriptorPool(gpu->device, pool->handle, NULL);
        free(pool);
    }
}

static bool replace_pool(Gpu *gpu, SetLayout *layout)
{
    const VkDescriptorPoolCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
        .maxSets = SETS_PER_POOL,
        .poolSizeCount = layout->size_count,
        .pPoolSizes = layout->sizes,
    };
    SetPool *pool = malloc(sizeof *pool);
    if (!pool)
        return false;
    *pool = (SetPool){.references = 1};
    if (!VK_CALL(gpu, vkCreateDescriptorPool, gpu->device, &info, NULL, &pool->handle)) {
        free(pool);
        return false;
    }
    unref_pool(gpu, layout->pool);
    layout->pool = pool;
    return true;
}

/* Layouts */

/* Bindings of one type are neighbours. */
static SetLayout *create_set_layout(Gpu *gpu, const VkDescriptorSetLayoutBinding *bindings, uint32_t count)
{
    const VkDescriptorSetLayoutCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
        .bindingCount = count,
        .pBindings = bindings,
    };
    SetLayout *layout = calloc(1, sizeof *layout);
    if (!layout)
        return NULL;
    if (!VK_CALL(gpu, vkCreateDescriptorSetLayout, gpu->device, &info, NULL, &layout->handle)) {
        free(layout);
        return NULL;
    }
    for (uint32_t i = 0; i < count; i++) {
        if (i == 0 || bindings[i].descriptorType != bindings[i - 1].descriptorType)
            layout->sizes[layout->size_count++].type = bindings[i].descriptorType;
        layout->sizes[layout->size_count - 1].descriptorCount += SETS_PER_POOL;
    }
    return layout;
}

static void destroy_set_layout(Gpu *gpu, SetLayout *layout)
{
    if (!layout)
        return;
    unref_pool(gpu, layout->pool);
    vkDestroyDescriptorSetLayout(gpu->device, layout->handle, NULL);
    free(layout);
}

static VkDescriptorType binding_type(unsigned binding)
{
    if (binding >= BINDING_STORAGE)
        return VK_DESCRIPTOR_TYPE_STORAGE_BUFFER;
    return binding == BINDING_DESTINATION ? VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT
                                          : VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER;
}

static SetLayout *create_texture_layout(Gpu *gpu, uint32_t mask)
{
    VkDescriptorSetLayoutBinding bindings[MAX_BINDINGS];
    uint32_t count = 0;
    while (mask) {
        const unsigned binding = take_bit(&mask);
        bindings[count++] = (VkDescriptorSetLayoutBinding){
            .binding = binding,
            .descriptorType = binding_type(binding),
            .descriptorCount = 1,
            .stageFlags =
                binding >= BINDING_STORAGE ? VK_SHADER_STAGE_VERTEX_BIT : VK_SHADER_STAGE_FRAGMENT_BIT,
        };
    }
    return create_set_layout(gpu, bindings, count);
}

static void destroy_layout(Gpu *gpu, Resource *resource)
{
    Layout *layout = (Layout *)resource;
    vkDestroyPipelineLayout(gpu->device, layout->handle, NULL);
    destroy_set_layout(gpu, layout->textures);
    free(layout);
}

static bool complete_layout(Gpu *gpu, Layout *layout)
{
    VkDescriptorSetLayout sets[UNIFORM_SETS + 1];
    VkPipelineLayoutCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
        .pSetLayouts = sets,
        .pushConstantRangeCount = 1,
        .pPushConstantRanges = &(VkPushConstantRange){.stageFlags = PUSHED_STAGES, .size = MAX_PUSHED_BYTES},
    };
    for (unsigned set = 0; set < UNIFORM_SETS; set++)
        sets[info.setLayoutCount++] = gpu->descriptors->uniforms[set]->handle;
    if (layout->bindings) {
        layout->textures = create_texture_layout(gpu, layout->bindings);
        if (!layout->textures)
            return false;
        sets[info.setLayoutCount++] = layout->textures->handle;
    }
    VkPipelineLayout handle;
    if (!VK_CALL(gpu, vkCreatePipelineLayout, gpu->device, &info, NULL, &handle))
        return false;
    layout->handle = handle;
    return true;
}

const Layout *descriptors_layout(Gpu *gpu, uint32_t bindings)
{
    Cache *cache = &gpu->descriptors->layouts;
    Layout *layout = cache_find(cache, &bindings, sizeof bindings);
    if (layout)
        return layout;

    layout = malloc(sizeof *layout);
    if (!layout)
        return NULL;
    *layout = (Layout){.entry.resource = {.holds = 1, .destroy = destroy_layout}, .bindings = bindings};
    if (!complete_layout(gpu, layout)) {
        destroy_layout(gpu, &layout->entry.resource);
        return NULL;
    }
    return cache_add(gpu, cache, &layout->entry, &layout->bindings, sizeof bindings) ? layout : NULL;
}

/* Sets */

static void destroy_set(Gpu *gpu, Resource *resource)
{
    unref_pool(gpu, ((DescriptorSet *)resource)->pool);
    free(resource);
}

/* It is left to the caller to write. */
static DescriptorSet *add_set(Gpu *gpu, Cache *cache, SetLayout *layout, const uint64_t *key, size_t size)
{
    const bool has_room = layout->pool && layout->pool->given < SETS_PER_POOL;
    if (!has_room && !replace_pool(gpu, layout))
        return NULL;
    DescriptorSet *set = malloc(sizeof *set + size);
    if (!set)
        return NULL;
    *set = (DescriptorSet){.entry.resource = {.holds = 1, .bytes = WEIGHT_OF_SET, .destroy = destroy_set},
                           .pool = layout->pool};
    memcpy(set->key, key, size);

    const VkDescriptorSetAllocateInfo info = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
        .descriptorPool = set->pool->handle,
        .descriptorSetCount = 1,
        .pSetLayouts = &layout->handle,
    };
    if (!VK_CALL(gpu, vkAllocateDescriptorSets, gpu->device, &info, &set->handle)) {
        free(set);
        return NULL;
    }
    set->pool->given++;
    set->pool->references++;
    return cache_add(gpu, cache, &set->entry, set->key, size) ? set : NULL;
}

DescriptorSet *descriptors_uniform_set(Gpu *gpu, unsigned index, const GpuBuffer *chunk, uint32_t range)
{
    assert(chunk->kind == BUFFER_UNIFORM && range && range <= MAX_UNIFORM_BYTES);
    Cache *cache = &gpu->descriptors->uniform_sets;
    const uint64_t key[] = {chunk->id, (uint64_t)range << 32 | index};
    DescriptorSet *set = cache_find(cache, key, sizeof key);
    if (set)
        return set;

    set = add_set(gpu, cache, gpu->descriptors->uniforms[index], key, sizeof key);
    if (!set)
        return NULL;
    const VkWriteDescriptorSet write = {
        .sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
        .dstSet = set->handle,
        .descriptorCount = 1,
        .descriptorType = VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC,
        .pBufferInfo = &(VkDescriptorBufferInfo){.buffer = chunk->handle, .range = range},
    };
    vkUpdateDescriptorSets(gpu->device, 1, &write, 0, NULL);
    return set;
}

static VkDescriptorImageInfo image_info(const Descriptor *descriptor)
{
    const Sampler *sampler = descriptor->sampler;
    return (VkDescriptorImageInfo){
        .sampler = sampler ? sampler->handle : VK_NULL_HANDLE,
        .imageView = descriptor->view->handle,
        .imageLayout = sampler ? VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL : VK_IMAGE_LAYOUT_GENERAL,
    };
}

static void write_set(Gpu *gpu, VkDescriptorSet set, uint32_t bindings, const Descriptor *descriptors)
{
    VkDescriptorImageInfo images[MAX_BINDINGS];
    VkDescriptorBufferInfo buffers[MAX_BINDINGS];
    VkWriteDescriptorSet writes[MAX_BINDINGS];
    uint32_t count = 0;
    for (; bindings; count++) {
        const unsigned binding = take_bit(&bindings);
        const GpuBuffer *buffer = descriptors[count].buffer;
        writes[count] = (VkWriteDescriptorSet){
            .sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
            .dstSet = set,
            .dstBinding = binding,
            .descriptorCount = 1,
            .descriptorType = binding_type(binding),
        };
        if (buffer) {
            buffers[count] = (VkDescriptorBufferInfo){.buffer = buffer->handle,
                                                      .range = align_up(buffer->resource.bytes, 4)};
            writes[count].pBufferInfo = &buffers[count];
        } else {
            images[count] = image_info(&descriptors[count]);
            writes[count].pImageInfo = &images[count];
        }
    }
    vkUpdateDescriptorSets(gpu->device, count, writes, 0, NULL);
}

void descriptors_keep(Gpu *gpu, DescriptorSet *set)
{
    set->entry.found = ++gpu->descriptors->texture_sets.clock;
}

DescriptorSet *descriptors_texture_set(Gpu *gpu, const Layout *layout, const Descriptor *descriptors)
{
    uint64_t key[1 + 2 * MAX_BINDINGS], *end = key;
    *end++ = layout->bindings;
    const Descriptor *descriptor = descriptors;
    for (uint32_t rest = layout->bindings; rest; rest &= rest - 1, descriptor++) {
        *end++ = descriptor->buffer ? descriptor->buffer->id : descriptor->view->id;
        *end++ = descriptor->sampler ? descriptor->sampler->id : 0;
    }
    const size_t size = (size_t)(end - key) * sizeof *key;
    Cache *cache = &gpu->descriptors->texture_sets;
    DescriptorSet *set = cache_find(cache, key, size);
    if (set)
        return set;

    set = add_set(gpu, cache, layout->textures, key, size);
    if (set)
        write_set(gpu, set->handle, layout->bindings, descriptors);
    return set;
}

bool descriptors_init(Gpu *gpu)
{
    Descriptors *descriptors = gpu->descriptors = calloc(1, sizeof *descriptors);
    if (!descriptors)
        return false;
    descriptors->texture_sets.limit = MOST_SETS;
    descriptors->uniform_sets.limit = MOST_SETS / 8;
    for (unsigned set = 0; set < UNIFORM_SETS; set++) {
        const VkDescriptorSetLayoutBinding binding = {
            .descriptorType = VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC,
            .descriptorCount = 1,
            .stageFlags = set == SET_FRAGMENT ? VK_SHADER_STAGE_FRAGMENT_BIT : VK_SHADER_STAGE_VERTEX_BIT,
        };
        descriptors->uniforms[set] = create_set_layout(gpu, &binding, 1);
        if (!descriptors->uniforms[set])
            return false;
    }
    return true;
}

void descriptors_release(Gpu *gpu)
{
    Descriptors *descriptors = gpu->descriptors;
    if (!descriptors)
        return;
    cache_release(gpu, &descriptors->texture_sets);
    cache_release(gpu, &descriptors->uniform_sets);
    cache_release(gpu, &descriptors->layouts);
    for (unsigned set = 0; set < UNIFORM_SETS; set++)
        destroy_set_layout(gpu, descriptors->uniforms[set]);
    free(descriptors);
}
