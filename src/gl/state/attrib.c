#include <assert.h>
#include <stdlib.h>

#include "gl/state/lighting.h"
#include "gl/state/table.h"

#define GROUP(group_bit, field, dirty_bits)                                                              \
    {                                                                                                    \
        .bit = group_bit, .offset = offsetof(GlContext, field), .size = sizeof(((GlContext *)0)->field), \
        .dirty = dirty_bits                                                                              \
    }

/* The groups that are one field of the context. GL_ENABLE_BIT and GL_TEXTURE_BIT are not. */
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
    bool *enables;    /* in the order of state_enables; they follow the groups in this allocation */
    uint8_t groups[]; /* in the table's order, with no room left for those outside the mask */
} SavedAttribs;

typedef struct SavedClientAttribs {
    GLbitfield mask;
    PixelStore pack, unpack;
    ArrayState array;
    GLuint array_object;
} SavedClientAttribs;

/* With room for any mask. NULL when out of memory. */
static SavedAttribs *saved_create(void)
{
    size_t groups_size = 0;
    for (size_t i = 0; i < ARRAY_SIZE(groups); i++)
        groups_size += groups[i].size;
    SavedAttribs *saved = calloc(1, sizeof *saved + groups_size + state_enables().count * sizeof(bool));
    if (saved)
        saved->enables = (bool *)(saved->groups + groups_size);
    return saved;
}

static void save_groups(uint8_t *out, const GlContext *ctx, GLbitfield mask)
{
    for (const struct Group *group = groups; group < groups + ARRAY_SIZE(groups); group++) {
        if (!(mask & group->bit))
            continue;
        memcpy(out, (const char *)ctx + group->offset, group->size);
        out += group->size;
    }
}

static void restore_groups(GlContext *ctx, const uint8_t *saved, GLbitfield mask)
{
    for (const struct Group *group = groups; group < groups + ARRAY_SIZE(groups); group++) {
        if (!(mask & group->bit))
            continue;
        void *field = (char *)ctx + group->offset;
        if (memcmp(field, saved, group->size) != 0) {
            memcpy(field, saved, group->size);
            gl_touch(ctx, group->dirty);
        }
        saved += group->size;
    }
}

static void save_enables(bool *out, const GlContext *ctx)
{
    const StateEnables enables = state_enables();
    for (size_t i = 0; i < enables.count; i++)
        out[i] = *(const bool *)((const char *)ctx + enables.items[i].offset);
}

static void restore_enables(GlContext *ctx, const bool *saved)
{
    const StateEnables enables = state_enables();
    for (size_t i = 0; i < enables.count; i++) {
        bool *enabled = (bool *)((char *)ctx + enables.items[i].offset);
        GL_UPDATE(ctx, *enabled, saved[i], enables.items[i].dirty);
    }
}

/* False when out of memory. */
static bool save(SavedAttribs *saved, GlContext *ctx, GLbitfield mask)
{
    assert(!saved->textures);
    if (mask & GL_TEXTURE_BIT) {
        saved->textures = textures_save(ctx);
        if (!saved->textures)
            return false;
    }
    saved->mask = mask;
    lighting_follow_color(ctx);
    save_groups(saved->groups, ctx, mask);
    if (mask & GL_ENABLE_BIT)
        save_enables(saved->enables, ctx);
    return true;
}

/* Leaves `saved` ready to be saved into again. */
static void restore(GlContext *ctx, SavedAttribs *saved)
{
    /* The material follows a restored colour only if it goes on following. */
    lighting_follow_color(ctx);
    restore_groups(ctx, saved->groups, saved->mask);
    if (saved->mask & GL_ENABLE_BIT)
        restore_enables(ctx, saved->enables);
    if (saved->mask & GL_CURRENT_BIT)
        drawing_note_current(ctx);
    if (saved->textures) {
        textures_restore(ctx, saved->textures);
        textures_forget(saved->textures);
        saved->textures = NULL;
    }
}

