/* glGet and the enables, from the state table; and the values that have to be worked out. */
#include <math.h>

#include "gl/state/lighting.h"
#include "gl/state/table.h"

ALWAYS_INLINE void set_enable(GlContext *ctx, GLenum cap, bool value)
{
    const StateRow *row = state_row(cap);
    GL_REQUIRE_ENUM(ctx, row && (row->type == VALUE_ENABLE || row->type == VALUE_ARRAY_ENABLE), cap);
    bool *enabled = state_address(ctx, row);
    if (*enabled == value)
        return;
    if (cap == GL_COLOR_MATERIAL)
        lighting_follow_color(ctx);
    /* GL_EXT_vertex_array has its arrays enabled so. */
    if (row->type == VALUE_ARRAY_ENABLE)
        arrays_changed(ctx);
    *enabled = value;
    gl_touch(ctx, row->dirty);
}

void gl_enable(GlContext *ctx, GLenum cap)
{
    set_enable(ctx, cap, true);
}

void gl_disable(GlContext *ctx, GLenum cap)
{
    set_enable(ctx, cap, false);
}

static void set_client_state(GlContext *ctx, GLenum array, bool value)
{
    const StateRow *row = state_row(array);
    GL_REQUIRE_ENUM(ctx, row && row->type == VALUE_ARRAY_ENABLE, array);
    set_enable(ctx, array, value);
}

void gl_enable_client_state(GlContext *ctx, GLenum array)
{
    set_client_state(ctx, array, true);
}

void gl_disable_client_state(GlContext *ctx, GLenum array)
{
    set_client_state(ctx, array, false);
}

GLboolean gl_is_enabled(GlContext *ctx, GLenum cap)
{
    const StateRow *row = state_row(cap);
    GL_REQUIRE_OR(ctx, GL_FALSE, row && (row->type == VALUE_ENABLE || row->type == VALUE_ARRAY_ENABLE),
                  GL_INVALID_ENUM, "cap 0x%04x is not accepted", cap);
    return *(const bool *)state_address(ctx, row);
}

static void get_stored(GlContext *ctx, const StateRow *row, Results results)
{
    if (row->type == VALUE_CONSTANT || row->type == VALUE_CAP) {
        results_put(results, 0,
                    row->type == VALUE_CAP ? *(const uint32_t *)((const char *)ctx->caps + row->offset)
                                           : row->offset);
        return;
    }
    const void *values = state_address(ctx, row);
    for (size_t i = 0; i < row->count; i++) {
        if (row->type == VALUE_INT) {
            results_put(results, i, ((const GLint *)values)[i]);
        } else if (row->type == VALUE_FLOAT) {
            results_put(results, i, ((const float *)values)[i]);
        } else if (row->type == VALUE_NORMALIZED) {
            results_put_normalized(results, i, ((const float *)values)[i]);
        } else if (row->type == VALUE_DEPTH) {
            results_put_normalized(results, i, ((const double *)values)[i]);
        } else if (row->type == VALUE_BUFFER) {
            const BufferObject *buffer = *(BufferObject *const *)values;
            results_put(results, i, buffer ? buffer->name : 0);
        } else {
            results_put(results, i, ((const bool *)values)[i]);
        }
    }
}

static bool get_matrix(GlContext *ctx, GLenum pname, Results results)
{
    const MatrixStack *stacks[] = {&ctx->matrices.modelview, &ctx->matrices.projection,
                                   &ctx->matrices.texture[ctx->texture.active]};
    for (GLenum i = 0; i < ARRAY_SIZE(stacks); i++) {
        if (pname == GL_MODELVIEW_STACK_DEPTH + i)
            results_put(results, 0, (double)(stacks[i]->top - stacks[i]->bottom + 1));
        else if (pname == GL_MODELVIEW_MATRIX + i)
            results_put_floats(results, stacks[i]->top->m, 16);
        else if (pname == GL_TRANSPOSE_MODELVIEW_MATRIX + i)
            results_put_floats(results, mat4_transposed(stacks[i]->top).m, 16);
        else
            continue;
        return true;
    }
    return false;
}

static bool get_list(GlContext *ctx, GLenum pname, Results results)
{
    const float viewport = (float)ctx->caps->max_viewport_size;
    if (pname == GL_MAX_VIEWPORT_DIMS)
        results_put_floats(results, (const float[]){viewport, viewport}, 2);
    else if (pname == GL_POLYGON_OFFSET_BIAS_EXT)
        results_put(results, 0, ctx->polygon.offset_units / (float)BIT(framebuffer_bits(ctx).depth));
    else if (pname == GL_POINT_SIZE_RANGE || pname == GL_ALIASED_POINT_SIZE_RANGE)
        results_put_floats(results, (const float[]){1, MAX_POINT_SIZE}, 2);
    else if (pname == GL_LINE_WIDTH_RANGE || pname == GL_ALIASED_LINE_WIDTH_RANGE)
        results_put_floats(results, (const float[]){1, MAX_LINE_WIDTH}, 2);
    else if (pname ==
             GL_COMPRESSED_TEXTURE_FORMATS) /* those fit for any picture, which leaves one-bit alpha out */
        results_put_floats(results,
                           (const float[]){GL_COMPRESSED_RGB_S3TC_DXT1_EXT, GL_COMPRESSED_RGBA_S3TC_DXT3_EXT,
                                           GL_COMPRESSED_RGBA_S3TC_DXT5_EXT},
                           3);
    else
        return false;
    return true;
}

