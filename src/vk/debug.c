#include <stdlib.h>

#include "vk/device.h"

void debug_name(Gpu *gpu, VkObjectType type, uint64_t handle, const char *name)
{
    const VkDebugUtilsObjectNameInfoEXT info = {VK_STRUCTURE_TYPE_DEBUG_UTILS_OBJECT_NAME_INFO_EXT, NULL,
                                                type, handle, name};
    if (gpu->caps.labels)
        VK_CALL(gpu, vkSetDebugUtilsObjectNameEXT, gpu->device, &info);
}

void gpu_buffer_name(GpuBuffer *buffer, const char *name)
{
    mutex_lock(&buffer->gpu->lock);
    debug_name(buffer->gpu, VK_OBJECT_TYPE_BUFFER, (uint64_t)buffer->storage->handle, name);
    mutex_unlock(&buffer->gpu->lock);
}

void gpu_image_name(GpuImage *image, const char *name)
{
    mutex_lock(&image->gpu->lock);
    free(image->name);
    image->name = strdup(name);
    debug_name(image->gpu, VK_OBJECT_TYPE_IMAGE, (uint64_t)image->storage->handle, name);
    mutex_unlock(&image->gpu->lock);
}

void debug_record_label(Gpu *gpu, LabelKind kind, const char *text)
{
    const VkDebugUtilsLabelEXT label = {.sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_LABEL_EXT, .pLabelName = text};
    if (kind == LABEL_INSERT)
        vkCmdInsertDebugUtilsLabelEXT(gpu->stream.commands, &label);
    else if (kind == LABEL_PUSH)
        vkCmdBeginDebugUtilsLabelEXT(gpu->stream.commands, &label);
    else
        vkCmdEndDebugUtilsLabelEXT(gpu->stream.commands);
    gpu->stream.held_bytes += WEIGHT_OF_DRAW;
}

/* A marker that there is no memory for is left out. */
static void mark(Gpu *gpu, LabelKind kind, const char *text)
{
    mutex_lock(&gpu->lock);
    const size_t size = strlen(text) + 1;
    if ((kind != LABEL_POP || gpu->debug.marker_depth) && stream_begin(gpu) &&
        (!gpu->pass.open || pass_reserve(gpu, size))) {
        if (gpu->pass.open)
            pass_push(&gpu->pass, (Command){COMMAND_LABEL, .label = kind}, text, size);
        else
            debug_record_label(gpu, kind, text);
        gpu->debug.marker_depth += (kind == LABEL_PUSH) - (kind == LABEL_POP);
    }
    mutex_unlock(&gpu->lock);
}

void gpu_marker_insert(Gpu *gpu, const char *text)
{
    mark(gpu, LABEL_INSERT, text);
}

void gpu_marker_push(Gpu *gpu, const char *text)
{
    mark(gpu, LABEL_PUSH, text);
}

void gpu_marker_pop(Gpu *gpu)
{
    mark(gpu, LABEL_POP, "");
}
