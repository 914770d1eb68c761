/* A recorder's open render pass. Its commands are held back until it ends, for three gains: transfers can
 * still be recorded ahead of it, other recorders can have passes of their own meanwhile, and its load and
 * store operations are chosen knowing all that it does.
 *
 * What it reads, it holds, so that nothing can overwrite it. What it draws to points at it, and whoever needs
 * such an image ends the pass first. So any thread that has the lock may end any pass. */
#pragma once

#include "vk/memory/image.h"
#include "vk/pipeline/render_pass.h"
#include "vk/record/commands.h"
#include "vk/record/stream.h"

/* What the last draw has bound, for the next to keep. */
typedef struct Bindings {
    const GpuState *state; /* NULL if none of this holds */
    uint64_t image_epoch;
    const struct Pipeline *pipeline;
    const struct Layout *layout; /* of the textures */
    struct {
        const GpuBuffer *chunk;
        uint32_t range;
    } uniforms[UNIFORM_SETS];
    DrawCommand draw;
} Bindings;

/* Zeroed, it is closed. */
typedef struct OpenPass {
    bool open;
    uint64_t id;
    GpuTarget target;
    PassFormat format;
    uint32_t cleared;   /* GpuAspect bits that the load operations clear */
    uint32_t discarded; /* a bit for each attachment */
    VkClearValue clear_color, clear_depth;
    bool has_drawn;
    bool replaces_color; /* its first draw does */
    bool resolves;

    Bindings bound;
    const GpuQuery *query; /* counts its draws now; or NULL */
    uint32_t query_generation;

    uint64_t vertices;    /* drawn, counting repeats */
    size_t backlog;       /* the memory that only its end can free */
    size_t renamed_bytes; /* spent on keeping it open */
} OpenPass;

/* Zeroed, with `gpu` set, it is closed. */
typedef struct Pass {
    Gpu *gpu;
    Contributor contributor;
    OpenPass now;
    CommandList list;
    Bytes held;    /* Resource pointers */
    Bytes sampled; /* Storage pointers, with a hold on each */
} Pass;

PassFormat pass_format(const GpuTarget *target, bool reads_color);

/* Keeps the pass open if it draws to that target. Otherwise ends it, and opens another. */
void pass_begin(Pass *pass, const GpuTarget *target, bool reads_color);

/* Records the pass, if it is open. If that fails, its contributor is flagged. */
void pass_end(Pass *pass);

static inline void pass_end_on(const GpuImage *image)
{
    if (image->pass)
        pass_end(image->pass);
}

/* Ends the pass, and frees what it has. */
void pass_release(Pass *pass);

MUST_CHECK bool pass_add_hold(Pass *pass, Bytes *list, Resource *resource);

static inline bool pass_holds(const Pass *pass, const Resource *resource)
{
    return resource->holder == &pass->now.backlog;
}

/* Keeps a resource until the pass has run. */
ALWAYS_INLINE bool pass_hold(Pass *pass, Resource *resource)
{
    return LIKELY(pass_holds(pass, resource)) || pass_add_hold(pass, &pass->held, resource);
}

/* The same for storage that its shaders read. */
ALWAYS_INLINE bool pass_sample(Pass *pass, Storage *storage)
{
    return pass_holds(pass, &storage->resource) || pass_add_hold(pass, &pass->sampled, &storage->resource);
}

/* Has the draws that follow counted by a query, or by none. */
MUST_CHECK bool pass_set_query(Pass *pass, GpuQuery *query);

MUST_CHECK bool pass_clear(Pass *pass, const GpuClear *clear);
MUST_CHECK bool pass_label(Pass *pass, LabelKind kind, const char *text);

/* Nothing will read what the image's pass has left in it so far. */
void pass_discard(const GpuImage *image);

/* Has the image's pass, if it can, write the image's resolved copy at its end. */
bool pass_resolve(const GpuImage *image);