static bool work_out(GlContext *ctx, GLenum pname, double *value)
{
    Texture *const *bound = ctx->texture.units[ctx->texture.active].bound;
    const FramebufferBits bits = framebuffer_bits(ctx);
    const StencilSideState *sides = ctx->stencil.sides;
    const StencilSideState *side =
        &sides[ctx->stencil.active_face == GL_BACK ? SIDE_TWO_SIDED_BACK : SIDE_FRONT];
    const int most_stencil = (1 << bits.stencil) - 1;
    /* clang-format off */
    switch (pname) {
    case GL_EDGE_FLAG:                      *value = ctx->current.attribs[ATTRIB_EDGE_FLAG].x != 0; break;
    case GL_ACTIVE_TEXTURE:                 *value = GL_TEXTURE0 + ctx->texture.active; break;
    case GL_CLIENT_ACTIVE_TEXTURE:          *value = GL_TEXTURE0 + ctx->array.client_unit; break;
    case GL_TEXTURE_BINDING_1D:             *value = texture_name(bound[TEXTURE_1D]); break;
    case GL_TEXTURE_BINDING_2D:             *value = texture_name(bound[TEXTURE_2D]); break;
    case GL_TEXTURE_BINDING_3D:             *value = texture_name(bound[TEXTURE_3D]); break;
    case GL_TEXTURE_BINDING_CUBE_MAP:       *value = texture_name(bound[TEXTURE_CUBE]); break;
    case GL_TEXTURE_BINDING_RECTANGLE_ARB:  *value = texture_name(bound[TEXTURE_RECTANGLE]); break;
    case GL_DRAW_FRAMEBUFFER_BINDING:       *value = framebuffer_name(ctx->framebuffers.draw_object); break;
    case GL_READ_FRAMEBUFFER_BINDING:       *value = framebuffer_name(ctx->framebuffers.read_object); break;
    case GL_RENDERBUFFER_BINDING_EXT:       *value = renderbuffer_binding(ctx); break;
    case GL_DRAW_BUFFER0:
    case GL_DRAW_BUFFER:                    *value = framebuffer_draw_buffer(ctx); break;
    case GL_READ_BUFFER:                    *value = framebuffer_read_buffer(ctx); break;
    case GL_STENCIL_FUNC:                   *value = side->func; break;
    case GL_STENCIL_FAIL:                   *value = side->fail; break;
    case GL_STENCIL_PASS_DEPTH_FAIL:        *value = side->depth_fail; break;
    case GL_STENCIL_PASS_DEPTH_PASS:        *value = side->pass; break;
    case GL_STENCIL_VALUE_MASK:             *value = (GLint)side->value_mask; break;
    case GL_STENCIL_WRITEMASK:              *value = (GLint)side->write_mask; break;
    case GL_STENCIL_REF:                    *value = clamp_int(side->reference, 0, most_stencil); break;
    case GL_STENCIL_BACK_REF:               *value = clamp_int(sides[SIDE_BACK].reference, 0, most_stencil); break;
    case GL_MAJOR_VERSION:                  *value = floor(gl_version() / 10.0); break;
    case GL_MINOR_VERSION:                  *value = gl_version() % 10; break;
    case GL_MAX_SAMPLES:                    *value = gpu_most_samples(ctx->caps); break;
    case GL_MAX_TEXTURE_LOD_BIAS:           *value = ctx->caps->max_lod_bias; break;
    case GL_MAX_TEXTURE_MAX_ANISOTROPY_EXT: *value = ctx->caps->max_anisotropy; break;
    case GL_POINT_SIZE_GRANULARITY:
    case GL_LINE_WIDTH_GRANULARITY:         *value = 0.125; break;
    case GL_RED_BITS:
    case GL_GREEN_BITS:
    case GL_BLUE_BITS:                      *value = bits.color; break;
    case GL_ALPHA_BITS:                     *value = bits.alpha; break;
    case GL_DEPTH_BITS:                     *value = bits.depth; break;
    case GL_STENCIL_BITS:                   *value = bits.stencil; break;
    case GL_ACCUM_RED_BITS:
    case GL_ACCUM_GREEN_BITS:
    case GL_ACCUM_BLUE_BITS:                *value = bits.accum; break;
    case GL_ACCUM_ALPHA_BITS:               *value = bits.alpha ? bits.accum : 0; break;
    case GL_DOUBLEBUFFER:                   *value = bits.double_buffered; break;
    case GL_SAMPLE_BUFFERS:                 *value = bits.samples > 0; break;
    case GL_SAMPLES:                        *value = bits.samples; break;
    default:                                return false;
    }
    /* clang-format on */
    return true;
}

void gl_get(GlContext *ctx, GLenum pname, Results results)
{
    const StateRow *row = state_row(pname);
    double value;
    if (row) {
        get_stored(ctx, row, results);
    } else if (!get_matrix(ctx, pname, results) && !get_list(ctx, pname, results)) {
        GL_REQUIRE_ENUM(ctx, work_out(ctx, pname, &value), pname);
        results_put(results, 0, value);
    }
}

void gl_hint(GlContext *ctx, GLenum target, GLenum mode)
{
    const StateRow *row = state_row(target);
    GL_REQUIRE_ENUM(
        ctx, row && row->type == VALUE_INT && row->offset - offsetof(GlContext, hint) < sizeof ctx->hint,
        target);
    GL_REQUIRE_ENUM(ctx, mode == GL_DONT_CARE || mode == GL_FASTEST || mode == GL_NICEST, mode);
    *(GLenum *)state_address(ctx, row) = mode;
}
