/* Makes lavapipe look and behave like a GPU. The vendor and the driver stay lavapipe's, since its rasteriser
 * still draws. Any program gets the disguise with its folder in LD_LIBRARY_PATH and a name in TEST_PROFILE.
 */
#pragma once

#include <stdbool.h>

#include "device/disguise/hooks.h"

typedef struct Profile {
    const char *name;
    VkPhysicalDeviceType type;
    const VkPhysicalDeviceMemoryProperties *memory;
    VkDeviceSize resource_alignment, uniform_alignment, atom_size;
    bool has_d24s8;
    bool counts_exactly;    /* or else an occlusion query gives zero or one */
    bool has_present_queue; /* of its own, where the screen is simulated */
} Profile;

/* NULL leaves lavapipe as it is. */
extern const Profile *profile;

/* Takes "discrete", "amd", "tiler" or NULL. Call it while there is no Vulkan instance. */
void use_profile(const char *name);

/* Memory */

/* Zero without a profile. */
VkMemoryPropertyFlags memory_flags(VkDeviceMemory handle);

/* Whether an address is in mapped memory that is not cached, which a real host reads very slowly. */
bool memory_is_write_combined(const void *address);

/* The queue. With a profile, a submission is held back until something needs it. */

/* Bracket a use of the queue that Vulkan wants externally synchronised, and insist that it was. */
void queue_claim(void);
void queue_unclaim(void);

/* Lets through the submissions that a present waits for, and those before them. */
void queue_release_for(const VkPresentInfoKHR *present);

/* Goes ahead of the submissions that are held. */
void queue_submit_now(VkQueue queue, const VkSubmitInfo *info, VkFence fence);

/* Runs all that is held to its end. */
void queue_drain(void);
