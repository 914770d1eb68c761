#include "support/picture.h"

#include <stdlib.h>

static Color channel(double value)
{
    return value <= 0 ? 0 : value >= 1 ? 255 : (Color)(value * 255 + 0.5);
}

Color rgba(double red, double green, double blue, double alpha)
{
    return channel(red) << 24 | channel(green) << 16 | channel(blue) << 8 | channel(alpha);
}

bool colors_agree(Color a, Color b, int tolerance)
{
    for (int shift = 0; shift < 32; shift += 8)
        if (abs((int)(a >> shift & 255) - (int)(b >> shift & 255)) > tolerance)
            return false;
    return true;
}

void project_to_pixels(void)
{
    glMatrixMode(GL_PROJECTION);
    glLoadIdentity();
    glOrtho(0, SIZE, 0, SIZE, -1, 1);
    glMatrixMode(GL_MODELVIEW);
}

void set_color(Color color)
{
    glColor4ub(color >> 24, color >> 16 & 255, color >> 8 & 255, color & 255);
}

void clear_to(Color color)
{
    glClearColor((float)(color >> 24) / 255, (float)(color >> 16 & 255) / 255,
                 (float)(color >> 8 & 255) / 255, (float)(color & 255) / 255);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
}

void draw_square(float x, float y, float side)
{
    glBegin(GL_QUADS);
    for (int i = 0; i < 4; i++) {
        const float s = i == 1 || i == 2 ? 1 : 0, t = i >= 2 ? 1 : 0;
        glTexCoord2f(s, t);
        glVertex2f(x + s * side, y + t * side);
    }
    glEnd();
}

void fill_window(Color color)
{
    set_color(color);
    draw_square(0, 0, SIZE);
}

void fill_at_depth(Color color, float depth)
{
    glPushMatrix();
    glTranslatef(0, 0, 1 - 2 * depth);
    fill_window(color);
    glPopMatrix();
}

void set_filters(GLenum target, GLint filter)
{
    glTexParameteri(target, GL_TEXTURE_MIN_FILTER, filter);
    glTexParameteri(target, GL_TEXTURE_MAG_FILTER, filter);
}

GLuint make_texture(GLint format, GLsizei width, GLsizei height, const Color *texels)
{
    GLuint texture;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexImage2D(GL_TEXTURE_2D, 0, format, width, height, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, texels);
    set_filters(GL_TEXTURE_2D, GL_NEAREST);
    glEnable(GL_TEXTURE_2D);
    return texture;
}

Color read_pixel(int x, int y)
{
    Color color = 0x12345678;
    glReadPixels(x, y, 1, 1, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, &color);
    return color;
}

float read_depth(int x, int y)
{
    float depth = -1;
    glReadPixels(x, y, 1, 1, GL_DEPTH_COMPONENT, GL_FLOAT, &depth);
    return depth;
}

int read_stencil(int x, int y)
{
    GLint stencil = -1;
    glReadPixels(x, y, 1, 1, GL_STENCIL_INDEX, GL_INT, &stencil);
    return stencil;
}

Picture take_picture(void)
{
    Picture picture = {{{0x12345678}}};
    glReadPixels(0, 0, SIZE, SIZE, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, picture.pixels);
    return picture;
}

int count_pixels(Color color)
{
    const Picture picture = take_picture();
    int count = 0;
    for (int i = 0; i < SIZE * SIZE; i++)
        count += colors_agree(picture.pixels[i / SIZE][i % SIZE], color, TOLERANCE);
    return count;
}

int count_differences(const Picture *a, const Picture *b, int tolerance)
{
    int count = 0;
    for (int i = 0; i < SIZE * SIZE; i++)
        count += !colors_agree(a->pixels[i / SIZE][i % SIZE], b->pixels[i / SIZE][i % SIZE], tolerance);
    return count;
}

void expect_rect_at(const char *file, int line, int x, int y, int width, int height, Color color)
{
    static Color pixels[SIZE * SIZE];
    pixels[0] = ~color;
    glReadPixels(x, y, width, height, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, pixels);
    for (int i = 0; i < width * height; i++)
        if (!colors_agree(pixels[i], color, TOLERANCE))
            test_fail_at(file, line, "pixel (%d, %d) is %08x, not %08x", x + i % width, y + i / width,
                         pixels[i], color);
}

void expect_error_at(const char *file, int line, GLenum error)
{
    const GLenum raised = glGetError();
    if (raised != error)
        test_fail_at(file, line, "the GL error is 0x%04x, not 0x%04x", raised, error);
}

GLint get_integer(GLenum name)
{
    GLint values[16] = {-12345};
    glGetIntegerv(name, values);
    return *values;
}
