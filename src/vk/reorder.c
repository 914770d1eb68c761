#include "vk/reorder.h"

#include "vk/device.h"

enum {
    MOST_GROUPS = 64,
    MOST_DRAWS = 4096,
    MOST_MARKS = 4 * MOST_DRAWS,
    CELL_SHIFT = 4,
    GRID = 64,
    MOST_CELLS = 25
};

/* The commands that are in force. Those up to BIND_FRAGMENT are dear to change, and make a group. */
enum {
    BIND_PIPELINE,
    BIND_TEXTURES,
    BIND_FRAGMENT,
    BIND_OBJECTS,
    BIND_VERTEX,
    BIND_VERTICES,
    BIND_INDICES,
    BIND_COUNT
};

typedef struct Bindings {
    const Command *commands[BIND_COUNT];
} Bindings;

typedef struct Draw {
    Bindings bindings;
    const Command *command;
    struct Draw *next; /* in its group */
} Draw;

/* A draw's entry in one cell of a grid that wraps around the target. */
typedef struct Mark {
    PixelBounds bounds;
    uint16_t group, cell, next; /* the next is one more than an index */
} Mark;

typedef struct Sorter {
    uint8_t *out;
    Bindings wanted, emitted;
    uint32_t group_count, draw_count, mark_count;
    struct Group {
        uint64_t state;
        Draw *first, *last;
    } groups[MOST_GROUPS];
    uint16_t cells[GRID * GRID]; /* each one's latest mark, plus one; all zero between runs */
    Draw draws[MOST_DRAWS];
    Mark marks[MOST_MARKS];
} Sorter;

static int binding_of(const Command *command)
{
    static const int sets[] = {[SET_OBJECTS] = BIND_OBJECTS,
                               [SET_VERTEX] = BIND_VERTEX,
                               [SET_FRAGMENT] = BIND_FRAGMENT,
                               [SET_TEXTURES] = BIND_TEXTURES};
    switch (command->type) {
    case COMMAND_PIPELINE:
        return BIND_PIPELINE;
    case COMMAND_SET:
        return sets[command->set.index];
    case COMMAND_VERTICES:
        return command->buffer.binding_or_size ? -1 : BIND_VERTICES;
    case COMMAND_INDICES:
        return BIND_INDICES;
    default:
        return -1;
    }
}

static bool binds_the_same(const Command *a, const Command *b)
{
    if (a == b || !a || !b)
        return a == b;
    if (a->type == COMMAND_SET)
        return a->set.set == b->set.set && a->set.offset == b->set.offset &&
               (a->set.index != SET_TEXTURES || a->set.layout == b->set.layout);
    return a->type == COMMAND_PIPELINE && a->pipeline == b->pipeline;
}

static void emit(Sorter *sorter, const Command *command)
{
    memcpy(sorter->out, command, sizeof *command);
    if (command->extra)
        memcpy(sorter->out + sizeof *command, command + 1, command->extra);
    sorter->out += sizeof *command + command->extra;
}

static void emit_bindings(Sorter *sorter, const Bindings *bindings)
{
    for (unsigned i = 0; i < BIND_COUNT; i++) {
        const Command *command = bindings->commands[i];
        if (command && !binds_the_same(command, sorter->emitted.commands[i]))
            emit(sorter, sorter->emitted.commands[i] = command);
    }
}

static void drain(Sorter *sorter)
{
    for (uint32_t i = 0; i < sorter->group_count; i++) {
        for (const Draw *draw = sorter->groups[i].first; draw; draw = draw->next) {
            emit_bindings(sorter, &draw->bindings);
            emit(sorter, draw->command);
        }
    }
    while (sorter->mark_count)
        sorter->cells[sorter->marks[--sorter->mark_count].cell] = 0;
    sorter->group_count = sorter->draw_count = 0;
}

/* Equal for draws whose dear bindings are the same. Others that happen to share it only share a group. */
static uint64_t state_of(const Bindings *bindings)
{
    const Command *textures = bindings->commands[BIND_TEXTURES];
    return (uint64_t)bindings->commands[BIND_PIPELINE]->pipeline * 0x9e3779b97f4a7c15u +
           (textures ? (uint64_t)textures->set.set << 20 : 0) + bindings->commands[BIND_FRAGMENT]->set.offset;
}

