#include "vk/pipeline/pipeline.h"

#include <stdlib.h>

#include "util/exit.h"
#include "vk/pipeline/dynamic.h"
#include "vk/pipeline/file.h"

enum { MOST_PIPELINES = 4096, WEIGHT_OF_PIPELINE = 64 << 10 };

typedef struct Pipelines {
    Cache cache;
    VkPipelineCache driver_cache;
    Bytes file;
    PipelineFile earlier; /* what the last run left; points into `file` */
    bool unsaved;
    unsigned building;

    Condition changed; /* the queue, or a pipeline's state */
    Pipeline *queue;   /* the newest request first */
    Thread worker;
    bool has_worker, stopping;
} Pipelines;

/* Building */

static void announce(Gpu *gpu, const Pipeline *pipeline)
{
    if (!gpu->caps.labels && !log_enabled(LOG_DEBUG))
        return;
    char name[512];
    pipeline_describe(pipeline->program->name, &pipeline->key.state.raster, name, sizeof name);
    device_name(gpu, VK_OBJECT_TYPE_PIPELINE, (uint64_t)pipeline->handle, name);
    log_message(LOG_DEBUG, "built a pipeline: %s", name);
}

/* The caller has a hold. A failure leaves the pipeline to be tried again. */
static void build(Gpu *gpu, Pipeline *pipeline)
{
    pipeline->state = BUILD_NONE;
    if (gpu->abandoned)
        return;
    pipeline->state = BUILD_RUNNING;
    gpu->pipelines->building++;
    device_unlock(gpu);
    VkPipeline handle = pipeline_compile(gpu, pipeline->program, &pipeline->key.state, pipeline->render_pass,
                                         gpu->pipelines->driver_cache);
    exit_get_ahead();
    device_lock(gpu);
    gpu->pipelines->building--;
    pipeline->handle = handle;
    pipeline->state = handle ? BUILD_DONE : BUILD_NONE;
    if (handle)
        announce(gpu, pipeline);
    condition_broadcast(&gpu->pipelines->changed);
}

static void *work(void *argument)
{
    Gpu *gpu = argument;
    Pipelines *pipelines = gpu->pipelines;
    device_lock(gpu);
    while (!pipelines->stopping) {
        Pipeline *pipeline = pipelines->queue;
        if (!pipeline) {
            condition_wait(&pipelines->changed, &gpu->lock);
            continue;
        }
        pipelines->queue = pipeline->next_queued;
        build(gpu, pipeline);
        resource_release(gpu, &pipeline->entry.resource);
    }
    device_unlock(gpu);
    return NULL;
}

/* False if there can be no worker. */
static bool enqueue(Gpu *gpu, Pipeline *pipeline)
{
    Pipelines *pipelines = gpu->pipelines;
    if (!pipelines->has_worker && !pipelines->stopping && !gpu->exiting)
        pipelines->has_worker = thread_start(&pipelines->worker, "pumice-shaders", work, gpu);
    if (!pipelines->has_worker)
        return false;
    if (pipeline->state == BUILD_NONE) {
        resource_hold(&pipeline->entry.resource);
        pipeline->state = BUILD_QUEUED;
        pipeline->next_queued = pipelines->queue;
        pipelines->queue = pipeline;
        condition_broadcast(&pipelines->changed);
    }
    return true;
}

static void dequeue(Gpu *gpu, Pipeline *pipeline)
{
    Pipeline **link = &gpu->pipelines->queue;
    while (*link != pipeline)
        link = &(*link)->next_queued;
    *link = pipeline->next_queued;
    pipeline->state = BUILD_NONE;
    resource_release(gpu, &pipeline->entry.resource);
}

static Pipeline *held(Pipeline *pipeline)
{
    resource_hold(&pipeline->entry.resource);
    return pipeline;
}

