#include "vk/device/device.h"

#include "vk/debug/labels.h"

bool vk_failed(Gpu *gpu, VkResult result, const char *call)
{
    if (result != VK_ERROR_DEVICE_LOST)
        log_message(LOG_WARNING, "%s failed with VkResult %d", call, result);
    else if (!atomic_exchange(&gpu->lost, true))
        log_message(LOG_ERROR, "the Vulkan device was lost in %s; nothing more will be drawn", call);
    return false;
}

void device_name(const Gpu *gpu, VkObjectType type, uint64_t handle, const char *name)
{
    if (gpu->caps.labels)
        label_object(gpu->device, type, handle, name);
}

const GpuCaps *gpu_caps(const Gpu *gpu)
{
    return &gpu->caps;
}

bool gpu_is_lost(const Gpu *gpu)
{
    return gpu->lost && !gpu->abandoned;
}

GpuCounters gpu_counters(Gpu *gpu)
{
    device_lock(gpu);
    const GpuCounters counters = gpu->counters;
    device_unlock(gpu);
    return counters;
}
