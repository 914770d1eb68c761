/* Pixel storage and transfer modes, the maps, and the checks that commands with pixels share. */
#include <stdlib.h>

#include "gl/state/table.h"

void pixels_init(GlContext *ctx)
{
    ctx->pack = ctx->unpack = PIXEL_STORE_DEFAULT;
    ctx->pixel_mode.transfer = (PixelTransfer){.scale = {{1, 1, 1, 1}}, .depth_scale = 1};
    ctx->pixel_mode.zoom_x = ctx->pixel_mode.zoom_y = 1;
    ctx->pixels.path = (PixelPath){&ctx->pixel_mode.transfer, ctx->pixels.maps};
    for (unsigned i = 0; i < PIXEL_MAP_COUNT; i++)
        ctx->pixels.maps[i].size = 1;
}

void pixels_release(GlContext *ctx)
{
    buffer_assign(&ctx->pack.buffer, NULL);
    buffer_assign(&ctx->unpack.buffer, NULL);
    bytes_free(&ctx->pixels.read);
    bytes_free(&ctx->pixels.converted);
    gpu_image_unref(ctx->pixels.rectangle);
}

/* What a frame of video takes is kept for the next. */
static void trim_block(Bytes *block)
{
    enum { MOST_KEPT = 16 << 20 };
    if (block->capacity > MOST_KEPT)
        bytes_free(block);
}

void pixels_trim(GlContext *ctx)
{
    trim_block(&ctx->pixels.read);
    trim_block(&ctx->pixels.converted);
}

void *pixels_scratch(GlContext *ctx, size_t count, PixelForm form)
{
    trim_block(&ctx->pixels.converted);
    return bytes_scratch(&ctx->pixels.converted, count, pixel_form_size(form));
}

/* The state table's row for a parameter that lies within part of the context, or NULL. */
static const StateRow *row_within(GLenum pname, size_t offset, size_t size)
{
    const StateRow *row = state_row(pname);
    return row && row->type < VALUE_BUFFER && row->offset - offset < size ? row : NULL;
}

static void store(GlContext *ctx, const StateRow *row, Params params)
{
    void *field = state_address(ctx, row);
    if (row->type == VALUE_BOOL)
        *(bool *)field = params.values.x != 0;
    else if (row->type == VALUE_INT)
        *(GLint *)field = params.integer;
    else
        *(float *)field = params.values.x;
}

void gl_pixel_store(GlContext *ctx, GLenum pname, Params params)
{
    const StateRow *row = row_within(pname, offsetof(GlContext, pack), sizeof ctx->pack + sizeof ctx->unpack);
    const GLint param = params.integer;
    GL_REQUIRE_ENUM(ctx, row, pname);
    GL_REQUIRE(ctx, row->type == VALUE_BOOL || param >= 0, GL_INVALID_VALUE, "param %d is negative", param);
    GL_REQUIRE(ctx,
               (pname != GL_PACK_ALIGNMENT && pname != GL_UNPACK_ALIGNMENT) || param == 1 || param == 2 ||
                   param == 4 || param == 8,
               GL_INVALID_VALUE, "an alignment of %d is not 1, 2, 4 or 8", param);
    store(ctx, row, params);
}

void gl_pixel_transfer(GlContext *ctx, GLenum pname, Params params)
{
    const StateRow *row =
        row_within(pname, offsetof(GlContext, pixel_mode.transfer), sizeof ctx->pixel_mode.transfer);
    GL_REQUIRE_ENUM(ctx, row, pname);
    store(ctx, row, params);
}

void gl_pixel_zoom(GlContext *ctx, GLfloat xfactor, GLfloat yfactor)
{
    ctx->pixel_mode.zoom_x = xfactor;
    ctx->pixel_mode.zoom_y = yfactor;
}

