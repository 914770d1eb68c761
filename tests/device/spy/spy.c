#include "device/spy/spy.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

static PFN_vkGetInstanceProcAddr loader;
static VkInstance instance;

PFN_vkVoidFunction spy_real(const char *name)
{
    return loader(instance, name);
}

static PFN_vkVoidFunction wrap(const char *name, PFN_vkVoidFunction function);

static PFN_vkVoidFunction get_device_function(VkDevice device, const char *name)
{
    return wrap(name, REAL(vkGetDeviceProcAddr)(device, name));
}

static PFN_vkVoidFunction get_instance_function(VkInstance of, const char *name)
{
    instance = of;
    return !strcmp(name, "vkGetDeviceProcAddr") ? (PFN_vkVoidFunction)get_device_function
                                                : wrap(name, loader(of, name));
}

static PFN_vkVoidFunction wrap(const char *name, PFN_vkVoidFunction function)
{
    const Hook *const layers[] = {record_hooks, phone_hooks, screen_hooks, fault_hooks};
    for (int i = 0; i < COUNT(layers); i++) {
        for (const Hook *hook = layers[i]; hook->name; hook++) {
            if (strcmp(hook->name, name) != 0 || (hook->next && !function))
                continue;
            if (hook->next)
                *hook->next = function;
            function = hook->function;
        }
    }
    return function;
}

__attribute__((constructor)) static void step_in(void)
{
    void *library = dlopen("libvulkan.so.1", RTLD_NOW);
    if (!library || !(loader = (PFN_vkGetInstanceProcAddr)dlsym(library, "vkGetInstanceProcAddr")))
        abort();
    volkInitializeCustom(get_instance_function);
}
