/* Keeps count of the library's pipelines, draws, passes and waits. */
#include <stdio.h>
#include <string.h>

#include "device/disguise/records.h"
#include "device/spy/spy.h"

#define HOOK_LEVEL LEVEL_RECORD

struct Calls calls;
struct Live live;
struct Created created;

static Records pipelines, render_passes;
static _Thread_local SpiedDraw bound;
static pthread_mutex_t label_lock = PTHREAD_MUTEX_INITIALIZER;

HOOK(VkResult, vkCreateDevice, VkPhysicalDevice device, const VkDeviceCreateInfo *info,
     const VkAllocationCallbacks *allocator, VkDevice *out)
{
    const VkPhysicalDeviceFeatures2 *features = info->pNext;
    created = (struct Created){
        .features = features->pNext != NULL,
        .extensions = info->enabledExtensionCount,
        .uniform_memory = ~0u,
    };
    for (size_t i = 0; i < sizeof features->features / sizeof(VkBool32); i++)
        created.features += ((const VkBool32 *)&features->features)[i];
    return next_vkCreateDevice(device, info, allocator, out);
}

static void note_pipeline(VkPipeline pipeline, const VkPipelineVertexInputStateCreateInfo *input)
{
    SpiedDraw *made = records_add(&pipelines, pipeline, sizeof *made);
    made->pipeline = pipeline;
    made->binding_count = input->vertexBindingDescriptionCount;
    made->attribute_count = input->vertexAttributeDescriptionCount;
    for (uint32_t i = 0; i < made->binding_count; i++)
        made->strides[i] = input->pVertexBindingDescriptions[i].stride;
    for (uint32_t i = 0; i < made->attribute_count; i++)
        made->attributes[input->pVertexAttributeDescriptions[i].location] =
            input->pVertexAttributeDescriptions[i];
    TALLY(calls.pipelines_built, 1);
    live.pipelines++;
}

HOOK(VkResult, vkCreateGraphicsPipelines, VkDevice device, VkPipelineCache cache, uint32_t count,
     const VkGraphicsPipelineCreateInfo *infos, const VkAllocationCallbacks *allocator, VkPipeline *out)
{
    const VkResult result = next_vkCreateGraphicsPipelines(device, cache, count, infos, allocator, out);
    for (uint32_t i = 0; result == VK_SUCCESS && i < count; i++)
        note_pipeline(out[i], infos[i].pVertexInputState);
    return result;
}

HOOK(void, vkDestroyPipeline, VkDevice device, VkPipeline pipeline, const VkAllocationCallbacks *allocator)
{
    live.pipelines -= pipeline != VK_NULL_HANDLE;
    records_remove(&pipelines, pipeline);
    next_vkDestroyPipeline(device, pipeline, allocator);
}

HOOK(void, vkCmdBindPipeline, VkCommandBuffer commands, VkPipelineBindPoint point, VkPipeline pipeline)
{
    VkBuffer buffer = bound.buffer;
    bound = *(const SpiedDraw *)records_find(&pipelines, pipeline);
    bound.buffer = buffer;
    TALLY(calls.pipeline_binds, 1);
    next_vkCmdBindPipeline(commands, point, pipeline);
}

HOOK(void, vkCmdBindVertexBuffers, VkCommandBuffer commands, uint32_t first, uint32_t count,
     const VkBuffer *buffers, const VkDeviceSize *offsets)
{
    if (!first) {
        bound.buffer = *buffers;
        bound.offset = *offsets;
    }
    next_vkCmdBindVertexBuffers(commands, first, count, buffers, offsets);
}

static void note_draw(uint32_t count, uint32_t instances)
{
    if (count > __atomic_load_n(&calls.largest_draw, __ATOMIC_RELAXED))
        __atomic_store_n(&calls.largest_draw, count, __ATOMIC_RELAXED);
    bound.count = count;
    bound.instances = instances;
    const unsigned index = TALLY(calls.draws, 1);
    if (index < COUNT(calls.draw))
        calls.draw[index] = bound;
}

HOOK(void, vkCmdDraw, VkCommandBuffer commands, uint32_t count, uint32_t instances, uint32_t first,
     uint32_t first_instance)
{
    note_draw(count, instances);
    next_vkCmdDraw(commands, count, instances, first, first_instance);
}

HOOK(void, vkCmdDrawIndexed, VkCommandBuffer commands, uint32_t count, uint32_t instances, uint32_t first,
     int32_t offset, uint32_t first_instance)
{
    note_draw(count, instances);
    next_vkCmdDrawIndexed(commands, count, instances, first, offset, first_instance);
}

