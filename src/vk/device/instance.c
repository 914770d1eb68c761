#include "vk/device/instance.h"

#include <stdlib.h>

#include "vk/debug/validation.h"

static VkResult enumerate_extensions(VkPhysicalDevice device, Extensions *out)
{
    return device ? vkEnumerateDeviceExtensionProperties(device, NULL, &out->count, out->items)
                  : vkEnumerateInstanceExtensionProperties(NULL, &out->count, out->items);
}

bool extensions_list(Gpu *gpu, VkPhysicalDevice device, Extensions *out)
{
    *out = (Extensions){0};
    if (!VK_CALL(gpu, enumerate_extensions, device, out))
        goto fail;
    out->items = calloc(out->count + 1, sizeof *out->items);
    if (!out->items || !VK_CALL(gpu, enumerate_extensions, device, out))
        goto fail;
    return true;

fail:
    free(out->items);
    *out = (Extensions){0};
    return false;
}

bool extensions_have(const Extensions *extensions, const char *name)
{
    for (uint32_t i = 0; i < extensions->count; i++)
        if (!strcmp(extensions->items[i].extensionName, name))
            return true;
    return false;
}

static VkResult create(Gpu *gpu, const Extensions *offered, bool validate)
{
    static const char *const wanted[] = {"VK_KHR_surface", "VK_KHR_xcb_surface", "VK_KHR_wayland_surface",
                                         "VK_KHR_android_surface"};
    /* Mesa's device selection prints an error if it looks for a compositor where there can be none. */
    const bool wayland = getenv("XDG_RUNTIME_DIR") || getenv("WAYLAND_DISPLAY") || getenv("WAYLAND_SOCKET");
    const char *names[ARRAY_SIZE(wanted) + 2];
    VkInstanceCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
        .pNext = validate ? &validation_features : NULL,
        .pApplicationInfo = &(VkApplicationInfo){.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO,
                                                 .pApplicationName = program_name(),
                                                 .pEngineName = "Pumice",
                                                 .apiVersion = VK_API_VERSION_1_1},
        .enabledLayerCount = validate,
        .ppEnabledLayerNames = (const char *[]){VALIDATION_LAYER},
        .ppEnabledExtensionNames = names,
    };
    for (size_t i = 0; i < ARRAY_SIZE(wanted); i++)
        if (extensions_have(offered, wanted[i]) && (wayland || !strstr(wanted[i], "wayland")))
            names[info.enabledExtensionCount++] = wanted[i];
    gpu->features.surfaces = extensions_have(offered, wanted[0]);
    gpu->features.debug_utils = validate || extensions_have(offered, VK_EXT_DEBUG_UTILS_EXTENSION_NAME);
    if (gpu->features.debug_utils)
        names[info.enabledExtensionCount++] = VK_EXT_DEBUG_UTILS_EXTENSION_NAME;
    if (validate)
        names[info.enabledExtensionCount++] = VK_EXT_VALIDATION_FEATURES_EXTENSION_NAME;
    return vkCreateInstance(&info, NULL, &gpu->instance);
}

bool instance_create(Gpu *gpu)
{
    if (!vkCreateInstance && volkInitialize() != VK_SUCCESS) {
        log_message(
            LOG_ERROR,
            "the Vulkan loader, libvulkan.so.1, was not found: install libvulkan1 and a Vulkan driver");
        return false;
    }
    Extensions offered;
    bool validate = options()->validate;
    VkResult result = VK_ERROR_OUT_OF_HOST_MEMORY;
    if (extensions_list(gpu, VK_NULL_HANDLE, &offered))
        result = create(gpu, &offered, validate);
    if (result == VK_ERROR_LAYER_NOT_PRESENT && validate) {
        log_message(LOG_ERROR,
                    "the validation layer was not found, so it stays off: install vulkan-validationlayers");
        validate = false;
        result = create(gpu, &offered, validate);
    }
    free(offered.items);
    if (result != VK_SUCCESS) {
        gpu->instance = VK_NULL_HANDLE;
        log_message(LOG_ERROR, "no Vulkan 1.1 driver could be started (VkResult %d): " INSTALL_A_DRIVER,
                    result);
        return false;
    }

    volkLoadInstanceOnly(gpu->instance);
    gpu->renderdoc = renderdoc_find();
    if (validate && !VK_CALL(gpu, validation_listen, gpu->instance, &gpu->messenger)) {
        log_message(LOG_ERROR, "out of memory for listening to the layer");
        return false;
    }
    return true;
}

void instance_destroy(Gpu *gpu)
{
    if (gpu->messenger)
        vkDestroyDebugUtilsMessengerEXT(gpu->instance, gpu->messenger, NULL);
    if (gpu->instance)
        vkDestroyInstance(gpu->instance, NULL);
}
