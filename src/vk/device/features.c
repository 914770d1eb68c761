#include "vk/device/features.h"

#include <stdio.h>
#include <stdlib.h>

#include "util/table.h"
#include "vk/device/choice.h"
#include "vk/device/formats.h"
#include "vk/device/instance.h"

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

/* The specification's table of required limits. */
static void lower_to_minimum(VkPhysicalDeviceLimits *limits)
{
    limits->maxImageDimension2D = limits->maxImageDimensionCube = 4096;
    limits->maxImageDimension3D = 256;
    limits->maxFramebufferWidth = limits->maxFramebufferHeight = 4096;
    limits->maxViewportDimensions[0] = limits->maxViewportDimensions[1] = 4096;
    limits->viewportBoundsRange[0] = -8192;
    limits->viewportBoundsRange[1] = 8191;
    limits->maxPerStageDescriptorSamplers = limits->maxPerStageDescriptorSampledImages = 16;
    limits->maxVertexInputBindingStride = 2048;
    limits->maxVertexInputAttributeOffset = 2047;
    limits->maxStorageBufferRange = BIT(27);
    limits->maxSamplerLodBias = 2;
    limits->minUniformBufferOffsetAlignment = 256;
    limits->framebufferColorSampleCounts &= VK_SAMPLE_COUNT_1_BIT | VK_SAMPLE_COUNT_4_BIT;
}

static void take_limits(GpuCaps *caps, const VkPhysicalDeviceLimits *limits,
                        const VkPhysicalDeviceFeatures *taken)
{
    enum { MOST_TEXELS = 16384, MOST_3D_TEXELS = 2048 };
    caps->max_line_width = taken->wideLines ? limits->lineWidthRange[1] : 1;
    caps->max_point_size = taken->largePoints ? limits->pointSizeRange[1] : 1;
    caps->max_anisotropy = taken->samplerAnisotropy ? limits->maxSamplerAnisotropy : 1;
    caps->max_lod_bias = limits->maxSamplerLodBias;
    caps->max_viewport_size =
        MIN(MIN(limits->maxViewportDimensions[0], limits->maxViewportDimensions[1]), MOST_TEXELS);
    caps->max_target_size = MIN(MIN(limits->maxFramebufferWidth, limits->maxFramebufferHeight),
                                MIN(limits->maxImageDimension2D, caps->max_viewport_size));
    caps->max_size_2d = caps->max_target_size;
    caps->max_size_cube = MIN(limits->maxImageDimensionCube, caps->max_target_size);
    caps->max_size_3d = MIN(limits->maxImageDimension3D, MOST_3D_TEXELS);
    caps->max_image_slots =
        MIN(limits->maxPerStageDescriptorSamplers, limits->maxPerStageDescriptorSampledImages);
    caps->max_index =
        taken->fullDrawIndexUint32 ? MIN(limits->maxDrawIndexedIndexValue, INT32_MAX) : BIT(24) - 1;
    caps->max_storage_bytes = limits->maxStorageBufferRange & ~3u;
    caps->max_vertex_stride = limits->maxVertexInputBindingStride;
    caps->max_vertex_offset = limits->maxVertexInputAttributeOffset;
    caps->sample_counts = limits->framebufferColorSampleCounts & limits->framebufferDepthSampleCounts &
                          limits->framebufferStencilSampleCounts & limits->sampledImageColorSampleCounts &
                          limits->sampledImageDepthSampleCounts & limits->sampledImageStencilSampleCounts &
                          31;
    caps->subpixel_bits = limits->subPixelPrecisionBits;
    caps->uniform_alignment = (uint32_t)MAX(limits->minUniformBufferOffsetAlignment, 16);
}

static bool request_if_offered(FeatureRequest *request, const Extensions *offered, const char *name,
                               void *features)
{
    if (!extensions_have(offered, name))
        return false;
    request->extensions[request->extension_count++] = name;
    if (features) {
        ((VkBaseOutStructure *)features)->pNext = request->core.pNext;
        request->core.pNext = features;
    }
    return true;
}

