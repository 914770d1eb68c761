/* The cache file: a header, the recipes of the pipelines that a program has used, and the driver's own data.
 * Nothing here needs the lock. */
#pragma once

#include "vk/pipeline/compile.h"

enum { PIPELINE_FILE_MOST_RECIPES = 1024, PIPELINE_FILE_MOST_BYTES = 32 << 20 };

typedef struct PipelineFileHeader {
    uint64_t checksum; /* of all that follows it */
    uint64_t identity; /* of the library, the device and its capabilities */
    uint64_t recipe_count;
} PipelineFileHeader;

typedef struct Recipe {
    ProgramKey program;
    PipelineState state;
} Recipe;

typedef struct PipelineFile {
    const Recipe *recipes;
    size_t recipe_count;
    const void *driver_data;
    size_t driver_size;
} PipelineFile;

/* Points into aligned `data`. All zero if the file is damaged or foreign. */
PipelineFile pipeline_file_parse(const uint8_t *data, size_t size, uint64_t identity);

/* Points into `contents`, which the caller frees. All zero if there is no sound file. */
PipelineFile pipeline_file_read(const Gpu *gpu, Bytes *contents);

/* Gives back the memory of the driver's data. */
void pipeline_file_keep_recipes(PipelineFile *file, Bytes *contents);

/* Logs a failure. Blocks. */
void pipeline_file_write(Gpu *gpu, const Bytes *recipes, VkPipelineCache driver_cache);
