#include "vk/swapchain.h"

#include <stdlib.h>

#include "vk/device.h"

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
static VkResult create_native_surface(VkInstance instance, const GpuWindow *window, VkSurfaceKHR *out)
{
    if (window->system == GPU_WINDOW_XCB) {
        const VkXcbSurfaceCreateInfoKHR info = {VK_STRUCTURE_TYPE_XCB_SURFACE_CREATE_INFO_KHR, NULL, 0,
                                                window->display, (xcb_window_t)window->window};
        CREATE_SURFACE(vkCreateXcbSurfaceKHR, info);
    }
    if (window->system == GPU_WINDOW_WAYLAND) {
        const VkWaylandSurfaceCreateInfoKHR info = {VK_STRUCTURE_TYPE_WAYLAND_SURFACE_CREATE_INFO_KHR, NULL,
                                                    0, window->display, (struct wl_surface *)window->window};
        CREATE_SURFACE(vkCreateWaylandSurfaceKHR, info);
    }
    const VkAndroidSurfaceCreateInfoKHR info = {VK_STRUCTURE_TYPE_ANDROID_SURFACE_CREATE_INFO_KHR, NULL, 0,
                                                (struct ANativeWindow *)window->window};
    CREATE_SURFACE(vkCreateAndroidSurfaceKHR, info);
}
/* NOLINTEND(performance-no-int-to-ptr) */

/* Prefers the queue that draws. */
static VkResult choose_queue(GpuSurface *surface)
{
    const Gpu *gpu = surface->gpu;
    for (uint32_t i = 0; i < gpu->family_count; i++) {
        VkBool32 supported;
        surface->queue_family = (gpu->queue_family + i) % gpu->family_count;
        const VkResult result = vkGetPhysicalDeviceSurfaceSupportKHR(gpu->physical, surface->queue_family,
                                                                     surface->handle, &supported);
        if (result != VK_SUCCESS || supported)
            return result;
    }
    LOG_ONCE(LOG_ERROR, "%s cannot present to this window: pick another device with --device",
             gpu->caps.name);
    return VK_ERROR_SURFACE_LOST_KHR;
}

static VkResult create_surface(GpuSurface *surface)
{
    VkInstance instance = surface->gpu->instance.handle;
    VkResult result = surface->gpu->features.swapchain
                          ? create_native_surface(instance, &surface->window, &surface->handle)
                          : VK_ERROR_EXTENSION_NOT_PRESENT;
    if (result == VK_ERROR_EXTENSION_NOT_PRESENT)
        LOG_ONCE(LOG_ERROR, "the Vulkan driver does not support this window system: install one that does");
    if (result != VK_SUCCESS)
        surface->handle = VK_NULL_HANDLE;
    else if ((result = choose_queue(surface)) != VK_SUCCESS)
        swapchain_lose_surface(surface);
    return result;
}

static void destroy_swapchain(GpuSurface *surface)
{
    Gpu *gpu = surface->gpu;
    if (!surface->swapchain)
        return;
    presenter_wait(gpu, &surface->job);
    mutex_lock(&gpu->lock);
    device_wait_idle(gpu);
    for (uint32_t i = 0; i < surface->image_count; i++) {
        storage_destroy_views(gpu, &surface->images[i].storage);
        vkDestroySemaphore(gpu->device, surface->images[i].drawn, NULL);
    }
    mutex_unlock(&gpu->lock);
    for (size_t i = 0; i < ARRAY_SIZE(surface->acquired); i++) {
        vkDestroySemaphore(gpu->device, surface->acquired[i], NULL);
        surface->acquired[i] = VK_NULL_HANDLE;
    }
    vkDestroySwapchainKHR(gpu->device, surface->swapchain, NULL);
    free(surface->images);
    surface->swapchain = VK_NULL_HANDLE;
    surface->images = NULL;
    surface->image_count = 0;
    surface->job.result = VK_SUCCESS;
}

void swapchain_lose_surface(GpuSurface *surface)
{
    destroy_swapchain(surface);
    if (surface->handle)
        vkDestroySurfaceKHR(surface->gpu->instance.handle, surface->handle, NULL);
    surface->handle = VK_NULL_HANDLE;
}

static bool is_srgb(VkFormat format)
{
    return format == VK_FORMAT_B8G8R8A8_SRGB || format == VK_FORMAT_R8G8B8A8_SRGB ||
           format == VK_FORMAT_A8B8G8R8_SRGB_PACK32 || format == VK_FORMAT_R8G8B8_SRGB ||
           format == VK_FORMAT_B8G8R8_SRGB;
}

