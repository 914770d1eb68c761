/* The screen's swapchains, made of ordinary images. A present copies its image to the host, and showing it
 * copies that to `screen_shown`. */
#include <pthread.h>
#include <stdatomic.h>

#include "device/spy/spy.h"

#define HOOK_LEVEL LEVEL_SCREEN
#define DO(function, ...) INSIST(REAL(function)(__VA_ARGS__) == VK_SUCCESS, "the screen can call " #function)

enum { MOST_IMAGES = 8, MOST_SWAPCHAINS = 16 };

typedef enum ImageState { IMAGE_FREE, IMAGE_ACQUIRED, IMAGE_IN_LINE, IMAGE_ON_DISPLAY } ImageState;

typedef struct Image {
    VkImage handle;
    VkBuffer buffer;
    VkDeviceMemory memory, buffer_memory;
    void *pixels;
    ImageState state;
    unsigned present; /* its place in line */
} Image;

typedef struct Swapchain {
    VkDevice device; /* NULL in a free slot */
    VkQueue queue;
    VkExtent2D extent;
    VkPresentModeKHR mode;
    VkCommandPool pool;
    VkCommandBuffer commands;
    VkFence copied;
    Image images[MOST_IMAGES];
    uint32_t count, next;
    atomic_bool claimed;
} Swapchain;

uint8_t screen_shown[SCREEN_BYTES];

/* The lock guards these, `screen_shown` and each image's state. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static Swapchain swapchains[MOST_SWAPCHAINS], *current; /* any other is retired */
static VkExtent2D shown_extent;

static size_t bytes_of(VkExtent2D extent)
{
    return (size_t)4 * extent.width * extent.height;
}

static void show(const Swapchain *chain, const Image *image)
{
    host_copy_uncounted(screen_shown, image->pixels, bytes_of(chain->extent));
    shown_extent = chain->extent;
}

/* Shows the first image in line, and frees the one that it replaces. False if none is in line. */
static bool pass_vsync(Swapchain *chain)
{
    Image *first = NULL;
    for (Image *image = chain->images; image < chain->images + chain->count; image++)
        if (image->state == IMAGE_IN_LINE && (!first || image->present < first->present))
            first = image;
    if (!first)
        return false;
    for (Image *image = chain->images; image < chain->images + chain->count; image++)
        if (image->state == IMAGE_ON_DISPLAY)
            image->state = IMAGE_FREE;
    first->state = IMAGE_ON_DISPLAY;
    show(chain, first);
    return true;
}

static void settle_current(void)
{
    while (current && pass_vsync(current))
        continue;
}

void screen_settle(void)
{
    pthread_mutex_lock(&lock);
    settle_current();
    pthread_mutex_unlock(&lock);
}

Color screen_pixel(uint32_t x, uint32_t y)
{
    Color color = CLEAR;
    pthread_mutex_lock(&lock);
    if (x < shown_extent.width && y < shown_extent.height) {
        const uint8_t *pixel =
            screen_shown + (size_t)4 * ((shown_extent.height - 1 - y) * shown_extent.width + x);
        color = (Color)pixel[0] << 24 | (Color)pixel[1] << 16 | (Color)pixel[2] << 8 | 255;
    }
    pthread_mutex_unlock(&lock);
    return color;
}

bool screen_has_swapchain(void)
{
    bool found = false;
    pthread_mutex_lock(&lock);
    for (int i = 0; i < MOST_SWAPCHAINS; i++)
        found |= swapchains[i].device != NULL;
    pthread_mutex_unlock(&lock);
    return found;
}

void screen_retire_swapchain(void)
{
    pthread_mutex_lock(&lock);
    settle_current();
    current = NULL;
    pthread_mutex_unlock(&lock);
}

static VkDeviceMemory allocate(VkDevice device, VkMemoryRequirements needs)
{
    const VkMemoryAllocateInfo info = {
        .sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO,
        .allocationSize = needs.size,
    };
    VkDeviceMemory memory;
    DO(vkAllocateMemory, device, &info, NULL, &memory);
    return memory;
}

