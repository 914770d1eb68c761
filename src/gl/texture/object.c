#include "gl/texture/object.h"

#include <stdlib.h>

static const struct {
    GLenum name, proxy;
} targets[TEXTURE_TARGET_COUNT] = {
    [TEXTURE_1D] = {GL_TEXTURE_1D, GL_PROXY_TEXTURE_1D},
    [TEXTURE_2D] = {GL_TEXTURE_2D, GL_PROXY_TEXTURE_2D},
    [TEXTURE_RECTANGLE] = {GL_TEXTURE_RECTANGLE_ARB, GL_PROXY_TEXTURE_RECTANGLE_ARB},
    [TEXTURE_3D] = {GL_TEXTURE_3D, GL_PROXY_TEXTURE_3D},
    [TEXTURE_CUBE] = {GL_TEXTURE_CUBE_MAP, GL_PROXY_TEXTURE_CUBE_MAP},
};

/* TEXTURE_TARGET_COUNT if it is none. */
static TextureTarget find_target(GLenum name, bool proxy)
{
    TextureTarget target = 0;
    while (target < TEXTURE_TARGET_COUNT && name != (proxy ? targets[target].proxy : targets[target].name))
        target++;
    return target;
}

bool texture_target_is_proxy(GLenum target)
{
    return find_target(target, true) < TEXTURE_TARGET_COUNT;
}

uint32_t texture_max_size(const GlContext *ctx, TextureTarget target)
{
    return target == TEXTURE_3D     ? ctx->caps->max_size_3d
           : target == TEXTURE_CUBE ? ctx->caps->max_size_cube
                                    : ctx->caps->max_size_2d;
}

unsigned texture_level_count(const GlContext *ctx, TextureTarget target)
{
    return target == TEXTURE_RECTANGLE ? 1
                                       : extent_levels((PixelExtent){texture_max_size(ctx, target), 1, 1});
}

static Texture *create(GLuint name, TextureTarget target)
{
    Texture *texture = calloc(1, sizeof *texture + sizeof(TextureImage) * MAX_LEVELS * target_faces(target));
    if (!texture)
        return NULL;
    const bool rectangle = target == TEXTURE_RECTANGLE;
    const GLenum wrap = rectangle ? GL_CLAMP_TO_EDGE : GL_REPEAT;
    texture->references = 1;
    texture->name = name;
    texture->target = target;
    texture->parameters = (TextureParameters){
        .min_filter = rectangle ? GL_LINEAR : GL_NEAREST_MIPMAP_LINEAR,
        .mag_filter = GL_LINEAR,
        .wrap = {wrap, wrap, wrap},
        .depth_mode = GL_LUMINANCE,
        .compare_func = GL_LEQUAL,
        .max_level = 1000,
        .min_lod = -1000,
        .max_lod = 1000,
        .anisotropy = 1,
        .priority = 1,
    };
    return texture;
}

static Texture *ref(Texture *texture)
{
    texture->references++;
    return texture;
}

void texture_release(void *object)
{
    Texture *texture = object;
    if (!texture || --texture->references)
        return;
    for (unsigned i = 0; i < MAX_LEVELS * target_faces(texture->target); i++)
        image_release(&texture->images[i]);
    gpu_image_unref(texture->sampled.image);
    free(texture->palette.colors);
    free(texture);
}

bool textures_init(GlContext *ctx)
{
    for (TextureTarget target = 0; target < TEXTURE_TARGET_COUNT; target++) {
        if (!(ctx->textures.defaults[target] = create(0, target)) ||
            !(ctx->textures.proxies[target] = create(0, target)))
            return false;
        for (unsigned unit = 0; unit < MAX_TEXTURE_UNITS; unit++)
            ctx->texture.units[unit].bound[target] = ref(ctx->textures.defaults[target]);
    }
    return true;
}

static void release_bindings(TextureState *state)
{
    for (unsigned unit = 0; unit < MAX_TEXTURE_UNITS; unit++)
        for (TextureTarget target = 0; target < TEXTURE_TARGET_COUNT; target++)
            texture_release(state->units[unit].bound[target]);
}

void textures_release(GlContext *ctx)
{
    release_bindings(&ctx->texture);
    for (TextureTarget target = 0; target < TEXTURE_TARGET_COUNT; target++) {
        texture_release(ctx->textures.defaults[target]);
        texture_release(ctx->textures.proxies[target]);
    }
    free(ctx->textures.shared_palette.colors);
}

