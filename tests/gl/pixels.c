/* Pixel rectangles, bitmaps and the raster position (sections 2.13, 3.6, 3.7 and 4.3). */
#include <string.h>

#include "support/window.h"

static const Color quarters[] = {RED, GREEN, BLUE, WHITE};

static void draw_quarters(void)
{
    glDrawPixels(2, 2, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, quarters);
}

TEST(every_format_and_type_is_read_and_drawn_again)
{
    static const struct {
        GLenum format;
        Color result;
    } formats[] = {
        {GL_RGBA, 0x20406080},  {GL_RGB, 0x204060ff},       {GL_RED, 0x200000ff},
        {GL_GREEN, 0x004000ff}, {GL_BLUE, 0x000060ff},      {GL_ALPHA, 0x00000080},
        {GL_BGRA, 0x20406080},  {GL_LUMINANCE, 0xc0c0c0ff}, {GL_LUMINANCE_ALPHA, 0xc0c0c080},
    };
    glRasterPos2i(8, 8);
    for (int i = 0; i < COUNT(formats) * 7; i++) {
        const GLenum format = formats[i / 7].format, type = GL_BYTE + i % 7;
        GLuint data[3 * 3 * 4];
        test_case("format 0x%x, type 0x%x", format, type);
        clear_to(0x20406080);
        glReadPixels(0, 0, 3, 3, format, type, data);
        clear_to(WHITE);
        glDrawPixels(3, 3, format, type, data);
        expect_only(8, 8, 3, 3, formats[i / 7].result);
    }
}

TEST(unpacking_skips_aligns_and_swaps)
{
    GLushort data[3][12] = {{0}};
    memcpy(&data[1][3], (const GLushort[]){0x00ff, 0, 0, 0, 0x0080, 0}, 12);
    memcpy(&data[2][3], (const GLushort[]){0, 0, 0x00ff, 0, 0, 0xffff}, 12);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, 3);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 8);
    glPixelStorei(GL_UNPACK_SKIP_ROWS, 1);
    glPixelStorei(GL_UNPACK_SKIP_PIXELS, 1);
    glDrawPixels(2, 2, GL_RGB, GL_UNSIGNED_SHORT, data);
    expect_pixel(0, 0, rgba(1 / 257.0, 0, 0, 1));
    expect_pixel(1, 1, BLUE);
    expect_error(GL_INVALID_VALUE, glPixelStorei(GL_UNPACK_ALIGNMENT, 3));

    MESA_DEPARTS("it swaps the bytes of the pixels skipped, in place of the last ones");
    glPixelStorei(GL_UNPACK_SWAP_BYTES, GL_TRUE);
    glDrawPixels(2, 2, GL_RGB, GL_UNSIGNED_SHORT, data);
    expect_pixel(0, 0, RED);
    expect_pixel(1, 0, 0x008000ff);
    expect_pixel(0, 1, BLUE);
}

TEST(packing_writes_only_its_pixels)
{
    GLubyte data[3][12], wanted[3][12];
    memset(data, 7, sizeof data);
    memset(wanted, 7, sizeof wanted);
    memcpy(&wanted[1][3], BYTES(255, 0, 0, 0, 255, 0), 6);
    memcpy(&wanted[2][3], BYTES(0, 0, 255, 255, 255, 255), 6);
    draw_quarters();
    glPixelStorei(GL_PACK_ROW_LENGTH, 3);
    glPixelStorei(GL_PACK_SKIP_ROWS, 1);
    glPixelStorei(GL_PACK_SKIP_PIXELS, 1);
    glReadPixels(0, 0, 2, 2, GL_RGB, GL_UNSIGNED_BYTE, data);
    assert_memory_equal(data, wanted, sizeof data);
}

TEST(zoom_magnifies_and_mirrors)
{
    glRasterPos2i(20, 20);
    glPixelZoom(-4, 3);
    draw_quarters();
    expect_only(16, 20, 4, 3, RED);
    expect_only(12, 23, 4, 3, WHITE);
}

