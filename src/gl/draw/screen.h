/* Rectangles in window coordinates: pixel rectangles, bitmaps and masked clears. Such draws are batched like
 * any others. They are not clipped to the viewport or to clip planes, nor culled or offset. */
#pragma once

#include "ffp/state.h"
#include "gl/gl.h"

typedef struct ScreenVertex {
    Vec4 window; /* z within [0, 1] */
    Vec4 color, secondary;
    Vec4 shape;                        /* as KEY_SHAPE defines it */
    UVec4 bits;                        /* the same in all of a primitive's vertices */
    float fog;                         /* the distance or fog coordinate */
    Vec4 texcoords[MAX_TEXTURE_UNITS]; /* only those of ScreenNeeds.units are read */
} ScreenVertex;

/* Fragments that skip texturing, fog, all tests but the scissor, blending and queries, and are just written.
 */
typedef struct RawWrites {
    uint8_t color_mask; /* ColorMask */
    bool depth;
    uint8_t stencil_mask, stencil_value;
} RawWrites;

/* Compared as bytes. */
typedef struct ScreenMode {
    uint8_t shape; /* SHAPE_* */
    bool raw;
    RawWrites writes; /* when raw */
} ScreenMode;

/* What the fragment stage reads of a vertex, beyond its place and colour. */
typedef struct ScreenNeeds {
    uint32_t units; /* a bit for each unit's coordinates */
    bool secondary, fog;
} ScreenNeeds;

/* Validates the state and says what vertices will need. False when nothing can be drawn, with any error
 * raised. */
bool screen_needs(GlContext *ctx, ScreenNeeds *needs);

/* After that: whether a fragment's colour would simply become the pixel of one single-sampled buffer, so that
 * a transfer can do a rectangle's work. */
bool screen_is_plain(const GlContext *ctx);

/* Starts drawing in a mode, until the next command or screen_begin. `pixels` is the image of a
 * SHAPE_*_PIXELS mode, otherwise NULL. False as screen_needs is. */
bool screen_begin(GlContext *ctx, const ScreenMode *mode, GpuImage *pixels);

/* A rectangle from `corner` to the window position (x, y), where the shape's xy is (shape_x, shape_y). All
 * else is constant. */
void screen_rectangle(GlContext *ctx, const ScreenVertex *corner, float x, float y, float shape_x,
                      float shape_y);
