/* What the device offers and what we take of it. With the bare option we take only what Vulkan 1.1 promises.
 */
#pragma once

#include "vk/device/device.h"

/* Creates the chosen device, and fills in the Gpu's caps, features and habits. Needs no lock. */
MUST_CHECK bool device_create(Gpu *gpu);
