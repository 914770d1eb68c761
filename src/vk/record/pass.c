#include "vk/record/pass.h"

#include "vk/record/barrier.h"
#include "vk/record/contents.h"
#include "vk/record/query_pool.h"
#include "vk/record/replay.h"

/* Its image is NULL if the pass has no such attachment. */
static GpuPlane attachment(const OpenPass *now, unsigned index)
{
    if (index == ATTACHMENT_DEPTH)
        return now->target.depth;
    if (index < now->target.color_count)
        return now->target.colors[index];
    const bool has_resolved = now->resolves || (now->format.reads_color && now->format.samples > 1);
    return (GpuPlane){
        .image = index == ATTACHMENT_RESOLVED && has_resolved ? now->target.colors[0].image->resolved : NULL};
}

/* Whether the pass draws to all of a plane's face, so that a load operation can clear it. */
static bool covers(const OpenPass *now, GpuPlane plane)
{
    const VkExtent3D extent = level_extent(&plane.image->desc, plane.level);
    return extent.width == now->target.width && extent.height == now->target.height && extent.depth == 1;
}

static bool covers_image(const OpenPass *now, GpuPlane plane)
{
    return is_one_plane(&plane.image->desc) && covers(now, plane);
}

/* Beginning */

PassFormat pass_format(const GpuTarget *target, bool reads_color)
{
    return (PassFormat){
        .color = target->color_count ? target->colors[0].image->format : VK_FORMAT_UNDEFINED,
        .depth = target->depth.image ? target->depth.image->format : VK_FORMAT_UNDEFINED,
        .samples = (uint16_t)target->samples,
        .color_count = (uint8_t)target->color_count,
        .reads_color = reads_color,
    };
}

static bool planes_equal(const GpuPlane *a, const GpuPlane *b)
{
    return a->image == b->image && a->level == b->level && a->layer == b->layer;
}

static bool targets_equal(const GpuTarget *a, const GpuTarget *b)
{
    if (a->color_count != b->color_count || a->width != b->width || a->height != b->height)
        return false;
    for (uint32_t i = 0; i < a->color_count; i++)
        if (!planes_equal(&a->colors[i], &b->colors[i]))
            return false;
    return planes_equal(&a->depth, &b->depth) && a->samples == b->samples;
}

void pass_begin(Pass *pass, const GpuTarget *target, bool reads_color)
{
    OpenPass *now = &pass->now;
    if (now->open && now->format.reads_color == reads_color && targets_equal(&now->target, target))
        return;
    pass_end(pass);
    now->open = true;
    now->id = ++pass->gpu->last_id;
    now->target = *target;
    now->format = pass_format(target, reads_color);
    for (unsigned i = 0; i <= ATTACHMENT_DEPTH; i++) {
        GpuImage *image = attachment(now, i).image;
        if (image && image->pass != pass) {
            pass_end_on(image);
            image->pass = pass;
        }
    }
    pass->gpu->image_epoch++;
}

/* Commands */

bool pass_add_hold(Pass *pass, Bytes *list, Resource *resource)
{
    assert(pass->now.open);
    Resource **entry = bytes_append(list, sizeof(Resource *));
    if (!entry)
        return false;
    *entry = resource;
    resource_hold(resource);
    resource->holder = &pass->now.backlog;
    return true;
}

bool pass_set_query(Pass *pass, GpuQuery *query)
{
    OpenPass *now = &pass->now;
    const uint32_t generation = query ? query->generation : 0;
    if (query == now->query && generation == now->query_generation)
        return true;
    if (query && !pass_hold(pass, &query->resource))
        return false;
    Command *command = commands_add(&pass->list, COMMAND_QUERY);
    if (!command)
        return false;
    now->query = command->query.query = query;
    now->query_generation = command->query.generation = generation;
    pass->list.query_slots += query != NULL;
    return true;
}

static void clear_at_load(OpenPass *now, const GpuClear *clear)
{
    now->cleared |= clear->aspects;
    if (clear->aspects & GPU_ASPECT_COLOR)
        memcpy(now->clear_color.color.float32, &clear->color, sizeof clear->color);
    if (clear->aspects & GPU_ASPECT_DEPTH)
        now->clear_depth.depthStencil.depth = clear->depth;
    if (clear->aspects & GPU_ASPECT_STENCIL)
        now->clear_depth.depthStencil.stencil = clear->stencil;
}

