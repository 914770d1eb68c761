/* RenderDoc's in-application interface. */
#pragma once

#include "vk/vulkan.h"

typedef struct RenderDoc RenderDoc;

/* NULL unless it is in the process, which it is once the instance exists. */
const RenderDoc *renderdoc_find(void);

/* As gpu_capture_begin and gpu_capture_end. */
void renderdoc_begin(const RenderDoc *renderdoc, VkInstance instance, const char *stem);
MUST_CHECK bool renderdoc_end(const RenderDoc *renderdoc, VkInstance instance, char *path, size_t size);
