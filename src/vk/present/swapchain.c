#include "vk/present/swapchain.h"

#include <stdlib.h>

#include "vk/memory/image.h"

/* Choices */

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

static VkResult choose_format(const Gpu *gpu, VkSwapchainCreateInfoKHR *info)
{
    VkSurfaceFormatKHR formats[64];
    uint32_t count = ARRAY_SIZE(formats), best = 0;
    const VkResult result =
        vkGetPhysicalDeviceSurfaceFormatsKHR(gpu->physical, info->surface, &count, formats);
    if (result < VK_SUCCESS)
        return result;
    if (!count)
        return VK_ERROR_SURFACE_LOST_KHR;
    for (uint32_t i = 1; i < count; i++)
        if (format_merit(formats[i]) > format_merit(formats[best]))
            best = i;
    info->imageFormat = formats[best].format;
    info->imageColorSpace = formats[best].colorSpace;
    return VK_SUCCESS;
}

/* Wayland holds a FIFO present back for as long as the window is hidden, so there the layer above paces the
 * frames. IMMEDIATE would let a compositor tear them. */
static VkResult choose_mode(const Gpu *gpu, GpuWindowSystem system, GpuVsync vsync,
                            VkSwapchainCreateInfoKHR *info)
{
    VkPresentModeKHR modes[16];
    uint32_t count = ARRAY_SIZE(modes);
    const VkResult result =
        vkGetPhysicalDeviceSurfacePresentModesKHR(gpu->physical, info->surface, &count, modes);
    if (result < VK_SUCCESS)
        return result;
    uint32_t offered = 0;
    for (uint32_t i = 0; i < count; i++)
        offered |= modes[i] <= VK_PRESENT_MODE_FIFO_RELAXED_KHR ? BIT(modes[i]) : 0;
    if (offered & BIT(VK_PRESENT_MODE_IMMEDIATE_KHR) && vsync == GPU_VSYNC_OFF)
        info->presentMode = VK_PRESENT_MODE_IMMEDIATE_KHR;
    else if (offered & BIT(VK_PRESENT_MODE_MAILBOX_KHR) &&
             (vsync == GPU_VSYNC_OFF || system == GPU_WINDOW_WAYLAND))
        info->presentMode = VK_PRESENT_MODE_MAILBOX_KHR;
    else if (offered & BIT(VK_PRESENT_MODE_FIFO_RELAXED_KHR) && vsync == GPU_VSYNC_UNLESS_LATE)
        info->presentMode = VK_PRESENT_MODE_FIFO_RELAXED_KHR;
    else
        info->presentMode = VK_PRESENT_MODE_FIFO_KHR;
    return VK_SUCCESS;
}

static VkResult choose_shape(const Gpu *gpu, VkExtent2D size, VkSwapchainCreateInfoKHR *info)
{
    VkSurfaceCapabilitiesKHR caps;
    const VkResult result = vkGetPhysicalDeviceSurfaceCapabilitiesKHR(gpu->physical, info->surface, &caps);
    if (result != VK_SUCCESS)
        return result;

    /* Rotating for the display spares the compositor a pass. Mirroring is left to it. */
    const bool can_follow = caps.currentTransform <= VK_SURFACE_TRANSFORM_ROTATE_270_BIT_KHR ||
                            !(caps.supportedTransforms & VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR);
    info->preTransform = can_follow ? caps.currentTransform : VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR;
    if (caps.currentExtent.width != UINT32_MAX)
        size = caps.currentExtent;
    if (info->preTransform &
        (VK_SURFACE_TRANSFORM_ROTATE_90_BIT_KHR | VK_SURFACE_TRANSFORM_ROTATE_270_BIT_KHR))
        size = (VkExtent2D){.width = size.height, .height = size.width};
    info->imageExtent.width = MIN(MAX(size.width, caps.minImageExtent.width), caps.maxImageExtent.width);
    info->imageExtent.height = MIN(MAX(size.height, caps.minImageExtent.height), caps.maxImageExtent.height);
    info->minImageCount =
        MIN(MAX(caps.minImageCount, 3), caps.maxImageCount ? caps.maxImageCount : UINT32_MAX);
    info->compositeAlpha =
        (VkCompositeAlphaFlagBitsKHR)(caps.supportedCompositeAlpha & -caps.supportedCompositeAlpha);

    if (gpu->habits.copies_frames && info->imageFormat == gpu->features.formats[GPU_FORMAT_RGBA8] &&
        info->preTransform == VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR)
        info->imageUsage |= caps.supportedUsageFlags & VK_IMAGE_USAGE_TRANSFER_DST_BIT;
    return info->imageExtent.width && info->imageExtent.height ? VK_SUCCESS : VK_ERROR_OUT_OF_DATE_KHR;
}

/* Creating and destroying */

