/* What every part of the back end may know: the device's facts, its lock, and how a result is checked.
 *
 * A function of the back end expects the lock to be held, unless it is in gpu.h or says otherwise. */
#pragma once

#include "util/log.h"
#include "util/os.h"
#include "vk/debug/renderdoc.h"
#include "vk/device/habits.h"

/* What commands can set, and pipelines need not bake. Each level includes those before it. */
typedef enum DynamicLevel {
    DYNAMIC_VALUES,   /* a GpuDynamic */
    DYNAMIC_TESTS,    /* culling, depth bias, and the depth and stencil tests */
    DYNAMIC_BLENDING, /* and the colour mask */
} DynamicLevel;

/* What the back end has to know of the device, beyond its GpuCaps. */
typedef struct Features {
    bool surfaces, debug_utils; /* of the instance */
    bool swapchain;
    bool is_lavapipe; /* whose rasteriser has faults to avoid */
    DynamicLevel dynamic_level;
    VkFormat formats[GPU_FORMAT_DEPTH_STENCIL + 1];
    uint32_t filterable; /* a bit for each GpuFormat */
    bool blends_floats;  /* in GPU_FORMAT_RGBA32F */
    VkDeviceSize largest_allocation, atom_size;
    uint64_t driver_identity; /* changes whenever its compiled pipelines may */
} Features;

struct Gpu {
    /* Constant once the device is open. */
    VkInstance instance;
    VkDebugUtilsMessengerEXT messenger;
    const RenderDoc *renderdoc; /* or NULL */
    VkPhysicalDevice physical;
    VkDevice device;
    uint32_t queue_family, family_count;
    GpuCaps caps;
    Features features;
    Habits habits;

    atomic_bool lost;
    atomic_bool exiting;   /* the driver is being torn down, so every call leaves it idle */
    atomic_bool abandoned; /* and other threads draw, so it counts as lost, and nothing is destroyed */

    /* Guards the tables of the parts below, but for the queue's and the presenter's, which have their own. */
    Mutex lock;
    GpuCounters counters;
    uint64_t last_id;     /* ids tell objects apart, since handles come round again */
    uint64_t evictions;   /* how often any cache has let objects go */
    uint64_t image_epoch; /* moves on when any image gets other storage, or a pass starts to draw to it */

    /* Each of these is private to the file of its name. */
    struct Timeline *timeline;
    struct Allocator *allocator;
    struct Rings *rings;
    struct Images *images;
    struct RenderPasses *render_passes;
    struct Samplers *samplers;
    struct Descriptors *descriptors;
    struct Programs *programs;
    struct Pipelines *pipelines;
    struct Queue *queue;
    struct Stream *stream;
    struct Barriers *barriers;
    struct QueryPools *query_pools;
    struct Sorter *sorter;
    struct Presenter *presenter;
};

/* The driver is called under the lock, so it masks traps. */
static inline void device_lock(Gpu *gpu)
{
    mutex_lock(&gpu->lock);
    traps_mask(thread_holds);
}

static inline void device_unlock(Gpu *gpu)
{
    traps_restore(thread_holds);
    mutex_unlock(&gpu->lock);
}

/* Logs a failed call, and notes a lost device. Returns false. Needs no lock. */
COLD bool vk_failed(Gpu *gpu, VkResult result, const char *call);

static inline bool vk_check(Gpu *gpu, VkResult result, const char *call)
{
    return result >= VK_SUCCESS || vk_failed(gpu, result, call);
}

/* Makes a call, and says whether it succeeded. */
#define VK_CALL(gpu, function, ...) vk_check(gpu, function(__VA_ARGS__), #function)

/* Names an object, if a tool listens. Needs no lock. */
void device_name(const Gpu *gpu, VkObjectType type, uint64_t handle, const char *name);
