#include "vk/record/reorder.h"

#include <stdlib.h>

enum {
    FEWEST_WORTH_SORTING = 32,
    MOST_GROUPS = 64,
    BUCKET_BITS = 8,
    MOST_DRAWS = 4096,
    MOST_MARKS = 4 * MOST_DRAWS,
    CELL_SHIFT = 4,
    GRID = 64,
    MOST_CELLS = 25 /* fewer than a row has, so that no draw meets its own mark */
};

typedef struct Draw {
    uint32_t command;
    uint16_t next; /* in its group */
} Draw;

/* Draws that agree in what is expensive to change: pipeline, textures and fragment uniforms. */
typedef struct Group {
    uint64_t state;
    uint16_t first, last;
} Group;

/* A draw's entry in one cell of a grid that wraps around the target. */
typedef struct Mark {
    uint64_t far_sides;
    uint16_t group, cell, next; /* the next is one more than an index */
} Mark;

typedef struct Sorter {
    Bytes order;
    uint32_t *out;
    uint32_t group_count, draw_count, mark_count;
    /* These two are all zero between runs. */
    uint64_t buckets[BIT(BUCKET_BITS)]; /* a bit for each group, by the top of its state */
    uint16_t cells[GRID * GRID];        /* each one's latest mark, plus one */
    Group groups[MOST_GROUPS];
    Draw draws[MOST_DRAWS];
    Mark marks[MOST_MARKS];
} Sorter;

static uint64_t *bucket_of(Sorter *sorter, uint64_t state)
{
    return &sorter->buckets[state >> (64 - BUCKET_BITS)];
}

/* Puts out the draws that are being held, group by group. */
static void drain(Sorter *sorter)
{
    for (uint32_t i = 0; i < sorter->group_count; i++) {
        const Group *group = &sorter->groups[i];
        for (uint16_t draw = group->first; draw != group->last; draw = sorter->draws[draw].next)
            *sorter->out++ = sorter->draws[draw].command;
        *sorter->out++ = sorter->draws[group->last].command;
        *bucket_of(sorter, group->state) = 0;
    }
    while (sorter->mark_count)
        sorter->cells[sorter->marks[--sorter->mark_count].cell] = 0;
    sorter->group_count = sorter->draw_count = 0;
}

/* A hash. Draws that share it by chance only share a group. */
static uint64_t state_of(const CommandList *list, const DrawCommand *draw)
{
    const uint64_t odd = 0x9e3779b97f4a7c15u;
    const PipelineBinding *binding = commands_data(list, draw->pipeline);
    uint64_t raster[sizeof(RasterKey) / sizeof(uint64_t)], state = (uint64_t)binding->pipeline;
    memcpy(raster, &binding->raster, sizeof raster);
    UNROLLED
    for (size_t i = 0; i < ARRAY_SIZE(raster); i++)
        state = state * odd + raster[i];
    return (state * odd + ((uint64_t)draw->sets[SET_TEXTURES] << 20) + draw->offsets[SET_FRAGMENT]) * odd;
}

/* Two rectangles overlap if each far side of one is beyond the matching near side of the other. With 16 bits
 * for a side, mirrored for the left and bottom, one subtraction compares all four: each leaves its top bit
 * set. */
static const uint64_t side_ones = 0x0001000100010001u, side_tops = side_ones << 15;

static uint64_t pack_sides(uint64_t x, uint64_t y, uint64_t mirrored_x, uint64_t mirrored_y)
{
    return (x | y << 16 | mirrored_x << 32 | mirrored_y << 48) ^ (uint64_t)0x7fff7fff << 32;
}

/* Adds a mark, as yet without a group, to each cell that a draw touches. Returns the last group that has a
 * draw under it. */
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
                    group = MAX(group, mark->group);
                next = mark->next;
            }
            sorter->marks[sorter->mark_count++] =
                (Mark){.far_sides = far_sides, .cell = cell, .next = sorter->cells[cell]};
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

static void join_group(Sorter *sorter, uint32_t command, uint32_t index, uint64_t state)
{
    const uint16_t draw = (uint16_t)sorter->draw_count++;
    Group *group = &sorter->groups[index];
    sorter->draws[draw].command = command;
    if (index == sorter->group_count) {
        sorter->group_count++;
        *group = (Group){.state = state, .first = draw};
        *bucket_of(sorter, state) |= (uint64_t)1 << index;
    } else {
        sorter->draws[group->last].next = draw;
    }
    group->last = draw;
}

/* False unless the command is a draw whose bounds are known, and small enough to be worth it. */
static bool hold(Sorter *sorter, const CommandList *list, uint32_t index)
{
    const Command *command = &commands_items(list)[index];
    if (command->type != COMMAND_DRAW)
        return false;
    const PixelBounds bounds = command->draw.bounds;
    if (bounds.right <= bounds.left || bounds.top <= bounds.bottom)
        return false;
    const PixelBounds cells = {.left = bounds.left >> CELL_SHIFT,
                               .bottom = bounds.bottom >> CELL_SHIFT,
                               .right = (uint16_t)((bounds.right - 1) >> CELL_SHIFT),
                               .top = (uint16_t)((bounds.top - 1) >> CELL_SHIFT)};
    if ((cells.right - cells.left + 1) * (cells.top - cells.bottom + 1) > MOST_CELLS)
        return false;
    if (sorter->group_count == MOST_GROUPS || sorter->draw_count == MOST_DRAWS ||
        sorter->mark_count > MOST_MARKS - MOST_CELLS)
        drain(sorter);

    const uint32_t first_mark = sorter->mark_count;
    const uint64_t state = state_of(list, &command->draw);
    const uint32_t group = find_group(sorter, state, mark_cells(sorter, bounds, cells));
    for (uint32_t i = first_mark; i < sorter->mark_count; i++)
        sorter->marks[i].group = (uint16_t)group;
    join_group(sorter, index, group, state);
    return true;
}

const uint32_t *reorder_commands(Gpu *gpu, const CommandList *list)
{
    if (list->bounded_draws < FEWEST_WORTH_SORTING)
        return NULL;
    if (!gpu->sorter)
        gpu->sorter = calloc(1, sizeof *gpu->sorter);
    Sorter *sorter = gpu->sorter;
    const uint32_t count = commands_count(list);
    uint32_t *order = sorter ? bytes_scratch(&sorter->order, count, sizeof *order) : NULL;
    if (!order)
        return NULL;

    sorter->out = order;
    for (uint32_t i = 0; i < count; i++) {
        if (!hold(sorter, list, i)) {
            drain(sorter);
            *sorter->out++ = i;
        }
    }
    drain(sorter);
    assert(sorter->out == order + count);
    return order;
}

void reorder_release(Gpu *gpu)
{
    if (gpu->sorter)
        bytes_free(&gpu->sorter->order);
    free(gpu->sorter);
}
