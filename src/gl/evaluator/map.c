#include "gl/evaluator/map.h"

#include <stdlib.h>

#include "gl/list_ops.h"

static const struct {
    uint8_t size;
    Vec4 initial;
} kinds[EVAL_MAP_COUNT] = {
    {4, {{1, 1, 1, 1}}}, {1, {{1, 0, 0, 1}}}, {3, {{0, 0, 1, 1}}}, {1, {{0, 0, 0, 1}}}, {2, {{0, 0, 0, 1}}},
    {3, {{0, 0, 0, 1}}}, {4, {{0, 0, 0, 1}}}, {3, {{0, 0, 0, 1}}}, {4, {{0, 0, 0, 1}}},
};

void evaluators_init(GlContext *ctx)
{
    ctx->eval = (EvalState){
        .grid1_segments = 1, .grid2_segments = {1, 1}, .grid1_domain = {0, 1}, .grid2_domain = {0, 1, 0, 1}};
}

void evaluators_release(GlContext *ctx)
{
    for (unsigned i = 0; i < EVAL_MAP_COUNT; i++) {
        free(ctx->evaluators.map1[i]);
        free(ctx->evaluators.map2[i]);
    }
}

EvalMap evaluator_map(const GlContext *ctx, unsigned dimensions, unsigned index)
{
    const EvalMap *map = (dimensions == 1 ? ctx->evaluators.map1 : ctx->evaluators.map2)[index];
    return map ? *map : (EvalMap){{1, 1}, {0, 1, 0, 1}, &kinds[index].initial};
}

/* The arguments of glMap1 and glMap2. */
typedef struct MapSource {
    unsigned dimensions;
    GLenum target, type;
    GLint strides[2];
    EvalMap map;
    const void *points;
} MapSource;

static unsigned index_of(const MapSource *source)
{
    return source->target - (source->dimensions == 1 ? GL_MAP1_COLOR_4 : GL_MAP2_COLOR_4);
}

static Refusal check(const MapSource *source)
{
    if (index_of(source) >= EVAL_MAP_COUNT)
        return (Refusal){GL_INVALID_ENUM, "target is not a map"};
    for (size_t i = 0; i < source->dimensions; i++) {
        if (source->map.domain[2 * i] == source->map.domain[2 * i + 1])
            return (Refusal){GL_INVALID_VALUE, "the domain is empty"};
        if (source->map.orders[i] < 1 || source->map.orders[i] > MAX_EVAL_ORDER ||
            source->strides[i] < kinds[index_of(source)].size)
            return (Refusal){GL_INVALID_VALUE, "an order or stride is out of range"};
    }
    return (Refusal){source->points ? GL_NO_ERROR : GL_INVALID_VALUE, "points is NULL"};
}

/* The map and its points in one block, or NULL with the error raised. */
static EvalMap *copy_map(GlContext *ctx, const MapSource *source)
{
    const size_t columns = (size_t)source->map.orders[1], count = (size_t)source->map.orders[0] * columns;
    const VertexArray array = {source->points, component_bytes(source->type), (uint16_t)source->type,
                               kinds[index_of(source)].size, false};
    EvalMap *map = malloc(sizeof *map + count * sizeof(Vec4));
    if (!gl_check_memory(ctx, map))
        return NULL;
    Vec4 *points = (Vec4 *)(map + 1);
    for (size_t i = 0; i < count; i++)
        points[i] = array_fetch(&array, i / columns * (size_t)source->strides[0] +
                                            i % columns * (size_t)source->strides[1]);
    *map = source->map;
    map->points = points;
    return map;
}

static void define(GlContext *ctx, const MapSource *source)
{
    const Refusal refusal = check(source);
    GL_REQUIRE(ctx, !refusal.error, refusal.error, "%s", refusal.rule);
    GL_REQUIRE(ctx, !ctx->texture.active, GL_INVALID_OPERATION, "the active texture unit is not the first");
    EvalMap *map = copy_map(ctx, source),
            **slot =
                &(source->dimensions == 1 ? ctx->evaluators.map1 : ctx->evaluators.map2)[index_of(source)];
    if (map) {
        free(*slot);
        *slot = map;
    }
}

