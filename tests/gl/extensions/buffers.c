/* Pixel buffer objects, mapped ranges, vertex array objects and BGRA arrays. */
#include <string.h>

#include "gl/extensions/extension.h"

#define OFFSET(bytes) ((void *)(uintptr_t)(bytes)) /* NOLINT(performance-no-int-to-ptr): as GL takes it */
#define PACKED GL_RGBA, GL_UNSIGNED_INT_8_8_8_8

static const GLfloat square[] = {8, 8, 40, 8, 40, 40, 8, 40};
static const Color colors[] = {RED, GREEN, BLUE, YELLOW};

static GLuint make_buffer(GLenum target, GLsizeiptr size, const void *data)
{
    GLuint buffer;
    glGenBuffers(1, &buffer);
    glBindBuffer(target, buffer);
    glBufferData(target, size, data, GL_DYNAMIC_DRAW);
    return buffer;
}

EXTENSION(ARB_pixel_buffer_object)
{
    make_buffer(GL_PIXEL_UNPACK_BUFFER, sizeof colors, colors);
    glDrawPixels(1, 1, PACKED, OFFSET(4));
    expect_only(0, 0, 1, 1, GREEN);
    make_texture(GL_RGBA8, 1, 1, NULL);
    fill_window(WHITE);
    expect_window(RED);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, PACKED, OFFSET(8));
    fill_window(WHITE);

    Color read[2];
    make_buffer(GL_PIXEL_PACK_BUFFER, sizeof read, NULL);
    glReadPixels(0, 0, 1, 1, PACKED, OFFSET(4));
    glGetTexImage(GL_TEXTURE_2D, 0, PACKED, NULL);
    glGetBufferSubData(GL_PIXEL_PACK_BUFFER, 0, sizeof read, read);
    assert_true(read[0] == BLUE && read[1] == BLUE);
}

EXTENSION(EXT_pixel_buffer_object)
{
    const GLuint buffer = make_buffer(GL_PIXEL_UNPACK_BUFFER_EXT, sizeof colors, colors);
    glBindBuffer(GL_PIXEL_PACK_BUFFER_EXT, buffer);
    make_texture(GL_RGBA8, 2, 2, NULL);
    expect_error(GL_INVALID_OPERATION, glDrawPixels(2, 2, PACKED, OFFSET(4)));
    expect_error(GL_INVALID_OPERATION, glDrawPixels(1, 1, PACKED, OFFSET(2)));
    expect_error(GL_INVALID_OPERATION, glReadPixels(0, 0, 5, 1, PACKED, NULL));
    expect_error(GL_INVALID_OPERATION, glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 2, 2, PACKED, OFFSET(4)));
    expect_error(GL_INVALID_OPERATION, glGetTexImage(GL_TEXTURE_2D, 0, PACKED, OFFSET(4)));
    expect_error(GL_INVALID_OPERATION, glBitmap(8, 8, 0, 0, 0, 0, NULL));
    expect_error(GL_INVALID_OPERATION, glPolygonStipple(NULL));
    expect_error(GL_INVALID_OPERATION, glGetPolygonStipple(NULL));
    expect_error(GL_INVALID_OPERATION, glPixelMapfv(GL_PIXEL_MAP_R_TO_R, 8, NULL));
    expect_error(GL_INVALID_OPERATION, glGetPixelMapfv(GL_PIXEL_MAP_R_TO_R, OFFSET(16)));
    expect_error(
        GL_INVALID_OPERATION,
        glCompressedTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_RGB_S3TC_DXT1_EXT, 4, 4, 0, 8, OFFSET(12)));
    glMapBuffer(GL_PIXEL_PACK_BUFFER_EXT, GL_READ_ONLY);
    expect_error(GL_INVALID_OPERATION, glDrawPixels(1, 1, PACKED, NULL));
    expect_error(GL_INVALID_OPERATION, glReadPixels(0, 0, 1, 1, PACKED, NULL));
    glDeleteBuffers(1, &buffer);
    assert_int_equal(get_integer(GL_PIXEL_PACK_BUFFER_BINDING) + get_integer(GL_PIXEL_UNPACK_BUFFER_BINDING),
                     0);
}

