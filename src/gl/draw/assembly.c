#include "gl/draw/assembly.h"

#include <math.h>

#include "gl/draw/validate.h"

static unsigned polygon_style(const PolygonState *polygon, unsigned face)
{
    if (polygon->cull && polygon->cull_face != (face == FACE_FRONT ? GL_BACK : GL_FRONT))
        return STYLE_NONE;
    if (polygon->mode[face] == GL_FILL)
        return STYLE_FILL;
    return polygon->mode[face] == GL_LINE ? STYLE_LINES : STYLE_POINTS;
}

/* A bit for each STYLE_* in which something may be drawn. */
static uint32_t polygon_styles(const PolygonState *polygon)
{
    return (BIT(polygon_style(polygon, FACE_FRONT)) | BIT(polygon_style(polygon, FACE_BACK))) &
           ~BIT(STYLE_NONE);
}

static bool lines_are_aliased(const GlContext *ctx)
{
    return !ctx->line.smooth && !draw_is_multisampled(ctx);
}

static float line_width(const GlContext *ctx)
{
    const float width = lines_are_aliased(ctx) ? floorf(ctx->line.width + 0.5f) : ctx->line.width;
    return clamp_float(width, 1, MAX_LINE_WIDTH);
}

/* But for the stipple. */
static bool device_draws_lines(const GlContext *ctx)
{
    return ctx->caps->exact_lines && lines_are_aliased(ctx) && line_width(ctx) <= ctx->caps->max_line_width;
}

static bool points_are_round(const GlContext *ctx)
{
    return !ctx->point.sprite && (ctx->point.smooth || draw_is_multisampled(ctx));
}

static bool device_draws_points(const GlContext *ctx)
{
    const PointState *point = &ctx->point;
    const bool attenuated = key_get(&ctx->drawing.derived.shader, KEY_POINT_ATTENUATION);
    const float largest =
        MIN(attenuated ? point->size_max : MAX(point->size, point->size_min), MAX_POINT_SIZE);
    const bool fades = attenuated && draw_is_multisampled(ctx);
    return largest <= ctx->caps->max_point_size && !points_are_round(ctx) && !fades;
}

/* The device's provoking vertex stands for GL's last. */
static bool first_provokes(const GlContext *ctx)
{
    return ctx->lighting.shade_model == GL_FLAT &&
           ctx->lighting.provoking_vertex == GL_FIRST_VERTEX_CONVENTION_EXT;
}

Assembly assembly_of_state(const GlContext *ctx, Topology topology)
{
    const GpuCaps *caps = ctx->caps;
    if (topology == TOPOLOGY_POINTS)
        return device_draws_points(ctx) ? ASSEMBLY_LIST : ASSEMBLY_FACES;
    if (first_provokes(ctx))
        return ASSEMBLY_FACES;
    if (topology == TOPOLOGY_LINES) {
        if (!device_draws_lines(ctx) || (ctx->lighting.shade_model == GL_FLAT && !caps->provoking_last))
            return ASSEMBLY_FACES;
        if (ctx->line.stipple)
            return caps->stipples ? ASSEMBLY_STRIPS : ASSEMBLY_FACES;
        return ASSEMBLY_LIST;
    }

    const uint32_t styles = polygon_styles(&ctx->polygon);
    /* Only a device that clips to the planes itself adds the edges along them. lavapipe gives every outline
     * the front's stencil state. */
    if (styles == BIT(STYLE_LINES) && caps->outlines && caps->clip_distances && device_draws_lines(ctx) &&
        !ctx->line.stipple && !ctx->drawing.derived.has_two_stencils)
        return ASSEMBLY_OUTLINES;
    const bool is_smooth = ctx->polygon.smooth && !draw_is_multisampled(ctx);
    return !styles || (styles == BIT(STYLE_FILL) && !is_smooth) ? ASSEMBLY_LIST : ASSEMBLY_FACES;
}

Assembly assembly_of_draw(const GlContext *ctx, Assembly best, bool only_triangles)
{
    const ShaderKey *key = &ctx->drawing.derived.shader;
    if (best == ASSEMBLY_OUTLINES && only_triangles)
        return best;
    /* A logic op in the shader takes a draw for each line, which would restart the stipple. */
    if (best == ASSEMBLY_STRIPS && !key_get(key, KEY_LOGIC_OP))
        return best;
    return ASSEMBLY_FACES;
}

