#include "vk/debug/labels.h"

#include "util/log.h"

void label_object(VkDevice device, VkObjectType type, uint64_t handle, const char *name)
{
    const VkDebugUtilsObjectNameInfoEXT info = {
        .sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_OBJECT_NAME_INFO_EXT,
        .objectType = type,
        .objectHandle = handle,
        .pObjectName = name,
    };
    if (vkSetDebugUtilsObjectNameEXT(device, &info) != VK_SUCCESS)
        log_message(LOG_WARNING, "out of memory for the name \"%s\"", name);
}

void label_commands(VkCommandBuffer commands, LabelKind kind, const char *text)
{
    const VkDebugUtilsLabelEXT label = {.sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_LABEL_EXT, .pLabelName = text};
    if (kind == LABEL_INSERT)
        vkCmdInsertDebugUtilsLabelEXT(commands, &label);
    else if (kind == LABEL_PUSH)
        vkCmdBeginDebugUtilsLabelEXT(commands, &label);
    else
        vkCmdEndDebugUtilsLabelEXT(commands);
}
