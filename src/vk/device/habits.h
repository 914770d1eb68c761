/* Every choice that depends on the kind of device. */
#pragma once

#include "util/options.h"
#include "vk/vulkan.h"

typedef struct Habits {
    const char *name;
    uint32_t pass_vertices;  /* a render pass ends once it has drawn this many, counting repeats */
    bool per_core;           /* that figure is for each of the processor's cores */
    uint32_t state_vertices; /* what a change of dynamic state, which reordering cannot group, counts as */
    uint32_t renamed_bytes;  /* how much image memory is worth spending to keep one pass open */
    bool copies_frames; /* to windows, rather than draw them; its colours are then stored as theirs are */
    bool slow_clears;   /* as in GpuCaps */
    ShaderMode shaders;
} Habits;

/* The row for a device, under the options in force. */
Habits habits_of(VkPhysicalDeviceType type, bool under_renderdoc);
