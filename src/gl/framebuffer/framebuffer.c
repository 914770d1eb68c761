/* Which buffers a context draws to and reads from. */
#include "gl/framebuffer/drawable.h"
#include "gl/framebuffer/object.h"

static void drop_reading(ReadBuffers *buffers)
{
    gpu_image_unref(buffers->color.image);
    gpu_image_unref(buffers->depth.image);
    *buffers = (ReadBuffers){0};
}

static void drop_drawing(DrawBuffers *buffers)
{
    gpu_image_unref(buffers->target.colors[0].image);
    gpu_image_unref(buffers->target.colors[1].image);
    gpu_image_unref(buffers->target.depth.image);
    memset(buffers, 0, sizeof *buffers);
}

void framebuffers_set_drawables(GlContext *ctx, GlDrawable *draw, GlDrawable *read)
{
    ctx->framebuffers.draw = draw;
    ctx->framebuffers.read = read;
    drop_reading(&ctx->framebuffers.reading);
    drop_drawing(&ctx->framebuffers.drawing);
    gl_touch(ctx, DIRTY_FRAMEBUFFER);
}

void framebuffers_release(GlContext *ctx)
{
    framebuffers_set_drawables(ctx, NULL, NULL);
    framebuffer_release(ctx->framebuffers.draw_object);
    framebuffer_release(ctx->framebuffers.read_object);
    renderbuffer_release(ctx->framebuffers.renderbuffer);
}

static Rect size_of(GlDrawable *drawable)
{
    mutex_lock(&drawable->lock);
    const Rect size = {0, 0, (int32_t)drawable->width, (int32_t)drawable->height};
    mutex_unlock(&drawable->lock);
    return size;
}

bool framebuffers_check_size(GlContext *ctx, Rect *size)
{
    GlDrawable *drawable = ctx->framebuffers.draw;
    if (!drawable)
        return false;
    if (drawable->hooks.check_size)
        drawable->hooks.check_size(drawable->user);
    *size = size_of(drawable);
    return true;
}

void framebuffers_end_frame(GlContext *ctx)
{
    Framebuffers *state = &ctx->framebuffers;
    state->frame_is_new = true;
    state->has_viewport = state->drew_to_front = false;
    gl_touch(ctx, DIRTY_FRAMEBUFFER);
}

static void begin_frame(GlContext *ctx)
{
    Rect size;
    if (ctx->framebuffers.frame_is_new) {
        ctx->framebuffers.frame_is_new = false;
        framebuffers_check_size(ctx, &size);
    }
}

/* Asking the window system takes time, and programs set viewports within their window many times a frame. */
void framebuffers_note_viewport(GlContext *ctx, Rect viewport)
{
    Framebuffers *state = &ctx->framebuffers;
    if (!state->draw || state->draw_object)
        return;
    const bool has_moved = !state->has_viewport && !rect_equal(viewport, state->first_viewport);
    if (!state->has_viewport)
        state->first_viewport = viewport;
    state->has_viewport = true;
    if (state->frame_is_new)
        return;
    Rect size = size_of(state->draw);
    const bool within = rect_equal(rect_intersect(viewport, size), viewport);
    if (!rect_equal(viewport, size) && (has_moved || !within || (!viewport.x && !viewport.y)))
        framebuffers_check_size(ctx, &size);
}

/* The DrawableBuffer bits that an enumerant names on a drawable that has both; -1 if it is not a window's
 * buffer. */
static int window_buffers(GLenum buffer)
{
    if (buffer == GL_FRONT || buffer == GL_FRONT_LEFT)
        return BIT(BUFFER_FRONT);
    if (buffer == GL_BACK || buffer == GL_BACK_LEFT)
        return BIT(BUFFER_BACK);
    if (buffer == GL_LEFT || buffer == GL_FRONT_AND_BACK)
        return BIT(BUFFER_FRONT) | BIT(BUFFER_BACK);
    return buffer >= GL_FRONT_LEFT && buffer <= GL_AUX3 ? 0 : -1;
}

/* A drawable with one buffer lends it to a context that was made for two, as a pbuffer or pixmap may have to.
 */
static uint32_t buffers_of(const GlDrawable *drawable, GLenum buffer)
{
    const uint32_t named = (uint32_t)MAX(window_buffers(buffer), 0);
    return named && !drawable->visual.double_buffered ? BIT(BUFFER_FRONT) : named;
}

