/* A pass's held commands become Vulkan's. */
#include "vk/device.h"

static VkRect2D as_rect(Rect rect)
{
    return (VkRect2D){{rect.x, rect.y}, {(uint32_t)rect.width, (uint32_t)rect.height}};
}

static bool differs(const GpuDynamic *now, const GpuDynamic *before, size_t offset, size_t size)
{
    return !before || memcmp((const char *)before + offset, (const char *)now + offset, size) != 0;
}

#define DIFFERS(field) differs(now, before, offsetof(GpuDynamic, field), sizeof now->field)

static void set_dynamic(VkCommandBuffer commands, const GpuDynamic *now, const GpuDynamic *before)
{
    const VkStencilFaceFlags faces = VK_STENCIL_FACE_FRONT_AND_BACK;
    if (DIFFERS(viewport) || DIFFERS(depth_near) || DIFFERS(depth_far)) {
        const Rect rect = now->viewport;
        const VkViewport viewport = {(float)rect.x,      (float)rect.y,   (float)rect.width,
                                     (float)rect.height, now->depth_near, now->depth_far};
        vkCmdSetViewport(commands, 0, 1, &viewport);
    }
    if (DIFFERS(scissor))
        vkCmdSetScissor(commands, 0, 1, (const VkRect2D[]){as_rect(now->scissor)});
    if (DIFFERS(line_width))
        vkCmdSetLineWidth(commands, now->line_width);
    if (DIFFERS(depth_bias_units) || DIFFERS(depth_bias_factor))
        vkCmdSetDepthBias(commands, now->depth_bias_units, 0, now->depth_bias_factor);
    if (DIFFERS(blend_color))
        vkCmdSetBlendConstants(commands, now->blend_color.v);
    if (DIFFERS(stencil_reference))
        vkCmdSetStencilReference(commands, faces, now->stencil_reference);
    if (DIFFERS(stencil_compare_mask))
        vkCmdSetStencilCompareMask(commands, faces, now->stencil_compare_mask);
    if (DIFFERS(stencil_write_mask))
        vkCmdSetStencilWriteMask(commands, faces, now->stencil_write_mask);
}

static void clear_attachments(VkCommandBuffer commands, const GpuClear *clear, uint32_t color_count)
{
    VkClearAttachment attachments[3];
    uint32_t count = 0;
    for (; clear->aspects & GPU_ASPECT_COLOR && count < color_count; count++) {
        attachments[count] =
            (VkClearAttachment){.aspectMask = VK_IMAGE_ASPECT_COLOR_BIT, .colorAttachment = count};
        memcpy(attachments[count].clearValue.color.float32, &clear->color, sizeof clear->color);
    }
    if (clear->aspects & ~GPU_ASPECT_COLOR)
        attachments[count++] = (VkClearAttachment){.aspectMask = clear->aspects & ~GPU_ASPECT_COLOR,
                                                   .clearValue.depthStencil = {clear->depth, clear->stencil}};
    vkCmdClearAttachments(commands, count, attachments, 1, &(VkClearRect){as_rect(clear->rect), 0, 1});
}

static void feedback_barrier(VkCommandBuffer commands)
{
    const VkMemoryBarrier barrier = {VK_STRUCTURE_TYPE_MEMORY_BARRIER, NULL,
                                     VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT,
                                     VK_ACCESS_INPUT_ATTACHMENT_READ_BIT};
    vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT,
                         VK_PIPELINE_STAGE_FRAGMENT_SHADER_BIT, VK_DEPENDENCY_BY_REGION_BIT, 1, &barrier, 0,
                         NULL, 0, NULL);
}

static void replay(Gpu *gpu, const Command *command, const GpuDynamic **dynamic)
{
    VkCommandBuffer commands = gpu->stream.commands;
    VkQueryPool queries = stream_submission(&gpu->stream, gpu->stream.serial)->queries;
    const void *extra = command + 1;
    switch (command->type) {
    case COMMAND_PIPELINE:
        vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, command->pipeline);
        gpu->counters.pipeline_binds++;
        break;
    case COMMAND_SET:
        vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, command->set.layout,
                                command->set.index, 1, &command->set.set, command->set.index < UNIFORM_SETS,
                                &command->set.offset);
        break;
    case COMMAND_CONSTANTS:
        vkCmdPushConstants(commands, command->constants, CONSTANT_STAGES, 0, command->extra, extra);
        break;
    case COMMAND_DYNAMIC:
        set_dynamic(commands, extra, *dynamic);
        *dynamic = extra;
        break;
    case COMMAND_VERTICES:
        vkCmdBindVertexBuffers(commands, command->buffer.binding_or_size, 1, &command->buffer.buffer,
                               &command->buffer.offset);
        break;
    case COMMAND_INDICES:
        vkCmdBindIndexBuffer(commands, command->buffer.buffer, command->buffer.offset,
                             command->buffer.binding_or_size == 2 ? VK_INDEX_TYPE_UINT16
                                                                  : VK_INDEX_TYPE_UINT32);
        break;
    case COMMAND_DRAW:
        vkCmdDraw(commands, command->draw.count, command->draw.instances, command->draw.first, 0);
        break;
    case COMMAND_DRAW_INDEXED:
        vkCmdDrawIndexed(commands, command->draw.count, command->draw.instances, command->draw.first, 0, 0);
        break;
    case COMMAND_CLEAR:
        clear_attachments(commands, extra, gpu->pass.format.color_count);
        break;
    case COMMAND_FEEDBACK_BARRIER:
        feedback_barrier(commands);
        break;
    case COMMAND_BEGIN_QUERY:
        vkCmdBeginQuery(commands, queries, command->query_slot,
                        gpu->caps.exact_counts ? VK_QUERY_CONTROL_PRECISE_BIT : 0);
        break;
    case COMMAND_END_QUERY:
        vkCmdEndQuery(commands, queries, command->query_slot);
        break;
    case COMMAND_LABEL:
        debug_record_label(gpu, command->label, extra);
        break;
    }
}

void pass_replay(Gpu *gpu)
{
    enum { FEWEST_WORTH_REORDERING = 32 };
    if (gpu->pass.bounded_draws >= FEWEST_WORTH_REORDERING)
        reorder_commands(&gpu->pass.reorderer, &gpu->pass.commands);

    const Bytes *held = &gpu->pass.commands;
    const GpuDynamic *dynamic = NULL;
    for (size_t at = 0; at < held->size;) {
        const Command *command = (const Command *)(held->data + at);
        replay(gpu, command, &dynamic);
        at += sizeof *command + command->extra;
    }
}
