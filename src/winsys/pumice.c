/* The interface for ports. */
#include <pumice/pumice.h>

#include "api/api.h"
#include "util/log.h"
#include "util/options.h"
#include "winsys/config.h"
#include "winsys/context.h"

#ifdef PUMICE_DESKTOP
#include "winsys/x11/x11.h"
#endif

struct PumiceContext {
    Context base;
    Surface *surface;
};

static const char system_tag;

/* The plainest visual that has at least what is asked for. */
static bool choose_visual(const Gpu *gpu, const PumiceConfig *config, GlVisual *out)
{
    GlVisual visuals[MAX_VISUALS];
    Ranking rankings[MAX_VISUALS];
    size_t found = 0;
    for (size_t i = 0, count = visuals_list(gpu_caps(gpu), visuals); i < count; i++) {
        GlVisual *v = &visuals[i];
        if (v->double_buffered && v->alpha_bits >= config->alpha_bits &&
            v->depth_bits >= depth_bits_to_match((int)config->depth_bits) &&
            v->stencil_bits >= config->stencil_bits && v->accum_bits >= config->accum_bits &&
            (v->samples >= config->samples || config->samples == 1))
            rankings[found++] =
                (Ranking){{v->samples, v->accum_bits, v->depth_bits, v->stencil_bits, v->alpha_bits}, v};
    }
    rankings_sort(rankings, found);
    if (found)
        *out = *(const GlVisual *)rankings->config;
    else
        log_message(LOG_ERROR, "no framebuffer has that much: ask for fewer bits or samples");
    return found;
}

EXPORT PumiceContext *pumice_create(const PumiceConfig *config)
{
    config = config ? config : &(const PumiceConfig){0};
    Gpu *gpu = gpu_acquire();
    GlVisual visual;
    PumiceContext *context = NULL;
    if (gpu && choose_visual(gpu, config, &visual)) {
        context = context_create(sizeof *context, &system_tag, &visual,
                                 config->share ? &config->share->base : NULL);
        if (!context || !(context->surface = surface_create(&visual, config->width, config->height))) {
            log_message(LOG_ERROR, "out of memory for a context");
            pumice_destroy(context);
            context = NULL;
        }
    }
    if (gpu)
        gpu_release(gpu);
    return context;
}

EXPORT void pumice_destroy(PumiceContext *context)
{
    if (!context)
        return;
    if (context == context_current(&system_tag))
        pumice_make_current(NULL);
    surface_unref(context->surface);
    context_unref(&context->base);
}

static Native *native_of(const PumiceWindow *window)
{
#ifdef PUMICE_DESKTOP
    if (window->system == PUMICE_WINDOW_X11)
        return x11_window_create(window->display, window->handle);
#endif
    if (window->system != PUMICE_WINDOW_ANDROID && window->system != PUMICE_WINDOW_WAYLAND)
        return NULL;
    return native_window_create(&(GpuWindow){
        .system = window->system == PUMICE_WINDOW_ANDROID ? GPU_WINDOW_ANDROID : GPU_WINDOW_WAYLAND,
        .display = window->display,
        .window = window->handle,
    });
}

EXPORT bool pumice_attach(PumiceContext *context, const PumiceWindow *window)
{
    const bool whole =
        window && window->handle && (window->display || window->system == PUMICE_WINDOW_ANDROID);
    if (whole && surface_attach(context->surface, native_of(window)))
        return true;
    log_message(LOG_ERROR,
                "the window could not be attached: it is not one that this build and driver can show");
    return false;
}

EXPORT void pumice_detach(PumiceContext *context)
{
    surface_detach(context->surface);
    gpu_save_pipelines(context->base.gpu);
}

EXPORT bool pumice_resize(PumiceContext *context, uint32_t width, uint32_t height)
{
    const bool resized = surface_resize(context->surface, width, height);
    if (!resized)
        log_message(LOG_ERROR, "out of memory for a framebuffer of %u by %u", width, height);
    return resized;
}

EXPORT void pumice_get_size(PumiceContext *context, uint32_t *width, uint32_t *height)
{
    surface_size(context->surface, width, height);
}

EXPORT bool pumice_make_current(PumiceContext *context)
{
    Surface *surface = context ? context->surface : NULL;
    const bool made = context_make_current(context ? &context->base : NULL, surface, surface);
    if (!made)
        log_message(LOG_ERROR, "the context is current on another thread");
    return made;
}

EXPORT bool pumice_swap(PumiceContext *context)
{
    return surface_swap(context->surface);
}

EXPORT void pumice_set_swap_interval(PumiceContext *context, int interval)
{
    context->surface->swap_interval = MAX(interval, 0);
}

EXPORT void (*pumice_get_proc_address(const char *name))(void)
{
    return name ? api_find(name) : NULL;
}

EXPORT bool pumice_set_option(const char *name, const char *value)
{
    return option_set(name ? name : "", value ? value : "");
}

EXPORT bool pumice_set_cache_dir(const char *folder)
{
    return pumice_set_option("cache-dir", folder);
}

EXPORT void pumice_set_log_callback(void (*callback)(void *user, int level, const char *message), void *user)
{
    log_set_callback(callback, user);
}

EXPORT bool pumice_begin_capture(PumiceContext *context, const char *stem)
{
    if (!gpu_capture_is_possible(context->base.gpu)) {
        log_message(LOG_ERROR, "RenderDoc is not in this process: start the program from it");
        return false;
    }
    gl_flush_current(true);
    gpu_capture_begin(context->base.gpu, stem);
    return true;
}

EXPORT bool pumice_end_capture(PumiceContext *context, char *path, size_t size)
{
    gl_flush_current(true);
    const bool saved = gpu_capture_end(context->base.gpu, path, size);
    if (!saved)
        log_message(LOG_ERROR, "no capture was saved, or its name does not fit");
    return saved;
}

EXPORT bool pumice_describe(void (*line)(const char *text))
{
    Gpu *gpu = gpu_acquire();
    if (!gpu)
        return false;
    gl_check_hidden_extensions();
    gpu_describe(gpu, line);
    gpu_release(gpu);
    return true;
}
