#include "geometry/faces.h"

enum { EDGES_OF_TRIANGLE = 0xb, EDGES_OF_QUAD = 0xf }; /* a triangle's third edge has no length */

#define WORD(boundary, provoking, first, has_flags)                                  \
    (FIELD_VALUE(FACE_BOUNDARY, boundary) | FIELD_VALUE(FACE_PROVOKING, provoking) | \
     FIELD_VALUE(FACE_FIRST, first) | FIELD_VALUE(FACE_HAS_FLAGS, has_flags))

/* Table 2.12 and GL_EXT_provoking_vertex give the provoking vertices, and section 2.6.2 where edge flags
 * apply. */
static const FacePattern patterns[] = {
    [GL_POINTS] = {.step = 1, .corners = {0, 0, 0, 0}, .word = WORD(1, 0, 0, false)},
    [GL_LINES] = {.step = 2, .corners = {0, 1, 1, 1}, .word = WORD(1, 1, 0, false)},
    [GL_LINE_LOOP] = {.step = 1, .corners = {0, 1, 1, 1}, .word = WORD(1, 1, 0, false)},
    [GL_LINE_STRIP] = {.step = 1, .corners = {0, 1, 1, 1}, .word = WORD(1, 1, 0, false)},
    [GL_TRIANGLES] = {.step = 3, .corners = {0, 1, 2, 2}, .word = WORD(EDGES_OF_TRIANGLE, 3, 0, true)},
    [GL_TRIANGLE_STRIP] = {.step = 1,
                           .corners = {0, 1, 2, 2},
                           .word = WORD(EDGES_OF_TRIANGLE, 3, 0, false),
                           .alternates = true},
    [GL_TRIANGLE_FAN] = {.step = 1,
                         .corners = {0, 1, 2, 2},
                         .word = WORD(EDGES_OF_TRIANGLE, 3, 1, false),
                         .fans = true},
    [GL_QUADS] = {.step = 4, .corners = {0, 1, 2, 3}, .word = WORD(EDGES_OF_QUAD, 3, 3, true)},
    [GL_QUAD_STRIP] = {.step = 2, .corners = {0, 1, 3, 2}, .word = WORD(EDGES_OF_QUAD, 2, 2, false)},
    [GL_POLYGON] = {.step = 2, .corners = {0, 1, 2, 3}, .word = WORD(0, 0, 0, true), .fans = true},
};

const FacePattern *face_pattern(GLenum mode)
{
    return &patterns[mode];
}

uint32_t faces_count(GLenum mode, uint32_t count)
{
    const FacePattern *pattern = &patterns[mode];
    if (mode == GL_LINE_LOOP)
        return count;
    if (mode == GL_POLYGON)
        return (count - 1) / 2;
    return (count - 1 - MAX(pattern->corners[2], pattern->corners[3])) / pattern->step + 1;
}

/* Finds a face's corners among a primitive's `count` elements. Gives its word. */
ALWAYS_INLINE uint32_t find_face(GLenum mode, uint32_t count, uint32_t face, uint32_t places[4])
{
    const FacePattern *pattern = &patterns[mode];
    const uint32_t beyond = mode == GL_POLYGON ? count - 1 : 0;
    for (uint32_t i = 0; i < 4; i++) {
        const bool is_swapped = pattern->alternates && face % 2 && i < 2;
        const uint32_t place =
            pattern->fans && !i ? 0 : face * pattern->step + pattern->corners[i ^ is_swapped];
        places[i] = place < count ? place : beyond;
    }
    if (mode != GL_POLYGON)
        return pattern->word | FIELD_VALUE(FACE_FIRST, pattern->alternates && face % 2);
    const bool is_first = !face, is_quad = places[3] != places[2], is_last = places[3] == count - 1;
    const uint32_t boundary =
        (is_first ? BIT(0) : 0) | BIT(1) | (is_quad ? BIT(2) : 0) | (is_last ? BIT(3) : 0);
    return pattern->word | FIELD_VALUE(FACE_BOUNDARY, boundary);
}

void faces_write(GLenum mode, const Elements *elements, const FaceList *out)
{
    uint32_t *words = out->words;
    for (uint32_t face = 0, faces = faces_count(mode, elements->count); face < faces;
         face++, words += FACE_WORDS) {
        uint32_t places[4];
        uint32_t word =
            find_face(mode, elements->count, face, places) | FIELD_VALUE(FACE_OBJECT, out->object);
        if (out->counters)
            word |= FIELD_VALUE(FACE_COUNTER, out->counters[places[mode == GL_POLYGON && face]]);
        for (uint32_t i = 0; i < 4; i++)
            words[i] = element_at(elements, places[i]) + out->bias;
        words[4] = word;
    }
}

uint64_t strips_length(GLenum mode, uint32_t count)
{
    if (mode == GL_LINES)
        return (uint64_t)count / 2 * 3;
    return (uint64_t)count + (mode == GL_LINE_LOOP ? 2 : 1);
}

static void put_index(const IndexList *out, size_t place, uint32_t index)
{
    if (out->size == 2)
        ((uint16_t *)out->indices)[place] = (uint16_t)index;
    else
        ((uint32_t *)out->indices)[place] = index;
}

void strips_write(GLenum mode, const Elements *elements, const IndexList *out)
{
    size_t length = 0;
    for (uint32_t i = 0; i < elements->count; i++) {
        put_index(out, length++, element_at(elements, i) + out->bias);
        if (mode == GL_LINES && i % 2)
            put_index(out, length++, UINT32_MAX);
    }
    if (mode == GL_LINE_LOOP)
        put_index(out, length++, element_at(elements, 0) + out->bias);
    if (mode != GL_LINES)
        put_index(out, length, UINT32_MAX);
}

uint64_t edges_length(GLenum mode, uint32_t count)
{
    if (mode == GL_POLYGON)
        return 2 * (uint64_t)count;
    return (uint64_t)faces_count(mode, count) * (mode == GL_QUADS || mode == GL_QUAD_STRIP ? 8 : 6);
}

void edges_write(GLenum mode, const Elements *elements, const IndexList *out)
{
    size_t length = 0;
    for (uint32_t face = 0, faces = faces_count(mode, elements->count); face < faces; face++) {
        uint32_t places[4];
        const uint32_t word = find_face(mode, elements->count, face, places);
        for (uint32_t edges = word >> FIELD_SHIFT(FACE_BOUNDARY) & FIELD_MASK(FACE_BOUNDARY); edges;) {
            const unsigned edge = take_bit(&edges);
            put_index(out, length++, element_at(elements, places[edge]) + out->bias);
            put_index(out, length++, element_at(elements, places[(edge + 1) % 4]) + out->bias);
        }
    }
}