static void request_optional(const Gpu *gpu, const Extensions *extensions, FeatureRequest *request)
{
    request_if_offered(request, extensions, VK_EXT_PROVOKING_VERTEX_EXTENSION_NAME, &request->provoking);
    request_if_offered(request, extensions, VK_EXT_LINE_RASTERIZATION_EXTENSION_NAME, &request->lines);
    request_if_offered(request, extensions, VK_EXT_DEPTH_CLIP_CONTROL_EXTENSION_NAME, &request->depth);
    /* Under RenderDoc a pipeline holds all of its key, and its name tells it. */
    if (!gpu->renderdoc) {
        request_if_offered(request, extensions, VK_EXT_EXTENDED_DYNAMIC_STATE_EXTENSION_NAME,
                           &request->dynamic);
        request_if_offered(request, extensions, VK_EXT_EXTENDED_DYNAMIC_STATE_2_EXTENSION_NAME,
                           &request->dynamic2);
        request_if_offered(request, extensions, VK_EXT_EXTENDED_DYNAMIC_STATE_3_EXTENSION_NAME,
                           &request->dynamic3);
    }
    vkGetPhysicalDeviceFeatures2(gpu->physical, &request->core);

    const VkPhysicalDeviceFeatures offered = request->core.features;
    request->core.features = (VkPhysicalDeviceFeatures){
        .fullDrawIndexUint32 = offered.fullDrawIndexUint32,
        .logicOp = offered.logicOp,
        .depthClamp = offered.depthClamp,
        .fillModeNonSolid = offered.fillModeNonSolid,
        .shaderClipDistance = offered.shaderClipDistance,
        .wideLines = offered.wideLines,
        .largePoints = offered.largePoints,
        .samplerAnisotropy = offered.samplerAnisotropy,
        .textureCompressionBC = offered.textureCompressionBC,
        .occlusionQueryPrecise = offered.occlusionQueryPrecise,
    };
    request->provoking.transformFeedbackPreservesProvokingVertex = false;
    request->lines = (VkPhysicalDeviceLineRasterizationFeaturesEXT){
        .sType = request->lines.sType,
        .pNext = request->lines.pNext,
        .bresenhamLines = request->lines.bresenhamLines,
        .stippledBresenhamLines = request->lines.stippledBresenhamLines,
    };
    request->dynamic2.extendedDynamicState2LogicOp = false;
    request->dynamic2.extendedDynamicState2PatchControlPoints = false;
    request->dynamic3 = (VkPhysicalDeviceExtendedDynamicState3FeaturesEXT){
        .sType = request->dynamic3.sType,
        .pNext = request->dynamic3.pNext,
        .extendedDynamicState3ColorBlendEnable = request->dynamic3.extendedDynamicState3ColorBlendEnable,
        .extendedDynamicState3ColorBlendEquation = request->dynamic3.extendedDynamicState3ColorBlendEquation,
        .extendedDynamicState3ColorWriteMask = request->dynamic3.extendedDynamicState3ColorWriteMask,
    };
}

static DynamicLevel dynamic_level(const FeatureRequest *request)
{
    if (!request->dynamic.extendedDynamicState || !request->dynamic2.extendedDynamicState2)
        return DYNAMIC_VALUES;
    return request->dynamic3.extendedDynamicState3ColorBlendEnable &&
                   request->dynamic3.extendedDynamicState3ColorBlendEquation &&
                   request->dynamic3.extendedDynamicState3ColorWriteMask
               ? DYNAMIC_BLENDING
               : DYNAMIC_TESTS;
}

static bool request_features(Gpu *gpu, FeatureRequest *request)
{
    Extensions extensions;
    if (!extensions_list(gpu, gpu->physical, &extensions))
        return false;
    *request = (FeatureRequest){
        .core.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2,
        .provoking.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROVOKING_VERTEX_FEATURES_EXT,
        .lines.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_LINE_RASTERIZATION_FEATURES_EXT,
        .depth.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DEPTH_CLIP_CONTROL_FEATURES_EXT,
        .dynamic.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTENDED_DYNAMIC_STATE_FEATURES_EXT,
        .dynamic2.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTENDED_DYNAMIC_STATE_2_FEATURES_EXT,
        .dynamic3.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTENDED_DYNAMIC_STATE_3_FEATURES_EXT,
    };
    if (gpu->features.surfaces)
        gpu->features.swapchain =
            request_if_offered(request, &extensions, VK_KHR_SWAPCHAIN_EXTENSION_NAME, NULL);
    if (!options()->bare)
        request_optional(gpu, &extensions, request);
    free(extensions.items);
    return true;
}