GLuint texture_name(const Texture *texture)
{
    return texture->name;
}

void texture_ref(Texture *texture)
{
    texture->references++;
}

TextureTarget texture_target(const Texture *texture)
{
    return texture->target;
}

void textures_lock(GlContext *ctx)
{
    gl_check_memory(ctx, gpu_throttle(gl_recorder(ctx)));
    mutex_lock(&ctx->shared->lock);
}

void textures_unlock(GlContext *ctx)
{
    mutex_unlock(&ctx->shared->lock);
}

void texture_changed(GlContext *ctx, Texture *texture)
{
    texture->resolved = false;
    gl_touch(ctx, DIRTY_TEXTURES | (ctx->framebuffers.draw_object ? DIRTY_FRAMEBUFFER : 0));
}

Texture *texture_bound_to(GlContext *ctx, GLenum target)
{
    const TextureTarget found = find_target(target, false);
    GL_REQUIRE_OR(ctx, NULL, found < TEXTURE_TARGET_COUNT, GL_INVALID_ENUM, "target 0x%04x is not accepted",
                  target);
    return ctx->texture.units[ctx->texture.active].bound[found];
}

bool texture_name_image(GlContext *ctx, GLenum target, GLint level, unsigned dimensions, bool allow_proxy,
                        ImageName *out)
{
    const GLenum face = target - GL_TEXTURE_CUBE_MAP_POSITIVE_X;
    const bool proxy = allow_proxy && texture_target_is_proxy(target);
    const TextureTarget found = face < CUBE_FACES ? TEXTURE_CUBE : find_target(target, proxy);
    GL_REQUIRE_OR(ctx, false,
                  found < TEXTURE_TARGET_COUNT && target != GL_TEXTURE_CUBE_MAP &&
                      (!dimensions || dimensions == target_dimensions(found)),
                  GL_INVALID_ENUM, "target 0x%04x is not accepted", target);
    GL_REQUIRE_OR(ctx, false, (unsigned)level < texture_level_count(ctx, found), GL_INVALID_VALUE,
                  "level %d is out of range", level);
    *out = (ImageName){proxy ? ctx->textures.proxies[found]
                             : ctx->texture.units[ctx->texture.active].bound[found],
                       face < CUBE_FACES ? face : 0, (unsigned)level, proxy};
    return true;
}

Texture *texture_find(GlContext *ctx, GLuint name)
{
    mutex_lock(&ctx->shared->lock);
    Texture *texture = names_find(&ctx->shared->textures, name);
    if (texture)
        ref(texture);
    mutex_unlock(&ctx->shared->lock);
    return texture;
}

void gl_gen_textures(GlContext *ctx, GLsizei n, GLuint *textures)
{
    gl_generate_names(ctx, &ctx->shared->textures, &ctx->shared->lock, n, textures);
}

GLboolean gl_is_texture(GlContext *ctx, GLuint texture)
{
    return gl_has_object(ctx, &ctx->shared->textures, texture);
}

/* Takes over the caller's reference. Binding anew also shows what other contexts have done to the texture. */
ALWAYS_INLINE void bind(GlContext *ctx, unsigned unit, Texture *texture)
{
    Texture **binding = &ctx->texture.units[unit].bound[texture->target];
    if (*binding != texture || ctx->shared->references > 1)
        gl_touch(ctx, DIRTY_TEXTURES);
    texture_release(*binding);
    *binding = texture;
}

static Texture *find_or_create(GlContext *ctx, GLuint name, TextureTarget target)
{
    if (!name)
        return ref(ctx->textures.defaults[target]);
    mutex_lock(&ctx->shared->lock);
    Texture *texture = names_find(&ctx->shared->textures, name);
    if (!texture && (texture = create(name, target)) && !names_set(&ctx->shared->textures, name, texture)) {
        texture_release(texture);
        texture = NULL;
    }
    if (texture)
        ref(texture);
    mutex_unlock(&ctx->shared->lock);
    return texture;
}

void gl_bind_texture(GlContext *ctx, GLenum target, GLuint texture)
{
    const Texture *bound = texture_bound_to(ctx, target);
    if (!bound)
        return;
    Texture *next = find_or_create(ctx, texture, bound->target);
    if (!gl_check_memory(ctx, next))
        return;
    if (next->target == bound->target) {
        bind(ctx, ctx->texture.active, next);
        return;
    }
    texture_release(next);
    gl_error(ctx, GL_INVALID_OPERATION, "texture %u has another target", texture);
}