static void create_image(VkDevice device, const VkSwapchainCreateInfoKHR *info, Image *image)
{
    const VkImageCreateInfo image_info = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
        .imageType = VK_IMAGE_TYPE_2D,
        .format = info->imageFormat,
        .extent = {.width = info->imageExtent.width, .height = info->imageExtent.height, .depth = 1},
        .mipLevels = 1,
        .arrayLayers = 1,
        .samples = VK_SAMPLE_COUNT_1_BIT,
        .usage = info->imageUsage | VK_IMAGE_USAGE_TRANSFER_SRC_BIT,
    };
    VkMemoryRequirements needs;
    DO(vkCreateImage, device, &image_info, NULL, &image->handle);
    REAL(vkGetImageMemoryRequirements)(device, image->handle, &needs);
    image->memory = allocate(device, needs);
    DO(vkBindImageMemory, device, image->handle, image->memory, 0);
    record_swapchain_image(image->handle, info->imageFormat);

    const VkBufferCreateInfo buffer_info = {
        .sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
        .size = bytes_of(info->imageExtent),
        .usage = VK_BUFFER_USAGE_TRANSFER_DST_BIT,
    };
    DO(vkCreateBuffer, device, &buffer_info, NULL, &image->buffer);
    REAL(vkGetBufferMemoryRequirements)(device, image->buffer, &needs);
    image->buffer_memory = allocate(device, needs);
    DO(vkBindBufferMemory, device, image->buffer, image->buffer_memory, 0);
    DO(vkMapMemory, device, image->buffer_memory, 0, VK_WHOLE_SIZE, 0, &image->pixels);
}

static void create_copier(Swapchain *chain)
{
    const VkCommandPoolCreateInfo pool = {.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO};
    DO(vkCreateCommandPool, chain->device, &pool, NULL, &chain->pool);
    const VkCommandBufferAllocateInfo commands = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
        .commandPool = chain->pool,
        .commandBufferCount = 1,
    };
    DO(vkAllocateCommandBuffers, chain->device, &commands, &chain->commands);
    const VkFenceCreateInfo fence = {.sType = VK_STRUCTURE_TYPE_FENCE_CREATE_INFO};
    DO(vkCreateFence, chain->device, &fence, NULL, &chain->copied);
    REAL(vkGetDeviceQueue)(chain->device, 0, 0, &chain->queue);
}

static void check_request(const VkSwapchainCreateInfoKHR *info)
{
    INSIST(info->minImageCount == screen.image_count && info->preTransform == screen.transform &&
               (info->imageUsage & ~screen.more_usage) == VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT &&
               info->compositeAlpha == VK_COMPOSITE_ALPHA_INHERIT_BIT_KHR,
           "a swapchain keeps to the surface's capabilities");
    INSIST(info->presentMode == VK_PRESENT_MODE_FIFO_KHR || screen.more_modes & 1u << info->presentMode,
           "a swapchain has a present mode that is offered");
    INSIST(info->queueFamilyIndexCount == (screen_has_present_queue() ? 2 : 0),
           "a swapchain is shared with the queue that presents");
    INSIST(bytes_of(info->imageExtent) && bytes_of(info->imageExtent) <= SCREEN_BYTES,
           "a swapchain is not empty, and fits the screen");
}

HOOK(VkResult, vkCreateSwapchainKHR, VkDevice device, const VkSwapchainCreateInfoKHR *info,
     const VkAllocationCallbacks *allocator, VkSwapchainKHR *out)
{
    check_request(info);
    pthread_mutex_lock(&lock);
    INSIST((Swapchain *)info->oldSwapchain == current, "oldSwapchain is the swapchain that is not retired");
    settle_current();
    Swapchain *chain = swapchains;
    while (chain < swapchains + MOST_SWAPCHAINS && chain->device)
        chain++;
    INSIST(chain < swapchains + MOST_SWAPCHAINS, "retired swapchains do not pile up");
    *chain = (Swapchain){
        .device = device,
        .extent = info->imageExtent,
        .mode = info->presentMode,
        .count = screen.image_count,
    };
    for (uint32_t i = 0; i < chain->count; i++)
        create_image(device, info, &chain->images[i]);
    create_copier(chain);
    current = chain;
    pthread_mutex_unlock(&lock);

    screen.present_mode = info->presentMode;
    screen.swapchains_replaced += info->oldSwapchain != VK_NULL_HANDLE;
    screen.swapchains_created++;
    *out = (VkSwapchainKHR)chain;
    return VK_SUCCESS;
}

