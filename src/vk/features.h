/* What the device offers and what we take of it. With the bare option we take only what Vulkan 1.1 promises.
 */
#pragma once

#include "vk/vulkan.h"

/* What commands can set, and pipelines need not bake. Each level includes those before it. */
typedef enum DynamicLevel {
    DYNAMIC_VALUES,   /* a GpuDynamic */
    DYNAMIC_TESTS,    /* culling, depth bias, and the depth and stencil tests */
    DYNAMIC_BLENDING, /* and the colour mask */
} DynamicLevel;

typedef struct Features {
    bool swapchain;
    bool passes_are_cheap;  /* it is surely no tiler */
    bool copies_frames;     /* to windows, rather than draw them; its colours are then stored as theirs are */
    uint32_t pass_vertices; /* a pass ends once it has drawn this many, counting repeats */
    DynamicLevel dynamic_level;
    VkFormat formats[GPU_FORMAT_DEPTH_STENCIL + 1];
    uint32_t filterable; /* a bit for each GpuFormat */
    VkDeviceSize largest_allocation;
} Features;

/* What to create the device with. It points into itself. */
typedef struct FeatureRequest {
    VkPhysicalDeviceFeatures2 core;
    VkPhysicalDeviceProvokingVertexFeaturesEXT provoking;
    VkPhysicalDeviceLineRasterizationFeaturesEXT lines;
    VkPhysicalDeviceDepthClipControlFeaturesEXT depth;
    VkPhysicalDeviceExtendedDynamicStateFeaturesEXT dynamic;
    VkPhysicalDeviceExtendedDynamicState2FeaturesEXT dynamic2;
    VkPhysicalDeviceExtendedDynamicState3FeaturesEXT dynamic3;
    const char *extensions[7];
    uint32_t extension_count;
} FeatureRequest;

/* Fills in the Gpu's properties, features and caps. */
MUST_CHECK bool features_probe(Gpu *gpu, FeatureRequest *request);

VkFormat vertex_format(VertexFormat format);
