/* Keeps count of what the library asks of Vulkan. */
#include <pthread.h>
#include <stdio.h>
#include <string.h>

#include "device/spy/spy.h"

struct Calls calls;
struct Live live;

/* The latest of each, since handles come round again. */
static SpiedDraw pipelines[256], bound;
static struct {
    VkRenderPass handle;
    SpiedPass description;
} render_passes[256];
static unsigned pipeline_count, render_pass_count;
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

static VkResult hook_vkCreateGraphicsPipelines(VkDevice device, VkPipelineCache cache, uint32_t count,
                                               const VkGraphicsPipelineCreateInfo *info,
                                               const VkAllocationCallbacks *allocator, VkPipeline *out)
{
    const VkResult result = REAL(vkCreateGraphicsPipelines)(device, cache, count, info, allocator, out);
    const VkPipelineVertexInputStateCreateInfo *input = info->pVertexInputState;
    SpiedDraw made = {*out, .binding_count = input->vertexBindingDescriptionCount,
                      .attribute_count = input->vertexAttributeDescriptionCount};
    for (uint32_t i = 0; i < made.binding_count; i++)
        made.strides[i] = input->pVertexBindingDescriptions[i].stride;
    for (uint32_t i = 0; i < made.attribute_count; i++)
        made.attributes[input->pVertexAttributeDescriptions[i].location] =
            input->pVertexAttributeDescriptions[i];
    pthread_mutex_lock(&lock);
    pipelines[pipeline_count++ % COUNT(pipelines)] = made;
    calls.pipelines_built++;
    pthread_mutex_unlock(&lock);
    live.pipelines++;
    return result;
}

static void hook_vkCmdBindPipeline(VkCommandBuffer commands, VkPipelineBindPoint point, VkPipeline pipeline)
{
    VkBuffer buffer = bound.buffer;
    pthread_mutex_lock(&lock);
    for (unsigned i = 0; i < COUNT(pipelines); i++)
        if (pipelines[(pipeline_count + i) % COUNT(pipelines)].pipeline == pipeline)
            bound = pipelines[(pipeline_count + i) % COUNT(pipelines)];
    pthread_mutex_unlock(&lock);
    calls.pipeline_binds++;
    bound.buffer = buffer;
    REAL(vkCmdBindPipeline)(commands, point, pipeline);
}

static void hook_vkCmdBindVertexBuffers(VkCommandBuffer commands, uint32_t first, uint32_t count,
                                        const VkBuffer *buffers, const VkDeviceSize *offsets)
{
    bound.buffer = first ? bound.buffer : *buffers;
    REAL(vkCmdBindVertexBuffers)(commands, first, count, buffers, offsets);
}

static void note_draw(uint32_t count, uint32_t instances)
{
    calls.largest_draw = count > calls.largest_draw ? count : calls.largest_draw;
    bound.count = count;
    bound.instances = instances;
    if (calls.draws++ < COUNT(calls.draw))
        calls.draw[calls.draws - 1] = bound;
}

static void hook_vkCmdDraw(VkCommandBuffer commands, uint32_t count, uint32_t instances, uint32_t first,
                           uint32_t first_instance)
{
    note_draw(count, instances);
    REAL(vkCmdDraw)(commands, count, instances, first, first_instance);
}

static void hook_vkCmdDrawIndexed(VkCommandBuffer commands, uint32_t count, uint32_t instances,
                                  uint32_t first, int32_t offset, uint32_t first_instance)
{
    note_draw(count, instances);
    REAL(vkCmdDrawIndexed)(commands, count, instances, first, offset, first_instance);
}

static VkResult hook_vkCreateRenderPass(VkDevice device, const VkRenderPassCreateInfo *info,
                                        const VkAllocationCallbacks *allocator, VkRenderPass *out)
{
    const VkResult result = REAL(vkCreateRenderPass)(device, info, allocator, out);
    const unsigned slot = render_pass_count++ % COUNT(render_passes);
    render_passes[slot].handle = *out;
    render_passes[slot].description.attachment_count = info->attachmentCount;
    memcpy(render_passes[slot].description.attachments, info->pAttachments,
           info->attachmentCount * sizeof *info->pAttachments);
    return result;
}

