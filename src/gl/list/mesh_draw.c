#include <stdio.h>
#include <stdlib.h>

#include "geometry/faces.h"
#include "gl/draw/immediate.h"
#include "gl/draw/validate.h"
#include "gl/list/mesh.h"

/* A mesh with no more vertices is copied into the batch, where it can merge with whatever comes next. */
enum { MOST_COPIED_VERTICES = 24 };

static Elements elements_of(const Mesh *mesh, const MeshPrimitive *primitive)
{
    return (Elements){(const uint32_t *)mesh->elements.data + primitive->first, sizeof(uint32_t), 0,
                      primitive->count};
}

static uint32_t index_size(const Mesh *mesh, Assembly assembly)
{
    return mesh->vertex_count <= UINT16_MAX && assembly != ASSEMBLY_FACES ? 2 : 4;
}

/* In indices, or in the words of faces. */
static uint64_t length_of(const MeshPrimitive *primitive, Assembly assembly)
{
    if (assembly == ASSEMBLY_FACES)
        return (uint64_t)faces_count(primitive->mode, primitive->count) * FACE_WORDS;
    if (assembly == ASSEMBLY_STRIPS)
        return strips_length(primitive->mode, primitive->count);
    if (assembly == ASSEMBLY_EDGES)
        return edges_length(primitive->mode, primitive->count);
    return primitive_list_length(primitive->mode, primitive->count);
}

ALWAYS_INLINE void write_indices(const GlContext *ctx, const Mesh *mesh, Assembly assembly, uint8_t *out)
{
    BYTES_FOR_EACH(const MeshPrimitive, primitive, &mesh->primitives)
    {
        const Elements elements = elements_of(mesh, primitive);
        const IndexList list = {
            .indices = out, .size = index_size(mesh, assembly), .provoking_last = ctx->caps->provoking_last};
        if (assembly == ASSEMBLY_FACES)
            faces_write(primitive->mode, &elements, &(FaceList){.words = (uint32_t *)out});
        else if (assembly == ASSEMBLY_STRIPS)
            strips_write(primitive->mode, &elements, &list);
        else if (assembly == ASSEMBLY_EDGES)
            edges_write(primitive->mode, &elements, &list);
        else
            primitive_write_list(primitive->mode, &elements, &list);
        out += length_of(primitive, assembly) * list.size;
    }
}

static GpuBuffer *create_buffer(GlContext *ctx, const Mesh *mesh, Assembly assembly, uint32_t count)
{
    const size_t size = mesh->vertices.size + (size_t)count * index_size(mesh, assembly);
    uint8_t *bytes = malloc(size);
    if (!bytes)
        return NULL;
    memcpy(bytes, mesh->vertices.data, mesh->vertices.size);
    write_indices(ctx, mesh, assembly, bytes + mesh->vertices.size);
    GpuBuffer *buffer = gpu_buffer_create(ctx->gpu, size);
    if (buffer && gpu_buffer_write(gl_recorder(ctx), buffer, 0, size, bytes) != GPU_DONE) {
        gpu_buffer_unref(buffer);
        buffer = NULL;
    }
    free(bytes);
    return buffer;
}

/* Another context may be doing the same. */
NOINLINE static bool upload(GlContext *ctx, Mesh *mesh, Assembly assembly)
{
    uint32_t count = 0;
    BYTES_FOR_EACH(const MeshPrimitive, primitive, &mesh->primitives)
    count += (uint32_t)length_of(primitive, assembly);
    GpuBuffer *buffer = create_buffer(ctx, mesh, assembly, count), *other = NULL;
    if (!gl_check_memory(ctx, buffer))
        return false;
    if (ctx->caps->labels) {
        char name[32];
        snprintf(name, sizeof name, "list %u", ctx->lists.running);
        gpu_buffer_name(buffer, name);
    }
    mesh->resident[assembly].count = count;
    if (!atomic_compare_exchange_strong(&mesh->resident[assembly].buffer, &other, buffer))
        gpu_buffer_unref(buffer);
    return true;
}

static void draw_resident(GlContext *ctx, Mesh *mesh, Assembly assembly)
{
    if (assembly == ASSEMBLY_OUTLINES)
        assembly = ASSEMBLY_LIST; /* which has the same indices */
    if (!mesh->resident[assembly].buffer && !upload(ctx, mesh, assembly))
        return;
    const DeviceMesh resident = {
        .buffer = mesh->resident[assembly].buffer,
        .index_offset = mesh->vertices.size,
        .index_size = index_size(mesh, assembly),
        .index_count = mesh->resident[assembly].count,
        .vertex_count = mesh->vertex_count,
    };
    batch_add_instance(ctx, &resident);
}

static void draw_copied(GlContext *ctx, const Mesh *mesh)
{
    /* The list is already in the device's order, so it is added as if it were points. */
    uint16_t list[4 * MOST_COPIED_VERTICES];
    if (!batch_reserve(ctx, mesh->vertex_count))
        return;
    memcpy(batch_room(ctx, 0).start, mesh->vertices.data, mesh->vertices.size);
    write_indices(ctx, mesh, ASSEMBLY_LIST, (uint8_t *)list);
    const Elements elements = {.indices = list, .size = sizeof *list, .count = (uint32_t)mesh->list_length};
    batch_add(ctx, GL_POINTS, &elements, 0, mesh->vertex_count, NULL);
    batch_note_positions(ctx, &mesh->arrays.arrays[ATTRIB_POSITION], 0, mesh->vertex_count);
}

