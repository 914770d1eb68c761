/* The current raster position (section 2.13). */
#include <math.h>

#include "gl/software/pipeline.h"

void software_init(GlContext *ctx)
{
    const Vec4 origin = {{0, 0, 0, 1}};
    ctx->current.raster = (RasterPos){
        .valid = true, .window = origin, .index = 1, .color = {{1, 1, 1, 1}}, .secondary = origin};
    for (unsigned unit = 0; unit < MAX_TEXTURE_UNITS; unit++)
        ctx->current.raster.texcoords[unit] = origin;
    ctx->software.feedback.type = GL_2D;
    ctx->render_mode = GL_RENDER;
}

static void set_position(GlContext *ctx, Vec4 window, Vec4 eye, Shade shade, const Vec4 *texcoords)
{
    RasterPos *raster = &ctx->current.raster;
    *raster = (RasterPos){
        .valid = true,
        .window = window,
        .distance = sqrtf(vec4_dot3(eye, eye)),
        .fog = ctx->fog.distance_mode == GL_EYE_PLANE ? eye.z : fabsf(eye.z),
        .index = raster->index,
        .color = shade.color,
        .secondary = shade.secondary,
    };
    if (ctx->fog.coordinate_source == GL_FOG_COORDINATE)
        raster->fog = raster->distance = ctx->current.attribs[ATTRIB_FOG].x;
    else if (ctx->fog.distance_mode == GL_EYE_RADIAL_NV)
        raster->fog = raster->distance;
    memcpy(raster->texcoords, texcoords, sizeof raster->texcoords);
    if (ctx->render_mode == GL_SELECT)
        feedback_primitive(ctx, GL_POINT_TOKEN, &(WindowVertex){.window.z = saturate(window.z)}, 1);
}

static void transform_raster_pos(GlContext *ctx, Vec4 value)
{
    const SoftwarePipeline pipeline = software_pipeline(ctx, BIT(MAX_TEXTURE_UNITS) - 1, true);
    SoftVertex vertex;
    Vec4 attribs[ATTRIB_COUNT];
    transform_position(&pipeline, value, &vertex);
    if (vertex.outside) {
        ctx->current.raster.valid = false;
        return;
    }
    memcpy(attribs, ctx->current.attribs, sizeof attribs);
    attribs[ATTRIB_POSITION] = value;
    transform_attributes(&pipeline, attribs, &vertex);
    set_position(ctx, transform_to_window(ctx, vertex.clip), vertex.eye, vertex.shades[FACE_FRONT],
                 vertex.texcoords);
}

void gl_raster_pos(GlContext *ctx, Vec4 value)
{
    traps_mask(TRAPS_INNERMOST);
    transform_raster_pos(ctx, value);
    traps_restore(TRAPS_INNERMOST);
}

void gl_window_pos(GlContext *ctx, Vec4 value)
{
    const Vec4 *current = ctx->current.attribs;
    const double *range = ctx->viewport.depth_range;
    set_position(
        ctx, vec4_make(value.x, value.y, (float)(range[0] + (range[1] - range[0]) * saturate(value.z)), 1),
        (Vec4){0}, (Shade){vec4_saturate(current[ATTRIB_COLOR]), vec4_saturate(current[ATTRIB_SECONDARY])},
        &current[ATTRIB_TEXCOORD]);
}