static void hook_vkCmdBeginRenderPass(VkCommandBuffer commands, const VkRenderPassBeginInfo *info,
                                      VkSubpassContents contents)
{
    for (unsigned i = 0; i < COUNT(render_passes) && calls.passes < COUNT(calls.pass); i++)
        if (render_passes[(render_pass_count + i) % COUNT(render_passes)].handle == info->renderPass)
            calls.pass[calls.passes] =
                render_passes[(render_pass_count + i) % COUNT(render_passes)].description;
    calls.passes++;
    REAL(vkCmdBeginRenderPass)(commands, info, contents);
}

static void note_label(const VkDebugUtilsLabelEXT *label)
{
    const size_t length = strlen(calls.labels);
    snprintf(calls.labels + length, sizeof calls.labels - length, "%s|", label->pLabelName);
}

/* clang-format off */
#define NOTE(name, effect, parameters, arguments) static void hook_##name parameters { effect; REAL(name) arguments; }
#define NOTE_CREATION(name, Info, Handle, counter)                                                            \
    static VkResult hook_##name(VkDevice d, const Info *info, const VkAllocationCallbacks *a, Handle *out) \
    { live.counter++; return REAL(name)(d, info, a, out); }
#define NOTE_DESTRUCTION(name, Handle, counter) \
    NOTE(name, live.counter -= handle != VK_NULL_HANDLE, (VkDevice d, Handle handle, const VkAllocationCallbacks *a), (d, handle, a))

NOTE_CREATION(vkCreateSampler, VkSamplerCreateInfo, VkSampler, samplers)
NOTE_CREATION(vkCreateDescriptorPool, VkDescriptorPoolCreateInfo, VkDescriptorPool, descriptor_pools)
NOTE_DESTRUCTION(vkDestroySampler, VkSampler, samplers)
NOTE_DESTRUCTION(vkDestroyDescriptorPool, VkDescriptorPool, descriptor_pools)
NOTE_DESTRUCTION(vkDestroyPipeline, VkPipeline, pipelines)
NOTE(vkCmdInsertDebugUtilsLabelEXT, note_label(label), (VkCommandBuffer c, const VkDebugUtilsLabelEXT *label), (c, label))
NOTE(vkCmdBeginDebugUtilsLabelEXT, note_label(label), (VkCommandBuffer c, const VkDebugUtilsLabelEXT *label), (c, label))
NOTE(vkCmdClearAttachments, calls.clears_in_passes++,
     (VkCommandBuffer c, uint32_t n, const VkClearAttachment *what, uint32_t m, const VkClearRect *where), (c, n, what, m, where))
NOTE(vkCmdCopyBuffer, calls.buffer_copies++,
     (VkCommandBuffer c, VkBuffer from, VkBuffer to, uint32_t n, const VkBufferCopy *regions), (c, from, to, n, regions))
NOTE(vkCmdCopyImage, calls.image_copies++,
     (VkCommandBuffer c, VkImage from, VkImageLayout a, VkImage to, VkImageLayout b, uint32_t n, const VkImageCopy *regions),
     (c, from, a, to, b, n, regions))
/* clang-format on */

static VkResult hook_vkWaitForFences(VkDevice device, uint32_t count, const VkFence *fences, VkBool32 all,
                                     uint64_t timeout)
{
    calls.waits++;
    return REAL(vkWaitForFences)(device, count, fences, all, timeout);
}

const Hook record_hooks[] = {
    HOOK(vkCreateGraphicsPipelines),
    HOOK(vkCmdBindPipeline),
    HOOK(vkCmdBindVertexBuffers),
    HOOK(vkCmdDraw),
    HOOK(vkCmdDrawIndexed),
    HOOK(vkCreateRenderPass),
    HOOK(vkCmdBeginRenderPass),
    HOOK(vkCreateSampler),
    HOOK(vkCreateDescriptorPool),
    HOOK(vkDestroySampler),
    HOOK(vkDestroyDescriptorPool),
    HOOK(vkDestroyPipeline),
    HOOK(vkCmdInsertDebugUtilsLabelEXT),
    HOOK(vkCmdBeginDebugUtilsLabelEXT),
    HOOK(vkCmdClearAttachments),
    HOOK(vkCmdCopyBuffer),
    HOOK(vkCmdCopyImage),
    HOOK(vkWaitForFences),
    {0},
};