/* Relaxed, so that TSan does not take it for a lock of the library's. */
static Swapchain *claim(VkSwapchainKHR handle)
{
    Swapchain *chain = (Swapchain *)handle;
    const bool taken = atomic_exchange_explicit(&chain->claimed, true, memory_order_relaxed);
    INSIST(!taken && chain->device, "one thread at a time uses a swapchain, while it is alive");
    return chain;
}

static void unclaim(Swapchain *chain)
{
    atomic_store_explicit(&chain->claimed, false, memory_order_relaxed);
}

HOOK(void, vkDestroySwapchainKHR, VkDevice device, VkSwapchainKHR handle,
     const VkAllocationCallbacks *allocator)
{
    if (!handle)
        return;
    Swapchain *chain = claim(handle);
    pthread_mutex_lock(&lock);
    REAL(vkDestroyCommandPool)(device, chain->pool, NULL);
    REAL(vkDestroyFence)(device, chain->copied, NULL);
    for (const Image *image = chain->images; image < chain->images + chain->count; image++) {
        forget_swapchain_image(image->handle);
        REAL(vkDestroyImage)(device, image->handle, NULL);
        REAL(vkDestroyBuffer)(device, image->buffer, NULL);
        REAL(vkFreeMemory)(device, image->memory, NULL);
        REAL(vkFreeMemory)(device, image->buffer_memory, NULL);
    }
    *chain = (Swapchain){0};
    if (current == chain) {
        current = NULL;
        shown_extent = (VkExtent2D){0};
    }
    pthread_mutex_unlock(&lock);
}

HOOK(VkResult, vkGetSwapchainImagesKHR, VkDevice device, VkSwapchainKHR handle, uint32_t *count, VkImage *out)
{
    const Swapchain *chain = (const Swapchain *)handle;
    INSIST(!out || *count >= chain->count, "there is room for all of a swapchain's images");
    *count = chain->count;
    for (uint32_t i = 0; out && i < chain->count; i++)
        out[i] = chain->images[i].handle;
    return VK_SUCCESS;
}

static bool take_free_image(Swapchain *chain, uint32_t *index)
{
    for (uint32_t i = 0; i < chain->count; i++) {
        const uint32_t candidate = chain->next++ % chain->count;
        if (chain->images[candidate].state == IMAGE_FREE) {
            chain->images[candidate].state = IMAGE_ACQUIRED;
            *index = candidate;
            return true;
        }
    }
    return false;
}

static bool take_image(Swapchain *chain, bool may_wait, uint32_t *index)
{
    pthread_mutex_lock(&lock);
    INSIST(chain == current, "no image is acquired from a retired swapchain");
    bool taken = take_free_image(chain, index);
    if (!taken && may_wait) {
        TALLY(calls.vsync_waits, 1);
        while (!taken && pass_vsync(chain))
            taken = take_free_image(chain, index);
    }
    pthread_mutex_unlock(&lock);
    return taken;
}

static VkResult acquire(Swapchain *chain, uint64_t timeout, uint32_t *index)
{
    const VkResult planned = atomic_exchange(&screen.next_acquire, VK_SUCCESS);
    if (planned < VK_SUCCESS)
        return planned;
    if (planned == VK_TIMEOUT || screen.hidden || !take_image(chain, timeout != 0, index)) {
        screen.acquires_timed_out++;
        return timeout ? VK_TIMEOUT : VK_NOT_READY;
    }
    return screen.suboptimal ? VK_SUBOPTIMAL_KHR : planned;
}

HOOK(VkResult, vkAcquireNextImageKHR, VkDevice device, VkSwapchainKHR handle, uint64_t timeout,
     VkSemaphore semaphore, VkFence fence, uint32_t *index)
{
    INSIST(timeout < UINT64_C(2000000000), "an acquire gives up on a hidden window");
    Swapchain *chain = claim(handle);
    const VkResult result = acquire(chain, timeout, index);
    if (result == VK_SUCCESS || result == VK_SUBOPTIMAL_KHR) {
        const VkSubmitInfo signal = {
            .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
            .signalSemaphoreCount = semaphore != VK_NULL_HANDLE,
            .pSignalSemaphores = &semaphore,
        };
        queue_submit_now(chain->queue, &signal, fence);
    }
    unclaim(chain);
    return result;
}

