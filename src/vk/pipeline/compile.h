/* A program and fixed state become a VkPipeline. Nothing here needs the lock. */
#pragma once

#include "vk/pipeline/program.h"
#include "vk/pipeline/render_pass.h"

/* All that a pipeline is built from, but for its program. Compared as bytes. */
typedef struct PipelineState {
    VertexLayout vertex;
    RasterKey raster; /* without what is dynamic */
    PassFormat pass;
    uint32_t unused; /* pads it to eight bytes */
} PipelineState;

/* Null on failure. Blocks. */
VkPipeline pipeline_compile(Gpu *gpu, const GpuProgram *program, const PipelineState *state,
                            VkRenderPass render_pass, VkPipelineCache driver_cache);

/* For a debugger: "triangles, 2 lights, depth test". `program_name` may be NULL. */
void pipeline_describe(const char *program_name, const RasterKey *raster, char *text, size_t size);