static bool overlap(PixelBounds a, PixelBounds b)
{
    return a.left < b.right && b.left < a.right && a.bottom < b.top && b.bottom < a.top;
}

/* Lists the cells that the bounds touch. Zero if they are unknown, or too large to be worth it. */
static unsigned list_cells(PixelBounds bounds, uint16_t cells[MOST_CELLS])
{
    unsigned count = 0;
    for (int y = bounds.bottom >> CELL_SHIFT; y <= (bounds.top - 1) >> CELL_SHIFT; y++) {
        for (int x = bounds.left >> CELL_SHIFT; x <= (bounds.right - 1) >> CELL_SHIFT; x++) {
            if (count == MOST_CELLS)
                return 0;
            cells[count++] = (uint16_t)(y % GRID * GRID + x % GRID);
        }
    }
    return count;
}

static bool hold(Sorter *sorter, const Command *command)
{
    const PixelBounds bounds = command->draw.bounds;
    uint16_t cells[MOST_CELLS];
    const unsigned count = list_cells(bounds, cells);
    if (!count || !sorter->wanted.commands[BIND_PIPELINE] || !sorter->wanted.commands[BIND_FRAGMENT])
        return false;
    if (sorter->group_count == MOST_GROUPS || sorter->draw_count == MOST_DRAWS ||
        sorter->mark_count + count > MOST_MARKS)
        drain(sorter);

    uint32_t group = 0;
    for (unsigned i = 0; i < count; i++)
        for (unsigned mark = sorter->cells[cells[i]]; mark; mark = sorter->marks[mark - 1].next)
            if (sorter->marks[mark - 1].group > group && overlap(sorter->marks[mark - 1].bounds, bounds))
                group = sorter->marks[mark - 1].group;
    const uint64_t state = state_of(&sorter->wanted);
    while (group < sorter->group_count && sorter->groups[group].state != state)
        group++;

    Draw *draw = &sorter->draws[sorter->draw_count++];
    *draw = (Draw){sorter->wanted, command, NULL};
    if (group == sorter->group_count)
        sorter->groups[sorter->group_count++] = (struct Group){state, draw, draw};
    else
        sorter->groups[group].last = sorter->groups[group].last->next = draw;
    for (unsigned i = 0; i < count; i++) {
        sorter->marks[sorter->mark_count++] =
            (Mark){bounds, (uint16_t)group, cells[i], sorter->cells[cells[i]]};
        sorter->cells[cells[i]] = (uint16_t)sorter->mark_count;
    }
    return true;
}

void reorder_commands(Reorderer *reorderer, Bytes *commands)
{
    const bool fresh = !reorderer->workspace.data;
    Sorter *sorter = bytes_scratch(&reorderer->workspace, 1, sizeof *sorter);
    if (sorter && fresh)
        memset(sorter, 0, offsetof(Sorter, draws));
    /* At worst, every binding is made again before each command. */
    if (!sorter || !(sorter->out = bytes_scratch(&reorderer->commands, commands->size, 1 + BIND_COUNT)))
        return;

    sorter->wanted = sorter->emitted = (Bindings){0};
    for (size_t at = 0; at < commands->size;) {
        const Command *command = (const Command *)(commands->data + at);
        const int binding = binding_of(command);
        at += sizeof *command + command->extra;
        if (binding >= 0) {
            sorter->wanted.commands[binding] = command;
        } else if ((command->type != COMMAND_DRAW && command->type != COMMAND_DRAW_INDEXED) ||
                   !hold(sorter, command)) {
            drain(sorter);
            emit_bindings(sorter, &sorter->wanted);
            emit(sorter, command);
        }
    }
    drain(sorter);

    const Bytes given = *commands;
    *commands = reorderer->commands;
    commands->size = (size_t)(sorter->out - commands->data);
    reorderer->commands = given;
}
