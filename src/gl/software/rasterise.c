/* Points, lines and polygons in window coordinates become triangles that cover GL's fragments (chapter 3). */
#include <math.h>

#include "gl/software/pipeline.h"

static bool use_mode(SoftwarePipeline *pipeline, Topology topology, unsigned shape, bool stippled)
{
    const ScreenMode mode = {.topology = (uint8_t)topology, .shape = (uint8_t)shape, .stippled = stippled};
    if (!pipeline->has_mode || memcmp(&mode, &pipeline->mode, sizeof mode) != 0)
        pipeline->has_mode = screen_begin(pipeline->ctx, &mode, NULL);
    pipeline->mode = mode;
    return pipeline->has_mode;
}

static void draw_quad(SoftwarePipeline *pipeline, unsigned shape, const ScreenVertex corners[4])
{
    if (use_mode(pipeline, TOPOLOGY_TRIANGLES, shape, false))
        screen_quad(pipeline->ctx,
                    (const ScreenVertex *const[]){&corners[0], &corners[1], &corners[2], &corners[3]});
}

/* Points */

static float derived_size(const PointState *point, float d)
{
    const float *k = point->attenuation,
                size = point->size / sqrtf(k[0] + (k[1] != 0 || k[2] != 0 ? (k[1] + k[2] * d) * d : 0));
    return clamp_float(clamp_float(size, point->size_min, point->size_max), 0, MAX_POINT_SIZE);
}

void rasterise_point(SoftwarePipeline *pipeline, const ScreenVertex *vertex, float eye_distance)
{
    const PointState *point = &pipeline->ctx->point;
    const bool round = !point->sprite && (point->smooth || pipeline->multisampled);
    float size = derived_size(point, eye_distance);
    ScreenVertex centre = *vertex, corners[4];
    if (pipeline->multisampled && size < point->fade_threshold) {
        centre.color.w *= size * size / (point->fade_threshold * point->fade_threshold);
        size = point->fade_threshold;
    }
    if (!round && !point->sprite) {
        size = MAX(ceilf(size - 0.5f), 1);
        /* A place meant to be whole often comes out of the matrices just short of it. */
        for (unsigned i = 0; i < 2; i++)
            centre.window.v[i] = floorf(centre.window.v[i] + 0.5f - size / 2 + 0x1p-10f) + size / 2;
    }

    const float radius = (round ? size : MAX(size, 1)) / 2,
                reach = radius + (round && !pipeline->multisampled ? 0.5f : 0);
    /* A multisampled point has a hard edge, which is the smooth one made steep. */
    const float steepness = pipeline->multisampled ? 1024 : 1;
    for (unsigned i = 0; i < 4; i++) {
        const float x = i == 1 || i == 2 ? 1 : -1, y = i >= 2 ? 1 : -1;
        corners[i] = centre;
        corners[i].window = vec4_add(centre.window, vec4_make(x * reach, y * reach, 0, 0));
        corners[i].shape = vec4_scale(vec4_make(x * reach, y * reach, radius, 0), steepness);
        for (unsigned unit = 0; point->sprite && unit < MAX_TEXTURE_UNITS; unit++)
            if (point->coord_replace[unit])
                corners[i].texcoords[unit] = vec4_make((1 + x) / 2, (1 - y) / 2, 0, 1);
    }
    draw_quad(pipeline, round ? SHAPE_SMOOTH_POINT : SHAPE_NONE, corners);
}

/* Lines */

/* The point a fraction of the way along in the window. Beyond the ends, only the place goes on. */
static void point_along(const SoftwarePipeline *pipeline, const ScreenVertex *a, const ScreenVertex *b,
                        float fraction, ScreenVertex *out)
{
    const float t = clamp_float(fraction, -0.25f, 1.25f), near = (1 - t) / a->window.w, far = t / b->window.w;
    const bool sound = near + far > 0;
    const float weight = sound ? far / (near + far) : saturate(t);
    out->window = vec4_mix(a->window, b->window, fraction);
    out->window.z = saturate(out->window.z);
    out->window.w = sound ? 1 / (near + far) : t < 0 ? a->window.w : b->window.w;
    out->color = vec4_mix(a->color, b->color, weight);
    out->secondary = vec4_mix(a->secondary, b->secondary, weight);
    out->fog = a->fog + (b->fog - a->fog) * weight;
    for (uint32_t units = pipeline->units; units;) {
        const unsigned unit = take_bit(&units);
        out->texcoords[unit] = vec4_mix(a->texcoords[unit], b->texcoords[unit], weight);
    }
}