void gl_pixel_map(GlContext *ctx, GLenum map, GLsizei mapsize, GLenum type, const void *values)
{
    GL_REQUIRE_ENUM(ctx, map - GL_PIXEL_MAP_I_TO_I < PIXEL_MAP_COUNT, map);
    GL_REQUIRE(ctx,
               mapsize >= 1 && mapsize <= MAX_PIXEL_MAP_SIZE &&
                   (map > GL_PIXEL_MAP_I_TO_A || !(mapsize & (mapsize - 1))),
               GL_INVALID_VALUE, "the map cannot have a mapsize of %d", mapsize);
    if (!pixels_find_bytes(ctx, (size_t)mapsize * component_bytes(type), component_bytes(type), &values))
        return;
    const bool colors = map > GL_PIXEL_MAP_S_TO_S;
    const VertexArray array = {values, component_bytes(type), (uint16_t)type, 1, colors};
    PixelMap *table = &ctx->pixels.maps[map - GL_PIXEL_MAP_I_TO_I];
    table->size = mapsize;
    for (size_t i = 0; values && i < (size_t)mapsize; i++)
        table->values[i] = colors ? saturate(array_fetch(&array, i).x) : array_fetch(&array, i).x;
}

void gl_get_pixel_map(GlContext *ctx, GLenum map, GLenum type, void *values)
{
    GL_REQUIRE_ENUM(ctx, map - GL_PIXEL_MAP_I_TO_I < PIXEL_MAP_COUNT, map);
    const PixelMap *table = &ctx->pixels.maps[map - GL_PIXEL_MAP_I_TO_I];
    const size_t unit = component_bytes(type);
    if (!pixels_find_room_for_bytes(ctx, (size_t)table->size * unit, unit, &values))
        return;
    const double most = type == GL_UNSIGNED_SHORT ? UINT16_MAX : UINT32_MAX;
    for (size_t i = 0; i < (size_t)table->size; i++) {
        const double fraction = map > GL_PIXEL_MAP_S_TO_S ? table->values[i] : table->values[i] / most;
        const GLuint integer = (GLuint)(saturate_double(fraction) * most + 0.5);
        if (type == GL_FLOAT)
            ((GLfloat *)values)[i] = table->values[i];
        else if (type == GL_UNSIGNED_SHORT)
            ((GLushort *)values)[i] = (GLushort)integer;
        else
            ((GLuint *)values)[i] = integer;
    }
}

bool pixels_require_encoding(GlContext *ctx, GLenum format, GLenum type, PixelEncoding *out)
{
    const Refusal refusal = pixel_encoding_find(format, type, out);
    GL_REQUIRE_OR(ctx, false, !refusal.error, refusal.error, "%s (format 0x%04x, type 0x%04x)", refusal.rule,
                  format, type);
    return true;
}

bool pixels_require_layout(GlContext *ctx, PixelEncoding encoding, const PixelStore *modes,
                           unsigned dimensions, PixelExtent extent, PixelLayout *out)
{
    GL_REQUIRE_OR(ctx, false, pixel_layout_make(out, encoding, modes, dimensions, extent), GL_INVALID_VALUE,
                  "no memory could hold the image");
    return true;
}

bool pixels_copy_for_list(GlContext *ctx, unsigned dimensions, GLsizei width, GLsizei height, GLsizei depth,
                          GLenum format, GLenum type, const void *pixels, void **copy)
{
    PixelEncoding encoding;
    PixelLayout layout;
    *copy = NULL;
    if ((!pixels && !ctx->unpack.buffer) || width <= 0 || height <= 0 || depth <= 0 ||
        pixel_encoding_find(format, type, &encoding).error)
        return true;
    const PixelExtent extent = {(uint32_t)width, (uint32_t)height, (uint32_t)depth};
    if (!gl_check_memory(ctx, pixel_layout_make(&layout, encoding, &ctx->unpack, dimensions, extent)) ||
        !pixels_find_source(ctx, &layout, &pixels))
        return false;
    const size_t size =
        size_multiply(size_multiply(pixel_layout_row_size(&layout), (size_t)height), (size_t)depth);
    if (size < INT32_MAX && (*copy = malloc(size)))
        pixel_layout_copy_tight(&layout, pixels, *copy);
    return gl_check_memory(ctx, *copy);
}
