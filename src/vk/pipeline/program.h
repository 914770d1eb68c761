/* Shader modules, and the programs made of them. */
#pragma once

#include "vk/pipeline/descriptors.h"

struct GpuModule {
    struct GpuModule *next;
    const uint32_t *spirv;
    size_t size;
    uint64_t hash;
};

/* Says what a program is, in this run or another. Compared as bytes. */
typedef struct ProgramKey {
    uint64_t modules[GPU_STAGE_COUNT]; /* their hashes */
    GpuProgramLayout layout;
    uint32_t constant_count;
    uint32_t constants[GPU_MAX_CONSTANTS];
} ProgramKey;

struct GpuProgram {
    CacheEntry entry;
    Gpu *gpu;
    ProgramKey key;
    uint64_t id;
    const GpuModule *stages[GPU_STAGE_COUNT];
    const Layout *layout;

    /* A program that was made from its key alone gets these when it is first asked for. */
    GpuProgram *stand_in; /* with a hold, or NULL */
    uint32_t first_pushed;
    char *name; /* or NULL */
};

MUST_CHECK bool programs_init(Gpu *gpu);
void programs_release(Gpu *gpu);

/* `is_new` tells whether this call has added it. */
const GpuModule *module_find(Gpu *gpu, const uint32_t *spirv, size_t size, bool *is_new);

/* The caller gets no hold. NULL when out of memory, or if a module is unknown. */
GpuProgram *program_find(Gpu *gpu, const ProgramKey *key);
