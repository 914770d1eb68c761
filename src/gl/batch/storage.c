/* Draws whose shader reads storage buffers: it is told where in them its faces, vertices and materials lie.
 */
#include "gl/batch/private.h"

_Static_assert(STORED_FLOAT == COMPONENT_FLOAT && STORED_UNORM8 == COMPONENT_UNORM8 &&
                   STORED_UNORM16 == COMPONENT_UNORM16 && STORED_SSCALED8 == COMPONENT_SSCALED8 &&
                   STORED_SSCALED16 == COMPONENT_SSCALED16,
               "the shader reads vertex formats");

/* Offsets wrap round, so one may lie before its buffer when vertex zero does. */
static void set_source(StorageBlock *block, unsigned source, size_t offset, uint32_t stride)
{
    block->sources[source / 2].v[source % 2 * 2] = (uint32_t)offset;
    block->sources[source / 2].v[source % 2 * 2 + 1] = stride;
}

static void locate_materials(const Batch *batch, const GpuDraw *draw, StorageBlock *block)
{
    const uint32_t stride = batch->input.layout.strides[0];
    set_source(block, SOURCE_MATERIALS, draw->vertices[0].offset + stride - batch->input.material_bytes,
               stride);
}

/* Gives the draw the vertex block again, with what only such draws need at its end. */
static bool give_block(GlContext *ctx, const StorageBlock *storage, GpuBuffer *const buffers[STORAGE_BUFFERS])
{
    Batch *batch = ctx->batch;
    GpuRing *ring = &batch->uniforms[SET_VERTEX];
    if (!batch_make_room(ctx, ring, sizeof(VertexBlock), ctx->caps->uniform_alignment))
        return false;
    VertexBlock *block = (VertexBlock *)ring->cursor;
    memcpy(block, &batch->vertex_block, batch->block_sizes[SET_VERTEX]);
    block->expansion = batch->vertex_block.expansion;
    block->storage = *storage;
    batch->state.uniforms[SET_VERTEX] = gpu_ring_span(ring, ring->cursor);
    ring->cursor += sizeof *block;

    if (memcmp(batch->state.buffers, buffers, sizeof batch->state.buffers) != 0) {
        memcpy(batch->state.buffers, buffers, sizeof batch->state.buffers);
        batch->state.changed |= GPU_CHANGED_TEXTURES;
    }
    return true;
}

bool batch_store_materials(GlContext *ctx, const GpuDraw *draw)
{
    GpuBuffer *vertices = draw->vertices[0].buffer;
    StorageBlock block = {0};
    locate_materials(ctx->batch, draw, &block);
    return give_block(ctx, &block, (GpuBuffer *const[STORAGE_BUFFERS]){vertices, vertices});
}

/* The number of a buffer of vertices, among those after the first. */
static unsigned number_buffer(GpuBuffer *buffers[STORAGE_BUFFERS], GpuBuffer *buffer)
{
    unsigned number = 1;
    while (buffers[number] && buffers[number] != buffer) {
        number++;
        assert(number < STORAGE_BUFFERS);
    }
    buffers[number] = buffer;
    return number;
}

static void locate_attributes(Batch *batch, const GpuDraw *draw, uint32_t first_vertex, StorageBlock *block,
                              GpuBuffer *buffers[STORAGE_BUFFERS])
{
    const VertexLayout *layout = &batch->input.layout;
    ShaderKey key = batch->shader;
    for (uint32_t rest = layout->input_mask; rest;) {
        const unsigned attrib = take_bit(&rest);
        const VertexInput input = layout->inputs[attrib];
        const GpuSpan span = draw->vertices[input.binding];
        const uint32_t stride = layout->strides[input.binding];
        key_set(&key, KEY_FORMAT(attrib), input.format);
        key_set(&key, KEY_BUFFER(attrib), number_buffer(buffers, span.buffer));
        set_source(block, attrib, span.offset + input.offset - (size_t)first_vertex * stride, stride);
    }
    const uint32_t *formats = &key.words[FIELD_WORD(KEY_FORMAT(0))];
    if (memcmp(batch->stored_formats, formats, sizeof batch->stored_formats) != 0) {
        memcpy(batch->stored_formats, formats, sizeof batch->stored_formats);
        batch->state.program = NULL;
    }
}

/* As expand.vert counts them. */
static uint32_t vertices_of_a_face(const ShaderKey *key)
{
    const bool has_outline =
        key_get(key, KEY_EXPANDS) == CORNERS_OF_POLYGON && key_styles(key) != BIT(STYLE_FILL);
    const uint32_t segments = has_outline ? EDGE_SEGMENTS + DEPTH_PLANES + key_get(key, KEY_CLIP_PLANES) : 1;
    return segments * (key_get(key, KEY_DEVICE_LINES) ? 2 : 6);
}

bool batch_store_faces(GlContext *ctx, GpuDraw *draw, const FaceSource *source)
{
    static const FacePattern listed = {.step = FACE_WORDS, .corners = {0, 1, 2, 3}};
    Batch *batch = ctx->batch;
    const FacePattern *pattern = source ? face_pattern(source->mode) : &listed;
    const uint64_t faces = source ? faces_count(source->mode, draw->count) : draw->count / FACE_WORDS;
    const uint64_t vertices = faces * vertices_of_a_face(&batch->shader);
    if (!gl_check_memory(ctx, vertices <= INT32_MAX))
        return false;

    StorageBlock block = {
        .elements = {{(uint32_t)draw->indices.offset, 8 * draw->index_size, draw->count, pattern->step}},
        .pattern = {{pattern->alternates, pattern->fans, !source, pattern->word}},
    };
    memcpy(block.corners.v, pattern->corners, sizeof block.corners);
    GpuBuffer *buffers[STORAGE_BUFFERS] = {draw->index_size ? draw->indices.buffer : NULL};
    locate_attributes(batch, draw, source ? source->first_vertex : 0, &block, buffers);
    locate_materials(batch, draw, &block);
    for (unsigned i = 0; i < STORAGE_BUFFERS; i++)
        buffers[i] = buffers[i] ? buffers[i] : buffers[1];

    *draw = (GpuDraw){.count = (uint32_t)vertices, .instances = draw->instances};
    return give_block(ctx, &block, buffers);
}
