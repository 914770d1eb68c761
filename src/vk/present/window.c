#include "vk/present/window.h"

/* Vulkan's headers for window systems need only these names, so no window system's own are needed to build.
 */
typedef struct xcb_connection_t xcb_connection_t;
typedef uint32_t xcb_window_t, xcb_visualid_t;
struct wl_display;
struct wl_surface;
#include <vulkan/vulkan_android.h>
#include <vulkan/vulkan_wayland.h>
#include <vulkan/vulkan_xcb.h>

#define CREATE_SURFACE(function, info)                                                        \
    const PFN_##function create = (PFN_##function)vkGetInstanceProcAddr(instance, #function); \
    return create ? create(instance, &(info), NULL, out) : VK_ERROR_EXTENSION_NOT_PRESENT

/* NOLINTBEGIN(performance-no-int-to-ptr): a window is a number in one system and a pointer in the others */
static VkResult create_surface(VkInstance instance, const GpuWindow *window, VkSurfaceKHR *out)
{
    if (window->system == GPU_WINDOW_XCB) {
        const VkXcbSurfaceCreateInfoKHR info = {
            .sType = VK_STRUCTURE_TYPE_XCB_SURFACE_CREATE_INFO_KHR,
            .connection = window->display,
            .window = (xcb_window_t)window->window,
        };
        CREATE_SURFACE(vkCreateXcbSurfaceKHR, info);
    }
    if (window->system == GPU_WINDOW_WAYLAND) {
        const VkWaylandSurfaceCreateInfoKHR info = {
            .sType = VK_STRUCTURE_TYPE_WAYLAND_SURFACE_CREATE_INFO_KHR,
            .display = window->display,
            .surface = (struct wl_surface *)window->window,
        };
        CREATE_SURFACE(vkCreateWaylandSurfaceKHR, info);
    }
    const VkAndroidSurfaceCreateInfoKHR info = {
        .sType = VK_STRUCTURE_TYPE_ANDROID_SURFACE_CREATE_INFO_KHR,
        .window = (struct ANativeWindow *)window->window,
    };
    CREATE_SURFACE(vkCreateAndroidSurfaceKHR, info);
}
/* NOLINTEND(performance-no-int-to-ptr) */

/* Prefers the queue that draws. */
static VkResult choose_queue(const Gpu *gpu, Window *window)
{
    for (uint32_t i = 0; i < gpu->family_count; i++) {
        VkBool32 supported;
        window->queue_family = (gpu->queue_family + i) % gpu->family_count;
        const VkResult result = vkGetPhysicalDeviceSurfaceSupportKHR(gpu->physical, window->queue_family,
                                                                     window->surface, &supported);
        if (result != VK_SUCCESS || supported)
            return result;
    }
    if (!window->native.host)
        LOG_ONCE(LOG_ERROR, "%s cannot present to this window: pick another device with --device",
                 gpu->caps.name);
    return VK_ERROR_SURFACE_LOST_KHR;
}

VkResult window_open(Gpu *gpu, Window *window)
{
    VkSurfaceKHR surface;
    VkResult result = VK_ERROR_EXTENSION_NOT_PRESENT;
    if (gpu->features.swapchain)
        result = create_surface(gpu->instance, &window->native, &surface);
    if (result == VK_ERROR_EXTENSION_NOT_PRESENT && !window->native.host)
        LOG_ONCE(LOG_ERROR, "the Vulkan driver does not support this window system: install one that does");
    if (result != VK_SUCCESS)
        return result;

    window->surface = surface;
    result = choose_queue(gpu, window);
    if (result != VK_SUCCESS)
        window_close(gpu, window);
    return result;
}

void window_close(Gpu *gpu, Window *window)
{
    if (window->surface)
        vkDestroySurfaceKHR(gpu->instance, window->surface, NULL);
    window->surface = VK_NULL_HANDLE;
}
