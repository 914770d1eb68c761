/* Operations on whole buffers: clearing and accumulation. */
#include "gl/framebuffer/drawable.h"

static uint8_t color_mask_of(const GlContext *ctx)
{
    const bool *mask = ctx->color.mask;
    return (uint8_t)(mask[0] | mask[1] << 1 | mask[2] << 2 | mask[3] << 3);
}

/* Covers the scissor box. The shape is each fragment's own place, with `parameter` for its z. */
static void cover(GlContext *ctx, ScreenMode mode, GpuImage *pixels, float parameter)
{
    const Rect box = ctx->drawing.derived.dynamic.scissor;
    const float left = (float)box.x, bottom = (float)box.y, right = left + (float)box.width,
                top = bottom + (float)box.height;
    const ScreenVertex corner = {.window = {{left, bottom, (float)ctx->depth.clear, 1}},
                                 .color = ctx->color.clear_color,
                                 .shape = {{left, bottom, parameter, 0}}};
    mode.raw = true;
    if (screen_begin(ctx, &mode, pixels))
        screen_rectangle(ctx, &corner, right, top, right, top);
}

/* A reference, or NULL. */
static GpuImage *accumulation_buffer(GlContext *ctx)
{
    const GpuTarget *target = &ctx->drawing.derived.buffers->target;
    GpuImage *images[BUFFER_COUNT];
    Rect size;
    if (!gl_check_memory(ctx, drawable_take(ctx->framebuffers.draw, BIT(BUFFER_ACCUM), images, &size)))
        return NULL;
    if (size.width == (int32_t)target->width && size.height == (int32_t)target->height)
        return images[BUFFER_ACCUM];
    gpu_image_unref(images[BUFFER_ACCUM]);
    return NULL;
}

static void clear_accumulation(GlContext *ctx)
{
    const Derived *derived = &ctx->drawing.derived;
    const GpuTarget target = {{{.image = accumulation_buffer(ctx)}},
                              .color_count = 1,
                              derived->buffers->target.width,
                              derived->buffers->target.height,
                              1};
    if (target.colors[0].image)
        gl_check_memory(ctx, gpu_clear(gl_recorder(ctx), &target,
                                       &(GpuClear){GPU_ASPECT_COLOR, derived->dynamic.scissor,
                                                   .color = ctx->accum_clear}));
    gpu_image_unref(target.colors[0].image);
}

/* A draw needs a pipeline, which only a program that clears many rectangles earns back. */
static bool is_better_drawn(GlContext *ctx, const GpuClear *clear)
{
    enum { MANY_CLEARS = 256 };
    if (!ctx->caps->slow_clears ||
        rect_equal(clear->rect, target_rect(&ctx->drawing.derived.buffers->target)))
        return false;
    uint32_t *count = &ctx->framebuffers.partial_clears;
    *count = MIN(*count + 1, MANY_CLEARS);
    return *count == MANY_CLEARS;
}

