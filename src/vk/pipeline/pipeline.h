/* Pipelines: found by key, built on demand or by a worker, and remembered from run to run. */
#pragma once

#include "vk/pipeline/compile.h"

/* Compared as bytes. */
typedef struct PipelineKey {
    uint64_t program; /* its id */
    PipelineState state;
} PipelineKey;

typedef enum BuildState { BUILD_NONE, BUILD_QUEUED, BUILD_RUNNING, BUILD_DONE } BuildState;

typedef struct Pipeline {
    CacheEntry entry;
    PipelineKey key;
    GpuProgram *program; /* with a hold */
    VkRenderPass render_pass;
    VkPipeline handle;
    BuildState state;
    struct Pipeline *next_queued; /* the queue has a hold */
} Pipeline;

MUST_CHECK bool pipelines_init(Gpu *gpu);

/* Ends the worker, and saves the cache. Pipelines can still be found. Blocks, so the lock is not held. */
void pipelines_stop(Gpu *gpu);

/* Waits until no thread is building. Blocks likewise. */
void pipelines_wait(Gpu *gpu);

void pipelines_release(Gpu *gpu);

/* A built pipeline that draws a state, once the dynamic part of that is set. It may be that of the program's
 * stand-in. The caller gets a hold. The lock is released while a pipeline is built. */
Pipeline *pipeline_find(Gpu *gpu, const GpuState *state, PassFormat pass);
