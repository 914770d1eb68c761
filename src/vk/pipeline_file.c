#include "vk/pipeline_file.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

#include "util/options.h"
#include "vk/device.h"

/* Programs share this many files by the hash of their names, which bounds the folder. */
enum { FILE_COUNT = 64 };

static uint64_t identity_of(const Gpu *gpu)
{
    GpuCaps caps;
    memcpy(&caps, &gpu->caps, sizeof caps);
    caps.labels = false;
    const uint64_t parts[] = {
        hash_bytes(PUMICE_VERSION_STRING, sizeof PUMICE_VERSION_STRING),
        pipeline_shader_hash(),
        sizeof(Recipe) + sizeof(void *),
        hash_bytes(&caps, sizeof caps),
        hash_bytes(gpu->properties.pipelineCacheUUID, VK_UUID_SIZE),
        gpu->properties.driverVersion,
        hash_bytes(program_name(), strlen(program_name())),
    };
    return hash_bytes(parts, sizeof parts);
}

static bool find_path(uint64_t identity, char path[PATH_MAX])
{
    const char *given = options()->cache_dir, *xdg = getenv("XDG_CACHE_HOME"), *home = getenv("HOME");
    const bool has_xdg = xdg && *xdg == '/';
    const char *root = *given ? given : has_xdg ? xdg : home;
    return root && *root &&
           snprintf(path, PATH_MAX, "%s%s/pipelines-%02u", root,
                    *given    ? ""
                    : has_xdg ? "/pumice"
                              : "/.cache/pumice",
                    (unsigned)(identity % FILE_COUNT)) < PATH_MAX;
}

static uint64_t checksum_of(const uint8_t *data, size_t size)
{
    return hash_bytes(data + sizeof(uint64_t), size - sizeof(uint64_t));
}

PipelineFile pipeline_file_parse(const uint8_t *data, size_t size, uint64_t identity)
{
    const PipelineFileHeader *header = (const PipelineFileHeader *)data;
    if (size < sizeof *header || header->checksum != checksum_of(data, size) ||
        header->identity != identity ||
        header->recipe_count > MIN((size - sizeof *header) / sizeof(Recipe), PIPELINE_FILE_MOST_RECIPES))
        return (PipelineFile){0};
    const size_t count = (size_t)header->recipe_count, used = sizeof *header + count * sizeof(Recipe);
    return (PipelineFile){(const Recipe *)(header + 1), count, data + used, size - used};
}

bool pipeline_file_load(Gpu *gpu)
{
    const uint64_t identity = identity_of(gpu);
    char path[PATH_MAX];
    Bytes bytes = {0};
    PipelineFile file = {0};
    if (find_path(identity, path) && file_read(path, PIPELINE_FILE_MOST_BYTES, &bytes))
        file = pipeline_file_parse(bytes.data, bytes.size, identity);

    const VkPipelineCacheCreateInfo info = {VK_STRUCTURE_TYPE_PIPELINE_CACHE_CREATE_INFO, NULL, 0,
                                            file.driver_size, file.driver_data};
    const bool ok =
        VK_CALL(gpu, vkCreatePipelineCache, gpu->device, &info, NULL, &gpu->pipelines.driver_cache);
    for (size_t i = 0; ok && gpu->pipelines.mode == SHADERS_BACKGROUND && i < file.recipe_count; i++)
        pipeline_prefetch(gpu, &file.recipes[i]);
    bytes_free(&bytes);
    return ok;
}

static bool serialise(Gpu *gpu, uint64_t identity, Bytes *out)
{
    PipelineFileHeader header = {.identity = identity};
    if (!bytes_append(out, sizeof header))
        return false;
    uint32_t cursor = 0;
    for (const TableEntry *slot; header.recipe_count < PIPELINE_FILE_MOST_RECIPES &&
                                 (slot = table_next(&gpu->pipelines.cache.table, &cursor));
         header.recipe_count++) {
        void *room = bytes_append(out, sizeof(Recipe));
        if (!room)
            return false;
        memcpy(room, &((const Pipeline *)slot->value)->recipe, sizeof(Recipe));
    }

    /* Driver data that has outgrown the file is left out, and starts afresh in the next run. */
    size_t size;
    if (!VK_CALL(gpu, vkGetPipelineCacheData, gpu->device, gpu->pipelines.driver_cache, &size, NULL))
        return false;
    if (size <= PIPELINE_FILE_MOST_BYTES - out->size) {
        if (!bytes_reserve(out, out->size + size) ||
            !VK_CALL(gpu, vkGetPipelineCacheData, gpu->device, gpu->pipelines.driver_cache, &size,
                     out->data + out->size))
            return false;
        out->size += size;
    }
    memcpy(out->data, &header, sizeof header);
    ((PipelineFileHeader *)out->data)->checksum = checksum_of(out->data, out->size);
    return true;
}

void pipeline_file_save(Gpu *gpu)
{
    const uint64_t identity = identity_of(gpu);
    char path[PATH_MAX];
    Bytes bytes = {0};
    if (find_path(identity, path) &&
        !(serialise(gpu, identity, &bytes) && file_replace(path, bytes.data, bytes.size)))
        log_message(LOG_INFO, "could not write the pipeline cache %s", path);
    bytes_free(&bytes);
}
