/* Stands between the library and Vulkan, in programs that have the library's objects linked in. It records
 * calls, plays a phone's device and display, and makes calls fail. The validation layer lies below it. */
#pragma once

#include <pumice/pumice.h>
#include <volk.h>

#include "support/picture.h"

/* Recording */

typedef struct SpiedDraw {
    VkPipeline pipeline;
    uint32_t count, instances, binding_count, strides[16], attribute_count;
    VkVertexInputAttributeDescription attributes[16]; /* by location */
    VkBuffer buffer;                                  /* of binding 0 */
} SpiedDraw;

typedef struct SpiedPass {
    uint32_t attachment_count;
    VkAttachmentDescription attachments[4];
} SpiedPass;

/* A test zeroes it at will. The first few draws and passes are kept. */
extern struct Calls {
    unsigned pipelines_built, pipeline_binds, draws, largest_draw, passes, clears_in_passes, image_copies,
        buffer_copies, waits, allocations;
    SpiedDraw draw[8];
    SpiedPass pass[8];
    char labels[1024]; /* between bars */
} calls;

extern struct Live {
    _Atomic int pipelines, samplers, descriptor_pools;
    _Atomic int64_t host_blocks, host_bytes, device_bytes;
} live;

/* What the last device was created with. */
extern struct Created {
    unsigned features, extensions;
} created;

/* The device. Set it while there is no context. It then has memory that is not coherent or not visible,
 * strict alignments, a queue of its own for presenting, no D24S8, and occlusion counts of zero or one. */
extern bool narrowed;

/* The display, behind an Android window. */
extern struct Screen {
    uint32_t width, height; /* as the user sees it */
    VkSurfaceTransformFlagBitsKHR transform;
    VkFormat format;
    uint32_t image_count;
    VkImageUsageFlags more_usage;        /* that its images allow, beyond being drawn to */
    VkResult next_acquire, next_present; /* each is returned once */
    unsigned surfaces_created, swapchains_created, presents;
    uint8_t shown[2 * SIZE * SIZE * 4]; /* the last frame, in the display's own orientation */
} screen;

extern const PumiceWindow phone_window;

/* Faults. A site is a place that allocates or calls Vulkan, together with its caller. */

typedef struct Site {
    const char *function;
    uintptr_t place, caller;
} Site;

void faults_survey(void);                  /* forgets all sites, and notes each that is reached from now on */
const Site *faults_sites(unsigned *count); /* ends the survey */
void faults_arm(const Site *site);         /* it fails the next time that it is reached */
bool faults_disarm(void);                  /* says whether it was */
void faults_lose_device(bool lost);

/* Among the spy's parts. */

typedef struct Hook {
    const char *name;
    PFN_vkVoidFunction function;
    PFN_vkVoidFunction *next; /* may be NULL */
} Hook;

#define HOOK(name)                                   \
    {                                                \
#name, (PFN_vkVoidFunction)hook_##name, NULL \
    }
#define REAL(name) ((PFN_##name)spy_real(#name))

extern const Hook record_hooks[], phone_hooks[], screen_hooks[],
    fault_hooks[]; /* each ends with a zeroed one */
PFN_vkVoidFunction spy_real(const char *name);
VkResult fault_result(const char *function, void *place);
bool phone_is_present_queue(VkQueue queue);
