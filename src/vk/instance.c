#include <stdlib.h>

#include "util/options.h"
#include "vk/device.h"

#define VALIDATION_LAYER "VK_LAYER_KHRONOS_validation"
#define INSTALL_A_DRIVER "install your GPU's Vulkan driver, or mesa-vulkan-drivers"

static VkResult enumerate_extensions(VkPhysicalDevice device, Extensions *out)
{
    return device ? vkEnumerateDeviceExtensionProperties(device, NULL, &out->count, out->items)
                  : vkEnumerateInstanceExtensionProperties(NULL, &out->count, out->items);
}

bool extensions_list(Gpu *gpu, VkPhysicalDevice device, Extensions *out)
{
    *out = (Extensions){0};
    if (VK_CALL(gpu, enumerate_extensions, device, out) &&
        (out->items = calloc(out->count + 1, sizeof *out->items)) &&
        VK_CALL(gpu, enumerate_extensions, device, out))
        return true;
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

static VKAPI_ATTR VkBool32 VKAPI_CALL report(VkDebugUtilsMessageSeverityFlagBitsEXT severity,
                                             VkDebugUtilsMessageTypeFlagsEXT type,
                                             const VkDebugUtilsMessengerCallbackDataEXT *data, void *user)
{
    (void)severity, (void)type, (void)user;
    log_message(LOG_ERROR, "validation: %s", data->pMessage);
    return VK_FALSE;
}

static bool listen_to_validation(Gpu *gpu)
{
    const VkDebugUtilsMessengerCreateInfoEXT info = {
        .sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT,
        .messageSeverity =
            VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT | VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
        .messageType =
            VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT | VK_DEBUG_UTILS_MESSAGE_TYPE_PERFORMANCE_BIT_EXT,
        .pfnUserCallback = report,
    };
    return VK_CALL(gpu, vkCreateDebugUtilsMessengerEXT, gpu->instance.handle, &info, NULL,
                   &gpu->instance.messenger);
}

static VkResult create(Instance *instance, const Extensions *offered, bool validate)
{
    static const char *const wanted[] = {"VK_KHR_surface", "VK_KHR_xcb_surface", "VK_KHR_wayland_surface",
                                         "VK_KHR_android_surface"};
    const VkValidationFeaturesEXT synchronisation = {
        .sType = VK_STRUCTURE_TYPE_VALIDATION_FEATURES_EXT,
        .enabledValidationFeatureCount = 1,
        .pEnabledValidationFeatures =
            &(VkValidationFeatureEnableEXT){VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT},
    };
    /* Mesa's device selection complains aloud if it is made to look for a compositor where there can be none.
     */
    const bool wayland = getenv("XDG_RUNTIME_DIR") || getenv("WAYLAND_DISPLAY") || getenv("WAYLAND_SOCKET");
    const char *names[ARRAY_SIZE(wanted) + 2];
    VkInstanceCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
        .pNext = validate ? &synchronisation : NULL,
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
    instance->has_surface = extensions_have(offered, wanted[0]);
    if ((instance->has_debug_utils = validate || extensions_have(offered, VK_EXT_DEBUG_UTILS_EXTENSION_NAME)))
        names[info.enabledExtensionCount++] = VK_EXT_DEBUG_UTILS_EXTENSION_NAME;
    if (validate)
        names[info.enabledExtensionCount++] = VK_EXT_VALIDATION_FEATURES_EXTENSION_NAME;
    return vkCreateInstance(&info, NULL, &instance->handle);
}

bool instance_create(Gpu *gpu)
{
    Instance *instance = &gpu->instance;
    if (!vkCreateInstance && volkInitialize() != VK_SUCCESS) {
        log_message(
            LOG_ERROR,
            "the Vulkan loader, libvulkan.so.1, was not found: install libvulkan1 and a Vulkan driver");
        return false;
    }
    Extensions offered;
    bool validate = options()->validate;
    VkResult result = extensions_list(gpu, VK_NULL_HANDLE, &offered) ? create(instance, &offered, validate)
                                                                     : VK_ERROR_OUT_OF_HOST_MEMORY;
    if (result == VK_ERROR_LAYER_NOT_PRESENT && validate) {
        log_message(LOG_ERROR,
                    "the validation layer was not found, so it stays off: install vulkan-validationlayers");
        result = create(instance, &offered, validate = false);
    }
    free(offered.items);
    if (result != VK_SUCCESS) {
        instance->handle = VK_NULL_HANDLE;
        log_message(LOG_ERROR, "no Vulkan 1.1 driver could be started (VkResult %d): " INSTALL_A_DRIVER,
                    result);
        return false;
    }
    volkLoadInstanceOnly(instance->handle);
    if (validate && !listen_to_validation(gpu)) {
        log_message(LOG_ERROR, "out of memory for listening to the layer");
        return false;
    }
    return true;
}

void instance_destroy(Instance *instance)
{
    if (instance->messenger)
        vkDestroyDebugUtilsMessengerEXT(instance->handle, instance->messenger, NULL);
    if (instance->handle)
        vkDestroyInstance(instance->handle, NULL);
}

int graphics_family(VkPhysicalDevice device, uint32_t *family_count)
{
    VkQueueFamilyProperties families[MAX_QUEUE_FAMILIES];
    vkGetPhysicalDeviceQueueFamilyProperties(device, family_count, NULL);
    *family_count = MIN(*family_count, MAX_QUEUE_FAMILIES);
    vkGetPhysicalDeviceQueueFamilyProperties(device, family_count, families);
    for (uint32_t i = 0; i < *family_count; i++)
        if (families[i].queueFlags & VK_QUEUE_GRAPHICS_BIT)
            return (int)i;
    return -1;
}

static bool is_named(const char *wish, uint32_t index, const char *name)
{
    char *end;
    const unsigned long number = strtoul(wish, &end, 10);
    return !*wish || (*end ? strcasestr(name, wish) != NULL : number == index);
}

/* Zero for a device that will not do. */
static int merit_of(Gpu *gpu, uint32_t index)
{
    static const int merits[] = {
        [VK_PHYSICAL_DEVICE_TYPE_CPU] = 1,          [VK_PHYSICAL_DEVICE_TYPE_OTHER] = 2,
        [VK_PHYSICAL_DEVICE_TYPE_VIRTUAL_GPU] = 3,  [VK_PHYSICAL_DEVICE_TYPE_INTEGRATED_GPU] = 4,
        [VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU] = 5,
    };
    VkPhysicalDevice device = gpu->instance.devices[index];
    VkPhysicalDeviceProperties properties;
    Extensions extensions;
    uint32_t families;
    vkGetPhysicalDeviceProperties(device, &properties);
    if (properties.apiVersion < VK_API_VERSION_1_1 || graphics_family(device, &families) < 0 ||
        !is_named(options()->device, index, properties.deviceName) ||
        !extensions_list(gpu, device, &extensions))
        return 0;
    const bool presents = extensions_have(&extensions, VK_KHR_SWAPCHAIN_EXTENSION_NAME);
    free(extensions.items);
    return 8 * presents + merits[properties.deviceType % ARRAY_SIZE(merits)];
}

bool instance_choose_device(Gpu *gpu)
{
    Instance *instance = &gpu->instance;
    instance->device_count = MAX_DEVICES;
    if (!VK_CALL(gpu, vkEnumeratePhysicalDevices, instance->handle, &instance->device_count,
                 instance->devices))
        instance->device_count = 0;
    int best = 0;
    for (uint32_t i = 0; i < instance->device_count; i++) {
        const int merit = merit_of(gpu, i);
        if (merit > best) {
            best = merit;
            gpu->physical = instance->devices[i];
        }
    }
    if (!best && *options()->device && instance->device_count)
        log_message(LOG_ERROR, "no usable Vulkan device matches \"%s\": pumice --info lists them",
                    options()->device);
    else if (!best)
        log_message(LOG_ERROR, "no Vulkan 1.1 device was found: " INSTALL_A_DRIVER);
    return best;
}
