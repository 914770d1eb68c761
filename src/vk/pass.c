#include <stdlib.h>

#include "vk/device.h"
#include "vk/transfer.h"

/* Render passes and framebuffers */

/* Compared as bytes. */
typedef struct RenderPassKey {
    PassFormat format;
    uint8_t loads[ATTACHMENT_COUNT]; /* VkAttachmentLoadOp */
    uint16_t stencil_load;
    uint16_t discarded;
} RenderPassKey;

typedef struct RenderPass {
    CacheEntry entry;
    RenderPassKey key;
    VkRenderPass handle;
} RenderPass;

typedef struct Framebuffer {
    CacheEntry entry;
    struct FramebufferKey {
        uint64_t views[ATTACHMENT_COUNT];
        uint32_t width, height;
        uint64_t reads_color;
    } key;
    VkFramebuffer handle;
} Framebuffer;

static void destroy_render_pass(Gpu *gpu, Resource *resource)
{
    vkDestroyRenderPass(gpu->device, ((RenderPass *)resource)->handle, NULL);
    free(resource);
}

static void destroy_framebuffer(Gpu *gpu, Resource *resource)
{
    vkDestroyFramebuffer(gpu->device, ((Framebuffer *)resource)->handle, NULL);
    free(resource);
}

static unsigned input_attachment(PassFormat format)
{
    return format.samples > 1 ? ATTACHMENT_RESOLVED : 0;
}

static Use attachment_use(PassFormat format, unsigned index)
{
    return index == ATTACHMENT_DEPTH                                 ? USE_DEPTH
           : format.reads_color && index == input_attachment(format) ? USE_INPUT
                                                                     : USE_COLOR;
}

static VkAttachmentDescription describe_attachment(const RenderPassKey *key, unsigned index)
{
    const Use use = attachment_use(key->format, index);
    const VkImageLayout layout = use == USE_DEPTH   ? VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL
                                 : use == USE_INPUT ? VK_IMAGE_LAYOUT_GENERAL
                                                    : VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL;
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
        .initialLayout = layout,
        .finalLayout = layout,
    };
}

/* For a lone BGRA attachment lavapipe takes an 8-bit rasteriser, which rounds coarsely and swaps red and blue
 * in some shaders. An unused second one keeps it from that. */
uint32_t pass_color_slots(const Gpu *gpu, PassFormat format)
{
    return gpu->features.copies_frames && format.color_count == 1 && !format.depth ? 2 : format.color_count;
}