/* Gives a hold on the pipeline, or NULL. */
static Pipeline *build_now(Gpu *gpu, Pipeline *pipeline)
{
    held(pipeline);
    while (pipeline->state == BUILD_RUNNING)
        condition_wait(&gpu->pipelines->changed, &gpu->lock);
    if (pipeline->state == BUILD_QUEUED)
        dequeue(gpu, pipeline);
    if (pipeline->state == BUILD_NONE)
        build(gpu, pipeline);
    if (pipeline->state == BUILD_DONE)
        return pipeline;
    resource_release(gpu, &pipeline->entry.resource);
    return NULL;
}

/* Finding */

static void destroy(Gpu *gpu, Resource *resource)
{
    Pipeline *pipeline = (Pipeline *)resource;
    vkDestroyPipeline(gpu->device, pipeline->handle, NULL);
    resource_release(gpu, &pipeline->program->entry.resource);
    free(pipeline);
}

COLD static Pipeline *add(Gpu *gpu, GpuProgram *program, const PipelineKey *key)
{
    Pipelines *pipelines = gpu->pipelines;
    VkRenderPass render_pass = render_pass_find(gpu, &(RenderPassKey){.format = key->state.pass});
    Pipeline *pipeline = render_pass ? malloc(sizeof *pipeline) : NULL;
    if (!pipeline)
        return NULL;
    *pipeline = (Pipeline){
        .entry.resource = {.holds = 1, .bytes = WEIGHT_OF_PIPELINE, .destroy = destroy},
        .key = *key,
        .program = program,
        .render_pass = render_pass,
    };
    resource_hold(&program->entry.resource);
    if (!cache_add(gpu, &pipelines->cache, &pipeline->entry, &pipeline->key, sizeof *key))
        return NULL;
    pipelines->unsaved = true;
    gpu->counters.pipelines_built++;
    gpu->counters.pipelines = pipelines->cache.table.count;
    return pipeline;
}

/* Sets the key's program. */
static Pipeline *find_or_add(Gpu *gpu, GpuProgram *program, PipelineKey *key)
{
    key->program = program->id;
    Pipeline *pipeline = cache_find(&gpu->pipelines->cache, key, sizeof *key);
    return pipeline ? pipeline : add(gpu, program, key);
}

Pipeline *pipeline_find(Gpu *gpu, const GpuState *state, PassFormat pass)
{
    PipelineKey key = {.state = {.vertex = state->vertex,
                                 .raster = dynamic_strip(gpu->features.dynamic_level, &state->raster),
                                 .pass = pass}};
    GpuProgram *program = state->program, *stand_in = program->stand_in;
    if (stand_in && gpu->habits.shaders == SHADERS_GENERIC)
        program = stand_in;
    Pipeline *pipeline = find_or_add(gpu, program, &key);
    if (!pipeline)
        return NULL;
    if (LIKELY(pipeline->state == BUILD_DONE))
        return held(pipeline);

    /* A stand-in takes far longer to build than what it stands in for, so no draw waits for one. The first
     * draw of its family waits for its own pipeline, and has the stand-in built for those to come. */
    const bool in_background = stand_in && gpu->habits.shaders == SHADERS_BACKGROUND;
    Pipeline *general = in_background ? find_or_add(gpu, stand_in, &key) : NULL;
    if (general && general->state == BUILD_DONE && enqueue(gpu, pipeline))
        return held(general);
    if (general)
        enqueue(gpu, general);
    return build_now(gpu, pipeline);
}

/* From run to run */

/* Has the worker build the last run's pipelines that were waiting only for this module. */
static void prefetch(Gpu *gpu, const GpuModule *module)
{
    Pipelines *pipelines = gpu->pipelines;
    const bool was_unsaved = pipelines->unsaved;
    for (size_t i = 0; i < pipelines->earlier.recipe_count; i++) {
        const Recipe *recipe = &pipelines->earlier.recipes[i];
        const uint64_t *modules = recipe->program.modules;
        if (modules[GPU_STAGE_VERTEX] != module->hash && modules[GPU_STAGE_FRAGMENT] != module->hash)
            continue;
        GpuProgram *program = program_find(gpu, &recipe->program);
        Pipeline *pipeline =
            program ? find_or_add(gpu, program, &(PipelineKey){.state = recipe->state}) : NULL;
        if (pipeline)
            enqueue(gpu, pipeline);
    }
    pipelines->unsaved = was_unsaved;
}