static int format_merit(VkSurfaceFormatKHR format)
{
    const bool plain = format.format == VK_FORMAT_B8G8R8A8_UNORM || format.format == VK_FORMAT_R8G8B8A8_UNORM;
    return 4 * (format.colorSpace == VK_COLOR_SPACE_SRGB_NONLINEAR_KHR) + 2 * plain + is_srgb(format.format);
}

static VkResult choose_format(const GpuSurface *surface, VkSwapchainCreateInfoKHR *info)
{
    VkSurfaceFormatKHR formats[64];
    uint32_t count = ARRAY_SIZE(formats), best = 0;
    const VkResult result =
        vkGetPhysicalDeviceSurfaceFormatsKHR(surface->gpu->physical, surface->handle, &count, formats);
    if (result < VK_SUCCESS || !count)
        return result < VK_SUCCESS ? result : VK_ERROR_SURFACE_LOST_KHR;
    for (uint32_t i = 1; i < count; i++)
        best = format_merit(formats[i]) > format_merit(formats[best]) ? i : best;
    info->imageFormat = formats[best].format;
    info->imageColorSpace = formats[best].colorSpace;
    return VK_SUCCESS;
}

/* Wayland's compositors never tear, and hold a FIFO present back for as long as the window is hidden; there
 * the layer above paces the frames. */
static VkResult choose_mode(const GpuSurface *surface, bool vsync, VkSwapchainCreateInfoKHR *info)
{
    VkPresentModeKHR modes[16];
    uint32_t count = ARRAY_SIZE(modes);
    const VkResult result =
        vkGetPhysicalDeviceSurfacePresentModesKHR(surface->gpu->physical, surface->handle, &count, modes);
    info->presentMode = VK_PRESENT_MODE_FIFO_KHR;
    for (uint32_t i = 0;
         result >= VK_SUCCESS && i < count && (!vsync || surface->window.system == GPU_WINDOW_WAYLAND); i++)
        if (modes[i] < info->presentMode)
            info->presentMode = modes[i];
    return MIN(result, VK_SUCCESS);
}

static VkResult choose_shape(const GpuSurface *surface, VkExtent2D size, VkSwapchainCreateInfoKHR *info)
{
    VkSurfaceCapabilitiesKHR caps;
    const VkResult result =
        vkGetPhysicalDeviceSurfaceCapabilitiesKHR(surface->gpu->physical, surface->handle, &caps);
    if (result != VK_SUCCESS)
        return result;

    /* Rotating for the display spares the compositor a pass. Mirroring is left to it. */
    const bool can_follow = caps.currentTransform <= VK_SURFACE_TRANSFORM_ROTATE_270_BIT_KHR ||
                            !(caps.supportedTransforms & VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR);
    info->preTransform = can_follow ? caps.currentTransform : VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR;
    if (caps.currentExtent.width != UINT32_MAX)
        size = caps.currentExtent;
    if (transform_swaps_axes(info->preTransform))
        size = (VkExtent2D){size.height, size.width};
    info->imageExtent.width = MIN(MAX(size.width, caps.minImageExtent.width), caps.maxImageExtent.width);
    info->imageExtent.height = MIN(MAX(size.height, caps.minImageExtent.height), caps.maxImageExtent.height);
    info->minImageCount =
        MIN(MAX(caps.minImageCount, 3), caps.maxImageCount ? caps.maxImageCount : UINT32_MAX);
    info->compositeAlpha =
        (VkCompositeAlphaFlagBitsKHR)(caps.supportedCompositeAlpha & -caps.supportedCompositeAlpha);

    const Features *features = &surface->gpu->features;
    if (features->copies_frames && info->imageFormat == features->formats[GPU_FORMAT_RGBA8] &&
        info->preTransform == VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR)
        info->imageUsage |= caps.supportedUsageFlags & VK_IMAGE_USAGE_TRANSFER_DST_BIT;
    return info->imageExtent.width && info->imageExtent.height ? VK_SUCCESS : VK_ERROR_OUT_OF_DATE_KHR;
}

