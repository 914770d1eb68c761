/* A list's runs of whole primitives, compiled to indexed vertices without repeats. */
#pragma once

#include "gl/list/record.h"

typedef struct MeshPrimitive {
    GLenum mode;
    uint32_t first, count; /* in the elements; trimmed */
} MeshPrimitive;

/* Does not change once built, but for getting its buffers. */
typedef struct Mesh {
    Topology topology;
    bool from_arrays;
    uint64_t format;     /* equal for meshes whose vertices are laid out alike */
    VertexArrays arrays; /* floats, interleaved in `vertices` */
    Vec4 low, high;      /* the bounds of the positions; w is zero if they are not known */
    Bytes vertices, elements, primitives;
    uint32_t vertex_count;
    uint32_t modes;       /* a bit for each that its primitives have */
    uint32_t longest;     /* of their counts */
    uint64_t list_length; /* of all primitives as one list of indices */

    /* For each Assembly that it has been drawn with: the vertices, and then their indices or faces. */
    struct ResidentMesh {
        GpuBuffer *_Atomic buffer;
        _Atomic uint32_t count;
    } resident[ASSEMBLY_FACES + 1];
} Mesh;

/* Replaces what it can of the nodes by meshes. When out of memory they stay as they are. */
void meshes_build(Bytes *nodes);

void mesh_destroy(Mesh *mesh);
void mesh_draw(GlContext *ctx, Mesh *mesh);
