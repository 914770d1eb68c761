#include <math.h>
#include <stdlib.h>

#include "gl/draw/immediate.h"
#include "gl/list/mesh.h"

void list_release(void *object)
{
    DisplayList *list = object;
    if (!list || --list->references)
        return;
    for (size_t i = 0; i < list->owned.size / sizeof(void *); i++)
        free(((void **)list->owned.data)[i]);
    bytes_free(&list->owned);
    nodes_free(&list->nodes);
    free(list);
}

void lists_release(GlContext *ctx)
{
    list_release(ctx->lists.open);
}

void gl_new_list(GlContext *ctx, GLuint list, GLenum mode)
{
    GL_REQUIRE(ctx, list, GL_INVALID_VALUE, "list is zero");
    GL_REQUIRE_ENUM(ctx, mode == GL_COMPILE || mode == GL_COMPILE_AND_EXECUTE, mode);
    GL_REQUIRE(ctx, !ctx->lists.open, GL_INVALID_OPERATION, "list %u is still open", ctx->lists.open_name);
    DisplayList *open = calloc(1, sizeof *open);
    if (!gl_check_memory(ctx, open))
        return;
    open->references = 1;
    ctx->lists = (Lists){.open = open, .open_name = list, .open_mode = mode};
    ctx->mode |= MODE_COMPILE;
}

void gl_end_list(GlContext *ctx)
{
    DisplayList *list = ctx->lists.open;
    GL_REQUIRE(ctx, list, GL_INVALID_OPERATION, "no list is open");
    meshes_build(&list->nodes);
    bytes_trim(&list->nodes);

    mutex_lock(&ctx->shared->lock);
    DisplayList *unwanted = names_find(&ctx->shared->lists, ctx->lists.open_name);
    if (!gl_check_memory(ctx, names_set(&ctx->shared->lists, ctx->lists.open_name, list)))
        unwanted = list;
    mutex_unlock(&ctx->shared->lock);
    list_release(unwanted);
    ctx->lists = (Lists){0};
    ctx->mode &= ~(uint32_t)MODE_COMPILE;
}

GLuint gl_gen_lists(GlContext *ctx, GLsizei range)
{
    GL_REQUIRE_OR(ctx, 0, range >= 0, GL_INVALID_VALUE, "range %d is negative", range);
    if (!range)
        return 0;
    mutex_lock(&ctx->shared->lock);
    const GLuint first = names_reserve(&ctx->shared->lists, (GLuint)range);
    mutex_unlock(&ctx->shared->lock);
    gl_check_memory(ctx, first);
    return first;
}

GLboolean gl_is_list(GlContext *ctx, GLuint list)
{
    mutex_lock(&ctx->shared->lock);
    const bool used = names_is_used(&ctx->shared->lists, list);
    mutex_unlock(&ctx->shared->lock);
    return used;
}

void gl_delete_lists(GlContext *ctx, GLuint list, GLsizei range)
{
    GL_REQUIRE(ctx, range >= 0, GL_INVALID_VALUE, "range %d is negative", range);
    Names *names = &ctx->shared->lists;
    mutex_lock(&ctx->shared->lock);
    if ((GLuint)range <= names->table.capacity) {
        for (GLuint i = 0; i < (GLuint)range && list + i >= list; i++)
            list_release(names_remove(names, list + i));
    } else {
        /* A removal may move another entry into its slot. */
        for (const TableEntry *slot = names->table.entries;
             slot && slot < names->table.entries + names->table.capacity; slot++)
            while (slot->value && slot->key >= list && slot->key - list < (GLuint)range)
                list_release(names_remove(names, (GLuint)slot->key));
    }
    mutex_unlock(&ctx->shared->lock);
}

void gl_list_base(GlContext *ctx, GLuint base)
{
    ctx->list_base = base;
}

static void run(GlContext *ctx, const DisplayList *list)
{
    for (const Node *node = nodes_begin(&list->nodes), *end = nodes_end(&list->nodes); node != end;
         node = node_next(node)) {
        const void *arguments = node + 1;
        if (node->op == OP_MESH)
            mesh_draw(ctx, *(Mesh *const *)arguments);
        else if (node->op == OP_ARRAYS)
            gl_require_outside_begin(ctx);
        else if (node->op == OP_ERROR)
            gl_error(ctx, ((const ErrorArguments *)arguments)->error, "%s",
                     ((const ErrorArguments *)arguments)->rule);
        else
            list_replay(ctx, node->op, arguments);
    }
}

void gl_call_list(GlContext *ctx, GLuint list)
{
    Lists *lists = &ctx->lists;
    if (lists->depth == MAX_LIST_NESTING)
        return;
    mutex_lock(&ctx->shared->lock);
    DisplayList *found = names_find(&ctx->shared->lists, list);
    if (found)
        found->references++;
    mutex_unlock(&ctx->shared->lock);
    if (!found)
        return;

    const GLuint caller = lists->running;
    lists->running = list;
    lists->depth++;
    run(ctx, found);
    lists->depth--;
    lists->running = caller;
    list_release(found);
}

size_t list_name_bytes(GLenum type)
{
    if (type >= GL_2_BYTES && type <= GL_4_BYTES)
        return 2 + type - GL_2_BYTES;
    return type >= GL_BYTE && type <= GL_FLOAT ? component_bytes(type) : 0;
}

static GLuint read_name(GLenum type, const uint8_t *bytes, size_t size)
{
    GLuint name = 0;
    if (type >= GL_2_BYTES || type == GL_UNSIGNED_BYTE) {
        for (size_t i = 0; i < size; i++)
            name = name << 8 | bytes[i];
    } else if (type == GL_INT || type == GL_UNSIGNED_INT) {
        memcpy(&name, bytes, sizeof name);
    } else {
        name = (GLuint)round_to_int(
            truncf(array_fetch(&(VertexArray){bytes, 1, (uint16_t)type, 1, false}, 0).x));
    }
    return name;
}

void gl_call_lists(GlContext *ctx, GLsizei n, GLenum type, const void *lists)
{
    const size_t size = list_name_bytes(type);
    GL_REQUIRE_ENUM(ctx, size, type);
    GL_REQUIRE(ctx, n >= 0, GL_INVALID_VALUE, "n %d is negative", n);
    const GLuint base = ctx->list_base;
    for (size_t i = 0; lists && i < (size_t)n; i++)
        gl_call_list(ctx, base + read_name(type, (const uint8_t *)lists + i * size, size));
}