static bool require_status(GlContext *ctx, GLenum status)
{
    GL_REQUIRE_OR(ctx, false, status == GL_FRAMEBUFFER_COMPLETE_EXT, GL_INVALID_FRAMEBUFFER_OPERATION_EXT,
                  "the framebuffer is incomplete (0x%04x)", status);
    return true;
}

static GLenum inspect(GlContext *ctx, const Framebuffer *framebuffer, FramebufferBits *bits)
{
    ReadBuffers buffers;
    const GLenum status = framebuffer_resolve(ctx, framebuffer, framebuffer->draw_buffer, &buffers);
    *bits = buffers.bits;
    drop_reading(&buffers);
    return status;
}

static GLenum inspect_bound(GlContext *ctx, FramebufferBits *bits)
{
    if (ctx->dirty & DIRTY_FRAMEBUFFER)
        return inspect(ctx, ctx->framebuffers.draw_object, bits);
    *bits = ctx->framebuffers.drawing.bits;
    return GL_FRAMEBUFFER_COMPLETE_EXT;
}

bool framebuffer_require_complete(GlContext *ctx)
{
    FramebufferBits bits;
    return !ctx->framebuffers.draw_object || require_status(ctx, inspect_bound(ctx, &bits));
}

GLenum gl_check_framebuffer_status(GlContext *ctx, GLenum target)
{
    Framebuffer **binding = framebuffer_require_binding(ctx, target);
    if (!binding)
        return 0;
    FramebufferBits bits;
    gl_touch(ctx, DIRTY_FRAMEBUFFER);
    if (*binding)
        return inspect(ctx, *binding, &bits);
    return ctx->framebuffers.draw ? GL_FRAMEBUFFER_COMPLETE : GL_FRAMEBUFFER_UNDEFINED;
}

FramebufferBits framebuffer_bits(GlContext *ctx)
{
    FramebufferBits bits =
        visual_bits(ctx->framebuffers.draw ? &ctx->framebuffers.draw->visual : &ctx->visual);
    if (ctx->framebuffers.draw_object)
        inspect_bound(ctx, &bits);
    return bits;
}

static const DrawBuffers *object_for_drawing(GlContext *ctx, const Framebuffer *object)
{
    ReadBuffers buffers;
    if (!require_status(ctx, framebuffer_resolve(ctx, object, object->draw_buffer, &buffers)))
        return NULL;
    ctx->framebuffers.drawing = (DrawBuffers){
        .target = {.colors = {buffers.color},
                   .depth = buffers.depth,
                   .color_count = buffers.color.image != NULL,
                   .width = buffers.width,
                   .height = buffers.height,
                   .samples = MAX(buffers.bits.samples, 1)},
        .bits = buffers.bits,
    };
    return &ctx->framebuffers.drawing;
}

const DrawBuffers *framebuffer_for_drawing(GlContext *ctx)
{
    Framebuffers *state = &ctx->framebuffers;
    GpuTarget *target = &state->drawing.target;
    drop_drawing(&state->drawing);
    if (state->draw_object)
        return object_for_drawing(ctx, state->draw_object);

    begin_frame(ctx);
    GpuImage *images[BUFFER_COUNT];
    Rect size;
    if (!state->draw ||
        !gl_check_memory(ctx,
                         drawable_take(state->draw,
                                       buffers_of(state->draw, ctx->color.draw_buffer) | BIT(BUFFER_DEPTH),
                                       images, &size)) ||
        rect_is_empty(size))
        return NULL;
    *target = (GpuTarget){.depth.image = images[BUFFER_DEPTH],
                          .width = (uint32_t)size.width,
                          .height = (uint32_t)size.height,
                          .samples = MAX(state->draw->visual.samples, 1)};
    for (unsigned i = BUFFER_FRONT; i <= BUFFER_BACK; i++)
        if (images[i])
            target->colors[target->color_count++].image = images[i];
    state->drawing.bits = visual_bits(&state->draw->visual);
    state->drew_to_front |= images[BUFFER_FRONT] != NULL;
    return &state->drawing;
}

