/* The open render pass. Its commands are held back until it ends, for two gains: transfers and barriers can
 * still be recorded ahead of it, and its load and store operations are chosen knowing all that it does. */
#pragma once

#include "util/bytes.h"
#include "vk/cache.h"
#include "vk/image.h"
#include "vk/reorder.h"

enum { ATTACHMENT_DEPTH = 2, ATTACHMENT_RESOLVED, ATTACHMENT_COUNT };

/* What decides whether a pipeline suits a pass. Compared as bytes. */
typedef struct PassFormat {
    uint32_t color, depth; /* VkFormat */
    uint16_t samples;
    uint8_t color_count;
    bool reads_color; /* through an input attachment: the first colour buffer, or its resolved copy */
} PassFormat;

typedef struct Attachment {
    Storage *storage;
    uint32_t level, layer;
} Attachment;

/* Compared as bytes. Absent attachments are zero. */
typedef struct PassTarget {
    Attachment attachments[ATTACHMENT_COUNT];
    uint32_t width, height;
    uint32_t samples, reads_color;
} PassTarget;

typedef enum CommandType {
    COMMAND_PIPELINE,
    COMMAND_SET,
    COMMAND_CONSTANTS,
    COMMAND_DYNAMIC,
    COMMAND_VERTICES,
    COMMAND_INDICES,
    COMMAND_DRAW,
    COMMAND_DRAW_INDEXED,
    COMMAND_CLEAR,
    COMMAND_FEEDBACK_BARRIER,
    COMMAND_BEGIN_QUERY,
    COMMAND_END_QUERY,
    COMMAND_LABEL,
} CommandType;

typedef enum LabelKind { LABEL_INSERT, LABEL_PUSH, LABEL_POP } LabelKind;

/* Followed by `extra` bytes: the pipeline's RasterKey, the constants, GpuDynamic, GpuClear or text. */
typedef struct Command {
    CommandType type;
    uint32_t extra;
    union {
        VkPipeline pipeline;
        VkPipelineLayout constants;
        struct {
            VkPipelineLayout layout;
            VkDescriptorSet set;
            uint32_t index, offset;
        } set;
        struct {
            VkBuffer buffer;
            VkDeviceSize offset;
            uint32_t binding_or_size;
        } buffer;
        struct {
            uint32_t first, count, instances;
            PixelBounds bounds;
        } draw;
        uint32_t query_slot;
        LabelKind label;
    };
} Command;

/* What the commands so far leave bound. */
typedef struct Bound {
    const GpuState *state;
    uint32_t stale; /* GpuChange bits that the back end has caused itself */
    struct Pipeline *pipeline;
    RasterKey raster;
    VkDescriptorSet sets[UNIFORM_SETS + 1];
    uint32_t offsets[UNIFORM_SETS];
    struct BoundBuffer {
        VkBuffer buffer;
        VkDeviceSize offset;
    } vertices[MAX_VERTEX_BINDINGS];
    VkBuffer indices;
    uint32_t index_size;
    GpuQuery *query;
} Bound;

typedef struct Pass {
    bool open;
    uint64_t number;
    PassTarget target;
    PassFormat format;
    VkFramebuffer framebuffer;
    Storage *inherited[ATTACHMENT_COUNT]; /* holds the contents of an attachment that has just been renamed */
    uint32_t cleared;                     /* GpuAspect bits that the load operations clear */
    uint32_t discarded;                   /* a bit for each attachment */
    VkClearValue clear_color, clear_depth;
    bool has_drawn;
    Bytes commands;
    uint32_t bounded_draws, renames;
    uint64_t vertices; /* drawn, counting repeats; zero when none is open */
    Reorderer reorderer;
    Bound bound;
    Cache render_passes, framebuffers;
} Pass;

void pass_init(Gpu *gpu);
void pass_release(Gpu *gpu);

/* Any render pass of a format, to build pipelines with. It lasts as long as the device. */
VkRenderPass pass_of_format(Gpu *gpu, PassFormat format);

/* The subpass's colour attachments, counting unused ones. */
uint32_t pass_color_slots(const Gpu *gpu, PassFormat format);

/* Ends the open pass and opens another. The target's storage is not shared. */
MUST_CHECK bool pass_begin(Gpu *gpu, const PassTarget *target);

/* Keeps the open pass if it draws to these images, and otherwise opens one that does. */
MUST_CHECK bool pass_begin_on_images(Gpu *gpu, const GpuTarget *target, bool reads_color);

/* Does nothing when none is open. On failure the pass is dropped. */
MUST_CHECK bool pass_end(Gpu *gpu);

/* Nothing will read what the open pass has left in an attachment so far. */
void pass_discard(Gpu *gpu, const Storage *storage);

/* Makes room for the commands of one draw, with `extra` bytes of text. */
MUST_CHECK bool pass_reserve(Gpu *gpu, size_t extra);

/* Room has been reserved. */
ALWAYS_INLINE void pass_push(Pass *pass, Command command, const void *extra, size_t size)
{
    command.extra = (uint32_t)align_up(size, _Alignof(Command));
    Command *out = (Command *)(pass->commands.data + pass->commands.size);
    *out = command;
    if (size)
        memcpy(out + 1, extra, size);
    pass->commands.size += sizeof command + command.extra;
}

/* Records the held commands inside the render pass. */
void pass_replay(Gpu *gpu);
