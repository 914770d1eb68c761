#include "gl/draw/immediate.h"

#include "gl/draw/gathered.h"
#include "gl/draw/validate.h"

enum { SPARE_VERTICES = 3, MOST_GATHERED_BYTES = 256 << 10 };

enum { NO_MODE = GL_POLYGON + 1 };

static size_t bytes_written(const Immediate *immediate)
{
    return (uintptr_t)immediate->cursor - (uintptr_t)immediate->start;
}

static void lay_out(GlContext *ctx, uint32_t attribs)
{
    Immediate *immediate = &ctx->drawing.immediate;
    VertexLayout *layout = &immediate->input.layout;
    *layout = (VertexLayout){.inputs = {{VERTEX_FORMAT(COMPONENT_FLOAT, 4), 0, 0}},
                             .input_mask = (uint16_t)attribs,
                             .binding_count = 1};
    const Vec4 **source = immediate->sources;
    uint16_t size = sizeof(Vec4);
    for (uint32_t rest = attribs & ~BIT(ATTRIB_POSITION); rest; size += sizeof(Vec4)) {
        const unsigned attrib = take_bit(&rest);
        layout->inputs[attrib] = (VertexInput){VERTEX_FORMAT(COMPONENT_FLOAT, 4), 0, size};
        *source++ = &ctx->current.attribs[attrib];
    }
    if (source == immediate->sources) { /* padding, so that every vertex has a first attribute */
        *source++ = &ctx->current.attribs[ATTRIB_COLOR];
        size += sizeof(Vec4);
    }
    immediate->attrib_mask = attribs;
    immediate->vertex_size = layout->strides[0] = size;
}

static void write_to(Immediate *immediate, uint8_t *start, size_t written, uint8_t *end)
{
    immediate->start = (Vec4 *)start;
    immediate->cursor = (Vec4 *)(start + written);
    immediate->limit = (Vec4 *)(end - immediate->vertex_size + sizeof(Vec4));
}

/* Keeps back enough room for a primitive to reach a place where it can be split. */
static void write_to_batch(Immediate *immediate, VertexRoom room)
{
    write_to(immediate, room.start, 0, room.end - (size_t)SPARE_VERTICES * immediate->vertex_size);
}

static void stop_writing(Immediate *immediate)
{
    immediate->start = immediate->cursor = immediate->limit = NULL;
    immediate->path = PATH_NOWHERE;
}

static bool prepare_batch(GlContext *ctx)
{
    Immediate *immediate = &ctx->drawing.immediate;
    immediate->input.projective = (uint8_t)ctx->drawing.projective;
    return batch_prepare(ctx, &immediate->input);
}

/* Whether a primitive cannot be drawn in parts, and so cannot be written straight to the batch. */
static bool must_stay_whole(const GlContext *ctx, Assembly assembly, GLenum mode)
{
    if (assembly == ASSEMBLY_LIST)
        return false;
    return mode == GL_POLYGON || (ctx->line.stipple && (mode == GL_LINE_STRIP || mode == GL_LINE_LOOP));
}

NOINLINE static void choose_path(GlContext *ctx)
{
    Immediate *immediate = &ctx->drawing.immediate;
    const GLenum mode = immediate->mode;
    const Topology topology = primitive_topology(mode);
    immediate->resumable_mode = NO_MODE;
    immediate->bounded = true;
    immediate->path = draw_validate(ctx);

    /* An edge flag may yet come, where those apply. */
    const Assembly assembly =
        draw_assembly(ctx, topology, mode == GL_TRIANGLE_STRIP || mode == GL_TRIANGLE_FAN);
    const uint32_t attribs =
        immediate->path == PATH_SOFTWARE ? software_attribs(ctx) : draw_attribs(ctx, topology, assembly);
    if (attribs != immediate->attrib_mask)
        lay_out(ctx, attribs);
    immediate->input.topology = (uint8_t)topology;
    immediate->input.assembly = (uint8_t)assembly;
    if (immediate->path != PATH_BATCH)
        return;

    if (UNLIKELY(immediate->had_materials || must_stay_whole(ctx, assembly, mode)))
        immediate->path = PATH_HOST;
    else if (prepare_batch(ctx) && batch_reserve(ctx, 1 + SPARE_VERTICES))
        write_to_batch(immediate, batch_room(ctx, 0));
    else
        stop_writing(immediate);
}

