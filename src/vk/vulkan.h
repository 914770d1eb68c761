/* Vulkan itself, and how its results are checked. */
#pragma once

#include <volk.h>

#include "vk/gpu.h"

static inline VkRect2D as_rect(Rect rect)
{
    return (VkRect2D){{rect.x, rect.y}, {(uint32_t)rect.width, (uint32_t)rect.height}};
}

/* Logs a failed call, and notes a lost device. Returns false. Thread-safe. */
COLD bool vk_failed(Gpu *gpu, VkResult result, const char *call);

static inline bool vk_check(Gpu *gpu, VkResult result, const char *call)
{
    return result >= VK_SUCCESS || vk_failed(gpu, result, call);
}

/* Makes a call, and says whether it succeeded. */
#define VK_CALL(gpu, function, ...) vk_check(gpu, function(__VA_ARGS__), #function)
