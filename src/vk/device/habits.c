#include "vk/device/habits.h"

#include "util/optimisations.h"
#include "util/os.h"

typedef enum DeviceKind { DEVICE_DISCRETE, DEVICE_TILER, DEVICE_CPU } DeviceKind;

static const Habits table[] = {
    /* A pass costs little more than a barrier. */
    [DEVICE_DISCRETE] =
        {
            .name = "discrete",
            .pass_vertices = UINT32_MAX,
            .renamed_bytes = 8 << 20,
            .shaders = SHADERS_BACKGROUND,
        },
    /* A pass loads and stores the whole target, and its geometry is binned all at once. Mali has 180 MB for
     * the bins, and is lost beyond that. */
    [DEVICE_TILER] =
        {
            .name = "tiler",
            .pass_vertices = 1 << 21,
            .renamed_bytes = 32 << 20,
            .shaders = SHADERS_BACKGROUND,
        },
    /* It is fastest while its bins fit the cache, and they hold a large copy of each state. It compiles at a
     * pipeline's first draw, which no worker can take over, and runs the generic shader many times slower. A
     * copy to the window spares it a pipeline, and one through shared memory spares it X's socket. It
     * finishes all its drawing at each clear of a rectangle. A build takes it 80 ms, and a draw under 2 us.
     */
    [DEVICE_CPU] =
        {
            .name = "CPU",
            .pass_vertices = 3 * 3072,
            .per_core = true,
            .state_vertices = 1024,
            .renamed_bytes = 2 << 20,
            .copies_frames = true,
            .slow_clears = true,
            .draws_per_build = 48000,
            .shaders = SHADERS_SPECIALISED,
        },
};

/* Vulkan does not say whether a GPU tiles, so any that may is treated as if it did. */
static DeviceKind kind_of(VkPhysicalDeviceType type)
{
    if (type == VK_PHYSICAL_DEVICE_TYPE_CPU)
        return DEVICE_CPU;
    return type == VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU ? DEVICE_DISCRETE : DEVICE_TILER;
}

Habits habits_of(VkPhysicalDeviceType type, bool under_renderdoc)
{
    const DeviceKind kind = kind_of(type);
    Habits habits = table[kind];

    /* A bare device stands for a phone's, and a capture reads best without a CPU's short passes. */
    if (options()->bare || (under_renderdoc && kind == DEVICE_CPU))
        habits = table[DEVICE_TILER];
    habits.shaders =
        options()->shaders == SHADERS_AUTO ? table[kind].shaders : (ShaderMode)options()->shaders;

    const uint32_t on = optimisations_in_force();
    if (habits.per_core)
        habits.pass_vertices = on & OPTIMISE_SHORT_PASSES ? habits.pass_vertices * processor_count()
                                                          : table[DEVICE_TILER].pass_vertices;
    if (!(on & OPTIMISE_FRAME_COPIES))
        habits.copies_frames = false;
    if (!(on & OPTIMISE_RENAMING))
        habits.renamed_bytes = 0;
    return habits;
}