/* A line as a row of steps, each one count of the stipple: columns of fragments, or pixels of its length. */
typedef struct Stroke {
    const ScreenVertex *from, *to;
    float start, step; /* as fractions of the line */
    float end;
    uint32_t steps;
    Vec4 across;  /* from its middle to one side */
    float length; /* of a smooth one; otherwise zero */
    float half_width;
} Stroke;

static void draw_dash(SoftwarePipeline *pipeline, const Stroke *stroke, uint32_t first, uint32_t end)
{
    const float from = stroke->start + (float)first * stroke->step;
    const float to = end == stroke->steps ? stroke->end : stroke->start + (float)end * stroke->step;
    const float margin = stroke->length > 0 ? 0.5f / stroke->length : 0,
                half_length = (to - from) * stroke->length / 2;
    ScreenVertex corners[4];
    point_along(pipeline, stroke->from, stroke->to, from, &corners[0]);
    point_along(pipeline, stroke->from, stroke->to, to, &corners[1]);
    /* A smooth line's fringe has the depth and colour of its ends. */
    for (unsigned i = 0; i < 2; i++) {
        const float fringe = (stroke->to->window.v[i] - stroke->from->window.v[i]) * margin;
        corners[0].window.v[i] -= fringe;
        corners[1].window.v[i] += fringe;
    }
    corners[2] = corners[1];
    corners[3] = corners[0];
    for (unsigned i = 0; i < 4; i++) {
        const float along = i == 1 || i == 2 ? 1 : -1, side = i >= 2 ? 1 : -1;
        corners[i].window = vec4_add(corners[i].window, vec4_scale(stroke->across, side));
        corners[i].shape = vec4_make(along * (half_length + 0.5f), side * (stroke->half_width + 0.5f),
                                     half_length, stroke->half_width);
    }
    draw_quad(pipeline, stroke->length > 0 ? SHAPE_SMOOTH_LINE : SHAPE_NONE, corners);
}

static void draw_stroke(SoftwarePipeline *pipeline, const Stroke *stroke)
{
    const LineState *line = &pipeline->ctx->line;
    const uint32_t factor = (uint32_t)line->stipple_factor;
    uint32_t first = 0;
    for (uint32_t i = 0; line->stipple && i < stroke->steps; i++) {
        if (!(line->stipple_pattern >> (pipeline->stipple_count++ / factor % 16) & 1)) {
            if (i > first)
                draw_dash(pipeline, stroke, first, i);
            first = i + 1;
        }
    }
    if (stroke->steps > first)
        draw_dash(pipeline, stroke, first, stroke->steps);
}

/* The edge between columns where a line's fragments begin or end: a column counts if the line leaves its
 * diamond. */
static float column_edge(float major, float minor, float direction)
{
    const float nudge = 0x1p-12f, centre = floorf(major - nudge) + 0.5f;
    const bool in_diamond = fabsf(major - nudge - centre) + fabsf(minor - floorf(minor) - 0.5f) < 0.5f;
    return centre + (in_diamond || (centre - (major - nudge)) * direction > 0 ? -0.5f : 0.5f) * direction;
}

static Stroke aliased_stroke(const ScreenVertex *from, const ScreenVertex *to, float width)
{
    const Vec4 a = from->window, b = to->window, delta = vec4_subtract(b, a);
    const unsigned major = fabsf(delta.x) >= fabsf(delta.y) ? 0 : 1, minor = 1 - major;
    const float span = delta.v[major], direction = span > 0 ? 1 : -1, shift = (width - 1) / 2;
    const float begin = column_edge(a.v[major], a.v[minor] - shift, direction),
                end = column_edge(b.v[major], b.v[minor] - shift, direction);
    Stroke stroke = {from,
                     to,
                     (begin - a.v[major]) / span,
                     direction / span,
                     (end - a.v[major]) / span,
                     .steps = (uint32_t)clamp_float((end - begin) * direction, 0, UINT16_MAX)};
    stroke.across.v[minor] = width / 2;
    return stroke;
}

static Stroke rectangular_stroke(const ScreenVertex *from, const ScreenVertex *to, float width, bool smooth)
{
    const Vec4 delta = vec4_subtract(to->window, from->window);
    const float length = hypotf(delta.x, delta.y), reach = width / 2 + (smooth ? 0.5f : 0);
    return (Stroke){from,
                    to,
                    0,
                    1 / length,
                    1,
                    (uint32_t)clamp_float(ceilf(length), 0, UINT16_MAX),
                    vec4_scale(vec4_make(-delta.y, delta.x, 0, 0), reach / length),
                    smooth ? length : 0,
                    width / 2};
}