void immediate_begin(GlContext *ctx, GLenum mode)
{
    Immediate *immediate = &ctx->drawing.immediate;
    const bool is_alike =
        LIKELY(mode == immediate->resumable_mode) ||
        (immediate->resumable_mode != NO_MODE && primitive_topology(mode) == immediate->input.topology);
    ctx->mode |= MODE_BEGIN;
    immediate->mode = mode;
    immediate->vertex_count = 0;
    const GpuRing *ring = is_alike ? batch_resume(ctx) : NULL;
    if (!ring) {
        choose_path(ctx);
        return;
    }
    immediate->path = PATH_BATCH;
    immediate->bounded = false;
    write_to_batch(immediate, (VertexRoom){.start = ring->cursor, .end = ring->end});
}

static bool grow_scratch(Immediate *immediate)
{
    Bytes *scratch = &immediate->scratch;
    const size_t written = bytes_written(immediate);
    scratch->size = written;
    if (written > INT32_MAX / 2 || !bytes_reserve(scratch, written + immediate->vertex_size))
        return false;
    write_to(immediate, scratch->data, written, scratch->data + scratch->capacity);
    return true;
}

/* Adds the first `count` vertices written. A q other than 1 may have come since the batch was prepared. */
static bool add_to_batch(GlContext *ctx, uint32_t count)
{
    const Immediate *immediate = &ctx->drawing.immediate;
    if (immediate->input.projective != ctx->drawing.projective && !prepare_batch(ctx))
        return false;
    batch_add_run(ctx, immediate->mode, count);
    return true;
}

/* Whether all vertices so far belong to whole primitives, and the rest would keep their winding. */
static bool can_split(GLenum mode, uint32_t count)
{
    return primitive_trim(mode, count) == count && (mode != GL_TRIANGLE_STRIP || count % 2 == 0);
}

/* Copies out the vertices that the rest of a split primitive starts with, and counts them. */
static uint32_t take_shared_vertices(const Immediate *immediate, uint8_t *out)
{
    const GLenum mode = immediate->mode;
    const size_t size = immediate->vertex_size;
    const uint8_t *end = (const uint8_t *)immediate->cursor;
    if (mode == GL_LINE_STRIP) {
        memcpy(out, end - size, size);
        return 1;
    }
    if (mode == GL_TRIANGLE_STRIP || mode == GL_QUAD_STRIP) {
        memcpy(out, end - 2 * size, 2 * size);
        return 2;
    }
    if (mode == GL_TRIANGLE_FAN || mode == GL_POLYGON) {
        memcpy(out, immediate->start, size);
        memcpy(out + size, end - size, size);
        return 2;
    }
    return 0;
}

/* Adds the primitive so far to the batch, and carries on with it in fresh room. */
static bool split_primitive(GlContext *ctx)
{
    Immediate *immediate = &ctx->drawing.immediate;
    uint8_t shared[2 * sizeof immediate->first];
    uint32_t count = 0;
    if (immediate->vertex_count) {
        if (immediate->mode == GL_LINE_LOOP) {
            memcpy(immediate->first, immediate->start, immediate->vertex_size);
            immediate->mode = GL_LINE_STRIP;
            immediate->closes = true;
        }
        count = take_shared_vertices(immediate, shared);
        if (!add_to_batch(ctx, immediate->vertex_count))
            return false;
    }
    if (!batch_reserve(ctx, count + 1 + SPARE_VERTICES))
        return false;
    write_to_batch(immediate, batch_room(ctx, 0));
    memcpy(immediate->start, shared, (size_t)count * immediate->vertex_size);
    immediate->cursor += (size_t)count * immediate->vertex_size / sizeof(Vec4);
    immediate->vertex_count = count;
    immediate->bounded = false;
    return true;
}

