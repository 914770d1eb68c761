#include "vk/reorder.h"

#include "vk/device.h"

enum {
    MOST_GROUPS = 64,
    BUCKET_BITS = 8,
    MOST_DRAWS = 4096,
    MOST_MARKS = 4 * MOST_DRAWS,
    CELL_SHIFT = 4,
    GRID = 64,
    MOST_CELLS = 25 /* fewer than a row has, so that no draw meets its own mark */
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
    uint32_t group;
} Draw;

/* A draw's entry in one cell of a grid that wraps around the target. */
typedef struct Mark {
    uint64_t far_sides;
    uint16_t draw, cell, next; /* the next is one more than an index */
} Mark;

typedef struct Sorter {
    uint8_t *out;
    Bindings wanted, emitted;
    uint32_t group_count, draw_count, mark_count;
    struct Group {
        uint64_t state;
        Draw *first, *last;
    } groups[MOST_GROUPS];
    /* These two are all zero between runs. */
    uint64_t buckets[BIT(BUCKET_BITS)]; /* a bit for each group, by the top of its state */
    uint16_t cells[GRID * GRID];        /* each one's latest mark, plus one */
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

ALWAYS_INLINE bool binds_the_same(unsigned binding, const Command *a, const Command *b)
{
    if (binding == BIND_PIPELINE)
        return a->pipeline == b->pipeline && memcmp(a + 1, b + 1, sizeof(RasterKey)) == 0;
    return binding <= BIND_VERTEX && a->set.set == b->set.set && a->set.offset == b->set.offset &&
           (binding != BIND_TEXTURES || a->set.layout == b->set.layout);
}

static void emit(Sorter *sorter, const Command *command)
{
    memcpy(sorter->out, command, sizeof *command);
    if (command->extra)
        memcpy(sorter->out + sizeof *command, command + 1, command->extra);
    sorter->out += sizeof *command + command->extra;
}

ALWAYS_INLINE void emit_bindings(Sorter *sorter, const Bindings *bindings)
{
    UNROLLED
    for (unsigned i = 0; i < BIND_COUNT; i++) {
        const Command *command = bindings->commands[i], *before = sorter->emitted.commands[i];
        if (command != before && command && !(before && binds_the_same(i, command, before)))
            emit(sorter, sorter->emitted.commands[i] = command);
    }
}

static uint64_t *bucket_of(Sorter *sorter, uint64_t state)
{
    return &sorter->buckets[state >> (64 - BUCKET_BITS)];
}

static void drain(Sorter *sorter)
{
    for (uint32_t i = 0; i < sorter->group_count; i++) {
        for (const Draw *draw = sorter->groups[i].first; draw; draw = draw->next) {
            emit_bindings(sorter, &draw->bindings);
            emit(sorter, draw->command);
        }
        *bucket_of(sorter, sorter->groups[i].state) = 0;
    }
    while (sorter->mark_count)
        sorter->cells[sorter->marks[--sorter->mark_count].cell] = 0;
    sorter->group_count = sorter->draw_count = 0;
}

/* Equal for draws whose dear bindings are the same. Others that happen to share it only share a group. */
static uint64_t state_of(const Bindings *bindings)
{
    const Command *pipeline = bindings->commands[BIND_PIPELINE],
                  *textures = bindings->commands[BIND_TEXTURES];
    const uint64_t odd = 0x9e3779b97f4a7c15u;
    uint64_t raster[sizeof(RasterKey) / sizeof(uint64_t)], state = (uint64_t)pipeline->pipeline;
    memcpy(raster, pipeline + 1, sizeof raster);
    for (size_t i = 0; i < ARRAY_SIZE(raster); i++)
        state = state * odd + raster[i];
    return (state * odd + (textures ? (uint64_t)textures->set.set << 20 : 0) +
            bindings->commands[BIND_FRAGMENT]->set.offset) *
           odd;
}

/* Two rectangles overlap if each far side of one is beyond the matching near side of the other. With 16 bits
 * for a side, mirrored for the left and bottom, one subtraction compares all four: each leaves its top bit
 * set. */
static const uint64_t side_ones = 0x0001000100010001u, side_tops = side_ones << 15;

static uint64_t pack_sides(uint64_t x, uint64_t y, uint64_t mirrored_x, uint64_t mirrored_y)
{
    return (x | y << 16 | mirrored_x << 32 | mirrored_y << 48) ^ (uint64_t)0x7fff7fff << 32;
}

/* Marks the next draw in the cells that it touches. Returns the last group with a draw under it. */
static uint32_t mark_cells(Sorter *sorter, PixelBounds bounds, PixelBounds cells)
{
    const uint64_t near_sides = pack_sides(bounds.left, bounds.bottom, bounds.right, bounds.top) + side_ones,
                   far_sides = pack_sides(bounds.right, bounds.top, bounds.left, bounds.bottom) | side_tops;
    uint32_t group = 0;
    for (unsigned y = cells.bottom; y <= cells.top; y++) {
        for (unsigned x = cells.left; x <= cells.right; x++) {
            const uint16_t cell = (uint16_t)(y % GRID * GRID + x % GRID);
            for (size_t next = sorter->cells[cell]; next;) {
                const Mark *mark = &sorter->marks[next - 1];
                if (UNLIKELY(!(~(mark->far_sides - near_sides) & side_tops)))
                    group = MAX(group, sorter->draws[mark->draw].group);
                next = mark->next;
            }
            sorter->marks[sorter->mark_count++] =
                (Mark){far_sides, (uint16_t)sorter->draw_count, cell, sorter->cells[cell]};
            sorter->cells[cell] = (uint16_t)sorter->mark_count;
        }
    }
    return group;
}

/* The first group from `earliest` on that has a state, or else the next new one. */
static uint32_t find_group(Sorter *sorter, uint64_t state, uint32_t earliest)
{
    for (uint64_t rest = *bucket_of(sorter, state) >> earliest << earliest; rest; rest &= rest - 1)
        if (sorter->groups[__builtin_ctzll(rest)].state == state)
            return (uint32_t)__builtin_ctzll(rest);
    return sorter->group_count;
}

/* False if the draw's bounds are unknown, or too large to be worth it. */
static bool hold(Sorter *sorter, const Command *command)
{
    const PixelBounds bounds = command->draw.bounds;
    if (bounds.right <= bounds.left || bounds.top <= bounds.bottom ||
        !sorter->wanted.commands[BIND_PIPELINE] || !sorter->wanted.commands[BIND_FRAGMENT])
        return false;
    const PixelBounds cells = {bounds.left >> CELL_SHIFT, bounds.bottom >> CELL_SHIFT,
                               (uint16_t)((bounds.right - 1) >> CELL_SHIFT),
                               (uint16_t)((bounds.top - 1) >> CELL_SHIFT)};
    if ((cells.right - cells.left + 1) * (cells.top - cells.bottom + 1) > MOST_CELLS)
        return false;
    if (sorter->group_count == MOST_GROUPS || sorter->draw_count == MOST_DRAWS ||
        sorter->mark_count > MOST_MARKS - MOST_CELLS)
        drain(sorter);

    const uint64_t state = state_of(&sorter->wanted);
    const uint32_t group = find_group(sorter, state, mark_cells(sorter, bounds, cells));
    Draw *draw = &sorter->draws[sorter->draw_count++];
    draw->bindings = sorter->wanted;
    draw->command = command;
    draw->next = NULL;
    draw->group = group;
    if (group == sorter->group_count) {
        sorter->groups[sorter->group_count++] = (struct Group){state, draw, draw};
        *bucket_of(sorter, state) |= (uint64_t)1 << group;
    } else {
        sorter->groups[group].last = sorter->groups[group].last->next = draw;
    }
    return true;
}

void reorder_commands(Reorderer *reorderer, Bytes *commands)
{
    const bool fresh = !reorderer->workspace.data;
    Sorter *sorter = bytes_scratch(&reorderer->workspace, 1, sizeof *sorter);
    if (sorter && fresh)
        memset(sorter, 0, offsetof(Sorter, draws));
    /* At worst, every binding is made again before each command, and the pipeline's is under two commands
     * long. */
    if (!sorter || !(sorter->out = bytes_scratch(&reorderer->commands, commands->size, 2 + BIND_COUNT)))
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
