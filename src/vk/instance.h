/* The Vulkan instance, and the choice of a device. */
#pragma once

#include "vk/vulkan.h"

enum { MAX_DEVICES = 16 };

typedef struct Instance {
    VkInstance handle;
    VkDebugUtilsMessengerEXT messenger;
    bool has_debug_utils, has_surface;
    VkPhysicalDevice devices[MAX_DEVICES];
    uint32_t device_count;
} Instance;

/* Each logs why it fails. */
MUST_CHECK bool instance_create(Gpu *gpu);
MUST_CHECK bool instance_choose_device(Gpu *gpu);

void instance_destroy(Instance *instance);

/* The extensions of the instance, or of a device. Free `items`. */
typedef struct Extensions {
    VkExtensionProperties *items;
    uint32_t count;
} Extensions;

MUST_CHECK bool extensions_list(Gpu *gpu, VkPhysicalDevice device, Extensions *out);
bool extensions_have(const Extensions *extensions, const char *name);

/* The first family of queues that draws, or -1. */
int graphics_family(VkPhysicalDevice device, uint32_t *family_count);
