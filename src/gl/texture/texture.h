/* Texture objects and units, as the rest of the context sees them. */
#pragma once

#include "ffp/state.h"
#include "gl/gl.h"

typedef struct Texture Texture;

/* In rising order of precedence. */
typedef enum TextureTarget {
    TEXTURE_1D,
    TEXTURE_2D,
    TEXTURE_RECTANGLE,
    TEXTURE_3D,
    TEXTURE_CUBE,
    TEXTURE_TARGET_COUNT,
} TextureTarget;

typedef struct TextureUnit {
    bool enabled[TEXTURE_TARGET_COUNT];
    Texture *bound[TEXTURE_TARGET_COUNT]; /* counted references, never NULL */
    TexGen gen[4];
    TexEnv env;
} TextureUnit;

typedef struct TextureState {
    unsigned active;
    bool shared_palette;
    TextureUnit units[MAX_TEXTURE_UNITS];
} TextureState;

typedef struct Palette {
    const struct TextureFormat *format; /* NULL until it is given */
    uint32_t size;
    uint8_t (*colors)[4];
    uint64_t revision; /* unique in the process */
} Palette;

typedef struct Textures {
    Texture *defaults[TEXTURE_TARGET_COUNT], *proxies[TEXTURE_TARGET_COUNT];
    Palette shared_palette;
} Textures;

/* Makes the default textures and binds them. Release is safe after a failed or missing init. */
MUST_CHECK bool textures_init(GlContext *ctx);
void textures_release(GlContext *ctx);

/* Drops the name space's reference. */
void texture_release(void *texture);

GLuint texture_name(const Texture *texture);
bool texture_target_is_proxy(GLenum target);

/* Readies the texture that a unit applies. When there is none, or it is incomplete, zeroes both results.
 * Otherwise `out->image` is a new reference. */
void texture_resolve(GlContext *ctx, unsigned unit, TextureTraits *traits, GpuTexture *out);

/* GL_TEXTURE_BIT: the texture state with the parameters of the bound objects. */
typedef struct SavedTextures SavedTextures;

SavedTextures *textures_save(const GlContext *ctx); /* NULL when out of memory */
void textures_restore(GlContext *ctx, const SavedTextures *saved);
void textures_forget(SavedTextures *saved);

/* For framebuffer objects. */

/* A counted reference to the texture of a name, or NULL. Drop it with texture_release. */
Texture *texture_find(GlContext *ctx, GLuint name);
void texture_ref(Texture *texture);
TextureTarget texture_target(const Texture *texture);

typedef struct TextureImageInfo {
    uint32_t width, height, depth;      /* without border; zero when undefined */
    const struct TextureFormat *format; /* NULL when undefined */
    GpuPlane plane;                     /* a new reference; no image unless it can be drawn to */
} TextureImageInfo;

/* Holds until DIRTY_FRAMEBUFFER is set. `level` is one that the target has. */
TextureImageInfo texture_image_info(GlContext *ctx, Texture *texture, unsigned face, unsigned level);

/* How many levels a target's textures may have. */
unsigned texture_level_count(const GlContext *ctx, TextureTarget target);

/* The largest width of a target's level 0, without border. */
uint32_t texture_max_size(const GlContext *ctx, TextureTarget target);
