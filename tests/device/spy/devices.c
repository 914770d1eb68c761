/* Lists several physical devices. The handle of each is the address of its ListedDevice. */
#include <stdio.h>
#include <string.h>

#include "device/spy/spy.h"

#define HOOK_LEVEL LEVEL_DEVICES

static const ListedDevice *listed, *opened;
static VkPhysicalDevice lavapipe;

void devices_list(const ListedDevice *devices)
{
    listed = devices;
    opened = NULL;
}

const char *devices_opened(void)
{
    return opened ? opened->name : "none";
}

static VkPhysicalDevice real(VkPhysicalDevice device)
{
    return listed ? lavapipe : device;
}

HOOK(VkResult, vkEnumeratePhysicalDevices, VkInstance instance, uint32_t *count, VkPhysicalDevice *out)
{
    if (!listed)
        return next_vkEnumeratePhysicalDevices(instance, count, out);
    const VkResult result = next_vkEnumeratePhysicalDevices(instance, &(uint32_t){1}, &lavapipe);
    if (result < VK_SUCCESS)
        return result;
    uint32_t found = 0;
    for (; listed[found].name && (!out || found < *count); found++)
        if (out)
            out[found] = (VkPhysicalDevice)&listed[found];
    *count = found;
    return listed[found].name ? VK_INCOMPLETE : VK_SUCCESS;
}

static void rename_device(VkPhysicalDevice device, VkPhysicalDeviceProperties *properties)
{
    if (!listed)
        return;
    const ListedDevice *row = (const ListedDevice *)device;
    properties->deviceType = row->type;
    snprintf(properties->deviceName, sizeof properties->deviceName, "%s", row->name);
}

HOOK(void, vkGetPhysicalDeviceProperties, VkPhysicalDevice device, VkPhysicalDeviceProperties *out)
{
    next_vkGetPhysicalDeviceProperties(real(device), out);
    rename_device(device, out);
}

HOOK(void, vkGetPhysicalDeviceProperties2, VkPhysicalDevice device, VkPhysicalDeviceProperties2 *out)
{
    next_vkGetPhysicalDeviceProperties2(real(device), out);
    rename_device(device, &out->properties);
}

/* A device that cannot present has another name in the swapchain extension's place. */
HOOK(VkResult, vkEnumerateDeviceExtensionProperties, VkPhysicalDevice device, const char *layer,
     uint32_t *count, VkExtensionProperties *out)
{
    const VkResult result = next_vkEnumerateDeviceExtensionProperties(real(device), layer, count, out);
    const bool hides = listed && out && ((const ListedDevice *)device)->cannot_present;
    for (uint32_t i = 0; hides && i < *count; i++)
        if (!strcmp(out[i].extensionName, VK_KHR_SWAPCHAIN_EXTENSION_NAME))
            out[i] = (VkExtensionProperties){.extensionName = "VK_TEST_nothing"};
    return result;
}

HOOK(VkResult, vkCreateDevice, VkPhysicalDevice device, const VkDeviceCreateInfo *info,
     const VkAllocationCallbacks *allocator, VkDevice *out)
{
    opened = listed ? (const ListedDevice *)device : NULL;
    return next_vkCreateDevice(real(device), info, allocator, out);
}

HOOK(void, vkGetPhysicalDeviceFeatures, VkPhysicalDevice device, VkPhysicalDeviceFeatures *out)
{
    next_vkGetPhysicalDeviceFeatures(real(device), out);
}

HOOK(void, vkGetPhysicalDeviceFeatures2, VkPhysicalDevice device, VkPhysicalDeviceFeatures2 *out)
{
    next_vkGetPhysicalDeviceFeatures2(real(device), out);
}

HOOK(void, vkGetPhysicalDeviceFormatProperties, VkPhysicalDevice device, VkFormat format,
     VkFormatProperties *out)
{
    next_vkGetPhysicalDeviceFormatProperties(real(device), format, out);
}

HOOK(void, vkGetPhysicalDeviceMemoryProperties, VkPhysicalDevice device,
     VkPhysicalDeviceMemoryProperties *out)
{
    next_vkGetPhysicalDeviceMemoryProperties(real(device), out);
}

HOOK(void, vkGetPhysicalDeviceQueueFamilyProperties, VkPhysicalDevice device, uint32_t *count,
     VkQueueFamilyProperties *out)
{
    next_vkGetPhysicalDeviceQueueFamilyProperties(real(device), count, out);
}