static VkResult create_semaphore(const Gpu *gpu, VkSemaphore *out)
{
    const VkSemaphoreCreateInfo info = {.sType = VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO};
    const VkResult result = vkCreateSemaphore(gpu->device, &info, NULL, out);
    if (result != VK_SUCCESS)
        *out = VK_NULL_HANDLE;
    return result;
}

static VkResult adopt_image(Gpu *gpu, const VkSwapchainCreateInfoKHR *info, VkImage handle,
                            SwapchainImage *out)
{
    const GpuImageDesc desc =
        gpu_plane_desc(GPU_FORMAT_RGBA8, info->imageExtent.width, info->imageExtent.height, 1);
    device_lock(gpu);
    out->image = image_create(gpu, storage_wrap(&desc, info->imageFormat, handle));
    device_unlock(gpu);
    return out->image ? create_semaphore(gpu, &out->drawn) : VK_ERROR_OUT_OF_HOST_MEMORY;
}

static VkResult adopt_images(Gpu *gpu, Swapchain *chain, const VkSwapchainCreateInfoKHR *info)
{
    uint32_t count;
    VkResult result = vkGetSwapchainImagesKHR(gpu->device, chain->handle, &count, NULL);
    if (result != VK_SUCCESS)
        return result;
    chain->images = calloc(count, sizeof *chain->images);
    VkImage *handles = chain->images ? calloc(count, sizeof(VkImage)) : NULL;
    if (!handles)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    chain->image_count = count;

    result = vkGetSwapchainImagesKHR(gpu->device, chain->handle, &count, handles);
    for (uint32_t i = 0; result == VK_SUCCESS && i < count; i++)
        result = adopt_image(gpu, info, handles[i], &chain->images[i]);
    for (size_t i = 0; result == VK_SUCCESS && i < ARRAY_SIZE(chain->acquires); i++)
        result = create_semaphore(gpu, &chain->acquires[i].handle);
    free(handles);
    return result;
}

static VkResult create_handle(const Gpu *gpu, const VkSwapchainCreateInfoKHR *info, VkSwapchainKHR *out)
{
    /* A swapchain may have threads, which must not get the program's signals. */
    const sigset_t signals = signals_defer();
    const VkResult result = vkCreateSwapchainKHR(gpu->device, info, NULL, out);
    signals_restore(&signals);
    if (result != VK_SUCCESS)
        *out = VK_NULL_HANDLE;
    return result;
}

VkResult swapchain_replace(Gpu *gpu, const Window *window, Swapchain **chain, VkExtent2D size, GpuVsync vsync)
{
    Swapchain *old = *chain;
    const bool two_queues = window->queue_family != gpu->queue_family;
    VkSwapchainCreateInfoKHR info = {
        .sType = VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR,
        .surface = window->surface,
        .imageArrayLayers = 1,
        .imageUsage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
        .imageSharingMode = two_queues ? VK_SHARING_MODE_CONCURRENT : VK_SHARING_MODE_EXCLUSIVE,
        .queueFamilyIndexCount = two_queues ? 2 : 0,
        .pQueueFamilyIndices = (uint32_t[]){gpu->queue_family, window->queue_family},
        .clipped = true,
        .oldSwapchain = old && !old->is_retired ? old->handle : VK_NULL_HANDLE,
    };
    VkResult result = choose_format(gpu, &info);
    if (result == VK_SUCCESS)
        result = choose_mode(gpu, window->native.system, vsync, &info);
    if (result == VK_SUCCESS)
        result = choose_shape(gpu, size, &info);
    if (result != VK_SUCCESS)
        return result;

    Swapchain *fresh = malloc(sizeof *fresh);
    if (!fresh)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    *fresh = (Swapchain){
        .made_for = size,
        .transform = info.preTransform,
        .vsync = vsync,
        .is_srgb = is_srgb(info.imageFormat),
        .takes_copies = info.imageUsage & VK_IMAGE_USAGE_TRANSFER_DST_BIT,
    };
    if (old)
        old->is_retired = true; /* even if the call fails */
    result = create_handle(gpu, &info, &fresh->handle);
    if (result == VK_SUCCESS)
        result = adopt_images(gpu, fresh, &info);
    if (result != VK_SUCCESS) {
        swapchain_destroy(gpu, fresh);
        return result;
    }
    fresh->older = old;
    *chain = fresh;
    return VK_SUCCESS;
}

void swapchain_destroy(Gpu *gpu, Swapchain *chain)
{
    if (!chain)
        return;
    swapchain_destroy(gpu, chain->older);
    for (uint32_t i = 0; i < chain->image_count; i++) {
        gpu_image_unref(chain->images[i].image);
        vkDestroySemaphore(gpu->device, chain->images[i].drawn, NULL);
    }
    for (size_t i = 0; i < ARRAY_SIZE(chain->acquires); i++)
        vkDestroySemaphore(gpu->device, chain->acquires[i].handle, NULL);
    vkDestroySwapchainKHR(gpu->device, chain->handle, NULL);
    free(chain->images);
    free(chain);
}
