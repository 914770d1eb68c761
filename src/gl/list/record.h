/* What a list is made of. */
#pragma once

#include "gl/context.h"
#include "gl/list_ops.h"

enum {
    OP_ERROR = OP_GENERATED_COUNT,
    OP_MESH,
    OP_ARRAYS, /* the primitive that follows, if any, came from arrays, and is an error between glBegin and
                  glEnd */
};

/* A command's arguments follow it. */
typedef struct Node {
    _Alignas(8) uint32_t op;
    uint32_t size; /* with the arguments and padding */
} Node;

typedef struct ErrorArguments {
    GLenum error;
    const char *rule;
} ErrorArguments;

typedef struct ArraysArguments {
    uint32_t attribs; /* a bit for each that the primitive gives; as outside a list, none stays current */
} ArraysArguments;

struct DisplayList {
    atomic_uint references;
    Bytes nodes;
    Bytes owned; /* pointers to free */
};

static inline const Node *node_next(const Node *node)
{
    return (const Node *)((const char *)node + node->size);
}

/* The first node and the place after the last; equal, and perhaps NULL, when there are none. */
static inline const Node *nodes_begin(const Bytes *nodes)
{
    return (const Node *)nodes->data;
}

static inline const Node *nodes_end(const Bytes *nodes)
{
    return nodes->data ? (const Node *)(nodes->data + nodes->size) : NULL;
}

/* Room for a command's arguments, or NULL. */
void *nodes_append(Bytes *nodes, unsigned op, size_t size);

/* Frees the nodes and the meshes among them. */
void nodes_free(Bytes *nodes);

/* Stores the elements' data as it is now. */
void list_record_arrays(GlContext *ctx, GLenum mode, Elements elements, BufferObject *buffer);
