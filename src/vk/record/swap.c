/* How images give up their contents: by being freed, discarded or swapped. */
#include "vk/record/resolve.h"

void gpu_image_unref(GpuImage *image)
{
    if (!image || --image->references)
        return;
    Gpu *gpu = image->gpu;
    device_lock(gpu);
    if (image->pass)
        pass_discard(image);
    pass_end_on(image);
    if (image->resolved)
        pass_end_on(image->resolved);
    image_destroy(image);
    device_unlock(gpu);
}

bool gpu_image_reshape(Gpu *gpu, GpuImage **image, GpuImageDesc desc)
{
    if (*image && !memcmp(&(*image)->desc, &desc, sizeof desc))
        return true;
    gpu_image_unref(*image);
    *image = gpu_image_create(gpu, &desc);
    return *image;
}

static void forget_contents(GpuImage *image)
{
    if (image_is_exclusive(image)) {
        storage_make_blank(image->storage);
        image_note_write(image, NULL);
    }
}

void gpu_image_discard(GpuImage *image)
{
    device_lock(image->gpu);
    if (image->pass)
        pass_discard(image);
    else
        forget_contents(image);
    if (image->resolved && image->resolved->pass)
        pass_discard(image->resolved);
    if (image->storage)
        image->samples_dropped = image->resolved_is_current = false;
    device_unlock(image->gpu);
}

/* The front lets go of the last frame before the back's pass is recorded, so that pass can draw over the last
 * frame in place. Storage that neither has any more goes to the one that had to be renamed. */
static void let_go(GpuImage *front, GpuImage *back)
{
    image_let_go(front, front->renamed ? front : back);
    front->renamed = false;
}

/* Most programs clear each frame, and for them the samples need never leave a tiler's chip. */
static bool swap_multisampled(GpuRecorder *recorder, GpuImage *front, GpuImage *back)
{
    if (!resolve_prepare(front) || !resolve_prepare(back))
        return false;
    pass_end_on(front->resolved);
    front->switches = back->switches = 0;
    let_go(front, back);
    let_go(front->resolved, back->resolved);

    const bool drops_samples = back->samples_dropped || !(front->keeps_samples || back->keeps_samples);
    if (pass_resolve(back) && drops_samples)
        pass_discard(back);
    const bool resolved = resolve_colors(recorder, back);
    image_share(front->resolved, back->resolved);
    if (drops_samples)
        forget_contents(back);
    else
        image_share(front, back);
    image_note_write(front, NULL);
    front->samples_dropped = back->samples_dropped = drops_samples;
    front->resolved_is_current = back->resolved_is_current = drops_samples || resolved;
    return resolved;
}

static bool swap(GpuRecorder *recorder, GpuImage *front, GpuImage *back)
{
    assert(!memcmp(&front->desc, &back->desc, sizeof front->desc));
    pass_end_on(front);
    if (back->desc.samples > 1)
        return swap_multisampled(recorder, front, back);
    let_go(front, back);
    pass_end_on(back);
    image_share(front, back);
    return true;
}

bool gpu_image_swap(GpuRecorder *recorder, GpuImage *front, GpuImage *back)
{
    recorder_enter(recorder);
    return recorder_leave(recorder, swap(recorder, front, back));
}
