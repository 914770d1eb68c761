#include <string.h>

#include "fuzz/input.h"
#include "util/table.h"
#include "vk/pipeline/file.h"

/* What is accepted lies within the file, and one changed bit has it refused. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    uint8_t *bytes = take_block(&(Input){data, size}, size);
    PipelineFileHeader header = {0};
    if (size >= sizeof header) {
        memcpy(&header, bytes, sizeof header);
        header.checksum = hash_bytes(bytes + sizeof header.checksum, size - sizeof header.checksum);
        memcpy(bytes, &header, sizeof header);
    }
    const PipelineFile file = pipeline_file_parse(bytes, size, header.identity);
    if (file.recipes) {
        char text[96];
        INSIST(sizeof header + file.recipe_count * sizeof(Recipe) + file.driver_size == size);
        for (size_t i = 0; i < file.recipe_count; i++) {
            pipeline_describe(NULL, &file.recipes[i].state.raster, text, sizeof text);
        }
        INSIST(!pipeline_file_parse(bytes, size, header.identity + 1).recipes);
        bytes[header.checksum % size] ^= 1;
        INSIST(!pipeline_file_parse(bytes, size, header.identity).recipes);
    }
    free(bytes);
    return 0;
}
