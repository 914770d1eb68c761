#include "gl/list/record.h"

#include <stdlib.h>

#include "gl/draw/fetch.h"
#include "gl/list/mesh.h"

void *nodes_append(Bytes *nodes, unsigned op, size_t size)
{
    const size_t total = sizeof(Node) + align_up(size, _Alignof(Node));
    Node *node = bytes_append(nodes, total);
    if (!node)
        return NULL;
    *node = (Node){op, (uint32_t)total};
    return node + 1;
}

void nodes_free(Bytes *nodes)
{
    for (const Node *node = nodes_begin(nodes); node != nodes_end(nodes); node = node_next(node))
        if (node->op == OP_MESH)
            mesh_destroy(*(Mesh *const *)(node + 1));
    bytes_free(nodes);
}

void *list_append(GlContext *ctx, unsigned op, size_t size)
{
    void *arguments = nodes_append(&ctx->lists.open->nodes, op, size);
    if (op == OP_BEGIN || op == OP_END)
        ctx->lists.open_in_begin = op == OP_BEGIN;
    return gl_check_memory(ctx, arguments) ? arguments : NULL;
}

bool list_adopt(GlContext *ctx, void *memory)
{
    if (!memory)
        return true;
    void **slot = bytes_append(&ctx->lists.open->owned, sizeof memory);
    if (slot)
        *slot = memory;
    else
        free(memory);
    return gl_check_memory(ctx, slot);
}

bool list_keep_array(GlContext *ctx, const void **data, GLsizei count, size_t item_size)
{
    const size_t size = *data && count > 0 ? size_multiply((size_t)count, item_size) : 0;
    void *copy = size && size < PTRDIFF_MAX ? malloc(size) : NULL;
    if (!gl_check_memory(ctx, copy || !size))
        return false;
    *data = size ? memcpy(copy, *data, size) : NULL;
    return list_adopt(ctx, copy);
}

bool list_keep_unpacked_array(GlContext *ctx, const void **data, GLsizei count, size_t item_size)
{
    return pixels_find_bytes(ctx, size_multiply((size_t)MAX(count, 0), item_size), item_size, data) &&
           list_keep_array(ctx, data, count, item_size);
}

bool list_keep_image(GlContext *ctx, const void **pixels, unsigned dimensions, GLsizei width, GLsizei height,
                     GLsizei depth, GLenum format, GLenum type)
{
    void *copy;
    if (!pixels_copy_for_list(ctx, dimensions, width, height, depth, format, type, *pixels, &copy))
        return false;
    *pixels = copy;
    return list_adopt(ctx, copy);
}

void list_record_error(GlContext *ctx, GLenum error, const char *rule)
{
    ErrorArguments *stored = list_append(ctx, OP_ERROR, sizeof *stored);
    if (stored)
        *stored = (ErrorArguments){error, rule};
}

static void record_element(GlContext *ctx, const Fetcher *fetcher, uint32_t index)
{
    const VertexArray *arrays = fetcher->arrays.arrays;
    index = fetcher_clamp(fetcher, index);
    for (uint32_t rest = fetcher->arrays.mask & ~BIT(ATTRIB_POSITION); rest;) {
        const unsigned attrib = take_bit(&rest);
        list_store_attribute(ctx, attrib, array_fetch(&arrays[attrib], index));
    }
    if (fetcher->arrays.mask & BIT(ATTRIB_POSITION))
        list_store_vertex(ctx, array_fetch(&arrays[ATTRIB_POSITION], index));
}

void gl_record_array_element(GlContext *ctx, GLint i)
{
    const Fetcher *fetcher = arrays_fetcher(ctx);
    if (fetcher && i >= 0 && fetcher->first < fetcher->end)
        record_element(ctx, fetcher, (uint32_t)i);
}

void list_record_arrays(GlContext *ctx, GLenum mode, Elements elements, BufferObject *buffer)
{
    (void)buffer;
    if (ctx->lists.open_in_begin) {
        list_record_error(ctx, GL_INVALID_OPERATION, "inside glBegin/glEnd");
        return;
    }
    const Fetcher *fetcher = arrays_fetcher(ctx);
    ArraysArguments *stored = fetcher ? list_append(ctx, OP_ARRAYS, sizeof *stored) : NULL;
    if (!stored || !(stored->attribs = fetcher_has_vertices(fetcher) ? fetcher->arrays.mask : 0))
        return;
    if (!elements.size)
        elements.count = (uint32_t)MIN(elements.count, MAX(fetcher->end - elements.first, 0));

    /* All of it is stored, or none. */
    Bytes *nodes = &ctx->lists.open->nodes;
    const size_t each =
        (size_t)__builtin_popcount(fetcher->arrays.mask) * (2 * sizeof(Node) + sizeof(AttributeArguments));
    if (!gl_check_memory(
            ctx, bytes_reserve(nodes, size_add(nodes->size, size_multiply(elements.count + 2u, each)))))
        return;
    list_store_begin(ctx, mode);
    for (uint32_t i = 0; i < elements.count; i++)
        record_element(ctx, fetcher, element_at(&elements, i));
    list_store_end(ctx);
}

void gl_record_multi_tex_coord(GlContext *ctx, GLenum target, Vec4 value)
{
    if (target - GL_TEXTURE0 < MAX_TEXTURE_UNITS)
        list_store_attribute(ctx, ATTRIB_TEXCOORD + target - GL_TEXTURE0, value);
    else
        list_record_error(ctx, GL_INVALID_ENUM, "target is not a texture unit");
}
