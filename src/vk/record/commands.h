/* The commands of a render pass, as they are held until it ends. A draw names all that it needs, so draws can
 * be recorded in any order. */
#pragma once

#include "util/bytes.h"
#include "vk/debug/labels.h"

/* What a command counts for in a backlog: about what a driver needs for it. */
enum { WEIGHT_OF_COMMAND = 512 };

/* Where something lies in a CommandList's data, plus one. Zero is nothing. */
typedef uint32_t DataIndex;

typedef struct PipelineBinding {
    VkPipeline pipeline;
    VkPipelineLayout layout;
    RasterKey raster;
    uint64_t pushed_bytes;
    uint8_t pushed[];
} PipelineBinding;

typedef struct VertexBuffer {
    VkBuffer buffer;
    VkDeviceSize offset;
} VertexBuffer;

typedef struct DrawCommand {
    VkDescriptorSet sets[UNIFORM_SETS + 1]; /* null where the program reads none */
    VkBuffer indices;
    uint32_t offsets[UNIFORM_SETS];
    DataIndex pipeline; /* a PipelineBinding */
    DataIndex dynamic;  /* a GpuDynamic */
    DataIndex vertices; /* a VertexBuffer for each binding */
    DataIndex label;
    uint16_t binding_count, index_size;
    uint32_t first, count, instances;
    PixelBounds bounds;
} DrawCommand;

typedef enum CommandType { COMMAND_DRAW, COMMAND_CLEAR, COMMAND_QUERY, COMMAND_LABEL } CommandType;

typedef struct Command {
    CommandType type;
    union {
        DrawCommand draw;
        GpuClear clear;
        struct {
            GpuQuery *query; /* counts the draws that follow; or NULL */
            uint32_t generation;
        } query;
        struct {
            LabelKind kind;
            DataIndex text;
        } label;
    };
} Command;

/* Zeroed, it is empty. */
typedef struct CommandList {
    Bytes commands, data;
    uint32_t bounded_draws, query_slots;
} CommandList;

/* Gives NULL when out of memory. */
ALWAYS_INLINE Command *commands_add(CommandList *list, CommandType type)
{
    Command *command = bytes_append(&list->commands, sizeof *command);
    if (command)
        command->type = type;
    return command;
}

/* Gives NULL when out of memory. `size` is not zero. */
ALWAYS_INLINE void *commands_add_data(CommandList *list, size_t size, DataIndex *index)
{
    *index = (DataIndex)list->data.size + 1;
    return bytes_append(&list->data, align_up(size, sizeof(uint64_t)));
}

static inline bool commands_add_text(CommandList *list, const char *text, DataIndex *index)
{
    const size_t size = strlen(text) + 1;
    char *copy = commands_add_data(list, size, index);
    if (copy)
        memcpy(copy, text, size);
    return copy;
}

static inline const void *commands_data(const CommandList *list, DataIndex index)
{
    return list->data.data + index - 1;
}

static inline const Command *commands_items(const CommandList *list)
{
    return (const Command *)list->commands.data;
}

static inline uint32_t commands_count(const CommandList *list)
{
    return (uint32_t)(list->commands.size / sizeof(Command));
}