void gl_delete_textures(GlContext *ctx, GLsizei n, const GLuint *textures)
{
    GL_REQUIRE(ctx, n >= 0, GL_INVALID_VALUE, "n %d is negative", n);
    for (GLsizei i = 0; i < n; i++) {
        Texture *texture = gl_take_object(ctx, &ctx->shared->textures, textures[i]);
        if (!texture)
            continue;
        for (unsigned unit = 0; unit < MAX_TEXTURE_UNITS; unit++)
            if (ctx->texture.units[unit].bound[texture->target] == texture)
                bind(ctx, unit, ref(ctx->textures.defaults[texture->target]));
        framebuffer_detach_texture(ctx, texture);
        texture_release(texture);
    }
}

void gl_prioritize_textures(GlContext *ctx, GLsizei n, const GLuint *textures, const GLfloat *priorities)
{
    GL_REQUIRE(ctx, n >= 0, GL_INVALID_VALUE, "n %d is negative", n);
    mutex_lock(&ctx->shared->lock);
    for (GLsizei i = 0; textures && priorities && i < n; i++) {
        Texture *texture = names_find(&ctx->shared->textures, textures[i]);
        if (texture)
            texture->parameters.priority = saturate(priorities[i]);
    }
    mutex_unlock(&ctx->shared->lock);
}

/* Every texture is resident, and then the list is left as it is. */
GLboolean gl_are_textures_resident(GlContext *ctx, GLsizei n, const GLuint *textures, GLboolean *residences)
{
    (void)residences;
    GL_REQUIRE_OR(ctx, GL_FALSE, n >= 0, GL_INVALID_VALUE, "n %d is negative", n);
    for (GLsizei i = 0; i < n; i++)
        GL_REQUIRE_OR(ctx, GL_FALSE, gl_is_texture(ctx, textures[i]), GL_INVALID_VALUE, "%u is not a texture",
                      textures[i]);
    return GL_TRUE;
}

/* GL_TEXTURE_BIT */

struct SavedTextures {
    TextureState state;
    TextureParameters parameters[MAX_TEXTURE_UNITS][TEXTURE_TARGET_COUNT];
};

SavedTextures *textures_save(const GlContext *ctx)
{
    SavedTextures *saved = malloc(sizeof *saved);
    if (!saved)
        return NULL;
    saved->state = ctx->texture;
    mutex_lock(&ctx->shared->lock);
    for (unsigned unit = 0; unit < MAX_TEXTURE_UNITS; unit++)
        for (TextureTarget target = 0; target < TEXTURE_TARGET_COUNT; target++)
            saved->parameters[unit][target] = ref(saved->state.units[unit].bound[target])->parameters;
    mutex_unlock(&ctx->shared->lock);
    return saved;
}

/* A texture that has been deleted since, or is another share group's, gives way to the default one. */
static Texture *restore_object(GlContext *ctx, Texture *texture, const TextureParameters *parameters)
{
    if (texture->name && names_find(&ctx->shared->textures, texture->name) != texture)
        return ctx->textures.defaults[texture->target];
    if (!texture->name)
        texture = ctx->textures.defaults[texture->target];
    if (memcmp(&texture->parameters, parameters, sizeof *parameters) != 0) {
        texture->parameters = *parameters;
        texture->built = texture->resolved = false;
    }
    return texture;
}

void textures_restore(GlContext *ctx, const SavedTextures *saved)
{
    TextureState old = ctx->texture;
    ctx->texture = saved->state;
    mutex_lock(&ctx->shared->lock);
    for (unsigned unit = 0; unit < MAX_TEXTURE_UNITS; unit++) {
        Texture **bound = ctx->texture.units[unit].bound;
        for (TextureTarget target = 0; target < TEXTURE_TARGET_COUNT; target++)
            bound[target] = ref(restore_object(ctx, bound[target], &saved->parameters[unit][target]));
    }
    mutex_unlock(&ctx->shared->lock);
    release_bindings(&old);
    gl_touch(ctx, DIRTY_TEXTURE_ENABLES | DIRTY_TEXENV | DIRTY_TEXCOORDS);
}

void textures_forget(SavedTextures *saved)
{
    if (saved)
        release_bindings(&saved->state);
    free(saved);
}
