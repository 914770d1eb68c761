/* The fixed pipeline as programs for the back end: one for each shader key. */
#pragma once

#include "ffp/key.h"
#include "util/table.h"
#include "vk/gpu.h"

/* One user at a time. */
typedef struct FixedPrograms {
    Gpu *gpu;
    const GpuModule *vertex, *clipping_vertex, *expanding_vertex, *smooth_fragment, *flat_fragment;
    Table table;
} FixedPrograms;

MUST_CHECK bool fixed_programs_init(FixedPrograms *programs, Gpu *gpu);
void fixed_programs_release(FixedPrograms *programs);

/* Valid until the next call. NULL when out of memory. */
GpuProgram *fixed_program(FixedPrograms *programs, const ShaderKey *key);

/* Whether to ask for a key, when a smaller one can do its work with `extra_draws`. Not until those add up to
 * what building costs, unless neither is built and they are many. */
bool fixed_program_pays(FixedPrograms *programs, const ShaderKey *key, const ShaderKey *other,
                        uint32_t extra_draws);
