/*     pumice_bench NAME SECONDS OUT.ppm TIMES
 *
 * draws a scene TIMES over in each frame, and prints milliseconds a frame, peak MiB and the frames drawn.
 *
 *     pumice_bench --habits
 *
 * prints the names of the habits. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <time.h>

#include "bench/assets.h"

enum { STUTTER_FRAMES = 96 };

static const Scene *const habits[] = {
    geometry_habits, state_habits, texture_habits, pixel_habits, buffer_habits, window_habits, NULL};

int draws_per_frame;
Display *display;

static const Scene *scene;
static XVisualInfo *visual;
static Window window;
static int frames_shown;

static double now_ms(void)
{
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return t.tv_sec * 1e3 + t.tv_nsec / 1e6;
}

static void save_frame(const char *path)
{
    static GLubyte pixels[SIZE * SIZE * 3];
    glReadPixels(0, 0, SIZE, SIZE, GL_RGB, GL_UNSIGNED_BYTE, pixels);
    FILE *file = fopen(path, "wb");
    if (!file)
        perror(path), exit(1);
    fprintf(file, "P6 %d %d 255\n", SIZE, SIZE);
    for (int y = SIZE - 1; y >= 0; y--)
        fwrite(pixels + y * SIZE * 3, 3, SIZE, file);
    fclose(file);
}

__attribute__((noinline)) static void show_frame(int frame)
{
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    for (int i = 0; i < draws_per_frame; i++)
        scene->draw(frame);
    frames_shown++;
    glXSwapBuffers(display, window);
}

Window create_window(int x, int side)
{
    const Window root = DefaultRootWindow(display);
    XSetWindowAttributes attributes = {.colormap = XCreateColormap(display, root, visual->visual, AllocNone)};
    const Window created = XCreateWindow(display, root, x, 0, side, side, 0, visual->depth, InputOutput,
                                         visual->visual, CWColormap | CWBorderPixel, &attributes);
    XMapWindow(display, created);
    XSync(display, False);
    return created;
}

GLXContext create_context(GLXContext shared)
{
    GLXContext context = glXCreateContext(display, visual, shared, True);
    if (!context)
        fputs("no context\n", stderr), exit(1);
    return context;
}

void project_pixels(void)
{
    glMatrixMode(GL_PROJECTION);
    glOrtho(0, SIZE, 0, SIZE, -1, 1);
    glMatrixMode(GL_MODELVIEW);
}

static void open_window(void)
{
    XInitThreads();
    display = XOpenDisplay(NULL);
    int wanted[] = {GLX_RGBA, GLX_DOUBLEBUFFER,   GLX_RED_SIZE,       8,   GLX_DEPTH_SIZE,
                    16,       GLX_ACCUM_RED_SIZE, scene->accumulates, None};
    visual = display ? glXChooseVisual(display, DefaultScreen(display), wanted) : NULL;
    if (!visual)
        fputs("no display or no visual\n", stderr), exit(1);
    window = create_window(0, SIZE);
    if (!glXMakeCurrent(display, window, create_context(NULL)))
        fputs("the context cannot be made current\n", stderr), exit(1);
    project_pixels();
}

static double worst_frame(void)
{
    double worst = 0;
    for (int frame = 1; frame <= STUTTER_FRAMES; frame++) {
        double before = now_ms();
        show_frame(frame), glFinish();
        worst = fmax(worst, now_ms() - before);
    }
    return worst;
}

static double mean_frame(double budget_ms)
{
    for (double before = now_ms(); now_ms() - before < budget_ms / 2;)
        show_frame(0);
    glFinish();
    double before = now_ms();
    int frames = 0;
    while (frames < 3 || now_ms() - before < budget_ms)
        show_frame(frames++);
    glFinish();
    return (now_ms() - before) / frames;
}

static const Scene *find_scene(const char *name)
{
    for (const Scene *each = basic_scenes; each->name; each++)
        if (!strcmp(each->name, name))
            return each;
    for (const Scene *const *list = habits; *list; list++)
        for (const Scene *each = *list; each->name; each++)
            if (!strcmp(each->name, name))
                return each;
    return NULL;
}

static void print_habits(void)
{
    for (const Scene *const *list = habits; *list; list++)
        for (const Scene *each = *list; each->name; each++)
            puts(each->name);
}

int main(int argc, char **argv)
{
    if (argc == 2 && !strcmp(argv[1], "--habits")) {
        print_habits();
        return 0;
    }
    scene = argc == 5 ? find_scene(argv[1]) : NULL;
    if (!scene)
        return fputs("usage: pumice_bench NAME SECONDS OUT.ppm TIMES, or pumice_bench --habits\n", stderr), 2;

    draws_per_frame = (int)strtol(argv[4], NULL, 10);
    double begun = now_ms();
    open_window();
    build_assets();
    show_frame(0), glFinish();
    double ms = scene->timing == TIMING_FIRST_FRAME   ? now_ms() - begun
                : scene->timing == TIMING_WORST_FRAME ? worst_frame()
                                                      : mean_frame(strtod(argv[2], NULL) * 1e3);

    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    scene->draw(0);
    save_frame(argv[3]);
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    printf("result %.3f %.1f %d\n", ms, usage.ru_maxrss / 1024.0, frames_shown);
    return glGetError() != GL_NO_ERROR;
}
