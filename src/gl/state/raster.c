/* The viewport, and the state of points, lines and polygons. */
#include "gl/context.h"

void gl_viewport(GlContext *ctx, GLint x, GLint y, GLsizei width, GLsizei height)
{
    GL_REQUIRE(ctx, width >= 0 && height >= 0, GL_INVALID_VALUE, "width %d or height %d is negative", width,
               height);
    const GLsizei most = (GLsizei)ctx->caps->max_viewport_size;
    const Rect next = {x, y, MIN(width, most), MIN(height, most)};
    framebuffers_note_viewport(ctx, next);
    if (!rect_equal(next, ctx->viewport.rect)) {
        ctx->viewport.rect = next;
        gl_touch(ctx, DIRTY_VIEWPORT);
    }
}

void gl_depth_range(GlContext *ctx, GLdouble n, GLdouble f)
{
    GL_UPDATE(ctx, ctx->viewport.depth_range[0], saturate_double(n), DIRTY_VIEWPORT);
    GL_UPDATE(ctx, ctx->viewport.depth_range[1], saturate_double(f), DIRTY_VIEWPORT);
}

void gl_point_size(GlContext *ctx, GLfloat size)
{
    GL_REQUIRE(ctx, size > 0, GL_INVALID_VALUE, "size %g is not positive", size);
    GL_UPDATE(ctx, ctx->point.size, size, DIRTY_RASTER);
}

void gl_point_parameter(GlContext *ctx, GLenum pname, Params params)
{
    PointState *point = &ctx->point;
    GL_REQUIRE_ENUM(ctx,
                    pname >= GL_POINT_SIZE_MIN && pname <= GL_POINT_DISTANCE_ATTENUATION &&
                        gl_params_suffice(ctx, params),
                    pname);
    if (pname == GL_POINT_DISTANCE_ATTENUATION) {
        memcpy(point->attenuation, params.values.v, sizeof point->attenuation);
    } else {
        GL_REQUIRE(ctx, params.values.x >= 0, GL_INVALID_VALUE, "param %g is negative", params.values.x);
        float *const fields[] = {&point->size_min, &point->size_max, &point->fade_threshold};
        *fields[pname - GL_POINT_SIZE_MIN] = params.values.x;
    }
    gl_touch(ctx, DIRTY_RASTER);
}

void gl_line_width(GlContext *ctx, GLfloat width)
{
    GL_REQUIRE(ctx, width > 0, GL_INVALID_VALUE, "width %g is not positive", width);
    GL_UPDATE(ctx, ctx->line.width, width, DIRTY_RASTER);
}

void gl_line_stipple(GlContext *ctx, GLint factor, GLushort pattern)
{
    GL_UPDATE(ctx, ctx->line.stipple_factor, clamp_int(factor, 1, 256), DIRTY_RASTER);
    GL_UPDATE(ctx, ctx->line.stipple_pattern, pattern, DIRTY_RASTER);
}

void gl_cull_face(GlContext *ctx, GLenum mode)
{
    GL_REQUIRE_ENUM(ctx, mode == GL_FRONT || mode == GL_BACK || mode == GL_FRONT_AND_BACK, mode);
    GL_UPDATE(ctx, ctx->polygon.cull_face, mode, DIRTY_RASTER);
}

void gl_front_face(GlContext *ctx, GLenum mode)
{
    GL_REQUIRE_ENUM(ctx, mode == GL_CW || mode == GL_CCW, mode);
    GL_UPDATE(ctx, ctx->polygon.front_face, mode, DIRTY_RASTER);
}

void gl_polygon_mode(GlContext *ctx, GLenum face, GLenum mode)
{
    GL_REQUIRE_ENUM(ctx, face == GL_FRONT || face == GL_BACK || face == GL_FRONT_AND_BACK, face);
    GL_REQUIRE_ENUM(ctx, mode == GL_POINT || mode == GL_LINE || mode == GL_FILL, mode);
    if (face != GL_BACK)
        GL_UPDATE(ctx, ctx->polygon.mode[FACE_FRONT], mode, DIRTY_RASTER);
    if (face != GL_FRONT)
        GL_UPDATE(ctx, ctx->polygon.mode[FACE_BACK], mode, DIRTY_RASTER);
}

void gl_polygon_offset(GlContext *ctx, GLfloat factor, GLfloat units)
{
    GL_UPDATE(ctx, ctx->polygon.offset_factor, factor, DIRTY_RASTER);
    GL_UPDATE(ctx, ctx->polygon.offset_units, units, DIRTY_RASTER);
}

/* The extension's bias is a depth, not a count of the buffer's steps. */
void gl_polygon_offset_ext(GlContext *ctx, GLfloat factor, GLfloat bias)
{
    gl_polygon_offset(ctx, factor, bias * (float)BIT(framebuffer_bits(ctx).depth));
}
