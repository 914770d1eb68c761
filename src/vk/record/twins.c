#include "vk/record/twins.h"

#include "vk/record/resolve.h"

static GpuImage *first_image(const GpuTarget *target)
{
    return target->color_count ? target->colors[0].image : target->depth.image;
}

bool twins_are_affordable(const GpuTarget *target)
{
    enum { MOST_SWITCHES = 8 };
    const GpuImage *image = first_image(target);
    if (!image || image->samples_dropped || image->switches < MOST_SWITCHES)
        return image;
    LOG_ONCE(LOG_WARNING,
             "GL_MULTISAMPLE is turned off more than %d times in a frame, so it stays on for the rest",
             MOST_SWITCHES);
    return false;
}

/* A pass that is open on the samples has yet to outdate the twin. */
static bool twin_is_current(const GpuImage *image)
{
    return image->samples_dropped || (image->resolved_is_current && !image->pass);
}

static bool use_twin(GpuRecorder *recorder, GpuImage *image, bool writes, GpuPlane *out)
{
    if (!twin_is_current(image) && !resolve_twin(recorder, image))
        return false;
    if (writes) {
        image->switches += !image->samples_dropped;
        image->samples_dropped = true;
        image_note_write(image, NULL);
    }
    *out = (GpuPlane){.image = image->resolved};
    return true;
}

static bool tests_depth_or_stencil(const GpuState *state)
{
    GpuImage *image = state->target.depth.image;
    if (image)
        image->has_stencil_values |= state->raster.stencil_test;
    return image && (state->raster.depth_test || state->raster.stencil_test);
}

bool twins_prepare_draw(GpuRecorder *recorder, const GpuState *state, GpuTarget *out)
{
    const GpuTarget *target = &state->target;
    *out = (GpuTarget){
        .color_count = target->color_count, .width = target->width, .height = target->height, .samples = 1};
    for (uint32_t i = 0; i < target->color_count; i++)
        if (!use_twin(recorder, target->colors[i].image, true, &out->colors[i]))
            return false;

    /* A HUD has no use for depth. A twin that is ready is attached anyway, to keep to one pass. */
    GpuImage *depth = target->depth.image;
    if (!tests_depth_or_stencil(state) && !(depth && (!target->color_count || twin_is_current(depth))))
        return true;
    return use_twin(recorder, depth, state->raster.depth_write || state->raster.stencil_test, &out->depth);
}

bool twins_restore_for_draw(GpuRecorder *recorder, const GpuState *state)
{
    const GpuTarget *target = &state->target;
    for (uint32_t i = 0; i < target->color_count; i++)
        if (!resolve_restore_samples(recorder, target->colors[i].image))
            return false;
    return !tests_depth_or_stencil(state) || resolve_restore_samples(recorder, target->depth.image);
}

/* Clears */

typedef struct Cleared {
    GpuImage *images[ARRAY_SIZE(((GpuTarget *)0)->colors) + 1];
    uint32_t count;
} Cleared;

static Cleared images_cleared(const GpuTarget *target, const GpuClear *clear)
{
    Cleared cleared = {0};
    for (uint32_t i = 0; clear->aspects & GPU_ASPECT_COLOR && i < target->color_count; i++)
        cleared.images[cleared.count++] = target->colors[i].image;
    if (clear->aspects & ~GPU_ASPECT_COLOR)
        cleared.images[cleared.count++] = target->depth.image;
    return cleared;
}

static bool replaces_all(const GpuClear *clear, GpuImage *image)
{
    return !(image_aspects_in_use(image) & ~clear->aspects) &&
           rect_equal(clear->rect, gpu_image_whole(image).rect);
}

static bool clear_samples(GpuRecorder *recorder, const GpuTarget *target, const GpuClear *clear,
                          const Cleared *cleared)
{
    for (uint32_t i = 0; i < cleared->count; i++) {
        GpuImage *image = cleared->images[i];
        if (image->storage && replaces_all(clear, image)) {
            image->samples_dropped = false;
            image->switches = 0;
        } else if (!resolve_restore_samples(recorder, image)) {
            return false;
        }
    }
    /* Colour that a swap has dropped has no storage to be attached with. */
    for (uint32_t i = 0; i < target->color_count; i++)
        if (!target->colors[i].image->storage && !resolve_restore_samples(recorder, target->colors[i].image))
            return false;
    pass_begin(&recorder->pass, target, false);
    return pass_clear(&recorder->pass, clear);
}

static bool clear_twins(GpuRecorder *recorder, const GpuTarget *target, const GpuClear *clear, bool writes)
{
    GpuTarget twins = {.width = target->width, .height = target->height, .samples = 1};
    for (; clear->aspects & GPU_ASPECT_COLOR && twins.color_count < target->color_count; twins.color_count++)
        if (!use_twin(recorder, target->colors[twins.color_count].image, writes,
                      &twins.colors[twins.color_count]))
            return false;
    if (clear->aspects & ~GPU_ASPECT_COLOR && !use_twin(recorder, target->depth.image, writes, &twins.depth))
        return false;
    pass_begin(&recorder->pass, &twins, false);
    return pass_clear(&recorder->pass, clear);
}

/* Nothing says which form the next draw will want, so a clear of everything goes to both. */
static bool clear_both(GpuRecorder *recorder, const GpuTarget *target, const GpuClear *clear,
                       const Cleared *cleared)
{
    if (!clear_samples(recorder, target, clear, cleared))
        return false;
    pass_end(&recorder->pass);
    for (uint32_t i = 0; i < cleared->count; i++) {
        if (!resolve_prepare(cleared->images[i]))
            return false;
        cleared->images[i]->resolved_is_current = true;
    }
    return clear_twins(recorder, target, clear, false);
}

bool twins_clear(GpuRecorder *recorder, const GpuTarget *target, const GpuClear *clear)
{
    if (clear->aspects & GPU_ASPECT_STENCIL && clear->stencil)
        target->depth.image->has_stencil_values = true;
    const Cleared cleared = images_cleared(target, clear);
    bool is_whole = true, is_in_twins = true;
    for (uint32_t i = 0; i < cleared.count; i++) {
        is_whole &= replaces_all(clear, cleared.images[i]);
        is_in_twins &= twin_is_current(cleared.images[i]);
    }
    if (clear->one_sample && is_whole)
        return clear_both(recorder, target, clear, &cleared);
    if (clear->one_sample && is_in_twins)
        return clear_twins(recorder, target, clear, true);
    return clear_samples(recorder, target, clear, &cleared);
}
