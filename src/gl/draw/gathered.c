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

/* How many vertices have the materials that a change gives, of the first `count`. */
static uint32_t reach_of(const Immediate *immediate, const MaterialChange *change, uint32_t count)
{
    const bool is_last =
        (const uint8_t *)(change + 1) == immediate->materials.data + immediate->materials.size;
    return (is_last ? count : MIN(change[1].vertex, count)) - MIN(change->vertex, count);
}

/* By its bit in InputState.carried. */
static const Vec4 *material_color(const Material materials[2], unsigned bit)
{
    _Static_assert(offsetof(Material, emission) == 3 * sizeof(Vec4), "they are in the order of TRACK_*");
    return (const Vec4 *)((const uint8_t *)&materials[bit / 4] + bit % 4 * sizeof(Vec4));
}

/* Most programs vary one colour, as glColorMaterial would. It can then be an attribute, in place of whole
 * materials in storage. Gives InputState.carried, or zero. */
static unsigned find_carried(const GlContext *ctx, uint32_t count, unsigned faces)
{
    const Immediate *immediate = &ctx->drawing.immediate;
    const Material *steady = ctx->lighting.materials;
    unsigned varying = 0;
    if (immediate->attrib_mask & BIT(ATTRIB_COLOR))
        return 0;
    BYTES_FOR_EACH(const MaterialChange, change, &immediate->materials)
    {
        for (unsigned face = 0; face < faces && reach_of(immediate, change, count); face++) {
            if (change->materials[face].shininess != steady[face].shininess)
                return 0;
            UNROLLED
            for (unsigned bit = 4 * face; bit < 4 * face + 4; bit++)
                if (memcmp(material_color(change->materials, bit), material_color(steady, bit),
                           sizeof(Vec4)) != 0)
                    varying |= BIT(bit);
        }
    }
    BYTES_FOR_EACH(const MaterialChange, change, &immediate->materials)
    {
        for (uint32_t rest = varying & (varying - 1); rest && reach_of(immediate, change, count);)
            if (memcmp(material_color(change->materials, take_bit(&rest)),
                       material_color(change->materials, (unsigned)__builtin_ctz(varying)),
                       sizeof(Vec4)) != 0)
                return 0;
    }
    return varying;
}

static void add_materials(const GlContext *ctx, uint32_t count, InputState *input)
{
    const unsigned faces = ctx->lighting.two_side && input->topology == TOPOLOGY_TRIANGLES ? 2 : 1;
    VertexLayout *layout = &input->layout;
    input->carried = (uint8_t)find_carried(ctx, count, faces);
    if (input->carried) {
        layout->input_mask |= BIT(ATTRIB_COLOR);
        layout->inputs[ATTRIB_COLOR] =
            (VertexInput){VERTEX_FORMAT(COMPONENT_FLOAT, 4), 0, layout->strides[0]};
        layout->strides[0] += sizeof(Vec4);
    } else {
        input->material_bytes = (uint8_t)(faces * sizeof(SurfaceColors));
        layout->strides[0] += input->material_bytes;
    }
}

/* Each vertex is followed by its materials, or by the one colour of them that varies. */
static void write_with_materials(const GlContext *ctx, const InputState *input, uint32_t count, uint8_t *out)
{
    const Immediate *immediate = &ctx->drawing.immediate;
    const size_t size = immediate->vertex_size, stride = input->layout.strides[0];
    const uint8_t *vertex = (const uint8_t *)immediate->start;
    BYTES_FOR_EACH(const MaterialChange, change, &immediate->materials)
    {
        SurfaceColors colors[2];
        const void *extra = colors;
        if (input->carried)
            extra = material_color(change->materials, (unsigned)__builtin_ctz(input->carried));
        for (unsigned face = 0; face < input->material_bytes / sizeof *colors; face++)
            colors[face] = draw_surface_colors(ctx, change->materials, face, 0);
        for (uint32_t left = reach_of(immediate, change, count); left;
             left--, vertex += size, out += stride) {
            memcpy(out, vertex, size);
            memcpy(out + size, extra, stride - size);
        }
    }
}

void gathered_draw(GlContext *ctx, uint32_t count)
{
    Immediate *immediate = &ctx->drawing.immediate;
    InputState input = immediate->input;
    input.projective = (uint8_t)ctx->drawing.projective;
    immediate->had_materials = immediate->materials.size;
    if (immediate->had_materials)
        add_materials(ctx, count, &input);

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
    if (immediate->had_materials)
        write_with_materials(ctx, &input, count, batch_room(ctx, 0).start);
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
