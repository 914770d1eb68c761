/* The choice of a physical device. */
#pragma once

#include "vk/device/device.h"

enum { MAX_QUEUE_FAMILIES = 16 };

/* Sets the Gpu's physical device and queue families. Logs why it fails. Needs no lock. */
MUST_CHECK bool device_choose(Gpu *gpu);
