#include "gl/draw/validate.h"

bool screen_needs(GlContext *ctx, ScreenNeeds *needs)
{
    const Derived *derived = &ctx->drawing.derived;
    if (ctx->dirty & ~DIRTY_OBJECT)
        draw_update_derived(ctx);
    *needs = (ScreenNeeds){derived->units, key_get(&derived->shader, KEY_COLOR_SUM),
                           key_get(&derived->shader, KEY_FOG)};
    return derived->visible;
}

bool screen_is_plain(const GlContext *ctx)
{
    static const RasterKey plain = {.color_mask = MASK_RGBA};
    const Derived *derived = &ctx->drawing.derived;
    const ShaderKey *key = &derived->shader;
    const GpuTarget *target = &derived->buffers->target;
    const bool is_shaded = derived->units || key_get(key, KEY_COLOR_SUM) || key_get(key, KEY_FOG) ||
                           key_get(key, KEY_ALPHA_FAIL) || key_get(key, KEY_LOGIC_OP);
    return !is_shaded && !memcmp(&derived->raster, &plain, sizeof plain) && !ctx->queries.counter &&
           target->color_count == 1 && target->samples == 1;
}

static void lay_out(VertexLayout *layout, uint32_t inputs)
{
    *layout = (VertexLayout){.input_mask = (uint16_t)inputs, .binding_count = 1};
    while (inputs) {
        const unsigned location = take_bit(&inputs);
        const ComponentType type = location == INPUT_BITS ? COMPONENT_UINT32 : COMPONENT_FLOAT;
        layout->inputs[location] =
            (VertexInput){.format = VERTEX_FORMAT(type, 4), .offset = layout->strides[0]};
        layout->strides[0] += sizeof(Vec4);
    }
}

bool screen_begin(GlContext *ctx, const ScreenMode *mode, GpuImage *pixels)
{
    InputState *input = &ctx->drawing.screen;
    ScreenNeeds needs;
    if (!screen_needs(ctx, &needs))
        return false;
    uint32_t inputs = BIT(ATTRIB_POSITION) | BIT(ATTRIB_COLOR) | (mode->shape ? BIT(INPUT_SHAPE) : 0) |
                      (mode->shape == SHAPE_BITMAP ? BIT(INPUT_BITS) : 0);
    if (!mode->raw)
        inputs |= needs.units << ATTRIB_TEXCOORD | (needs.secondary ? BIT(ATTRIB_SECONDARY) : 0) |
                  (needs.fog ? BIT(ATTRIB_FOG) : 0);
    if (inputs != input->layout.input_mask)
        lay_out(&input->layout, inputs);
    input->topology = TOPOLOGY_TRIANGLES;
    input->screen_space = true;
    input->screen = *mode;
    if (pixels) {
        ctx->drawing.pixels = pixels;
        ctx->drawing.derived.stale |= STALE_TEXTURES;
    }
    return batch_prepare(ctx, input);
}

typedef struct Writer {
    Vec4 *out;
    uint32_t inputs;
    float scale_x, scale_y;
} Writer;

static bool start_writing(GlContext *ctx, uint32_t count, Writer *writer)
{
    const GpuTarget *target = &ctx->drawing.derived.buffers->target;
    if (!batch_reserve(ctx, count))
        return false;
    *writer = (Writer){.out = (Vec4 *)batch_room(ctx, 0).start,
                       .inputs = ctx->drawing.screen.layout.input_mask,
                       .scale_x = 2 / (float)target->width,
                       .scale_y = 2 / (float)target->height};
    return true;
}

ALWAYS_INLINE void write_vertex(Writer *writer, const ScreenVertex *vertex, float x, float y, Vec4 shape)
{
    *writer->out++ = vec4_make(x * writer->scale_x - 1, y * writer->scale_y - 1, vertex->window.z, 1);
    *writer->out++ = vertex->color;
    if (writer->inputs & BIT(ATTRIB_SECONDARY))
        *writer->out++ = vertex->secondary;
    if (writer->inputs & BIT(ATTRIB_FOG))
        *writer->out++ = vec4_make(vertex->fog, 0, 0, 1);
    for (uint32_t units = writer->inputs >> ATTRIB_TEXCOORD & (BIT(MAX_TEXTURE_UNITS) - 1); units;)
        *writer->out++ = vertex->texcoords[take_bit(&units)];
    if (writer->inputs & BIT(INPUT_SHAPE))
        *writer->out++ = shape;
    if (writer->inputs & BIT(INPUT_BITS))
        memcpy(writer->out++, &vertex->bits, sizeof vertex->bits);
}

void screen_rectangle(GlContext *ctx, const ScreenVertex *corner, float x, float y, float shape_x,
                      float shape_y)
{
    const Vec4 near = corner->shape;
    Writer writer;
    if (!start_writing(ctx, 4, &writer))
        return;
    write_vertex(&writer, corner, corner->window.x, corner->window.y, near);
    write_vertex(&writer, corner, x, corner->window.y, vec4_make(shape_x, near.y, near.z, near.w));
    write_vertex(&writer, corner, x, y, vec4_make(shape_x, shape_y, near.z, near.w));
    write_vertex(&writer, corner, corner->window.x, y, vec4_make(near.x, shape_y, near.z, near.w));
    batch_add_run(ctx, GL_QUADS, 4);
}
