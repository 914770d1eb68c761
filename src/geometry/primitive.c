#include "geometry/primitive.h"

#include "geometry/indices.h"

/* Everything here is inlined into one copy for each pair of index sizes. */
typedef struct Writer {
    Elements from;
    IndexList to;
    size_t length;
} Writer;

ALWAYS_INLINE void put(Writer *writer, uint32_t i)
{
    const uint32_t index = element_at(&writer->from, i) + writer->to.bias;
    if (writer->to.size == 2)
        ((uint16_t *)writer->to.indices)[writer->length++] = (uint16_t)index;
    else
        ((uint32_t *)writer->to.indices)[writer->length++] = index;
}

ALWAYS_INLINE void put_line(Writer *writer, uint32_t from, uint32_t to)
{
    put(writer, from);
    put(writer, to);
}

ALWAYS_INLINE void put_triangle(Writer *writer, uint32_t a, uint32_t b, uint32_t provoking)
{
    if (!writer->to.provoking_last)
        put(writer, provoking);
    put_line(writer, a, b);
    if (writer->to.provoking_last)
        put(writer, provoking);
}

/* The four are in order around the quad. */
ALWAYS_INLINE void put_quad(Writer *writer, uint32_t a, uint32_t b, uint32_t c, uint32_t provoking)
{
    put_triangle(writer, a, b, provoking);
    put_triangle(writer, b, c, provoking);
}

/* Table 2.12 gives the provoking vertices. */
ALWAYS_INLINE void put_primitives(Writer *writer, GLenum mode)
{
    const uint32_t count = writer->from.count;
    switch (mode == GL_TRIANGLES && writer->to.provoking_last ? GL_POINTS : mode) {
    case GL_POINTS:
    case GL_LINES:
        for (uint32_t i = 0; i < count; i++)
            put(writer, i);
        break;
    case GL_LINE_LOOP:
    case GL_LINE_STRIP:
        for (uint32_t i = 1; i < count; i++)
            put_line(writer, i - 1, i);
        if (mode == GL_LINE_LOOP)
            put_line(writer, count - 1, 0);
        break;
    case GL_TRIANGLES:
        for (uint32_t i = 0; i < count; i += 3) {
            put(writer, i + 2);
            put_line(writer, i, i + 1);
        }
        break;
    case GL_TRIANGLE_STRIP:
        for (uint32_t i = 3; i < count; i += 2) {
            put_triangle(writer, i - 3, i - 2, i - 1);
            put_triangle(writer, i - 1, i - 2, i);
        }
        if (count % 2 && count > 2)
            put_triangle(writer, count - 3, count - 2, count - 1);
        break;
    case GL_TRIANGLE_FAN:
        for (uint32_t i = 2; i < count; i++)
            put_triangle(writer, 0, i - 1, i);
        break;
    case GL_QUADS:
        for (uint32_t i = 0; i < count; i += 4)
            put_quad(writer, i, i + 1, i + 2, i + 3);
        break;
    case GL_QUAD_STRIP:
        for (uint32_t i = 2; i < count; i += 2)
            put_quad(writer, i, i - 2, i - 1, i + 1);
        break;
    default:
        for (uint32_t i = 2; i < count; i++)
            put_triangle(writer, i - 1, i, 0);
    }
}

ALWAYS_INLINE void write_sized(GLenum mode, const Elements *elements, uint32_t size, const IndexList *out)
{
    const Elements from = {elements->indices, size, elements->first, elements->count};
    if (out->size == 2)
        put_primitives(&(Writer){from, {out->indices, 2, out->bias, out->provoking_last}, 0}, mode);
    else
        put_primitives(&(Writer){from, {out->indices, 4, out->bias, out->provoking_last}, 0}, mode);
}

void primitive_write_list(GLenum mode, const Elements *elements, const IndexList *out)
{
    if (elements->size == 0)
        write_sized(mode, elements, 0, out);
    else if (elements->size == 1)
        write_sized(mode, elements, 1, out);
    else if (out->size == 2 && primitive_is_list(mode, out->provoking_last))
        indices_rebase(out->indices, elements->indices, elements->size, elements->count, out->bias);
    else if (elements->size == 2)
        write_sized(mode, elements, 2, out);
    else
        write_sized(mode, elements, 4, out);
}

ElementRange elements_range(const Elements *elements)
{
    if (elements->size == 0)
        return (ElementRange){elements->first, elements->first + elements->count - 1};
    return indices_range(elements->indices, elements->size, elements->count);
}
