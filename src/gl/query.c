#include <stdlib.h>

#include "gl/context.h"

struct QueryObject {
    GLuint name;
    GpuQuery *counter;
    GpuImage *totals; /* from the tally, if that was needed */
};

static void destroy(void *object)
{
    QueryObject *query = object;
    if (query && query->counter)
        gpu_query_destroy(query->counter);
    gpu_image_unref(query ? query->totals : NULL);
    free(query);
}

void queries_release(GlContext *ctx)
{
    names_free(&ctx->queries.names, destroy);
    tally_release(&ctx->queries.tally);
}

static void activate(GlContext *ctx, QueryObject *query)
{
    GpuRecorder *recorder = gl_recorder(ctx);
    QueryObject *ended = ctx->queries.active;
    if (ended) {
        gpu_image_unref(ended->totals);
        gl_check_memory(ctx, tally_finish(&ctx->queries.tally, recorder, &ended->totals));
    }
    ctx->queries.active = query;
    ctx->queries.counter = query ? query->counter : NULL;
    gl_touch(ctx, DIRTY_QUERY);
}

void gl_gen_queries(GlContext *ctx, GLsizei n, GLuint *ids)
{
    gl_generate_names(ctx, &ctx->queries.names, NULL, n, ids);
}

GLboolean gl_is_query(GlContext *ctx, GLuint id)
{
    return names_find(&ctx->queries.names, id) != NULL;
}

void gl_delete_queries(GlContext *ctx, GLsizei n, const GLuint *ids)
{
    GL_REQUIRE(ctx, n >= 0, GL_INVALID_VALUE, "n %d is negative", n);
    for (GLsizei i = 0; i < n; i++) {
        QueryObject *query = names_remove(&ctx->queries.names, ids[i]);
        if (query && query == ctx->queries.active)
            activate(ctx, NULL);
        destroy(query);
    }
}

static QueryObject *find_or_create(GlContext *ctx, GLuint name)
{
    QueryObject *query = names_find(&ctx->queries.names, name);
    if (query || !(query = malloc(sizeof *query)))
        return query;
    *query = (QueryObject){name, gpu_query_create(ctx->gpu), NULL};
    if (query->counter && names_set(&ctx->queries.names, name, query))
        return query;
    destroy(query);
    return NULL;
}

void gl_begin_query(GlContext *ctx, GLenum target, GLuint id)
{
    GL_REQUIRE_ENUM(ctx, target == GL_SAMPLES_PASSED, target);
    GL_REQUIRE(ctx, id, GL_INVALID_OPERATION, "id is zero");
    GL_REQUIRE(ctx, !ctx->queries.active, GL_INVALID_OPERATION, "another query is active");
    QueryObject *query = find_or_create(ctx, id);
    if (!gl_check_memory(ctx, query))
        return;
    activate(ctx, query);
    gl_check_memory(ctx, gpu_query_reset(gl_recorder(ctx), query->counter));
}

void gl_end_query(GlContext *ctx, GLenum target)
{
    GL_REQUIRE_ENUM(ctx, target == GL_SAMPLES_PASSED, target);
    GL_REQUIRE(ctx, ctx->queries.active, GL_INVALID_OPERATION, "no query is active");
    activate(ctx, NULL);
}

void gl_get_query(GlContext *ctx, GLenum target, GLenum pname, Results results)
{
    GL_REQUIRE_ENUM(ctx, target == GL_SAMPLES_PASSED, target);
    GL_REQUIRE_ENUM(ctx, pname == GL_QUERY_COUNTER_BITS || pname == GL_CURRENT_QUERY, pname);
    const QueryObject *active = ctx->queries.active;
    results_put(results, 0, pname == GL_QUERY_COUNTER_BITS ? 32 : active ? active->name : 0);
}

void gl_get_query_object(GlContext *ctx, GLuint id, GLenum pname, Results results)
{
    const QueryObject *query = names_find(&ctx->queries.names, id);
    GL_REQUIRE(ctx, query && query != ctx->queries.active, GL_INVALID_OPERATION,
               "id %u is not a finished query", id);
    GL_REQUIRE_ENUM(ctx, pname == GL_QUERY_RESULT || pname == GL_QUERY_RESULT_AVAILABLE, pname);
    uint64_t samples;
    const GpuOutcome outcome =
        gpu_query_result(gl_recorder(ctx), query->counter, pname == GL_QUERY_RESULT, &samples);
    gl_check_memory(ctx, outcome != GPU_FAILED);
    if (pname == GL_QUERY_RESULT && samples && query->totals)
        gl_check_memory(ctx, tally_read(gl_recorder(ctx), query->totals, &samples));

    /* A program that polls must not wait for ever for a query that has failed. */
    results_put(results, 0, pname == GL_QUERY_RESULT ? (double)samples : outcome != GPU_NOT_YET);
}
