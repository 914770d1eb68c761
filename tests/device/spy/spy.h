/* Stands between the library and the disguised device, in programs that have the library's objects linked in.
 * It records calls, plays a display and several devices, holds calls up, and makes them fail. */
#pragma once

#include <pumice/pumice.h>

#include "device/disguise/disguise.h"
#include "support/picture.h"

/* Recording */

typedef struct SpiedDraw {
    VkPipeline pipeline;
    uint32_t count, instances, binding_count, strides[16], attribute_count;
    VkVertexInputAttributeDescription attributes[16]; /* by location */
    VkBuffer buffer;                                  /* of binding 0 */
    VkDeviceSize offset;                              /* likewise */
} SpiedDraw;

typedef struct SpiedPass {
    uint32_t attachment_count;
    VkAttachmentDescription attachments[4];
    bool resolves; /* it has a resolve attachment */
} SpiedPass;

/* A test zeroes it at will, while the library is at rest. The first few draws and passes are kept. */
extern struct Calls {
    unsigned pipelines_built, pipeline_binds, draws, largest_draw, passes, clears_in_passes, barriers;
    unsigned image_copies, buffer_copies, resolve_commands, resolving_passes;
    unsigned waits, idles, vsync_waits;
    unsigned allocations; /* on the host */
    unsigned memory_allocations, buffers_created, images_created;
    uint64_t bytes_allocated, bytes_invalidated;
    uint64_t bytes_copied; /* by the device: copies, blits, resolves and updates of buffers */
    /* What the library passes to memcpy, memmove and memcmp, while host_watch is on. */
    uint64_t host_bytes_read, write_combined_bytes_read;
    SpiedDraw draw[8];
    SpiedPass pass[8];
    char labels[1024]; /* between bars */
} calls;

void host_watch(bool on);

extern struct Live {
    _Atomic int pipelines, samplers, descriptor_pools;
    _Atomic int64_t host_blocks, host_bytes, device_bytes;
} live;

/* About the last device. */
extern struct Created {
    unsigned features, extensions;
    unsigned uniform_descriptors;
    VkMemoryPropertyFlags uniform_memory; /* the flags that all their buffers' memory has */
} created;

/* The physical devices that the loader lists, in its order. Each is lavapipe under another name. */

typedef struct ListedDevice {
    const char *name; /* NULL ends the list */
    VkPhysicalDeviceType type;
    bool cannot_present;
} ListedDevice;

/* Call it while there is no context. NULL restores the loader's own list. */
void devices_list(const ListedDevice *devices);

/* The name of the listed device that was last opened. */
const char *devices_opened(void);

/* The display, behind one Android or Wayland window. */

enum { SCREEN_BYTES = 2560 * 1440 * 4 };

extern struct Screen {
    _Atomic uint32_t width, height; /* as the user sees it */
    _Atomic VkSurfaceTransformFlagBitsKHR transform;
    VkFormat format;
    uint32_t image_count;
    VkImageUsageFlags more_usage; /* that its images allow, beyond being drawn to */
    uint32_t more_modes;          /* beyond FIFO: a bit for each VkPresentModeKHR */

    /* A FIFO present then waits in line, and its image comes back at the vsync after the one that shows it.
     * Time passes only in an acquire that has to wait, and in screen_settle. */
    bool has_vsync;
    _Atomic bool hidden;                         /* every acquire times out */
    _Atomic bool suboptimal;                     /* every acquire and present says so */
    _Atomic VkResult next_acquire, next_present; /* each is returned once */

    _Atomic unsigned surfaces_created, swapchains_created, presents, acquires_timed_out;
    _Atomic unsigned swapchains_replaced;  /* those created with an oldSwapchain */
    _Atomic VkPresentModeKHR present_mode; /* of the last swapchain */
} screen;

extern const PumiceWindow phone_window, wayland_window;

/* The last frame shown, in the display's own format and orientation. Read it while no present is under way.
 */
extern uint8_t screen_shown[SCREEN_BYTES];

/* A pixel of that frame, if it is upright and RGBA8. As in GL, y runs up. Thread-safe. */
Color screen_pixel(uint32_t x, uint32_t y);

/* Lets vsyncs pass until no present waits in line. */
void screen_settle(void);

/* The gate holds up one call, on whichever thread makes it first. */

typedef enum GatedCall { GATE_NONE, GATE_FENCE_WAIT, GATE_PIPELINE_BUILD } GatedCall;

void gate_close(GatedCall call);
bool gate_is_holding(void);
void gate_open(void);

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
void faults_refuse(const char *function); /* every call of this Vulkan function fails; NULL for none */

/* Among the spy's parts. */

/* Relaxed, so that TSan does not take a counter for a lock of the library's. Gives the old value. */
#define TALLY(counter, amount) __atomic_fetch_add(&(counter), amount, __ATOMIC_RELAXED)

VkResult fault_result(const char *function, void *place);
void host_copy_uncounted(void *to, const void *from, size_t size);
bool screen_has_present_queue(void);
bool screen_is_present_queue(VkQueue queue);
bool screen_has_swapchain(void);
void screen_retire_swapchain(void);
void record_swapchain_image(VkImage image, VkFormat format);
void forget_swapchain_image(VkImage image);
