#include <stdlib.h>

#include "util/options.h"
#include "vk/device.h"
#include "vk/dynamic.h"

static void destroy_pipeline(Gpu *gpu, Resource *resource)
{
    Pipeline *pipeline = (Pipeline *)resource;
    vkDestroyPipeline(gpu->device, pipeline->handle, NULL);
    free(pipeline);
}

/* Called and returns with the queue's lock held. A failure leaves the pipeline to be tried again. */
static void build(Gpu *gpu, Pipeline *pipeline)
{
    Pipelines *pipelines = &gpu->pipelines;
    pipeline->state = BUILD_RUNNING;
    mutex_unlock(&pipelines->lock);
    const bool built = pipeline_compile(gpu, pipeline);
    mutex_lock(&pipelines->lock);
    pipeline->state = built ? BUILD_DONE : BUILD_NONE;
    condition_broadcast(&pipelines->changed);
}

static void *work(void *argument)
{
    Gpu *gpu = argument;
    Pipelines *pipelines = &gpu->pipelines;
    mutex_lock(&pipelines->lock);
    while (!pipelines->stopping) {
        Pipeline *pipeline = pipelines->queue;
        if (pipeline) {
            pipelines->queue = pipeline->next_queued;
            build(gpu, pipeline);
        } else {
            condition_wait(&pipelines->changed, &pipelines->lock);
        }
    }
    mutex_unlock(&pipelines->lock);
    return NULL;
}

/* The newest request goes first. False if there can be no worker. */
static bool enqueue(Gpu *gpu, Pipeline *pipeline)
{
    Pipelines *pipelines = &gpu->pipelines;
    if (!pipelines->has_worker &&
        (pipelines->stopping ||
         !(pipelines->has_worker = thread_start(&pipelines->worker, "pumice-shaders", work, gpu))))
        return false;
    mutex_lock(&pipelines->lock);
    if (pipeline->state == BUILD_NONE) {
        pipeline->entry.pinned = true;
        pipeline->state = BUILD_QUEUED;
        pipeline->next_queued = pipelines->queue;
        pipelines->queue = pipeline;
        condition_broadcast(&pipelines->changed);
    }
    mutex_unlock(&pipelines->lock);
    return true;
}

static bool build_now(Gpu *gpu, Pipeline *pipeline)
{
    Pipelines *pipelines = &gpu->pipelines;
    mutex_lock(&pipelines->lock);
    while (pipeline->state == BUILD_RUNNING)
        condition_wait(&pipelines->changed, &pipelines->lock);
    if (pipeline->state == BUILD_QUEUED) {
        Pipeline **link = &pipelines->queue;
        while (*link != pipeline)
            link = &(*link)->next_queued;
        *link = pipeline->next_queued;
    }
    if (pipeline->state != BUILD_DONE)
        build(gpu, pipeline);
    mutex_unlock(&pipelines->lock);
    return pipeline->state == BUILD_DONE;
}

/* Lets the cache evict those that the worker has finished with. */
static void unpin_built(Pipelines *pipelines)
{
    uint32_t cursor = 0;
    for (const TableEntry *slot; (slot = table_next(&pipelines->cache.table, &cursor));) {
        Pipeline *pipeline = slot->value;
        pipeline->entry.pinned &= pipeline->state == BUILD_QUEUED || pipeline->state == BUILD_RUNNING;
    }
}

static Pipeline *find_or_add(Gpu *gpu, const Recipe *recipe)
{
    Pipelines *pipelines = &gpu->pipelines;
    Pipeline *pipeline = cache_find(gpu, &pipelines->cache, recipe, sizeof *recipe);
    if (pipeline)
        return pipeline;

    const uint32_t bindings =
        recipe->key.shader.texture_slots | (recipe->pass.reads_color ? BIT(BINDING_DESTINATION) : 0);
    if (!(pipeline = calloc(1, sizeof *pipeline)) ||
        !(pipeline->layout = descriptors_layout(gpu, bindings)) ||
        !(pipeline->render_pass = pass_of_format(gpu, recipe->pass))) {
        free(pipeline);
        return NULL;
    }
    pipeline->recipe = *recipe;
    pipelines->unsaved = true;
    gpu->counters.pipelines_built++;
    if (pipelines->cache.table.count >= pipelines->cache.limit)
        unpin_built(pipelines);
    return cache_add(gpu, &pipelines->cache, &pipeline->entry, &pipeline->recipe, sizeof *recipe,
                     destroy_pipeline);
}

static Pipeline *find_generic(Gpu *gpu, const Recipe *recipe)
{
    Recipe generic = *recipe;
    generic.key.shader = key_generalise(&recipe->key.shader);
    return find_or_add(gpu, &generic);
}

Pipeline *pipeline_find(Gpu *gpu, Program program, const PipelineKey *key, PassFormat pass)
{
    const Recipe *recipe = &(Recipe){
        {key->vertex, key->shader, dynamic_strip(gpu->features.dynamic_level, &key->raster)}, pass, program};
    const int mode = program == PROGRAM_FIXED ? gpu->pipelines.mode : SHADERS_SPECIALISED;
    Pipeline *pipeline = mode == SHADERS_GENERIC ? find_generic(gpu, recipe) : find_or_add(gpu, recipe);
    if (!pipeline || LIKELY(pipeline->state == BUILD_DONE))
        return pipeline;

    /* A generic pipeline takes far longer to build than a variant, so no draw waits for one. The first draw
     * of its family waits for the variant, and has the generic one built for those to come. */
    Pipeline *generic = mode == SHADERS_BACKGROUND ? find_generic(gpu, recipe) : NULL;
    if (generic && generic->state == BUILD_DONE && enqueue(gpu, pipeline))
        return generic;
    if (generic)
        enqueue(gpu, generic);
    return build_now(gpu, pipeline) ? pipeline : NULL;
}

void pipeline_prefetch(Gpu *gpu, const Recipe *recipe)
{
    Pipeline *pipeline = find_or_add(gpu, recipe);
    if (pipeline)
        enqueue(gpu, pipeline);
}

bool pipelines_init(Gpu *gpu)
{
    Pipelines *pipelines = &gpu->pipelines;
    pipelines->cache.limit = 4096;
    pipelines->mode = options()->shaders;

    /* A driver on the CPU compiles at a pipeline's first draw, which no worker can take over. */
    if (pipelines->mode == SHADERS_AUTO)
        pipelines->mode = gpu->caps.software ? SHADERS_SPECIALISED : SHADERS_BACKGROUND;
    const bool ok = pipeline_file_load(gpu);
    pipelines->unsaved = false;
    return ok;
}

static void save(Gpu *gpu)
{
    if (gpu->pipelines.unsaved && !gpu->lost)
        pipeline_file_save(gpu);
    gpu->pipelines.unsaved = false;
}

void pipelines_stop(Gpu *gpu)
{
    Pipelines *pipelines = &gpu->pipelines;
    if (pipelines->has_worker) {
        mutex_lock(&pipelines->lock);
        pipelines->stopping = true;
        condition_broadcast(&pipelines->changed);
        mutex_unlock(&pipelines->lock);
        thread_join(pipelines->worker);
        pipelines->has_worker = pipelines->stopping = false;
    }
    save(gpu);
}

void gpu_save_pipelines(Gpu *gpu)
{
    mutex_lock(&gpu->lock);
    save(gpu);
    mutex_unlock(&gpu->lock);
}

void pipelines_release(Gpu *gpu)
{
    cache_release(gpu, &gpu->pipelines.cache);
    vkDestroyPipelineCache(gpu->device, gpu->pipelines.driver_cache, NULL);
}
