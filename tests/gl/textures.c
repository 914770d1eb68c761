/* Texturing in OpenGL 1.1 (section 3.8). */
#include <string.h>

#include "support/window.h"

static const Color quarters[] = {RED, GREEN, BLUE, WHITE};

static void expect_at(float s, float t, Color color)
{
    glTexCoord2f(s, t);
    glRecti(0, 0, 4, 4);
    expect_pixel(1, 1, color);
}

static void fill_level(GLint level, GLsizei size, Color color)
{
    static Color texels[SIZE * SIZE];
    for (int i = 0; i < size * size; i++)
        texels[i] = color;
    glTexImage2D(GL_TEXTURE_2D, level, GL_RGBA, size, size, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, texels);
}

/* Tables 3.22 and 3.23, for one channel. */
static double environment(GLenum mode, GLenum format, int channel, const double *f, const double *t,
                          const double *c)
{
    const bool alpha = channel == 3, grey = format != GL_RGB && format != GL_RGBA;
    if (alpha ? format == GL_RGB || format == GL_LUMINANCE : format == GL_ALPHA)
        return f[channel];
    const double texel = t[format == GL_INTENSITY || (grey && !alpha) ? 0 : channel];
    if (mode == GL_REPLACE)
        return texel;
    if (mode == GL_DECAL)
        return alpha ? f[3] : format == GL_RGB ? texel : f[channel] * (1 - t[3]) + texel * t[3];
    if (mode == GL_MODULATE || (alpha && format != GL_INTENSITY))
        return f[channel] * texel;
    return mode == GL_ADD ? f[channel] + texel : f[channel] * (1 - texel) + c[channel] * texel;
}

TEST(every_environment_mode_works_with_every_base_format)
{
    static const GLenum modes[] = {GL_REPLACE, GL_MODULATE, GL_BLEND, GL_ADD, GL_DECAL};
    static const GLint formats[] = {GL_RGB,      GL_RGBA, GL_ALPHA, GL_LUMINANCE, GL_LUMINANCE_ALPHA,
                                    GL_INTENSITY};
    static const double f[] = {0.2, 0.4, 0.6, 0.8}, t[] = {0.6, 0.2, 0.8, 0.4}, c[] = {1, 0.8, 0, 0.2};
    glTexEnvfv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR, FLOATS(1, 0.8f, 0, 0.2f));
    /* Decal is defined for the first two formats only. */
    for (int i = 0; i < 4 * COUNT(formats) + 2; i++) {
        const GLenum mode = modes[i / COUNT(formats)], format = formats[i % COUNT(formats)];
        test_case("mode 0x%x, format 0x%x", mode, format);
        make_texture((GLint)format, 1, 1, (const Color[]){rgba(t[0], t[1], t[2], t[3])});
        glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, (GLint)mode);
        fill_window(rgba(f[0], f[1], f[2], f[3]));
        expect_window(rgba(environment(mode, format, 0, f, t, c), environment(mode, format, 1, f, t, c),
                           environment(mode, format, 2, f, t, c), environment(mode, format, 3, f, t, c)));
    }
}

TEST(every_internal_format_keeps_its_channels)
{
    static const struct {
        GLint first, last;
        Color read;
    } formats[] = {
        {GL_ALPHA4, GL_ALPHA16, CLEAR},
        {GL_LUMINANCE4, GL_LUMINANCE16, RED},
        {GL_LUMINANCE4_ALPHA4, GL_LUMINANCE16_ALPHA16, 0xff000000},
        {GL_INTENSITY, GL_INTENSITY16, RED},
        {GL_R3_G3_B2, GL_R3_G3_B2, 0xff00ffff},
        {GL_RGB4, GL_RGB16, 0xff00ffff},
        {GL_RGBA2, GL_RGBA16, 0xff00ff00},
        {1, 1, RED},
        {2, 2, 0xff000000},
        {3, 3, 0xff00ffff},
        {4, 4, 0xff00ff00},
    };
    for (int i = 0; i < COUNT(formats); i++) {
        for (GLint format = formats[i].first; format <= formats[i].last; format++) {
            Color texel;
            GLint reported;
            test_case("format 0x%x", format);
            make_texture(format, 1, 1, (const Color[]){0xff00ff00});
            glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, &texel);
            glGetTexLevelParameteriv(GL_TEXTURE_2D, 0, GL_TEXTURE_INTERNAL_FORMAT, &reported);
            expect(texel == formats[i].read && reported == format, "read %08x as 0x%x", texel, reported);
        }
    }
}

