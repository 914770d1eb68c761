#include <stdio.h>
#include <stdlib.h>

#include "gl/draw/immediate.h"
#include "gl/draw/validate.h"
#include "gl/list/mesh.h"

/* A mesh with no more vertices is copied into the batch, where it can merge with whatever comes next. */
enum { MOST_COPIED_VERTICES = 24 };

static const MeshPrimitive *primitives_end(const Mesh *mesh)
{
    return (const MeshPrimitive *)(mesh->primitives.data + mesh->primitives.size);
}

static Elements elements_of(const Mesh *mesh, const MeshPrimitive *primitive)
{
    return (Elements){(const uint32_t *)mesh->elements.data + primitive->first, sizeof(uint32_t), 0,
                      primitive->count};
}

static uint32_t index_size(const Mesh *mesh)
{
    return mesh->vertex_count <= UINT16_MAX ? 2 : 4;
}

static void write_list(const GlContext *ctx, const Mesh *mesh, uint8_t *out)
{
    for (const MeshPrimitive *primitive = (const void *)mesh->primitives.data;
         primitive < primitives_end(mesh); primitive++) {
        const Elements elements = elements_of(mesh, primitive);
        primitive_write_list(primitive->mode, &elements,
                             &(IndexList){out, index_size(mesh), 0, ctx->caps->provoking_last});
        out += primitive_list_length(primitive->mode, primitive->count) * index_size(mesh);
    }
}

static GpuBuffer *create_buffer(GlContext *ctx, const Mesh *mesh)
{
    const size_t size = mesh->vertices.size + (size_t)mesh->list_length * index_size(mesh);
    uint8_t *bytes = malloc(size);
    if (!bytes)
        return NULL;
    memcpy(bytes, mesh->vertices.data, mesh->vertices.size);
    write_list(ctx, mesh, bytes + mesh->vertices.size);
    GpuBuffer *buffer = gpu_buffer_create(ctx->gpu, size);
    if (buffer && gpu_buffer_write(gl_recorder(ctx), buffer, 0, size, bytes) != GPU_DONE) {
        gpu_buffer_unref(buffer);
        buffer = NULL;
    }
    free(bytes);
    return buffer;
}

static GpuBuffer *upload(GlContext *ctx, Mesh *mesh)
{
    GpuBuffer *buffer = create_buffer(ctx, mesh), *other = NULL;
    if (!gl_check_memory(ctx, buffer))
        return NULL;
    if (ctx->caps->labels) {
        char name[32];
        snprintf(name, sizeof name, "list %u", ctx->lists.running);
        gpu_buffer_name(buffer, name);
    }
    if (!atomic_compare_exchange_strong(&mesh->resident, &other, buffer))
        gpu_buffer_unref(buffer);
    return mesh->resident;
}

static void draw_resident(GlContext *ctx, Mesh *mesh)
{
    GpuBuffer *buffer = mesh->resident ? mesh->resident : upload(ctx, mesh);
    const GpuDraw draw = {
        .vertices = {{.buffer = buffer}},
        .indices = {.buffer = buffer, .offset = mesh->vertices.size},
        .index_size = index_size(mesh),
        .count = (uint32_t)mesh->list_length,
        .instances = 1,
    };
    if (buffer)
        batch_add_instance(ctx, &draw, mesh->vertex_count);
}

static void draw_copied(GlContext *ctx, const Mesh *mesh)
{
    /* The list is already in the device's order, so it is added as if it were points. */
    uint16_t list[4 * MOST_COPIED_VERTICES];
    if (!batch_reserve(ctx, mesh->vertex_count))
        return;
    memcpy(batch_room(ctx, 0).start, mesh->vertices.data, mesh->vertices.size);
    write_list(ctx, mesh, (uint8_t *)list);
    batch_add(ctx, GL_POINTS, &(Elements){list, sizeof *list, 0, (uint32_t)mesh->list_length}, 0,
              mesh->vertex_count);
    batch_note_positions(ctx, &mesh->arrays.arrays[ATTRIB_POSITION], 0, mesh->vertex_count);
}

static bool prepare_batch(GlContext *ctx, const Mesh *mesh)
{
    struct MeshInput *known = &ctx->drawing.mesh;
    const uint32_t needed = ctx->drawing.derived.needs.attribs;
    const uint64_t format = mesh->format | (uint64_t)needed << 2 * ATTRIB_COUNT;
    if (known->format != format) {
        ArrayHome homes[ATTRIB_COUNT];
        for (uint32_t rest = mesh->arrays.mask; rest;) {
            const unsigned attrib = take_bit(&rest);
            homes[attrib] = (ArrayHome){mesh, mesh->arrays.arrays[attrib].data - mesh->vertices.data};
        }
        const FetchLimits limits = fetch_limits(ctx->caps);
        FetchPlan plan;
        fetch_plan(&plan, &mesh->arrays, homes, needed, &limits);
        *known = (struct MeshInput){format, input_of_arrays(&plan, &mesh->arrays)};
    }
    return draw_prepare_arrays(ctx, known->input, mesh->topology);
}

static void draw_in_software(GlContext *ctx, const Mesh *mesh)
{
    if (mesh->low.w != 0 && software_rejects_box(ctx, mesh->low, mesh->high))
        return;
    for (const MeshPrimitive *primitive = (const void *)mesh->primitives.data;
         primitive < primitives_end(mesh); primitive++)
        software_draw(ctx, &(SoftwareDraw){primitive->mode, &mesh->arrays,
                                           elements_of(mesh, primitive).indices, .count = primitive->count});
}

/* Between glBegin and glEnd its glBegin fails, and its vertices and glEnd go to the primitive under way. */
COLD static void replay(GlContext *ctx, const Mesh *mesh)
{
    for (const MeshPrimitive *primitive = (const void *)mesh->primitives.data;
         primitive < primitives_end(mesh); primitive++) {
        const Elements elements = elements_of(mesh, primitive);
        if (gl_require_outside_begin(ctx))
            immediate_begin(ctx, primitive->mode);
        for (uint32_t i = 0; i < elements.count; i++) {
            for (uint32_t rest = mesh->arrays.mask & ~BIT(ATTRIB_POSITION); rest;) {
                const unsigned attrib = take_bit(&rest);
                gl_attribute(ctx, attrib,
                             array_fetch(&mesh->arrays.arrays[attrib], element_at(&elements, i)));
            }
            gl_vertex(ctx, array_fetch(&mesh->arrays.arrays[ATTRIB_POSITION], element_at(&elements, i)));
        }
        gl_end(ctx);
    }
}

void mesh_draw(GlContext *ctx, Mesh *mesh)
{
    if (((!mesh->list_length || mesh->from_arrays) && !gl_require_outside_begin(ctx)) || !mesh->list_length)
        return;
    if (UNLIKELY(ctx->mode & MODE_BEGIN)) {
        replay(ctx, mesh);
        return;
    }
    const DrawPath path = draw_validate(ctx, mesh->topology);
    if (path == PATH_SOFTWARE)
        draw_in_software(ctx, mesh);
    else if (path == PATH_NOWHERE || !prepare_batch(ctx, mesh))
        return;
    else if (ctx->optimisations & OPTIMISE_SMALL_MESHES && mesh->vertex_count <= MOST_COPIED_VERTICES &&
             mesh->list_length <= 4 * (uint64_t)MOST_COPIED_VERTICES)
        draw_copied(ctx, mesh);
    else
        draw_resident(ctx, mesh);
}