HOOK(VkResult, vkCreateRenderPass, VkDevice device, const VkRenderPassCreateInfo *info,
     const VkAllocationCallbacks *allocator, VkRenderPass *out)
{
    const VkResult result = next_vkCreateRenderPass(device, info, allocator, out);
    if (result != VK_SUCCESS)
        return result;
    SpiedPass *pass = records_add(&render_passes, *out, sizeof *pass);
    pass->attachment_count = info->attachmentCount;
    for (uint32_t i = 0; i < info->attachmentCount && i < COUNT(pass->attachments); i++)
        pass->attachments[i] = info->pAttachments[i];
    const VkSubpassDescription *last = &info->pSubpasses[info->subpassCount - 1];
    for (uint32_t i = 0; last->pResolveAttachments && i < last->colorAttachmentCount; i++)
        pass->resolves |= last->pResolveAttachments[i].attachment != VK_ATTACHMENT_UNUSED;
    return result;
}

HOOK(void, vkDestroyRenderPass, VkDevice device, VkRenderPass pass, const VkAllocationCallbacks *allocator)
{
    records_remove(&render_passes, pass);
    next_vkDestroyRenderPass(device, pass, allocator);
}

HOOK(void, vkCmdBeginRenderPass, VkCommandBuffer commands, const VkRenderPassBeginInfo *info,
     VkSubpassContents contents)
{
    const SpiedPass *pass = records_find(&render_passes, info->renderPass);
    const unsigned index = TALLY(calls.passes, 1);
    if (index < COUNT(calls.pass))
        calls.pass[index] = *pass;
    TALLY(calls.resolving_passes, pass->resolves);
    next_vkCmdBeginRenderPass(commands, info, contents);
}

HOOK(void, vkCmdClearAttachments, VkCommandBuffer commands, uint32_t count, const VkClearAttachment *clears,
     uint32_t rect_count, const VkClearRect *rects)
{
    TALLY(calls.clears_in_passes, 1);
    next_vkCmdClearAttachments(commands, count, clears, rect_count, rects);
}

HOOK(void, vkCmdPipelineBarrier, VkCommandBuffer commands, VkPipelineStageFlags from, VkPipelineStageFlags to,
     VkDependencyFlags flags, uint32_t memory_count, const VkMemoryBarrier *memory, uint32_t buffer_count,
     const VkBufferMemoryBarrier *buffers, uint32_t image_count, const VkImageMemoryBarrier *images)
{
    TALLY(calls.barriers, 1);
    next_vkCmdPipelineBarrier(commands, from, to, flags, memory_count, memory, buffer_count, buffers,
                              image_count, images);
}

static void note_label(const VkDebugUtilsLabelEXT *label)
{
    pthread_mutex_lock(&label_lock);
    const size_t length = strlen(calls.labels);
    snprintf(calls.labels + length, sizeof calls.labels - length, "%s|", label->pLabelName);
    pthread_mutex_unlock(&label_lock);
}

HOOK(void, vkCmdInsertDebugUtilsLabelEXT, VkCommandBuffer commands, const VkDebugUtilsLabelEXT *label)
{
    note_label(label);
    next_vkCmdInsertDebugUtilsLabelEXT(commands, label);
}

HOOK(void, vkCmdBeginDebugUtilsLabelEXT, VkCommandBuffer commands, const VkDebugUtilsLabelEXT *label)
{
    note_label(label);
    next_vkCmdBeginDebugUtilsLabelEXT(commands, label);
}

HOOK(VkResult, vkCreateSampler, VkDevice device, const VkSamplerCreateInfo *info,
     const VkAllocationCallbacks *allocator, VkSampler *out)
{
    live.samplers++;
    return next_vkCreateSampler(device, info, allocator, out);
}

HOOK(void, vkDestroySampler, VkDevice device, VkSampler sampler, const VkAllocationCallbacks *allocator)
{
    live.samplers -= sampler != VK_NULL_HANDLE;
    next_vkDestroySampler(device, sampler, allocator);
}

HOOK(VkResult, vkCreateDescriptorPool, VkDevice device, const VkDescriptorPoolCreateInfo *info,
     const VkAllocationCallbacks *allocator, VkDescriptorPool *out)
{
    live.descriptor_pools++;
    return next_vkCreateDescriptorPool(device, info, allocator, out);
}

HOOK(void, vkDestroyDescriptorPool, VkDevice device, VkDescriptorPool pool,
     const VkAllocationCallbacks *allocator)
{
    live.descriptor_pools -= pool != VK_NULL_HANDLE;
    next_vkDestroyDescriptorPool(device, pool, allocator);
}

HOOK(VkResult, vkWaitForFences, VkDevice device, uint32_t count, const VkFence *fences, VkBool32 all,
     uint64_t timeout)
{
    TALLY(calls.waits, 1);
    return next_vkWaitForFences(device, count, fences, all, timeout);
}

HOOK(VkResult, vkQueueWaitIdle, VkQueue queue)
{
    TALLY(calls.idles, 1);
    return next_vkQueueWaitIdle(queue);
}

HOOK(VkResult, vkDeviceWaitIdle, VkDevice device)
{
    TALLY(calls.idles, 1);
    return next_vkDeviceWaitIdle(device);
}
