/* What a timed scene is, and the window that it draws in. Plain GLX, so any GL runs it. */
#pragma once

#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <GL/glx.h>
#include <stdbool.h>

enum { SIZE = 512 }; /* of the window; a unit of the projection is a pixel */

typedef enum Timing {
    TIMING_MEAN_FRAME,
    TIMING_FIRST_FRAME, /* from before the window is opened */
    TIMING_WORST_FRAME,
} Timing;

/* A process runs one scene, so a scene may leave any state behind and never frees anything. */
typedef struct Scene {
    const char *name;
    void (*draw)(int frame);
    Timing timing;
    bool accumulates;
} Scene;

/* Each list ends with a scene without a name. */
extern const Scene basic_scenes[];
extern const Scene geometry_habits[], state_habits[], texture_habits[], pixel_habits[], buffer_habits[],
    window_habits[];

extern int draws_per_frame;
extern Display *display;

/* A mapped, square window at the top of the screen. */
Window create_window(int x, int side);
GLXContext create_context(GLXContext shared);

/* Gives the current context the projection of the scenes. */
void project_pixels(void);