TEST(filters_and_wrap_modes_pick_texels)
{
    make_texture(GL_RGBA, 2, 2, quarters);
    expect_at(1.25f, -0.25f, BLUE);
    set_filters(GL_TEXTURE_2D, GL_LINEAR);
    expect_at(0.5f, 0.25f, rgba(0.5, 0.5, 0, 1));
    expect_at(0, 0.25f, rgba(0.5, 0.5, 0, 1));
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    expect_at(-3, 0.25f, RED);

    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP);
    expect_at(-3, 0.25f, rgba(0.5, 0, 0, 0.5));
    glTexParameterfv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, FLOATS(0, 0.2f, 0.8f, 0.6f));
    expect_at(-3, 0.25f, rgba(0.5, 0.1, 0.4, 0.8));
    set_filters(GL_TEXTURE_2D, GL_NEAREST);
    expect_at(3, 0.25f, GREEN);
}

TEST(border_texels_are_filtered)
{
    const Color texels[] = {BLUE, RED, RED, GREEN};
    glTexImage1D(GL_TEXTURE_1D, 0, GL_RGBA, 4, 1, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, texels);
    glTexParameteri(GL_TEXTURE_1D, GL_TEXTURE_WRAP_S, GL_CLAMP);
    set_filters(GL_TEXTURE_1D, GL_LINEAR);
    glEnable(GL_TEXTURE_1D);
    expect_at(0.5f, 0, RED);
    MESA_DEPARTS("it strips borders");
    expect_at(0, 0, rgba(0.5, 0, 0.5, 1));
    glTexSubImage1D(GL_TEXTURE_1D, 0, 2, 1, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, (const Color[]){WHITE});
    expect_at(7, 0, rgba(1, 0.5, 0.5, 1));

    Color square[16];
    for (int i = 0; i < 16; i++)
        square[i] = i < 4 ? GREEN : RED;
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 4, 4, 1, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, square);
    glTexImage2D(GL_TEXTURE_2D, 1, GL_RGBA, 3, 3, 1, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, square + 4);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP);
    glEnable(GL_TEXTURE_2D);
    expect_at(0.5f, 0, rgba(0.5, 0.5, 0, 1));
}

TEST(levels_come_in_any_order_and_are_picked_by_size)
{
    static const Color colors[] = {RED, GREEN, BLUE, YELLOW, WHITE};
    glEnable(GL_TEXTURE_2D);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_NEAREST);
    for (int i = 0; i < 5; i++) {
        const int level = (const int[]){3, 0, 4, 1, 2}[i];
        fill_level(level, 16 >> level, colors[level]);
    }
    for (int level = 0; level < 5; level++) {
        draw_square(0, 0, (float)(16 >> level));
        expect_pixel(0, 0, colors[level]);
    }
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
    draw_square(0, 0, 11.3137f);
    assert_true(colors_agree(read_pixel(2, 2), rgba(0.5, 0.5, 0, 1), 32));
}

TEST(an_incomplete_texture_is_as_if_disabled_and_keeps_its_levels)
{
    glEnable(GL_TEXTURE_2D);
    fill_level(0, 2, RED);
    expect_at(0, 0, WHITE);
    fill_level(1, 1, GREEN);
    expect_at(0, 0, RED);
    fill_level(0, 8, BLUE);
    expect_at(0, 0, WHITE);
    fill_level(0, 2, YELLOW);
    draw_square(0, 0, 1);
    expect_pixel(0, 0, GREEN);
}

TEST(an_update_comes_between_the_draws_around_it)
{
    for (int size = 2; size <= 1024; size *= 512) {
        make_texture(GL_RGBA, size, size, NULL);
        glTexCoord2f(0.5f / (float)size, 0.5f / (float)size);
        for (int i = 0; i < 4; i++) {
            glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, &quarters[i]);
            glRecti(8 * i, 0, 8 * i + 8, 8);
        }
        for (int i = 0; i < 4; i++)
            expect_only(8 * i, 0, 8, 8, quarters[i]);
        clear_to(CLEAR);
    }
}

TEST(one_texture_serves_with_other_partners_and_parameters)
{
    make_texture(GL_RGBA, 2, 1, (const Color[]){WHITE, YELLOW});
    glMatrixMode(GL_TEXTURE);
    glTranslatef(1, 0, 0);
    draw_square(0, 0, 8);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    draw_square(8, 0, 8);
    for (int i = 0; i < 4; i++) {
        if (i == 2)
            make_texture(GL_RGBA, 1, 1, (const Color[]){WHITE});
        glActiveTexture(GL_TEXTURE1 + i / 2);
        make_texture(GL_RGBA, 1, 1, (const Color[]){i % 2 ? GREEN : RED});
        draw_square(16 + 8 * (float)i, 0, 8);
    }
    const Color expected[] = {WHITE, YELLOW, RED, GREEN, RED, GREEN};
    for (int i = 0; i < COUNT(expected); i++)
        expect_pixel(8 * i + 1, 4, expected[i]);
}

