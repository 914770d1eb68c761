/* A recipe becomes a VkPipeline. */
#include <spirv/cover_vertex.h>
#include <spirv/first_depth_fragment.h>
#include <spirv/first_stencil_fragment.h>
#include <spirv/fixed_fragment.h>
#include <spirv/fixed_fragment_flat.h>
#include <spirv/fixed_vertex.h>
#include <spirv/present_fragment.h>
#include <spirv/present_srgb_fragment.h>
#include <spirv/present_vertex.h>
#include <spirv/sum_fragment.h>
#include <spirv/total_fragment.h>

#include "ffp/specialise.h"
#include "vk/device.h"
#include "vk/dynamic.h"

typedef struct Module {
    const uint32_t *words;
    size_t size;
} Module;

#define MODULE(name)                      \
    {                                     \
        name##_spirv, sizeof name##_spirv \
    }

static const Module flat_fragment = MODULE(fixed_fragment_flat);
static const struct {
    const char *name;
    Module stages[2];
} programs[PROGRAM_COUNT] = {
    [PROGRAM_FIXED] = {NULL, {MODULE(fixed_vertex), MODULE(fixed_fragment)}},
    [PROGRAM_SUM] = {"sum of images", {MODULE(cover_vertex), MODULE(sum_fragment)}},
    [PROGRAM_TOTAL] = {"sum of blocks", {MODULE(cover_vertex), MODULE(total_fragment)}},
    [PROGRAM_FIRST_DEPTH] = {"first depth sample", {MODULE(cover_vertex), MODULE(first_depth_fragment)}},
    [PROGRAM_FIRST_STENCIL] = {"first stencil sample",
                               {MODULE(cover_vertex), MODULE(first_stencil_fragment)}},
    [PROGRAM_PRESENT] = {"present", {MODULE(present_vertex), MODULE(present_fragment)}},
    [PROGRAM_PRESENT_SRGB] = {"present to sRGB", {MODULE(present_vertex), MODULE(present_srgb_fragment)}},
};

uint64_t pipeline_shader_hash(void)
{
    const Module *fixed = programs[PROGRAM_FIXED].stages;
    return hash_bytes(fixed[0].words, fixed[0].size) ^ hash_bytes(fixed[1].words, fixed[1].size);
}

static bool create_stage(Gpu *gpu, const Recipe *recipe, unsigned stage, VkPipelineShaderStageCreateInfo *out)
{
    const ShaderKey *key = &recipe->key.shader;
    Module module = stage && key_get(key, KEY_FLAT) ? flat_fragment : programs[recipe->program].stages[stage];
    Bytes variant = {0};
    bool ok = true;
    if (recipe->program == PROGRAM_FIXED) {
        ok = spirv_specialise(module.words, module.size / sizeof(uint32_t), key, &variant);
        module = (Module){(const uint32_t *)variant.data, variant.size};
    }
    const VkShaderModuleCreateInfo info = {VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, NULL, 0, module.size,
                                           module.words};
    *out = (VkPipelineShaderStageCreateInfo){
        .sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
        .stage = stage ? VK_SHADER_STAGE_FRAGMENT_BIT : VK_SHADER_STAGE_VERTEX_BIT,
        .pName = "main",
    };
    ok = ok && VK_CALL(gpu, vkCreateShaderModule, gpu->device, &info, NULL, &out->module);
    bytes_free(&variant);
    return ok;
}

typedef struct VertexState {
    VkPipelineVertexInputStateCreateInfo info;
    VkVertexInputBindingDescription bindings[MAX_VERTEX_BINDINGS];
    VkVertexInputAttributeDescription attributes[INPUT_COUNT];
} VertexState;

static void describe_vertices(const VertexLayout *layout, VertexState *out)
{
    out->info = (VkPipelineVertexInputStateCreateInfo){
        .sType = VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO,
        .vertexBindingDescriptionCount = layout->binding_count,
        .pVertexBindingDescriptions = out->bindings,
        .pVertexAttributeDescriptions = out->attributes,
    };
    for (uint32_t i = 0; i < layout->binding_count; i++)
        out->bindings[i] =
            (VkVertexInputBindingDescription){i, layout->strides[i], VK_VERTEX_INPUT_RATE_VERTEX};
    for (uint32_t rest = layout->input_mask; rest;) {
        const unsigned location = take_bit(&rest);
        const VertexInput input = layout->inputs[location];
        out->attributes[out->info.vertexAttributeDescriptionCount++] = (VkVertexInputAttributeDescription){
            location, input.binding, vertex_format(input.format), input.offset};
    }
}

typedef struct RasterState {
    VkPipelineRasterizationStateCreateInfo info;
    VkPipelineRasterizationProvokingVertexStateCreateInfoEXT provoking;
    VkPipelineRasterizationLineStateCreateInfoEXT lines;
} RasterState;

static void describe_rasterisation(const GpuCaps *caps, const Recipe *recipe, RasterState *out)
{
    const RasterKey *raster = &recipe->key.raster;
    const bool bresenham =
        caps->exact_lines && raster->topology == TOPOLOGY_LINES && recipe->pass.samples == 1;
    out->lines = (VkPipelineRasterizationLineStateCreateInfoEXT){
        .sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_LINE_STATE_CREATE_INFO_EXT,
        .lineRasterizationMode = VK_LINE_RASTERIZATION_MODE_BRESENHAM_EXT,
    };
    out->provoking = (VkPipelineRasterizationProvokingVertexStateCreateInfoEXT){
        .sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_PROVOKING_VERTEX_STATE_CREATE_INFO_EXT,
        .pNext = bresenham ? &out->lines : NULL,
        .provokingVertexMode = VK_PROVOKING_VERTEX_MODE_LAST_VERTEX_EXT,
    };
    out->info = (VkPipelineRasterizationStateCreateInfo){
        .sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO,
        .pNext = caps->provoking_last ? &out->provoking : out->provoking.pNext,
        .cullMode = raster->cull,
        .frontFace = front_face(raster),
        .depthBiasEnable = raster->depth_bias,
    };
}

