/* What the sources of vertices have in common. */
#include "gl/draw/validate.h"

InputState input_of_arrays(const FetchPlan *plan, const VertexArrays *arrays)
{
    InputState input = {.layout = plan->layout};
    for (uint32_t units = input.layout.input_mask >> ATTRIB_TEXCOORD; units;) {
        const unsigned unit = take_bit(&units);
        input.projective |= arrays->arrays[ATTRIB_TEXCOORD + unit].size == 4 ? BIT(unit) : 0;
    }
    const ComponentType normal = VERTEX_FORMAT_TYPE(input.layout.inputs[ATTRIB_NORMAL].format);
    if (normal == COMPONENT_SSCALED8 || normal == COMPONENT_SSCALED16)
        input.normal_bytes = normal == COMPONENT_SSCALED8 ? 1 : 2;
    return input;
}

void drawing_note_current(GlContext *ctx)
{
    ctx->drawing.changed_attribs = ~0u;
    for (unsigned unit = 0; unit < MAX_TEXTURE_UNITS; unit++)
        ctx->drawing.projective |= ctx->current.attribs[ATTRIB_TEXCOORD + unit].w != 1 ? BIT(unit) : 0;
}

void drawing_init(GlContext *ctx)
{
    ctx->drawing.derived.stale = STALE_ALL;
    drawing_note_current(ctx);
}

void drawing_trim(GlContext *ctx)
{
    Drawing *drawing = &ctx->drawing;
    if (ctx->mode & MODE_BEGIN)
        return;
    Bytes *const blocks[] = {
        &drawing->immediate.scratch,  &drawing->immediate.materials,
        &drawing->immediate.elements, &drawing->fetcher.gathered,
        &drawing->counters,           &ctx->software.vertices,
        &ctx->software.lists,         &ctx->software.corners,
    };
    for (size_t i = 0; i < ARRAY_SIZE(blocks); i++)
        bytes_give_back(blocks[i]);
    batch_trim(ctx);
}

void drawing_release(GlContext *ctx)
{
    Drawing *drawing = &ctx->drawing;
    for (unsigned unit = 0; unit < MAX_TEXTURE_UNITS; unit++)
        gpu_image_unref(drawing->derived.textures[unit].image);
    bytes_free(&drawing->immediate.scratch);
    bytes_free(&drawing->immediate.materials);
    bytes_free(&drawing->immediate.elements);
    bytes_free(&drawing->fetcher.gathered);
    bytes_free(&drawing->counters);
    locked_release(&drawing->fetcher.locked);
}
