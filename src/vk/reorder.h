/* Groups a pass's small draws by state. Sprites and particles often change texture or blending at every quad;
 * a draw may move ahead to join its like, past any draws that touch none of its pixels. */
#pragma once

#include "util/bytes.h"

/* Zeroed is empty. */
typedef struct Reorderer {
    Bytes commands, workspace;
} Reorderer;

/* Replaces held commands by others that draw the same. When out of memory they stay as they are. */
void reorder_commands(Reorderer *reorderer, Bytes *commands);