/* The points as the open list keeps them, four floats each; or NULL. */
static const Vec4 *keep_points(GlContext *ctx, const MapSource *source)
{
    const Refusal refusal = check(source);
    if (refusal.error) {
        list_record_error(ctx, refusal.error, refusal.rule);
        return NULL;
    }
    EvalMap *map = copy_map(ctx, source);
    return map && list_adopt(ctx, map) ? map->points : NULL;
}

#define SOURCE_1 (&(MapSource){1, target, type, {stride, 0}, {{order, 1}, {u1, u2, 0, 1}, NULL}, points})
#define SOURCE_2 \
    (&(MapSource){2, target, type, {ustride, vstride}, {{uorder, vorder}, {u1, u2, v1, v2}, NULL}, points})

void gl_map1(GlContext *ctx, GLenum target, float u1, float u2, GLint stride, GLint order, GLenum type,
             const void *points)
{
    define(ctx, SOURCE_1);
}

void gl_map2(GlContext *ctx, GLenum target, float u1, float u2, GLint ustride, GLint uorder, float v1,
             float v2, GLint vstride, GLint vorder, GLenum type, const void *points)
{
    define(ctx, SOURCE_2);
}

void gl_record_map1(GlContext *ctx, GLenum target, float u1, float u2, GLint stride, GLint order, GLenum type,
                    const void *points)
{
    const Vec4 *kept = keep_points(ctx, SOURCE_1);
    if (kept)
        list_store_map1(ctx, target, u1, u2, 4, order, GL_FLOAT, kept);
}

void gl_record_map2(GlContext *ctx, GLenum target, float u1, float u2, GLint ustride, GLint uorder, float v1,
                    float v2, GLint vstride, GLint vorder, GLenum type, const void *points)
{
    const Vec4 *kept = keep_points(ctx, SOURCE_2);
    if (kept)
        list_store_map2(ctx, target, u1, u2, 4 * vorder, uorder, v1, v2, 4, vorder, GL_FLOAT, kept);
}

void gl_get_map(GlContext *ctx, GLenum target, GLenum query, Results results)
{
    const unsigned dimensions = target >= GL_MAP2_COLOR_4 ? 2 : 1,
                   index = index_of(&(MapSource){.dimensions = dimensions, .target = target});
    GL_REQUIRE_ENUM(ctx, index < EVAL_MAP_COUNT, target);
    GL_REQUIRE_ENUM(ctx, query == GL_COEFF || query == GL_ORDER || query == GL_DOMAIN, query);
    const EvalMap map = evaluator_map(ctx, dimensions, index);
    const size_t size = kinds[index].size;
    if (query == GL_DOMAIN)
        results_put_floats(results, map.domain, 2 * (size_t)dimensions);
    for (size_t i = 0; query == GL_ORDER && i < dimensions; i++)
        results_put(results, i, map.orders[i]);
    for (size_t i = 0; query == GL_COEFF && i < size * (size_t)map.orders[0] * (size_t)map.orders[1]; i++)
        results_put(results, i, map.points[i / size].v[i % size]);
}

void gl_map_grid1(GlContext *ctx, GLint un, float u1, float u2)
{
    GL_REQUIRE(ctx, un > 0, GL_INVALID_VALUE, "un %d is not positive", un);
    ctx->eval.grid1_segments = un;
    memcpy(ctx->eval.grid1_domain, (const float[]){u1, u2}, sizeof ctx->eval.grid1_domain);
}

void gl_map_grid2(GlContext *ctx, GLint un, float u1, float u2, GLint vn, float v1, float v2)
{
    GL_REQUIRE(ctx, un > 0 && vn > 0, GL_INVALID_VALUE, "un %d or vn %d is not positive", un, vn);
    ctx->eval.grid2_segments[0] = un;
    ctx->eval.grid2_segments[1] = vn;
    memcpy(ctx->eval.grid2_domain, (const float[]){u1, u2, v1, v2}, sizeof ctx->eval.grid2_domain);
}
