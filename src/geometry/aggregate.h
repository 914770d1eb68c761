/* Sorts vertex arrays into bindings.
 *
 * Arrays with one stride whose elements lie within one stride of each other are an aggregate, whichever calls
 * described them. An aggregate is one binding, with an offset for each attribute. */
#pragma once

#include "geometry/array.h"

typedef struct FetchLimits {
    uint32_t formats; /* a bit for each VertexFormat that the device fetches */
    uint32_t max_stride, max_offset;
} FetchLimits;

/* The buffer object that an array lies in. */
typedef struct ArrayHome {
    const void *buffer; /* only compared; NULL for the program's memory */
    intptr_t offset;    /* of element 0 in it */
} ArrayHome;

typedef enum Transfer {
    TRANSFER_NONE,    /* the device reads the buffer object in place */
    TRANSFER_BLOCK,   /* one copy for all vertices */
    TRANSFER_COMPACT, /* a copy for each vertex, to a stride that suits the device */
    TRANSFER_CONVERT, /* attribute by attribute, as floats */
} Transfer;

typedef struct Aggregate {
    const uint8_t *base; /* where offset 0 of vertex 0 is */
    uint32_t stride;     /* in the source */
    uint32_t begin, end; /* the bytes of a vertex that are used */
    uint32_t attribs;    /* a bit for each that is used */
    Transfer transfer;
} Aggregate;

typedef struct FetchPlan {
    VertexLayout layout;
    Aggregate aggregates[MAX_VERTEX_BINDINGS];
    uint32_t in_place; /* a bit for each binding with TRANSFER_NONE */
} FetchPlan;

/* Plans to feed the attributes in `needed` that have arrays. `homes` is indexed by attribute. */
void fetch_plan(FetchPlan *plan, const VertexArrays *arrays, const ArrayHome *homes, uint32_t needed,
                const FetchLimits *limits);

/* The same in one binding, as floats. */
void fetch_plan_converted(FetchPlan *plan, const VertexArrays *arrays, uint32_t needed);

/* Writes `count` vertices of one binding, at the layout's stride: those that `indices` lists, or without it
 * those from `first` on. Reads nothing before the first element used or after the last. */
void fetch_vertices(const FetchPlan *plan, const VertexArrays *arrays, unsigned binding,
                    const uint32_t *indices, uint32_t first, uint32_t count, uint8_t *out);