/* For one more vertex, when the cursor has reached the limit. */
static bool make_room(GlContext *ctx)
{
    Immediate *immediate = &ctx->drawing.immediate;
    bool has_room = false;
    if (immediate->path == PATH_BATCH)
        has_room = !can_split(immediate->mode, immediate->vertex_count) || split_primitive(ctx);
    else if (immediate->path != PATH_NOWHERE)
        has_room = gl_check_memory(ctx, grow_scratch(immediate));
    if (!has_room)
        stop_writing(immediate);
    return has_room;
}

void immediate_overflow(GlContext *ctx, Vec4 position)
{
    if (make_room(ctx))
        immediate_write_vertex(ctx, position);
}

COLD static void close_loop(GlContext *ctx)
{
    Immediate *immediate = &ctx->drawing.immediate;
    if ((uintptr_t)immediate->cursor >= (uintptr_t)immediate->limit && !make_room(ctx))
        return;
    memcpy(immediate->cursor, immediate->first, immediate->vertex_size);
    immediate->vertex_count++;
}

NOINLINE static void finish_primitive(GlContext *ctx)
{
    Immediate *immediate = &ctx->drawing.immediate;
    if (UNLIKELY(immediate->closes))
        close_loop(ctx);
    const uint32_t count = primitive_trim(immediate->mode, immediate->vertex_count);
    if (count && immediate->path == PATH_BATCH && add_to_batch(ctx, count)) {
        const bool has_positions = immediate->bounded && immediate->vertex_count == count;
        Vec4 *positions = has_positions ? batch_positions(ctx, count) : NULL;
        for (uint32_t i = 0; positions && i < count; i++)
            positions[i] = immediate->positions[i];
        batch_pause(ctx);
        immediate->resumable_mode = immediate->mode;
    } else if (count && immediate->path == PATH_HOST) {
        gathered_draw(ctx, count);
    } else if (count && immediate->path == PATH_SOFTWARE) {
        gathered_feed_back(ctx);
    }
    immediate_abandon(ctx);
}

void immediate_abandon(GlContext *ctx)
{
    ctx->drawing.immediate.closes = false;
    stop_writing(&ctx->drawing.immediate);
    ctx->drawing.immediate.materials.size = 0;
    ctx->mode &= ~(uint32_t)(MODE_BEGIN | MODE_ELEMENTS);
}

static bool move_to_host(Immediate *immediate)
{
    const size_t written = bytes_written(immediate);
    uint8_t *copy = bytes_scratch(&immediate->scratch, written + immediate->vertex_size, 1);
    if (!copy)
        return false;
    memcpy(copy, immediate->start, written);
    write_to(immediate, copy, written, copy + immediate->scratch.capacity);
    immediate->path = PATH_HOST;
    return true;
}

static bool note_materials(Immediate *immediate, uint32_t vertex, const Material materials[2])
{
    MaterialChange *change = bytes_append(&immediate->materials, sizeof *change);
    if (change)
        *change = (MaterialChange){vertex, {materials[0], materials[1]}};
    return change;
}

bool immediate_change_material(GlContext *ctx, const Material next[2])
{
    Immediate *immediate = &ctx->drawing.immediate;
    const GLenum mode = immediate->mode;
    const uint32_t count = immediate->vertex_count;
    const bool independent =
        mode == GL_POINTS || mode == GL_LINES || mode == GL_TRIANGLES || mode == GL_QUADS;
    if (immediate->path == PATH_NOWHERE)
        return false;
    const bool is_gathering = immediate->materials.size && bytes_written(immediate) < MOST_GATHERED_BYTES;
    if (!count || (independent && !is_gathering && primitive_trim(mode, count) == count)) {
        finish_primitive(ctx);
        return true;
    }

    bool ok = immediate->path != PATH_BATCH || move_to_host(immediate);
    if (ok && !immediate->materials.size)
        ok = note_materials(immediate, 0, ctx->lighting.materials);
    if (!gl_check_memory(ctx, ok && note_materials(immediate, count, next)))
        stop_writing(immediate);
    return false;
}

