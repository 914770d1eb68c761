#include "vk/record/utility.h"

#include "vk/record/draw.h"
#include <spirv/blit_color_fragment.h>
#include <spirv/blit_depth_fragment.h>
#include <spirv/blit_depth_sample_fragment.h>
#include <spirv/blit_stencil_fragment.h>
#include <spirv/blit_stencil_sample_fragment.h>
#include <spirv/cover_vertex.h>
#include <spirv/first_depth_fragment.h>
#include <spirv/first_stencil_fragment.h>
#include <spirv/present_fragment.h>
#include <spirv/present_srgb_fragment.h>
#include <spirv/present_vertex.h>
#include <spirv/scale_fragment.h>
#include <spirv/sum_fragment.h>
#include <spirv/total_fragment.h>

typedef struct Code {
    const uint32_t *words;
    size_t size;
} Code;

#define CODE(name)                                         \
    {                                                      \
        .words = name##_spirv, .size = sizeof name##_spirv \
    }

static const struct {
    const char *name;
    Code stages[GPU_STAGE_COUNT];
    uint32_t source_count;
} utilities[] = {
    [UTILITY_SCALE] = {"scaled copy", {CODE(cover_vertex), CODE(scale_fragment)}, 1},
    [UTILITY_SUM] = {"weighted sum", {CODE(cover_vertex), CODE(sum_fragment)}, 2},
    [UTILITY_TOTAL] = {"sums of blocks", {CODE(cover_vertex), CODE(total_fragment)}, 2},
    [UTILITY_FIRST_DEPTH] = {"first depth sample", {CODE(cover_vertex), CODE(first_depth_fragment)}, 1},
    [UTILITY_FIRST_STENCIL] = {"first stencil sample", {CODE(cover_vertex), CODE(first_stencil_fragment)}, 1},
    [UTILITY_BLIT_COLOR] = {"blit", {CODE(cover_vertex), CODE(blit_color_fragment)}, 1},
    [UTILITY_BLIT_DEPTH] = {"blit of depth", {CODE(cover_vertex), CODE(blit_depth_fragment)}, 1},
    [UTILITY_BLIT_DEPTH_SAMPLE] = {"blit of a depth sample",
                                   {CODE(cover_vertex), CODE(blit_depth_sample_fragment)},
                                   1},
    [UTILITY_BLIT_STENCIL] = {"blit of stencil", {CODE(cover_vertex), CODE(blit_stencil_fragment)}, 1},
    [UTILITY_BLIT_STENCIL_SAMPLE] = {"blit of a stencil sample",
                                     {CODE(cover_vertex), CODE(blit_stencil_sample_fragment)},
                                     1},
    [UTILITY_PRESENT] = {"present", {CODE(present_vertex), CODE(present_fragment)}, 1},
    [UTILITY_PRESENT_SRGB] = {"present as sRGB", {CODE(present_vertex), CODE(present_srgb_fragment)}, 1},
};

/* Needs the lock not to be held. */
static GpuProgram *create_program(Gpu *gpu, Utility utility)
{
    GpuProgramDesc desc = {.layout.texture_slots = BIT(utilities[utility].source_count) - 1,
                           .name = utilities[utility].name};
    for (unsigned stage = 0; stage < GPU_STAGE_COUNT; stage++) {
        const Code *code = &utilities[utility].stages[stage];
        desc.stages[stage] = gpu_module(gpu, code->words, code->size);
        if (!desc.stages[stage])
            return NULL;
    }
    return gpu_program_create(gpu, &desc);
}

static GpuProgram *program_of(GpuRecorder *recorder, Utility utility)
{
    if (!recorder->utilities[utility]) {
        device_unlock(recorder->gpu);
        recorder->utilities[utility] = create_program(recorder->gpu, utility);
        device_lock(recorder->gpu);
    }
    return recorder->utilities[utility];
}

static bool writes_stencil(Utility utility)
{
    return utility == UTILITY_BLIT_STENCIL || utility == UTILITY_BLIT_STENCIL_SAMPLE;
}

static GpuTexture texture_of(const UtilityDraw *draw, GpuPlane plane)
{
    const bool is_stencil = draw->utility == UTILITY_FIRST_STENCIL || writes_stencil(draw->utility);
    return (GpuTexture){
        .image = plane.image,
        .base_level = (uint8_t)plane.level,
        .level_count = 1,
        .view = is_stencil ? GPU_VIEW_STENCIL : GPU_VIEW_PLANE,
        .face = (uint8_t)plane.layer,
        .sampler = {.linear_min = draw->linear,
                    .linear_mag = draw->linear,
                    .wrap = {GPU_WRAP_EDGE, GPU_WRAP_EDGE, GPU_WRAP_EDGE}},
    };
}

static RasterKey raster_of(const UtilityDraw *draw, bool is_color)
{
    RasterKey raster = {.topology = TOPOLOGY_TRIANGLES, .blend = draw->blend != UTILITY_REPLACES};
    if (is_color) {
        raster.color_mask = MASK_RGBA;
    } else if (writes_stencil(draw->utility)) {
        raster.stencil_test = true;
        raster.stencil[0] = raster.stencil[1] =
            (StencilFace){.compare = COMPARE_ALWAYS, .pass = STENCIL_REPLACE};
    } else {
        raster.depth_test = raster.depth_write = true;
        raster.depth_compare = COMPARE_ALWAYS;
    }
    if (draw->blend == UTILITY_OVERLAYS) {
        raster.color = (BlendEquation){.source = BLEND_SRC_ALPHA, .destination = BLEND_ONE_MINUS_SRC_ALPHA};
        raster.alpha = (BlendEquation){.source = BLEND_ZERO, .destination = BLEND_ONE};
    } else if (draw->blend == UTILITY_ADDS) {
        raster.color = raster.alpha = (BlendEquation){.source = BLEND_ONE, .destination = BLEND_ONE};
    }
    return raster;
}

bool utility_draw(GpuRecorder *recorder, const UtilityDraw *draw)
{
    const GpuImageDesc *desc = &draw->to.image->desc;
    const VkExtent3D extent = level_extent(desc, draw->to.level);
    const Rect whole = {.width = (int32_t)extent.width, .height = (int32_t)extent.height};
    const bool is_color = format_aspects(desc->format) == GPU_ASPECT_COLOR;
    GpuState state = {
        .changed = GPU_CHANGED_ALL,
        .program = program_of(recorder, draw->utility),
        .raster = raster_of(draw, is_color),
        .pushed = &draw->constants,
        .pushed_bytes = sizeof draw->constants,
        .target = {.color_count = is_color,
                   .width = extent.width,
                   .height = extent.height,
                   .samples = desc->samples},
        .dynamic = {.viewport = draw->rect,
                    .scissor = rect_intersect(draw->rect, whole),
                    .depth_far = 1,
                    .line_width = 1,
                    .stencil = {draw->stencil, draw->stencil}},
    };
    if (!state.program)
        return false;
    *(is_color ? &state.target.colors[0] : &state.target.depth) = draw->to;
    for (uint32_t i = 0; i < utilities[draw->utility].source_count; i++)
        state.textures[i] = texture_of(draw, draw->sources[i]);

    /* cover.vert takes the turns from the first vertex's number. */
    const GpuDraw cover = {
        .first_vertex = 8 * draw->quarter_turns,
        .count = 6,
        .instances = 1,
        .replaces_color = is_color && !state.raster.blend && rect_equal(state.dynamic.scissor, whole),
    };
    return draw_record(recorder, &state, &cover);
}
