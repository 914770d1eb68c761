/* Pipelines: found by key, built on demand or by a worker, and remembered from run to run. */
#pragma once

#include "util/os.h"
#include "vk/descriptors.h"
#include "vk/pass.h"

typedef enum Program {
    PROGRAM_FIXED,
    PROGRAM_SUM,
    PROGRAM_TOTAL,
    PROGRAM_FIRST_DEPTH,
    PROGRAM_FIRST_STENCIL,
    PROGRAM_PRESENT,
    PROGRAM_PRESENT_SRGB,
    PROGRAM_COUNT,
} Program;

/* All that a pipeline is built from. Compared as bytes. */
typedef struct Recipe {
    PipelineKey key;
    PassFormat pass;
    uint32_t program; /* a Program */
} Recipe;

typedef enum BuildState { BUILD_NONE, BUILD_QUEUED, BUILD_RUNNING, BUILD_DONE } BuildState;

typedef struct Pipeline {
    CacheEntry entry;
    Recipe recipe;
    Layout *layout;
    VkRenderPass render_pass;
    VkPipeline handle;
    _Atomic BuildState state;
    struct Pipeline *next_queued;
} Pipeline;

typedef struct Pipelines {
    Cache cache;
    int mode; /* a ShaderMode other than automatic */
    VkPipelineCache driver_cache;
    bool unsaved;

    /* The lock guards the queue, and the states of the pipelines in it. */
    Mutex lock;
    Condition changed;
    Pipeline *queue;
    Thread worker;
    bool has_worker, stopping;
} Pipelines;

MUST_CHECK bool pipelines_init(Gpu *gpu);

/* Ends the worker, and saves the cache. Pipelines can still be found. */
void pipelines_stop(Gpu *gpu);
void pipelines_release(Gpu *gpu);

/* A built pipeline that draws the key, once the dynamic part of that is set: its own, or for the time being a
 * generic one. */
Pipeline *pipeline_find(Gpu *gpu, Program program, const PipelineKey *key, PassFormat pass);

/* Has the worker build a recipe that an earlier run used. */
void pipeline_prefetch(Gpu *gpu, const Recipe *recipe);

/* Needs no lock. */
MUST_CHECK bool pipeline_compile(Gpu *gpu, Pipeline *pipeline);

/* Changes with the shaders. */
uint64_t pipeline_shader_hash(void);

/* Creates the driver's cache, from the file if that is sound, and prefetches the file's recipes. */
MUST_CHECK bool pipeline_file_load(Gpu *gpu);
void pipeline_file_save(Gpu *gpu);