TEST(a_list_takes_its_pixels_from_the_buffer_when_it_is_compiled)
{
    const Color data[] = {GREEN, 0xffffffff, 0x07e007e0, 0};
    make_buffer(GL_PIXEL_UNPACK_BUFFER, sizeof data, data);
    glNewList(1, GL_COMPILE);
    glDrawPixels(1, 1, PACKED, NULL);
    glColor3f(0, 1, 0);
    glWindowPos2i(1, 0);
    glBitmap(1, 1, 0, 0, 0, 0, OFFSET(4));
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 1, 1, 0, PACKED, NULL);
    glEndList();
    glBufferSubData(GL_PIXEL_UNPACK_BUFFER, 0, sizeof data, (const Color[4]){RED});
    glCallList(1);
    expect_only(0, 0, 2, 1, GREEN);
    set_filters(GL_TEXTURE_2D, GL_NEAREST);
    glEnable(GL_TEXTURE_2D);
    fill_window(WHITE);
    expect_window(GREEN);

    MESA_DEPARTS("it takes the offset of a compressed image in a list for an address");
    glBufferSubData(GL_PIXEL_UNPACK_BUFFER, 0, sizeof data, data);
    glNewList(1, GL_COMPILE_AND_EXECUTE);
    glCompressedTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_RGB_S3TC_DXT1_EXT, 4, 4, 0, 8, OFFSET(8));
    glEndList();
    glBufferSubData(GL_PIXEL_UNPACK_BUFFER, 0, sizeof data, (const Color[4]){0});
    glCallList(1);
    clear_to(RED);
    fill_window(WHITE);
    expect_window(GREEN);
}

TEST(copies_ignore_the_pixel_buffers)
{
    const GLuint buffer = make_buffer(GL_PIXEL_UNPACK_BUFFER, 1, NULL);
    glBindBuffer(GL_PIXEL_PACK_BUFFER, buffer);
    clear_to(BLACK);
    glPixelTransferf(GL_GREEN_BIAS, 1);
    glWindowPos2i(8, 8);
    glCopyPixels(0, 0, 4, 4, GL_COLOR);
    glCopyPixels(0, 0, 4, 4, GL_STENCIL);
    glPixelTransferf(GL_GREEN_BIAS, 0);
    glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_RGB_S3TC_DXT1_EXT, 8, 8, 4, 4, 0);
    set_filters(GL_TEXTURE_2D, GL_NEAREST);
    glEnable(GL_TEXTURE_2D);
    draw_square(12, 8, 4);
    glDeleteBuffers(1, &buffer);
    expect_only(8, 8, 8, 4, GREEN);
}

TEST(maps_stipples_and_compressed_images_pass_through_pixel_buffers)
{
    GLubyte given[136], read[sizeof given] = {0};
    for (int i = 0; i < COUNT(given); i++)
        given[i] = (GLubyte)(7 * i);
    make_buffer(GL_PIXEL_UNPACK_BUFFER, sizeof given, given);
    glPolygonStipple(OFFSET(8));
    glPixelMapusv(GL_PIXEL_MAP_R_TO_R, 2, OFFSET(4));
    glCompressedTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_RGB_S3TC_DXT1_EXT, 4, 4, 0, 8, OFFSET(0));
    glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 4, 4, GL_COMPRESSED_RGB_S3TC_DXT1_EXT, 8, OFFSET(16));

    make_buffer(GL_PIXEL_PACK_BUFFER, sizeof read, read);
    glGetPolygonStipple(OFFSET(8));
    glGetPixelMapusv(GL_PIXEL_MAP_R_TO_R, OFFSET(4));
    glGetBufferSubData(GL_PIXEL_PACK_BUFFER, 0, sizeof read, read);
    assert_memory_equal(read + 4, given + 4, sizeof read - 4);
    glGetCompressedTexImage(GL_TEXTURE_2D, 0, OFFSET(0));
    assert_memory_equal(glMapBuffer(GL_PIXEL_PACK_BUFFER, GL_READ_ONLY), given + 16, 8);
}

