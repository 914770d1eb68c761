/* The effect of each extension to texturing. */
#include <string.h>

#include "gl/extensions/extension.h"

#define TEXELS(...) GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, ((const Color[]){__VA_ARGS__})

static const Color quarters[] = {RED, GREEN, BLUE, WHITE};

static void expect_at(float s, float t, float r, Color color)
{
    glTexCoord3f(s, t, r);
    glRecti(0, 0, 4, 4);
    expect_pixel(1, 1, color);
}

static void expect_wrapped(GLint mode, GLint filter, float s, Color color)
{
    make_texture(GL_RGBA, 2, 2, quarters);
    set_filters(GL_TEXTURE_2D, filter);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, mode);
    glTexParameterfv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, FLOATS(0.2f, 0.4f, 0.6f, 0.8f));
    expect_at(s, 0.25f, 0, color);
}

EXTENSION(EXT_texture_edge_clamp)
{
    expect_wrapped(GL_CLAMP_TO_EDGE, GL_LINEAR, 2, GREEN);
}

EXTENSION(SGIS_texture_edge_clamp)
{
    expect_wrapped(GL_CLAMP_TO_EDGE_SGIS, GL_LINEAR, 0, RED);
}

EXTENSION(ARB_texture_border_clamp)
{
    expect_wrapped(GL_CLAMP_TO_BORDER, GL_NEAREST, 1.1f, rgba(0.2, 0.4, 0.6, 0.8));
}

EXTENSION(ARB_texture_mirrored_repeat)
{
    expect_wrapped(GL_MIRRORED_REPEAT, GL_NEAREST, 1.25f, GREEN);
}

EXTENSION(EXT_texture)
{
    GLint bits;
    make_texture(GL_INTENSITY8_EXT, 1, 1, (const Color[]){0x80000000});
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_REPLACE_EXT);
    expect_at(0, 0, 0, 0x80808080);
    glGetTexLevelParameteriv(GL_TEXTURE_2D, 0, GL_TEXTURE_INTENSITY_SIZE_EXT, &bits);
    assert_int_equal(bits, 8);
}

EXTENSION(EXT_subtexture)
{
    make_texture(GL_RGBA, 2, 2, quarters);
    glTexSubImage2DEXT(GL_TEXTURE_2D, 0, 1, 0, 1, 1, TEXELS(YELLOW));
    expect_at(0.75f, 0.25f, 0, YELLOW);
}

EXTENSION(EXT_copy_texture)
{
    make_texture(GL_RGBA, 2, 2, quarters);
    clear_to(YELLOW);
    glCopyTexImage2DEXT(GL_TEXTURE_2D, 0, GL_RGB, 0, 0, 4, 4, 0);
    clear_to(BLUE);
    glCopyTexSubImage2DEXT(GL_TEXTURE_2D, 0, 2, 2, 0, 0, 2, 2);
    expect_at(0.25f, 0.25f, 0, YELLOW);
    expect_at(0.75f, 0.75f, 0, BLUE);
}

EXTENSION(EXT_texture_object)
{
    const GLuint red = make_texture(GL_RGBA, 1, 1, quarters);
    make_texture(GL_RGBA, 1, 1, quarters + 1);
    glBindTextureEXT(GL_TEXTURE_2D, red);
    expect_at(0, 0, 0, RED);
    glDeleteTexturesEXT(1, &red);
    assert_false(glIsTextureEXT(red));
    expect_at(0, 0, 0, WHITE);
}

EXTENSION(EXT_texture3D)
{
    glPixelStorei(GL_UNPACK_IMAGE_HEIGHT, 2);
    glPixelStorei(GL_UNPACK_SKIP_IMAGES, 1);
    glTexImage3DEXT(GL_TEXTURE_3D, 0, GL_RGBA, 1, 1, 2, 0, TEXELS(0, 0, RED, 0, BLUE));
    set_filters(GL_TEXTURE_3D, GL_LINEAR);
    glEnable(GL_TEXTURE_3D);
    expect_at(0.5f, 0.5f, 0.5f, rgba(0.5, 0, 0.5, 1));
    glTexSubImage3DEXT(GL_TEXTURE_3D, 0, 0, 0, 1, 1, 1, 1, TEXELS(0, 0, GREEN));
    clear_to(YELLOW);
    glCopyTexSubImage3D(GL_TEXTURE_3D, 0, 0, 0, 0, 0, 0, 1, 1);
    expect_at(0.5f, 0.5f, 0.75f, GREEN);
    expect_at(0.5f, 0.5f, 0.25f, YELLOW);
}

