#include "vk/record/blit.h"

#include "vk/record/utility.h"

static bool draw_stencil(GpuRecorder *recorder, UtilityDraw *draw)
{
    draw->stencil = (GpuStencil){.write_mask = UINT8_MAX};
    bool drawn = utility_draw(recorder, draw);
    for (unsigned bit = 1; drawn && bit <= UINT8_MAX; bit *= 2) {
        draw->stencil = (GpuStencil){.reference = UINT8_MAX, .write_mask = (uint8_t)bit};
        draw->constants.bias.x = (float)bit;
        drawn = utility_draw(recorder, draw);
    }
    return drawn;
}

bool blit_draw(GpuRecorder *recorder, const GpuBlit *blit)
{
    const bool has_samples = blit->from.image->desc.samples > 1;
    UtilityDraw draw = {
        .to = blit->to,
        .rect = blit->rect,
        .linear = blit->linear,
        .sources = {blit->from},
        .constants = {.origins = {{blit->offset[0], blit->offset[1], 0, 0}},
                      .factors = {{{blit->scale[0], blit->scale[1], blit->linear, 0}}},
                      .bias.w = blit->opaque},
    };
    bool drawn = true;
    if (blit->aspects & GPU_ASPECT_COLOR) {
        draw.utility = UTILITY_BLIT_COLOR;
        drawn = utility_draw(recorder, &draw);
    }
    if (drawn && blit->aspects & GPU_ASPECT_DEPTH) {
        draw.utility = has_samples ? UTILITY_BLIT_DEPTH_SAMPLE : UTILITY_BLIT_DEPTH;
        drawn = utility_draw(recorder, &draw);
    }
    if (drawn && blit->aspects & GPU_ASPECT_STENCIL) {
        draw.utility = has_samples ? UTILITY_BLIT_STENCIL_SAMPLE : UTILITY_BLIT_STENCIL;
        drawn = draw_stencil(recorder, &draw);
    }
    pass_end(&recorder->pass);
    return drawn;
}
