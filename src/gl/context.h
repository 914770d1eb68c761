/* A GL context: all its state, and how a command reports errors and changes.
 *
 * Each command is a function gl_NAME(ctx, ...), declared in the generated gl/commands.h. Its entry point has
 * already found the context, recorded the command in an open list, and refused it between glBegin and glEnd
 * unless it is allowed there. */
#pragma once

#include "ffp/state.h"
#include "gl/batch/batch.h"
#include "gl/buffer.h"
#include "gl/commands.h"
#include "gl/draw/arrays.h"
#include "gl/draw/draw.h"
#include "gl/evaluator/evaluator.h"
#include "gl/framebuffer/framebuffer.h"
#include "gl/gl.h"
#include "gl/list/list.h"
#include "gl/names.h"
#include "gl/pixel/pixel.h"
#include "gl/query.h"
#include "gl/software/software.h"
#include "gl/state/attrib.h"
#include "gl/state/matrix.h"
#include "gl/texture/texture.h"
#include "util/log.h"
#include "util/optimisations.h"

typedef struct CurrentState {
    Vec4 attribs[ATTRIB_COUNT];
    RasterPos raster;
} CurrentState;

typedef struct ViewportState {
    Rect rect;
    double depth_range[2];
} ViewportState;

typedef struct ScissorState {
    bool test;
    Rect box;
} ScissorState;

typedef struct HintState {
    GLenum perspective, point_smooth, line_smooth, polygon_smooth, fog, generate_mipmap, texture_compression;
} HintState;

/* What the contexts of a share group have in common. */
typedef struct SharedState {
    atomic_uint references;
    Mutex lock; /* guards the name spaces, and what changes in a shared object; nothing blocks under it */
    Names lists, textures, buffers, framebuffers, renderbuffers;
} SharedState;

/* Why a command cannot simply run. */
typedef enum Mode {
    MODE_COMPILE = 1,  /* a list is open */
    MODE_BEGIN = 2,    /* between glBegin and glEnd */
    MODE_ELEMENTS = 4, /* and so far there has been nothing but glArrayElement */
} Mode;

/* What the next draw must look at again. */
typedef enum Dirty {
    DIRTY_OBJECT = BIT(0), /* modelview, projection and materials: these do not end a batch */
    DIRTY_LIGHTING = BIT(1),
    DIRTY_TRANSFORM = BIT(2), /* normalisation and clip planes */
    DIRTY_TEXCOORDS = BIT(3), /* generation and texture matrices */
    DIRTY_TEXTURES = BIT(4),  /* bindings, parameters and images */
    DIRTY_TEXENV = BIT(5),
    DIRTY_FOG = BIT(6),
    DIRTY_RASTER = BIT(7), /* points, lines, polygons, shade model and render mode */
    DIRTY_ALPHA_TEST = BIT(8),
    DIRTY_OUTPUT = BIT(9),    /* stencil, depth, blending, logic op, masks and sample coverage */
    DIRTY_VIEWPORT = BIT(10), /* and depth range and scissor */
    DIRTY_FRAMEBUFFER = BIT(11),
    DIRTY_QUERY = BIT(12),
    DIRTY_TEXTURE_ENABLES = BIT(13),
    DIRTY_ALL = BIT(14) - 1,
} Dirty;

struct GlContext {
    uint32_t mode;    /* Mode bits */
    uint32_t dirty;   /* Dirty bits */
    const char *call; /* the entry point being run, for messages */

    /* The groups of glPushAttrib. */
    CurrentState current;
    PointState point;
    LineState line;
    PolygonState polygon;
    uint32_t polygon_stipple[32]; /* bottom row first; bit x is column x */
    PixelModeState pixel_mode;
    LightingState lighting;
    FogState fog;
    DepthState depth;
    Vec4 accum_clear;
    StencilState stencil;
    ViewportState viewport;
    TransformState transform;
    ColorBufferState color;
    HintState hint;
    EvalState eval;
    GLuint list_base;
    TextureState texture;
    ScissorState scissor;
    MultisampleState multisample;