static const Color faces[] = {RED, GREEN, BLUE, YELLOW, WHITE, BLACK};

static void make_cube(void)
{
    for (int i = 0; i < 6; i++)
        glTexImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X + i, 0, GL_RGBA, 1, 1, 0, TEXELS(faces[i]));
    set_filters(GL_TEXTURE_CUBE_MAP, GL_NEAREST);
    glEnable(GL_TEXTURE_CUBE_MAP);
}

EXTENSION(ARB_texture_cube_map)
{
    make_cube();
    for (int i = 0; i < 6; i++) {
        float direction[] = {0.1f, 0.1f, 0.1f};
        direction[i / 2] = i % 2 ? -1 : 1;
        expect_at(direction[0], direction[1], direction[2], faces[i]);
    }
    expect_error(GL_INVALID_VALUE,
                 glTexImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X, 0, GL_RGBA, 2, 1, 0, TEXELS(0, 0)));
}

EXTENSION(EXT_texture_cube_map)
{
    make_cube();
    glMatrixMode(GL_PROJECTION);
    glTranslatef(0, 0, 1000);
    glMatrixMode(GL_MODELVIEW);
    glTranslatef(0, 0, -1000);
    glNormal3f(0, -0.6f, 0.8f);
    for (int i = 0; i < 6; i++) {
        glTexGeni(GL_S + i % 3, GL_TEXTURE_GEN_MODE, i < 3 ? GL_NORMAL_MAP : GL_REFLECTION_MAP);
        glEnable(GL_TEXTURE_GEN_S + i % 3);
        if (i % 3 == 2)
            expect_at(0, 0, 0, i < 3 ? WHITE : YELLOW);
    }
}

EXTENSION(ARB_texture_rectangle)
{
    glTexImage2D(GL_TEXTURE_RECTANGLE, 0, GL_RGBA, 3, 1, 0, TEXELS(RED, GREEN, BLUE));
    glEnable(GL_TEXTURE_RECTANGLE);
    expect_at(2.5f, 0.5f, 0, BLUE);
    expect_at(1, 0.5f, 0, rgba(0.5, 0.5, 0, 1));
    expect_error(GL_INVALID_ENUM, glTexParameteri(GL_TEXTURE_RECTANGLE, GL_TEXTURE_WRAP_S, GL_REPEAT));
}

EXTENSION(ARB_texture_non_power_of_two)
{
    make_texture(GL_RGBA, 3, 1, quarters);
    glTexImage2D(GL_TEXTURE_2D, 1, GL_RGBA, 1, 1, 0, TEXELS(YELLOW));
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_NEAREST);
    expect_at(1.5f, 0, 0, GREEN);
    draw_square(0, 0, 1);
    expect_pixel(0, 0, YELLOW);
}

/* Levels of 8, 4, 2 and 1, in the quarters' colours. */
static void make_pyramid(void)
{
    Color texels[64];
    for (int level = 0; level < 4; level++) {
        for (int i = 0; i < COUNT(texels); i++)
            texels[i] = quarters[level];
        glTexImage2D(GL_TEXTURE_2D, level, GL_RGBA, 8 >> level, 8 >> level, 0, GL_RGBA,
                     GL_UNSIGNED_INT_8_8_8_8, texels);
    }
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_NEAREST);
    glEnable(GL_TEXTURE_2D);
}

static void expect_level(float side, int level)
{
    draw_square(0, 0, side);
    expect_pixel(0, 0, quarters[level]);
}

EXTENSION(SGIS_texture_lod)
{
    make_pyramid();
    glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MAX_LOD, 1);
    expect_level(1, 1);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_BASE_LEVEL, 1);
    expect_level(1, 2);
    expect_level(16, 1);
    glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MIN_LOD, 1);
    expect_level(16, 2);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, 1);
    expect_level(1, 1);
}