static VkPipelineDepthStencilStateCreateInfo describe_tests(const RasterKey *raster)
{
    const VkStencilOpState stencil = {
        .failOp = (VkStencilOp)raster->stencil_fail,
        .passOp = (VkStencilOp)raster->stencil_pass,
        .depthFailOp = (VkStencilOp)raster->stencil_depth_fail,
        .compareOp = (VkCompareOp)raster->stencil_compare,
    };
    return (VkPipelineDepthStencilStateCreateInfo){
        .sType = VK_STRUCTURE_TYPE_PIPELINE_DEPTH_STENCIL_STATE_CREATE_INFO,
        .depthTestEnable = raster->depth_test,
        .depthWriteEnable = raster->depth_write,
        .depthCompareOp = (VkCompareOp)raster->depth_compare,
        .stencilTestEnable = raster->stencil_test,
        .front = stencil,
        .back = stencil,
    };
}

static VkPipelineColorBlendAttachmentState describe_blending(const RasterKey *raster)
{
    return (VkPipelineColorBlendAttachmentState){
        .blendEnable = raster->blend,
        .srcColorBlendFactor = (VkBlendFactor)raster->color.source,
        .dstColorBlendFactor = (VkBlendFactor)raster->color.destination,
        .colorBlendOp = (VkBlendOp)raster->color.op,
        .srcAlphaBlendFactor = (VkBlendFactor)raster->alpha.source,
        .dstAlphaBlendFactor = (VkBlendFactor)raster->alpha.destination,
        .alphaBlendOp = (VkBlendOp)raster->alpha.op,
        .colorWriteMask = raster->color_mask,
    };
}

static bool link_stages(Gpu *gpu, Pipeline *pipeline, const VkPipelineShaderStageCreateInfo stages[2])
{
    const VkPipelineDynamicStateCreateInfo dynamic = dynamic_states(gpu->features.dynamic_level);
    const Recipe *recipe = &pipeline->recipe;
    const RasterKey *raster = &recipe->key.raster;
    VertexState vertices;
    RasterState rasterisation;
    describe_vertices(&recipe->key.vertex, &vertices);
    describe_rasterisation(&gpu->caps, recipe, &rasterisation);
    const VkPipelineDepthStencilStateCreateInfo tests = describe_tests(raster);
    const VkPipelineColorBlendAttachmentState blending[] = {describe_blending(raster),
                                                            describe_blending(raster)};

    const VkPipelineInputAssemblyStateCreateInfo assembly = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
        .topology = (VkPrimitiveTopology)raster->topology,
    };
    const VkPipelineViewportDepthClipControlCreateInfoEXT signed_depth = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_DEPTH_CLIP_CONTROL_CREATE_INFO_EXT,
        .negativeOneToOne = true,
    };
    const VkPipelineViewportStateCreateInfo viewport = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO,
        .pNext = key_get(&recipe->key.shader, KEY_SIGNED_DEPTH) ? &signed_depth : NULL,
        .viewportCount = 1,
        .scissorCount = 1,
    };
    const VkPipelineMultisampleStateCreateInfo multisample = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
        .rasterizationSamples = (VkSampleCountFlagBits)recipe->pass.samples,
        .pSampleMask = &(VkSampleMask){~(VkSampleMask)raster->samples_off},
        .alphaToCoverageEnable = raster->alpha_to_coverage,
    };
    const VkPipelineColorBlendStateCreateInfo output = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO,
        .logicOpEnable = raster->logic_op != 0,
        .logicOp = raster->logic_op ? (VkLogicOp)(raster->logic_op - 1) : VK_LOGIC_OP_COPY,
        .attachmentCount = pass_color_slots(gpu, recipe->pass),
        .pAttachments = blending,
    };
    const VkGraphicsPipelineCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
        .stageCount = 2,
        .pStages = stages,
        .pVertexInputState = &vertices.info,
        .pInputAssemblyState = &assembly,
        .pViewportState = &viewport,
        .pRasterizationState = &rasterisation.info,
        .pMultisampleState = &multisample,
        .pDepthStencilState = &tests,
        .pColorBlendState = &output,
        .pDynamicState = &dynamic,
        .layout = pipeline->layout->pipeline,
        .renderPass = pipeline->render_pass,
    };
    return VK_CALL(gpu, vkCreateGraphicsPipelines, gpu->device, gpu->pipelines.driver_cache, 1, &info, NULL,
                   &pipeline->handle);
}

bool pipeline_compile(Gpu *gpu, Pipeline *pipeline)
{
    const Recipe *recipe = &pipeline->recipe;
    VkPipelineShaderStageCreateInfo stages[2] = {0};
    const bool ok = create_stage(gpu, recipe, 0, &stages[0]) && create_stage(gpu, recipe, 1, &stages[1]) &&
                    link_stages(gpu, pipeline, stages);
    vkDestroyShaderModule(gpu->device, stages[0].module, NULL);
    vkDestroyShaderModule(gpu->device, stages[1].module, NULL);

    if (ok && (gpu->caps.labels || log_enabled(LOG_DEBUG))) {
        char text[512];
        key_describe(&recipe->key, text, sizeof text);
        const char *name = programs[recipe->program].name ? programs[recipe->program].name : text;
        debug_name(gpu, VK_OBJECT_TYPE_PIPELINE, (uint64_t)pipeline->handle, name);
        log_message(LOG_DEBUG, "built a pipeline: %s", name);
    }
    return ok;
}