static void record_copy(const Swapchain *chain, const Image *image)
{
    const VkCommandBufferBeginInfo begin = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO};
    const VkImageMemoryBarrier barrier = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
        .dstAccessMask = VK_ACCESS_TRANSFER_READ_BIT,
        .oldLayout = VK_IMAGE_LAYOUT_PRESENT_SRC_KHR,
        .newLayout = VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL,
        .image = image->handle,
        .subresourceRange = {.aspectMask = VK_IMAGE_ASPECT_COLOR_BIT, .levelCount = 1, .layerCount = 1},
    };
    const VkBufferImageCopy region = {
        .imageSubresource = {.aspectMask = VK_IMAGE_ASPECT_COLOR_BIT, .layerCount = 1},
        .imageExtent = {.width = chain->extent.width, .height = chain->extent.height, .depth = 1},
    };
    const PFN_vkCmdPipelineBarrier add_barrier = REAL(vkCmdPipelineBarrier);
    const PFN_vkCmdCopyImageToBuffer copy = REAL(vkCmdCopyImageToBuffer);
    DO(vkResetCommandPool, chain->device, chain->pool, 0);
    DO(vkBeginCommandBuffer, chain->commands, &begin);
    add_barrier(chain->commands, VK_PIPELINE_STAGE_TRANSFER_BIT, VK_PIPELINE_STAGE_TRANSFER_BIT, 0, 0, NULL,
                0, NULL, 1, &barrier);
    copy(chain->commands, image->handle, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, image->buffer, 1, &region);
    DO(vkEndCommandBuffer, chain->commands);
}

static void copy_to_host(const Swapchain *chain, const Image *image, const VkPresentInfoKHR *info)
{
    const VkSubmitInfo submit = {
        .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
        .waitSemaphoreCount = 1,
        .pWaitSemaphores = info->pWaitSemaphores,
        .pWaitDstStageMask = &(VkPipelineStageFlags){VK_PIPELINE_STAGE_TRANSFER_BIT},
        .commandBufferCount = 1,
        .pCommandBuffers = &chain->commands,
    };
    record_copy(chain, image);
    queue_release_for(info);
    queue_submit_now(chain->queue, &submit, chain->copied);
    DO(vkWaitForFences, chain->device, 1, &chain->copied, true, UINT64_MAX);
    DO(vkResetFences, chain->device, 1, &chain->copied);
}

static void put_on_screen(Swapchain *chain, Image *image)
{
    pthread_mutex_lock(&lock);
    INSIST(image->state == IMAGE_ACQUIRED, "an image is acquired before it is presented");
    if (screen.has_vsync && chain->mode == VK_PRESENT_MODE_FIFO_KHR && chain == current) {
        image->state = IMAGE_IN_LINE;
    } else {
        image->state = IMAGE_FREE;
        show(chain, image);
    }
    image->present = screen.presents++;
    pthread_mutex_unlock(&lock);
}

HOOK(VkResult, vkQueuePresentKHR, VkQueue queue, const VkPresentInfoKHR *info)
{
    INSIST(screen_is_present_queue(queue) == screen_has_present_queue(),
           "a present goes to a queue that can do it");
    INSIST(info->swapchainCount == 1 && info->waitSemaphoreCount == 1, "a present waits for its one image");
    if (!screen_has_present_queue())
        queue_claim();
    Swapchain *chain = claim(*info->pSwapchains);
    Image *image = &chain->images[*info->pImageIndices];
    copy_to_host(chain, image, info);
    const VkResult planned = atomic_exchange(&screen.next_present, VK_SUCCESS);
    const VkResult result = planned == VK_SUCCESS && screen.suboptimal ? VK_SUBOPTIMAL_KHR : planned;
    put_on_screen(chain, image);
    unclaim(chain);
    if (!screen_has_present_queue())
        queue_unclaim();
    return result;
}
