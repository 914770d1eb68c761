/* The two loops that every index of an indexed draw goes through, with SSE2 or NEON where there is one.
 * Indices have any alignment. */
#pragma once

#include "geometry/primitive.h"

/* `size` is 1, 2 or 4, and `count` is not zero. */
ElementRange indices_range(const void *indices, uint32_t size, uint32_t count);

/* Adds `bias` to each index, keeping the low 16 bits. `size` is 2 or 4. */
void indices_rebase(uint16_t *out, const void *indices, uint32_t size, uint32_t count, uint32_t bias);

/* The same in plain C. The others use them for what is left over. */
ElementRange indices_range_portable(const void *indices, uint32_t size, uint32_t count);
void indices_rebase_portable(uint16_t *out, const void *indices, uint32_t size, uint32_t count,
                             uint32_t bias);
