#include "vk/pipeline/compile.h"

#include "spirv/specialise.h"
#include "util/phrases.h"
#include "vk/pipeline/dynamic.h"

static const struct {
    const char *name;
    VkPrimitiveTopology assembly;
} topologies[] = {
    [TOPOLOGY_POINTS] = {"points", VK_PRIMITIVE_TOPOLOGY_POINT_LIST},
    [TOPOLOGY_LINES] = {"lines", VK_PRIMITIVE_TOPOLOGY_LINE_LIST},
    [TOPOLOGY_TRIANGLES] = {"triangles", VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST},
    [TOPOLOGY_OUTLINES] = {"outlines", VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST},
    [TOPOLOGY_STIPPLED_STRIPS] = {"stippled lines", VK_PRIMITIVE_TOPOLOGY_LINE_STRIP},
};

/* We specialise the module ourselves: that also drops the inputs and descriptors which a variant lacks. */
static VkShaderModule create_module(Gpu *gpu, const GpuProgram *program, GpuStage stage)
{
    const GpuModule *module = program->stages[stage];
    VkShaderModuleCreateInfo info = {.sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO,
                                     .codeSize = module->size,
                                     .pCode = module->spirv};
    Bytes variant = {0};
    bool ok = true;
    if (program->key.constant_count) {
        ok = spirv_specialise(module->spirv, module->size / sizeof(uint32_t), program->key.constants,
                              &variant);
        info.codeSize = variant.size;
        info.pCode = (const uint32_t *)variant.data;
    }
    VkShaderModule handle = VK_NULL_HANDLE;
    if (ok)
        ok = VK_CALL(gpu, vkCreateShaderModule, gpu->device, &info, NULL, &handle);
    bytes_free(&variant);
    return ok ? handle : VK_NULL_HANDLE;
}

typedef struct VertexState {
    VkPipelineVertexInputStateCreateInfo info;
    VkVertexInputBindingDescription bindings[MAX_VERTEX_BINDINGS];
    VkVertexInputAttributeDescription attributes[MAX_VERTEX_INPUTS];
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
        out->bindings[i] = (VkVertexInputBindingDescription){.binding = i, .stride = layout->strides[i]};
    for (uint32_t rest = layout->input_mask; rest;) {
        const unsigned location = take_bit(&rest);
        const VertexInput input = layout->inputs[location];
        out->attributes[out->info.vertexAttributeDescriptionCount++] = (VkVertexInputAttributeDescription){
            .location = location,
            .binding = input.binding,
            .format = vertex_format(input.format),
            .offset = input.offset,
        };
    }
}

typedef struct RasterState {
    VkPipelineRasterizationStateCreateInfo info;
    VkPipelineRasterizationProvokingVertexStateCreateInfoEXT provoking;
    VkPipelineRasterizationLineStateCreateInfoEXT lines;
} RasterState;

static void describe_rasterisation(const GpuCaps *caps, const PipelineState *state, RasterState *out)
{
    const RasterKey *raster = &state->raster;
    const bool bresenham =
        caps->exact_lines && topology_draws_lines((Topology)raster->topology) && state->pass.samples == 1;
    out->lines = (VkPipelineRasterizationLineStateCreateInfoEXT){
        .sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_LINE_STATE_CREATE_INFO_EXT,
        .lineRasterizationMode = VK_LINE_RASTERIZATION_MODE_BRESENHAM_EXT,
        .stippledLineEnable = raster->topology == TOPOLOGY_STIPPLED_STRIPS,
        .lineStippleFactor = 1,
    };
    out->provoking = (VkPipelineRasterizationProvokingVertexStateCreateInfoEXT){
        .sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_PROVOKING_VERTEX_STATE_CREATE_INFO_EXT,
        .pNext = bresenham ? &out->lines : NULL,
        .provokingVertexMode = VK_PROVOKING_VERTEX_MODE_LAST_VERTEX_EXT,
    };
    out->info = (VkPipelineRasterizationStateCreateInfo){
        .sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO,
        .pNext = caps->provoking_last ? &out->provoking : out->provoking.pNext,
        .polygonMode = raster->topology == TOPOLOGY_OUTLINES ? VK_POLYGON_MODE_LINE : VK_POLYGON_MODE_FILL,
        .depthClampEnable = raster->depth_clamp,
        .cullMode = raster->cull,
        .frontFace = front_face(raster),
        .depthBiasEnable = raster->depth_bias,
    };
}

static VkStencilOpState describe_stencil(StencilFace face)
{
    return (VkStencilOpState){
        .failOp = (VkStencilOp)face.fail,
        .passOp = (VkStencilOp)face.pass,
        .depthFailOp = (VkStencilOp)face.depth_fail,
        .compareOp = (VkCompareOp)face.compare,
    };
}

