/* The screen's surface, on Android or Wayland, and the queue that presents to it. */
#include <stdatomic.h>

#include "device/spy/spy.h"

#define HOOK_LEVEL LEVEL_SCREEN

struct Screen screen;
const PumiceWindow phone_window = {.system = PUMICE_WINDOW_ANDROID, .handle = 1};
const PumiceWindow wayland_window = {.system = PUMICE_WINDOW_WAYLAND, .display = &screen, .handle = 1};

static atomic_bool has_surface, on_wayland;
static char present_queue;

bool screen_has_present_queue(void)
{
    return profile && profile->has_present_queue;
}

/* lavapipe has only family 0, so family 1 is made up. */
static uint32_t present_family(void)
{
    return screen_has_present_queue() ? 1 : 0;
}

bool screen_is_present_queue(VkQueue queue)
{
    return queue == (VkQueue)&present_queue;
}

HOOK(void, vkGetPhysicalDeviceQueueFamilyProperties, VkPhysicalDevice device, uint32_t *count,
     VkQueueFamilyProperties *out)
{
    const bool has_room = !out || *count > 1;
    next_vkGetPhysicalDeviceQueueFamilyProperties(device, count, out);
    if (!present_family() || !has_room)
        return;
    if (out)
        out[1] = (VkQueueFamilyProperties){.queueCount = 1};
    *count = 2;
}

HOOK(VkResult, vkCreateDevice, VkPhysicalDevice device, const VkDeviceCreateInfo *info,
     const VkAllocationCallbacks *allocator, VkDevice *out)
{
    INSIST(info->queueCreateInfoCount == 1 + present_family(), "the queue that presents is asked for");
    VkDeviceCreateInfo real = *info;
    real.queueCreateInfoCount = 1;
    return next_vkCreateDevice(device, &real, allocator, out);
}

HOOK(void, vkGetDeviceQueue, VkDevice device, uint32_t family, uint32_t index, VkQueue *out)
{
    if (family && family == present_family())
        *out = (VkQueue)&present_queue;
    else
        next_vkGetDeviceQueue(device, family, index, out);
}

/* A present is over when it returns, so that queue is always idle. */
HOOK(VkResult, vkQueueWaitIdle, VkQueue queue)
{
    return screen_is_present_queue(queue) ? VK_SUCCESS : next_vkQueueWaitIdle(queue);
}

static VkResult create_surface(bool wayland, VkSurfaceKHR *out)
{
    if (atomic_exchange(&has_surface, true))
        return VK_ERROR_NATIVE_WINDOW_IN_USE_KHR;
    on_wayland = wayland;
    screen.surfaces_created++;
    *out = (VkSurfaceKHR)&screen;
    return VK_SUCCESS;
}

HOOK(VkResult, vkCreateAndroidSurfaceKHR, VkInstance instance, const void *info,
     const VkAllocationCallbacks *allocator, VkSurfaceKHR *out)
{
    return create_surface(false, out);
}

HOOK(VkResult, vkCreateWaylandSurfaceKHR, VkInstance instance, const void *info,
     const VkAllocationCallbacks *allocator, VkSurfaceKHR *out)
{
    return create_surface(true, out);
}

HOOK(void, vkDestroySurfaceKHR, VkInstance instance, VkSurfaceKHR surface,
     const VkAllocationCallbacks *allocator)
{
    if (!surface)
        return;
    INSIST(has_surface && !screen_has_swapchain(), "a surface is destroyed once, after its swapchains");
    has_surface = false;
}

HOOK(VkResult, vkGetPhysicalDeviceSurfaceSupportKHR, VkPhysicalDevice device, uint32_t family,
     VkSurfaceKHR surface, VkBool32 *out)
{
    *out = family == present_family();
    return VK_SUCCESS;
}

HOOK(VkResult, vkGetPhysicalDeviceSurfaceFormatsKHR, VkPhysicalDevice device, VkSurfaceKHR surface,
     uint32_t *count, VkSurfaceFormatKHR *out)
{
    *count = 1;
    if (out)
        *out = (VkSurfaceFormatKHR){.format = screen.format, .colorSpace = VK_COLOR_SPACE_SRGB_NONLINEAR_KHR};
    return VK_SUCCESS;
}

HOOK(VkResult, vkGetPhysicalDeviceSurfacePresentModesKHR, VkPhysicalDevice device, VkSurfaceKHR surface,
     uint32_t *count, VkPresentModeKHR *out)
{
    uint32_t found = 0;
    for (VkPresentModeKHR mode = 0; mode <= VK_PRESENT_MODE_FIFO_RELAXED_KHR; mode++) {
        if (mode != VK_PRESENT_MODE_FIFO_KHR && !(screen.more_modes & 1u << mode))
            continue;
        if (out && found == *count)
            return VK_INCOMPLETE;
        if (out)
            out[found] = mode;
        found++;
    }
    *count = found;
    return VK_SUCCESS;
}

HOOK(VkResult, vkGetPhysicalDeviceSurfaceCapabilitiesKHR, VkPhysicalDevice device, VkSurfaceKHR surface,
     VkSurfaceCapabilitiesKHR *out)
{
    const uint32_t largest = screen.width ? 4096 : 0;
    *out = (VkSurfaceCapabilitiesKHR){
        .minImageCount = screen.image_count,
        .maxImageCount = screen.image_count,
        .currentExtent = {.width = screen.width, .height = screen.height},
        .maxImageExtent = {.width = largest, .height = largest},
        .maxImageArrayLayers = 1,
        .supportedTransforms = 15,
        .currentTransform = screen.transform,
        .supportedCompositeAlpha = VK_COMPOSITE_ALPHA_INHERIT_BIT_KHR,
        .supportedUsageFlags = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | screen.more_usage,
    };
    /* A Wayland surface takes its size from its swapchain. */
    if (on_wayland)
        out->currentExtent = (VkExtent2D){.width = UINT32_MAX, .height = UINT32_MAX};
    return VK_SUCCESS;
}