EXTENSION(EXT_texture_lod_bias)
{
    make_pyramid();
    glTexEnvf(GL_TEXTURE_FILTER_CONTROL, GL_TEXTURE_LOD_BIAS, 2);
    expect_level(8, 2);
    glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_LOD_BIAS, -1);
    expect_level(8, 1);
}

EXTENSION(EXT_texture_filter_anisotropic)
{
    make_pyramid();
    glScalef(1, 0.125f, 1);
    expect_level(8, 3);
    glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MAX_ANISOTROPY_EXT, 16);
    draw_square(0, 0, 8);
    assert_false(colors_agree(read_pixel(0, 0), WHITE, 100));
    expect_error(GL_INVALID_VALUE, glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MAX_ANISOTROPY_EXT, 0.5f));
}

EXTENSION(SGIS_generate_mipmap)
{
    glTexParameteri(GL_TEXTURE_2D, GL_GENERATE_MIPMAP, GL_TRUE);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 2, 2, 0, TEXELS(RED, GREEN, BLUE, WHITE));
    glEnable(GL_TEXTURE_2D);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 1, 1, 1, 1, TEXELS(RED));
    draw_square(0, 0, 1);
    expect_pixel(0, 0, rgba(0.5, 0.25, 0.25, 1));

    GLfloat depth;
    glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT, 2, 1, 0, GL_DEPTH_COMPONENT, GL_FLOAT,
                 FLOATS(0.25f, 0.75f));
    glGetTexImage(GL_TEXTURE_2D, 1, GL_DEPTH_COMPONENT, GL_FLOAT, &depth);
    expect_near(depth, 0.5, on_mesa() /* which takes one texel */ ? 0.26 : 1e-4);
}

EXTENSION(ARB_multitexture)
{
    GLfloat vertices[4][2 + 8];
    assert_int_equal(get_integer(GL_MAX_TEXTURE_UNITS), 8);
    glVertexPointer(2, GL_FLOAT, sizeof *vertices, vertices);
    for (int unit = 0; unit < 8; unit++) {
        glActiveTextureARB(GL_TEXTURE0 + unit);
        make_texture(GL_RGB, 2, 1, (const Color[]){0x01000000u << unit, 0x00010000u << unit});
        glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_ADD);
        glMultiTexCoord2fARB(GL_TEXTURE0 + unit, 0x35 >> unit & 1 ? 0.25f : 0.75f, 0);
        for (int i = 0; i < 4; i++)
            vertices[i][2 + unit] = unit < 4 ? 0.25f : 0.75f;
        glClientActiveTextureARB(GL_TEXTURE0 + unit);
        glTexCoordPointer(1, GL_FLOAT, sizeof *vertices, &vertices[0][2 + unit]);
        glEnableClientState(GL_TEXTURE_COORD_ARRAY);
    }
    set_color(BLACK);
    glRecti(0, 0, SIZE, SIZE);
    expect_window(0x35ca00ff);
    for (int i = 0; i < 4; i++)
        memcpy(vertices[i], FLOATS(i == 1 || i == 2 ? SIZE : 0, i >= 2 ? SIZE : 0), 2 * sizeof(GLfloat));
    glEnableClientState(GL_VERTEX_ARRAY);
    glDrawArrays(GL_QUADS, 0, 4);
    expect_window(0x0ff000ff);
}

/* The texture is (0.8, 0.6, 0.2, 0.4), the primary colour (0.6, 0.8, 0.4, 0.8), the constant (0.2, 0.4, 1,
 * 0.6). */
static void start_combining(GLint mode)
{
    make_texture(GL_RGBA, 1, 1, (const Color[]){rgba(0.8, 0.6, 0.2, 0.4)});
    glColor4f(0.6f, 0.8f, 0.4f, 0.8f);
    glTexEnvfv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR, FLOATS(0.2f, 0.4f, 1, 0.6f));
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, mode);
}

static void expect_with(GLenum name, GLint value, double red, double green, double blue, double alpha)
{
    test_case("0x%x set to 0x%x", name, value);
    glTexEnvi(GL_TEXTURE_ENV, name, value);
    expect_at(0, 0, 0, rgba(red, green, blue, alpha));
}

