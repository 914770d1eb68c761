/* Vulkan itself, with the interface that the back end serves. */
#pragma once

#include <assert.h>
#include <volk.h>

#include "vk/gpu.h"

static inline VkRect2D as_rect(Rect rect)
{
    return (VkRect2D){.offset = {.x = rect.x, .y = rect.y},
                      .extent = {.width = (uint32_t)rect.width, .height = (uint32_t)rect.height}};
}
