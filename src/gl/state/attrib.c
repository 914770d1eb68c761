#include <stdlib.h>

#include "gl/state/lighting.h"
#include "gl/state/table.h"

/* The groups lie together in the context, and keep their places in a saved copy. */
#define GROUPS_BEGIN offsetof(GlContext, current)
#define GROUPS_SIZE (offsetof(GlContext, pack) - GROUPS_BEGIN)
#define GROUP(bit, field, dirty)                                                               \
    {                                                                                          \
        bit, offsetof(GlContext, field) - GROUPS_BEGIN, sizeof(((GlContext *)0)->field), dirty \
    }

static const struct Group {
    GLbitfield bit;
    uint32_t offset, size, dirty;
} groups[] = {
    GROUP(GL_CURRENT_BIT, current, 0),
    GROUP(GL_POINT_BIT, point, DIRTY_RASTER),
    GROUP(GL_LINE_BIT, line, DIRTY_RASTER),
    GROUP(GL_POLYGON_BIT, polygon, DIRTY_RASTER),
    GROUP(GL_POLYGON_STIPPLE_BIT, polygon_stipple, DIRTY_RASTER),
    GROUP(GL_PIXEL_MODE_BIT, pixel_mode, 0),
    GROUP(GL_LIGHTING_BIT, lighting, DIRTY_LIGHTING | DIRTY_RASTER | DIRTY_OBJECT),
    GROUP(GL_FOG_BIT, fog, DIRTY_FOG),
    GROUP(GL_DEPTH_BUFFER_BIT, depth, DIRTY_OUTPUT),
    GROUP(GL_ACCUM_BUFFER_BIT, accum_clear, 0),
    GROUP(GL_STENCIL_BUFFER_BIT, stencil, DIRTY_OUTPUT),
    GROUP(GL_VIEWPORT_BIT, viewport, DIRTY_VIEWPORT),
    GROUP(GL_TRANSFORM_BIT, transform, DIRTY_TRANSFORM | DIRTY_OBJECT),
    GROUP(GL_COLOR_BUFFER_BIT, color, DIRTY_OUTPUT | DIRTY_ALPHA_TEST | DIRTY_FRAMEBUFFER),
    GROUP(GL_HINT_BIT, hint, 0),
    GROUP(GL_EVAL_BIT, eval, 0),
    GROUP(GL_LIST_BIT, list_base, 0),
    GROUP(GL_SCISSOR_BIT, scissor, DIRTY_VIEWPORT),
    GROUP(GL_MULTISAMPLE_BIT, multisample, DIRTY_OUTPUT | DIRTY_RASTER),
};

typedef struct SavedAttribs {
    GLbitfield mask;
    SavedTextures *textures;
    uint8_t groups[GROUPS_SIZE];
} SavedAttribs;

typedef struct SavedClientAttribs {
    GLbitfield mask;
    PixelStore pack, unpack;
    ArrayState array;
} SavedClientAttribs;

static uint8_t *groups_of(const GlContext *ctx)
{
    return (uint8_t *)ctx + GROUPS_BEGIN;
}

static uint32_t copy_enables(uint8_t *to, const uint8_t *from)
{
    uint32_t dirty = 0;
    for (const StateRow *row = state_rows; row < state_rows + state_row_count; row++) {
        for (size_t unit = 0; row->type == VALUE_ENABLE && unit < (row->unit ? MAX_TEXTURE_UNITS : 1);
             unit++) {
            const size_t at = row->offset - GROUPS_BEGIN + unit * row->unit_stride;
            dirty |= to[at] != from[at] ? row->dirty : 0;
            to[at] = from[at];
        }
    }
    return dirty;
}

/* Returns the Dirty bits of what has changed. */
static uint32_t copy_groups(uint8_t *to, const uint8_t *from, GLbitfield mask)
{
    uint32_t dirty = 0;
    for (const struct Group *group = groups; group < groups + ARRAY_SIZE(groups); group++) {
        if (mask & group->bit && memcmp(to + group->offset, from + group->offset, group->size) != 0) {
            memcpy(to + group->offset, from + group->offset, group->size);
            dirty |= group->dirty;
        }
    }
    return mask & GL_ENABLE_BIT ? dirty | copy_enables(to, from) : dirty;
}

