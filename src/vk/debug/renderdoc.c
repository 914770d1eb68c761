#include "vk/debug/renderdoc.h"

#include <dlfcn.h>

enum { API_VERSION_1_1_2 = 10102 };

/* Its table of functions only ever grows, so places in it stand in for its header, and a build needs nothing
 * of RenderDoc's. */
struct RenderDoc {
    void *before_path[11];
    void (*set_path_template)(const char *stem);
    void *get_path_template;
    uint32_t (*capture_count)(void);
    uint32_t (*get_capture)(uint32_t index, char *path, uint32_t *length, uint64_t *time);
    void *before_start[4];
    void (*start_capture)(void *device, void *window);
    void *is_capturing;
    uint32_t (*end_capture)(void *device, void *window);
};

const RenderDoc *renderdoc_find(void)
{
    static const char *const names[] = {"librenderdoc.so", "libVkLayer_GLES_RenderDoc.so"};
    void *table = NULL;
    for (size_t i = 0; i < ARRAY_SIZE(names) && !table; i++) {
        void *library = dlopen(names[i], RTLD_NOW | RTLD_NOLOAD);
        if (!library)
            continue;
        int (*get_api)(int version, void **out) = (int (*)(int, void **))dlsym(library, "RENDERDOC_GetAPI");
        if (!get_api || !get_api(API_VERSION_1_1_2, &table))
            table = NULL;
        dlclose(library);
    }
    return table;
}

/* RenderDoc knows an instance by its dispatch table. */
static void *device_of(VkInstance instance)
{
    return *(void **)instance;
}

void renderdoc_begin(const RenderDoc *renderdoc, VkInstance instance, const char *stem)
{
    if (stem)
        renderdoc->set_path_template(stem);
    renderdoc->start_capture(device_of(instance), NULL);
}

bool renderdoc_end(const RenderDoc *renderdoc, VkInstance instance, char *path, size_t size)
{
    if (!renderdoc->end_capture(device_of(instance), NULL))
        return false;
    const uint32_t latest = renderdoc->capture_count() - 1;
    uint32_t length = 0;
    if (!renderdoc->get_capture(latest, NULL, &length, NULL) || length > size)
        return false;
    return renderdoc->get_capture(latest, path, &length, NULL);
}
