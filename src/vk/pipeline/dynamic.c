#include "vk/pipeline/dynamic.h"

VkPipelineDynamicStateCreateInfo dynamic_states(DynamicLevel level, bool stipple)
{
    static const VkDynamicState states[] = {
        VK_DYNAMIC_STATE_LINE_STIPPLE_EXT,

        VK_DYNAMIC_STATE_VIEWPORT,
        VK_DYNAMIC_STATE_SCISSOR,
        VK_DYNAMIC_STATE_LINE_WIDTH,
        VK_DYNAMIC_STATE_DEPTH_BIAS,
        VK_DYNAMIC_STATE_BLEND_CONSTANTS,
        VK_DYNAMIC_STATE_STENCIL_COMPARE_MASK,
        VK_DYNAMIC_STATE_STENCIL_REFERENCE,
        VK_DYNAMIC_STATE_STENCIL_WRITE_MASK,

        VK_DYNAMIC_STATE_CULL_MODE_EXT,
        VK_DYNAMIC_STATE_FRONT_FACE_EXT,
        VK_DYNAMIC_STATE_DEPTH_BIAS_ENABLE_EXT,
        VK_DYNAMIC_STATE_DEPTH_TEST_ENABLE_EXT,
        VK_DYNAMIC_STATE_DEPTH_WRITE_ENABLE_EXT,
        VK_DYNAMIC_STATE_DEPTH_COMPARE_OP_EXT,
        VK_DYNAMIC_STATE_STENCIL_TEST_ENABLE_EXT,
        VK_DYNAMIC_STATE_STENCIL_OP_EXT,

        VK_DYNAMIC_STATE_COLOR_BLEND_ENABLE_EXT,
        VK_DYNAMIC_STATE_COLOR_BLEND_EQUATION_EXT,
        VK_DYNAMIC_STATE_COLOR_WRITE_MASK_EXT,
    };
    static const uint32_t counts[] = {
        [DYNAMIC_VALUES] = 8, [DYNAMIC_TESTS] = 16, [DYNAMIC_BLENDING] = ARRAY_SIZE(states) - 1};
    return (VkPipelineDynamicStateCreateInfo){
        .sType = VK_STRUCTURE_TYPE_PIPELINE_DYNAMIC_STATE_CREATE_INFO,
        .dynamicStateCount = counts[level] + stipple,
        .pDynamicStates = states + !stipple,
    };
}

ALWAYS_INLINE bool differs(const void *now, const void *before, size_t size)
{
    return !before || memcmp(now, before, size) != 0;
}

#define DIFFERS(field) differs(&now->field, before ? &before->field : NULL, sizeof now->field)

static void set_stencil_values(VkCommandBuffer commands, VkStencilFaceFlags faces, GpuStencil values)
{
    vkCmdSetStencilReference(commands, faces, values.reference);
    vkCmdSetStencilCompareMask(commands, faces, values.compare_mask);
    vkCmdSetStencilWriteMask(commands, faces, values.write_mask);
}

static void set_stencil_ops(VkCommandBuffer commands, VkStencilFaceFlags faces, StencilFace ops)
{
    vkCmdSetStencilOpEXT(commands, faces, (VkStencilOp)ops.fail, (VkStencilOp)ops.pass,
                         (VkStencilOp)ops.depth_fail, (VkCompareOp)ops.compare);
}

