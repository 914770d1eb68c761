/* Vertices become clipped, culled and flat-shaded primitives in window coordinates. */
#include "gl/software/pipeline.h"

uint32_t software_attribs(const GlContext *ctx)
{
    const uint32_t always = BIT(ATTRIB_POSITION) | BIT(ATTRIB_EDGE_FLAG);
    if (ctx->render_mode == GL_SELECT)
        return always;
    return always | BIT(ATTRIB_NORMAL) | BIT(ATTRIB_COLOR) | BIT(ATTRIB_TEXCOORD);
}

/* `flat` gives the colours when shading is flat. */
static void project(const SoftwarePipeline *pipeline, const SoftVertex *vertex, const SoftVertex *flat,
                    unsigned face, WindowVertex *out)
{
    const GlContext *ctx = pipeline->ctx;
    out->window = transform_to_window(ctx, vertex->clip);
    out->window.z = saturate(out->window.z);
    if (!pipeline->shaded)
        return;
    out->color = (ctx->lighting.shade_model == GL_FLAT ? flat : vertex)->shades[face].color;
    out->texcoord = vertex->texcoords[0];
}

static void emit_line(SoftwarePipeline *pipeline, const WindowVertex ends[2])
{
    feedback_primitive(pipeline->ctx, pipeline->continues_stipple ? GL_LINE_TOKEN : GL_LINE_RESET_TOKEN, ends,
                       2);
    pipeline->continues_stipple = true;
}

static void assemble_point(SoftwarePipeline *pipeline, const SoftVertex *vertex)
{
    WindowVertex point;
    if (vertex->outside)
        return;
    project(pipeline, vertex, vertex, FACE_FRONT, &point);
    feedback_primitive(pipeline->ctx, GL_POINT_TOKEN, &point, 1);
}

static bool first_provokes(const SoftwarePipeline *pipeline)
{
    return pipeline->ctx->lighting.provoking_vertex == GL_FIRST_VERTEX_CONVENTION_EXT;
}

static void assemble_line(SoftwarePipeline *pipeline, const SoftVertex *from, const SoftVertex *to)
{
    const SoftVertex *ends[] = {from, to}, *flat = first_provokes(pipeline) ? from : to;
    SoftVertex made[2];
    WindowVertex projected[2];
    if (!clip_line(pipeline, ends, made))
        return;
    project(pipeline, ends[0], flat, FACE_FRONT, &projected[0]);
    project(pipeline, ends[1], flat, FACE_FRONT, &projected[1]);
    emit_line(pipeline, projected);
}

/* Twice the signed area in the window. */
static float polygon_area(const WindowVertex *corners, uint32_t count)
{
    float sum = 0;
    for (uint32_t i = 2; i < count; i++) {
        const Vec4 a = vec4_subtract(corners[i - 1].window, corners->window),
                   b = vec4_subtract(corners[i].window, corners->window);
        sum += a.x * b.y - a.y * b.x;
    }
    return sum;
}

static void emit_polygon(SoftwarePipeline *pipeline, const SoftVertex **sources, uint32_t count,
                         const SoftVertex *flat, WindowVertex *corners)
{
    GlContext *ctx = pipeline->ctx;
    const PolygonState *state = &ctx->polygon;
    for (uint32_t i = 0; i < count; i++)
        project(pipeline, sources[i], flat, FACE_FRONT, &corners[i]);
    const float area = polygon_area(corners, count);
    const unsigned face = (state->front_face == GL_CCW ? area : -area) > 0 ? FACE_FRONT : FACE_BACK;
    const GLenum mode = state->mode[face];
    if (state->cull && state->cull_face != (face == FACE_FRONT ? GL_BACK : GL_FRONT))
        return;
    for (uint32_t i = 0; face == FACE_BACK && pipeline->two_sided && i < count; i++)
        project(pipeline, sources[i], flat, face, &corners[i]);

    if (mode == GL_FILL)
        feedback_primitive(ctx, GL_POLYGON_TOKEN, corners, count);
    if (mode == GL_LINE)
        corners[count] = corners[0];
    pipeline->continues_stipple = false;
    for (uint32_t i = 0; mode != GL_FILL && i < count; i++) {
        if (sources[i]->edge && mode == GL_LINE)
            emit_line(pipeline, &corners[i]);
        else if (sources[i]->edge)
            feedback_primitive(ctx, GL_POINT_TOKEN, &corners[i], 1);
    }
}

/* Room for the largest polygon of a draw, after clipping. */
typedef struct Workspace {
    const SoftVertex **lists[2];
    WindowVertex *corners;
    SoftVertex *made;
} Workspace;

/* Its corners are in the workspace's first list. */
static void assemble_polygon(SoftwarePipeline *pipeline, Workspace workspace, uint32_t count,
                             const SoftVertex *flat)
{
    uint32_t any = 0, all = ~0u;
    for (uint32_t i = 0; i < count; i++) {
        any |= workspace.lists[0][i]->outside;
        all &= workspace.lists[0][i]->outside;
    }
    if (!all && (!any || (count = clip_polygon(pipeline, any, workspace.lists, count, workspace.made)) >= 3))
        emit_polygon(pipeline, workspace.lists[0], count, flat, workspace.corners);
}