static bool create_render_pass(Gpu *gpu, const RenderPassKey *key, VkRenderPass *out)
{
    const PassFormat format = key->format;
    const bool present[] = {format.color_count > 0, format.color_count > 1, format.depth,
                            format.reads_color && format.samples > 1};
    VkAttachmentDescription attachments[ATTACHMENT_COUNT];
    VkAttachmentReference references[ATTACHMENT_COUNT];
    uint32_t count = 0;
    for (unsigned i = 0; i < ATTACHMENT_COUNT; i++) {
        attachments[count] = describe_attachment(key, i);
        references[i] = (VkAttachmentReference){present[i] ? count : VK_ATTACHMENT_UNUSED,
                                                attachments[count].initialLayout};
        count += present[i];
    }

    const VkSubpassDescription subpass = {
        .inputAttachmentCount = format.reads_color,
        .pInputAttachments = &references[input_attachment(format)],
        .colorAttachmentCount = pass_color_slots(gpu, format),
        .pColorAttachments = references,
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

static VkRenderPass find_render_pass(Gpu *gpu, const RenderPassKey *key)
{
    RenderPass *pass = cache_find(gpu, &gpu->pass.render_passes, key, sizeof *key);
    if (!pass) {
        if (!(pass = calloc(1, sizeof *pass)) || !create_render_pass(gpu, key, &pass->handle)) {
            free(pass);
            return VK_NULL_HANDLE;
        }
        pass->key = *key;
        pass = cache_add(gpu, &gpu->pass.render_passes, &pass->entry, &pass->key, sizeof *key,
                         destroy_render_pass);
    }
    return pass ? pass->handle : VK_NULL_HANDLE;
}

VkRenderPass pass_of_format(Gpu *gpu, PassFormat format)
{
    return find_render_pass(gpu, &(RenderPassKey){.format = format});
}

static VkFramebuffer find_framebuffer(Gpu *gpu, const PassTarget *target, PassFormat format)
{
    struct FramebufferKey key = {{0}, target->width, target->height, target->reads_color};
    VkImageView views[ATTACHMENT_COUNT];
    VkFramebufferCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO,
        .pAttachments = views,
        .width = target->width,
        .height = target->height,
        .layers = 1,
    };
    for (unsigned i = 0; i < ATTACHMENT_COUNT; i++) {
        const Attachment *attachment = &target->attachments[i];
        if (!attachment->storage)
            continue;
        const ViewRange range = {(uint16_t)attachment->level, 1, (uint16_t)attachment->layer,
                                 (uint8_t)format_aspects(attachment->storage->desc.format), false};
        const View *view = storage_view(gpu, attachment->storage, range);
        if (!view)
            return VK_NULL_HANDLE;
        key.views[i] = view->id;
        views[info.attachmentCount++] = view->handle;
    }

    Framebuffer *found = cache_find(gpu, &gpu->pass.framebuffers, &key, sizeof key);
    if (!found) {
        if (!(found = calloc(1, sizeof *found)) || !(info.renderPass = pass_of_format(gpu, format)) ||
            !VK_CALL(gpu, vkCreateFramebuffer, gpu->device, &info, NULL, &found->handle)) {
            free(found);
            return VK_NULL_HANDLE;
        }
        found->key = key;
        found = cache_add(gpu, &gpu->pass.framebuffers, &found->entry, &found->key, sizeof key,
                          destroy_framebuffer);
    }
    return found ? found->handle : VK_NULL_HANDLE;
}

void pass_init(Gpu *gpu)
{
    gpu->pass.framebuffers.limit = 256;
}

void pass_release(Gpu *gpu)
{
    cache_release(gpu, &gpu->pass.framebuffers);
    cache_release(gpu, &gpu->pass.render_passes);
    bytes_free(&gpu->pass.commands);
    bytes_free(&gpu->pass.reorderer.commands);
    bytes_free(&gpu->pass.reorderer.workspace);
}

/* Beginning */

/* Whether the pass draws to all of an attachment's face, so that a load operation can clear it. */
static bool covers(const PassTarget *target, const Attachment *attachment)
{
    const VkExtent3D extent = level_extent(&attachment->storage->desc, attachment->level);
    return extent.width == target->width && extent.height == target->height && extent.depth == 1;
}

static uint32_t face_of(const Attachment *attachment)
{
    return attachment->storage->desc.type == GPU_IMAGE_CUBE ? attachment->layer : 0;
}

static PassFormat format_of(const PassTarget *target)
{
    const Storage *color = target->attachments[0].storage,
                  *depth = target->attachments[ATTACHMENT_DEPTH].storage;
    return (PassFormat){
        .color = color ? color->format : VK_FORMAT_UNDEFINED,
        .depth = depth ? depth->format : VK_FORMAT_UNDEFINED,
        .samples = (uint16_t)target->samples,
        .color_count = (uint8_t)(!!color + !!target->attachments[1].storage),
        .reads_color = target->reads_color,
    };
}

bool pass_begin(Gpu *gpu, const PassTarget *target)
{
    Pass *pass = &gpu->pass;
    if (!pass_end(gpu) || !(pass->framebuffer = find_framebuffer(gpu, target, format_of(target))))
        return false;
    for (unsigned i = 0; i < ATTACHMENT_COUNT; i++) {
        const Attachment *attachment = &target->attachments[i];
        if (attachment->storage && !covers(target, attachment) &&
            !storage_settle(gpu, attachment->storage, attachment->level, 1))
            return false;
    }

    pass->open = true;
    pass->number++;
    pass->target = *target;
    pass->format = format_of(target);
    pass->cleared = pass->discarded = pass->bounded_draws = pass->renames = 0;
    pass->clear_color = pass->clear_depth = (VkClearValue){0};
    pass->has_drawn = false;
    pass->bound = (Bound){0};
    for (unsigned i = 0; i < ATTACHMENT_COUNT; i++) {
        Storage *storage = target->attachments[i].storage;
        if (storage) {
            storage->owners++;
            storage->attached = true;
            storage->pass = pass->number;
        }
    }
    return true;
}

static const GpuPlane *plane_of(const GpuTarget *target, unsigned index)
{
    return index == ATTACHMENT_DEPTH     ? (target->depth.image ? &target->depth : NULL)
           : index < target->color_count ? &target->colors[index]
                                         : NULL;
}

static PassTarget target_of(const GpuTarget *images, bool reads_color)
{
    PassTarget target = {.width = images->width,
                         .height = images->height,
                         .samples = images->samples,
                         .reads_color = reads_color};
    for (unsigned i = 0; i <= ATTACHMENT_DEPTH; i++) {
        const GpuPlane *plane = plane_of(images, i);
        if (plane)
            target.attachments[i] = (Attachment){plane->image->storage, plane->level, plane->layer};
    }
    return target;
}

/* Gives each image storage of its own. A lone plane's contents are copied only if the pass comes to load
 * them. */
static bool give_own_storage(Gpu *gpu, const GpuTarget *images, Storage *inherited[])
{
    for (unsigned i = 0; i <= ATTACHMENT_DEPTH; i++) {
        const GpuPlane *plane = plane_of(images, i);
        if (!plane || plane->image->storage->owners == 1)
            continue;
        const GpuImageDesc *desc = &plane->image->desc;
        const bool lazily = is_one_plane(desc) && desc->width == images->width &&
                            desc->height == images->height && !(images->samples > 1 && !gpu->caps.logic_op);
        if (lazily ? !(inherited[i] = image_rename(plane->image)) : !image_prepare_write(plane->image, true))
            return false;
    }
    return true;
}

/* A shader cannot read a multisampled attachment without sample shading, so it is given a resolved copy. */
static bool begin_with_resolved_copy(Gpu *gpu, PassTarget *target)
{
    Patch copy = {target->attachments[0].storage,
                  .rect = {0, 0, (int32_t)target->width, (int32_t)target->height}};
    if (!transfer_prepare_read(gpu, &copy) || !transfer_isolate(gpu, &copy, GPU_ASPECT_COLOR))
        return false;
    target->attachments[ATTACHMENT_RESOLVED].storage = copy.storage;
    const bool ok = pass_begin(gpu, target);
    storage_unref(gpu, copy.storage);
    return ok;
}

bool pass_begin_on_images(Gpu *gpu, const GpuTarget *images, bool reads_color)
{
    Pass *pass = &gpu->pass;
    PassTarget target = target_of(images, reads_color);
    if (pass->open && !memcmp(&target, &pass->target, sizeof target))
        return true;

    Storage *inherited[ATTACHMENT_COUNT] = {0};
    bool ok = pass_end(gpu) && give_own_storage(gpu, images, inherited);
    if (ok) {
        target = target_of(images, reads_color);
        ok = reads_color && target.samples > 1 ? begin_with_resolved_copy(gpu, &target)
                                               : pass_begin(gpu, &target);
    }
    for (unsigned i = 0; !ok && i <= ATTACHMENT_DEPTH; i++) {
        if (inherited[i]) {
            GpuImage *image = plane_of(images, i)->image;
            storage_unref(gpu, image->storage);
            image->storage = inherited[i];
        }
    }
    if (ok)
        memcpy(pass->inherited, inherited, sizeof inherited);
    return ok;
}

/* Ending */

static bool is_blank(const Attachment *attachment)
{
    return attachment->storage->contents.blank[face_of(attachment)] & BIT(attachment->level);
}

/* Brings an attachment's contents and layout to where the pass starts, and chooses how to load it. */
static void prepare_attachment(Gpu *gpu, unsigned index, RenderPassKey *key)
{
    Pass *pass = &gpu->pass;
    const Attachment *attachment = &pass->target.attachments[index];
    Storage *storage = attachment->storage;
    const uint32_t aspects = format_aspects(storage->desc.format);
    const bool overwritten = !(aspects & ~pass->cleared) && index != ATTACHMENT_RESOLVED;
    if (pass->inherited[index] && !overwritten)
        storage_copy(gpu, storage, pass->inherited[index]);

    const uint32_t cleared = is_blank(attachment)           ? aspects
                             : index == ATTACHMENT_RESOLVED ? 0
                                                            : pass->cleared;
    key->loads[index] =
        cleared & aspects & ~GPU_ASPECT_STENCIL ? VK_ATTACHMENT_LOAD_OP_CLEAR : VK_ATTACHMENT_LOAD_OP_LOAD;
    if (cleared & aspects & GPU_ASPECT_STENCIL)
        key->stencil_load = VK_ATTACHMENT_LOAD_OP_CLEAR;

    if (overwritten && is_one_plane(&storage->desc) && covers(&pass->target, attachment))
        storage_forget(storage);
    storage_use(gpu, storage, attachment_use(pass->format, index));
    storage_overwrite(gpu, storage, attachment->level, face_of(attachment));
}

static bool record(Gpu *gpu)
{
    Pass *pass = &gpu->pass;
    RenderPassKey key = {.format = pass->format, .discarded = (uint16_t)pass->discarded};
    VkClearValue clears[ATTACHMENT_COUNT];
    VkRenderPassBeginInfo info = {
        .sType = VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO,
        .framebuffer = pass->framebuffer,
        .renderArea.extent = {pass->target.width, pass->target.height},
        .pClearValues = clears,
    };
    for (unsigned i = 0; i < ATTACHMENT_COUNT; i++) {
        if (pass->target.attachments[i].storage) {
            prepare_attachment(gpu, i, &key);
            clears[info.clearValueCount++] = i == ATTACHMENT_DEPTH ? pass->clear_depth : pass->clear_color;
        }
    }
    if (!(info.renderPass = find_render_pass(gpu, &key)))
        return false;

    buffers_finish_writes(gpu);
    vkCmdBeginRenderPass(gpu->stream.commands, &info, VK_SUBPASS_CONTENTS_INLINE);
    pass_replay(gpu);
    vkCmdEndRenderPass(gpu->stream.commands);
    gpu->counters.passes++;
    return true;
}

bool pass_end(Gpu *gpu)
{
    Pass *pass = &gpu->pass;
    if (!pass->open)
        return true;
    query_end_in_pass(gpu);
    const bool ok = record(gpu);
    pass->open = false;
    pass->commands.size = 0;
    pass->vertices = 0;
    pass->bound.state = NULL;
    for (unsigned i = 0; i < ATTACHMENT_COUNT; i++) {
        Storage *storage = pass->target.attachments[i].storage;
        if (storage) {
            storage->attached = false;
            if (pass->discarded & BIT(i) || (!ok && is_one_plane(&storage->desc)))
                storage_forget(storage);
        }
        storage_unref(gpu, storage);
        storage_unref(gpu, pass->inherited[i]);
        pass->inherited[i] = NULL;
    }
    return ok;
}

void pass_discard(Gpu *gpu, const Storage *storage)
{
    for (unsigned i = 0; i < ATTACHMENT_COUNT; i++)
        if (gpu->pass.target.attachments[i].storage == storage)
            gpu->pass.discarded |= BIT(i);
}

bool pass_reserve(Gpu *gpu, size_t extra)
{
    enum { MOST_FOR_A_DRAW = 32 * sizeof(Command) + sizeof(GpuDynamic) + sizeof(PipelineKey) + 64 };
    Bytes *commands = &gpu->pass.commands;
    gpu->pass.discarded = 0;
    gpu->stream.held_bytes += WEIGHT_OF_DRAW;
    return commands->capacity - commands->size >= MOST_FOR_A_DRAW + extra ||
           bytes_reserve(commands, commands->size + MOST_FOR_A_DRAW + extra);
}

/* Clearing */

static bool clear_target(Gpu *gpu, const GpuTarget *target, const GpuClear *clear)
{
    Pass *pass = &gpu->pass;
    if (!stream_begin(gpu) || !pass_begin_on_images(gpu, target, false) || !pass_reserve(gpu, 0))
        return false;
    if (pass->has_drawn ||
        !rect_equal(clear->rect, (Rect){0, 0, (int32_t)target->width, (int32_t)target->height})) {
        query_end_in_pass(gpu);
        pass_push(pass, (Command){.type = COMMAND_CLEAR}, clear, sizeof *clear);
        pass->has_drawn = true;
        return true;
    }

    pass->cleared |= clear->aspects;
    if (clear->aspects & GPU_ASPECT_COLOR)
        memcpy(pass->clear_color.color.float32, &clear->color, sizeof clear->color);
    if (clear->aspects & GPU_ASPECT_DEPTH)
        pass->clear_depth.depthStencil.depth = clear->depth;
    if (clear->aspects & GPU_ASPECT_STENCIL)
        pass->clear_depth.depthStencil.stencil = clear->stencil;
    return true;
}

bool gpu_clear(Gpu *gpu, const GpuTarget *target, const GpuClear *clear)
{
    mutex_lock(&gpu->lock);
    return gpu_unlock(gpu, clear_target(gpu, target, clear));
}
