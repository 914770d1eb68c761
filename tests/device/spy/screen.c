/* An Android surface and its swapchain, made of ordinary images. A present is copied to `screen.shown`. */
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "device/spy/spy.h"

#define MUST(condition) \
    ((condition) ? (void)0 : (fprintf(stderr, "the screen needs %s\n", #condition), abort()))
#define DO(function, ...) MUST(REAL(function)(__VA_ARGS__) == VK_SUCCESS)

enum { MOST_IMAGES = 8 };

struct Screen screen;
const PumiceWindow phone_window = {PUMICE_WINDOW_ANDROID, .handle = 1};

static struct {
    VkDevice device;
    VkQueue queue;
    VkExtent2D extent;
    VkImage images[MOST_IMAGES];
    VkDeviceMemory memories[MOST_IMAGES + 1];
    VkBuffer buffer;
    VkCommandPool pool;
    VkCommandBuffer commands;
    uint32_t count, next;
    void *copied;
} chain;

static bool has_surface;
static pthread_mutex_t queue_lock = PTHREAD_MUTEX_INITIALIZER;

static VkResult hook_vkQueueSubmit(VkQueue queue, uint32_t count, const VkSubmitInfo *info, VkFence fence)
{
    pthread_mutex_lock(&queue_lock);
    const VkResult result = REAL(vkQueueSubmit)(queue, count, info, fence);
    pthread_mutex_unlock(&queue_lock);
    return result;
}

static VkResult hook_vkCreateAndroidSurfaceKHR(VkInstance instance, const void *info,
                                               const VkAllocationCallbacks *allocator, VkSurfaceKHR *out)
{
    if (has_surface)
        return VK_ERROR_NATIVE_WINDOW_IN_USE_KHR;
    has_surface = true;
    screen.surfaces_created++;
    *out = (VkSurfaceKHR)&screen;
    return VK_SUCCESS;
}

static void hook_vkDestroySurfaceKHR(VkInstance instance, VkSurfaceKHR surface,
                                     const VkAllocationCallbacks *allocator)
{
    MUST(has_surface && !chain.device);
    has_surface = false;
}

static VkResult hook_vkGetPhysicalDeviceSurfaceSupportKHR(VkPhysicalDevice device, uint32_t family,
                                                          VkSurfaceKHR surface, VkBool32 *out)
{
    *out = family == narrowed;
    return VK_SUCCESS;
}

static VkResult hook_vkGetPhysicalDeviceSurfaceFormatsKHR(VkPhysicalDevice device, VkSurfaceKHR surface,
                                                          uint32_t *count, VkSurfaceFormatKHR *out)
{
    *count = 1;
    *out = (VkSurfaceFormatKHR){screen.format, VK_COLOR_SPACE_SRGB_NONLINEAR_KHR};
    return VK_SUCCESS;
}

static VkResult hook_vkGetPhysicalDeviceSurfacePresentModesKHR(VkPhysicalDevice device, VkSurfaceKHR surface,
                                                               uint32_t *count, VkPresentModeKHR *out)
{
    *count = 1;
    *out = VK_PRESENT_MODE_FIFO_KHR;
    return VK_SUCCESS;
}

static VkResult hook_vkGetPhysicalDeviceSurfaceCapabilitiesKHR(VkPhysicalDevice device, VkSurfaceKHR surface,
                                                               VkSurfaceCapabilitiesKHR *out)
{
    *out = (VkSurfaceCapabilitiesKHR){
        .minImageCount = screen.image_count,
        .maxImageCount = screen.image_count,
        .currentExtent = {screen.width, screen.height},
        .maxImageExtent = {screen.width ? 4096 : 0, screen.width ? 4096 : 0},
        .maxImageArrayLayers = 1,
        .supportedTransforms = 15,
        .currentTransform = screen.transform,
        .supportedCompositeAlpha = VK_COMPOSITE_ALPHA_INHERIT_BIT_KHR,
        .supportedUsageFlags = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | screen.more_usage,
    };
    return VK_SUCCESS;
}

static VkDeviceMemory allocate(VkMemoryRequirements needs)
{
    VkDeviceMemory memory;
    DO(vkAllocateMemory, chain.device,
       &(VkMemoryAllocateInfo){VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, NULL, needs.size, 0}, NULL, &memory);
    return memory;
}

static void create_copier(void)
{
    VkMemoryRequirements needs;
    DO(vkCreateBuffer, chain.device,
       &(VkBufferCreateInfo){VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO, .size = sizeof screen.shown,
                             .usage = VK_BUFFER_USAGE_TRANSFER_DST_BIT},
       NULL, &chain.buffer);
    REAL(vkGetBufferMemoryRequirements)(chain.device, chain.buffer, &needs);
    DO(vkBindBufferMemory, chain.device, chain.buffer, chain.memories[MOST_IMAGES] = allocate(needs), 0);
    DO(vkMapMemory, chain.device, chain.memories[MOST_IMAGES], 0, VK_WHOLE_SIZE, 0, &chain.copied);
    DO(vkCreateCommandPool, chain.device,
       &(VkCommandPoolCreateInfo){.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO}, NULL, &chain.pool);
    DO(vkAllocateCommandBuffers, chain.device,
       &(VkCommandBufferAllocateInfo){VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO, NULL, chain.pool, 0, 1},
       &chain.commands);
    REAL(vkGetDeviceQueue)(chain.device, 0, 0, &chain.queue);
}

static VkResult hook_vkCreateSwapchainKHR(VkDevice device, const VkSwapchainCreateInfoKHR *info,
                                          const VkAllocationCallbacks *allocator, VkSwapchainKHR *out)
{
    MUST(!chain.device && info->minImageCount == screen.image_count &&
         info->preTransform == screen.transform);
    MUST((info->imageUsage & ~screen.more_usage) == VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT &&
         info->presentMode == VK_PRESENT_MODE_FIFO_KHR);
    MUST(info->compositeAlpha == VK_COMPOSITE_ALPHA_INHERIT_BIT_KHR &&
         info->queueFamilyIndexCount == 2u * narrowed);
    const VkImageCreateInfo image = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
        .imageType = VK_IMAGE_TYPE_2D,
        .format = info->imageFormat,
        .extent = {info->imageExtent.width, info->imageExtent.height, 1},
        .mipLevels = 1,
        .arrayLayers = 1,
        .samples = VK_SAMPLE_COUNT_1_BIT,
        .usage = info->imageUsage | VK_IMAGE_USAGE_TRANSFER_SRC_BIT,
    };
    chain.device = device;
    chain.extent = info->imageExtent;
    for (chain.count = 0; chain.count < screen.image_count; chain.count++) {
        VkMemoryRequirements needs;
        DO(vkCreateImage, device, &image, NULL, &chain.images[chain.count]);
        REAL(vkGetImageMemoryRequirements)(device, chain.images[chain.count], &needs);
        DO(vkBindImageMemory, device, chain.images[chain.count],
           chain.memories[chain.count] = allocate(needs), 0);
    }
    create_copier();
    screen.swapchains_created++;
    *out = (VkSwapchainKHR)&chain;
    return VK_SUCCESS;
}

static void hook_vkDestroySwapchainKHR(VkDevice device, VkSwapchainKHR swapchain,
                                       const VkAllocationCallbacks *allocator)
{
    REAL(vkDestroyCommandPool)(device, chain.pool, NULL);
    REAL(vkDestroyBuffer)(device, chain.buffer, NULL);
    for (uint32_t i = 0; i < chain.count; i++)
        REAL(vkDestroyImage)(device, chain.images[i], NULL);
    for (int i = 0; i < COUNT(chain.memories); i++)
        REAL(vkFreeMemory)(device, chain.memories[i], NULL);
    memset(&chain, 0, sizeof chain);
}

static VkResult hook_vkGetSwapchainImagesKHR(VkDevice device, VkSwapchainKHR swapchain, uint32_t *count,
                                             VkImage *out)
{
    *count = chain.count;
    if (out)
        memcpy(out, chain.images, chain.count * sizeof(VkImage));
    return VK_SUCCESS;
}

static VkResult take(VkResult *planned)
{
    const VkResult result = *planned;
    *planned = VK_SUCCESS;
    return result;
}

static VkResult hook_vkAcquireNextImageKHR(VkDevice device, VkSwapchainKHR swapchain, uint64_t timeout,
                                           VkSemaphore semaphore, VkFence fence, uint32_t *index)
{
    MUST(timeout < UINT64_C(2000000000));
    if (screen.next_acquire)
        return take(&screen.next_acquire);
    *index = chain.next++ % chain.count;
    return hook_vkQueueSubmit(chain.queue, 1,
                              &(VkSubmitInfo){VK_STRUCTURE_TYPE_SUBMIT_INFO, .signalSemaphoreCount = 1,
                                              .pSignalSemaphores = &semaphore},
                              VK_NULL_HANDLE);
}

static void record_copy(VkImage image)
{
    const VkImageMemoryBarrier barrier = {VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
                                          .dstAccessMask = VK_ACCESS_TRANSFER_READ_BIT,
                                          .oldLayout = VK_IMAGE_LAYOUT_PRESENT_SRC_KHR,
                                          .newLayout = VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL,
                                          .image = image,
                                          .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1}};
    const VkBufferImageCopy region = {.imageSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1},
                                      .imageExtent = {chain.extent.width, chain.extent.height, 1}};
    DO(vkResetCommandPool, chain.device, chain.pool, 0);
    DO(vkBeginCommandBuffer, chain.commands,
       &(VkCommandBufferBeginInfo){.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO});
    REAL(vkCmdPipelineBarrier)
    (chain.commands, VK_PIPELINE_STAGE_TRANSFER_BIT, VK_PIPELINE_STAGE_TRANSFER_BIT, 0, 0, NULL, 0, NULL, 1,
     &barrier);
    REAL(vkCmdCopyImageToBuffer)
    (chain.commands, image, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, chain.buffer, 1, &region);
    DO(vkEndCommandBuffer, chain.commands);
}