TEST(pixels_read_into_a_buffer_serve_as_an_array)
{
    const GLuint buffer = make_buffer(GL_ARRAY_BUFFER, 16, NULL);
    glColorPointer(4, GL_UNSIGNED_BYTE, 0, NULL);
    make_buffer(GL_ARRAY_BUFFER, sizeof square, square);
    glVertexPointer(2, GL_FLOAT, 0, NULL);
    glEnableClientState(GL_COLOR_ARRAY);
    glEnableClientState(GL_VERTEX_ARRAY);
    for (int i = 0; i < COUNT(colors); i++) {
        clear_to(colors[i]);
        glBindBuffer(GL_PIXEL_PACK_BUFFER, buffer);
        glReadPixels(0, 0, 4, 1, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
        glBindBuffer(GL_PIXEL_PACK_BUFFER, 0);
        clear_to(BLACK);
        glDrawArrays(GL_QUADS, 0, 4);
        expect_only(8, 8, 32, 32, colors[i]);
    }
}

static GLint buffer_parameter(GLenum name)
{
    GLint value = -1;
    glGetBufferParameteriv(GL_ARRAY_BUFFER, name, &value);
    return value;
}

EXTENSION(ARB_map_buffer_range)
{
    const GLbitfield access = GL_MAP_WRITE_BIT | GL_MAP_FLUSH_EXPLICIT_BIT | GL_MAP_INVALIDATE_RANGE_BIT;
    make_buffer(GL_ARRAY_BUFFER, sizeof square, square);
    glVertexPointer(2, GL_FLOAT, 0, NULL);
    glEnableClientState(GL_VERTEX_ARRAY);
    set_color(RED);
    glDrawArrays(GL_QUADS, 0, 4);
    memcpy(glMapBufferRange(GL_ARRAY_BUFFER, 16, 16, access), FLOATS(40, 16, 8, 16), 16);
    assert_int_equal(buffer_parameter(GL_BUFFER_ACCESS_FLAGS), access);
    assert_int_equal(buffer_parameter(GL_BUFFER_ACCESS), GL_WRITE_ONLY);
    assert_true(buffer_parameter(GL_BUFFER_MAP_OFFSET) == 16 && buffer_parameter(GL_BUFFER_MAP_LENGTH) == 16);
    expect_error(GL_INVALID_OPERATION, glMapBufferRange(GL_ARRAY_BUFFER, 0, 4, GL_MAP_READ_BIT));
    expect_error(GL_INVALID_VALUE, glFlushMappedBufferRange(GL_ARRAY_BUFFER, 4, 16));
    glFlushMappedBufferRange(GL_ARRAY_BUFFER, 0, 16);
    assert_true(glUnmapBuffer(GL_ARRAY_BUFFER));
    assert_int_equal(buffer_parameter(GL_BUFFER_MAP_LENGTH), 0);
    set_color(GREEN);
    glDrawArrays(GL_QUADS, 0, 4);
    expect_only(8, 8, 32, 8, GREEN);
    expect_only(8, 16, 32, 24, RED);
    expect_error(GL_INVALID_VALUE, glMapBufferRange(GL_ARRAY_BUFFER, 16, 17, GL_MAP_READ_BIT));
    expect_error(GL_INVALID_OPERATION, glMapBufferRange(GL_ARRAY_BUFFER, 0, 4, access | GL_MAP_READ_BIT));
    expect_error(GL_INVALID_OPERATION, glFlushMappedBufferRange(GL_ARRAY_BUFFER, 0, 4));
}

EXTENSION(ARB_vertex_array_object)
{
    GLuint objects[2];
    glGenVertexArrays(2, objects);
    assert_false(glIsVertexArray(objects[0]));
    glBindVertexArray(objects[0]);
    const GLuint vertices = make_buffer(GL_ARRAY_BUFFER, sizeof square, square);
    make_buffer(GL_ELEMENT_ARRAY_BUFFER, 4, BYTES(0, 1, 2, 3));
    glVertexPointer(2, GL_FLOAT, 0, NULL);
    glEnableClientState(GL_VERTEX_ARRAY);

    /* The binding is not compiled, and the array buffer's is no part of an object. */
    glNewList(1, GL_COMPILE);
    glBindVertexArray(objects[1]);
    glEndList();
    assert_int_equal(get_integer(GL_VERTEX_ARRAY_BINDING), objects[1]);
    assert_false(glIsEnabled(GL_VERTEX_ARRAY));
    assert_int_equal(get_integer(GL_ELEMENT_ARRAY_BUFFER_BINDING), 0);
    assert_int_equal(get_integer(GL_ARRAY_BUFFER_BINDING), vertices);

    /* An object that is not bound keeps a deleted buffer alive. */
    glDeleteBuffers(1, &vertices);
    glPushClientAttrib(GL_CLIENT_VERTEX_ARRAY_BIT);
    glBindVertexArray(objects[0]);
    glDrawElements(GL_QUADS, 4, GL_UNSIGNED_BYTE, NULL);
    expect_only(8, 8, 32, 32, WHITE);
    glPopClientAttrib();
    assert_int_equal(get_integer(GL_VERTEX_ARRAY_BINDING), objects[1]);
    glDeleteVertexArrays(2, objects);
    assert_int_equal(get_integer(GL_VERTEX_ARRAY_BINDING), 0);
    expect_error(GL_INVALID_OPERATION, glBindVertexArray(objects[0]));
    expect_error(GL_INVALID_VALUE, glGenVertexArrays(-1, objects));
}

static void draw_by_elements(void)
{
    glBegin(GL_QUADS);
    for (int i = 0; i < 4; i++)
        glArrayElement(i);
    glEnd();
}

static void draw_directly(void)
{
    glDrawArrays(GL_QUADS, 0, 4);
}

static void draw_from_list(void)
{
    glNewList(1, GL_COMPILE);
    draw_directly();
    glEndList();
    glCallList(1);
}

static void draw_corners_as_points(void)
{
    glPushAttrib(GL_POINT_BIT | GL_POLYGON_BIT);
    glPolygonMode(GL_FRONT_AND_BACK, GL_POINT);
    glPointSize(8);
    draw_directly();
    glPopAttrib();
}

EXTENSION(ARB_vertex_array_bgra)
{
    static void (*const ways[])(void) = {draw_directly, draw_corners_as_points, draw_from_list,
                                         draw_by_elements};
    static const GLuint bgra[] = {0x40302010, 0x40302010, 0x40302010, 0x40302010};
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnableClientState(GL_COLOR_ARRAY);
    for (int way = 0; way < COUNT(ways); way++) {
        if (ways[way] == draw_from_list)
            MESA_DEPARTS("in a list or by glArrayElement, it takes blue for red");
        for (int buffered = 0; buffered < 2; buffered++) {
            test_case("way %d, buffered %d", way, buffered);
            glBindBuffer(GL_ARRAY_BUFFER, 0);
            if (buffered)
                make_buffer(GL_ARRAY_BUFFER, sizeof square, square);
            glVertexPointer(2, GL_FLOAT, 0, buffered ? NULL : square);
            if (buffered)
                make_buffer(GL_ARRAY_BUFFER, sizeof bgra, bgra);
            glColorPointer(GL_BGRA, GL_UNSIGNED_BYTE, 0, buffered ? NULL : bgra);
            clear_to(CLEAR);
            ways[way]();
            expect_pixel(8, 8, 0x30201040);
        }
    }
}

EXTENSION(EXT_vertex_array_bgra)
{
    static const GLuint bgra[] = {0x40302010, 0x40302010, 0x40302010, 0x40302010};
    glVertexPointer(2, GL_FLOAT, 0, square);
    glSecondaryColorPointer(GL_BGRA, GL_UNSIGNED_BYTE, 0, bgra);
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnableClientState(GL_SECONDARY_COLOR_ARRAY);
    glEnable(GL_COLOR_SUM);
    set_color(BLACK);
    draw_directly();
    expect_only(8, 8, 32, 32, 0x302010ff);
    expect_error(GL_INVALID_VALUE, glVertexPointer(GL_BGRA, GL_FLOAT, 0, square));
    expect_error(GL_INVALID_OPERATION, glColorPointer(GL_BGRA, GL_FLOAT, 0, square));
    assert_int_equal(get_integer(GL_SECONDARY_COLOR_ARRAY_SIZE), GL_BGRA);
}