EXTENSION(EXT_texture_env_add)
{
    start_combining(GL_MODULATE);
    expect_with(GL_TEXTURE_ENV_MODE, GL_ADD, 1, 1, 0.6, 0.32);
}

EXTENSION(ARB_texture_env_add)
{
    check_EXT_texture_env_add();
}

EXTENSION(EXT_texture_env_combine)
{
    start_combining(GL_COMBINE);
    expect_with(GL_COMBINE_RGB, GL_MODULATE, 0.48, 0.48, 0.08, 0.32);
    expect_with(GL_ALPHA_SCALE, 2, 0.48, 0.48, 0.08, 0.64);
    expect_with(GL_COMBINE_RGB, GL_ADD_SIGNED, 0.9, 0.9, 0.1, 0.64);
    expect_with(GL_COMBINE_RGB, GL_INTERPOLATE, 0.72, 0.68, 0.28, 0.64);
    expect_with(GL_COMBINE_ALPHA, GL_REPLACE, 0.72, 0.68, 0.28, 0.8);
    expect_with(GL_SOURCE1_RGB, GL_CONSTANT, 0.56, 0.52, 0.52, 0.8);
    expect_with(GL_OPERAND0_RGB, GL_ONE_MINUS_SRC_ALPHA, 0.44, 0.52, 0.76, 0.8);
    expect_error(GL_INVALID_VALUE, glTexEnvf(GL_TEXTURE_ENV, GL_RGB_SCALE, 3));
}

EXTENSION(ARB_texture_env_combine)
{
    start_combining(GL_COMBINE);
    expect_with(GL_COMBINE_RGB, GL_SUBTRACT, 0.2, 0, 0, 0.32);
    expect_with(GL_OPERAND1_RGB, GL_ONE_MINUS_SRC_COLOR, 0.4, 0.4, 0, 0.32);
}

EXTENSION(ARB_texture_env_dot3)
{
    start_combining(GL_COMBINE);
    expect_with(GL_COMBINE_RGB, GL_DOT3_RGB, 0.36, 0.36, 0.36, 0.32);
    glTexEnvi(GL_TEXTURE_ENV, GL_RGB_SCALE, 2);
    MESA_DEPARTS("it does not scale the alpha of a dot product by GL_RGB_SCALE");
    expect_with(GL_COMBINE_RGB, GL_DOT3_RGBA, 0.72, 0.72, 0.72, 0.72);
}

EXTENSION(EXT_texture_env_dot3)
{
    start_combining(GL_COMBINE);
    glTexEnvi(GL_TEXTURE_ENV, GL_RGB_SCALE, 2);
    expect_with(GL_COMBINE_RGB, GL_DOT3_RGBA_EXT, 0.36, 0.36, 0.36, 0.36);
}

EXTENSION(ARB_texture_env_crossbar)
{
    start_combining(GL_COMBINE);
    glActiveTexture(GL_TEXTURE2);
    make_texture(GL_RGB, 1, 1, (const Color[]){YELLOW});
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_COMBINE);
    expect_with(GL_SOURCE1_RGB, GL_TEXTURE0, 0.8, 0.6, 0, 0.32);
}

static void make_depth_texture(void)
{
    glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT24, 2, 1, 0, GL_DEPTH_COMPONENT, GL_FLOAT,
                 FLOATS(0.25f, 0.75f));
    set_filters(GL_TEXTURE_2D, GL_NEAREST);
    glEnable(GL_TEXTURE_2D);
}

EXTENSION(ARB_depth_texture)
{
    make_depth_texture();
    expect_at(0.25f, 0, 0, 0x404040ff);
    set_filters(GL_TEXTURE_2D, GL_LINEAR);
    glTexParameteri(GL_TEXTURE_2D, GL_DEPTH_TEXTURE_MODE, GL_INTENSITY);
    expect_at(0.5f, 0.5f, 0, 0x80808080);
    glClearDepth(0.125);
    clear_to(CLEAR);
    glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 8, 8, 2, 1);
    glTexParameteri(GL_TEXTURE_2D, GL_DEPTH_TEXTURE_MODE, GL_ALPHA);
    expect_at(0.5f, 0.5f, 0, 0xffffff20);
}

