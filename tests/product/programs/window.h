/* A GLX window of 64 by 64, for programs that link GL. */
#pragma once

#include <GL/glx.h>
#include <unistd.h>

#include "scene.h"

/* Ends the program at once, since it may be exiting already. */
#define INSIST(condition) \
    ((condition) ? (void)0 : (fprintf(stderr, "line %d: %s\n", __LINE__, #condition), _exit(1)))

typedef struct GlWindow {
    Display *display;
    XVisualInfo *visual;
    Window window;
    GLXContext context;
} GlWindow;

/* On a connection of its own. Its context is left current. */
static inline GlWindow open_window(void)
{
    GlWindow made = {.display = XOpenDisplay(NULL)};
    INSIST(made.display);
    made.visual =
        glXChooseVisual(made.display, 0, (int[]){GLX_RGBA, GLX_DOUBLEBUFFER, GLX_DEPTH_SIZE, 1, None});
    INSIST(made.visual);
    const Window root = DefaultRootWindow(made.display);
    XSetWindowAttributes attributes = {
        .colormap = XCreateColormap(made.display, root, made.visual->visual, AllocNone)};
    made.window = XCreateWindow(made.display, root, 1100, 0, 64, 64, 0, made.visual->depth, InputOutput,
                                made.visual->visual, CWColormap | CWBorderPixel, &attributes);
    XMapWindow(made.display, made.window);
    made.context = glXCreateContext(made.display, made.visual, NULL, True);
    INSIST(glXMakeCurrent(made.display, made.window, made.context));
    return made;
}

/* Each of the first 64 numbers needs a pipeline of its own. */
static inline void draw_with_state(unsigned number)
{
    static const GLenum switches[] = {GL_LIGHTING,   GL_FOG,   GL_ALPHA_TEST,
                                      GL_DEPTH_TEST, GL_BLEND, GL_CLIP_PLANE0};
    glPushAttrib(GL_ENABLE_BIT);
    for (unsigned i = 0; i < sizeof switches / sizeof *switches; i++)
        if (number >> i & 1)
            glEnable(switches[i]);
    glRecti(-1, -1, 1, 1);
    glPopAttrib();
}
