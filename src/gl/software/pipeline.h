/* The stages of the CPU's pipeline: transform.c, then assemble.c with clip.c, then feedback.c. */
#pragma once

#include "gl/context.h"

enum { VIEW_PLANES = 6, MAX_CLIPPED_VERTICES = 64 };

typedef struct Shade {
    Vec4 color, secondary;
} Shade;

typedef struct SoftVertex {
    Vec4 clip, eye;
    uint32_t outside; /* a bit for each plane of the view volume, then for each clip plane */
    bool edge;
    float fog;
    Shade shades[2]; /* by face */
    Vec4 texcoords[MAX_TEXTURE_UNITS];
} SoftVertex;

/* What selection and feedback see of a vertex. */
typedef struct WindowVertex {
    Vec4 window; /* w is the clip coordinate */
    Vec4 color, texcoord;
} WindowVertex;

/* What holds for one draw. */
typedef struct SoftwarePipeline {
    GlContext *ctx;
    Mat4 modelview_projection;
    Vec4 normal_matrix[3];
    uint32_t planes; /* as SoftVertex.outside */
    uint32_t units;  /* whose coordinates are needed */
    bool shaded;     /* anything but the position is needed */
    bool two_sided;
    const Material *materials;
    bool continues_stipple; /* the next line is not the first since it was reset */
} SoftwarePipeline;

/* `units` are those whose coordinates are needed. */
SoftwarePipeline software_pipeline(GlContext *ctx, uint32_t units, bool shaded);

/* `attribs` are indexed by ATTRIB_*. */
void transform_position(const SoftwarePipeline *pipeline, Vec4 position, SoftVertex *out);
void transform_attributes(const SoftwarePipeline *pipeline, const Vec4 *attribs, SoftVertex *out);

/* The window position, with the clip coordinate for its w. */
Vec4 transform_to_window(const GlContext *ctx, Vec4 clip);

float plane_distance(const SoftwarePipeline *pipeline, const SoftVertex *vertex, unsigned plane);

/* Replaces the ends that lie outside by vertices made in `made`. False when nothing is left. */
bool clip_line(const SoftwarePipeline *pipeline, const SoftVertex *ends[2], SoftVertex made[2]);

/* Replaces the corners by those of what lies inside the planes that are `crossed`, and returns how many there
 * are. Both lists have room for MAX_CLIPPED_VERTICES more; the result is in the first. */
uint32_t clip_polygon(const SoftwarePipeline *pipeline, uint32_t crossed, const SoftVertex **lists[2],
                      uint32_t count, SoftVertex *made);

/* Selects or feeds back a primitive. */
void feedback_primitive(GlContext *ctx, GLenum token, const WindowVertex *vertices, uint32_t count);
