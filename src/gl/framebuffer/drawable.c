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
                             visual->double_buffered};
}

GlDrawable *gl_drawable_create(Gpu *gpu, const GlVisual *visual, uint32_t width, uint32_t height,
                               const GlDrawableHooks *hooks, void *user)
{
    const uint32_t most = gpu_caps(gpu)->max_target_size;
    GlDrawable *drawable = malloc(sizeof *drawable);
    if (drawable)
        *drawable =
            (GlDrawable){gpu, *visual, *hooks, user, MUTEX_INIT, MIN(width, most), MIN(height, most), {0}};
    return drawable;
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
    free(drawable);
}

static GpuImage *create_buffer(const GlDrawable *drawable, DrawableBuffer buffer, uint32_t width,
                               uint32_t height)
{
    static const char *const names[] = {"front buffer", "back buffer", "depth and stencil buffer",
                                        "accumulation buffer"};
    const GlVisual *visual = &drawable->visual;
    const GpuFormat depth = visual->depth_bits == 16 ? GPU_FORMAT_DEPTH16 : GPU_FORMAT_DEPTH_STENCIL;
    const GpuFormat format = buffer == BUFFER_DEPTH   ? depth
                             : buffer == BUFFER_ACCUM ? GPU_FORMAT_RGBA32F
                                                      : GPU_FORMAT_RGBA8;
    const uint32_t samples = visual->samples && buffer != BUFFER_ACCUM ? visual->samples : 1;
    GpuImage *image =
        gpu_image_create(drawable->gpu, &(GpuImageDesc){format, GPU_IMAGE_2D, width, height, 1, 1, samples});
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
        GpuImage **image = &drawable->images[i];
        const bool given =
            ok && wanted & BIT(i) && has[i] && !rect_is_empty(*size) &&
            (ok = *image || (*image = create_buffer(drawable, i, drawable->width, drawable->height)));
        out[i] = given ? gpu_image_ref(*image) : NULL;
    }
    mutex_unlock(&drawable->lock);
    if (!ok)
        unref_all(out);
    return ok;
}

/* This thread's context, with its draws handed over, if it uses the drawable. */
static GlContext *flush_user(const GlDrawable *drawable)
{
    GlContext *ctx = gl_current_context;
    if (!ctx || (ctx->framebuffers.draw != drawable && ctx->framebuffers.read != drawable))
        return NULL;
    gl_flush_batch(ctx);
    return ctx;
}

static bool move_buffers(GlDrawable *drawable, uint32_t width, uint32_t height)
{
    const Rect kept = {0, 0, (int32_t)MIN(width, drawable->width), (int32_t)MIN(height, drawable->height)};
    GpuImage *next[BUFFER_COUNT] = {0};
    for (DrawableBuffer i = 0; i < BUFFER_COUNT && !rect_is_empty(kept); i++) {
        if (drawable->images[i] && !((next[i] = create_buffer(drawable, i, width, height)) &&
                                     gpu_image_copy(&(GpuPlane){.image = next[i]}, 0, 0,
                                                    &(GpuRegion){{.image = drawable->images[i]}, kept, 1}))) {
            unref_all(next);
            return false;
        }
    }
    unref_all(drawable->images);
    memcpy(drawable->images, next, sizeof next);
    drawable->width = width;
    drawable->height = height;
    return true;
}

bool gl_drawable_resize(GlDrawable *drawable, uint32_t width, uint32_t height)
{
    const uint32_t most = gpu_caps(drawable->gpu)->max_target_size;
    bool ok = true;
    mutex_lock(&drawable->lock);
    if (MIN(width, most) != drawable->width || MIN(height, most) != drawable->height) {
        GlContext *ctx = flush_user(drawable);
        if (ctx)
            gl_touch(ctx, DIRTY_FRAMEBUFFER);
        ok = move_buffers(drawable, MIN(width, most), MIN(height, most));
    }
    mutex_unlock(&drawable->lock);
    return ok;
}

GpuImage *gl_drawable_swap(GlDrawable *drawable, bool keep_ancillary)
{
    GlContext *ctx = flush_user(drawable);
    GpuImage *images[BUFFER_COUNT];
    Rect size;
    bool ok = drawable_take(drawable, BIT(BUFFER_FRONT) | BIT(BUFFER_BACK), images, &size);
    if (images[BUFFER_BACK]) {
        mutex_lock(&drawable->lock);
        if (!keep_ancillary && drawable->images[BUFFER_DEPTH])
            gpu_image_discard(drawable->images[BUFFER_DEPTH]);
        mutex_unlock(&drawable->lock);
        ok = gpu_image_assign(images[BUFFER_FRONT], images[BUFFER_BACK]);
        gpu_image_unref(images[BUFFER_BACK]);
    }
    if (ctx && ctx->framebuffers.draw == drawable) {
        gl_check_memory(ctx, ok);
        /* Another thread may have resized it. */
        gl_touch(ctx, DIRTY_FRAMEBUFFER);
        ctx->framebuffers.drew_to_front = false;
    }
    return images[BUFFER_FRONT];
}

GpuImage *gl_drawable_color(GlDrawable *drawable, bool back)
{
    const DrawableBuffer buffer = back && drawable->visual.double_buffered ? BUFFER_BACK : BUFFER_FRONT;
    GpuImage *images[BUFFER_COUNT];
    Rect size;
    flush_user(drawable);
    return drawable_take(drawable, BIT(buffer), images, &size) ? images[buffer] : NULL;
}
