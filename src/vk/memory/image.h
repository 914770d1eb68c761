/* An image is a name for contents. Renaming gives it other storage, so that it can be written while an open
 * pass or another image still needs the old. What it leaves behind it keeps as spares for later renames,
 * together with a list of its latest writes: a spare then needs only those to catch up. */
#pragma once

#include "vk/memory/storage.h"

/* A rectangle in `layers` faces or slices of one level. */
typedef struct Box {
    uint32_t level, layer, layers;
    Rect rect;
} Box;

enum { REMEMBERED_WRITES = 64 };

struct GpuImage {
    Gpu *gpu;
    atomic_uint references;
    GpuImageDesc desc;
    VkFormat format;
    Storage *storage;  /* may be NULL while `samples_dropped` is set */
    struct Pass *pass; /* the open one that draws to it */
    uint64_t version;  /* unique on the device to these contents */
    struct Spares *spares;
    bool renamed; /* since it was last the front of a swap */
    char *name;

    /* Of a multisampled image. */
    GpuImage *resolved;       /* its twin, with the mean of colour or sample 0 of the rest; or NULL */
    bool resolved_is_current; /* as of the last pass that has ended */
    bool samples_dropped;     /* `resolved` alone has the picture */
    bool keeps_samples;       /* they have been missed once, so swaps no longer drop them */
    bool has_stencil_values;  /* other than zero, perhaps */
    uint8_t switches;         /* to drawing in the twin, since it was cleared or swapped */
};

MUST_CHECK bool images_init(Gpu *gpu);
void images_release(Gpu *gpu);

/* Frees the spares that have gone stale. */
void images_trim(Gpu *gpu);

/* Takes over the caller's hold on the storage. NULL if that is, or when out of memory. */
GpuImage *image_create(Gpu *gpu, Storage *storage);

/* No pass draws to it. */
void image_destroy(GpuImage *image);

/* Whether the image can be written without anything else seeing it. */
static inline bool image_is_exclusive(const GpuImage *image)
{
    return image->storage && image->storage->resource.holds == 1;
}

/* Notes a write to a box; or, with NULL, to who knows what. */
void image_note_write(GpuImage *image, const Box *box);

/* What an image's new storage needs from its old. */
typedef struct Renaming {
    Storage *old; /* the caller has a hold on it; NULL if there was none */
    bool whole;   /* all of it; otherwise these boxes */
    uint32_t box_count;
    Box boxes[REMEMBERED_WRITES];
} Renaming;

/* Gives an image storage that nothing else holds. */
MUST_CHECK bool image_rename(GpuImage *image, Renaming *out);

/* How many spares the next rename would have to pass over, since passes still hold them. */
uint32_t image_busy_spares(const GpuImage *image);

/* Leaves an image without storage. If no image has that any more, it becomes a spare of `heir`. */
void image_let_go(GpuImage *image, GpuImage *heir);

/* Gives an image without storage that of another. */
void image_share(GpuImage *to, const GpuImage *from);