void dynamic_set_values(VkCommandBuffer commands, const GpuDynamic *now, const GpuDynamic *before)
{
    if (DIFFERS(viewport) || DIFFERS(depth_near) || DIFFERS(depth_far)) {
        const Rect rect = now->viewport;
        const VkViewport viewport = {
            .x = (float)rect.x,
            .y = (float)rect.y,
            .width = (float)rect.width,
            .height = (float)rect.height,
            .minDepth = now->depth_near,
            .maxDepth = now->depth_far,
        };
        vkCmdSetViewport(commands, 0, 1, &viewport);
    }
    if (DIFFERS(scissor))
        vkCmdSetScissor(commands, 0, 1, (const VkRect2D[]){as_rect(now->scissor)});
    if (DIFFERS(line_width))
        vkCmdSetLineWidth(commands, now->line_width);
    if (DIFFERS(depth_bias_units) || DIFFERS(depth_bias_factor))
        vkCmdSetDepthBias(commands, now->depth_bias_units, 0, now->depth_bias_factor);
    if (DIFFERS(blend_color))
        vkCmdSetBlendConstants(commands, now->blend_color.v);
    if (DIFFERS(stencil)) {
        set_stencil_values(commands, VK_STENCIL_FACE_FRONT_AND_BACK, now->stencil[0]);
        if (differs(&now->stencil[0], &now->stencil[1], sizeof *now->stencil))
            set_stencil_values(commands, VK_STENCIL_FACE_BACK_BIT, now->stencil[1]);
    }
}

static void set_tests(VkCommandBuffer commands, const RasterKey *now, const RasterKey *before)
{
    if (DIFFERS(cull))
        vkCmdSetCullModeEXT(commands, now->cull);
    if (DIFFERS(clockwise))
        vkCmdSetFrontFaceEXT(commands, front_face(now));
    if (DIFFERS(depth_bias))
        vkCmdSetDepthBiasEnableEXT(commands, now->depth_bias);
    if (DIFFERS(depth_test))
        vkCmdSetDepthTestEnableEXT(commands, now->depth_test);
    if (DIFFERS(depth_write))
        vkCmdSetDepthWriteEnableEXT(commands, now->depth_write);
    if (DIFFERS(depth_compare))
        vkCmdSetDepthCompareOpEXT(commands, (VkCompareOp)now->depth_compare);
    if (DIFFERS(stencil_test))
        vkCmdSetStencilTestEnableEXT(commands, now->stencil_test);
    if (DIFFERS(stencil)) {
        set_stencil_ops(commands, VK_STENCIL_FACE_FRONT_AND_BACK, now->stencil[0]);
        if (differs(&now->stencil[0], &now->stencil[1], sizeof *now->stencil))
            set_stencil_ops(commands, VK_STENCIL_FACE_BACK_BIT, now->stencil[1]);
    }
}

/* For both colour attachments, whether or not the pass has them. */
static void set_blending(VkCommandBuffer commands, const RasterKey *now, const RasterKey *before)
{
    if (DIFFERS(blend))
        vkCmdSetColorBlendEnableEXT(commands, 0, 2, (const VkBool32[]){now->blend, now->blend});
    if (DIFFERS(color) || DIFFERS(alpha)) {
        const VkColorBlendEquationEXT equation = {
            .srcColorBlendFactor = (VkBlendFactor)now->color.source,
            .dstColorBlendFactor = (VkBlendFactor)now->color.destination,
            .colorBlendOp = (VkBlendOp)now->color.op,
            .srcAlphaBlendFactor = (VkBlendFactor)now->alpha.source,
            .dstAlphaBlendFactor = (VkBlendFactor)now->alpha.destination,
            .alphaBlendOp = (VkBlendOp)now->alpha.op,
        };
        vkCmdSetColorBlendEquationEXT(commands, 0, 2, (const VkColorBlendEquationEXT[]){equation, equation});
    }
    if (DIFFERS(color_mask))
        vkCmdSetColorWriteMaskEXT(commands, 0, 2,
                                  (const VkColorComponentFlags[]){now->color_mask, now->color_mask});
}

void dynamic_set_raster(VkCommandBuffer commands, DynamicLevel level, const RasterKey *now,
                        const RasterKey *before)
{
    if (level >= DYNAMIC_TESTS)
        set_tests(commands, now, before);
    if (level >= DYNAMIC_BLENDING)
        set_blending(commands, now, before);
}
