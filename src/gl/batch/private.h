/* The batch itself, for this folder alone. */
#pragma once

#include "geometry/faces.h"
#include "gl/batch/batch.h"
#include "gl/context.h"
#include "program/fixed.h"

/* Where the vertices and indices drawn with one Object begin. */
typedef struct ObjectRun {
    uint32_t vertex, index;
} ObjectRun;

typedef struct ShortList {
    GLenum mode;
    uint32_t vertex_count, length;
    uint16_t indices[8];
} ShortList;

/* It holds either streamed vertices, or instances of one mesh on the device. */
struct Batch {
    GpuDraw draw; /* nothing is open while its count is zero */
    uint32_t vertex_count;
    bool has_instances;
    bool is_paused;
    uint32_t repeats_left; /* while it is paused, of the recent run */
    bool reads_storage;    /* its shader does */
    ShortList recent;      /* the indices of the last short run of vertices */

    InputState input;
    VertexLayout vertex; /* these two are without the index of the objects, */
    ShaderKey shader;
    unsigned object_index;                                          /* which `state` has as this OBJECT_* */
    uint32_t stored_formats[KEY_WORDS - FIELD_WORD(KEY_FORMAT(0))]; /* likewise, with ASSEMBLY_FACES */
    GpuState state; /* its images are counted references; its program is NULL until it is needed */
    size_t block_sizes[UNIFORM_SETS]; /* how much of each block below the shader has been given */
    VertexBlock vertex_block;
    FragmentBlock fragment_block;

    uint32_t object_count; /* the last is the present one; at least one once anything has been drawn */
    uint32_t object_size;  /* in their ring */
    bool object_used;      /* by the open batch */
    ObjectRun runs[MAX_OBJECTS];
    Mat4 transforms[2]; /* the modelview-projections of the present object and the one before */
    bool latest;        /* which is the present one's */
    Vec4 positions[MOST_BOUNDED_VERTICES]; /* of the first vertices, since mapped memory is slow to read */
    uint32_t position_count;

    const char *call; /* these three are for labels */
    GLuint list;
    uint32_t call_count;

    GpuRing vertices[MAX_VERTEX_BINDINGS], indices, object_indices, uniforms[UNIFORM_SETS];
    GpuRecorder *recorder;
    FixedPrograms programs;
};

/* Room for `size` bytes at a ring's aligned cursor. Nothing open uses the ring. */
MUST_CHECK static inline bool batch_make_room(GlContext *ctx, GpuRing *ring, size_t size, size_t alignment)
{
    const size_t padding = -((uintptr_t)ring->cursor - (uintptr_t)ring->base) & (alignment - 1);
    if (gpu_ring_room(ring) < size_add(size, padding))
        return gl_check_memory(ctx, gpu_ring_advance(ctx->gpu, ring, size));
    ring->cursor += padding;
    return true;
}

/* flush.c */

void batch_draw_open(GlContext *ctx);

static inline void batch_flush(GlContext *ctx)
{
    if (ctx->batch->draw.count)
        batch_draw_open(ctx);
}

/* Hands the back end one draw with the present object. Without `faces`, any are listed. */
void batch_draw_one(GlContext *ctx, const GpuDraw *draw, const FaceSource *faces);

/* storage.c. Each makes the batch's state fit for a draw, and the second turns it into one of invocations. */

MUST_CHECK bool batch_store_materials(GlContext *ctx, const GpuDraw *draw);
MUST_CHECK bool batch_store_faces(GlContext *ctx, GpuDraw *draw, const FaceSource *source);

/* objects.c: starts a run of draws with the context's matrices, material and colour. */
MUST_CHECK bool batch_start_object(GlContext *ctx);

/* prepare.c */
void batch_set_target(GlContext *ctx, const GpuTarget *target);