TEST(many_textures_and_updates_keep_their_order)
{
    GLuint textures[5];
    Color latest[COUNT(textures)], wanted[256];
    for (int i = 0; i < COUNT(textures); i++)
        textures[i] = make_texture(GL_RGBA, 1, 1, (latest[i] = quarters[i % 4], &latest[i]));
    for (int i = 0; i < 600; i++) {
        const uint32_t which = random_below(COUNT(textures)),
                       place = i < 256 ? (uint32_t)i : random_below(256);
        glBindTexture(GL_TEXTURE_2D, textures[which]);
        if (!random_below(8)) {
            latest[which] = random_below(UINT32_MAX);
            glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, &latest[which]);
        }
        draw_square((float)(place & 15) * 4, (float)(place >> 4) * 4, 4);
        wanted[place] = latest[which];
    }
    const Picture picture = take_picture();
    for (int i = 0; i < 256; i++)
        assert_int_equal(picture.pixels[i / 16 * 4 + 3][i % 16 * 4 + 3], wanted[i]);
}

TEST(copies_take_the_read_buffer_through_pixel_transfer)
{
    clear_to(BLUE);
    set_color(RED);
    glRecti(4, 4, 5, 5);
    set_color(WHITE);
    glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 4, 4, 2, 2, 0);
    glCopyTexImage1D(GL_TEXTURE_1D, 0, GL_LUMINANCE, 4, 4, 2, 0);
    glPixelTransferf(GL_GREEN_BIAS, 1);
    glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 1, 1, 4, 4, 1, 1);
    glPixelTransferf(GL_GREEN_BIAS, 0);
    set_filters(GL_TEXTURE_1D, GL_NEAREST);
    set_filters(GL_TEXTURE_2D, GL_NEAREST);

    glEnable(GL_TEXTURE_1D);
    expect_at(0.25f, 0, WHITE);
    expect_at(0.75f, 0, BLACK);
    glCopyTexSubImage1D(GL_TEXTURE_1D, 0, 1, 4, 4, 1);
    expect_at(0.75f, 0, WHITE);
    glEnable(GL_TEXTURE_2D);
    expect_at(0.25f, 0.25f, RED);
    expect_at(0.75f, 0.25f, BLUE);
    expect_at(0.75f, 0.75f, YELLOW);
}

TEST(new_storage_shows_no_old_memory)
{
    static Color texels[SIZE * SIZE];
    MESA_DEPARTS("it leaves new storage as it finds it, as the specification lets it");
    for (int i = 0; i < 4; i++) {
        const GLuint texture = make_texture(GL_RGBA, SIZE, SIZE, NULL);
        fill_window(WHITE);
        expect_window(CLEAR);
        memset(texels, 255, sizeof texels);
        glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, SIZE, SIZE, GL_RGBA, GL_UNSIGNED_BYTE, texels);
        fill_window(WHITE);
        glDeleteTextures(1, &texture);
        expect_window(WHITE);
    }
}

TEST(coordinates_are_generated_in_three_modes)
{
    make_texture(GL_RGBA, 2, 2, quarters);
    glEnable(GL_TEXTURE_GEN_S);
    glEnable(GL_TEXTURE_GEN_T);
    glTexGeni(GL_S, GL_TEXTURE_GEN_MODE, GL_OBJECT_LINEAR);
    glTexGenfv(GL_S, GL_OBJECT_PLANE, FLOATS(1.f / 32, 0, 0, 0));
    glTexGendv(GL_T, GL_EYE_PLANE, (const GLdouble[]){0, 1.0 / 32, 0, 0});
    glTranslatef(8, 8, 0);
    glRecti(0, 0, 32, 24);
    expect_only(8, 8, 16, 8, RED);
    expect_only(24, 16, 16, 16, WHITE);

    glTexGeni(GL_S, GL_TEXTURE_GEN_MODE, GL_SPHERE_MAP);
    glTexGeni(GL_T, GL_TEXTURE_GEN_MODE, GL_SPHERE_MAP);
    glMatrixMode(GL_PROJECTION);
    glTranslatef(0, 0, 1000);
    glMatrixMode(GL_MODELVIEW);
    glTranslatef(-8, -8, -1000);
    glNormal3f(0.6f, -0.48f, 0.64f);
    expect_at(0, 0, GREEN);
    expect_error(GL_INVALID_ENUM, glTexGeni(GL_R, GL_TEXTURE_GEN_MODE, GL_SPHERE_MAP));
}

