/* The cache file: a header, the recipes that a program has used, and the driver's own data. */
#pragma once

#include "vk/pipeline.h"

enum { PIPELINE_FILE_MOST_RECIPES = 1024, PIPELINE_FILE_MOST_BYTES = 32 << 20 };

typedef struct PipelineFileHeader {
    uint64_t checksum; /* of all that follows it */
    uint64_t identity; /* of the library, the device and its capabilities */
    uint64_t recipe_count;
} PipelineFileHeader;

typedef struct PipelineFile {
    const Recipe *recipes;
    size_t recipe_count;
    const void *driver_data;
    size_t driver_size;
} PipelineFile;

/* Points into aligned `data`. All zero if the file is damaged or foreign. */
PipelineFile pipeline_file_parse(const uint8_t *data, size_t size, uint64_t identity);
