#include "vk/device/choice.h"

#include <stdio.h>
#include <stdlib.h>

#include "vk/device/instance.h"

enum { MAX_DEVICES = 16 };

static uint32_t list_devices(Gpu *gpu, VkPhysicalDevice devices[MAX_DEVICES])
{
    uint32_t count = MAX_DEVICES;
    return VK_CALL(gpu, vkEnumeratePhysicalDevices, gpu->instance, &count, devices) ? count : 0;
}

/* The first family of queues that draws, or -1. */
static int graphics_family(VkPhysicalDevice device, uint32_t *family_count)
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

static bool is_wished_for(uint32_t index, const char *name)
{
    const char *wish = options()->device;
    if (!*wish)
        return true;
    char *end;
    const unsigned long number = strtoul(wish, &end, 10);
    return *end ? strcasestr(name, wish) != NULL : number == index;
}

/* Zero for a device that will not do. All GPUs rank alike, so that the loader's order decides among them:
 * that is what DRI_PRIME and MESA_VK_DEVICE_SELECT change. */
static int rank_of(Gpu *gpu, VkPhysicalDevice device, uint32_t index)
{
    enum { USABLE = 1, NOT_A_CPU = 2, PRESENTS = 4 };
    VkPhysicalDeviceProperties properties;
    vkGetPhysicalDeviceProperties(device, &properties);
    uint32_t families;
    if (properties.apiVersion < VK_API_VERSION_1_1 || graphics_family(device, &families) < 0 ||
        !is_wished_for(index, properties.deviceName))
        return 0;

    Extensions extensions;
    if (!extensions_list(gpu, device, &extensions))
        return 0;
    int rank = USABLE;
    if (properties.deviceType != VK_PHYSICAL_DEVICE_TYPE_CPU)
        rank |= NOT_A_CPU;
    if (extensions_have(&extensions, VK_KHR_SWAPCHAIN_EXTENSION_NAME))
        rank |= PRESENTS;
    free(extensions.items);
    return rank;
}

bool device_choose(Gpu *gpu)
{
    VkPhysicalDevice devices[MAX_DEVICES];
    const uint32_t count = list_devices(gpu, devices);
    int best = 0;
    for (uint32_t i = 0; i < count; i++) {
        const int rank = rank_of(gpu, devices[i], i);
        if (rank > best) {
            best = rank;
            gpu->physical = devices[i];
        }
    }
    if (best)
        gpu->queue_family = (uint32_t)graphics_family(gpu->physical, &gpu->family_count);
    else if (*options()->device && count)
        log_message(LOG_ERROR, "no usable Vulkan device matches \"%s\": pumice --info lists them",
                    options()->device);
    else
        log_message(LOG_ERROR, "no Vulkan 1.1 device was found: " INSTALL_A_DRIVER);
    return best;
}

static void describe_devices(Gpu *gpu, void (*line)(const char *text))
{
    static const char *const kinds[] = {"other", "integrated GPU", "discrete GPU", "virtual GPU", "CPU"};
    VkPhysicalDevice devices[MAX_DEVICES];
    char text[512];
    line("Devices (* is chosen):");
    for (uint32_t i = 0, count = list_devices(gpu, devices); i < count; i++) {
        VkPhysicalDeviceProperties properties;
        vkGetPhysicalDeviceProperties(devices[i], &properties);
        snprintf(text, sizeof text, "%c %u: %s, %s, Vulkan %u.%u", devices[i] == gpu->physical ? '*' : ' ', i,
                 properties.deviceName, kinds[properties.deviceType % ARRAY_SIZE(kinds)],
                 VK_API_VERSION_MAJOR(properties.apiVersion), VK_API_VERSION_MINOR(properties.apiVersion));
        line(text);
    }
    snprintf(text, sizeof text, "Tuned for: %s", gpu->habits.name);
    line(text);
}

void gpu_describe(Gpu *gpu, void (*line)(const char *text))
{
    describe_devices(gpu, line);
    const GpuCaps *caps = &gpu->caps;
    const struct {
        bool native;
        const char *text;
    } features[] = {
        {false, "  smooth points, lines and polygons, outlines of quads, border colours"},
        {caps->outlines, "  outlines of triangles"},
        {caps->stipples, "  stippled lines"},
        {caps->clip_distances, "  clip planes"},
        {caps->exact_lines, "  GL's line rasterisation"},
        {caps->max_line_width > 1, "  wide lines"},
        {caps->max_point_size > 1, "  large points"},
        {caps->provoking_last, "  the last vertex as the provoking one"},
        {caps->signed_depth, "  GL's range of clip depth"},
        {caps->depth_clamp, "  depth clamping"},
        {caps->logic_op, "  logic ops"},
        {caps->s3tc, "  S3TC"},
        {caps->exact_counts, "  exact occlusion counts"},
        {caps->vertex_formats & BIT(VERTEX_FORMAT(COMPONENT_SSCALED16, 3)),
         "  three-component and unnormalised vertex formats"},
    };
    line("Emulated:");
    for (size_t i = 0; i < ARRAY_SIZE(features); i++)
        if (!features[i].native)
            line(features[i].text);
}
