#include "vk/record/replay.h"

#include "vk/pipeline/descriptors.h"
#include "vk/pipeline/dynamic.h"
#include "vk/record/query_pool.h"
#include "vk/record/reorder.h"

typedef struct Replay {
    Gpu *gpu;
    VkCommandBuffer commands;
    const CommandList *list;
    PassFormat format;

    /* What the commands so far leave bound. */
    const PipelineBinding *pipeline;
    const GpuDynamic *dynamic;
    VkDescriptorSet sets[UNIFORM_SETS + 1];
    uint32_t offsets[UNIFORM_SETS];
    VertexBuffer vertices[MAX_VERTEX_BINDINGS];
    VkBuffer indices;
    uint32_t index_size;
    QuerySlot query;
} Replay;

static void bind_pipeline(Replay *replay, const PipelineBinding *binding)
{
    const PipelineBinding *before = replay->pipeline;
    if (!before || binding->pipeline != before->pipeline) {
        vkCmdBindPipeline(replay->commands, VK_PIPELINE_BIND_POINT_GRAPHICS, binding->pipeline);
        replay->gpu->counters.pipeline_binds++;
    }
    if (!before || memcmp(&binding->raster, &before->raster, sizeof binding->raster) != 0)
        dynamic_set_raster(replay->commands, replay->gpu->features.dynamic_level, &binding->raster,
                           before ? &before->raster : NULL);
    if (binding->pushed_bytes)
        vkCmdPushConstants(replay->commands, binding->layout, PUSHED_STAGES, 0,
                           (uint32_t)binding->pushed_bytes, binding->pushed);
    replay->pipeline = binding;
}

static void bind_sets(Replay *replay, const DrawCommand *draw)
{
    VkPipelineLayout layout = replay->pipeline->layout;
    UNROLLED
    for (uint32_t i = 0; i < UNIFORM_SETS; i++) {
        if ((draw->offsets[i] == replay->offsets[i] && draw->sets[i] == replay->sets[i]) || !draw->sets[i])
            continue;
        vkCmdBindDescriptorSets(replay->commands, VK_PIPELINE_BIND_POINT_GRAPHICS, layout, i, 1,
                                &draw->sets[i], 1, &draw->offsets[i]);
        replay->sets[i] = draw->sets[i];
        replay->offsets[i] = draw->offsets[i];
    }
    const VkDescriptorSet *textures = &draw->sets[SET_TEXTURES];
    if (*textures && *textures != replay->sets[SET_TEXTURES]) {
        vkCmdBindDescriptorSets(replay->commands, VK_PIPELINE_BIND_POINT_GRAPHICS, layout, SET_TEXTURES, 1,
                                textures, 0, NULL);
        replay->sets[SET_TEXTURES] = *textures;
    }
}

static void bind_geometry(Replay *replay, const DrawCommand *draw)
{
    for (uint32_t i = 0; i < draw->binding_count; i++) {
        const VertexBuffer *wanted = (const VertexBuffer *)commands_data(replay->list, draw->vertices) + i;
        if (wanted->offset == replay->vertices[i].offset && wanted->buffer == replay->vertices[i].buffer)
            continue;
        vkCmdBindVertexBuffers(replay->commands, i, 1, &wanted->buffer, &wanted->offset);
        replay->vertices[i] = *wanted;
    }
    if (draw->index_size && (draw->indices != replay->indices || draw->index_size != replay->index_size)) {
        vkCmdBindIndexBuffer(replay->commands, draw->indices, 0,
                             draw->index_size == 2 ? VK_INDEX_TYPE_UINT16 : VK_INDEX_TYPE_UINT32);
        replay->indices = draw->indices;
        replay->index_size = draw->index_size;
    }
}

/* Lets a shader that reads the colour attachment see the draws before it. */
static void feedback_barrier(VkCommandBuffer commands)
{
    const VkMemoryBarrier barrier = {
        .sType = VK_STRUCTURE_TYPE_MEMORY_BARRIER,
        .srcAccessMask = VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT,
        .dstAccessMask = VK_ACCESS_INPUT_ATTACHMENT_READ_BIT,
    };
    vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT,
                         VK_PIPELINE_STAGE_FRAGMENT_SHADER_BIT, VK_DEPENDENCY_BY_REGION_BIT, 1, &barrier, 0,
                         NULL, 0, NULL);
}

