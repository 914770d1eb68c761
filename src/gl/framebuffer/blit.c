/* glBlitFramebuffer (GL_EXT_framebuffer_blit). */
#include <math.h>

#include "gl/draw/validate.h"

/* One axis of a call. */
typedef struct Axis {
    double from[2], to[2];
} Axis;

/* Narrows `*begin` and `*size` to the pixels whose centres fall within both rectangles and a source of
 * `source_size`, and gives the map from there to the source. */
static void map_axis(Axis axis, uint32_t source_size, int32_t *begin, int32_t *size, float *scale,
                     float *offset)
{
    const double slope = (axis.from[1] - axis.from[0]) / (axis.to[1] - axis.to[0]);
    const double origin = axis.from[0] - axis.to[0] * slope;
    const double edges[] = {-origin / slope, (source_size - origin) / slope};
    const double low = fmax(fmax(fmin(axis.to[0], axis.to[1]), ceil(fmin(edges[0], edges[1]) - 0.5)), *begin);
    const double high =
        fmin(fmin(fmax(axis.to[0], axis.to[1]), ceil(fmax(edges[0], edges[1]) - 0.5)), *begin + *size);
    *begin = high > low ? (int32_t)low : 0;
    *size = high > low ? (int32_t)(high - low) : 0;
    *scale = (float)slope;
    *offset = (float)origin;
}

static bool is_plain_copy(const GpuBlit *blit)
{
    const GpuImageDesc *from = gpu_image_desc(blit->from.image), *to = gpu_image_desc(blit->to.image);
    const bool is_color = blit->aspects == GPU_ASPECT_COLOR;
    const bool has_all_aspects = is_color || from->format == GPU_FORMAT_DEPTH16 ||
                                 blit->aspects == (GPU_ASPECT_DEPTH | GPU_ASPECT_STENCIL);
    const bool samples_suit = from->samples == to->samples || (is_color && to->samples == 1);
    return blit->scale[0] == 1 && blit->scale[1] == 1 && !blit->opaque && has_all_aspects &&
           from->format == to->format && samples_suit;
}

static void transfer(GlContext *ctx, const GpuBlit *blit)
{
    GpuRecorder *recorder = gl_recorder(ctx);
    if (!is_plain_copy(blit)) {
        gl_check_memory(ctx, gpu_image_blit(recorder, blit));
        return;
    }
    GpuRegion from = {.plane = blit->from, .rect = blit->rect, .layers = 1};
    from.rect.x += (int32_t)blit->offset[0];
    from.rect.y += (int32_t)blit->offset[1];
    const bool copied = gpu_image_copy(recorder, &blit->to, blit->rect.x, blit->rect.y, &from);
    gl_check_memory(ctx, copied && gpu_throttle(recorder));
}

/* The GpuAspect bits that `mask` names and both sides have. */
static uint32_t common_aspects(GLbitfield mask, FramebufferBits from, FramebufferBits to)
{
    const bool have_color = bits_have_color_buffer(from) && bits_have_color_buffer(to);
    return (mask & GL_COLOR_BUFFER_BIT && have_color ? GPU_ASPECT_COLOR : 0) |
           (mask & GL_DEPTH_BUFFER_BIT && from.depth && to.depth ? GPU_ASPECT_DEPTH : 0) |
           (mask & GL_STENCIL_BUFFER_BIT && from.stencil && to.stencil ? GPU_ASPECT_STENCIL : 0);
}

static bool require_likeness(GlContext *ctx, const Axis axes[2], uint32_t aspects, FramebufferBits from,
                             FramebufferBits to)
{
    bool keeps_size = true;
    for (unsigned i = 0; i < 2; i++)
        keeps_size &= fabs(axes[i].from[1] - axes[i].from[0]) == fabs(axes[i].to[1] - axes[i].to[0]);
    GL_REQUIRE_OR(ctx, false, !(aspects & GPU_ASPECT_DEPTH) || from.depth == to.depth, GL_INVALID_OPERATION,
                  "the depth buffers have %u and %u bits", from.depth, to.depth);
    GL_REQUIRE_OR(ctx, false, !from.samples || !to.samples || from.samples == to.samples,
                  GL_INVALID_OPERATION, "the framebuffers have %u and %u samples", from.samples, to.samples);
    GL_REQUIRE_OR(ctx, false, keeps_size || !(from.samples || to.samples), GL_INVALID_OPERATION,
                  "a multisampled rectangle cannot be stretched");
    return true;
}

static void blit_buffers(GlContext *ctx, const Axis axes[2], GLbitfield mask, bool linear)
{
    if (!framebuffer_require_complete(ctx))
        return;
    const ReadBuffers *source = framebuffer_for_blitting(ctx);
    if (!source)
        return;
    const FramebufferBits bits = framebuffer_bits(ctx);
    const uint32_t aspects = common_aspects(mask, source->bits, bits);
    ScreenNeeds needs;
    if (!require_likeness(ctx, axes, aspects, source->bits, bits) || !screen_needs(ctx, &needs))
        return;
    for (unsigned i = 0; i < 2; i++)
        if (axes[i].from[0] == axes[i].from[1] || axes[i].to[0] == axes[i].to[1])
            return;

    const GpuTarget *target = &ctx->drawing.derived.buffers->target;
    GpuBlit blit = {.rect = ctx->drawing.derived.dynamic.scissor};
    map_axis(axes[0], source->width, &blit.rect.x, &blit.rect.width, &blit.scale[0], &blit.offset[0]);
    map_axis(axes[1], source->height, &blit.rect.y, &blit.rect.height, &blit.scale[1], &blit.offset[1]);
    if (rect_is_empty(blit.rect))
        return;
    blit.aspects = aspects & ~GPU_ASPECT_COLOR;
    blit.from = source->depth;
    blit.to = target->depth;
    if (blit.aspects)
        transfer(ctx, &blit);

    blit.aspects = GPU_ASPECT_COLOR;
    blit.from = source->color;
    blit.linear = linear;
    blit.opaque = bits.alpha && !source->bits.alpha;
    for (uint32_t i = 0; aspects & GPU_ASPECT_COLOR && i < target->color_count; i++) {
        blit.to = target->colors[i];
        transfer(ctx, &blit);
    }
}

void gl_blit_framebuffer(GlContext *ctx, GLint srcX0, GLint srcY0, GLint srcX1, GLint srcY1, GLint dstX0,
                         GLint dstY0, GLint dstX1, GLint dstY1, GLbitfield mask, GLenum filter)
{
    GL_REQUIRE(ctx, !(mask & ~(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT)),
               GL_INVALID_VALUE, "mask 0x%x has other bits than the buffers'", mask);
    GL_REQUIRE_ENUM(ctx, filter == GL_NEAREST || filter == GL_LINEAR, filter);
    GL_REQUIRE(ctx, filter == GL_NEAREST || !(mask & ~GL_COLOR_BUFFER_BIT), GL_INVALID_OPERATION,
               "depth and stencil cannot be filtered");
    const Axis axes[] = {{.from = {srcX0, srcX1}, .to = {dstX0, dstX1}},
                         {.from = {srcY0, srcY1}, .to = {dstY0, dstY1}}};
    blit_buffers(ctx, axes, mask, filter == GL_LINEAR);
}
