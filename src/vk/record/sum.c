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

static bool draw_sum(GpuRecorder *recorder, const GpuSum *sum)
{
    UtilityDraw draw = {
        .utility = sum->in_blocks ? UTILITY_TOTAL : UTILITY_SUM,
        .to = sum->to,
        .rect = sum->rect,
        .constants.bias = sum->bias,
    };
    GpuRegion sources[2] = {0};
    for (unsigned i = 0; i < 2; i++) {
        if (!sum->terms[i].plane.image)
            continue;
        if (!find_source(recorder, sum, i, &sources[i]))
            return false;
        draw.constants.factors[i] = sum->terms[i].factor;
    }
    /* A term without an image reads the other's, and has a factor of zero. */
    for (size_t i = 0; i < 2; i++) {
        const GpuRegion *source = sources[i].plane.image ? &sources[i] : &sources[1 - i];
        draw.sources[i] = source->plane;
        draw.constants.origins.v[2 * i] = (float)(source->rect.x - sum->rect.x);
        draw.constants.origins.v[2 * i + 1] = (float)(source->rect.y - sum->rect.y);
    }
    if (sum->in_blocks) {
        const GpuImageDesc *desc = &sum->terms[0].plane.image->desc;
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
