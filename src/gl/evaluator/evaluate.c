/* Maps become vertices (section 5.1). */
#include "gl/draw/immediate.h"
#include "gl/evaluator/map.h"

/* De Casteljau's construction, which also gives the tangent. */
static Vec4 curve_at(const Vec4 *points, GLint order, float t, Vec4 *tangent)
{
    Vec4 work[MAX_EVAL_ORDER];
    memcpy(work, points, (size_t)order * sizeof *work);
    *tangent = vec4_make(0, 0, 0, 0);
    for (GLint count = order - 1; count > 0; count--) {
        *tangent = vec4_scale(vec4_subtract(work[1], work[0]), (float)(order - 1));
        for (GLint i = 0; i < count; i++)
            work[i] = t == 1 ? work[i + 1] : vec4_mix(work[i], work[i + 1], t);
    }
    return work[0];
}

typedef struct Sample {
    Vec4 value, along_u, along_v;
} Sample;

static Sample map_at(const GlContext *ctx, unsigned dimensions, unsigned index, float u, float v)
{
    const EvalMap map = evaluator_map(ctx, dimensions, index);
    const float u_span = map.domain[1] - map.domain[0], v_span = map.domain[3] - map.domain[2];
    Vec4 values[MAX_EVAL_ORDER] = {0}, tangents[MAX_EVAL_ORDER] = {0}, unused;
    for (GLint i = 0; i < map.orders[0]; i++)
        values[i] = curve_at(map.points + (size_t)i * (size_t)map.orders[1], map.orders[1],
                             (v - map.domain[2]) / v_span, &tangents[i]);
    Sample sample;
    sample.value = curve_at(values, map.orders[0], (u - map.domain[0]) / u_span, &sample.along_u);
    sample.along_u = vec4_scale(sample.along_u, 1 / u_span);
    sample.along_v =
        vec4_scale(curve_at(tangents, map.orders[0], (u - map.domain[0]) / u_span, &unused), 1 / v_span);
    return sample;
}

/* The derivatives are those of the point over its w, less a common factor. */
static Vec4 normal_of(const Sample *sample)
{
    const Vec4 p = sample->value;
    return vec4_normalize3(
        vec4_cross(vec4_subtract(vec4_scale(sample->along_u, p.w), vec4_scale(p, sample->along_u.w)),
                   vec4_subtract(vec4_scale(sample->along_v, p.w), vec4_scale(p, sample->along_v.w))));
}

static void evaluate(GlContext *ctx, unsigned dimensions, float u, float v)
{
    static const unsigned attribs[] = {ATTRIB_COLOR, ATTRIB_NORMAL, ATTRIB_TEXCOORD};
    const bool *enabled = dimensions == 1 ? ctx->eval.map1 : ctx->eval.map2;
    if (!enabled[MAP_VERTEX_3] && !enabled[MAP_VERTEX_4])
        return;
    unsigned maps[] = {MAP_COLOR, MAP_NORMAL, MAP_TEXCOORD_4};
    while (maps[2] > MAP_TEXCOORD_1 && !enabled[maps[2]])
        maps[2]--;

    /* The current values themselves do not change. */
    Vec4 saved[ARRAY_SIZE(attribs)];
    for (size_t i = 0; i < ARRAY_SIZE(attribs); i++) {
        saved[i] = ctx->current.attribs[attribs[i]];
        if (enabled[maps[i]])
            gl_attribute(ctx, attribs[i], map_at(ctx, dimensions, maps[i], u, v).value);
    }
    const Sample position =
        map_at(ctx, dimensions, enabled[MAP_VERTEX_4] ? MAP_VERTEX_4 : MAP_VERTEX_3, u, v);
    if (dimensions == 2 && ctx->eval.auto_normal)
        gl_attribute(ctx, ATTRIB_NORMAL, normal_of(&position));
    gl_vertex(ctx, position.value);
    for (size_t i = 0; i < ARRAY_SIZE(attribs); i++)
        gl_attribute(ctx, attribs[i], saved[i]);
}

void gl_eval_coord1(GlContext *ctx, float u)
{
    evaluate(ctx, 1, u, 0);
}

void gl_eval_coord2(GlContext *ctx, float u, float v)
{
    evaluate(ctx, 2, u, v);
}

static float grid_place(int64_t i, GLint segments, const float domain[2])
{
    return i == segments ? domain[1] : domain[0] + (float)i * ((domain[1] - domain[0]) / (float)segments);
}

static void evaluate_grid(GlContext *ctx, int64_t i, int64_t j)
{
    const EvalState *eval = &ctx->eval;
    evaluate(ctx, 2, grid_place(i, eval->grid2_segments[0], eval->grid2_domain),
             grid_place(j, eval->grid2_segments[1], eval->grid2_domain + 2));
}

void gl_eval_point1(GlContext *ctx, GLint i)
{
    evaluate(ctx, 1, grid_place(i, ctx->eval.grid1_segments, ctx->eval.grid1_domain), 0);
}

void gl_eval_point2(GlContext *ctx, GLint i, GLint j)
{
    evaluate_grid(ctx, i, j);
}

/* No device could hold a mesh beyond this, and making it would take minutes. */
static bool require_mesh_size(GlContext *ctx, int64_t columns, int64_t rows)
{
    enum { MOST_POINTS = 1 << 24 };
    return columns > 0 && rows > 0 && gl_check_memory(ctx, columns <= MOST_POINTS / rows) &&
           framebuffer_require_complete(ctx);
}

void gl_eval_mesh1(GlContext *ctx, GLenum mode, GLint i1, GLint i2)
{
    GL_REQUIRE_ENUM(ctx, mode == GL_POINT || mode == GL_LINE, mode);
    if (!require_mesh_size(ctx, (int64_t)i2 - i1 + 1, 1))
        return;
    immediate_begin(ctx, mode == GL_POINT ? GL_POINTS : GL_LINE_STRIP);
    for (int64_t i = i1; i <= i2; i++)
        gl_eval_point1(ctx, (GLint)i);
    gl_end(ctx);
}

void gl_eval_mesh2(GlContext *ctx, GLenum mode, GLint i1, GLint i2, GLint j1, GLint j2)
{
    GL_REQUIRE_ENUM(ctx, mode == GL_POINT || mode == GL_LINE || mode == GL_FILL, mode);
    if (!require_mesh_size(ctx, (int64_t)i2 - i1 + 1, (int64_t)j2 - j1 + 1))
        return;
    for (int64_t j = j1; j + (mode == GL_FILL) <= j2; j++) {
        immediate_begin(ctx, mode == GL_FILL ? GL_QUAD_STRIP : mode == GL_LINE ? GL_LINE_STRIP : GL_POINTS);
        for (int64_t i = i1; i <= i2; i++) {
            evaluate_grid(ctx, i, j);
            if (mode == GL_FILL)
                evaluate_grid(ctx, i, j + 1);
        }
        gl_end(ctx);
    }
    for (int64_t i = i1; mode == GL_LINE && i <= i2; i++) {
        immediate_begin(ctx, GL_LINE_STRIP);
        for (int64_t j = j1; j <= j2; j++)
            evaluate_grid(ctx, i, j);
        gl_end(ctx);
    }
}