bool pass_clear(Pass *pass, const GpuClear *clear)
{
    OpenPass *now = &pass->now;
    now->discarded = 0;
    const Rect whole = {.width = (int32_t)now->target.width, .height = (int32_t)now->target.height};
    if (!now->has_drawn && rect_equal(clear->rect, whole)) {
        clear_at_load(now, clear);
        return true;
    }

    /* Some drivers count the samples of a clear. */
    if (!pass_set_query(pass, NULL))
        return false;
    Command *command = commands_add(&pass->list, COMMAND_CLEAR);
    if (!command)
        return false;
    command->clear = *clear;
    now->has_drawn = true;
    now->backlog += WEIGHT_OF_COMMAND;
    return true;
}

bool pass_label(Pass *pass, LabelKind kind, const char *text)
{
    DataIndex index;
    if (!commands_add_text(&pass->list, text, &index))
        return false;
    Command *command = commands_add(&pass->list, COMMAND_LABEL);
    if (!command)
        return false;
    command->label.kind = kind;
    command->label.text = index;
    pass->now.backlog += WEIGHT_OF_COMMAND + strlen(text);
    return true;
}

void pass_discard(const GpuImage *image)
{
    OpenPass *now = &image->pass->now;
    for (unsigned i = 0; i <= ATTACHMENT_DEPTH; i++) {
        const GpuPlane plane = attachment(now, i);
        if (plane.image == image && covers_image(now, plane))
            now->discarded |= BIT(i);
    }
}

bool pass_resolve(const GpuImage *image)
{
    assert(image->resolved);
    if (!image->pass || image->samples_dropped)
        return false;
    OpenPass *now = &image->pass->now;
    const GpuPlane first = attachment(now, 0);
    now->resolves = first.image == image && covers_image(now, first) && !now->format.reads_color;
    return now->resolves;
}

/* Ending */

/* The GpuAspect bits of an attachment that the pass does not need to load. */
static uint32_t aspects_replaced(const OpenPass *now, unsigned index)
{
    if (index == ATTACHMENT_RESOLVED)
        return now->resolves ? GPU_ASPECT_COLOR : 0;
    return now->cleared | (now->replaces_color ? GPU_ASPECT_COLOR : 0);
}

/* Gives an attachment storage that the pass may write, with the contents that it starts from. */
static const View *prepare_attachment(Pass *pass, unsigned index)
{
    const OpenPass *now = &pass->now;
    const GpuPlane plane = attachment(now, index);
    const uint32_t aspects = format_aspects(plane.image->desc.format);
    const bool is_replaced = !(aspects & ~aspects_replaced(now, index)) && covers_image(now, plane);
    const bool is_only_read = index == ATTACHMENT_RESOLVED && !now->resolves;
    if (!is_only_read && !contents_make_exclusive(plane.image, !is_replaced))
        return NULL;
    if (!covers(now, plane) && !contents_settle(pass->gpu, plane.image->storage, plane.level, 1))
        return NULL;
    return storage_plane_view(pass->gpu, plane.image->storage, plane.level, plane.layer, aspects);
}

static void choose_loads(const OpenPass *now, unsigned index, RenderPassKey *key)
{
    const GpuPlane plane = attachment(now, index);
    const GpuImageDesc *desc = &plane.image->desc;
    const uint32_t aspects = format_aspects(desc->format), first = aspects & ~GPU_ASPECT_STENCIL;
    const uint32_t replaced = aspects_replaced(now, index);
    const uint32_t asked = index == ATTACHMENT_RESOLVED ? 0 : now->cleared;

    /* What is blank is cleared too, to the zero that a clear value has unless it was asked for. */
    const bool is_blank = plane.image->storage->contents.blank[face_of(desc, plane.layer)] & BIT(plane.level);
    const uint32_t cleared = asked | (is_blank ? ~replaced : 0);
    if (cleared & first)
        key->loads[index] = VK_ATTACHMENT_LOAD_OP_CLEAR;
    else
        key->loads[index] = replaced & first ? VK_ATTACHMENT_LOAD_OP_DONT_CARE : VK_ATTACHMENT_LOAD_OP_LOAD;
    if (cleared & aspects & GPU_ASPECT_STENCIL)
        key->stencil_load = VK_ATTACHMENT_LOAD_OP_CLEAR;
}

