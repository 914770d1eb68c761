#include "vk/pipeline/file.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

/* Programs share this many files by the hash of their names, which bounds the folder. */
enum { FILE_COUNT = 64 };

static uint64_t identity_of(const Gpu *gpu)
{
    GpuCaps caps;
    memcpy(&caps, &gpu->caps, sizeof caps);
    caps.labels = false;
    const uint64_t parts[] = {
        hash_bytes(PUMICE_VERSION_STRING, sizeof PUMICE_VERSION_STRING),
        sizeof(Recipe) + sizeof(void *),
        hash_bytes(&caps, sizeof caps),
        gpu->features.driver_identity,
        gpu->features.dynamic_level,
        hash_bytes(program_name(), strlen(program_name())),
    };
    return hash_bytes(parts, sizeof parts);
}

static bool find_path(uint64_t identity, char path[PATH_MAX])
{
    char name[32];
    snprintf(name, sizeof name, "pumice/pipelines-%02u", (unsigned)(identity % FILE_COUNT));
    if (*options()->cache_dir)
        return snprintf(path, PATH_MAX, "%s%s", options()->cache_dir, strchr(name, '/')) < PATH_MAX;
    return user_path("XDG_CACHE_HOME", ".cache", name, path);
}

static uint64_t checksum_of(const uint8_t *data, size_t size)
{
    return hash_bytes(data + sizeof(uint64_t), size - sizeof(uint64_t));
}

/* Reading a bool whose byte is neither 0 nor 1 is undefined. */
static bool flags_are_sound(const Recipe *recipe)
{
    const RasterKey *raster = &recipe->state.raster;
    const GpuProgramLayout *layout = &recipe->program.layout;
    const bool *const flags[] = {
        &raster->clockwise,         &raster->depth_bias,
        &raster->depth_test,        &raster->depth_write,
        &raster->stencil_test,      &raster->blend,
        &raster->alpha_to_coverage, &recipe->state.pass.reads_color,
        &layout->reads_destination, &layout->signed_depth,
    };
    for (size_t i = 0; i < ARRAY_SIZE(flags); i++)
        if (*(const uint8_t *)flags[i] > 1)
            return false;
    return true;
}

static bool vertices_are_sound(const VertexLayout *layout)
{
    for (size_t i = 0; i < MAX_VERTEX_INPUTS; i++)
        if (VERTEX_FORMAT_TYPE(layout->inputs[i].format) >= COMPONENT_TYPE_END)
            return false;
    return layout->binding_count <= MAX_VERTEX_BINDINGS;
}

/* As far as a recipe's fields are flags or indices. */
static bool is_sound(const Recipe *recipe)
{
    const GpuProgramLayout *layout = &recipe->program.layout;
    return flags_are_sound(recipe) && vertices_are_sound(&recipe->state.vertex) &&
           recipe->state.raster.topology <= TOPOLOGY_STIPPLED_STRIPS &&
           recipe->state.pass.color_count <= ATTACHMENT_DEPTH && layout->texture_slots < BIT(TEXTURE_SLOTS) &&
           layout->storage_buffers <= STORAGE_BUFFERS;
}

PipelineFile pipeline_file_parse(const uint8_t *data, size_t size, uint64_t identity)
{
    const PipelineFileHeader *header = (const PipelineFileHeader *)data;
    if (size < sizeof *header || header->checksum != checksum_of(data, size) ||
        header->identity != identity ||
        header->recipe_count > MIN((size - sizeof *header) / sizeof(Recipe), PIPELINE_FILE_MOST_RECIPES))
        return (PipelineFile){0};
    const size_t count = (size_t)header->recipe_count, used = sizeof *header + count * sizeof(Recipe);
    for (size_t i = 0; i < count; i++)
        if (!is_sound((const Recipe *)(header + 1) + i))
            return (PipelineFile){0};
    return (PipelineFile){.recipes = (const Recipe *)(header + 1),
                          .recipe_count = count,
                          .driver_data = data + used,
                          .driver_size = size - used};
}

PipelineFile pipeline_file_read(const Gpu *gpu, Bytes *contents)
{
    const uint64_t identity = identity_of(gpu);
    char path[PATH_MAX];
    if (!find_path(identity, path) || !file_read(path, PIPELINE_FILE_MOST_BYTES, contents))
        return (PipelineFile){0};
    return pipeline_file_parse(contents->data, contents->size, identity);
}

void pipeline_file_keep_recipes(PipelineFile *file, Bytes *contents)
{
    if (!file->recipe_count) {
        *file = (PipelineFile){0};
        bytes_free(contents);
        return;
    }
    contents->size -= file->driver_size;
    bytes_trim(contents);
    *file = (PipelineFile){.recipes = (const Recipe *)(contents->data + sizeof(PipelineFileHeader)),
                           .recipe_count = file->recipe_count};
}

/* Data that has outgrown the file is left out, and starts afresh in the next run. */
static bool append_driver_data(Gpu *gpu, VkPipelineCache cache, Bytes *out)
{
    size_t size;
    if (!VK_CALL(gpu, vkGetPipelineCacheData, gpu->device, cache, &size, NULL))
        return false;
    if (size > PIPELINE_FILE_MOST_BYTES - out->size)
        return true;
    if (!bytes_reserve(out, out->size + size))
        return false;
    if (!VK_CALL(gpu, vkGetPipelineCacheData, gpu->device, cache, &size, out->data + out->size))
        return false;
    out->size += size;
    return true;
}

static bool serialise(Gpu *gpu, const Bytes *recipes, VkPipelineCache driver_cache, Bytes *out)
{
    PipelineFileHeader *header = bytes_append(out, sizeof *header + recipes->size);
    if (!header)
        return false;
    *header =
        (PipelineFileHeader){.identity = identity_of(gpu), .recipe_count = recipes->size / sizeof(Recipe)};
    if (recipes->size)
        memcpy(header + 1, recipes->data, recipes->size);
    if (!append_driver_data(gpu, driver_cache, out))
        return false;
    ((PipelineFileHeader *)out->data)->checksum = checksum_of(out->data, out->size);
    return true;
}

void pipeline_file_write(Gpu *gpu, const Bytes *recipes, VkPipelineCache driver_cache)
{
    char path[PATH_MAX];
    if (!find_path(identity_of(gpu), path))
        return;
    Bytes contents = {0};
    blocking_begin();
    if (!serialise(gpu, recipes, driver_cache, &contents) ||
        !file_replace(path, contents.data, contents.size))
        log_message(LOG_INFO, "could not write the pipeline cache %s", path);
    blocking_end();
    bytes_free(&contents);
}