void gl_push_attrib(GlContext *ctx, GLbitfield mask)
{
    AttribStacks *stacks = &ctx->attrib_stacks;
    GL_REQUIRE(ctx, stacks->server_depth < MAX_ATTRIB_DEPTH, GL_STACK_OVERFLOW,
               "the attribute stack is full");
    SavedAttribs **saved = &stacks->server[stacks->server_depth];
    if (!*saved)
        *saved = saved_create();
    if (!gl_check_memory(ctx, *saved))
        return;
    if (!gl_check_memory(ctx, save(*saved, ctx, mask)))
        return;
    stacks->server_depth++;
}

void gl_pop_attrib(GlContext *ctx)
{
    AttribStacks *stacks = &ctx->attrib_stacks;
    GL_REQUIRE(ctx, stacks->server_depth > 0, GL_STACK_UNDERFLOW, "the attribute stack is empty");
    stacks->server_depth--;
    restore(ctx, stacks->server[stacks->server_depth]);
}

void gl_context_copy(GlContext *to, GlContext *from, uint32_t mask)
{
    SavedAttribs *saved = saved_create();
    if (!gl_check_memory(to, saved))
        return;
    if (gl_check_memory(to, save(saved, from, mask))) {
        restore(to, saved);
        /* A context's first drawable sets its viewport, which would undo the copy. */
        if (mask & GL_VIEWPORT_BIT && from->has_had_drawable)
            to->has_had_drawable = true;
    }
    free(saved);
}

void gl_push_client_attrib(GlContext *ctx, GLbitfield mask)
{
    AttribStacks *stacks = &ctx->attrib_stacks;
    GL_REQUIRE(ctx, stacks->client_depth < MAX_ATTRIB_DEPTH, GL_STACK_OVERFLOW,
               "the client attribute stack is full");
    SavedClientAttribs **saved = &stacks->client[stacks->client_depth];
    if (!*saved)
        *saved = calloc(1, sizeof **saved);
    if (!gl_check_memory(ctx, *saved))
        return;
    (*saved)->mask = mask;
    (*saved)->array_object = ctx->array_objects.bound;
    if (mask & GL_CLIENT_PIXEL_STORE_BIT) {
        pixel_store_assign(&(*saved)->pack, &ctx->pack);
        pixel_store_assign(&(*saved)->unpack, &ctx->unpack);
    }
    if (mask & GL_CLIENT_VERTEX_ARRAY_BIT)
        arrays_assign(&(*saved)->array, &ctx->array);
    stacks->client_depth++;
}

static void drop_references(SavedClientAttribs *saved)
{
    buffer_assign(&saved->pack.buffer, NULL);
    buffer_assign(&saved->unpack.buffer, NULL);
    if (saved->mask & GL_CLIENT_VERTEX_ARRAY_BIT)
        arrays_release(&saved->array);
}

void gl_pop_client_attrib(GlContext *ctx)
{
    AttribStacks *stacks = &ctx->attrib_stacks;
    GL_REQUIRE(ctx, stacks->client_depth > 0, GL_STACK_UNDERFLOW, "the client attribute stack is empty");
    SavedClientAttribs *saved = stacks->client[--stacks->client_depth];
    if (saved->mask & GL_CLIENT_PIXEL_STORE_BIT) {
        pixel_store_assign(&ctx->pack, &saved->pack);
        pixel_store_assign(&ctx->unpack, &saved->unpack);
    }
    /* A vertex array object that has been deleted meanwhile does not come back. */
    if (saved->mask & GL_CLIENT_VERTEX_ARRAY_BIT && array_objects_bind(ctx, saved->array_object)) {
        arrays_assign(&ctx->array, &saved->array);
        arrays_changed(ctx);
    }
    drop_references(saved);
}

void attrib_stacks_release(GlContext *ctx)
{
    AttribStacks *stacks = &ctx->attrib_stacks;
    for (unsigned i = 0; i < MAX_ATTRIB_DEPTH; i++) {
        if (stacks->server[i])
            textures_forget(stacks->server[i]->textures);
        if (stacks->client[i])
            drop_references(stacks->client[i]);
        free(stacks->server[i]);
        free(stacks->client[i]);
    }
}
