/* A pass's held commands become Vulkan's. */
#include "vk/device.h"
#include "vk/dynamic.h"

/* What the commands so far have set, where that spares a call. */
typedef struct Recorded {
    VkPipeline pipeline;
    const RasterKey *raster;
    const GpuDynamic *dynamic;
} Recorded;

static void bind_pipeline(Gpu *gpu, VkPipeline pipeline, const RasterKey *raster, Recorded *recorded)
{
    VkCommandBuffer commands = gpu->stream.commands;
    if (pipeline != recorded->pipeline) {
        vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline);
        gpu->counters.pipeline_binds++;
    }
    dynamic_set_raster(commands, gpu->features.dynamic_level, raster, recorded->raster);
    recorded->pipeline = pipeline;
    recorded->raster = raster;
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

static void replay(Gpu *gpu, const Command *command, Recorded *recorded)
{
    VkCommandBuffer commands = gpu->stream.commands;
    VkQueryPool queries = stream_submission(&gpu->stream, gpu->stream.serial)->queries;
    const void *extra = command + 1;
    switch (command->type) {
    case COMMAND_PIPELINE:
        bind_pipeline(gpu, command->pipeline, extra, recorded);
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
        dynamic_set_values(commands, extra, recorded->dynamic);
        recorded->dynamic = extra;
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
    Recorded recorded = {0};
    for (size_t at = 0; at < held->size;) {
        const Command *command = (const Command *)(held->data + at);
        replay(gpu, command, &recorded);
        at += sizeof *command + command->extra;
    }
}
