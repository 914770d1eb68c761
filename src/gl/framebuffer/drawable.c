#include "gl/framebuffer/drawable.h"

#include <stdlib.h>

FramebufferBits visual_bits(const GlVisual *visual)
{
    return (FramebufferBits){8,
                             visual->alpha_bits,
                             visual->depth_bits,
                             visual->stencil_bits,
                             visual->accum_bits,
                             visual->samples,
                             visual->double_buffered,
                             .lacking = 0};
}

GlDrawable *gl_drawable_create(Gpu *gpu, const GlVisual *visual, uint32_t width, uint32_t height,
                               const GlDrawableHooks *hooks, void *user)
{
    const uint32_t most = gpu_caps(gpu)->max_target_size;
    GlDrawable *drawable = malloc(sizeof *drawable);
    if (!drawable)
        return NULL;
    *drawable = (GlDrawable){
        .gpu = gpu,
        .visual = *visual,
        .hooks = *hooks,
        .user = user,
        .recorder = gpu_recorder_create(gpu),
        .lock = MUTEX_INIT,
        .width = MIN(width, most),
        .height = MIN(height, most),
    };
    if (drawable->recorder)
        return drawable;
    free(drawable);
    return NULL;
}

static void unref_all(GpuImage *images[BUFFER_COUNT])
{
    for (unsigned i = 0; i < BUFFER_COUNT; i++) {
        gpu_image_unref(images[i]);
        images[i] = NULL;
    }
}

void gl_drawable_destroy(GlDrawable *drawable)
{
    unref_all(drawable->images);
    gpu_recorder_destroy(drawable->recorder);
    free(drawable);
}

static GpuImage *create_buffer(const GlDrawable *drawable, DrawableBuffer buffer, uint32_t width,
                               uint32_t height)
{
    static const char *const names[] = {"front buffer", "back buffer", "depth and stencil buffer",
                                        "accumulation buffer"};
    const GlVisual *visual = &drawable->visual;
    GpuImageDesc desc = gpu_plane_desc(GPU_FORMAT_RGBA8, width, height, MAX(visual->samples, 1));
    if (buffer == BUFFER_DEPTH)
        desc.format = visual->depth_bits == 16 ? GPU_FORMAT_DEPTH16 : GPU_FORMAT_DEPTH_STENCIL;
    if (buffer == BUFFER_ACCUM)
        desc = gpu_plane_desc(GPU_FORMAT_RGBA32F, width, height, 1);
    GpuImage *image = gpu_image_create(drawable->gpu, &desc);
    if (image && gpu_caps(drawable->gpu)->labels)
        gpu_image_name(image, names[buffer]);
    return image;
}

bool drawable_take(GlDrawable *drawable, uint32_t wanted, GpuImage *out[BUFFER_COUNT], Rect *size)
{
    const GlVisual *visual = &drawable->visual;
    const bool has[] = {true, visual->double_buffered, visual->depth_bits, visual->accum_bits};
    bool ok = true;
    mutex_lock(&drawable->lock);
    *size = (Rect){0, 0, (int32_t)drawable->width, (int32_t)drawable->height};
    for (DrawableBuffer i = 0; i < BUFFER_COUNT; i++) {
        out[i] = NULL;
        if (!ok || !(wanted & BIT(i)) || !has[i] || rect_is_empty(*size))
            continue;
        if (!drawable->images[i])
            drawable->images[i] = create_buffer(drawable, i, drawable->width, drawable->height);
        ok = drawable->images[i];
        if (ok)
            out[i] = gpu_image_ref(drawable->images[i]);
    }
    mutex_unlock(&drawable->lock);
    if (!ok)
        unref_all(out);
    return ok;
}

/* This thread's context, if it uses the drawable. */
static GlContext *user_of(const GlDrawable *drawable)
{
    GlContext *ctx = gl_current_context;
    return ctx && (ctx->framebuffers.draw == drawable || ctx->framebuffers.read == drawable) ? ctx : NULL;
}

GpuRecorder *gl_drawable_recorder(GlDrawable *drawable)
{
    GlContext *ctx = user_of(drawable);
    return ctx ? gl_recorder(ctx) : drawable->recorder;
}

