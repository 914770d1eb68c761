/* Groups a pass's small draws by state. Sprites and particles often change texture or blending at every quad;
 * a draw may move ahead to join its like, past any draws that touch none of its pixels. */
#pragma once

#include "vk/device/device.h"
#include "vk/record/commands.h"

/* The commands' indices, in an order that draws the same; valid until the next call. NULL if they are best
 * left as they are, or when out of memory. */
const uint32_t *reorder_commands(Gpu *gpu, const CommandList *list);

void reorder_release(Gpu *gpu);