TEST(scale_and_bias_come_before_the_maps)
{
    GLushort map[4];
    glPixelTransferf(GL_RED_SCALE, 0.25f);
    glPixelTransferf(GL_RED_BIAS, 0.4f);
    glDrawPixels(1, 1, GL_RGB, GL_FLOAT, FLOATS(1, 0, 0));
    glPixelMapfv(GL_PIXEL_MAP_R_TO_R, 4, FLOATS(0, 0, 0.2f, 1));
    glPixelMapusv(GL_PIXEL_MAP_B_TO_B, 1, (const GLushort[]){0xffff});
    glPixelMapuiv(GL_PIXEL_MAP_A_TO_A, 2, (const GLuint[]){0, 0x80000000});
    glPixelTransferi(GL_MAP_COLOR, GL_TRUE);
    glRasterPos2i(1, 0);
    glDrawPixels(1, 1, GL_RGB, GL_FLOAT, FLOATS(1, 0, 0));
    glPixelTransferi(GL_MAP_COLOR, GL_FALSE);
    glPixelTransferf(GL_RED_SCALE, 1);
    glPixelTransferf(GL_RED_BIAS, 0);
    expect_pixel(0, 0, rgba(0.65, 0, 0, 1));

    glGetPixelMapusv(GL_PIXEL_MAP_R_TO_R, map);
    assert_int_equal(map[2], 13107);
    MESA_DEPARTS("an alpha of one comes out of this map as zero");
    expect_pixel(1, 0, rgba(0.2, 0, 1, 0.5));
    expect_error(GL_INVALID_VALUE, glPixelMapfv(GL_PIXEL_MAP_I_TO_R, 3, FLOATS(0, 0, 0)));
}

TEST(indexes_are_shifted_offset_and_looked_up)
{
    MESA_DEPARTS("it does not draw colour indexes as the maps say");
    glPixelMapfv(GL_PIXEL_MAP_I_TO_G, 4, FLOATS(0, 0.2f, 0, 1));
    glPixelMapfv(GL_PIXEL_MAP_I_TO_A, 1, FLOATS(1));
    glPixelTransferi(GL_INDEX_SHIFT, 1);
    glPixelTransferi(GL_INDEX_OFFSET, 5);
    glDrawPixels(2, 1, GL_COLOR_INDEX, GL_UNSIGNED_BYTE, BYTES(0, 1));
    expect_pixel(0, 0, rgba(0, 0.2, 0, 1));
    expect_pixel(1, 0, GREEN);
    glDrawPixels(2, 1, GL_COLOR_INDEX, GL_BITMAP, BYTES(0x80));
    expect_pixel(0, 0, GREEN);
    expect_error(GL_INVALID_OPERATION, glReadPixels(0, 0, 1, 1, GL_COLOR_INDEX, GL_INT, &(GLint){0}));
}

TEST(depth_pixels_are_tested_and_take_the_raster_color)
{
    glEnable(GL_DEPTH_TEST);
    fill_at_depth(RED, 0.5f);
    set_color(GREEN);
    glRasterPos2i(0, 0);
    glPixelTransferf(GL_DEPTH_SCALE, 0.5f);
    glPixelTransferf(GL_DEPTH_BIAS, 0.125f);
    glDrawPixels(2, 1, GL_DEPTH_COMPONENT, GL_FLOAT, FLOATS(0.25f, 1));
    glPixelTransferf(GL_DEPTH_SCALE, 1);
    glPixelTransferf(GL_DEPTH_BIAS, 0);
    expect_only(0, 0, 1, 1, GREEN);
    expect_near(read_depth(0, 0), 0.25, 1e-5);
    glRasterPos2i(9, 9);
    glCopyPixels(0, 0, 1, 1, GL_DEPTH);
    expect_near(read_depth(9, 9), 0.25, 1e-5);
}

TEST(stencil_pixels_are_mapped_and_masked)
{
    GLubyte bits = 0;
    glStencilMask(0x7f);
    glDrawPixels(2, 1, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, BYTES(0xa5, 0x12));
    assert_int_equal(read_stencil(0, 0), 0x25);
    expect_window(CLEAR);

    MESA_DEPARTS("it copies stencil indexes unmapped, and cannot read them as a bitmap");
    glPixelMapuiv(GL_PIXEL_MAP_S_TO_S, 2, (const GLuint[]){33, 44});
    glPixelTransferi(GL_MAP_STENCIL, GL_TRUE);
    glRasterPos2i(9, 9);
    glCopyPixels(0, 0, 2, 1, GL_STENCIL);
    glPixelTransferi(GL_MAP_STENCIL, GL_FALSE);
    assert_int_equal(read_stencil(9, 9), 44);
    assert_int_equal(read_stencil(10, 9), 33);

    glReadPixels(0, 0, 8, 1, GL_STENCIL_INDEX, GL_BITMAP, &bits);
    assert_int_equal(bits, 0x80);
}

