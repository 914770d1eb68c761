/* Weighted sums of images, for accumulation and for copies that change format. */
#include <math.h>

#include "vk/record/resolve.h"
#include "vk/record/transfer.h"
#include "vk/record/utility.h"

/* Gives the texels of a term where a shader can read them as one 2D plane. */
static bool find_source(GpuRecorder *recorder, const GpuSum *sum, unsigned index, GpuRegion *out)
{
    const struct GpuTerm *term = &sum->terms[index];
    const GpuImageDesc *desc = &term->plane.image->desc;
    *out = (GpuRegion){
        .plane = term->plane,
        .rect = {.x = term->x, .y = term->y, .width = sum->rect.width, .height = sum->rect.height},
        .layers = 1,
    };
    const Scratch scratch = index ? SCRATCH_SECOND_SOURCE : SCRATCH_FIRST_SOURCE;
    if (desc->type == GPU_IMAGE_3D)
        return transfer_to_scratch(recorder, out, scratch);
    const GpuAspect color_or_depth = (GpuAspect)(format_aspects(desc->format) & ~GPU_ASPECT_STENCIL);
    return resolve_region(recorder, out, color_or_depth, scratch);
}

/* Blending adds what the destination holds, without the copy that a shader would read it from. */
static bool is_blended(const Gpu *gpu, const GpuSum *sum, unsigned index)
{
    const struct GpuTerm *term = &sum->terms[index];
    const bool is_destination = term->plane.image == sum->to.image && term->plane.level == sum->to.level &&
                                term->plane.layer == sum->to.layer && term->x == sum->rect.x &&
                                term->y == sum->rect.y;
    const bool is_whole = !memcmp(&term->factor, &(Vec4){{1, 1, 1, 1}}, sizeof(Vec4));
    return is_destination && is_whole && !sum->in_blocks && sum->terms[1 - index].plane.image &&
           sum->to.image->desc.format == GPU_FORMAT_RGBA32F && gpu->features.blends_floats;
}

static bool draw_sum(GpuRecorder *recorder, const GpuSum *sum)
{
    UtilityDraw draw = {.to = sum->to, .rect = sum->rect, .constants.bias = sum->bias};
    size_t count = 0;
    for (unsigned i = 0; i < 2; i++) {
        if (!sum->terms[i].plane.image)
            continue;
        if (draw.blend == UTILITY_REPLACES && is_blended(recorder->gpu, sum, i)) {
            draw.blend = UTILITY_ADDS;
            continue;
        }
        GpuRegion source;
        if (!find_source(recorder, sum, i, &source))
            return false;
        draw.sources[count] = source.plane;
        draw.constants.factors[count] = sum->terms[i].factor;
        draw.constants.origins.v[2 * count] = (float)(source.rect.x - sum->rect.x);
        draw.constants.origins.v[2 * count + 1] = (float)(source.rect.y - sum->rect.y);
        count++;
    }
    draw.utility = sum->in_blocks ? UTILITY_TOTAL : count == 1 ? UTILITY_SCALE : UTILITY_SUM;
    if (sum->in_blocks) {
        assert(count == 2);
        const GpuImageDesc *desc = gpu_image_desc(sum->terms[0].plane.image);
        assert(is_one_plane(desc) && format_aspects(desc->format) == GPU_ASPECT_COLOR);
        draw.constants.block_size.x = ceilf((float)desc->width / (float)sum->rect.width);
        draw.constants.block_size.y = ceilf((float)desc->height / (float)sum->rect.height);
    }

    const bool drawn = utility_draw(recorder, &draw);
    pass_end(&recorder->pass);
    return drawn;
}

bool gpu_image_sum(GpuRecorder *recorder, const GpuSum *sum)
{
    assert(sum->terms[0].plane.image || sum->terms[1].plane.image);
    recorder_enter(recorder);
    return recorder_leave_and_throttle(recorder, draw_sum(recorder, sum));
}