/* References to the buffers that have been made. */
static void take_existing(GlDrawable *drawable, GpuImage *out[BUFFER_COUNT])
{
    mutex_lock(&drawable->lock);
    for (unsigned i = 0; i < BUFFER_COUNT; i++)
        out[i] = drawable->images[i] ? gpu_image_ref(drawable->images[i]) : NULL;
    mutex_unlock(&drawable->lock);
}

/* Replaces an image by one of another size, with what fits of its contents. */
static bool move_buffer(GlDrawable *drawable, DrawableBuffer buffer, GpuImage **image, Rect size)
{
    GpuRegion kept = gpu_image_whole(*image);
    kept.rect = rect_intersect(kept.rect, size);
    *image = create_buffer(drawable, buffer, (uint32_t)size.width, (uint32_t)size.height);
    const bool moved =
        *image && gpu_image_copy(gl_drawable_recorder(drawable), &(GpuPlane){.image = *image}, 0, 0, &kept);
    gpu_image_unref(kept.plane.image);
    return moved;
}

/* Only this function changes the size, so it reads that without the lock. */
bool gl_drawable_resize(GlDrawable *drawable, uint32_t width, uint32_t height)
{
    const uint32_t most = gpu_caps(drawable->gpu)->max_target_size;
    const Rect size = {.width = (int32_t)MIN(width, most), .height = (int32_t)MIN(height, most)};
    if ((uint32_t)size.width == drawable->width && (uint32_t)size.height == drawable->height)
        return true;

    GpuImage *images[BUFFER_COUNT] = {0}, *old[BUFFER_COUNT];
    if (!rect_is_empty(size))
        take_existing(drawable, images);
    for (DrawableBuffer i = 0; i < BUFFER_COUNT; i++) {
        if (images[i] && !move_buffer(drawable, i, &images[i], size)) {
            unref_all(images);
            return false;
        }
    }
    mutex_lock(&drawable->lock);
    memcpy(old, drawable->images, sizeof old);
    memcpy(drawable->images, images, sizeof images);
    drawable->width = (uint32_t)size.width;
    drawable->height = (uint32_t)size.height;
    mutex_unlock(&drawable->lock);
    unref_all(old);

    GlContext *ctx = user_of(drawable);
    if (ctx)
        gl_touch(ctx, DIRTY_FRAMEBUFFER);
    return true;
}

static bool report(const GlDrawable *drawable, bool ok)
{
    GlContext *ctx = user_of(drawable);
    return ctx ? gl_check_memory(ctx, ok) : ok;
}

bool gl_drawable_swap(GlDrawable *drawable, bool keep_ancillary, GpuImage **front)
{
    GpuRecorder *recorder = gl_drawable_recorder(drawable);
    GpuImage *images[BUFFER_COUNT];
    Rect size;
    bool ok = drawable_take(drawable, BIT(BUFFER_FRONT) | BIT(BUFFER_BACK), images, &size);
    *front = images[BUFFER_FRONT];
    if (images[BUFFER_BACK]) {
        mutex_lock(&drawable->lock);
        if (!keep_ancillary && drawable->images[BUFFER_DEPTH])
            gpu_image_discard(drawable->images[BUFFER_DEPTH]);
        mutex_unlock(&drawable->lock);
        ok = gpu_image_swap(recorder, *front, images[BUFFER_BACK]);
        gpu_image_unref(images[BUFFER_BACK]);
    }

    GlContext *ctx = user_of(drawable);
    if (ctx && ctx->framebuffers.draw == drawable) {
        framebuffers_end_frame(ctx);
        drawing_trim(ctx);
        pixels_trim(ctx);
    }
    return report(drawable, ok);
}

bool gl_drawable_submit(GlDrawable *drawable)
{
    return report(drawable, gpu_submit(gl_drawable_recorder(drawable)));
}

GpuImage *gl_drawable_color(GlDrawable *drawable, bool back)
{
    const DrawableBuffer buffer = back && drawable->visual.double_buffered ? BUFFER_BACK : BUFFER_FRONT;
    GpuImage *images[BUFFER_COUNT];
    Rect size;
    return drawable_take(drawable, BIT(buffer), images, &size) ? images[buffer] : NULL;
}