TEST(a_copy_may_overlap_itself)
{
    draw_quarters();
    glRasterPos2i(1, 1);
    glCopyPixels(0, 0, 2, 2, GL_COLOR);
    expect_pixel(1, 1, RED);
    expect_pixel(2, 2, WHITE);
}

TEST(pixels_and_bitmaps_are_textured_fogged_and_tested)
{
    make_texture(GL_RGBA, 2, 1, (const Color[]){BLACK, YELLOW});
    glTexCoord2f(0.75f, 0);
    glEnable(GL_FOG);
    glFogi(GL_FOG_MODE, GL_LINEAR);
    glEnable(GL_SCISSOR_TEST);
    glScissor(0, 0, 1, SIZE);
    glRasterPos3f(0, 0, -0.25f);
    glTexCoord2f(0.25f, 0);
    MESA_DEPARTS("it does not fog pixels by the raster position");
    glDrawPixels(2, 1, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, (const Color[]){WHITE, WHITE});
    glBitmap(2, 1, 0, -1, 0, 0, BYTES(0xc0));
    expect_only(0, 0, 1, 2, rgba(0.75, 0.75, 0, 1));
}

TEST(a_bitmap_has_an_origin_and_moves_the_raster_position)
{
    enum { WIDTH = 37, HEIGHT = 19 };
    GLubyte bits[HEIGHT][8];
    GLfloat position[4];
    for (int i = 0; i < HEIGHT * 8; i++)
        bits[i / 8][i % 8] = (GLubyte)random_below(256);
    glPixelStorei(GL_UNPACK_SKIP_PIXELS, 3);
    for (int i = 0; i < 4; i++) {
        const bool lsb_first = i % 2, listed = i / 2;
        clear_to(CLEAR);
        glPixelStorei(GL_UNPACK_LSB_FIRST, lsb_first);
        set_color(RED);
        glRasterPos2i(10, 10);
        set_color(BLUE);
        if (listed)
            glNewList(1, GL_COMPILE);
        glBitmap(WIDTH, HEIGHT, 2, 3, 5, 6, *bits);
        if (listed) {
            glEndList();
            glPixelStorei(GL_UNPACK_LSB_FIRST, !lsb_first);
            glCallList(1);
        }
        const Picture picture = take_picture();
        for (int y = 0; y < HEIGHT; y++)
            for (int x = 3; x < WIDTH + 3; x++)
                assert_int_equal(picture.pixels[7 + y][5 + x],
                                 bits[y][x / 8] >> (lsb_first ? x % 8 : 7 - x % 8) & 1 ? RED : CLEAR);
        glGetFloatv(GL_CURRENT_RASTER_POSITION, position);
        expect_near(position[0], 15, 1e-4);
        expect_near(position[1], 16, 1e-4);
    }
}

TEST(a_clipped_raster_position_draws_nothing_but_one_moved_outside_does)
{
    glRasterPos2i(-1, 0);
    assert_int_equal(get_integer(GL_CURRENT_RASTER_POSITION_VALID), GL_FALSE);
    draw_quarters();
    expect_window(CLEAR);
    glRasterPos2i(0, 0);
    glBitmap(0, 0, 0, 0, -1, -1, NULL);
    draw_quarters();
    expect_only(0, 0, 1, 1, WHITE);
}

TEST(an_image_wider_than_any_texture_is_drawn)
{
    enum { WIDTH = 20000 };
    static GLubyte row[WIDTH];
    row[WIDTH - 1] = 255;
    glBitmap(0, 0, 0, 0, 5 - WIDTH, 0, NULL);
    MESA_DEPARTS("it cuts an image to its largest texture");
    glDrawPixels(WIDTH, 1, GL_RED, GL_UNSIGNED_BYTE, row);
    expect_only(4, 0, 1, 1, RED);
}

TEST(bad_rectangles_are_refused)
{
    expect_error(GL_INVALID_VALUE, glDrawPixels(-1, 1, GL_RGB, GL_FLOAT, quarters));
    expect_error(GL_INVALID_ENUM, glDrawPixels(1, 1, GL_RGB, GL_BITMAP, quarters));
    expect_error(GL_INVALID_ENUM, glDrawPixels(1, 1, GL_RGB, GL_DOUBLE, quarters));
    expect_error(GL_INVALID_OPERATION, glDrawPixels(1, 1, GL_RGBA, GL_UNSIGNED_SHORT_5_6_5, quarters));
    expect_error(GL_INVALID_ENUM, glCopyPixels(0, 0, 1, 1, GL_RGB));
    expect_error(GL_INVALID_VALUE, glBitmap(1, -1, 0, 0, 0, 0, NULL));
}
