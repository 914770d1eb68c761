#include "gl/draw/tally.h"

#include <string.h>

#include "util/log.h"

enum { TOTALS_SIZE = 64 };

static const Rect all_totals = {0, 0, TOTALS_SIZE, TOTALS_SIZE};

static bool has_shape(GpuImage *image, const GpuImageDesc *desc)
{
    return image && !memcmp(gpu_image_desc(image), desc, sizeof *desc);
}

static bool reshape(GpuImage **image, Gpu *gpu, const GpuImageDesc *desc)
{
    if (!has_shape(*image, desc)) {
        gpu_image_unref(*image);
        *image = gpu_image_create(gpu, desc);
    }
    return *image;
}

static bool add_to_totals(Tally *tally, Gpu *gpu)
{
    static const GpuImageDesc desc = {GPU_FORMAT_R32F, GPU_IMAGE_2D, TOTALS_SIZE, TOTALS_SIZE, 1, 1, 1};
    if (!tally->counting)
        return true;
    tally->counting = false;
    if (!reshape(&tally->totals, gpu, &desc))
        return false;
    /* Resolving takes the samples' mean. */
    const Vec4 samples = vec4_make((float)gpu_image_desc(tally->counts)->samples, 0, 0, 0),
               one = {{1, 0, 0, 0}};
    return gpu_image_sum(gpu, &(GpuSum){{.image = tally->totals},
                                        all_totals,
                                        .terms = {{{.image = tally->counts}, .factor = samples},
                                                  {{.image = tally->totals}, .factor = one}},
                                        .in_blocks = true});
}

static bool start_counting(Tally *tally, Gpu *gpu, const GpuTarget *target)
{
    const GpuImageDesc desc = {GPU_FORMAT_R16F, GPU_IMAGE_2D, target->width, target->height, 1, 1,
                               target->samples};
    if (tally->counting && has_shape(tally->counts, &desc))
        return true;
    if (!add_to_totals(tally, gpu) || !reshape(&tally->counts, gpu, &desc))
        return false;
    gpu_image_discard(tally->counts);
    return tally->counting = true;
}

/* A draw that changes depth or stencil is counted against a copy of them. */
static bool copy_depth(Tally *tally, Gpu *gpu, GpuTarget *target)
{
    const GpuImageDesc desc = {gpu_image_desc(target->depth.image)->format,
                               GPU_IMAGE_2D,
                               target->width,
                               target->height,
                               1,
                               1,
                               target->samples};
    const GpuRegion from = {target->depth, {0, 0, (int32_t)target->width, (int32_t)target->height}, 1};
    if (!reshape(&tally->depth, gpu, &desc))
        return false;
    target->depth = (GpuPlane){.image = tally->depth};
    return gpu_image_copy(&target->depth, 0, 0, &from);
}

bool tally_draw(Tally *tally, Gpu *gpu, const GpuState *state, const GpuDraw *draw)
{
    static const BlendEquation add = {BLEND_ONE, BLEND_ONE, BLEND_ADD};
    LOG_ONCE(LOG_DEBUG, "slow path: the device does not count samples, so a query's draws are made twice, "
                        "and a pixel counts at most 2048 times");
    if (!start_counting(tally, gpu, &state->target))
        return false;

    GpuState *counted = &tally->state;
    RasterKey *raster = &counted->key.raster;
    *counted = *state;
    counted->changed = GPU_CHANGED_ALL;
    counted->query = NULL;
    counted->target.colors[0] = (GpuPlane){.image = tally->counts};
    counted->target.color_count = 1;
    key_set(&counted->key.shader, KEY_TALLY, true);
    key_set(&counted->key.shader, KEY_COLOR_OUTPUTS, 1);
    key_set(&counted->key.shader, KEY_LOGIC_OP, 0);
    raster->blend = true;
    raster->color = raster->alpha = add;
    raster->color_mask = MASK_RGBA;
    raster->logic_op = 0;
    return (!(raster->depth_write || raster->stencil_test) || copy_depth(tally, gpu, &counted->target)) &&
           gpu_draw(gpu, counted, draw);
}

bool tally_finish(Tally *tally, Gpu *gpu, GpuImage **totals)
{
    const bool ok = add_to_totals(tally, gpu);
    *totals = tally->totals;
    tally->totals = NULL;
    return ok;
}

bool tally_read(GpuImage *totals, uint64_t *samples)
{
    float blocks[TOTALS_SIZE * TOTALS_SIZE];
    if (!gpu_image_read(&(GpuRegion){{.image = totals}, all_totals, 1}, GPU_ASPECT_COLOR, blocks,
                        (GpuPitch){TOTALS_SIZE * sizeof *blocks, 0}))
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
