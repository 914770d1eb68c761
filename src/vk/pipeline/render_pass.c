#include "vk/pipeline/render_pass.h"

#include <stdlib.h>

#include "vk/pipeline/cache.h"

typedef struct RenderPass {
    CacheEntry entry;
    RenderPassKey key;
    VkRenderPass handle;
} RenderPass;

typedef struct FramebufferKey {
    uint64_t views[ATTACHMENT_COUNT];
    VkExtent2D size;
    uint64_t reads_color;
} FramebufferKey;

typedef struct Framebuffer {
    CacheEntry entry;
    FramebufferKey key;
    VkFramebuffer handle;
} Framebuffer;

typedef struct RenderPasses {
    Cache render_passes, framebuffers;
} RenderPasses;

static VkAttachmentDescription describe_attachment(const RenderPassKey *key, unsigned index)
{
    static const VkImageLayout layouts[] = {
        [USE_COLOR] = VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL,
        [USE_DEPTH] = VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL,
        [USE_INPUT] = VK_IMAGE_LAYOUT_GENERAL,
    };
    const Use use = attachment_use(key->format, index);
    const VkAttachmentStoreOp store =
        key->discarded & BIT(index) ? VK_ATTACHMENT_STORE_OP_DONT_CARE : VK_ATTACHMENT_STORE_OP_STORE;
    const bool has_stencil = use == USE_DEPTH && key->format.depth != VK_FORMAT_D16_UNORM;
    return (VkAttachmentDescription){
        .format = (VkFormat)(use == USE_DEPTH ? key->format.depth : key->format.color),
        .samples = (VkSampleCountFlagBits)(index == ATTACHMENT_RESOLVED ? 1 : key->format.samples),
        .loadOp = (VkAttachmentLoadOp)key->loads[index],
        .storeOp = store,
        .stencilLoadOp =
            has_stencil ? (VkAttachmentLoadOp)key->stencil_load : VK_ATTACHMENT_LOAD_OP_DONT_CARE,
        .stencilStoreOp = has_stencil ? store : VK_ATTACHMENT_STORE_OP_DONT_CARE,
        .initialLayout = layouts[use],
        .finalLayout = layouts[use],
    };
}

/* For a lone BGRA attachment lavapipe takes an 8-bit rasteriser, which rounds coarsely and swaps red and blue
 * in some shaders. An unused second one keeps it from that. */
uint32_t color_slots(const Gpu *gpu, PassFormat format)
{
    const bool is_lone_bgra =
        format.color == VK_FORMAT_B8G8R8A8_UNORM && format.color_count == 1 && !format.depth;
    return gpu->features.is_lavapipe && is_lone_bgra ? 2 : format.color_count;
}

static bool create_render_pass(Gpu *gpu, const RenderPassKey *key, VkRenderPass *out)
{
    const PassFormat format = key->format;
    const bool present[] = {
        [0] = format.color_count > 0,
        [1] = format.color_count > 1,
        [ATTACHMENT_DEPTH] = format.depth,
        [ATTACHMENT_RESOLVED] = key->resolves || (format.reads_color && format.samples > 1),
    };
    VkAttachmentDescription attachments[ATTACHMENT_COUNT];
    VkAttachmentReference references[ATTACHMENT_COUNT];
    uint32_t count = 0;
    for (unsigned i = 0; i < ATTACHMENT_COUNT; i++) {
        attachments[count] = describe_attachment(key, i);
        references[i] = (VkAttachmentReference){.attachment = present[i] ? count : VK_ATTACHMENT_UNUSED,
                                                .layout = attachments[count].initialLayout};
        count += present[i];
    }

    /* With one subpass, a resolve attachment has no bearing on which pipelines suit the pass. */
    const VkAttachmentReference resolves[] = {references[ATTACHMENT_RESOLVED],
                                              {.attachment = VK_ATTACHMENT_UNUSED}};
    const VkSubpassDescription subpass = {
        .inputAttachmentCount = format.reads_color,
        .pInputAttachments = &references[input_attachment(format)],
        .colorAttachmentCount = color_slots(gpu, format),
        .pColorAttachments = references,
        .pResolveAttachments = key->resolves ? resolves : NULL,
        .pDepthStencilAttachment = format.depth ? &references[ATTACHMENT_DEPTH] : NULL,
    };
    const VkSubpassDependency feedback = {
        .srcStageMask = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT,
        .dstStageMask = VK_PIPELINE_STAGE_FRAGMENT_SHADER_BIT,
        .srcAccessMask = VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT,
        .dstAccessMask = VK_ACCESS_INPUT_ATTACHMENT_READ_BIT,
        .dependencyFlags = VK_DEPENDENCY_BY_REGION_BIT,
    };
    const VkRenderPassCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO,
        .attachmentCount = count,
        .pAttachments = attachments,
        .subpassCount = 1,
        .pSubpasses = &subpass,
        .dependencyCount = format.reads_color,
        .pDependencies = &feedback,
    };
    return VK_CALL(gpu, vkCreateRenderPass, gpu->device, &info, NULL, out);
}