static VkPipelineDepthStencilStateCreateInfo describe_tests(const RasterKey *raster)
{
    return (VkPipelineDepthStencilStateCreateInfo){
        .sType = VK_STRUCTURE_TYPE_PIPELINE_DEPTH_STENCIL_STATE_CREATE_INFO,
        .depthTestEnable = raster->depth_test,
        .depthWriteEnable = raster->depth_write,
        .depthCompareOp = (VkCompareOp)raster->depth_compare,
        .stencilTestEnable = raster->stencil_test,
        .front = describe_stencil(raster->stencil[0]),
        .back = describe_stencil(raster->stencil[1]),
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

/* `info` lacks only the fixed state. */
static VkPipeline link_stages(Gpu *gpu, VkGraphicsPipelineCreateInfo info, const PipelineState *state,
                              bool signed_depth, VkPipelineCache driver_cache)
{
    const RasterKey *raster = &state->raster;
    const bool stippled = raster->topology == TOPOLOGY_STIPPLED_STRIPS;
    const VkPipelineDynamicStateCreateInfo dynamic = dynamic_states(gpu->features.dynamic_level, stippled);
    VertexState vertices;
    RasterState rasterisation;
    describe_vertices(&state->vertex, &vertices);
    describe_rasterisation(&gpu->caps, state, &rasterisation);
    const VkPipelineDepthStencilStateCreateInfo tests = describe_tests(raster);
    const VkPipelineColorBlendAttachmentState blending[] = {describe_blending(raster),
                                                            describe_blending(raster)};

    const VkPipelineInputAssemblyStateCreateInfo assembly = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
        .topology = topologies[raster->topology].assembly,
        .primitiveRestartEnable = stippled,
    };
    const VkPipelineViewportDepthClipControlCreateInfoEXT clip_control = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_DEPTH_CLIP_CONTROL_CREATE_INFO_EXT,
        .negativeOneToOne = true,
    };
    const VkPipelineViewportStateCreateInfo viewport = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO,
        .pNext = signed_depth ? &clip_control : NULL,
        .viewportCount = 1,
        .scissorCount = 1,
    };
    const VkPipelineMultisampleStateCreateInfo multisample = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
        .rasterizationSamples = (VkSampleCountFlagBits)state->pass.samples,
        .pSampleMask = &(VkSampleMask){~(VkSampleMask)raster->samples_off},
        .alphaToCoverageEnable = raster->alpha_to_coverage,
    };
    const VkPipelineColorBlendStateCreateInfo output = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO,
        .logicOpEnable = raster->logic_op != 0,
        .logicOp = raster->logic_op ? (VkLogicOp)(raster->logic_op - 1) : VK_LOGIC_OP_COPY,
        .attachmentCount = color_slots(gpu, state->pass),
        .pAttachments = blending,
    };
    info.pVertexInputState = &vertices.info;
    info.pInputAssemblyState = &assembly;
    info.pViewportState = &viewport;
    info.pRasterizationState = &rasterisation.info;
    info.pMultisampleState = &multisample;
    info.pDepthStencilState = &tests;
    info.pColorBlendState = &output;
    info.pDynamicState = &dynamic;
    VkPipeline pipeline;
    const bool ok =
        VK_CALL(gpu, vkCreateGraphicsPipelines, gpu->device, driver_cache, 1, &info, NULL, &pipeline);
    return ok ? pipeline : VK_NULL_HANDLE;
}

VkPipeline pipeline_compile(Gpu *gpu, const GpuProgram *program, const PipelineState *state,
                            VkRenderPass render_pass, VkPipelineCache driver_cache)
{
    blocking_begin();
    VkPipelineShaderStageCreateInfo stages[GPU_STAGE_COUNT];
    for (GpuStage stage = 0; stage < GPU_STAGE_COUNT; stage++)
        stages[stage] = (VkPipelineShaderStageCreateInfo){
            .sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
            .stage = stage == GPU_STAGE_VERTEX ? VK_SHADER_STAGE_VERTEX_BIT : VK_SHADER_STAGE_FRAGMENT_BIT,
            .module = create_module(gpu, program, stage),
            .pName = "main",
        };
    const VkGraphicsPipelineCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
        .stageCount = GPU_STAGE_COUNT,
        .pStages = stages,
        .layout = program->layout->handle,
        .renderPass = render_pass,
    };
    VkPipeline pipeline = VK_NULL_HANDLE;
    if (stages[GPU_STAGE_VERTEX].module && stages[GPU_STAGE_FRAGMENT].module)
        pipeline = link_stages(gpu, info, state, program->key.layout.signed_depth, driver_cache);
    for (GpuStage stage = 0; stage < GPU_STAGE_COUNT; stage++)
        vkDestroyShaderModule(gpu->device, stages[stage].module, NULL);
    blocking_end();
    return pipeline;
}

void pipeline_describe(const char *program_name, const RasterKey *raster, char *text, size_t size)
{
    Phrases phrases = phrases_begin(text, size);
    phrases_add(&phrases, true, "%s", topologies[raster->topology].name);
    if (program_name)
        phrases_add(&phrases, *program_name, "%s", program_name);
    phrases_add(&phrases, raster->cull, "cull");
    phrases_add(&phrases, raster->stencil_test, "stencil test");
    phrases_add(&phrases, raster->depth_test, "depth test");
    phrases_add(&phrases, raster->blend, "blend");
    phrases_add(&phrases, raster->logic_op, "logic op");
}
