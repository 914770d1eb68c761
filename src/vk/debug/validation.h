/* The validation layer, whose messages go to the log. */
#pragma once

#include "vk/vulkan.h"

#define VALIDATION_LAYER "VK_LAYER_KHRONOS_validation"

/* For the chain of a VkInstanceCreateInfo: turns the checks of synchronisation on. */
extern const VkValidationFeaturesEXT validation_features;

MUST_CHECK VkResult validation_listen(VkInstance instance, VkDebugUtilsMessengerEXT *out);
