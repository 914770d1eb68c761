/* The open batch: draws that differ in nothing but their matrices, material and colour, on their way to
 * becoming one. A source of vertices validates, prepares the batch, reserves room, writes, and adds.
 *
 * One rule flushes it: whoever wants the context's recorder gets it from gl_recorder, after the draws so far.
 * Changes of state flush nothing, since the batch has its own copy of what it needs.
 *
 * Whatever returns false has raised any error that is due. All of it may block, so no lock is held. */
#pragma once

#include "gl/draw/draw.h"

typedef struct Batch Batch;

MUST_CHECK bool batch_create(GlContext *ctx);
void batch_destroy(GlContext *ctx); /* accepts a context that has none */

/* The context's recorder, which has been given every draw so far. With a lock held, the batch is empty. */
GpuRecorder *gl_recorder(GlContext *ctx);

/* Lets go of the images drawn to, so that a context that is not current keeps no window's alive. */
void batch_drop_target(GlContext *ctx);

/* Gives back the chunks that were taken for one large draw. */
void batch_trim(GlContext *ctx);

/* Makes the batch's state that of the validated context and the input. */
MUST_CHECK bool batch_prepare(GlContext *ctx, const InputState *input);

/* Streamed vertices */

typedef struct VertexRoom {
    uint8_t *start, *end; /* mapped memory, which is slow to read */
} VertexRoom;

/* Makes room for at least that many vertices in each binding. */
MUST_CHECK bool batch_reserve(GlContext *ctx, uint32_t vertex_count);
VertexRoom batch_room(const GlContext *ctx, unsigned binding);

/* Adds trimmed primitives whose vertices have been written there, from the one numbered `first` on.
 * `counters` are those of assembly_count_stipple, or NULL. */
void batch_add(GlContext *ctx, GLenum mode, const Elements *elements, uint32_t first, uint32_t vertex_count,
               const uint16_t *counters);

/* The same for vertices in order, in one binding. */
void batch_add_run(GlContext *ctx, GLenum mode, uint32_t vertex_count);

/* Where to copy the positions of the vertices just added, or NULL if the batch is too large to want them. */
Vec4 *batch_positions(GlContext *ctx, uint32_t count);
void batch_note_positions(GlContext *ctx, const VertexArray *array, uint32_t first, uint32_t count);

/* Resuming: a source that has just added a run may add more with the same input, and skip the steps before.
 */

/* Allows it, if the batch is too large to want positions. */
void batch_pause(GlContext *ctx);

/* The ring for the next run of the same input; or NULL if anything has happened since the pause. */
const GpuRing *batch_resume(const GlContext *ctx);

/* Adds a run to a resumed batch if it has the shape of the last short one. Otherwise does nothing. */
bool batch_repeat_run(GlContext *ctx, GLenum mode, uint32_t vertex_count);

/* Vertices on the device */

/* One binding of vertices at a buffer's start, and their indices. */
typedef struct DeviceMesh {
    GpuBuffer *buffer;
    size_t index_offset;
    uint32_t index_size, index_count, vertex_count;
} DeviceMesh;

/* Adds an instance of a mesh that never changes. Its indices suit the input's assembly. The batch keeps its
 * buffer alive. */
void batch_add_instance(GlContext *ctx, const DeviceMesh *mesh);

/* A draw from buffers that may change afterwards. It is begun, given what it streams, and ended. */
void batch_begin_direct(GlContext *ctx);

/* Gives it `size` bytes to write for one binding, or NULL. */
uint8_t *batch_stream_binding(GlContext *ctx, GpuDraw *draw, unsigned binding, size_t size);

/* Gives it the indices of trimmed primitives, counted from the first of their range. */
MUST_CHECK bool batch_stream_indices(GlContext *ctx, GpuDraw *draw, GLenum mode, const Elements *elements,
                                     ElementRange range);

/* With ASSEMBLY_FACES, a direct draw has a primitive's own elements, which may be bytes, and the shader makes
 * faces of them. */
typedef struct FaceSource {
    GLenum mode;           /* not GL_POLYGON */
    uint32_t first_vertex; /* the element that the draw's vertices start with */
} FaceSource;

/* `faces` is read only with that assembly. */
void batch_end_direct(GlContext *ctx, const GpuDraw *draw, const FaceSource *faces);
