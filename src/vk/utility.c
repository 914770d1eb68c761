#include <math.h>

#include "vk/device.h"

bool utility_draw(Gpu *gpu, const UtilityDraw *draw)
{
    Pass *pass = &gpu->pass;
    PipelineKey key = {
        .shader.texture_slots = BIT(draw->source_count) - 1,
        .raster = {.topology = TOPOLOGY_TRIANGLES, .color_mask = MASK_RGBA, .blend = draw->blend},
    };
    if (draw->blend) {
        key.raster.color = (BlendEquation){BLEND_SRC_ALPHA, BLEND_ONE_MINUS_SRC_ALPHA, BLEND_ADD};
        key.raster.alpha = (BlendEquation){BLEND_ZERO, BLEND_ONE, BLEND_ADD};
    }
    const Pipeline *pipeline = pipeline_find(gpu, draw->program, &key, pass->format);
    VkDescriptorSet set =
        pipeline ? descriptors_texture_set(gpu, pipeline->layout, draw->sources) : VK_NULL_HANDLE;
    if (!set || !pass_reserve(gpu, 0))
        return false;

    const Rect whole = {0, 0, (int32_t)pass->target.width, (int32_t)pass->target.height};
    const GpuDynamic dynamic = {
        .viewport = draw->rect, .scissor = rect_intersect(draw->rect, whole), .line_width = 1};
    VkPipelineLayout layout = pipeline->layout->pipeline;
    pass_push(pass, (Command){COMMAND_PIPELINE, .pipeline = pipeline->handle}, &key.raster,
              sizeof key.raster);
    pass_push(pass, (Command){COMMAND_SET, .set = {layout, set, SET_TEXTURES, 0}}, NULL, 0);
    pass_push(pass, (Command){COMMAND_CONSTANTS, .constants = layout}, &draw->constants,
              sizeof draw->constants);
    pass_push(pass, (Command){.type = COMMAND_DYNAMIC}, &dynamic, sizeof dynamic);
    pass_push(pass,
              (Command){COMMAND_DRAW, .draw = {.first = 8 * draw->quarter_turns, .count = 6, .instances = 1}},
              NULL, 0);
    pass->has_drawn = true;
    return true;
}

bool utility_begin(Gpu *gpu, Attachment target)
{
    const VkExtent3D extent = level_extent(&target.storage->desc, target.level);
    return pass_begin(gpu, &(PassTarget){.attachments = {target}, extent.width, extent.height, .samples = 1});
}

ImageBinding utility_source(const Patch *patch, GpuAspect aspect)
{
    static const GpuSampler nearest = {.wrap = {GPU_WRAP_EDGE, GPU_WRAP_EDGE, GPU_WRAP_EDGE}};
    return (ImageBinding){
        patch->storage, {(uint16_t)patch->level, 1, (uint16_t)patch->layer, (uint8_t)aspect, false}, nearest};
}

static bool draw_alone(Gpu *gpu, Attachment target, const UtilityDraw *draw)
{
    const bool drawn = utility_begin(gpu, target) && utility_draw(gpu, draw);
    return pass_end(gpu) && drawn;
}

bool utility_first_sample(Gpu *gpu, Storage *to, const Patch *from, GpuAspect aspect)
{
    const UtilityDraw draw = {
        .program = aspect == GPU_ASPECT_DEPTH ? PROGRAM_FIRST_DEPTH : PROGRAM_FIRST_STENCIL,
        .rect = {0, 0, from->rect.width, from->rect.height},
        .constants.origins = {{(float)from->rect.x, (float)from->rect.y, 0, 0}},
        .source_count = 1,
        .sources = {utility_source(from, aspect)},
    };
    return draw_alone(gpu, (Attachment){.storage = to}, &draw);
}

static GpuAspect first_aspect(const Storage *storage)
{
    return (GpuAspect)(format_aspects(storage->desc.format) & ~GPU_ASPECT_STENCIL);
}

/* Gives the caller a hold on storage that a shader can read a term from. */
static bool hold_term(Gpu *gpu, const GpuSum *sum, const struct GpuTerm *term, Patch *out)
{
    Patch patch = {term->plane.image->storage,
                   term->plane.level,
                   term->plane.layer,
                   {term->x, term->y, sum->rect.width, sum->rect.height}};
    if (sum->in_blocks)
        patch.rect = (Rect){0, 0, (int32_t)patch.storage->desc.width, (int32_t)patch.storage->desc.height};
    if (!transfer_prepare_read(gpu, &patch))
        return false;
    if (patch.storage->desc.samples == 1 && patch.storage->desc.type != GPU_IMAGE_3D)
        patch.storage->owners++;
    else if (!transfer_isolate(gpu, &patch, first_aspect(patch.storage)))
        return false;
    *out = patch;
    return true;
}

static bool draw_sum(Gpu *gpu, const GpuSum *sum, const Patch held[2])
{
    UtilityDraw draw = {.program = sum->in_blocks ? PROGRAM_TOTAL : PROGRAM_SUM,
                        .rect = sum->rect,
                        .constants.bias = sum->bias,
                        .source_count = 2};
    for (size_t i = 0; i < 2; i++) {
        const Patch *source = held[i].storage ? &held[i] : &held[1 - i];
        draw.sources[i] = utility_source(source, first_aspect(source->storage));
        draw.constants.origins.v[2 * i] = (float)(source->rect.x - sum->rect.x);
        draw.constants.origins.v[2 * i + 1] = (float)(source->rect.y - sum->rect.y);
        if (held[i].storage)
            draw.constants.factors[i] = sum->terms[i].factor;
    }
    draw.constants.block_size.x = ceilf((float)held->rect.width / (float)sum->rect.width);
    draw.constants.block_size.y = ceilf((float)held->rect.height / (float)sum->rect.height);
    const GpuImageDesc *desc = &sum->to.image->desc;
    const bool replaces_all = is_one_plane(desc) && rect_equal(sum->rect, (Rect){0, 0, (int32_t)desc->width,
                                                                                 (int32_t)desc->height});
    return image_prepare_write(sum->to.image, !replaces_all) &&
           draw_alone(gpu, (Attachment){sum->to.image->storage, sum->to.level, sum->to.layer}, &draw);
}

bool gpu_image_sum(Gpu *gpu, const GpuSum *sum)
{
    Patch held[2] = {0};
    mutex_lock(&gpu->lock);
    bool ok = stream_begin(gpu) && pass_end(gpu);
    for (unsigned i = 0; i < 2; i++)
        ok = ok && (!sum->terms[i].plane.image || hold_term(gpu, sum, &sum->terms[i], &held[i]));
    ok = ok && (held[0].storage || held[1].storage) && draw_sum(gpu, sum, held);
    storage_unref(gpu, held[0].storage);
    storage_unref(gpu, held[1].storage);
    return gpu_unlock(gpu, ok);
}
