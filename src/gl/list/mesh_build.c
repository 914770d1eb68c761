#include <math.h>
#include <stdlib.h>

#include "gl/list/mesh.h"

enum { MOST_VERTICES = 1 << 22 };

/* Nodes that make one mesh: whole primitives of one topology, and attributes. Every vertex has the same
 * attributes from the list; it takes the others from the caller. */
typedef struct Run {
    const Node *begin, *end;
    uint32_t attribs;
    uint32_t wide;    /* a bit for each attribute that needs all four components */
    uint32_t left;    /* likewise for each that is left current */
    uint32_t arrayed; /* likewise for each that the last primitive takes from arrays */
    uint32_t vertex_count;
    Topology topology;
    bool from_arrays;
} Run;

static unsigned narrow_size(unsigned attrib)
{
    return attrib == ATTRIB_COLOR                         ? 4
           : attrib < ATTRIB_FOG                          ? 3
           : attrib - ATTRIB_TEXCOORD < MAX_TEXTURE_UNITS ? 2
                                                          : 1;
}

static uint32_t wide_bit(unsigned attrib, Vec4 value)
{
    return value.w != 1 || (narrow_size(attrib) == 2 && value.z != 0) ? BIT(attrib) : 0;
}

/* Takes in one more node. False if it cannot belong to the run. */
static bool extend(Run *run, const Node *node, bool *inside)
{
    const AttributeArguments *attribute = (const void *)(node + 1);
    const BeginArguments *begin = (const void *)(node + 1);
    switch (node->op) {
    case OP_ATTRIBUTE:
        if (run->vertex_count && !(run->attribs & BIT(attribute->attribute)))
            return false;
        run->attribs |= BIT(attribute->attribute);
        run->left |= BIT(attribute->attribute) & ~run->arrayed;
        run->wide |= wide_bit(attribute->attribute, attribute->value);
        return true;
    case OP_VERTEX:
        run->wide |= wide_bit(ATTRIB_POSITION, ((const VertexArguments *)(node + 1))->value);
        return *inside && ++run->vertex_count < MOST_VERTICES;
    case OP_BEGIN:
        if (*inside || !primitive_is_valid(begin->mode) ||
            run->attribs & ~(BIT(ATTRIB_POSITION) | run->left | run->arrayed) ||
            (run->vertex_count && run->topology != primitive_topology(begin->mode)))
            return false;
        run->topology = primitive_topology(begin->mode);
        return *inside = true;
    case OP_END:
        if (!*inside)
            return false;
        *inside = false;
        run->arrayed = 0;
        return true;
    case OP_ARRAYS:
        run->from_arrays = true;
        run->arrayed = ((const ArraysArguments *)(node + 1))->attribs;
        return !*inside;
    default:
        return false;
    }
}

/* The longest run from a node on, which may be empty. `*stop` is the node that could not join it. */
static Run find_run(const Node *begin, const Node *end, const Node **stop)
{
    Run run = {begin, begin, .attribs = BIT(ATTRIB_POSITION)}, whole = run;
    bool inside = false;
    for (*stop = begin; *stop != end && extend(&run, *stop, &inside); *stop = node_next(*stop)) {
        if ((*stop)->op == OP_END) {
            whole = run;
            whole.end = node_next(*stop);
        }
    }
    return whole;
}

typedef struct Builder {
    Mesh *mesh;
    uint32_t stride;
    Vec4 current[ATTRIB_COUNT], left[ATTRIB_COUNT];
    uint32_t *slots; /* one more than a vertex's number, by its hash */
    uint32_t slot_mask;
} Builder;

static uint32_t lay_out(Mesh *mesh, const Run *run)
{
    uint32_t stride = 0;
    mesh->arrays.mask = run->attribs;
    mesh->format = run->attribs | (uint64_t)run->wide << ATTRIB_COUNT;
    for (uint32_t rest = run->attribs; rest;) {
        const unsigned attrib = take_bit(&rest), size = run->wide & BIT(attrib) ? 4 : narrow_size(attrib);
        mesh->arrays.arrays[attrib] = (VertexArray){.type = GL_FLOAT, .size = (uint8_t)size};
        stride += size * sizeof(float);
    }
    return stride;
}

static void point_arrays(Mesh *mesh, uint32_t stride)
{
    const uint8_t *data = mesh->vertices.data;
    for (uint32_t rest = mesh->arrays.mask; rest;) {
        VertexArray *array = &mesh->arrays.arrays[take_bit(&rest)];
        array->data = data;
        array->stride = stride;
        data += array->size * sizeof(float);
    }
}

/* There is room for it. Returns its number, which is that of an equal vertex if there is one. */
static uint32_t add_vertex(Builder *builder)
{
    Mesh *mesh = builder->mesh;
    uint8_t *vertex = mesh->vertices.data + mesh->vertices.size, *out = vertex;
    for (uint32_t rest = mesh->arrays.mask; rest;) {
        const unsigned attrib = take_bit(&rest);
        memcpy(out, &builder->current[attrib], mesh->arrays.arrays[attrib].size * sizeof(float));
        out += mesh->arrays.arrays[attrib].size * sizeof(float);
    }
    uint32_t slot = (uint32_t)hash_bytes(vertex, builder->stride);
    for (uint32_t known; (known = builder->slots[slot &= builder->slot_mask]); slot++)
        if (!memcmp(mesh->vertices.data + (size_t)(known - 1) * builder->stride, vertex, builder->stride))
            return known - 1;

    const Vec4 position = builder->current[ATTRIB_POSITION];
    for (unsigned i = 0; i < 3; i++) {
        mesh->low.v[i] = fminf(mesh->low.v[i], position.v[i]);
        mesh->high.v[i] = fmaxf(mesh->high.v[i], position.v[i]);
    }
    mesh->vertices.size += builder->stride;
    return (builder->slots[slot] = ++mesh->vertex_count) - 1;
}

