/* Habits of drawing, reading, copying and accumulating rectangles of pixels. */
#include "bench/assets.h"

static GLuint saved[SIZE * SIZE];

static void fill_window(GLenum format, GLenum type, const void *pixels)
{
    glRasterPos2i(0, 0);
    glDrawPixels(SIZE, SIZE, format, type, pixels);
}

static void draw_pixels(int frame)
{
    fill_window(GL_RGB, GL_UNSIGNED_BYTE, stripes());
}

static void draw_pixels_rgba(int frame)
{
    fill_window(GL_RGBA, GL_UNSIGNED_BYTE, stripes());
}

static void icons(int frame)
{
    for (int icon = 0; icon < 400; icon++) {
        const Place place = cell(icon, 20, 24);
        glRasterPos2i((GLint)place.x, (GLint)place.y);
        glDrawPixels(16, 16, GL_RGBA, GL_UNSIGNED_BYTE, &stripes()[64 * icon]);
    }
}

/* Reads the depth under many points, as a test of lens flares does. The last quad shows their sum. */
static void depth_probes(int frame)
{
    glEnable(GL_DEPTH_TEST);
    quad(0, 0, 200);
    float total = 0;
    for (int y = 0; y < 200; y++) {
        GLfloat depth = 0;
        glReadPixels(2 * y, y, 1, 1, GL_DEPTH_COMPONENT, GL_FLOAT, &depth);
        total += depth;
    }
    quad(300, 300, total);
}

static void saved_depth(int frame)
{
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_ALWAYS);
    quad(0, 0, 100);
    glReadPixels(0, 0, SIZE, SIZE, GL_DEPTH_COMPONENT, GL_UNSIGNED_INT, saved);
    fill_window(GL_DEPTH_COMPONENT, GL_UNSIGNED_INT, saved);
}

static void capture_bgra(int frame)
{
    quad(0, 0, 100);
    glReadPixels(0, 0, SIZE, SIZE, GL_BGRA, GL_UNSIGNED_BYTE, saved);
}

static void scroll(int frame)
{
    enum { STEP = 4 };
    quad(0, 0, 100);
    glRasterPos2i(0, 0);
    glCopyPixels(STEP, 0, SIZE - STEP, SIZE, GL_COLOR);
}

static void accumulate(int frame)
{
    enum { PASSES = 4 };
    for (int pass = 0; pass < PASSES; pass++) {
        glClear(GL_COLOR_BUFFER_BIT);
        quad(100, 100, 100);
        glAccum(pass == 0 ? GL_LOAD : GL_ACCUM, 1.0f / PASSES);
    }
    glAccum(GL_RETURN, 1);
}

const Scene pixel_habits[] = {
    {.name = "draw-pixels", .draw = draw_pixels},
    {.name = "draw-pixels-rgba", .draw = draw_pixels_rgba},
    {.name = "icons", .draw = icons},
    {.name = "depth-probes", .draw = depth_probes},
    {.name = "saved-depth", .draw = saved_depth},
    {.name = "capture-bgra", .draw = capture_bgra},
    {.name = "scroll", .draw = scroll},
    {.name = "accumulate", .draw = accumulate, .accumulates = true},
    {0},
};
