/* Locked arrays are streamed once for all passes. Quake 3 engines change and enable arrays while they are
 * locked, so a lock is only a hint: a pass reuses what is still equal to a copy on the host. */
#pragma once

#include "geometry/aggregate.h"
#include "geometry/primitive.h"
#include "gl/gl.h"

typedef struct LockedBinding {
    GpuSpan span; /* with a reference; it has no buffer if nothing is kept */
    Aggregate aggregate;
    ElementRange range;
    Bytes copy;
} LockedBinding;

/* Zeroed is empty. */
typedef struct LockedArrays {
    uint32_t draws;      /* under the present lock */
    uint32_t lone_locks; /* in a row, that had one draw or none */
    LockedBinding bindings[4];
} LockedArrays;

/* Counts a draw under a lock, and says whether keeping its vertices is likely to pay. */
bool locked_note_draw(LockedArrays *locked, ElementRange range);

/* Where a binding's vertices, from the range's first on, already are. It has no buffer if they are not. */
GpuSpan locked_find(const LockedArrays *locked, const FetchPlan *plan, unsigned binding, ElementRange range);

/* Remembers that they have been streamed to a span, if there is memory for that. */
void locked_keep(LockedArrays *locked, const FetchPlan *plan, unsigned binding, ElementRange range,
                 GpuSpan span);

void locked_unlock(LockedArrays *locked);
void locked_release(LockedArrays *locked);