static VkResult adopt_images(GpuSurface *surface, const VkSwapchainCreateInfoKHR *info)
{
    VkDevice device = surface->gpu->device;
    const VkSemaphoreCreateInfo semaphore = {.sType = VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO};
    uint32_t count;
    VkResult result = vkGetSwapchainImagesKHR(device, surface->swapchain, &count, NULL);
    if (result != VK_SUCCESS)
        return result;
    VkImage *handles = calloc(count, sizeof(VkImage));
    surface->images = calloc(count, sizeof *surface->images);
    result = handles && surface->images ? vkGetSwapchainImagesKHR(device, surface->swapchain, &count, handles)
                                        : VK_ERROR_OUT_OF_HOST_MEMORY;
    for (uint32_t i = 0; result == VK_SUCCESS && i < count; surface->image_count = ++i) {
        surface->images[i].storage = (Storage){
            .owners = 1,
            .desc = {GPU_FORMAT_RGBA8, GPU_IMAGE_2D, info->imageExtent.width, info->imageExtent.height, 1, 1,
                     1},
            .format = info->imageFormat,
            .handle = handles[i],
            .contents.use = USE_PRESENT,
        };
        result = vkCreateSemaphore(device, &semaphore, NULL, &surface->images[i].drawn);
    }
    for (size_t i = 0; result == VK_SUCCESS && i < ARRAY_SIZE(surface->acquired); i++)
        result = vkCreateSemaphore(device, &semaphore, NULL, &surface->acquired[i]);
    free(handles);
    return result;
}

VkResult swapchain_rebuild(GpuSurface *surface, VkExtent2D size, bool vsync)
{
    Gpu *gpu = surface->gpu;
    destroy_swapchain(surface);
    VkResult result = surface->handle ? VK_SUCCESS : create_surface(surface);
    if (result != VK_SUCCESS)
        return result;

    const bool two_queues = surface->queue_family != gpu->queue_family;
    VkSwapchainCreateInfoKHR info = {
        .sType = VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR,
        .surface = surface->handle,
        .imageArrayLayers = 1,
        .imageUsage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
        .imageSharingMode = two_queues ? VK_SHARING_MODE_CONCURRENT : VK_SHARING_MODE_EXCLUSIVE,
        .queueFamilyIndexCount = two_queues ? 2 : 0,
        .pQueueFamilyIndices = (uint32_t[]){gpu->queue_family, surface->queue_family},
        .clipped = true,
    };
    VkSwapchainKHR swapchain;
    if ((result = choose_format(surface, &info)) != VK_SUCCESS ||
        (result = choose_mode(surface, vsync, &info)) != VK_SUCCESS ||
        (result = choose_shape(surface, size, &info)) != VK_SUCCESS)
        return result;
    const sigset_t signals = signals_defer(); /* for the threads that a swapchain may have */
    result = vkCreateSwapchainKHR(gpu->device, &info, NULL, &swapchain);
    signals_restore(&signals);
    if (result != VK_SUCCESS)
        return result;

    surface->swapchain = surface->job.swapchain = swapchain;
    surface->made_for = size;
    surface->transform = info.preTransform;
    surface->vsync = vsync;
    surface->is_srgb = is_srgb(info.imageFormat);
    surface->takes_copies = info.imageUsage & VK_IMAGE_USAGE_TRANSFER_DST_BIT;
    surface->outdated = false;
    vkGetDeviceQueue(gpu->device, surface->queue_family, 0, &surface->job.queue);
    if ((result = adopt_images(surface, &info)) != VK_SUCCESS)
        destroy_swapchain(surface);
    return result;
}

GpuSurface *gpu_surface_create(Gpu *gpu, const GpuWindow *window)
{
    GpuSurface *surface = malloc(sizeof *surface);
    if (!surface)
        return NULL;
    *surface = (GpuSurface){.gpu = gpu, .lock = MUTEX_INIT, .window = *window};
    if (vk_check(gpu, create_surface(surface), "vkCreateSurfaceKHR"))
        return surface;
    free(surface);
    return NULL;
}

void gpu_surface_destroy(GpuSurface *surface)
{
    if (surface->gpu->abandoned)
        return;
    swapchain_lose_surface(surface);
    free(surface);
}

bool gpu_surface_size(GpuSurface *surface, uint32_t *width, uint32_t *height)
{
    VkSurfaceCapabilitiesKHR caps;
    mutex_lock(&surface->lock);
    const bool known = surface->handle && !surface->gpu->lost &&
                       vkGetPhysicalDeviceSurfaceCapabilitiesKHR(surface->gpu->physical, surface->handle,
                                                                 &caps) == VK_SUCCESS &&
                       caps.currentExtent.width != UINT32_MAX;
    if (known) {
        *width = caps.currentExtent.width;
        *height = caps.currentExtent.height;
        surface->outdated |= caps.currentTransform != surface->transform &&
                             caps.currentTransform <= VK_SURFACE_TRANSFORM_ROTATE_270_BIT_KHR;
    }
    mutex_unlock(&surface->lock);
    return known;
}
