/* The state tables of chapter 6, as far as a value is simply stored in the context or is a constant. */
#pragma once

#include "gl/context.h"

typedef enum ValueType {
    VALUE_ENABLE, /* a bool that glEnable sets */
    VALUE_ARRAY_ENABLE,
    VALUE_BOOL,
    VALUE_INT,
    VALUE_FLOAT,
    VALUE_NORMALIZED, /* a float that becomes an integer as a colour does */
    VALUE_DEPTH,      /* a double that does */
    VALUE_BUFFER,     /* a BufferObject pointer, read as its name */
    VALUE_CAP,        /* a uint32_t in GpuCaps */
    VALUE_CONSTANT,   /* the offset itself */
} ValueType;

/* Which texture unit's value is meant, if any. */
typedef enum ValueUnit { UNIT_NONE, UNIT_ACTIVE, UNIT_CLIENT } ValueUnit;

typedef struct StateRow {
    GLenum pname;
    uint8_t type, count, unit; /* a ValueType, how many, a ValueUnit */
    uint16_t unit_stride;
    uint32_t offset;
    uint32_t dirty; /* what a change of an enable outdates */
} StateRow;

/* NULL if there is none. */
const StateRow *state_row(GLenum pname);

/* A bool of the context that glEnable sets, and the Dirty bits of a change. */
typedef struct StateEnable {
    uint32_t offset, dirty;
} StateEnable;

typedef struct StateEnables {
    const StateEnable *items;
    size_t count;
} StateEnables;

/* All of them, for every texture unit, in an order that never changes. */
StateEnables state_enables(void);

static inline void *state_address(GlContext *ctx, const StateRow *row)
{
    const size_t unit = row->unit == UNIT_CLIENT ? ctx->array.client_unit : ctx->texture.active;
    return (char *)ctx + row->offset + unit * row->unit_stride;
}
