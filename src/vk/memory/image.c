#include "vk/memory/image.h"

#include <stdlib.h>

typedef struct Spares {
    struct Spares *next, **link; /* among those of all images */
    GpuImage *image;
    Storage *oldest, *newest; /* with a hold on each */
    uint32_t count;
    uint64_t version;              /* goes up with each write */
    uint64_t known_since;          /* the earliest version whose later writes all have boxes */
    Box writes[REMEMBERED_WRITES]; /* by the version that each was made to */
} Spares;

typedef struct Images {
    Spares *spares;
} Images;

static Spares *spares_of(GpuImage *image)
{
    if (image->spares)
        return image->spares;
    Spares *spares = calloc(1, sizeof *spares);
    if (!spares)
        return NULL;
    spares->image = image;
    spares->link = &image->gpu->images->spares;
    spares->next = *spares->link;
    if (spares->next)
        spares->next->link = &spares->next;
    *spares->link = image->spares = spares;
    return spares;
}

static Storage *take_oldest(Spares *spares)
{
    Storage *storage = spares->oldest;
    spares->oldest = storage->next_spare;
    spares->count--;
    return storage;
}

static void destroy_spares(Gpu *gpu, Spares *spares)
{
    while (spares->count)
        resource_release(gpu, &take_oldest(spares)->resource);
    if (spares->next)
        spares->next->link = spares->link;
    *spares->link = spares->next;
    spares->image->spares = NULL;
    free(spares);
}

static bool oldest_is_free(const Spares *spares)
{
    return spares && spares->count && spares->oldest->resource.holds == 1;
}

void images_trim(Gpu *gpu)
{
    for (Spares *spares = gpu->images->spares, *next; spares; spares = next) {
        next = spares->next;
        bool trimmed = false;
        for (; oldest_is_free(spares) && resource_is_stale(gpu, &spares->oldest->resource); trimmed = true)
            resource_release(gpu, &take_oldest(spares)->resource);
        if (trimmed && !spares->count)
            destroy_spares(gpu, spares);
    }
}

void image_let_go(GpuImage *image, GpuImage *heir)
{
    Storage *storage = image->storage;
    if (!storage)
        return;
    image->storage = NULL;
    image->gpu->image_epoch++;

    const bool was_used = storage->resource.last_use || storage->resource.holds > 1;
    Spares *spares = --storage->owners == 0 && heir && was_used ? spares_of(heir) : NULL;
    if (!spares) {
        resource_release(image->gpu, &storage->resource);
        return;
    }
    /* Another image's storage has nothing in common with the heir's. */
    storage->version = spares->version;
    if (heir != image)
        image_note_write(heir, NULL);
    storage->next_spare = NULL;
    *(spares->count++ ? &spares->newest->next_spare : &spares->oldest) = storage;
    spares->newest = storage;
}

static void adopt(GpuImage *image, Storage *storage)
{
    assert(!image->storage);
    image->storage = storage;
    storage->owners++;
}

void image_share(GpuImage *to, const GpuImage *from)
{
    resource_hold(&from->storage->resource);
    adopt(to, from->storage);
    image_note_write(to, NULL);
}

void image_note_write(GpuImage *image, const Box *box)
{
    Spares *spares = image->spares;
    image->version = ++image->gpu->last_id;
    if (!spares)
        return;
    if (box)
        spares->writes[spares->version % REMEMBERED_WRITES] = *box;
    spares->version++;
    if (!box)
        spares->known_since = spares->version;
}

static void list_writes_since(const Spares *spares, uint64_t version, Renaming *out)
{
    out->whole = version < spares->known_since || spares->version - version > REMEMBERED_WRITES;
    for (; !out->whole && version < spares->version; version++) {
        const Box *box = &spares->writes[version % REMEMBERED_WRITES];
        uint32_t same = 0;
        while (same < out->box_count && memcmp(&out->boxes[same], box, sizeof *box) != 0)
            same++;
        if (same == out->box_count)
            out->boxes[out->box_count++] = *box;
    }
}

bool image_rename(GpuImage *image, Renaming *out)
{
    Gpu *gpu = image->gpu;
    const bool reused = oldest_is_free(image->spares);
    Storage *fresh = reused ? take_oldest(image->spares) : storage_create(gpu, &image->desc);
    if (!fresh)
        return false;
    out->whole = true;
    out->box_count = 0;
    if (reused)
        list_writes_since(image->spares, fresh->version, out);
    else if (image->name)
        device_name(gpu, VK_OBJECT_TYPE_IMAGE, (uint64_t)fresh->handle, image->name);
    if (out->whole)
        storage_make_blank(fresh);

    out->old = image->storage;
    if (out->old)
        resource_hold(&out->old->resource);
    image_let_go(image, image);
    adopt(image, fresh);
    image->renamed = true;
    return true;
}

uint32_t image_busy_spares(const GpuImage *image)
{
    return image->spares && !oldest_is_free(image->spares) ? image->spares->count : 0;
}

GpuImage *image_create(Gpu *gpu, Storage *storage)
{
    if (!storage)
        return NULL;
    GpuImage *image = malloc(sizeof *image);
    if (!image) {
        resource_release(gpu, &storage->resource);
        return NULL;
    }
    *image = (GpuImage){.gpu = gpu,
                        .references = 1,
                        .version = ++gpu->last_id,
                        .desc = storage->desc,
                        .format = storage->format};
    adopt(image, storage);
    return image;
}

void image_destroy(GpuImage *image)
{
    assert(!image->pass);
    if (image->resolved)
        image_destroy(image->resolved);
    if (image->spares)
        destroy_spares(image->gpu, image->spares);
    image_let_go(image, NULL);
    free(image->name);
    free(image);
}

bool images_init(Gpu *gpu)
{
    gpu->images = calloc(1, sizeof *gpu->images);
    return gpu->images;
}

void images_release(Gpu *gpu)
{
    assert(!gpu->images || !gpu->images->spares);
    free(gpu->images);
}

GpuImage *gpu_image_create(Gpu *gpu, const GpuImageDesc *desc)
{
    device_lock(gpu);
    GpuImage *image = image_create(gpu, storage_create(gpu, desc));
    device_unlock(gpu);
    return image;
}

GpuImage *gpu_image_ref(GpuImage *image)
{
    image->references++;
    return image;
}

const GpuImageDesc *gpu_image_desc(const GpuImage *image)
{
    return &image->desc;
}

GpuRegion gpu_image_whole(GpuImage *image)
{
    return (GpuRegion){.plane.image = image,
                       .rect = {.width = (int32_t)image->desc.width, .height = (int32_t)image->desc.height},
                       .layers = 1};
}

void gpu_image_name(GpuImage *image, const char *name)
{
    device_lock(image->gpu);
    free(image->name);
    image->name = strdup(name); /* without it, only later storage goes unnamed */
    if (image->storage)
        device_name(image->gpu, VK_OBJECT_TYPE_IMAGE, (uint64_t)image->storage->handle, name);
    device_unlock(image->gpu);
}