static void replay_draw(Replay *replay, const DrawCommand *draw)
{
    const PipelineBinding *pipeline = commands_data(replay->list, draw->pipeline);
    if (!replay->pipeline || pipeline != replay->pipeline)
        bind_pipeline(replay, pipeline);
    const GpuDynamic *dynamic = commands_data(replay->list, draw->dynamic);
    if (!replay->dynamic || dynamic != replay->dynamic)
        dynamic_set_values(replay->commands, dynamic, replay->dynamic);
    replay->dynamic = dynamic;
    if (UNLIKELY(pipeline->raster.topology == TOPOLOGY_STIPPLED_STRIPS))
        vkCmdSetLineStippleEXT(replay->commands, dynamic->stipple_factor, dynamic->stipple_pattern);
    bind_sets(replay, draw);
    bind_geometry(replay, draw);

    if (replay->format.reads_color)
        feedback_barrier(replay->commands);
    if (draw->label)
        label_commands(replay->commands, LABEL_PUSH, commands_data(replay->list, draw->label));
    if (draw->index_size)
        vkCmdDrawIndexed(replay->commands, draw->count, draw->instances, draw->first, 0, 0);
    else
        vkCmdDraw(replay->commands, draw->count, draw->instances, draw->first, 0);
    if (draw->label)
        label_commands(replay->commands, LABEL_POP, NULL);
}

static void replay_clear(const Replay *replay, const GpuClear *clear)
{
    VkClearAttachment attachments[3];
    uint32_t count = 0;
    for (; clear->aspects & GPU_ASPECT_COLOR && count < replay->format.color_count; count++) {
        attachments[count] =
            (VkClearAttachment){.aspectMask = VK_IMAGE_ASPECT_COLOR_BIT, .colorAttachment = count};
        memcpy(attachments[count].clearValue.color.float32, &clear->color, sizeof clear->color);
    }
    if (clear->aspects & ~GPU_ASPECT_COLOR)
        attachments[count++] = (VkClearAttachment){
            .aspectMask = clear->aspects & ~GPU_ASPECT_COLOR,
            .clearValue.depthStencil = {.depth = clear->depth, .stencil = clear->stencil},
        };
    const VkClearRect rect = {.rect = as_rect(clear->rect), .layerCount = 1};
    vkCmdClearAttachments(replay->commands, count, attachments, 1, &rect);
}

static void switch_query(Replay *replay, GpuQuery *query, uint32_t generation)
{
    if (replay->query.pool)
        vkCmdEndQuery(replay->commands, replay->query.pool, replay->query.index);
    replay->query = (QuerySlot){0};
    if (!query)
        return;
    replay->query = query_pools_take(replay->gpu, query, generation);
    vkCmdBeginQuery(replay->commands, replay->query.pool, replay->query.index,
                    replay->gpu->caps.exact_counts ? VK_QUERY_CONTROL_PRECISE_BIT : 0);
}

void replay_commands(Gpu *gpu, VkCommandBuffer commands, const CommandList *list, PassFormat format)
{
    Replay replay = {.gpu = gpu, .commands = commands, .list = list, .format = format};
    const uint32_t *order = reorder_commands(gpu, list);
    for (uint32_t i = 0, count = commands_count(list); i < count; i++) {
        const Command *command = &commands_items(list)[order ? order[i] : i];
        switch (command->type) {
        case COMMAND_DRAW:
            replay_draw(&replay, &command->draw);
            break;
        case COMMAND_CLEAR:
            replay_clear(&replay, &command->clear);
            break;
        case COMMAND_QUERY:
            switch_query(&replay, command->query.query, command->query.generation);
            break;
        case COMMAND_LABEL:
            label_commands(commands, command->label.kind, commands_data(list, command->label.text));
            break;
        }
    }
    switch_query(&replay, NULL, 0);
}
