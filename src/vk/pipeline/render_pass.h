/* Vulkan's render passes and framebuffers. */
#pragma once

#include "vk/memory/storage.h"

/* The first two are colour. */
enum { ATTACHMENT_DEPTH = 2, ATTACHMENT_RESOLVED, ATTACHMENT_COUNT };

/* What decides whether a pipeline suits a pass. Compared as bytes. */
typedef struct PassFormat {
    uint32_t color, depth; /* VkFormat */
    uint16_t samples;
    uint8_t color_count;
    bool reads_color; /* through an input attachment */
} PassFormat;

/* Compared as bytes. */
typedef struct RenderPassKey {
    PassFormat format;
    uint8_t loads[ATTACHMENT_COUNT]; /* VkAttachmentLoadOp */
    uint8_t stencil_load;
    uint8_t discarded; /* a bit for each attachment */
    uint16_t resolves; /* whether the first colour attachment is resolved at the end */
} RenderPassKey;

MUST_CHECK bool render_passes_init(Gpu *gpu);
void render_passes_release(Gpu *gpu);

/* It lasts as long as the device. */
VkRenderPass render_pass_find(Gpu *gpu, const RenderPassKey *key);

/* For the submission being recorded. Absent attachments have no view. */
VkFramebuffer framebuffer_find(Gpu *gpu, const RenderPassKey *key, const View *const views[ATTACHMENT_COUNT],
                               VkExtent2D size);

/* The subpass's colour attachments, counting unused ones. Needs no lock. */
uint32_t color_slots(const Gpu *gpu, PassFormat format);

/* A shader cannot read a multisampled attachment without sample shading, so it is given a resolved copy. */
static inline unsigned input_attachment(PassFormat format)
{
    return format.samples > 1 ? ATTACHMENT_RESOLVED : 0;
}

static inline Use attachment_use(PassFormat format, unsigned index)
{
    if (index == ATTACHMENT_DEPTH)
        return USE_DEPTH;
    return format.reads_color && index == input_attachment(format) ? USE_INPUT : USE_COLOR;
}
