#include "device/disguise/hooks.h"

#include <dlfcn.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_HOOKS = 512 };

static struct Hook {
    HookLevel level;
    const char *name;
    PFN_vkVoidFunction function, *next;
} hooks[MOST_HOOKS];
static int hook_count;

static PFN_vkGetInstanceProcAddr loader;
static _Atomic(VkInstance) instance;

/* Other forms of hooked functions. A call to one would go uncounted, or see through the disguise. */
static const char *const unhooked[] = {
    "vkBindBufferMemory2",
    "vkBindImageMemory2",
    "vkCmdBeginRenderPass2",
    "vkCmdBlitImage2",
    "vkCmdCopyBuffer2",
    "vkCmdCopyBufferToImage2",
    "vkCmdCopyImage2",
    "vkCmdCopyImageToBuffer2",
    "vkCmdPipelineBarrier2",
    "vkCmdResolveImage2",
    "vkGetBufferMemoryRequirements2",
    "vkGetImageMemoryRequirements2",
    "vkGetPhysicalDeviceFormatProperties2",
    "vkGetPhysicalDeviceMemoryProperties2",
    "vkGetPhysicalDeviceQueueFamilyProperties2",
    "vkQueueSubmit2",
};

void rule_broken(const char *rule)
{
    fprintf(stderr, "a rule of the simulated device was broken: %s\n", rule);
    abort();
}

void hook_enlist(HookLevel level, const char *name, PFN_vkVoidFunction hook, PFN_vkVoidFunction *next)
{
    INSIST(hook_count < MOST_HOOKS, "the hooks fit their table");
    hooks[hook_count++] = (struct Hook){.level = level, .name = name, .function = hook, .next = next};
}

PFN_vkVoidFunction hook_find_real(const char *name)
{
    return loader(instance, name);
}

static void refuse_unhooked(void)
{
    rule_broken("a function that is listed as unhooked gets a hook before it is used");
}

static PFN_vkVoidFunction wrap(const char *name, PFN_vkVoidFunction function)
{
    for (size_t i = 0; function && i < sizeof unhooked / sizeof *unhooked; i++)
        if (!strncmp(name, unhooked[i], strlen(unhooked[i])))
            return refuse_unhooked;

    for (HookLevel level = 0; level < LEVEL_COUNT; level++) {
        /* The screen also supplies functions that the system lacks, such as Android's. */
        const bool supplies = level == LEVEL_SCREEN;
        for (const struct Hook *hook = hooks; hook < hooks + hook_count; hook++) {
            if (hook->level != level || strcmp(hook->name, name) != 0 || (!function && !supplies))
                continue;
            if (*hook->next != function)
                *hook->next = function;
            function = hook->function;
        }
    }
    return function;
}

static PFN_vkVoidFunction get_device_function(VkDevice device, const char *name)
{
    return wrap(name, REAL(vkGetDeviceProcAddr)(device, name));
}

/* The library's one entry point. volk.h declares a variable of that name, hence the label. */
PFN_vkVoidFunction get_instance_function(VkInstance of, const char *name) __asm__("vkGetInstanceProcAddr");

PFN_vkVoidFunction get_instance_function(VkInstance of, const char *name)
{
    if (of)
        instance = of;
    if (!strcmp(name, "vkGetDeviceProcAddr"))
        return (PFN_vkVoidFunction)get_device_function;
    return wrap(name, loader(of, name));
}

__attribute__((constructor)) static void open_system_loader(void)
{
    void *library = dlopen(SYSTEM_VULKAN_LOADER, RTLD_NOW);
    INSIST(library, "the system's Vulkan loader can be opened");
    loader = (PFN_vkGetInstanceProcAddr)dlsym(library, "vkGetInstanceProcAddr");
}