bool assembly_allows_edges(const GlContext *ctx)
{
    const PolygonState *polygon = &ctx->polygon;
    const ShaderKey *key = &ctx->drawing.derived.shader;
    const bool needs_facing = polygon->cull || key_get(key, KEY_TWO_SIDED) ||
                              ctx->drawing.derived.has_two_stencils ||
                              polygon_styles(polygon) != BIT(STYLE_LINES);
    const bool is_flat = ctx->lighting.shade_model == GL_FLAT;
    return !needs_facing && !is_flat && !polygon->offset_line && !key_get(key, KEY_CLIP_PLANES) &&
           !ctx->line.stipple && device_draws_lines(ctx);
}

/* Faces */

static void describe_polygons(const GlContext *ctx, ShaderKey *key)
{
    const PolygonState *polygon = &ctx->polygon;
    const uint32_t styles = polygon_styles(polygon);
    key_set(key, KEY_EXPANDS, CORNERS_OF_POLYGON);
    key_set(key, KEY_STYLE(FACE_FRONT), polygon_style(polygon, FACE_FRONT));
    key_set(key, KEY_STYLE(FACE_BACK), polygon_style(polygon, FACE_BACK));
    key_set(key, KEY_OFFSET(STYLE_POINTS), styles & BIT(STYLE_POINTS) && polygon->offset_point);
    key_set(key, KEY_OFFSET(STYLE_LINES), styles & BIT(STYLE_LINES) && polygon->offset_line);
    key_set(key, KEY_OFFSET(STYLE_FILL), styles & BIT(STYLE_FILL) && polygon->offset_fill);
    key_set(key, KEY_SMOOTH(STYLE_FILL),
            styles & BIT(STYLE_FILL) && polygon->smooth && !draw_is_multisampled(ctx));
    key_set(key, KEY_PROVOKING_FIRST, styles & BIT(STYLE_FILL) && !ctx->caps->provoking_last);
    key_set(key, KEY_KEEPS_FACING, ctx->drawing.derived.has_two_stencils);
    key_set(key, KEY_POLYGON_STIPPLE, styles & BIT(STYLE_FILL) && polygon->stipple);
}

void assembly_describe_faces(const GlContext *ctx, Topology topology, ShaderKey *key)
{
    if (topology == TOPOLOGY_TRIANGLES) {
        describe_polygons(ctx, key);
    } else {
        const bool are_points = topology == TOPOLOGY_POINTS;
        key_set(key, KEY_EXPANDS, are_points ? CORNERS_OF_POINT : CORNERS_OF_LINE);
        key_set(key, KEY_STYLE(FACE_FRONT), are_points ? STYLE_POINTS : STYLE_LINES);
        key_set(key, KEY_STYLE(FACE_BACK), are_points ? STYLE_POINTS : STYLE_LINES);
    }

    const uint32_t styles = key_styles(key);
    const bool multisampled = draw_is_multisampled(ctx), has_lines = styles & BIT(STYLE_LINES);
    key_set(key, KEY_MULTISAMPLED, multisampled);
    key_set(key, KEY_FIRST_PROVOKES, topology != TOPOLOGY_POINTS && first_provokes(ctx));
    key_set(key, KEY_SMOOTH(STYLE_POINTS), styles & BIT(STYLE_POINTS) && points_are_round(ctx));
    key_set(key, KEY_SMOOTH(STYLE_LINES), has_lines && ctx->line.smooth && !multisampled);
    key_set(key, KEY_LINE_STIPPLE, has_lines && ctx->line.stipple);
    key_set(key, KEY_DEVICE_LINES,
            styles == BIT(STYLE_LINES) && device_draws_lines(ctx) && !ctx->line.stipple &&
                !key_get(key, KEY_KEEPS_FACING));
}