const GpuModule *gpu_module(Gpu *gpu, const uint32_t *spirv, size_t size)
{
    device_lock(gpu);
    bool is_new;
    const GpuModule *module = module_find(gpu, spirv, size, &is_new);
    /* A recipe has no name, and a capture needs one. */
    if (is_new && gpu->habits.shaders == SHADERS_BACKGROUND && !gpu->renderdoc)
        prefetch(gpu, module);
    device_unlock(gpu);
    return module;
}

/* As many as there is room and memory for. */
static void list_recipes(const Pipelines *pipelines, Bytes *out)
{
    uint32_t cursor = 0;
    for (unsigned i = 0; i < PIPELINE_FILE_MOST_RECIPES; i++) {
        const TableEntry *slot = table_next(&pipelines->cache.table, &cursor);
        Recipe *recipe = slot ? bytes_append(out, sizeof *recipe) : NULL;
        if (!recipe)
            return;
        const Pipeline *pipeline = slot->value;
        *recipe = (Recipe){.program = pipeline->program->key, .state = pipeline->key.state};
    }
}

void gpu_save_pipelines(Gpu *gpu)
{
    Pipelines *pipelines = gpu->pipelines;
    Bytes recipes = {0};
    device_lock(gpu);
    const bool needed = pipelines->unsaved && !gpu->lost;
    pipelines->unsaved = false;
    if (needed)
        list_recipes(pipelines, &recipes);
    device_unlock(gpu);
    if (needed)
        pipeline_file_write(gpu, &recipes, pipelines->driver_cache);
    bytes_free(&recipes);
}

bool pipelines_init(Gpu *gpu)
{
    Pipelines *pipelines = gpu->pipelines = malloc(sizeof *pipelines);
    if (!pipelines)
        return false;
    *pipelines = (Pipelines){.cache.limit = MOST_PIPELINES, .changed = CONDITION_INIT};
    pipelines->earlier = pipeline_file_read(gpu, &pipelines->file);
    const VkPipelineCacheCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_CACHE_CREATE_INFO,
        .initialDataSize = pipelines->earlier.driver_size,
        .pInitialData = pipelines->earlier.driver_data,
    };
    VkPipelineCache driver_cache;
    if (!VK_CALL(gpu, vkCreatePipelineCache, gpu->device, &info, NULL, &driver_cache))
        return false;
    pipelines->driver_cache = driver_cache;
    pipeline_file_keep_recipes(&pipelines->earlier, &pipelines->file);
    return true;
}

void pipelines_stop(Gpu *gpu)
{
    Pipelines *pipelines = gpu->pipelines;
    if (!pipelines || !pipelines->driver_cache)
        return;
    device_lock(gpu);
    const bool has_worker = pipelines->has_worker;
    pipelines->has_worker = false;
    pipelines->stopping = true;
    condition_broadcast(&pipelines->changed);
    device_unlock(gpu);
    if (has_worker)
        thread_join(pipelines->worker);

    device_lock(gpu);
    pipelines->stopping = false;
    device_unlock(gpu);
    gpu_save_pipelines(gpu);
}

void pipelines_wait(Gpu *gpu)
{
    device_lock(gpu);
    while (gpu->pipelines->building)
        condition_wait(&gpu->pipelines->changed, &gpu->lock);
    device_unlock(gpu);
}

void pipelines_release(Gpu *gpu)
{
    Pipelines *pipelines = gpu->pipelines;
    if (!pipelines)
        return;
    while (pipelines->queue)
        dequeue(gpu, pipelines->queue);
    cache_release(gpu, &pipelines->cache);
    vkDestroyPipelineCache(gpu->device, pipelines->driver_cache, NULL);
    bytes_free(&pipelines->file);
    free(pipelines);
}
