/* What a pipeline is built from, besides its program and its target's formats.
 *
 * Keys have no padding and are hashed and compared as bytes. State that cannot affect the draw is zero.
 * The enumerations below have Vulkan's values, but for the first. */
#pragma once

#include "util/base.h"

/* A device has the last two only if its GpuCaps say so. */
typedef enum Topology {
    TOPOLOGY_POINTS,
    TOPOLOGY_LINES,
    TOPOLOGY_TRIANGLES,
    TOPOLOGY_OUTLINES,        /* triangles, whose edges are drawn as lines */
    TOPOLOGY_STIPPLED_STRIPS, /* of lines; an index of all ones ends each, and restarts the stipple */
} Topology;

typedef enum CullMode { CULL_NONE, CULL_FRONT, CULL_BACK, CULL_BOTH } CullMode;

typedef enum CompareOp {
    COMPARE_NEVER,
    COMPARE_LESS,
    COMPARE_EQUAL,
    COMPARE_LESS_OR_EQUAL,
    COMPARE_GREATER,
    COMPARE_NOT_EQUAL,
    COMPARE_GREATER_OR_EQUAL,
    COMPARE_ALWAYS,
} CompareOp;

typedef enum StencilOp {
    STENCIL_KEEP,
    STENCIL_ZERO,
    STENCIL_REPLACE,
    STENCIL_INCREMENT,
    STENCIL_DECREMENT,
    STENCIL_INVERT,
    STENCIL_INCREMENT_WRAP,
    STENCIL_DECREMENT_WRAP,
} StencilOp;

typedef enum BlendFactor {
    BLEND_ZERO,
    BLEND_ONE,
    BLEND_SRC_COLOR,
    BLEND_ONE_MINUS_SRC_COLOR,
    BLEND_DST_COLOR,
    BLEND_ONE_MINUS_DST_COLOR,
    BLEND_SRC_ALPHA,
    BLEND_ONE_MINUS_SRC_ALPHA,
    BLEND_DST_ALPHA,
    BLEND_ONE_MINUS_DST_ALPHA,
    BLEND_CONSTANT_COLOR,
    BLEND_ONE_MINUS_CONSTANT_COLOR,
    BLEND_CONSTANT_ALPHA,
    BLEND_ONE_MINUS_CONSTANT_ALPHA,
    BLEND_SRC_ALPHA_SATURATE,
} BlendFactor;

typedef enum BlendOp { BLEND_ADD, BLEND_SUBTRACT, BLEND_REVERSE_SUBTRACT, BLEND_MIN, BLEND_MAX } BlendOp;

/* A truth table, in GL's order too: bits 0 to 3 are the results for s & d, s & ~d, ~s & d and ~s & ~d. */
typedef uint8_t LogicOp;

typedef enum ColorMask {
    MASK_RED = 1,
    MASK_GREEN = 2,
    MASK_BLUE = 4,
    MASK_ALPHA = 8,
    MASK_RGBA = 15
} ColorMask;

typedef enum ComponentType {
    COMPONENT_BGRA8, /* four of COMPONENT_UNORM8, with blue first */
    COMPONENT_FLOAT,
    COMPONENT_UNORM8,
    COMPONENT_UNORM16,
    COMPONENT_SSCALED8,
    COMPONENT_SSCALED16,
    COMPONENT_UINT8,
    COMPONENT_UINT32,
    COMPONENT_TYPE_END,
} ComponentType;

/* A ComponentType and one to four components. Zero is no format, and every format is below 32. */
typedef uint8_t VertexFormat;
#define VERTEX_FORMAT(type, size) ((VertexFormat)((type) << 2 | ((size)-1)))
#define VERTEX_FORMAT_TYPE(format) ((ComponentType)((format) >> 2))
#define VERTEX_FORMAT_SIZE(format) (((format)&3u) + 1)

enum { MAX_VERTEX_INPUTS = 16, MAX_VERTEX_BINDINGS = 14 };

typedef struct VertexInput {
    VertexFormat format;
    uint8_t binding;
    uint16_t offset;
} VertexInput;

typedef struct VertexLayout {
    VertexInput inputs[MAX_VERTEX_INPUTS]; /* by location */
    uint16_t strides[MAX_VERTEX_BINDINGS];
    uint16_t input_mask;
    uint16_t binding_count;
} VertexLayout;

typedef struct BlendEquation {
    uint8_t source, destination; /* BlendFactor */
    uint8_t op;                  /* BlendOp */
} BlendEquation;

typedef struct StencilFace {
    uint16_t compare : 4;                        /* CompareOp */
    uint16_t fail : 4, depth_fail : 4, pass : 4; /* StencilOp */
} StencilFace;

/* Images keep GL's row order, bottom first, so Vulkan sees GL's counter-clockwise as clockwise. */
typedef struct RasterKey {
    uint8_t topology; /* Topology */
    uint8_t cull;     /* CullMode */
    bool clockwise;   /* GL's front face */
    bool depth_bias;
    bool depth_test, depth_write;
    uint8_t depth_compare; /* CompareOp */
    bool stencil_test;
    StencilFace stencil[2]; /* front and back */
    bool blend;
    BlendEquation color, alpha;
    uint8_t color_mask;      /* ColorMask */
    uint8_t logic_op : 7;    /* 0, or 1 + a LogicOp for the device to apply */
    uint8_t depth_clamp : 1; /* in place of the near and far planes */
    bool alpha_to_coverage;
    uint16_t samples_off; /* the complement of the sample mask */
} RasterKey;

_Static_assert(sizeof(VertexLayout) == 96 && sizeof(RasterKey) == 24, "a key has no padding");

static inline bool topology_draws_lines(Topology topology)
{
    return topology != TOPOLOGY_POINTS && topology != TOPOLOGY_TRIANGLES;
}

/* Of one primitive; not for strips. */
static inline uint32_t topology_vertices(Topology topology)
{
    return topology == TOPOLOGY_POINTS ? 1 : topology == TOPOLOGY_LINES ? 2 : 3;
}
