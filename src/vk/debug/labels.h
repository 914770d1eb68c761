/* Names and labels for debuggers. Thread-safe. Only for an instance that has VK_EXT_debug_utils. */
#pragma once

#include "vk/vulkan.h"

typedef enum LabelKind { LABEL_INSERT, LABEL_PUSH, LABEL_POP } LabelKind;

void label_object(VkDevice device, VkObjectType type, uint64_t handle, const char *name);
void label_commands(VkCommandBuffer commands, LabelKind kind, const char *text);
