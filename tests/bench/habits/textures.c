/* Habits of making textures and replacing their contents. */
#include <stdlib.h>

#include "bench/assets.h"

/* Binds and enables the scene's one large texture, which starts black. */
static void use_canvas(GLint format, int side)
{
    static GLuint canvas;
    if (!canvas) {
        void *black = calloc((size_t)side * side, 4);
        glGenTextures(1, &canvas);
        glBindTexture(GL_TEXTURE_2D, canvas);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
        glTexImage2D(GL_TEXTURE_2D, 0, format, side, side, 0, GL_RGBA, GL_UNSIGNED_BYTE, black);
        free(black);
    }
    glBindTexture(GL_TEXTURE_2D, canvas);
    glEnable(GL_TEXTURE_2D);
}

static void show_video_frame(GLenum format, GLenum type)
{
    use_canvas(GL_RGB, SIZE);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, SIZE, SIZE, format, type, stripes());
    quad(0, 0, SIZE);
}

static void video_rgb(int frame)
{
    show_video_frame(GL_RGB, GL_UNSIGNED_BYTE);
}

static void video_bgra(int frame)
{
    show_video_frame(GL_BGRA, GL_UNSIGNED_INT_8_8_8_8_REV);
}

static void video_565(int frame)
{
    show_video_frame(GL_RGB, GL_UNSIGNED_SHORT_5_6_5);
}

static void video_respecified(int frame)
{
    use_canvas(GL_RGB, SIZE);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, SIZE, SIZE, 0, GL_RGBA, GL_UNSIGNED_BYTE, stripes());
    quad(0, 0, SIZE);
}

static void compressed_upload(int frame)
{
    const GLsizei bytes = SIZE * SIZE / 2;
    use_canvas(GL_RGB, SIZE);
    glCompressedTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_RGB_S3TC_DXT1_EXT, SIZE, SIZE, 0, bytes,
                           stripes());
    quad(0, 0, 64);
}

/* As a cache of glyphs or lightmaps does, draws from an atlas after each small change to it. */
static void update_atlas(int side)
{
    use_canvas(GL_RGBA, side);
    for (int i = 0; i < 100; i++) {
        const Place slot = cell(i, 8, 16);
        glTexSubImage2D(GL_TEXTURE_2D, 0, (GLint)slot.x, (GLint)slot.y, 16, 16, GL_RGBA, GL_UNSIGNED_BYTE,
                        texels);
        quad_at(cell(i, 16, 32), 16);
    }
}

static void atlas_256(int frame)
{
    update_atlas(256);
}

static void atlas_2048(int frame)
{
    update_atlas(2048);
}

static void copy_texture(int frame)
{
    for (int i = 0; i < TEXTURES; i++) {
        glDisable(GL_TEXTURE_2D);
        glColor3ub(8 * i, 200, 255);
        quad(i, i, 20);
        glBindTexture(GL_TEXTURE_2D, textures[i]);
        glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, 64, 64);
        glEnable(GL_TEXTURE_2D);
        const Place place = cell(i, 8, 40);
        quad(100 + place.x, 100 + place.y, 32);
    }
}

static void define_texture(GLuint name, int width, int height)
{
    glBindTexture(GL_TEXTURE_2D, name);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, width, height, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
}

static void many_textures(int frame)
{
    enum { SPRITES = 3000 };
    static GLuint sprites[SPRITES];
    if (!sprites[0]) {
        glGenTextures(SPRITES, sprites);
        for (int i = 0; i < SPRITES; i++) {
            paint_texels(i);
            define_texture(sprites[i], 8, 8);
        }
    }
    glEnable(GL_TEXTURE_2D);
    for (int i = 0; i < SPRITES; i++) {
        glBindTexture(GL_TEXTURE_2D, sprites[i]);
        quad_at(cell(i, 125, 4), 3);
    }
}

/* Programs that use SDL_ttf often make a texture of each label, draw it once and delete it. */
static void fresh_textures(int frame)
{
    glEnable(GL_TEXTURE_2D);
    for (int i = 0; i < 100; i++) {
        GLuint label;
        glGenTextures(1, &label);
        define_texture(label, 128, 16);
        quad_at(cell(i, 16, 32), 16);
        glDeleteTextures(1, &label);
    }
}

const Scene texture_habits[] = {
    {.name = "video-rgb", .draw = video_rgb},
    {.name = "video-bgra", .draw = video_bgra},
    {.name = "video-565", .draw = video_565},
    {.name = "video-respecified", .draw = video_respecified},
    {.name = "compressed-upload", .draw = compressed_upload},
    {.name = "atlas-256", .draw = atlas_256},
    {.name = "atlas-2048", .draw = atlas_2048},
    {.name = "copy-texture", .draw = copy_texture},
    {.name = "many-textures", .draw = many_textures},
    {.name = "fresh-textures", .draw = fresh_textures},
    {0},
};
