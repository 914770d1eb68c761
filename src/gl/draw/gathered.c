#include "gl/draw/gathered.h"

#include "gl/draw/validate.h"

static VertexArrays describe_arrays(const Immediate *immediate)
{
    VertexArrays arrays = {.mask = immediate->attrib_mask};
    const Vec4 *first = immediate->start;
    for (uint32_t rest = immediate->attrib_mask; rest; first++)
        arrays.arrays[take_bit(&rest)] = (VertexArray){
            .data = (const uint8_t *)first, .stride = immediate->vertex_size, .type = GL_FLOAT, .size = 4};
    return arrays;
}

static const MaterialChange *material_changes(const Immediate *immediate, uint32_t *count)
{
    *count = (uint32_t)(immediate->materials.size / sizeof(MaterialChange));
    return (const MaterialChange *)immediate->materials.data;
}

/* Each vertex is followed by its materials. */
static void write_with_materials(const GlContext *ctx, uint8_t *out, uint32_t count, size_t material_bytes)
{
    const Immediate *immediate = &ctx->drawing.immediate;
    const size_t size = immediate->vertex_size;
    uint32_t change = 0, change_count;
    const MaterialChange *changes = material_changes(immediate, &change_count);
    SurfaceColors colors[2];
    for (uint32_t i = 0; i < count; i++, out += size + material_bytes) {
        const uint32_t before = change;
        while (change < change_count && changes[change].vertex <= i)
            change++;
        for (unsigned face = 0; change != before && face < material_bytes / sizeof *colors; face++)
            colors[face] = draw_surface_colors(ctx, changes[change - 1].materials, face);
        memcpy(out, (const uint8_t *)immediate->start + i * size, size);
        memcpy(out + size, colors, material_bytes);
    }
}

void gathered_draw(GlContext *ctx, uint32_t count)
{
    Immediate *immediate = &ctx->drawing.immediate;
    InputState input = immediate->input;
    input.projective = (uint8_t)ctx->drawing.projective;
    immediate->had_materials = immediate->materials.size;
    if (immediate->had_materials) {
        const bool has_back = ctx->lighting.two_side && input.topology == TOPOLOGY_TRIANGLES;
        input.material_bytes = (uint8_t)(sizeof(SurfaceColors) << has_back);
        input.layout.strides[0] += input.material_bytes;
    }

    const Elements elements = {.count = count};
    const uint16_t *counters = NULL;
    if (assembly_needs_counters(ctx, (Assembly)input.assembly, immediate->mode, count)) {
        const VertexArrays arrays = describe_arrays(immediate);
        counters = assembly_count_stipple(ctx, &arrays.arrays[ATTRIB_POSITION], &elements);
        if (!counters)
            return;
    }
    if (!batch_prepare(ctx, &input) || !batch_reserve(ctx, count))
        return;
    if (input.material_bytes)
        write_with_materials(ctx, batch_room(ctx, 0).start, count, input.material_bytes);
    else
        memcpy(batch_room(ctx, 0).start, immediate->start, (size_t)count * immediate->vertex_size);
    batch_add(ctx, immediate->mode, &elements, 0, count, counters);
}

void gathered_feed_back(GlContext *ctx)
{
    const Immediate *immediate = &ctx->drawing.immediate;
    const VertexArrays arrays = describe_arrays(immediate);
    SoftwareDraw draw = {.mode = immediate->mode, .arrays = &arrays, .count = immediate->vertex_count};
    draw.materials = material_changes(immediate, &draw.material_count);
    software_draw(ctx, &draw);
}