static void restore(GlContext *ctx, const uint8_t *from, const SavedTextures *textures, GLbitfield mask)
{
    /* The material follows a restored colour only if it goes on following. */
    lighting_follow_color(ctx);
    gl_touch(ctx, copy_groups(groups_of(ctx), from, mask));
    if (mask & GL_CURRENT_BIT)
        drawing_note_current(ctx);
    if (textures)
        textures_restore(ctx, textures);
}

void gl_push_attrib(GlContext *ctx, GLbitfield mask)
{
    AttribStacks *stacks = &ctx->attrib_stacks;
    GL_REQUIRE(ctx, stacks->server_depth < MAX_ATTRIB_DEPTH, GL_STACK_OVERFLOW,
               "the attribute stack is full");
    SavedAttribs **saved = &stacks->server[stacks->server_depth];
    if (!gl_check_memory(ctx, (*saved || (*saved = calloc(1, sizeof **saved))) &&
                                  (!(mask & GL_TEXTURE_BIT) || ((*saved)->textures = textures_save(ctx)))))
        return;
    lighting_follow_color(ctx);
    copy_groups((*saved)->groups, groups_of(ctx), mask);
    (*saved)->mask = mask;
    stacks->server_depth++;
}

void gl_pop_attrib(GlContext *ctx)
{
    AttribStacks *stacks = &ctx->attrib_stacks;
    GL_REQUIRE(ctx, stacks->server_depth > 0, GL_STACK_UNDERFLOW, "the attribute stack is empty");
    SavedAttribs *saved = stacks->server[--stacks->server_depth];
    restore(ctx, saved->groups, saved->textures, saved->mask);
    textures_forget(saved->textures);
    saved->textures = NULL;
}

void gl_context_copy(GlContext *to, GlContext *from, uint32_t mask)
{
    SavedTextures *textures = mask & GL_TEXTURE_BIT ? textures_save(from) : NULL;
    gl_check_memory(to, textures || !(mask & GL_TEXTURE_BIT));
    lighting_follow_color(from);
    restore(to, groups_of(from), textures, mask);
    textures_forget(textures);
    to->has_had_drawable |= mask & GL_VIEWPORT_BIT && from->has_had_drawable;
}

void gl_push_client_attrib(GlContext *ctx, GLbitfield mask)
{
    AttribStacks *stacks = &ctx->attrib_stacks;
    GL_REQUIRE(ctx, stacks->client_depth < MAX_ATTRIB_DEPTH, GL_STACK_OVERFLOW,
               "the client attribute stack is full");
    SavedClientAttribs **saved = &stacks->client[stacks->client_depth];
    if (!gl_check_memory(ctx, *saved || (*saved = calloc(1, sizeof **saved))))
        return;
    (*saved)->mask = mask;
    (*saved)->pack = ctx->pack;
    (*saved)->unpack = ctx->unpack;
    if (mask & GL_CLIENT_VERTEX_ARRAY_BIT)
        arrays_assign(&(*saved)->array, &ctx->array);
    stacks->client_depth++;
}

void gl_pop_client_attrib(GlContext *ctx)
{
    AttribStacks *stacks = &ctx->attrib_stacks;
    GL_REQUIRE(ctx, stacks->client_depth > 0, GL_STACK_UNDERFLOW, "the client attribute stack is empty");
    SavedClientAttribs *saved = stacks->client[--stacks->client_depth];
    if (saved->mask & GL_CLIENT_PIXEL_STORE_BIT) {
        ctx->pack = saved->pack;
        ctx->unpack = saved->unpack;
    }
    if (saved->mask & GL_CLIENT_VERTEX_ARRAY_BIT) {
        arrays_assign(&ctx->array, &saved->array);
        arrays_release(&saved->array);
        arrays_changed(ctx);
    }
}

void attrib_stacks_release(GlContext *ctx)
{
    AttribStacks *stacks = &ctx->attrib_stacks;
    for (unsigned i = 0; i < MAX_ATTRIB_DEPTH; i++) {
        if (stacks->server[i])
            textures_forget(stacks->server[i]->textures);
        if (stacks->client[i])
            arrays_release(&stacks->client[i]->array);
        free(stacks->server[i]);
        free(stacks->client[i]);
    }
}
