#include "vk/present/host.h"

#include "vk/present/frame.h"
#include "vk/record/queue.h"
#include "vk/record/readback.h"

static void put(Task *task)
{
    HostDisplay *display = CONTAINER_OF(task, HostDisplay, put);
    Gpu *gpu = display->gpu;
    const size_t size = (size_t)display->pixels.width * display->pixels.height * 4;
    bool ok = queue_wait(gpu, display->serial);
    if (ok)
        ok = memory_invalidate(gpu, &display->buffer->memory, size);
    if (ok) {
        blocking_begin();
        ok = display->window.host->put(display->window.host, &display->pixels);
        blocking_end();
    }
    display->failed = !ok;
    gpu_buffer_unref(display->buffer);
    display->buffer = NULL;
}

/* Gives the buffer that will have the picture, or NULL. With an overlay its rows run down; otherwise up. */
static GpuBuffer *record_frame(HostDisplay *display, const GpuFrame *frame)
{
    GpuImage *image = frame->image;
    if (frame->overlay) {
        if (!frame_compose(display->recorder, display->composed, frame))
            return NULL;
        image = display->composed;
    }
    PackedTexels texels;
    return readback_record(display->recorder, gpu_image_whole(image), GPU_ASPECT_COLOR, &texels);
}

static GpuPixels describe_pixels(const GpuBuffer *buffer, const GpuFrame *frame)
{
    const GpuImageDesc *desc = gpu_image_desc(frame->image);
    const ptrdiff_t row = (ptrdiff_t)desc->width * 4;
    return (GpuPixels){
        .top_row = buffer->memory.mapped + (frame->overlay ? 0 : row * (ptrdiff_t)(desc->height - 1)),
        .pitch = frame->overlay ? row : -row,
        .width = desc->width,
        .height = desc->height,
        .blue_first = frame->image->format == VK_FORMAT_B8G8R8A8_UNORM,
    };
}

bool host_display_show(HostDisplay *display, const GpuFrame *frame, bool in_background)
{
    Gpu *gpu = display->gpu;
    const GpuImageDesc *desc = gpu_image_desc(frame->image);
    const GpuImageDesc plain = gpu_plane_desc(desc->format, desc->width, desc->height, 1);
    if (frame->overlay && !gpu_image_reshape(gpu, &display->composed, plain))
        return false;

    recorder_enter(display->recorder);
    GpuBuffer *buffer = record_frame(display, frame);
    const uint64_t serial = timeline_recording(gpu);
    if (!recorder_leave_and_submit(display->recorder, buffer, false)) {
        gpu_buffer_unref(buffer);
        return false;
    }

    presenter_wait(gpu, &display->put);
    const bool last_failed = display->failed;
    display->buffer = buffer;
    display->serial = serial;
    display->pixels = describe_pixels(buffer, frame);
    if (in_background) {
        presenter_post(gpu, &display->put, 0);
        return !last_failed;
    }
    put(&display->put);
    const bool failed = display->failed;
    display->failed = false;
    return !last_failed && !failed;
}

bool host_display_init(HostDisplay *display, Gpu *gpu, const GpuWindow *window)
{
    *display =
        (HostDisplay){.gpu = gpu, .recorder = gpu_recorder_create(gpu), .window = *window, .put.run = put};
    return display->recorder;
}

void host_display_release(HostDisplay *display)
{
    presenter_wait(display->gpu, &display->put);
    gpu_image_unref(display->composed);
    gpu_recorder_destroy(display->recorder);
}
