/* The table of profiles, and what a device reports about itself under each. */
#include <stdlib.h>
#include <string.h>

#include "device/disguise/disguise.h"

#define HOOK_LEVEL LEVEL_DISGUISE

enum {
    LOCAL = VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT,
    VISIBLE = VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT,
    COHERENT = VK_MEMORY_PROPERTY_HOST_COHERENT_BIT,
    CACHED = VK_MEMORY_PROPERTY_HOST_CACHED_BIT,
};

/* The last heap is the part of a card's memory that the host sees without resizable BAR. */
static const VkPhysicalDeviceMemoryProperties card_memory = {
    .memoryTypeCount = 4,
    .memoryTypes = {{.propertyFlags = LOCAL, .heapIndex = 0},
                    {.propertyFlags = VISIBLE | COHERENT, .heapIndex = 1},
                    {.propertyFlags = VISIBLE | COHERENT | CACHED, .heapIndex = 1},
                    {.propertyFlags = LOCAL | VISIBLE | COHERENT, .heapIndex = 2}},
    .memoryHeapCount = 3,
    .memoryHeaps = {{.size = 2048u << 20, .flags = VK_MEMORY_HEAP_DEVICE_LOCAL_BIT},
                    {.size = 2048u << 20},
                    {.size = 256u << 20, .flags = VK_MEMORY_HEAP_DEVICE_LOCAL_BIT}},
};

static const VkPhysicalDeviceMemoryProperties phone_memory = {
    .memoryTypeCount = 3,
    .memoryTypes = {{.propertyFlags = LOCAL},
                    {.propertyFlags = VISIBLE | COHERENT},
                    {.propertyFlags = VISIBLE | CACHED}},
    .memoryHeapCount = 1,
    .memoryHeaps = {{.size = 2048u << 20, .flags = VK_MEMORY_HEAP_DEVICE_LOCAL_BIT}},
};

static const Profile profiles[] = {
    {
        .name = "discrete",
        .type = VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU,
        .memory = &card_memory,
        .resource_alignment = 256,
        .uniform_alignment = 64,
        .atom_size = 64,
        .has_d24s8 = true,
        .counts_exactly = true,
    },
    {
        .name = "amd",
        .type = VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU,
        .memory = &card_memory,
        .resource_alignment = 256,
        .uniform_alignment = 64,
        .atom_size = 64,
        .counts_exactly = true,
    },
    {
        .name = "tiler",
        .type = VK_PHYSICAL_DEVICE_TYPE_INTEGRATED_GPU,
        .memory = &phone_memory,
        .resource_alignment = 4096,
        .uniform_alignment = 256,
        .atom_size = 256,
        .has_present_queue = true,
    },
};

const Profile *profile;

void use_profile(const char *name)
{
    profile = NULL;
    for (size_t i = 0; name && i < sizeof profiles / sizeof *profiles; i++)
        if (!strcmp(profiles[i].name, name))
            profile = &profiles[i];
    INSIST(profile || !name, "a profile is one of the table's");
}

__attribute__((constructor)) static void read_environment(void)
{
    use_profile(getenv("TEST_PROFILE"));
}

static void disguise_properties(VkPhysicalDeviceProperties *properties)
{
    if (!profile)
        return;
    properties->deviceType = profile->type;
    properties->limits.minUniformBufferOffsetAlignment = profile->uniform_alignment;
    properties->limits.nonCoherentAtomSize = profile->atom_size;
}

HOOK(void, vkGetPhysicalDeviceProperties, VkPhysicalDevice device, VkPhysicalDeviceProperties *out)
{
    next_vkGetPhysicalDeviceProperties(device, out);
    disguise_properties(out);
}

HOOK(void, vkGetPhysicalDeviceProperties2, VkPhysicalDevice device, VkPhysicalDeviceProperties2 *out)
{
    next_vkGetPhysicalDeviceProperties2(device, out);
    disguise_properties(&out->properties);
}

HOOK(void, vkCmdBindDescriptorSets, VkCommandBuffer commands, VkPipelineBindPoint point,
     VkPipelineLayout layout, uint32_t first, uint32_t count, const VkDescriptorSet *sets,
     uint32_t offset_count, const uint32_t *offsets)
{
    for (uint32_t i = 0; profile && i < offset_count; i++)
        INSIST(offsets[i] % profile->uniform_alignment == 0, "uniforms are aligned");
    next_vkCmdBindDescriptorSets(commands, point, layout, first, count, sets, offset_count, offsets);
}

static bool is_hidden(VkFormat format)
{
    return profile && !profile->has_d24s8 &&
           (format == VK_FORMAT_D24_UNORM_S8_UINT || format == VK_FORMAT_X8_D24_UNORM_PACK32);
}

HOOK(void, vkGetPhysicalDeviceFormatProperties, VkPhysicalDevice device, VkFormat format,
     VkFormatProperties *out)
{
    next_vkGetPhysicalDeviceFormatProperties(device, format, out);
    if (is_hidden(format))
        *out = (VkFormatProperties){0};
}

HOOK(VkResult, vkCreateImage, VkDevice device, const VkImageCreateInfo *info,
     const VkAllocationCallbacks *allocator, VkImage *out)
{
    INSIST(!is_hidden(info->format), "an image has a format that the device offers");
    return next_vkCreateImage(device, info, allocator, out);
}

static bool counts_exactly(void)
{
    return !profile || profile->counts_exactly;
}

HOOK(void, vkGetPhysicalDeviceFeatures, VkPhysicalDevice device, VkPhysicalDeviceFeatures *out)
{
    next_vkGetPhysicalDeviceFeatures(device, out);
    out->occlusionQueryPrecise &= counts_exactly();
}

HOOK(void, vkGetPhysicalDeviceFeatures2, VkPhysicalDevice device, VkPhysicalDeviceFeatures2 *out)
{
    next_vkGetPhysicalDeviceFeatures2(device, out);
    out->features.occlusionQueryPrecise &= counts_exactly();
}

HOOK(VkResult, vkGetQueryPoolResults, VkDevice device, VkQueryPool pool, uint32_t first, uint32_t count,
     size_t size, void *data, VkDeviceSize stride, VkQueryResultFlags flags)
{
    if (flags & VK_QUERY_RESULT_WAIT_BIT)
        queue_drain();
    const VkResult result = next_vkGetQueryPoolResults(device, pool, first, count, size, data, stride, flags);
    for (uint32_t i = 0; !counts_exactly() && i < count; i++) {
        void *samples = (char *)data + i * stride;
        if (flags & VK_QUERY_RESULT_64_BIT)
            *(uint64_t *)samples = *(uint64_t *)samples != 0;
        else
            *(uint32_t *)samples = *(uint32_t *)samples != 0;
    }
    return result;
}
