#include "vk/record/barrier.h"

#include <stdlib.h>

#include "vk/record/stream.h"

/* What a transfer or pass counts for in the backlog, so that no command buffer grows without bound. */
enum { WEIGHT_OF_BARRIER = 32 << 10 };

typedef struct Batch {
    VkPipelineStageFlags source_stages, destination_stages;
    VkAccessFlags buffer_access; /* of what follows transfers to buffers; or zero */
    uint32_t image_count;
} Batch;

typedef struct Barriers {
    Batch batch;
    VkImageMemoryBarrier images[32];
    Storage *touched;          /* by the submission being recorded */
    bool buffers_written;      /* since the last pass */
    bool buffers_were_written; /* as that was before the submission being recorded */
} Barriers;

enum {
    TRANSFER = VK_PIPELINE_STAGE_TRANSFER_BIT,
    GEOMETRY = VK_PIPELINE_STAGE_VERTEX_INPUT_BIT | VK_PIPELINE_STAGE_VERTEX_SHADER_BIT,
    SHADER = VK_PIPELINE_STAGE_FRAGMENT_SHADER_BIT,
    OUTPUT = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT,
    TESTS = VK_PIPELINE_STAGE_EARLY_FRAGMENT_TESTS_BIT | VK_PIPELINE_STAGE_LATE_FRAGMENT_TESTS_BIT,
};

static const struct {
    VkImageLayout layout;
    VkPipelineStageFlags stages;
    VkAccessFlags reads, writes;
} uses[] = {
    [USE_NONE] = {.layout = VK_IMAGE_LAYOUT_UNDEFINED, .stages = VK_PIPELINE_STAGE_TOP_OF_PIPE_BIT},
    [USE_SAMPLED] = {.layout = VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL,
                     .stages = SHADER,
                     .reads = VK_ACCESS_SHADER_READ_BIT},
    [USE_SOURCE] = {.layout = VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL,
                    .stages = TRANSFER,
                    .reads = VK_ACCESS_TRANSFER_READ_BIT},
    [USE_DESTINATION] = {.layout = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL,
                         .stages = TRANSFER,
                         .writes = VK_ACCESS_TRANSFER_WRITE_BIT},
    [USE_COLOR] = {.layout = VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL,
                   .stages = OUTPUT,
                   .reads = VK_ACCESS_COLOR_ATTACHMENT_READ_BIT,
                   .writes = VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT},
    [USE_DEPTH] = {.layout = VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL,
                   .stages = TESTS,
                   .reads = VK_ACCESS_DEPTH_STENCIL_ATTACHMENT_READ_BIT,
                   .writes = VK_ACCESS_DEPTH_STENCIL_ATTACHMENT_WRITE_BIT},
    [USE_INPUT] = {.layout = VK_IMAGE_LAYOUT_GENERAL,
                   .stages = SHADER | OUTPUT,
                   .reads = VK_ACCESS_INPUT_ATTACHMENT_READ_BIT | VK_ACCESS_COLOR_ATTACHMENT_READ_BIT,
                   .writes = VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT},
    /* A swapchain's image starts and ends at the stage that waits for its semaphore. */
    [USE_PRESENT] = {.layout = VK_IMAGE_LAYOUT_PRESENT_SRC_KHR, .stages = OUTPUT},
};

static void touch(Gpu *gpu, Storage *storage)
{
    if (storage->touched)
        return;
    resource_use(gpu, &storage->resource);
    storage->touched = true;
    storage->submitted = storage->contents;
    storage->next_touched = gpu->barriers->touched;
    gpu->barriers->touched = storage;
}

