#include <stdio.h>
#include <stdlib.h>

#include "util/options.h"
#include "vk/device.h"

#define FOUR_SIZES(bits, kind)                                           \
    {                                                                    \
        VK_FORMAT_R##bits##_##kind, VK_FORMAT_R##bits##G##bits##_##kind, \
            VK_FORMAT_R##bits##G##bits##B##bits##_##kind,                \
            VK_FORMAT_R##bits##G##bits##B##bits##A##bits##_##kind        \
    }

VkFormat vertex_format(VertexFormat format)
{
    static const VkFormat formats[COMPONENT_TYPE_END][4] = {
        [COMPONENT_FLOAT] = FOUR_SIZES(32, SFLOAT),      [COMPONENT_UNORM8] = FOUR_SIZES(8, UNORM),
        [COMPONENT_UNORM16] = FOUR_SIZES(16, UNORM),     [COMPONENT_SSCALED8] = FOUR_SIZES(8, SSCALED),
        [COMPONENT_SSCALED16] = FOUR_SIZES(16, SSCALED), [COMPONENT_UINT8] = FOUR_SIZES(8, UINT),
        [COMPONENT_UINT32] = FOUR_SIZES(32, UINT),
    };
    return formats[VERTEX_FORMAT_TYPE(format)][VERTEX_FORMAT_SIZE(format) - 1];
}

static bool is_promised(VertexFormat format)
{
    const ComponentType type = VERTEX_FORMAT_TYPE(format);
    return type == COMPONENT_FLOAT || type == COMPONENT_UINT32 ||
           (type != COMPONENT_SSCALED8 && type != COMPONENT_SSCALED16 && VERTEX_FORMAT_SIZE(format) != 3);
}

static VkFormatProperties format_properties(const Gpu *gpu, VkFormat format)
{
    VkFormatProperties properties;
    vkGetPhysicalDeviceFormatProperties(gpu->physical, format, &properties);
    return properties;
}

static void probe_formats(Gpu *gpu, bool bare)
{
    const VkFormatFeatureFlags attachable =
        VK_FORMAT_FEATURE_DEPTH_STENCIL_ATTACHMENT_BIT | VK_FORMAT_FEATURE_SAMPLED_IMAGE_BIT;
    gpu->caps.depth_is_float = (format_properties(gpu, VK_FORMAT_D24_UNORM_S8_UINT).optimalTilingFeatures &
                                attachable) != attachable;
    const VkFormat formats[] = {
        [GPU_FORMAT_RGBA8] =
            gpu->features.copies_frames ? VK_FORMAT_B8G8R8A8_UNORM : VK_FORMAT_R8G8B8A8_UNORM,
        [GPU_FORMAT_RGBA32F] = VK_FORMAT_R32G32B32A32_SFLOAT,
        [GPU_FORMAT_R32F] = VK_FORMAT_R32_SFLOAT,
        [GPU_FORMAT_R16F] = VK_FORMAT_R16_SFLOAT,
        [GPU_FORMAT_BC1_RGB] = VK_FORMAT_BC1_RGB_UNORM_BLOCK,
        [GPU_FORMAT_BC1_RGBA] = VK_FORMAT_BC1_RGBA_UNORM_BLOCK,
        [GPU_FORMAT_BC2] = VK_FORMAT_BC2_UNORM_BLOCK,
        [GPU_FORMAT_BC3] = VK_FORMAT_BC3_UNORM_BLOCK,
        [GPU_FORMAT_DEPTH16] = VK_FORMAT_D16_UNORM,
        [GPU_FORMAT_DEPTH_STENCIL] =
            gpu->caps.depth_is_float ? VK_FORMAT_D32_SFLOAT_S8_UINT : VK_FORMAT_D24_UNORM_S8_UINT,
    };
    for (size_t i = 0; i < ARRAY_SIZE(formats); i++) {
        gpu->features.formats[i] = formats[i];
        if (format_properties(gpu, formats[i]).optimalTilingFeatures &
                VK_FORMAT_FEATURE_SAMPLED_IMAGE_FILTER_LINEAR_BIT &&
            (!bare || i == GPU_FORMAT_RGBA8))
            gpu->features.filterable |= BIT(i);
    }
    gpu->caps.filters_depth = gpu->features.filterable & BIT(GPU_FORMAT_DEPTH16) &&
                              gpu->features.filterable & BIT(GPU_FORMAT_DEPTH_STENCIL);
    for (unsigned format = VERTEX_FORMAT(COMPONENT_FLOAT, 1); format < VERTEX_FORMAT(COMPONENT_TYPE_END, 1);
         format++)
        if (is_promised((VertexFormat)format) ||
            (!bare && format_properties(gpu, vertex_format((VertexFormat)format)).bufferFeatures &
                          VK_FORMAT_FEATURE_VERTEX_BUFFER_BIT))
            gpu->caps.vertex_formats |= BIT(format);
}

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
    caps->max_vertex_stride = limits->maxVertexInputBindingStride;
    caps->max_vertex_offset = limits->maxVertexInputAttributeOffset;
    caps->sample_counts = limits->framebufferColorSampleCounts & limits->framebufferDepthSampleCounts &
                          limits->framebufferStencilSampleCounts & limits->sampledImageColorSampleCounts &
                          limits->sampledImageDepthSampleCounts & limits->sampledImageStencilSampleCounts &
                          31;
    caps->subpixel_bits = limits->subPixelPrecisionBits;
    caps->uniform_alignment = (uint32_t)MAX(limits->minUniformBufferOffsetAlignment, 16);
}