static bool end_primitive(Mesh *mesh, MeshPrimitive primitive)
{
    const GLenum mode = primitive.mode;
    primitive.count = primitive_trim(mode, primitive.count);
    mesh->elements.size = (primitive.first + primitive.count) * sizeof(uint32_t);
    if (!primitive.count)
        return true;
    mesh->list_length += primitive_list_length(mode, primitive.count);
    mesh->modes |= BIT(mode);
    mesh->longest = MAX(mesh->longest, primitive.count);

    MeshPrimitive *last =
        mesh->primitives.size ? (MeshPrimitive *)(mesh->primitives.data + mesh->primitives.size) - 1 : NULL;
    if (last && last->mode == mode &&
        (mode == GL_POINTS || mode == GL_LINES || mode == GL_TRIANGLES || mode == GL_QUADS))
        last->count += primitive.count;
    else if ((last = bytes_append(&mesh->primitives, sizeof *last)))
        *last = primitive;
    return last;
}

static bool fill(Builder *builder, const Run *run)
{
    Mesh *mesh = builder->mesh;
    MeshPrimitive primitive = {0};
    bool from_arrays = false;
    for (const Node *node = run->begin; node != run->end; node = node_next(node)) {
        const AttributeArguments *attribute = (const void *)(node + 1);
        if (node->op == OP_ATTRIBUTE) {
            builder->current[attribute->attribute] = attribute->value;
            if (!from_arrays)
                builder->left[attribute->attribute] = attribute->value;
        } else if (node->op == OP_VERTEX) {
            builder->current[ATTRIB_POSITION] = ((const VertexArguments *)(node + 1))->value;
            ((uint32_t *)mesh->elements.data)[primitive.first + primitive.count++] = add_vertex(builder);
        } else if (node->op == OP_BEGIN) {
            primitive = (MeshPrimitive){((const BeginArguments *)(node + 1))->mode,
                                        (uint32_t)(mesh->elements.size / sizeof(uint32_t)), 0};
        } else if (node->op == OP_ARRAYS) {
            from_arrays = ((const ArraysArguments *)(node + 1))->attribs;
        } else if (!end_primitive(mesh, primitive)) {
            return false;
        } else if (from_arrays) {
            memcpy(builder->current, builder->left, sizeof builder->left);
            from_arrays = false;
        }
    }
    return true;
}

/* Appends the run's mesh, and then the current values that it leaves behind. */
static bool append_mesh(Bytes *out, const Run *run)
{
    Mesh *mesh = calloc(1, sizeof *mesh), **stored = mesh ? nodes_append(out, OP_MESH, sizeof(Mesh *)) : NULL;
    if (!stored) {
        free(mesh);
        return false;
    }
    *stored = mesh;
    mesh->topology = run->topology;
    mesh->from_arrays = run->from_arrays;
    mesh->low = vec4_make(INFINITY, INFINITY, INFINITY, run->wide & BIT(ATTRIB_POSITION) ? 0 : 1);
    mesh->high = vec4_make(-INFINITY, -INFINITY, -INFINITY, 1);

    Builder builder = {mesh, lay_out(mesh, run),
                       .slot_mask = UINT32_MAX >> __builtin_clz(2 * run->vertex_count)};
    bool ok = (builder.slots = calloc((size_t)builder.slot_mask + 1, sizeof *builder.slots)) &&
              bytes_reserve(&mesh->vertices, (size_t)run->vertex_count * builder.stride) &&
              bytes_reserve(&mesh->elements, run->vertex_count * sizeof(uint32_t)) && fill(&builder, run);
    free(builder.slots);
    if (!ok)
        return false;
    bytes_trim(&mesh->vertices);
    bytes_trim(&mesh->primitives);
    point_arrays(mesh, builder.stride);

    for (uint32_t rest = run->left; ok && rest;) {
        const unsigned attrib = take_bit(&rest);
        AttributeArguments *left = nodes_append(out, OP_ATTRIBUTE, sizeof *left);
        if ((ok = left))
            *left = (AttributeArguments){attrib, builder.left[attrib]};
    }
    return ok;
}

static bool append_copy(Bytes *out, const Node *begin, const Node *end)
{
    const size_t size = (size_t)((const char *)end - (const char *)begin);
    void *room = bytes_append(out, size);
    return room && memcpy(room, begin, size);
}

void meshes_build(Bytes *nodes)
{
    Bytes out = {0};
    bool ok = true;
    for (const Node *node = nodes_begin(nodes), *end = nodes_end(nodes), *stop; ok && node != end;) {
        const Run run = find_run(node, end, &stop);
        const Node *next = run.vertex_count ? run.end : stop == node ? node_next(node) : stop;
        ok = run.vertex_count ? append_mesh(&out, &run) : append_copy(&out, node, next);
        node = next;
    }
    nodes_free(ok ? nodes : &out);
    if (ok)
        *nodes = out;
}

void mesh_destroy(Mesh *mesh)
{
    for (size_t i = 0; i < ARRAY_SIZE(mesh->resident); i++)
        gpu_buffer_unref(mesh->resident[i].buffer);
    bytes_free(&mesh->vertices);
    bytes_free(&mesh->elements);
    bytes_free(&mesh->primitives);
    free(mesh);
}
