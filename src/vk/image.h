/* Images, the storage behind them, and the barriers between their uses. */
#pragma once

#include <stdatomic.h>

#include "vk/memory.h"
#include "vk/stream.h"

/* Each has one layout, and holds for the whole image. */
typedef enum Use {
    USE_NONE,
    USE_SAMPLED,
    USE_SOURCE,
    USE_PRESENT,
    USE_DESTINATION,

    USE_COLOR,
    USE_DEPTH,
    USE_INPUT, /* an input attachment, and perhaps a colour attachment too */
} Use;

/* Compared as bytes. */
typedef struct ViewRange {
    uint16_t level, levels, layer;
    uint8_t aspects; /* GpuAspect bits */
    bool whole;      /* of the image's own type; otherwise one 2D layer */
} ViewRange;

typedef struct View {
    struct View *next;
    ViewRange range;
    uint64_t id; /* never reused, unlike the handle */
    VkImageView handle;
} View;

/* Compared as bytes. */
typedef struct ImageBinding {
    struct Storage *storage;
    ViewRange range;
    GpuSampler sampler; /* zero for the input attachment */
} ImageBinding;

/* A descriptor set that is known to be ready for as long as one pass is open. */
typedef struct ReadySet {
    uint64_t pass;
    uint32_t bindings;
    VkDescriptorSet handle;
    ImageBinding images[2];
} ReadySet;

typedef struct Contents {
    Use use;
    uint16_t blank[6]; /* for each face, the levels that read as zeroes but have not been cleared */
} Contents;

/* What one or more GpuImages hold at the moment. */
typedef struct Storage {
    Resource resource;
    unsigned owners;
    GpuImageDesc desc;
    VkFormat format;
    VkImage handle;
    Allocation memory; /* none in a swapchain's image */
    View *views;
    Contents contents;
    Contents submitted;           /* as before the present submission */
    struct Storage *next_touched; /* by that submission */
    uint64_t pass;                /* the last that sampled it or drew to it */
    bool attached;                /* to the open pass */
    bool reusable;                /* another of its kind will soon be wanted */
    ReadySet ready;               /* the latest whose first image this is */
} Storage;

struct GpuImage {
    Gpu *gpu;
    atomic_uint references;
    GpuImageDesc desc;
    Storage *storage;
    char *name;
};

typedef struct Storages {
    Storage *touched;
    Resource *spares;
    uint32_t spare_count;
    size_t spare_bytes;
} Storages;

static inline uint32_t format_aspects(GpuFormat format)
{
    return format == GPU_FORMAT_DEPTH_STENCIL ? GPU_ASPECT_DEPTH | GPU_ASPECT_STENCIL
           : format == GPU_FORMAT_DEPTH16     ? GPU_ASPECT_DEPTH
                                              : GPU_ASPECT_COLOR;
}

static inline bool format_is_compressed(GpuFormat format)
{
    return format >= GPU_FORMAT_BC1_RGB && format <= GPU_FORMAT_BC3;
}

/* The bytes of a texel or block of one aspect, in a buffer. */
uint32_t format_bytes(GpuFormat format, GpuAspect aspect);

static inline VkExtent3D level_extent(const GpuImageDesc *desc, uint32_t level)
{
    return (VkExtent3D){MAX(desc->width >> level, 1), MAX(desc->height >> level, 1),
                        MAX(desc->depth >> level, 1)};
}

static inline uint32_t face_count(const GpuImageDesc *desc)
{
    return desc->type == GPU_IMAGE_CUBE ? 6 : 1;
}

static inline bool is_one_plane(const GpuImageDesc *desc)
{
    return desc->type == GPU_IMAGE_2D && desc->levels == 1;
}

/* Blank, with one owner. A `temporary` one is likely to be reused after it. */
Storage *storage_create(Gpu *gpu, const GpuImageDesc *desc, bool temporary);
void storage_unref(Gpu *gpu, Storage *storage); /* accepts NULL */
void storage_destroy_views(Gpu *gpu, Storage *storage);
const View *storage_view(Gpu *gpu, Storage *storage, ViewRange range);

/* Records the barrier, if any, that a use needs. */
void storage_use(Gpu *gpu, Storage *storage, Use use);

/* Notes that a face or volume of a level is about to be overwritten whole. */
void storage_overwrite(Gpu *gpu, Storage *storage, uint32_t level, uint32_t face);

/* Makes all of it blank. */
void storage_forget(Storage *storage);

/* Clears what is blank in some levels. The storage is not attached. */
MUST_CHECK bool storage_settle(Gpu *gpu, Storage *storage, uint32_t first_level, uint32_t levels);

/* Copies everything between two of one description, leaving `from` as the open pass needs it. */
void storage_copy(Gpu *gpu, Storage *to, Storage *from);

/* Gives an image fresh storage, and the caller the old. NULL when out of memory. */
Storage *image_rename(GpuImage *image);

/* Readies an image for a transfer into it, ahead of the open pass or after ending it. */
MUST_CHECK bool image_prepare_write(GpuImage *image, bool keep_contents);

/* If the submission was dropped, takes back what it did to each storage. */
void storages_end_submission(Gpu *gpu, bool submitted);
void storages_release(Gpu *gpu);