/* Under RenderDoc, a frame that is easy to read matters more. */
static bool is_tuned_for_cpu(const Gpu *gpu, bool bare)
{
    return gpu->caps.software && !bare && !gpu->debug.renderdoc;
}

/* A device that bins holds all of a pass's geometry at once. Mali has 180 MB for that, and is lost beyond it.
 * A CPU is fastest while that fits its cores' caches. */
static uint32_t vertices_for_a_pass(const Gpu *gpu, bool bare)
{
    if (is_tuned_for_cpu(gpu, bare))
        return 3 * 3072 * processor_count();
    return gpu->properties.deviceType == VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU && !bare ? UINT32_MAX : BIT(21);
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
    if (!gpu->debug.renderdoc) {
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
        .wideLines = offered.wideLines,
        .largePoints = offered.largePoints,
        .samplerAnisotropy = offered.samplerAnisotropy,
        .textureCompressionBC = offered.textureCompressionBC,
        .occlusionQueryPrecise = offered.occlusionQueryPrecise,
    };
    request->provoking.transformFeedbackPreservesProvokingVertex = false;
    request->lines = (VkPhysicalDeviceLineRasterizationFeaturesEXT){
        request->lines.sType, request->lines.pNext, .bresenhamLines = request->lines.bresenhamLines};
    request->dynamic2.extendedDynamicState2LogicOp = false;
    request->dynamic2.extendedDynamicState2PatchControlPoints = false;
    request->dynamic3 = (VkPhysicalDeviceExtendedDynamicState3FeaturesEXT){
        request->dynamic3.sType,
        request->dynamic3.pNext,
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

bool features_probe(Gpu *gpu, FeatureRequest *request)
{
    const bool bare = options()->bare;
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
    gpu->features.swapchain = gpu->instance.has_surface &&
                              request_if_offered(request, &extensions, VK_KHR_SWAPCHAIN_EXTENSION_NAME, NULL);
    if (!bare)
        request_optional(gpu, &extensions, request);
    free(extensions.items);

    VkPhysicalDeviceMaintenance3Properties sizes = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_3_PROPERTIES};
    VkPhysicalDeviceProperties2 properties = {.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2,
                                              .pNext = &sizes};
    vkGetPhysicalDeviceProperties2(gpu->physical, &properties);
    vkGetPhysicalDeviceMemoryProperties(gpu->physical, &gpu->memory.properties);
    gpu->properties = properties.properties;
    gpu->features.largest_allocation =
        bare ? BIT(30) : MIN(MAX(sizes.maxMemoryAllocationSize, BIT(30)), INT32_MAX);
    if (bare)
        lower_to_minimum(&gpu->properties.limits);

    GpuCaps *caps = &gpu->caps;
    const VkPhysicalDeviceFeatures *taken = &request->core.features;
    snprintf(caps->name, sizeof caps->name, "%s", gpu->properties.deviceName);
    caps->software = gpu->properties.deviceType == VK_PHYSICAL_DEVICE_TYPE_CPU;
    gpu->features.passes_are_cheap =
        !bare && (caps->software || gpu->properties.deviceType == VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU);
    gpu->features.pass_vertices = vertices_for_a_pass(gpu, bare);
    gpu->features.copies_frames = is_tuned_for_cpu(gpu, bare);
    gpu->features.dynamic_level = dynamic_level(request);
    caps->labels = gpu->instance.has_debug_utils && (gpu->debug.renderdoc || gpu->instance.messenger);
    caps->provoking_last = request->provoking.provokingVertexLast;
    /* With less precision, an end's place within its pixel's diamond is lost. */
    caps->exact_lines = request->lines.bresenhamLines && gpu->properties.limits.subPixelPrecisionBits >= 8;
    caps->signed_depth = request->depth.depthClipControl;
    caps->logic_op = taken->logicOp;
    caps->exact_counts = taken->occlusionQueryPrecise;
    caps->max_image_bytes = (uint32_t)(gpu->features.largest_allocation / 4 * 3 - 1);
    caps->s3tc = taken->textureCompressionBC;
    take_limits(caps, &gpu->properties.limits, taken);
    probe_formats(gpu, bare);
    return true;
}

void gpu_describe(Gpu *gpu, void (*line)(const char *text))
{
    static const char *const kinds[] = {"other", "integrated GPU", "discrete GPU", "virtual GPU", "CPU"};
    char text[512];
    line("Devices (* is chosen):");
    for (uint32_t i = 0; i < gpu->instance.device_count; i++) {
        VkPhysicalDeviceProperties properties;
        vkGetPhysicalDeviceProperties(gpu->instance.devices[i], &properties);
        snprintf(text, sizeof text, "%c %u: %s, %s, Vulkan %u.%u",
                 gpu->instance.devices[i] == gpu->physical ? '*' : ' ', i, properties.deviceName,
                 kinds[properties.deviceType % ARRAY_SIZE(kinds)],
                 VK_API_VERSION_MAJOR(properties.apiVersion), VK_API_VERSION_MINOR(properties.apiVersion));
        line(text);
    }

    const GpuCaps *caps = &gpu->caps;
    const struct {
        bool native;
        const char *text;
    } features[] = {
        {false, "  stippled and smooth lines, smooth points and polygons, polygon modes, clip planes, border "
                "colours"},
        {caps->exact_lines, "  GL's line rasterisation"},
        {caps->max_line_width > 1, "  wide lines"},
        {caps->max_point_size > 1, "  large points"},
        {caps->provoking_last, "  the last vertex as the provoking one"},
        {caps->signed_depth, "  GL's range of clip depth"},
        {caps->logic_op, "  logic ops"},
        {caps->s3tc, "  S3TC"},
        {caps->exact_counts, "  exact occlusion counts"},
        {caps->vertex_formats & BIT(VERTEX_FORMAT(COMPONENT_SSCALED16, 3)),
         "  three-component and unnormalised vertex formats"},
    };
    line("Emulated:");
    for (size_t i = 0; i < ARRAY_SIZE(features); i++)
        if (!features[i].native)
            line(features[i].text);
}