void immediate_expand_elements(GlContext *ctx)
{
    const Immediate *immediate = &ctx->drawing.immediate;
    ctx->mode &= ~(uint32_t)MODE_ELEMENTS;
    immediate_begin(ctx, immediate->mode);
    for (size_t i = 0; i < immediate->elements.size / sizeof(GLint); i++)
        arrays_apply_element(ctx, ((const GLint *)immediate->elements.data)[i], true);
}

void gl_begin(GlContext *ctx, GLenum mode)
{
    GL_REQUIRE_ENUM(ctx, primitive_is_valid(mode), mode);
    if (UNLIKELY(ctx->framebuffers.draw_object) && !framebuffer_require_complete(ctx))
        return;
    if (!ctx->array.vertex.enabled[ATTRIB_POSITION] || ctx->lists.depth || ctx->mode & MODE_COMPILE ||
        !(ctx->optimisations & OPTIMISE_ELEMENT_RUNS)) {
        immediate_begin(ctx, mode);
        return;
    }

    /* A run of glArrayElement is an indexed draw: section 2.8 lets the arrays be read as late as glEnd. */
    ctx->mode |= MODE_BEGIN | MODE_ELEMENTS;
    ctx->drawing.immediate.mode = mode;
    ctx->drawing.immediate.elements.size = 0;
}

NOINLINE static void finish_elements(GlContext *ctx)
{
    const Immediate *immediate = &ctx->drawing.immediate;
    const GLint *elements = (const GLint *)immediate->elements.data;
    const uint32_t count = (uint32_t)(immediate->elements.size / sizeof *elements);
    immediate_abandon(ctx);
    if (count) {
        arrays_draw(ctx, immediate->mode, (Elements){elements, sizeof *elements, 0, count}, NULL);
        arrays_apply_element(ctx, elements[count - 1], false);
    }
}

void gl_end(GlContext *ctx)
{
    Immediate *immediate = &ctx->drawing.immediate;
    if (immediate->path == PATH_BATCH && immediate->input.projective == ctx->drawing.projective &&
        batch_repeat_run(ctx, immediate->mode, immediate->vertex_count)) {
        stop_writing(immediate);
        ctx->mode &= ~(uint32_t)MODE_BEGIN;
        return;
    }
    GL_REQUIRE(ctx, ctx->mode & MODE_BEGIN, GL_INVALID_OPERATION, "outside glBegin/glEnd");
    if (ctx->mode & MODE_ELEMENTS)
        finish_elements(ctx);
    else
        finish_primitive(ctx);
}

void gl_rect(GlContext *ctx, float x1, float y1, float x2, float y2)
{
    if (!framebuffer_require_complete(ctx))
        return;
    immediate_begin(ctx, GL_POLYGON);
    gl_vertex(ctx, vec4_make(x1, y1, 0, 1));
    gl_vertex(ctx, vec4_make(x2, y1, 0, 1));
    gl_vertex(ctx, vec4_make(x2, y2, 0, 1));
    gl_vertex(ctx, vec4_make(x1, y2, 0, 1));
    finish_primitive(ctx);
}

void gl_multi_tex_coord(GlContext *ctx, GLenum target, Vec4 value)
{
    GL_REQUIRE_ENUM(ctx, target - GL_TEXTURE0 < MAX_TEXTURE_UNITS, target);
    gl_attribute(ctx, ATTRIB_TEXCOORD + target - GL_TEXTURE0, value);
}
