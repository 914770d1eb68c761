/* The Vulkan instance. Nothing here needs the lock. */
#pragma once

#include "vk/device/device.h"

/* Logs why it fails. */
MUST_CHECK bool instance_create(Gpu *gpu);
void instance_destroy(Gpu *gpu);

/* The extensions of the instance, or of a device. Free `items`. */
typedef struct Extensions {
    VkExtensionProperties *items;
    uint32_t count;
} Extensions;

MUST_CHECK bool extensions_list(Gpu *gpu, VkPhysicalDevice device, Extensions *out);
bool extensions_have(const Extensions *extensions, const char *name);

#define INSTALL_A_DRIVER "install your GPU's Vulkan driver, or mesa-vulkan-drivers"
