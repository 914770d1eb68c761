#include "vk/device/formats.h"

#define FOUR_SIZES(bits, kind)                                           \
    {                                                                    \
        VK_FORMAT_R##bits##_##kind, VK_FORMAT_R##bits##G##bits##_##kind, \
            VK_FORMAT_R##bits##G##bits##B##bits##_##kind,                \
            VK_FORMAT_R##bits##G##bits##B##bits##A##bits##_##kind        \
    }

VkFormat vertex_format(VertexFormat format)
{
    static const VkFormat formats[COMPONENT_TYPE_END][4] = {
        [COMPONENT_BGRA8][3] = VK_FORMAT_B8G8R8A8_UNORM, [COMPONENT_FLOAT] = FOUR_SIZES(32, SFLOAT),
        [COMPONENT_UNORM8] = FOUR_SIZES(8, UNORM),       [COMPONENT_UNORM16] = FOUR_SIZES(16, UNORM),
        [COMPONENT_SSCALED8] = FOUR_SIZES(8, SSCALED),   [COMPONENT_SSCALED16] = FOUR_SIZES(16, SSCALED),
        [COMPONENT_UINT8] = FOUR_SIZES(8, UINT),         [COMPONENT_UINT32] = FOUR_SIZES(32, UINT),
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

void formats_probe(Gpu *gpu)
{
    const bool bare = options()->bare;
    const VkFormatFeatureFlags attachable =
        VK_FORMAT_FEATURE_DEPTH_STENCIL_ATTACHMENT_BIT | VK_FORMAT_FEATURE_SAMPLED_IMAGE_BIT;
    gpu->caps.depth_is_float = (format_properties(gpu, VK_FORMAT_D24_UNORM_S8_UINT).optimalTilingFeatures &
                                attachable) != attachable;
    const VkFormat formats[] = {
        [GPU_FORMAT_RGBA8] = gpu->habits.copies_frames ? VK_FORMAT_B8G8R8A8_UNORM : VK_FORMAT_R8G8B8A8_UNORM,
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
    gpu->features.blends_floats =
        !bare && format_properties(gpu, formats[GPU_FORMAT_RGBA32F]).optimalTilingFeatures &
                     VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BLEND_BIT;
    gpu->caps.filters_depth = gpu->features.filterable & BIT(GPU_FORMAT_DEPTH16) &&
                              gpu->features.filterable & BIT(GPU_FORMAT_DEPTH_STENCIL);
    for (unsigned format = VERTEX_FORMAT(COMPONENT_BGRA8, 4); format < VERTEX_FORMAT(COMPONENT_TYPE_END, 1);
         format++)
        if (is_promised((VertexFormat)format) ||
            (!bare && format_properties(gpu, vertex_format((VertexFormat)format)).bufferFeatures &
                          VK_FORMAT_FEATURE_VERTEX_BUFFER_BIT))
            gpu->caps.vertex_formats |= BIT(format);
}

uint32_t format_bytes(GpuFormat format, GpuAspect aspect)
{
    static const uint8_t bytes[] = {
        [GPU_FORMAT_RGBA8] = 4,         [GPU_FORMAT_RGBA32F] = 16, [GPU_FORMAT_R32F] = 4,
        [GPU_FORMAT_R16F] = 2,          [GPU_FORMAT_BC1_RGB] = 8,  [GPU_FORMAT_BC1_RGBA] = 8,
        [GPU_FORMAT_BC2] = 16,          [GPU_FORMAT_BC3] = 16,     [GPU_FORMAT_DEPTH16] = 2,
        [GPU_FORMAT_DEPTH_STENCIL] = 4,
    };
    return aspect == GPU_ASPECT_STENCIL ? 1 : bytes[format];
}