EXTENSION(ARB_shadow)
{
    make_depth_texture();
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_R_TO_TEXTURE);
    expect_at(0.25f, 0, 0.5f, BLACK);
    expect_at(0.75f, 0, 0.5f, WHITE);
}

EXTENSION(EXT_shadow_funcs)
{
    make_depth_texture();
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_R_TO_TEXTURE);
    for (int bits = 0; bits < 8; bits++) {
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_FUNC, GL_NEVER + bits);
        expect_at(0.75f, 0, 0.5f, bits & 1 ? WHITE : BLACK);
        expect_at(0.25f, 0, 0.5f, bits & 4 ? WHITE : BLACK);
    }
}

/* Red and blue, then the four codes along each row. */
static const GLubyte block[] = {0x00, 0xf8, 0x1f, 0x00, 0xe4, 0xe4, 0xe4, 0xe4};

EXTENSION(EXT_texture_compression_s3tc)
{
    static const struct {
        GLenum format;
        GLubyte alpha[8];
        double third_alpha;
    } formats[] = {{GL_COMPRESSED_RGB_S3TC_DXT1_EXT, {0}, 1},
                   {GL_COMPRESSED_RGBA_S3TC_DXT1_EXT, {0}, 1},
                   {GL_COMPRESSED_RGBA_S3TC_DXT3_EXT, {0x00, 0x06}, 0.4},
                   {GL_COMPRESSED_RGBA_S3TC_DXT5_EXT, {210, 0, 0xc0}, 150.0 / 255}};
    glEnable(GL_TEXTURE_2D);
    set_filters(GL_TEXTURE_2D, GL_NEAREST);
    for (int i = 0; i < COUNT(formats); i++) {
        GLubyte data[16];
        const GLsizei size = i < 2 ? 8 : 16;
        test_case("format 0x%x", formats[i].format);
        memcpy(data, formats[i].alpha, 8);
        memcpy(data + size - 8, block, 8);
        glCompressedTexImage2D(GL_TEXTURE_2D, 0, formats[i].format, 4, 4, 0, size, data);
        expect_at(0.6f, 0.1f, 0, rgba(2.0 / 3, 0, 1.0 / 3, formats[i].third_alpha));

        glTexImage2D(GL_TEXTURE_2D, 0, (GLint)formats[i].format, 2, 2, 0, TEXELS(RED, RED, BLUE, BLUE));
        expect_at(0.1f, 0.1f, 0, RED);
        expect_at(0.1f, 0.9f, 0, BLUE);
    }
    glCompressedTexImage2D(GL_TEXTURE_2D, 0, formats[1].format, 4, 4, 0, 8,
                           BYTES(0, 0, 255, 255, 255, 255, 255, 255));
    expect_at(0, 0, 0, CLEAR);
}

EXTENSION(ARB_texture_compression)
{
    const GLenum format = GL_COMPRESSED_RGB_S3TC_DXT1_EXT;
    GLubyte again[16];
    GLint size;
    make_texture(GL_COMPRESSED_RGB, 1, 1, (const Color[]){GREEN});
    expect_at(0, 0, 0, GREEN);
    glCompressedTexImage2DARB(GL_TEXTURE_2D, 0, format, 8, 4, 0, 16, (const GLubyte[16]){0});
    glNewList(1, GL_COMPILE);
    glCompressedTexSubImage2DARB(GL_TEXTURE_2D, 0, 4, 0, 4, 4, format, 8, block);
    glEndList();
    glCallList(1);
    expect_at(0.55f, 0, 0, RED);
    glGetTexLevelParameteriv(GL_TEXTURE_2D, 0, GL_TEXTURE_COMPRESSED_IMAGE_SIZE, &size);
    assert_int_equal(size, 16);
    glGetCompressedTexImageARB(GL_TEXTURE_2D, 0, again);
    assert_memory_equal(again + 8, block, 8);
    expect_error(GL_INVALID_VALUE, glCompressedTexImage2D(GL_TEXTURE_2D, 0, format, 8, 4, 0, 8, block));
    expect_error(GL_INVALID_OPERATION,
                 glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 2, 0, 4, 4, format, 8, block));
    expect_error(GL_INVALID_ENUM, glCompressedTexImage1D(GL_TEXTURE_1D, 0, format, 4, 0, 8, block));
}