TEST(coordinates_are_divided_by_q)
{
    make_texture(GL_RGBA, 2, 2, quarters);
    glTexCoord4f(3, 1, 0, 4);
    glRecti(0, 0, SIZE, SIZE);
    expect_window(GREEN);
}

TEST(objects_are_named_bound_and_deleted)
{
    GLuint names[2];
    GLboolean resident[2];
    GLfloat priority;
    glGenTextures(2, names);
    assert_false(glIsTexture(names[0]));
    glBindTexture(GL_TEXTURE_2D, names[0]);
    glBindTexture(GL_TEXTURE_1D, names[1]);
    assert_true(glIsTexture(names[0]) && glAreTexturesResident(2, names, resident));
    expect_error(GL_INVALID_OPERATION, glBindTexture(GL_TEXTURE_1D, names[0]));
    glPrioritizeTextures(2, names, FLOATS(0.25f, 7));
    glGetTexParameterfv(GL_TEXTURE_2D, GL_TEXTURE_PRIORITY, &priority);
    expect_near(priority, 0.25, 0);
    glDeleteTextures(2, names);
    assert_false(glIsTexture(names[0]));
    assert_int_equal(get_integer(GL_TEXTURE_BINDING_2D), 0);
    expect_error(GL_INVALID_VALUE, glAreTexturesResident(1, names, resident));
}

TEST(proxies_say_what_fits)
{
    const GLint most = get_integer(GL_MAX_TEXTURE_SIZE);
    GLint width;
    glTexImage2D(GL_PROXY_TEXTURE_2D, 0, GL_RGB, most, 2, 0, GL_RGB, GL_UNSIGNED_BYTE, NULL);
    glGetTexLevelParameteriv(GL_PROXY_TEXTURE_2D, 0, GL_TEXTURE_WIDTH, &width);
    assert_int_equal(width, most);
    glTexImage2D(GL_PROXY_TEXTURE_2D, 0, GL_RGB, 2 * most, 2, 0, GL_RGB, GL_UNSIGNED_BYTE, NULL);
    glGetTexLevelParameteriv(GL_PROXY_TEXTURE_2D, 0, GL_TEXTURE_WIDTH, &width);
    assert_int_equal(width, 0);
}

TEST(bad_images_are_refused_and_change_nothing)
{
    const GLenum type = GL_UNSIGNED_BYTE;
    make_texture(GL_RGBA, 2, 2, quarters);

    expect_error(GL_INVALID_VALUE, glTexImage2D(GL_TEXTURE_2D, -1, GL_RGB, 1, 1, 0, GL_RGB, type, NULL));
    expect_error(GL_INVALID_VALUE, glTexImage2D(GL_TEXTURE_2D, 0, 5, 1, 1, 0, GL_RGB, type, NULL));
    expect_error(GL_INVALID_VALUE, glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 6, 6, 2, GL_RGB, type, NULL));
    expect_error(GL_INVALID_ENUM, glTexImage2D(GL_TEXTURE_1D, 0, GL_RGB, 1, 1, 0, GL_RGB, type, NULL));
    expect_error(GL_INVALID_VALUE, glTexSubImage2D(GL_TEXTURE_2D, 0, 1, 1, 2, 1, GL_RGB, type, quarters));
    expect_error(GL_INVALID_OPERATION, glTexSubImage2D(GL_TEXTURE_2D, 1, 0, 0, 1, 1, GL_RGB, type, quarters));
    expect_error(GL_INVALID_ENUM,
                 glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR_MIPMAP_LINEAR));
    MESA_DEPARTS("it overruns its stack on so large an image");
    expect_error(GL_INVALID_VALUE,
                 glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 1 << 30, 1 << 30, 0, GL_RGB, type, NULL));
    expect_at(0.75f, 0.25f, GREEN);
}

/* So large an image is uploaded in bands. Its width divides no band evenly. */
TEST(a_very_large_image_arrives_whole)
{
    enum { WIDTH = 2000, HEIGHT = 1601, SKIPPED = 3 };
    static Color given[HEIGHT + SKIPPED][WIDTH], read[HEIGHT][WIDTH];
    for (Color y = 0; y < HEIGHT + SKIPPED; y++)
        for (Color x = 0; x < WIDTH; x++)
            given[y][x] = y << 16 | x;
    make_texture(GL_RGBA8, WIDTH, HEIGHT, *given);
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, read);
    assert_true(!memcmp(read, given, sizeof read));

    glPixelStorei(GL_UNPACK_SKIP_ROWS, SKIPPED);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 1, WIDTH, HEIGHT - 1, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, given);
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, read);
    assert_true(!memcmp(read[0], given[0], sizeof *read));
    assert_true(!memcmp(read[1], given[SKIPPED], sizeof read - sizeof *read));
}
