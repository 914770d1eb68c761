#include <stdlib.h>

#include "vk/device.h"

enum { MOST_COPIED_TO_KEEP_PASS = 512 << 10, MOST_RENAMES_IN_A_CHEAP_PASS = 16 };

GpuImage *gpu_image_create(Gpu *gpu, const GpuImageDesc *desc)
{
    GpuImage *image = malloc(sizeof *image);
    if (!image)
        return NULL;
    mutex_lock(&gpu->lock);
    *image =
        (GpuImage){.gpu = gpu, .references = 1, .desc = *desc, .storage = storage_create(gpu, desc, false)};
    if (gpu_unlock(gpu, image->storage))
        return image;
    free(image);
    return NULL;
}

GpuImage *gpu_image_ref(GpuImage *image)
{
    image->references++;
    return image;
}

void gpu_image_unref(GpuImage *image)
{
    if (!image || --image->references)
        return;
    mutex_lock(&image->gpu->lock);
    storage_unref(image->gpu, image->storage);
    mutex_unlock(&image->gpu->lock);
    free(image->name);
    free(image);
}

const GpuImageDesc *gpu_image_desc(const GpuImage *image)
{
    return &image->desc;
}

Storage *image_rename(GpuImage *image)
{
    Gpu *gpu = image->gpu;
    Storage *old = image->storage, *fresh = storage_create(gpu, &image->desc, true);
    if (!fresh)
        return NULL;
    old->reusable = true;
    image->storage = fresh;
    gpu->pass.bound.stale |= GPU_CHANGED_TEXTURES | GPU_CHANGED_TARGET;
    if (image->name)
        debug_name(gpu, VK_OBJECT_TYPE_IMAGE, (uint64_t)fresh->handle, image->name);
    return old;
}

bool image_prepare_write(GpuImage *image, bool keep_contents)
{
    Gpu *gpu = image->gpu;
    const Storage *storage = image->storage;
    const bool dear_to_copy = keep_contents && storage->memory.size > MOST_COPIED_TO_KEEP_PASS;
    if (pass_is_open(gpu, storage->pass) && (storage->attached || dear_to_copy)) {
        LOG_ONCE(LOG_DEBUG,
                 "slow path: changing a large or attached image that is in use ends the render pass");
        if (!pass_end(gpu))
            return false;
    }
    /* Only where a pass costs a load and a store of the whole target is one worth any number of copies. */
    if (pass_is_open(gpu, storage->pass) && gpu->features.passes_are_cheap &&
        ++gpu->pass.renames > MOST_RENAMES_IN_A_CHEAP_PASS && !pass_end(gpu))
        return false;
    if (storage->owners == 1 && !pass_is_open(gpu, storage->pass))
        return true;

    Storage *old = image_rename(image);
    if (old && keep_contents)
        storage_copy(gpu, image->storage, old);
    storage_unref(gpu, old);
    return old;
}

bool gpu_image_assign(GpuImage *to, GpuImage *from)
{
    Gpu *gpu = to->gpu;
    mutex_lock(&gpu->lock);
    const bool ok = !gpu->lost && ((!from->storage->attached && !to->storage->attached) || pass_end(gpu));
    if (ok) {
        from->storage->owners++;
        to->storage->reusable = true;
        storage_unref(gpu, to->storage);
        to->storage = from->storage;
        gpu->pass.bound.stale |= GPU_CHANGED_TEXTURES | GPU_CHANGED_TARGET;
    }
    return gpu_unlock(gpu, ok);
}

void gpu_image_discard(GpuImage *image)
{
    Gpu *gpu = image->gpu;
    mutex_lock(&gpu->lock);
    if (image->storage->attached)
        pass_discard(gpu, image->storage);
    else if (image->storage->owners == 1 && !pass_is_open(gpu, image->storage->pass))
        storage_forget(image->storage);
    mutex_unlock(&gpu->lock);
}