static void make_paletted(void)
{
    glTexImage2D(GL_TEXTURE_2D, 0, GL_COLOR_INDEX8_EXT, 2, 1, 0, GL_COLOR_INDEX, GL_UNSIGNED_BYTE,
                 BYTES(2, 5));
    glColorTableEXT(GL_TEXTURE_2D, GL_RGBA, 4, TEXELS(RED, GREEN, BLUE, WHITE));
    set_filters(GL_TEXTURE_2D, GL_LINEAR);
    glEnable(GL_TEXTURE_2D);
}

EXTENSION(EXT_paletted_texture)
{
    Color table[4];
    GLubyte indexes[4];
    GLint width;
    make_paletted();
    expect_at(0.5f, 0.5f, 0, rgba(0, 0.5, 0.5, 1));
    glColorSubTableEXT(GL_TEXTURE_2D, 2, 1, TEXELS(YELLOW));
    expect_at(0.25f, 0.5f, 0, YELLOW);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_COLOR_INDEX, GL_UNSIGNED_BYTE, BYTES(0));
    expect_at(0.25f, 0.5f, 0, RED);

    glGetColorTableEXT(GL_TEXTURE_2D, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, table);
    glGetColorTableParameterivEXT(GL_TEXTURE_2D, GL_COLOR_TABLE_WIDTH, &width);
    glGetTexImage(GL_TEXTURE_2D, 0, GL_COLOR_INDEX, GL_UNSIGNED_BYTE, indexes);
    assert_true(width == 4 && table[2] == YELLOW && indexes[1] == 5);
    expect_error(GL_INVALID_VALUE, glColorTableEXT(GL_TEXTURE_2D, GL_RGBA, 3, TEXELS(0, 0, 0)));
    expect_error(GL_INVALID_VALUE, glColorSubTableEXT(GL_TEXTURE_2D, 3, 2, TEXELS(0, 0)));
}

EXTENSION(EXT_shared_texture_palette)
{
    make_paletted();
    glColorTableEXT(GL_SHARED_TEXTURE_PALETTE_EXT, GL_RGB, 2, TEXELS(YELLOW, RED));
    expect_at(0.25f, 0.5f, 0, BLUE);
    glEnable(GL_SHARED_TEXTURE_PALETTE_EXT);
    expect_at(0.25f, 0.5f, 0, YELLOW);
}

EXTENSION(IBM_texture_mirrored_repeat)
{
    expect_wrapped(GL_MIRRORED_REPEAT_IBM, GL_NEAREST, 1.25f, GREEN);
}

EXTENSION(EXT_texture_rectangle)
{
    check_ARB_texture_rectangle();
}

EXTENSION(NV_texture_rectangle)
{
    check_ARB_texture_rectangle();
}

EXTENSION(NV_texgen_reflection)
{
    make_cube();
    for (int i = 0; i < 3; i++) {
        glTexGeni(GL_S + i, GL_TEXTURE_GEN_MODE, GL_NORMAL_MAP_NV);
        glEnable(GL_TEXTURE_GEN_S + i);
    }
    glNormal3f(0, -1, 0);
    fill_window(WHITE);
    expect_window(faces[3]);
}

EXTENSION(S3_s3tc)
{
    static const GLenum formats[] = {GL_RGB_S3TC, GL_RGB4_S3TC, GL_RGBA_S3TC, GL_RGBA4_S3TC};
    Color texels[16];
    for (int i = 0; i < COUNT(texels); i++)
        texels[i] = 0x00ff0088;
    for (int i = 0; i < COUNT(formats); i++) {
        GLint compressed = GL_FALSE;
        test_case("format 0x%x", formats[i]);
        make_texture((GLint)formats[i], 4, 4, texels);
        glGetTexLevelParameteriv(GL_TEXTURE_2D, 0, GL_TEXTURE_COMPRESSED, &compressed);
        assert_true(compressed);
        fill_window(WHITE);
        expect_window(i < 2 ? GREEN : *texels);
    }
}
