/* The pipeline on the CPU, for selection, feedback and the raster position. */
#pragma once

#include "ffp/state.h"
#include "geometry/array.h"
#include "gl/gl.h"
#include "util/bytes.h"

enum { MAX_NAME_STACK_DEPTH = 64 };

typedef struct RasterPos {
    bool valid;
    Vec4 window;                /* w is the clip coordinate */
    float distance, fog, index; /* fog is as a vertex there would have it */
    Vec4 color, secondary;
    Vec4 texcoords[MAX_TEXTURE_UNITS];
} RasterPos;

typedef struct Selection {
    GLuint *buffer;
    GLsizei size;
    GLint depth;
    GLuint names[MAX_NAME_STACK_DEPTH];
    bool given, hit;
    float nearest, furthest; /* of the hits since the last record */
    size_t written;          /* may pass the size */
    GLint records;
} Selection;

typedef struct Feedback {
    GLfloat *buffer;
    GLsizei size;
    GLenum type;
    bool given;
    size_t written; /* may pass the size */
} Feedback;

typedef struct Software {
    Selection selection;
    Feedback feedback;
    Bytes vertices, lists, corners; /* room for one draw */
} Software;

/* Also sets the raster position and the render mode. */
void software_init(GlContext *ctx);
void software_release(GlContext *ctx);

/* A glMaterial between glBegin and glEnd: both faces' materials from a vertex on. */
typedef struct MaterialChange {
    uint32_t vertex;
    Material materials[2];
} MaterialChange;

/* What one glBegin and glEnd would enclose. Attributes without an array take their current values. */
typedef struct SoftwareDraw {
    GLenum mode;
    const VertexArrays *arrays;
    const uint32_t *indices; /* NULL to take elements in order from `first` */
    uint32_t first, count;
    const MaterialChange *materials; /* in order, the first at vertex 0; or none, for the context's */
    uint32_t material_count;
} SoftwareDraw;

/* The attributes that vertices need on this way: a bit for each. */
uint32_t software_attribs(const GlContext *ctx);

/* Selects or feeds back. The state has been validated. */
void software_draw(GlContext *ctx, const SoftwareDraw *draw);

/* Whether nothing within a box in object coordinates can be selected or fed back. */
bool software_rejects_box(GlContext *ctx, Vec4 low, Vec4 high);

/* Whether all of such a box lies between the near and far planes. */
bool software_box_is_within_depth(GlContext *ctx, Vec4 low, Vec4 high);

/* Feeds back or selects at the valid raster position, for glBitmap, glDrawPixels or glCopyPixels outside
 * GL_RENDER mode. */
void software_raster_event(GlContext *ctx, GLenum token);
