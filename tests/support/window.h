/* Gives each test a new GLX context, current on a cleared window of SIZE by SIZE that is projected to pixels.
 * It has two colour buffers with alpha, and depth, stencil and accumulation buffers. A test ends with no GL
 * error. TEST_VENDOR names the GL that is meant to be running. */
#pragma once

#include "support/picture.h"

#define GLX_GLXEXT_PROTOTYPES
#include <GL/glx.h>

extern Display *display;
extern Window window;

#define ATTRIBUTES(...) ((int[]){__VA_ARGS__, None})

/* Replaces the window and context by ones with a visual that glXChooseVisual picks. */
void use_visual(int *attributes);

/* Mapped, and apart from every other test's on the screen. */
Window create_window(Display *on, const XVisualInfo *visual);

/* What the X server holds, by GL's coordinates in a drawable that is SIZE high. */
Color shown_pixel(Drawable drawable, int x, int y);

bool on_mesa(void);
bool has_extension(const char *name);

/* Ends the test on Mesa, which does not follow the specification from here on. */
#define MESA_DEPARTS(how)                             \
    do {                                              \
        if (on_mesa()) {                              \
            print_message("Mesa departs: %s\n", how); \
            skip();                                   \
        }                                             \
    } while (0)
