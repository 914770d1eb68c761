/* Names and labels for debuggers, and RenderDoc's own interface. */
#pragma once

#include "vk/pass.h"

typedef struct Debug {
    void *renderdoc; /* its table of functions, or NULL */
    uint32_t marker_depth;
} Debug;

/* Looks for RenderDoc, which is in the process once the instance exists. */
void debug_init(Gpu *gpu);

/* Does nothing unless caps.labels is set. Needs no lock. */
void debug_name(Gpu *gpu, VkObjectType type, uint64_t handle, const char *name);

void debug_record_label(Gpu *gpu, LabelKind kind, const char *text);
