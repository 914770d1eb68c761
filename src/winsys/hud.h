/* The panel of figures that the hud option lays over a window. It is drawn on the CPU, and GL never sees it.
 */
#pragma once

#include "vk/gpu.h"

typedef struct Hud Hud;

/* Notes a frame, making the panel if `*hud` is NULL. Returns its picture, or NULL when out of memory. */
GpuImage *hud_update(Hud **hud, Gpu *gpu, GpuRecorder *recorder);
void hud_destroy(Hud *hud); /* accepts NULL */