static void destroy_render_pass(Gpu *gpu, Resource *resource)
{
    vkDestroyRenderPass(gpu->device, ((RenderPass *)resource)->handle, NULL);
    free(resource);
}

VkRenderPass render_pass_find(Gpu *gpu, const RenderPassKey *key)
{
    Cache *cache = &gpu->render_passes->render_passes;
    RenderPass *pass = cache_find(cache, key, sizeof *key);
    if (pass)
        return pass->handle;

    pass = malloc(sizeof *pass);
    if (!pass)
        return VK_NULL_HANDLE;
    *pass = (RenderPass){.entry.resource = {.holds = 1, .destroy = destroy_render_pass}, .key = *key};
    if (!create_render_pass(gpu, key, &pass->handle)) {
        free(pass);
        return VK_NULL_HANDLE;
    }
    return cache_add(gpu, cache, &pass->entry, &pass->key, sizeof *key) ? pass->handle : VK_NULL_HANDLE;
}

static void destroy_framebuffer(Gpu *gpu, Resource *resource)
{
    vkDestroyFramebuffer(gpu->device, ((Framebuffer *)resource)->handle, NULL);
    free(resource);
}

static Framebuffer *add_framebuffer(Gpu *gpu, const FramebufferKey *key, const VkFramebufferCreateInfo *info)
{
    Framebuffer *framebuffer = malloc(sizeof *framebuffer);
    if (!framebuffer)
        return NULL;
    *framebuffer = (Framebuffer){.entry.resource = {.holds = 1, .destroy = destroy_framebuffer}, .key = *key};
    if (!VK_CALL(gpu, vkCreateFramebuffer, gpu->device, info, NULL, &framebuffer->handle)) {
        free(framebuffer);
        return NULL;
    }
    Cache *cache = &gpu->render_passes->framebuffers;
    return cache_add(gpu, cache, &framebuffer->entry, &framebuffer->key, sizeof *key) ? framebuffer : NULL;
}

VkFramebuffer framebuffer_find(Gpu *gpu, const RenderPassKey *key, const View *const views[ATTACHMENT_COUNT],
                               VkExtent2D size)
{
    FramebufferKey wanted = {.size = size, .reads_color = key->format.reads_color};
    VkImageView handles[ATTACHMENT_COUNT];
    VkFramebufferCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO,
        .renderPass = render_pass_find(gpu, key),
        .pAttachments = handles,
        .width = size.width,
        .height = size.height,
        .layers = 1,
    };
    if (!info.renderPass)
        return VK_NULL_HANDLE;
    for (unsigned i = 0; i < ATTACHMENT_COUNT; i++) {
        if (views[i]) {
            wanted.views[i] = views[i]->id;
            handles[info.attachmentCount++] = views[i]->handle;
        }
    }

    Framebuffer *framebuffer = cache_find(&gpu->render_passes->framebuffers, &wanted, sizeof wanted);
    if (!framebuffer)
        framebuffer = add_framebuffer(gpu, &wanted, &info);
    if (!framebuffer)
        return VK_NULL_HANDLE;
    resource_use(gpu, &framebuffer->entry.resource);
    return framebuffer->handle;
}

bool render_passes_init(Gpu *gpu)
{
    gpu->render_passes = calloc(1, sizeof *gpu->render_passes);
    if (gpu->render_passes)
        gpu->render_passes->framebuffers.limit = 256;
    return gpu->render_passes;
}

void render_passes_release(Gpu *gpu)
{
    if (!gpu->render_passes)
        return;
    cache_release(gpu, &gpu->render_passes->framebuffers);
    cache_release(gpu, &gpu->render_passes->render_passes);
    free(gpu->render_passes);
}