const ReadBuffers *framebuffer_for_blitting(GlContext *ctx)
{
    Framebuffers *state = &ctx->framebuffers;
    const Framebuffer *object = state->read_object;
    drop_reading(&state->reading);
    if (object)
        return require_status(ctx, framebuffer_resolve(ctx, object, object->read_buffer, &state->reading))
                   ? &state->reading
                   : NULL;

    begin_frame(ctx);
    GL_REQUIRE_OR(ctx, NULL, state->read, GL_INVALID_FRAMEBUFFER_OPERATION_EXT,
                  "the context has no drawable");
    const uint32_t named = buffers_of(state->read, ctx->pixel_mode.read_buffer);
    const DrawableBuffer color = named & BIT(BUFFER_FRONT) ? BUFFER_FRONT : BUFFER_BACK;
    GpuImage *images[BUFFER_COUNT];
    Rect size;
    if (!gl_check_memory(ctx,
                         drawable_take(state->read, (named & BIT(color)) | BIT(BUFFER_DEPTH), images, &size)))
        return NULL;
    state->reading = (ReadBuffers){{.image = images[color]},
                                   {.image = images[BUFFER_DEPTH]},
                                   (uint32_t)size.width,
                                   (uint32_t)size.height,
                                   visual_bits(&state->read->visual)};
    state->reading.bits.color = named ? 8 : 0;
    return &state->reading;
}

const ReadBuffers *framebuffer_for_reading(GlContext *ctx)
{
    const ReadBuffers *buffers = framebuffer_for_blitting(ctx);
    GL_REQUIRE_OR(ctx, NULL, !buffers || !ctx->framebuffers.read_object || !buffers->bits.samples,
                  GL_INVALID_OPERATION, "only a blit can read a multisampled framebuffer object");
    return buffers;
}

void framebuffers_show_front(GlContext *ctx, GpuRecorder *recorder, bool wait)
{
    GlDrawable *drawable = ctx->framebuffers.draw;
    if (!drawable)
        return;
    GpuImage *front = ctx->framebuffers.drew_to_front ? gl_drawable_color(drawable, false) : NULL;
    if ((front || wait) && drawable->hooks.show_front)
        gl_check_memory(ctx, drawable->hooks.show_front(drawable->user, recorder, front, wait));
    gpu_image_unref(front);
    if (ctx->framebuffers.drew_to_front)
        framebuffers_end_frame(ctx);
}

static void select_buffer(GlContext *ctx, GLenum buffer, GLenum *of_window, GLenum *of_object)
{
    const int named = window_buffers(buffer);
    const GLenum attachment = buffer - GL_COLOR_ATTACHMENT0_EXT;
    GL_REQUIRE_ENUM(ctx,
                    buffer == GL_NONE || named >= 0 ||
                        attachment <= GL_COLOR_ATTACHMENT15_EXT - GL_COLOR_ATTACHMENT0_EXT,
                    buffer);
    const bool has_back = ctx->visual.double_buffered;
    const bool exists =
        of_object ? attachment < MAX_COLOR_ATTACHMENTS : named > 0 && (named & BIT(BUFFER_FRONT) || has_back);
    GL_REQUIRE(ctx, exists || buffer == GL_NONE, GL_INVALID_OPERATION, "there is no buffer 0x%04x", buffer);
    GL_UPDATE(ctx, *(of_object ? of_object : of_window), buffer, DIRTY_FRAMEBUFFER);
}

void gl_draw_buffer(GlContext *ctx, GLenum buf)
{
    Framebuffer *object = ctx->framebuffers.draw_object;
    select_buffer(ctx, buf, &ctx->color.draw_buffer, object ? &object->draw_buffer : NULL);
}

void gl_read_buffer(GlContext *ctx, GLenum src)
{
    Framebuffer *object = ctx->framebuffers.read_object;
    select_buffer(ctx, src, &ctx->pixel_mode.read_buffer, object ? &object->read_buffer : NULL);
}

GLenum framebuffer_draw_buffer(const GlContext *ctx)
{
    const Framebuffer *object = ctx->framebuffers.draw_object;
    return object ? object->draw_buffer : ctx->color.draw_buffer;
}

GLenum framebuffer_read_buffer(const GlContext *ctx)
{
    const Framebuffer *object = ctx->framebuffers.read_object;
    return object ? object->read_buffer : ctx->pixel_mode.read_buffer;
}