static void assemble_polygons(SoftwarePipeline *pipeline, Workspace workspace, GLenum mode,
                              const SoftVertex *v, uint32_t count)
{
    const SoftVertex **corners = workspace.lists[0];
    const uint32_t size = mode == GL_POLYGON ? count : mode == GL_QUADS || mode == GL_QUAD_STRIP ? 4 : 3;
    const uint32_t step = mode == GL_QUAD_STRIP                                  ? 2
                          : mode == GL_TRIANGLE_STRIP || mode == GL_TRIANGLE_FAN ? 1
                                                                                 : size;
    for (uint32_t first = 0; first + size <= count; first += step) {
        for (uint32_t i = 0; i < size; i++) {
            const bool swapped =
                mode == GL_QUAD_STRIP ? i >= 2 : mode == GL_TRIANGLE_STRIP && first % 2 && i < 2;
            corners[i] = mode == GL_TRIANGLE_FAN && !i ? v : &v[first + (i ^ swapped)];
        }
        const SoftVertex *flat = &v[first + size - 1];
        if (mode == GL_POLYGON || (size == 3 && first_provokes(pipeline)))
            flat = &v[first + (mode == GL_TRIANGLE_FAN)];
        assemble_polygon(pipeline, workspace, size, flat);
    }
}

static void assemble_lines(SoftwarePipeline *pipeline, GLenum mode, const SoftVertex *v, uint32_t count)
{
    for (uint32_t i = 1; i < count; i += mode == GL_LINES ? 2 : 1) {
        if (mode == GL_LINES)
            pipeline->continues_stipple = false;
        assemble_line(pipeline, &v[i - 1], &v[i]);
    }
    if (mode == GL_LINE_LOOP)
        assemble_line(pipeline, &v[count - 1], v);
}

static void transform_all(SoftwarePipeline *pipeline, const SoftwareDraw *draw, SoftVertex *out,
                          uint32_t count)
{
    const GlContext *ctx = pipeline->ctx;
    const uint32_t fetched = draw->arrays->mask & software_attribs(ctx);
    const bool has_flags = draw->mode == GL_TRIANGLES || draw->mode == GL_QUADS || draw->mode == GL_POLYGON;
    Vec4 attribs[ATTRIB_COUNT];
    memcpy(attribs, ctx->current.attribs, sizeof attribs);
    for (uint32_t i = 0, change = 0; i < count; i++) {
        for (; change < draw->material_count && draw->materials[change].vertex <= i; change++)
            pipeline->materials = draw->materials[change].materials;
        for (uint32_t rest = fetched; rest;) {
            const unsigned attrib = take_bit(&rest);
            attribs[attrib] = array_fetch(&draw->arrays->arrays[attrib],
                                          draw->indices ? draw->indices[i] : (size_t)draw->first + i);
        }
        transform_position(pipeline, attribs[ATTRIB_POSITION], &out[i]);
        out[i].edge = !has_flags || attribs[ATTRIB_EDGE_FLAG].x != 0;
        if (pipeline->shaded)
            transform_attributes(pipeline, attribs, &out[i]);
    }
}

void software_draw(GlContext *ctx, const SoftwareDraw *draw)
{
    const uint32_t count = primitive_trim(draw->mode, draw->count);
    const size_t room = (size_t)(draw->mode == GL_POLYGON ? count : 4) + MAX_CLIPPED_VERTICES + 1;
    Software *software = &ctx->software;
    SoftVertex *vertices =
        bytes_scratch(&software->vertices, (size_t)count + MAX_CLIPPED_VERTICES, sizeof *vertices);
    const SoftVertex **lists = bytes_scratch(&software->lists, room, 2 * sizeof(SoftVertex *));
    WindowVertex *corners = bytes_scratch(&software->corners, room, sizeof *corners);
    if (!count || !gl_check_memory(ctx, vertices && lists && corners))
        return;
    assert(ctx->render_mode != GL_RENDER);

    const Topology topology = primitive_topology(draw->mode);
    traps_mask(TRAPS_INNERMOST);
    SoftwarePipeline pipeline = software_pipeline(ctx, BIT(0), ctx->render_mode == GL_FEEDBACK);
    pipeline.two_sided = ctx->lighting.enabled && ctx->lighting.two_side && topology == TOPOLOGY_TRIANGLES;
    transform_all(&pipeline, draw, vertices, count);
    if (topology == TOPOLOGY_TRIANGLES)
        assemble_polygons(&pipeline, (Workspace){{lists, lists + room}, corners, vertices + count},
                          draw->mode, vertices, count);
    else if (topology == TOPOLOGY_LINES)
        assemble_lines(&pipeline, draw->mode, vertices, count);
    for (uint32_t i = 0; topology == TOPOLOGY_POINTS && i < count; i++)
        assemble_point(&pipeline, &vertices[i]);
    traps_restore(TRAPS_INNERMOST);
}

void software_release(GlContext *ctx)
{
    bytes_free(&ctx->software.vertices);
    bytes_free(&ctx->software.lists);
    bytes_free(&ctx->software.corners);
}