static void declare_uses(Pass *pass)
{
    const OpenPass *now = &pass->now;
    BYTES_FOR_EACH(Resource *, entry, &pass->sampled)
    barrier_image(pass->gpu, CONTAINER_OF(*entry, Storage, resource), USE_SAMPLED);
    for (unsigned i = 0; i < ATTACHMENT_COUNT; i++) {
        const GpuPlane plane = attachment(now, i);
        if (plane.image)
            barrier_image(pass->gpu, plane.image->storage, attachment_use(now->format, i));
    }
    barrier_buffer_reads(pass->gpu);
}

static void note_writes(const OpenPass *now)
{
    for (unsigned i = 0; i < ATTACHMENT_COUNT; i++) {
        const GpuPlane plane = attachment(now, i);
        GpuImage *image = plane.image;
        if (!image)
            continue;
        storage_overwrite(image->storage, plane.level, face_of(&image->desc, plane.layer));
        if (now->discarded & BIT(i))
            storage_make_blank(image->storage);
        image_note_write(image, NULL);
        image->resolved_is_current = image->samples_dropped || (i == 0 && now->resolves);
    }
}

static bool record(Pass *pass)
{
    Gpu *gpu = pass->gpu;
    const OpenPass *now = &pass->now;
    if (!stream_begin(gpu, &pass->contributor))
        return false;

    RenderPassKey key = {
        .format = now->format, .discarded = (uint8_t)now->discarded, .resolves = now->resolves};
    const View *views[ATTACHMENT_COUNT] = {0};
    VkClearValue clears[ATTACHMENT_COUNT];
    VkRenderPassBeginInfo info = {
        .sType = VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO,
        .renderArea.extent = {.width = now->target.width, .height = now->target.height},
        .pClearValues = clears,
    };
    for (unsigned i = 0; i < ATTACHMENT_COUNT; i++) {
        if (!attachment(now, i).image)
            continue;
        views[i] = prepare_attachment(pass, i);
        if (!views[i])
            return false;
        choose_loads(now, i, &key);
        clears[info.clearValueCount++] = i == ATTACHMENT_DEPTH ? now->clear_depth : now->clear_color;
    }
    info.renderPass = render_pass_find(gpu, &key);
    if (!info.renderPass)
        return false;
    info.framebuffer = framebuffer_find(gpu, &key, views, info.renderArea.extent);
    if (!info.framebuffer || !query_pools_reserve(gpu, pass->list.query_slots))
        return false;

    declare_uses(pass);
    VkCommandBuffer commands = barriers_flush(gpu);
    vkCmdBeginRenderPass(commands, &info, VK_SUBPASS_CONTENTS_INLINE);
    replay_commands(gpu, commands, &pass->list, now->format);
    vkCmdEndRenderPass(commands);
    note_writes(now);
    timeline_add_backlog(gpu, (size_t)commands_count(&pass->list) * WEIGHT_OF_COMMAND + pass->list.data.size);
    gpu->counters.passes++;
    return true;
}

static void release_holds(Pass *pass, Bytes *list, bool recorded)
{
    BYTES_FOR_EACH(Resource *, entry, list)
    {
        Resource *resource = *entry;
        if (pass_holds(pass, resource))
            resource->holder = NULL;
        if (recorded)
            resource_use(pass->gpu, resource);
        resource_release(pass->gpu, resource);
    }
    list->size = 0;
}

void pass_end(Pass *pass)
{
    if (!pass->now.open)
        return;
    const bool recorded = record(pass);
    pass->contributor.lost_commands |= !recorded;
    for (unsigned i = 0; i <= ATTACHMENT_DEPTH; i++) {
        GpuImage *image = attachment(&pass->now, i).image;
        if (image)
            image->pass = NULL;
    }
    release_holds(pass, &pass->held, recorded);
    release_holds(pass, &pass->sampled, recorded);
    pass->list = (CommandList){.commands = pass->list.commands, .data = pass->list.data};
    pass->list.commands.size = pass->list.data.size = 0;
    pass->now = (OpenPass){0};
}

void pass_release(Pass *pass)
{
    pass_end(pass);
    stream_forget(pass->gpu, &pass->contributor);
    bytes_free(&pass->list.commands);
    bytes_free(&pass->list.data);
    bytes_free(&pass->held);
    bytes_free(&pass->sampled);
}