/* The barrier that leaves the storage's present use. The batch may have one for it already. */
static VkImageMemoryBarrier *barrier_from(Gpu *gpu, const Storage *storage)
{
    Barriers *barriers = gpu->barriers;
    for (uint32_t i = 0; i < barriers->batch.image_count; i++)
        if (barriers->images[i].image == storage->handle)
            return &barriers->images[i];
    if (barriers->batch.image_count == ARRAY_SIZE(barriers->images))
        barriers_flush(gpu);

    const Use before = storage->contents.use;
    barriers->batch.source_stages |= uses[before].stages;
    VkImageMemoryBarrier *barrier = &barriers->images[barriers->batch.image_count++];
    *barrier = (VkImageMemoryBarrier){
        .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
        .srcAccessMask = uses[before].writes,
        .oldLayout = storage_is_all_blank(storage) ? VK_IMAGE_LAYOUT_UNDEFINED : uses[before].layout,
        .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .image = storage->handle,
        .subresourceRange = {.aspectMask = format_aspects(storage->desc.format),
                             .levelCount = VK_REMAINING_MIP_LEVELS,
                             .layerCount = VK_REMAINING_ARRAY_LAYERS},
    };
    return barrier;
}

void barrier_image(Gpu *gpu, Storage *storage, Use use)
{
    assert(stream_commands(gpu));
    touch(gpu, storage);
    if (storage->contents.use == use && !uses[use].writes)
        return;
    VkImageMemoryBarrier *barrier = barrier_from(gpu, storage);
    barrier->dstAccessMask = uses[use].reads | uses[use].writes;
    barrier->newLayout = uses[use].layout;
    gpu->barriers->batch.destination_stages |= uses[use].stages;
    storage->contents.use = use;
}

void barrier_buffer_write(Gpu *gpu, GpuBuffer *buffer)
{
    Barriers *barriers = gpu->barriers;
    if (buffer->resource.last_use > timeline_completed(gpu)) {
        barriers->batch.source_stages |= GEOMETRY | TRANSFER;
        barriers->batch.destination_stages |= TRANSFER;
        barriers->batch.buffer_access |= VK_ACCESS_TRANSFER_WRITE_BIT;
    }
    resource_use(gpu, &buffer->resource);
    barriers->buffers_written = true;
}

void barrier_buffer_reads(Gpu *gpu)
{
    Barriers *barriers = gpu->barriers;
    if (!barriers->buffers_written)
        return;
    barriers->batch.source_stages |= TRANSFER;
    barriers->batch.destination_stages |= GEOMETRY;
    barriers->batch.buffer_access |=
        VK_ACCESS_VERTEX_ATTRIBUTE_READ_BIT | VK_ACCESS_INDEX_READ_BIT | VK_ACCESS_SHADER_READ_BIT;
    barriers->buffers_written = false;
}

VkCommandBuffer barriers_flush(Gpu *gpu)
{
    Barriers *barriers = gpu->barriers;
    const Batch batch = barriers->batch;
    VkCommandBuffer commands = stream_commands(gpu);
    if (!batch.destination_stages)
        return commands;

    const VkMemoryBarrier buffers = {
        .sType = VK_STRUCTURE_TYPE_MEMORY_BARRIER,
        .srcAccessMask = VK_ACCESS_TRANSFER_WRITE_BIT,
        .dstAccessMask = batch.buffer_access,
    };
    vkCmdPipelineBarrier(commands, batch.source_stages, batch.destination_stages, 0, batch.buffer_access != 0,
                         &buffers, 0, NULL, batch.image_count, barriers->images);
    barriers->batch = (Batch){0};
    timeline_add_backlog(gpu, WEIGHT_OF_BARRIER);
    return commands;
}

void barriers_end_submission(Gpu *gpu, bool recorded)
{
    Barriers *barriers = gpu->barriers;
    for (Storage *storage = barriers->touched; storage; storage = storage->next_touched) {
        storage->touched = false;
        if (!recorded)
            storage->contents = storage->submitted;
    }
    barriers->touched = NULL;
    barriers->batch = (Batch){0};
    if (!recorded)
        barriers->buffers_written = barriers->buffers_were_written;
    barriers->buffers_were_written = barriers->buffers_written;
}

bool barriers_init(Gpu *gpu)
{
    gpu->barriers = calloc(1, sizeof *gpu->barriers);
    return gpu->barriers;
}

void barriers_release(Gpu *gpu)
{
    free(gpu->barriers);
}
