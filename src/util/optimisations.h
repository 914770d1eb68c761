/* The optimisations that the disable option can turn off, to measure one or to rule it out. */
#pragma once

#include "util/base.h"

typedef enum Optimisation {
    OPTIMISE_MERGING = BIT(0),        /* draws with the same state become one */
    OPTIMISE_OBJECTS = BIT(1),        /* even if their matrices, material or colour differ */
    OPTIMISE_INSTANCING = BIT(2),     /* repeated calls of a list become instances */
    OPTIMISE_REORDERING = BIT(3),     /* small draws that do not overlap are grouped by state */
    OPTIMISE_RESUMING = BIT(4),       /* glBegin carries on from the last glEnd, without validation */
    OPTIMISE_ELEMENT_RUNS = BIT(5),   /* a run of glArrayElement becomes an indexed draw */
    OPTIMISE_SMALL_MESHES = BIT(6),   /* a list's smallest meshes are copied into the batch */
    OPTIMISE_SHORT_PASSES = BIT(7),   /* a CPU gets passes that fit its caches */
    OPTIMISE_FRAME_COPIES = BIT(8),   /* a CPU copies frames to the window */
    OPTIMISE_RENAMING = BIT(9),       /* a texture in use is written to a copy, and the pass goes on */
    OPTIMISE_LATE_VARIANTS = BIT(10), /* a CPU builds a variant for merged draws only once that pays */
} Optimisation;

/* The Optimisation bits that are on. Logs each name in the option that is not one. */
uint32_t optimisations_in_force(void);
