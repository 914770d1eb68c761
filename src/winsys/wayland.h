/* Paces a Wayland surface by its frame callbacks. A driver's own wait for them has no time-out, and a hidden
 * window gets none. One thread at a time. */
#pragma once

#include "vk/gpu.h"

typedef struct WaylandPacer WaylandPacer;

/* NULL when out of memory, or if the program does not have libwayland-client. */
WaylandPacer *wayland_pacer_create(const GpuWindow *window);
void wayland_pacer_destroy(WaylandPacer *pacer); /* accepts NULL */

/* Waits until the compositor wants the next frame, or for a while, and then asks to be told of the one after.
 * The surface's next commit sends that request. */
void wayland_pacer_wait(WaylandPacer *pacer);