Rect assembly_viewport(const GlContext *ctx, const ShaderKey *key)
{
    const Derived *derived = &ctx->drawing.derived;
    if (key_get(key, KEY_DEVICE_LINES) || key_styles(key) & BIT(STYLE_FILL))
        return derived->dynamic.viewport;
    return target_rect(&derived->buffers->target);
}

ExpansionBlock assembly_block(const GlContext *ctx, Rect device_viewport)
{
    const Derived *derived = &ctx->drawing.derived;
    const Rect viewport = ctx->viewport.rect;
    const double scale_x = 2.0 / device_viewport.width, scale_y = 2.0 / device_viewport.height;
    const float range = derived->dynamic.depth_far - derived->dynamic.depth_near;
    const float unit = derived->buffers->bits.depth == 16 ? 0x1p-16f : 0x1p-23f;
    return (ExpansionBlock){
        .to_device =
            vec4_make((float)scale_x, (float)scale_y, (float)((viewport.x - device_viewport.x) * scale_x - 1),
                      (float)((viewport.y - device_viewport.y) * scale_y - 1)),
        .state = vec4_make(line_width(ctx), ctx->polygon.front_face == GL_CCW ? 1 : -1,
                           range < 0 ? -ctx->polygon.offset_factor : ctx->polygon.offset_factor,
                           range != 0 ? 2 * ctx->polygon.offset_units * unit / range : 0),
    };
}

/* The stipple's counter */

bool assembly_needs_counters(const GlContext *ctx, Assembly assembly, GLenum mode, uint32_t count)
{
    if (assembly != ASSEMBLY_FACES || !ctx->line.stipple)
        return false;
    if (mode == GL_POLYGON)
        return count > 4 && polygon_styles(&ctx->polygon) & BIT(STYLE_LINES);
    return mode == GL_LINE_LOOP || (mode == GL_LINE_STRIP && count > 2);
}

/* These two agree with shaders/expand/shapes.glsl. */

static float column_edge(float major, float minor, float direction)
{
    major -= 0x1p-12f;
    const float centre = floorf(major) + 0.5f;
    const bool in_diamond = fabsf(major - centre) + fabsf(minor - floorf(minor) - 0.5f) < 0.5f;
    return centre + (in_diamond || (centre - major) * direction > 0 ? -0.5f : 0.5f) * direction;
}

static float steps_between(const GlContext *ctx, Vec4 from, Vec4 to)
{
    const Vec4 delta = vec4_subtract(to, from);
    if (!lines_are_aliased(ctx))
        return ceilf(hypotf(delta.x, delta.y));
    const unsigned major = fabsf(delta.x) < fabsf(delta.y), minor = !major;
    const float direction = delta.v[major] > 0 ? 1 : -1, shift = (line_width(ctx) - 1) / 2;
    return direction * (column_edge(to.v[major], to.v[minor] - shift, direction) -
                        column_edge(from.v[major], from.v[minor] - shift, direction));
}

const uint16_t *assembly_count_stipple(GlContext *ctx, const VertexArray *positions, const Elements *elements)
{
    LOG_ONCE(LOG_DEBUG, "slow path: the device cannot stipple these lines, so the CPU measures each strip");
    uint16_t *counters = bytes_scratch(&ctx->drawing.counters, elements->count, sizeof *counters);
    if (!gl_check_memory(ctx, counters))
        return NULL;
    Mat4 transform;
    mat4_multiply(&transform, ctx->matrices.projection.top, ctx->matrices.modelview.top);
    const Vec4 half = ctx->drawing.derived.vertex.half_viewport;
    const uint32_t period = 16 * (uint32_t)ctx->line.stipple_factor;

    uint32_t counter = 0;
    Vec4 before = {0};
    for (uint32_t i = 0; i < elements->count; i++) {
        const Vec4 clip = mat4_transform(&transform, array_fetch(positions, element_at(elements, i)));
        const Vec4 window =
            vec4_make((clip.x / clip.w + 1) * half.x, (clip.y / clip.w + 1) * half.y, 0, clip.w);
        if (before.w > 0 && window.w > 0)
            counter =
                (counter + (uint32_t)clamp_float(steps_between(ctx, before, window), 0, 1 << 24)) % period;
        counters[i] = (uint16_t)counter;
        before = window;
    }
    return counters;
}