/* Copies each primitive's vertices into the batch. */
static void draw_gathered(GlContext *ctx, const Mesh *mesh, Assembly assembly)
{
    const VertexArray *positions = &mesh->arrays.arrays[ATTRIB_POSITION];
    const size_t stride = positions->stride;
    BYTES_FOR_EACH(const MeshPrimitive, primitive, &mesh->primitives)
    {
        const Elements elements = elements_of(mesh, primitive);
        const bool is_counted = assembly_needs_counters(ctx, assembly, primitive->mode, elements.count);
        const uint16_t *counters = is_counted ? assembly_count_stipple(ctx, positions, &elements) : NULL;
        if ((is_counted && !counters) || !batch_reserve(ctx, elements.count))
            return;
        uint8_t *out = batch_room(ctx, 0).start;
        for (uint32_t i = 0; i < elements.count; i++)
            memcpy(out + i * stride, mesh->vertices.data + element_at(&elements, i) * stride, stride);
        batch_add(ctx, primitive->mode, &(Elements){.count = elements.count}, 0, elements.count, counters);
    }
}

static bool needs_counters(const GlContext *ctx, const Mesh *mesh, Assembly assembly)
{
    bool needed = false;
    for (uint32_t rest = mesh->modes; rest;)
        needed |= assembly_needs_counters(ctx, assembly, take_bit(&rest), mesh->longest);
    return needed;
}

static bool prepare_batch(GlContext *ctx, const Mesh *mesh, Assembly assembly)
{
    struct MeshInput *known = &ctx->drawing.mesh;
    const uint32_t needed = draw_attribs(ctx, mesh->topology, assembly);
    const uint64_t format = mesh->format | (uint64_t)needed << 2 * ATTRIB_COUNT;
    if (known->format != format) {
        ArrayHome homes[ATTRIB_COUNT];
        for (uint32_t rest = mesh->arrays.mask; rest;) {
            const unsigned attrib = take_bit(&rest);
            homes[attrib] =
                (ArrayHome){.buffer = mesh, .offset = mesh->arrays.arrays[attrib].data - mesh->vertices.data};
        }
        const FetchLimits limits = fetch_limits(ctx->caps, false); /* every device fetches floats */
        FetchPlan plan;
        fetch_plan(&plan, &mesh->arrays, homes, needed, &limits);
        *known = (struct MeshInput){.format = format, .input = input_of_arrays(&plan, &mesh->arrays)};
    }
    if (assembly == ASSEMBLY_EDGES)
        return draw_prepare_arrays(ctx, &known->input, TOPOLOGY_LINES, ASSEMBLY_LIST);
    return draw_prepare_arrays(ctx, &known->input, mesh->topology, assembly);
}

static bool may_have_edges_only(GlContext *ctx, const Mesh *mesh)
{
    if (mesh->topology != TOPOLOGY_TRIANGLES || draw_has_edge_flags(ctx, &mesh->arrays) || mesh->low.w == 0)
        return false;
    return assembly_allows_edges(ctx) && software_box_is_within_depth(ctx, mesh->low, mesh->high);
}

NOINLINE static Assembly choose_assembly(GlContext *ctx, const Mesh *mesh, bool is_small)
{
    if (!is_small && may_have_edges_only(ctx, mesh))
        return ASSEMBLY_EDGES;
    const uint32_t without_flags = BIT(GL_TRIANGLE_STRIP) | BIT(GL_TRIANGLE_FAN);
    const uint32_t allowed =
        without_flags | (draw_has_edge_flags(ctx, &mesh->arrays) ? 0 : BIT(GL_TRIANGLES));
    return draw_assembly(ctx, mesh->topology, !(mesh->modes & ~allowed));
}

static void draw_on_device(GlContext *ctx, Mesh *mesh)
{
    const bool is_small = ctx->optimisations & OPTIMISE_SMALL_MESHES &&
                          mesh->vertex_count <= MOST_COPIED_VERTICES &&
                          mesh->list_length <= 4 * (uint64_t)MOST_COPIED_VERTICES;
    const bool is_plain = ctx->drawing.derived.assemblies[mesh->topology] == ASSEMBLY_LIST;
    const Assembly assembly = LIKELY(is_plain) ? ASSEMBLY_LIST : choose_assembly(ctx, mesh, is_small);
    if (!prepare_batch(ctx, mesh, assembly))
        return;
    if (is_small && assembly <= ASSEMBLY_OUTLINES)
        draw_copied(ctx, mesh);
    else if (is_small || (assembly == ASSEMBLY_FACES && needs_counters(ctx, mesh, assembly)))
        draw_gathered(ctx, mesh, assembly);
    else
        draw_resident(ctx, mesh, assembly);
}

static void draw_in_software(GlContext *ctx, const Mesh *mesh)
{
    if (mesh->low.w != 0 && software_rejects_box(ctx, mesh->low, mesh->high))
        return;
    BYTES_FOR_EACH(const MeshPrimitive, primitive, &mesh->primitives)
    software_draw(ctx, &(SoftwareDraw){primitive->mode, &mesh->arrays, elements_of(mesh, primitive).indices,
                                       .count = primitive->count});
}

/* Between glBegin and glEnd its glBegin fails, and its vertices and glEnd go to the primitive under way. */
COLD static void replay(GlContext *ctx, const Mesh *mesh)
{
    BYTES_FOR_EACH(const MeshPrimitive, primitive, &mesh->primitives)
    {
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
    const DrawPath path = draw_validate(ctx);
    if (path == PATH_BATCH)
        draw_on_device(ctx, mesh);
    else if (path == PATH_SOFTWARE)
        draw_in_software(ctx, mesh);
}