static void take_features(Gpu *gpu, const FeatureRequest *request, const VkPhysicalDeviceLimits *limits)
{
    GpuCaps *caps = &gpu->caps;
    const VkPhysicalDeviceFeatures *taken = &request->core.features;
    gpu->features.dynamic_level = dynamic_level(request);
    caps->labels = gpu->features.debug_utils && (gpu->renderdoc || gpu->messenger);
    caps->provoking_last = request->provoking.provokingVertexLast;
    /* With less precision, an end's place within its pixel's diamond is lost. */
    caps->exact_lines = request->lines.bresenhamLines && limits->subPixelPrecisionBits >= 8;
    /* lavapipe drops a pixel of a line that runs between two pixels' centres. */
    caps->nudges_lines = gpu->features.is_lavapipe;
    caps->outlines = caps->exact_lines && taken->fillModeNonSolid;
    caps->stipples = caps->exact_lines && request->lines.stippledBresenhamLines;
    caps->clip_distances = taken->shaderClipDistance;
    caps->signed_depth = request->depth.depthClipControl;
    caps->slow_clears = gpu->habits.slow_clears;
    caps->draws_per_build = gpu->habits.draws_per_build;
    caps->depth_clamp = taken->depthClamp;
    caps->logic_op = taken->logicOp;
    caps->exact_counts = taken->occlusionQueryPrecise;
    caps->max_image_bytes = (uint32_t)(gpu->features.largest_allocation / 4 * 3 - 1);
    caps->s3tc = taken->textureCompressionBC;
    take_limits(caps, limits, taken);
}

static void probe(Gpu *gpu, const FeatureRequest *request)
{
    VkPhysicalDeviceMaintenance3Properties sizes = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_3_PROPERTIES};
    VkPhysicalDeviceProperties2 chain = {.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2,
                                         .pNext = &sizes};
    vkGetPhysicalDeviceProperties2(gpu->physical, &chain);
    VkPhysicalDeviceProperties *properties = &chain.properties;
    if (options()->bare) {
        lower_to_minimum(&properties->limits);
        sizes.maxMemoryAllocationSize = BIT(30);
    }

    Features *features = &gpu->features;
    features->is_lavapipe = properties->vendorID == VK_VENDOR_ID_MESA;
    features->largest_allocation = MIN(MAX(sizes.maxMemoryAllocationSize, BIT(30)), INT32_MAX);
    features->atom_size = MAX(properties->limits.nonCoherentAtomSize, 1);
    features->driver_identity =
        hash_bytes(properties->pipelineCacheUUID, VK_UUID_SIZE) + properties->driverVersion;
    snprintf(gpu->caps.name, sizeof gpu->caps.name, "%s", properties->deviceName);
    gpu->habits = habits_of(properties->deviceType, gpu->renderdoc);
    take_features(gpu, request, &properties->limits);
    formats_probe(gpu);
}

bool device_create(Gpu *gpu)
{
    FeatureRequest request;
    if (!request_features(gpu, &request))
        return false;
    probe(gpu, &request);

    /* Which family can present is known only once there is a window, so each gets a queue. */
    static const float priority = 1;
    VkDeviceQueueCreateInfo queues[MAX_QUEUE_FAMILIES];
    for (uint32_t i = 0; i < gpu->family_count; i++)
        queues[i] = (VkDeviceQueueCreateInfo){
            .sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
            .queueFamilyIndex = i,
            .queueCount = 1,
            .pQueuePriorities = &priority,
        };
    const VkDeviceCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
        .pNext = &request.core,
        .queueCreateInfoCount = gpu->family_count,
        .pQueueCreateInfos = queues,
        .enabledExtensionCount = request.extension_count,
        .ppEnabledExtensionNames = request.extensions,
    };
    VkDevice device;
    if (!VK_CALL(gpu, vkCreateDevice, gpu->physical, &info, NULL, &device))
        return false;
    gpu->device = device;
    volkLoadDevice(device);
    return true;
}