void gl_clear(GlContext *ctx, GLbitfield mask)
{
    GL_REQUIRE(
        ctx,
        !(mask & ~(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT | GL_ACCUM_BUFFER_BIT)),
        GL_INVALID_VALUE, "mask 0x%x has other bits than the buffers'", mask);
    ScreenNeeds needs;
    if (!screen_needs(ctx, &needs) || ctx->render_mode != GL_RENDER)
        return;
    const DrawBuffers *buffers = ctx->drawing.derived.buffers;
    const FramebufferBits bits = buffers->bits;
    if (mask & GL_ACCUM_BUFFER_BIT && bits.accum)
        clear_accumulation(ctx);

    const uint8_t colors = mask & GL_COLOR_BUFFER_BIT && buffers->target.color_count
                               ? ffp_color_mask(color_mask_of(ctx), bits.alpha)
                               : 0;
    const uint8_t stencils =
        mask & GL_STENCIL_BUFFER_BIT && bits.stencil ? (uint8_t)ctx->stencil.sides[SIDE_FRONT].write_mask : 0;
    const bool depth = mask & GL_DEPTH_BUFFER_BIT && bits.depth && ctx->depth.mask;

    /* Clearing a window's unused stencil along with its depth saves loading either. */
    const bool unused_stencil = depth && bits.depth > 16 && !bits.stencil && !ctx->framebuffers.draw_object;
    GpuClear clear = {
        .aspects = (colors == MASK_RGBA ? GPU_ASPECT_COLOR : 0) | (depth ? GPU_ASPECT_DEPTH : 0) |
                   (stencils == UINT8_MAX || unused_stencil ? GPU_ASPECT_STENCIL : 0),
        .rect = ctx->drawing.derived.dynamic.scissor,
        .color = ctx->color.clear_color,
        .depth = (float)ctx->depth.clear,
        .stencil = (uint8_t)ctx->stencil.clear,
        .one_sample = !ctx->multisample.enabled,
    };
    RawWrites drawn = {
        .color_mask = colors, .depth = depth, .stencil_mask = stencils, .stencil_value = clear.stencil};
    if (clear.aspects && !is_better_drawn(ctx, &clear)) {
        gl_check_memory(ctx, gpu_clear(gl_recorder(ctx), &buffers->target, &clear));
        drawn.color_mask = clear.aspects & GPU_ASPECT_COLOR ? 0 : colors;
        drawn.stencil_mask = clear.aspects & GPU_ASPECT_STENCIL ? 0 : stencils;
        drawn.depth = false;
    }
    if (drawn.color_mask || drawn.depth || drawn.stencil_mask)
        cover(ctx, (ScreenMode){.writes = drawn}, NULL, 0);
}

static void accumulate(GlContext *ctx, GpuImage *buffer, GLenum op, float value)
{
    const Rect box = ctx->drawing.derived.dynamic.scissor;
    const Vec4 ones = {{1, 1, 1, 1}}, values = vec4_scale(ones, value);
    GpuSum sum = {
        {.image = buffer},
        box,
        .terms = {{{.image = op == GL_LOAD ? NULL : buffer}, box.x, box.y, op == GL_MULT ? values : ones}}};
    if (op == GL_ADD)
        sum.bias = values;
    if (op == GL_ACCUM || op == GL_LOAD) {
        const ReadBuffers *source = framebuffer_for_reading(ctx);
        if (!source || !pixels_require_source(ctx, source, PIXEL_KIND_COLOR) ||
            rect_is_empty(sum.rect = rect_intersect(
                              box, (Rect){0, 0, (int32_t)source->width, (int32_t)source->height})))
            return;
        sum.terms[1] = (struct GpuTerm){source->color, box.x, box.y, values};
    }
    gl_check_memory(ctx, gpu_image_sum(gl_recorder(ctx), &sum));
}

void gl_accum(GlContext *ctx, GLenum op, GLfloat value)
{
    GL_REQUIRE_ENUM(ctx, op >= GL_ACCUM && op <= GL_ADD, op);
    GL_REQUIRE(ctx, framebuffer_bits(ctx).accum, GL_INVALID_OPERATION, "there is no accumulation buffer");
    GL_REQUIRE(ctx, ctx->framebuffers.draw == ctx->framebuffers.read, GL_INVALID_OPERATION,
               "the read and draw drawables differ");
    ScreenNeeds needs;
    GpuImage *buffer =
        screen_needs(ctx, &needs) && ctx->render_mode == GL_RENDER ? accumulation_buffer(ctx) : NULL;
    if (buffer && op == GL_RETURN)
        cover(ctx, (ScreenMode){.shape = SHAPE_COLOR_PIXELS, .writes.color_mask = color_mask_of(ctx)}, buffer,
              value);
    else if (buffer)
        accumulate(ctx, buffer, op, value);
    gpu_image_unref(buffer);
}
