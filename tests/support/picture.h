/* Drawing and checking pixels through whichever GL the test is built with. */
#pragma once

#ifdef TEST_THROUGH_PUMICE_H
#include <pumice/gl.h>
#else
#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#endif

#include "support/test.h"

enum { SIZE = 64, TOLERANCE = 2 /* of 255, in each channel */ };

typedef uint32_t Color; /* 0xRRGGBBAA */

#define CLEAR 0x00000000u
#define BLACK 0x000000ffu
#define RED 0xff0000ffu
#define GREEN 0x00ff00ffu
#define BLUE 0x0000ffffu
#define YELLOW 0xffff00ffu
#define WHITE 0xffffffffu

#define FLOATS(...) ((const GLfloat[]){__VA_ARGS__})
#define BYTES(...) ((const GLubyte[]){__VA_ARGS__})

/* Bottom row first. */
typedef struct Picture {
    Color pixels[SIZE][SIZE];
} Picture;

/* Clamps each channel. */
Color rgba(double red, double green, double blue, double alpha);
bool colors_agree(Color a, Color b, int tolerance);

/* Makes object coordinates the window's, with z from -1 at the far plane to 1 at the near one. */
void project_to_pixels(void);
void set_color(Color color);
void clear_to(Color color);

/* A quad with texture coordinates from 0 to 1 in unit 0. */
void draw_square(float x, float y, float side);
void fill_window(Color color);
void fill_at_depth(Color color, float depth);

/* Binds and enables a new 2D texture with nearest filters. */
GLuint make_texture(GLint format, GLsizei width, GLsizei height, const Color *texels);
void set_filters(GLenum target, GLint filter);

Color read_pixel(int x, int y);
float read_depth(int x, int y);
int read_stencil(int x, int y);
Picture take_picture(void);
int count_pixels(Color color);
int count_differences(const Picture *a, const Picture *b, int tolerance);

void expect_rect_at(const char *file, int line, int x, int y, int width, int height, Color color);
void expect_error_at(const char *file, int line, GLenum error);

#define expect_rect(...) expect_rect_at(__FILE__, __LINE__, __VA_ARGS__)
#define expect_pixel(x, y, color) expect_rect(x, y, 1, 1, color)
#define expect_window(color) expect_rect(0, 0, SIZE, SIZE, color)
/* Makes a call, and checks the error that it raises. */
#define expect_error(error, call)                                    \
    (expect_error_at(__FILE__, __LINE__, GL_NO_ERROR), (void)(call), \
     expect_error_at(__FILE__, __LINE__, error))
/* The rectangle, and nothing else, has the colour. */
#define expect_only(x, y, width, height, color) \
    (expect_rect(x, y, width, height, color), expect_count(color, (width) * (height)))
#define expect_count(color, count) \
    expect(count_pixels(color) == (count), "%d pixels are %08x, not %d", count_pixels(color), color, count)
#define expect_near(value, wanted, margin)                                                            \
    expect((value) >= (wanted) - (margin) && (value) <= (wanted) + (margin), #value " is %g, not %g", \
           (double)(value), (double)(wanted))

GLint get_integer(GLenum name);
