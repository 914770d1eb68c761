#include "gl/draw/tally.h"

#include <string.h>

#include "util/log.h"

enum { TOTALS_SIZE = 64 };

static bool add_to_totals(Tally *tally, GpuRecorder *recorder)
{
    if (!tally->counting)
        return true;
    tally->counting = false;
    if (!gpu_image_reshape(tally->gpu, &tally->totals,
                           gpu_plane_desc(GPU_FORMAT_R32F, TOTALS_SIZE, TOTALS_SIZE, 1)))
        return false;

    /* Resolving takes the samples' mean. */
    const GpuSum sum = {
        .to.image = tally->totals,
        .rect = gpu_image_whole(tally->totals).rect,
        .terms = {{.plane.image = tally->counts, .factor.x = (float)gpu_image_desc(tally->counts)->samples},
                  {.plane.image = tally->totals, .factor.x = 1}},
        .in_blocks = true,
    };
    return gpu_image_sum(recorder, &sum);
}

static bool start_counting(Tally *tally, GpuRecorder *recorder, const GpuTarget *target)
{
    const GpuImageDesc desc = gpu_plane_desc(GPU_FORMAT_R16F, target->width, target->height, target->samples);
    if (tally->counting && !memcmp(gpu_image_desc(tally->counts), &desc, sizeof desc))
        return true;
    if (!add_to_totals(tally, recorder) || !gpu_image_reshape(tally->gpu, &tally->counts, desc))
        return false;
    gpu_image_discard(tally->counts);
    tally->counting = true;
    return true;
}

/* A draw that changes depth or stencil is counted against a copy of them. */
static bool copy_depth(Tally *tally, GpuRecorder *recorder, GpuTarget *target)
{
    const GpuFormat format = gpu_image_desc(target->depth.image)->format;
    if (!gpu_image_reshape(tally->gpu, &tally->depth,
                           gpu_plane_desc(format, target->width, target->height, target->samples)))
        return false;
    GpuRegion from = gpu_image_whole(tally->depth);
    from.plane = target->depth;
    target->depth = (GpuPlane){.image = tally->depth};
    return gpu_image_copy(recorder, &target->depth, 0, 0, &from);
}

ShaderKey tally_key(ShaderKey key)
{
    key_set(&key, KEY_TALLY, true);
    key_set(&key, KEY_COLOR_OUTPUTS, 1);
    key_set(&key, KEY_LOGIC_OP, 0);
    return key;
}

bool tally_draw(Tally *tally, GpuRecorder *recorder, const GpuState *state, GpuProgram *program,
                const GpuDraw *draw)
{
    LOG_ONCE(LOG_DEBUG, "slow path: the device does not count samples, so a query's draws are made twice, "
                        "and a pixel counts at most 2048 times");
    if (!start_counting(tally, recorder, &state->target))
        return false;

    GpuState *counted = &tally->state;
    *counted = *state;
    counted->changed = GPU_CHANGED_ALL;
    counted->program = program;
    counted->query = NULL;
    counted->target.colors[0] = (GpuPlane){.image = tally->counts};
    counted->target.color_count = 1;

    RasterKey *raster = &counted->raster;
    raster->blend = true;
    raster->color = raster->alpha = (BlendEquation){.source = BLEND_ONE, .destination = BLEND_ONE};
    raster->color_mask = MASK_RGBA;
    raster->logic_op = 0;
    if ((raster->depth_write || raster->stencil_test) && !copy_depth(tally, recorder, &counted->target))
        return false;
    return gpu_draw(recorder, counted, draw);
}

bool tally_finish(Tally *tally, GpuRecorder *recorder, GpuImage **totals)
{
    const bool ok = add_to_totals(tally, recorder);
    *totals = tally->totals;
    tally->totals = NULL;
    return ok;
}

bool tally_read(GpuRecorder *recorder, GpuImage *totals, uint64_t *samples)
{
    float blocks[TOTALS_SIZE * TOTALS_SIZE];
    const GpuRegion whole = gpu_image_whole(totals);
    if (!gpu_image_read(recorder, &whole, GPU_ASPECT_COLOR, blocks,
                        (GpuPitch){.row = TOTALS_SIZE * sizeof *blocks}))
        return false;
    *samples = 0;
    for (size_t i = 0; i < ARRAY_SIZE(blocks); i++)
        *samples += (uint64_t)round_to_int(blocks[i]);
    return true;
}

void tally_release(Tally *tally)
{
    gpu_image_unref(tally->counts);
    gpu_image_unref(tally->depth);
    gpu_image_unref(tally->totals);
}
