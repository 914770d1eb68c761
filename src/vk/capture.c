/* RenderDoc's in-application interface. Its table of functions only ever grows, so places in it stand in for
 * its header, and a build needs nothing of RenderDoc's. */
#include <dlfcn.h>

#include "vk/device.h"

enum { API_VERSION_1_1_2 = 10102 };

typedef struct RenderDoc {
    void *before_path[11];
    void (*set_path_template)(const char *stem);
    void *get_path_template;
    uint32_t (*capture_count)(void);
    uint32_t (*get_capture)(uint32_t index, char *path, uint32_t *length, uint64_t *time);
    void *before_start[4];
    void (*start_capture)(void *device, void *window);
    void *is_capturing;
    uint32_t (*end_capture)(void *device, void *window);
} RenderDoc;

void debug_init(Gpu *gpu)
{
    static const char *const names[] = {"librenderdoc.so", "libVkLayer_GLES_RenderDoc.so"};
    for (size_t i = 0; i < ARRAY_SIZE(names) && !gpu->debug.renderdoc; i++) {
        void *library = dlopen(names[i], RTLD_NOW | RTLD_NOLOAD);
        if (!library)
            continue;
        int (*get_api)(int version, void **out) = (int (*)(int, void **))dlsym(library, "RENDERDOC_GetAPI");
        if (!get_api || !get_api(API_VERSION_1_1_2, &gpu->debug.renderdoc))
            gpu->debug.renderdoc = NULL;
        dlclose(library);
    }
}

bool gpu_capture_is_possible(Gpu *gpu)
{
    return gpu->debug.renderdoc;
}

/* RenderDoc knows an instance by its dispatch table. */
static void *device_of(const Gpu *gpu)
{
    return *(void **)gpu->instance.handle;
}

void gpu_capture_begin(Gpu *gpu, const char *stem)
{
    const RenderDoc *renderdoc = gpu->debug.renderdoc;
    if (!renderdoc || !gpu_finish(gpu))
        return;
    if (stem)
        renderdoc->set_path_template(stem);
    renderdoc->start_capture(device_of(gpu), NULL);
}

bool gpu_capture_end(Gpu *gpu, char *path, size_t size)
{
    const RenderDoc *renderdoc = gpu->debug.renderdoc;
    if (!renderdoc)
        return false;
    const bool finished = gpu_finish(gpu);
    uint32_t length = 0;
    return renderdoc->end_capture(device_of(gpu), NULL) && finished &&
           renderdoc->get_capture(renderdoc->capture_count() - 1, NULL, &length, NULL) && length <= size &&
           renderdoc->get_capture(renderdoc->capture_count() - 1, path, &length, NULL);
}
