/* Where on the target a batch of a few vertices lands. The back end may reorder draws that do not overlap. */
#pragma once

#include "vk/gpu.h"

enum { MOST_BOUNDED_VERTICES = 8 };

/* The pixels that triangles between some positions can touch; empty if that is not known. */
PixelBounds bounds_of(const Mat4 *modelview_projection, const Vec4 *positions, uint32_t count, Rect viewport);
