/* A VkImage with its views: what one or more GpuImages hold at the moment. */
#pragma once

#include "vk/device/formats.h"
#include "vk/device/timeline.h"
#include "vk/memory/allocator.h"

/* Each has one layout, and holds for the whole image. */
typedef enum Use {
    USE_NONE,
    USE_SAMPLED,
    USE_SOURCE,
    USE_DESTINATION,
    USE_COLOR,
    USE_DEPTH,
    USE_INPUT, /* an input attachment, and perhaps a colour attachment too */
    USE_PRESENT,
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
    uint64_t id;
    VkImageView handle;
} View;

/* As the commands recorded so far leave it. */
typedef struct Contents {
    Use use;
    uint16_t blank[6]; /* for each face, the levels that read as zeroes but have not been cleared */
} Contents;

/* The last descriptor set that had a storage as its only texture. It and its sampler exist for as long as the
 * device's count of evictions stays the same, and while that pass is open. */
typedef struct LastSampled {
    uint64_t pass, evictions;
    uint32_t bindings;
    GpuTexture texture;
    struct DescriptorSet *set;
    struct Sampler *sampler;
} LastSampled;

typedef struct Storage {
    Resource resource;
    unsigned owners; /* the images that have it; each has a hold */
    GpuImageDesc desc;
    VkFormat format;
    VkImage handle;
    Allocation memory; /* none in a swapchain's image */
    View *views;
    LastSampled sampled;

    Contents contents;
    Contents submitted;           /* as before the submission being recorded */
    struct Storage *next_touched; /* by that submission */
    bool touched;

    struct Storage *next_spare;
    uint64_t version; /* of its image's contents, when it became a spare */
} Storage;

/* Blank, with one hold and no owner. */
Storage *storage_create(Gpu *gpu, const GpuImageDesc *desc);

/* The same for an image that is a swapchain's. */
Storage *storage_wrap(const GpuImageDesc *desc, VkFormat format, VkImage handle);

/* It lasts as long as the storage. */
const View *storage_view(Gpu *gpu, Storage *storage, ViewRange range);

/* Some GpuAspect bits of one level's face or slice, as 2D. */
static inline const View *storage_plane_view(Gpu *gpu, Storage *storage, uint32_t level, uint32_t layer,
                                             uint32_t aspects)
{
    const ViewRange range = {
        .level = (uint16_t)level, .levels = 1, .layer = (uint16_t)layer, .aspects = (uint8_t)aspects};
    return storage_view(gpu, storage, range);
}

void storage_make_blank(Storage *storage);
bool storage_is_all_blank(const Storage *storage);

static inline VkExtent3D level_extent(const GpuImageDesc *desc, uint32_t level)
{
    return (VkExtent3D){.width = MAX(desc->width >> level, 1),
                        .height = MAX(desc->height >> level, 1),
                        .depth = MAX(desc->depth >> level, 1)};
}

static inline uint32_t face_count(const GpuImageDesc *desc)
{
    return desc->type == GPU_IMAGE_CUBE ? 6 : 1;
}

/* `levels` has a bit for each. */
static inline bool storage_has_blanks(const Storage *storage, uint32_t levels)
{
    uint32_t blank = 0;
    for (uint32_t face = 0; face < face_count(&storage->desc); face++)
        blank |= storage->contents.blank[face];
    return blank & levels;
}

/* The face that a plane's layer lies in. */
static inline uint32_t face_of(const GpuImageDesc *desc, uint32_t layer)
{
    return desc->type == GPU_IMAGE_CUBE ? layer : 0;
}

static inline bool is_one_plane(const GpuImageDesc *desc)
{
    return desc->type == GPU_IMAGE_2D && desc->levels == 1;
}