    /* The groups of glPushClientAttrib. */
    PixelStore pack, unpack;
    ArrayState array;

    Matrices matrices;
    GLenum error;
    AttribStacks attrib_stacks;
    GLenum render_mode;

    /* Each part's own state, which its NAME_init and NAME_release set up and free. */
    Batch *batch;
    Drawing drawing;
    ArrayObjects array_objects;
    Lists lists;
    Textures textures;
    Framebuffers framebuffers;
    Pixels pixels;
    Software software;
    Evaluators evaluators;
    Queries queries;

    Gpu *gpu;
    const GpuCaps *caps;
    uint32_t optimisations; /* Optimisation bits */
    GlVisual visual;
    SharedState *shared;
    bool has_had_drawable;
    char *renderer, *extensions;
    GLint extension_count;
    char version[32];
};

extern THREAD_LOCAL GlContext *gl_current_context;

/* Raises a GL error. The message names the argument and the rule that it breaks; the log adds the call. */
COLD PRINTF_LIKE(3) void gl_error(GlContext *ctx, GLenum error, const char *format, ...);

/* Raises GL_OUT_OF_MEMORY; or if the device is lost, GL_CONTEXT_LOST. */
COLD void gl_out_of_memory(GlContext *ctx);

/* Does that unless `ok`, and returns `ok`. */
static inline bool gl_check_memory(GlContext *ctx, bool ok)
{
    if (UNLIKELY(!ok))
        gl_out_of_memory(ctx);
    return ok;
}

/* A guard: unless `condition` holds, raises the error and returns `result`. */
#define GL_REQUIRE_OR(ctx, result, condition, error, ...) \
    do {                                                  \
        if (UNLIKELY(!(condition))) {                     \
            gl_error(ctx, error, __VA_ARGS__);            \
            return result;                                \
        }                                                 \
    } while (0)

#define GL_REQUIRE(ctx, condition, error, ...) GL_REQUIRE_OR(ctx, , condition, error, __VA_ARGS__)

/* The guard of an enumerant, which names the argument itself. */
#define GL_REQUIRE_ENUM(ctx, condition, argument) \
    GL_REQUIRE(ctx, condition, GL_INVALID_ENUM, #argument " 0x%04x is not accepted", (unsigned)(argument))

/* A scalar call may not name a parameter of several values. Mesa lets that pass in a list, and in any
 * glMaterial, and programs have come to rely on it. */
static inline bool gl_params_suffice(const GlContext *ctx, Params params)
{
    return !params.too_few || ctx->mode & MODE_COMPILE || ctx->lists.depth;
}

/* Notes a change of state. It draws nothing: an open batch has its own copy of the state that it needs. */
static inline void gl_touch(GlContext *ctx, uint32_t dirty)
{
    ctx->dirty |= dirty;
}

/* Sets a scalar piece of state. A redundant change costs one compare. */
#define GL_UPDATE(ctx, field, value, dirty) \
    do {                                    \
        if ((field) != (value)) {           \
            (field) = (value);              \
            gl_touch(ctx, dirty);           \
        }                                   \
    } while (0)

/* Whether the context offers an extension: the device allows it and the user has not hidden it. */
bool gl_has_extension(const GlContext *ctx, const char *name);

MUST_CHECK bool gl_strings_init(GlContext *ctx);

/* What glGen* does for any name space; `lock` is NULL for one that is not shared. */
void gl_generate_names(GlContext *ctx, Names *names, Mutex *lock, GLsizei n, GLuint *out);

/* Whether a name in a shared name space has an object. */
bool gl_has_object(GlContext *ctx, const Names *names, GLuint name);

/* Frees a name in a shared name space, and hands the caller the name's reference to its object, if any. */
void *gl_take_object(GlContext *ctx, Names *names, GLuint name);