void rasterise_line(SoftwarePipeline *pipeline, const ScreenVertex *from, const ScreenVertex *to)
{
    const LineState *line = &pipeline->ctx->line;
    const bool aliased = !line->smooth && !pipeline->multisampled;
    const float width = clamp_float(aliased ? floorf(line->width + 0.5f) : line->width, 1, MAX_LINE_WIDTH);
    if (from->window.x == to->window.x && from->window.y == to->window.y)
        return;
    if (aliased && width == 1 && !line->stipple && pipeline->ctx->caps->exact_lines) {
        if (use_mode(pipeline, TOPOLOGY_LINES, SHAPE_NONE, false))
            screen_primitive(pipeline->ctx, (const ScreenVertex *const[]){from, to});
        return;
    }
    const Stroke stroke = aliased ? aliased_stroke(from, to, width)
                                  : rectangular_stroke(from, to, width, !pipeline->multisampled);
    draw_stroke(pipeline, &stroke);
}

/* Polygons */

/* The line through an edge: its dot product with (x, y, 0, 1) is the distance inward. */
static Vec4 edge_line(const ScreenVertex *corners, uint32_t count, uint32_t i, float winding)
{
    const Vec4 a = corners[i % count].window, b = corners[(i + 1) % count].window;
    const Vec4 inward = vec4_scale(vec4_normalize3(vec4_make(a.y - b.y, b.x - a.x, 0, 0)), winding);
    return vec4_make(inward.x, inward.y, 0,
                     inward.x != 0 || inward.y != 0 ? -inward.x * a.x - inward.y * a.y : 1);
}

/* Moves a corner out to where its two edges meet when each is half a pixel further out, within reason. */
static void widen_corner(ScreenVertex *corner, Vec4 before, Vec4 after)
{
    const float reach = -0.5f / MAX(1 + vec4_dot3(before, after), 0.125f);
    corner->window =
        vec4_add(corner->window, vec4_make((before.x + after.x) * reach, (before.y + after.y) * reach, 0, 0));
}

/* A fan about a point inside, so that each triangle has one outer edge and knows the two beside it. */
static void draw_smooth_polygon(SoftwarePipeline *pipeline, const ScreenVertex *corners, uint32_t count,
                                float winding)
{
    ScreenVertex side, fan[3];
    point_along(pipeline, &corners[count / 3], &corners[2 * count / 3], 0.5f, &side);
    point_along(pipeline, &side, corners, 1.0f / 3, &fan[0]);
    for (uint32_t i = 0; i < count; i++) {
        const Vec4 edges[] = {edge_line(corners, count, i + count - 1, winding),
                              edge_line(corners, count, i, winding),
                              edge_line(corners, count, i + 1, winding)};
        fan[1] = corners[i];
        fan[2] = corners[(i + 1) % count];
        widen_corner(&fan[1], edges[0], edges[1]);
        widen_corner(&fan[2], edges[1], edges[2]);
        for (unsigned k = 0; k < 3; k++) {
            const Vec4 place = vec4_make(fan[k].window.x, fan[k].window.y, 0, 1);
            fan[k].shape =
                vec4_make(vec4_dot(edges[0], place), vec4_dot(edges[1], place), vec4_dot(edges[2], place), 0);
        }
        screen_primitive(pipeline->ctx, (const ScreenVertex *const[]){&fan[0], &fan[1], &fan[2]});
    }
}

void rasterise_polygon(SoftwarePipeline *pipeline, const ScreenVertex *corners, uint32_t count,
                       bool counter_clockwise)
{
    const PolygonState *polygon = &pipeline->ctx->polygon;
    const bool smooth = polygon->smooth && !pipeline->multisampled;
    if (!use_mode(pipeline, TOPOLOGY_TRIANGLES, smooth ? SHAPE_SMOOTH_POLYGON : SHAPE_NONE, polygon->stipple))
        return;
    if (smooth)
        draw_smooth_polygon(pipeline, corners, count, counter_clockwise ? 1 : -1);
    for (uint32_t i = 2; !smooth && i < count; i++)
        screen_primitive(pipeline->ctx, (const ScreenVertex *const[]){&corners[i - 2], &corners[i - 1],
                                                                      &corners[count - 1]});
}