static VkResult hook_vkQueuePresentKHR(VkQueue queue, const VkPresentInfoKHR *info)
{
    const VkSubmitInfo submit = {VK_STRUCTURE_TYPE_SUBMIT_INFO,
                                 NULL,
                                 1,
                                 info->pWaitSemaphores,
                                 &(VkPipelineStageFlags){VK_PIPELINE_STAGE_TRANSFER_BIT},
                                 1,
                                 &chain.commands,
                                 0,
                                 NULL};
    MUST(phone_is_present_queue(queue) == narrowed);
    record_copy(chain.images[*info->pImageIndices]);
    pthread_mutex_lock(&queue_lock);
    DO(vkQueueSubmit, chain.queue, 1, &submit, VK_NULL_HANDLE);
    DO(vkQueueWaitIdle, chain.queue);
    pthread_mutex_unlock(&queue_lock);
    memcpy(screen.shown, chain.copied, sizeof screen.shown);
    screen.presents++;
    return take(&screen.next_present);
}

const Hook screen_hooks[] = {
    HOOK(vkQueueSubmit),
    HOOK(vkCreateAndroidSurfaceKHR),
    HOOK(vkDestroySurfaceKHR),
    HOOK(vkGetPhysicalDeviceSurfaceSupportKHR),
    HOOK(vkGetPhysicalDeviceSurfaceFormatsKHR),
    HOOK(vkGetPhysicalDeviceSurfacePresentModesKHR),
    HOOK(vkGetPhysicalDeviceSurfaceCapabilitiesKHR),
    HOOK(vkCreateSwapchainKHR),
    HOOK(vkDestroySwapchainKHR),
    HOOK(vkGetSwapchainImagesKHR),
    HOOK(vkAcquireNextImageKHR),
    HOOK(vkQueuePresentKHR),
    {0},
};
