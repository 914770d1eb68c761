/* Habits of flushing and waiting, and of using several windows, contexts and threads. */
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

#include "bench/assets.h"

enum { BESIDE = SIZE + 8, VIEWS = 4, VIEW_SIZE = 180, WORKERS = 2, WORKER_SIZE = 256 };

static void empty(int frame)
{
    quad(0, 0, 10);
}

static void finishes(int frame)
{
    for (int x = 0; x < 500; x += 10) {
        quad(x, 20, 8);
        glFinish();
    }
}

static void front_buffer(int frame)
{
    glDrawBuffer(GL_FRONT);
    for (int x = 0; x < 400; x += 20) {
        quad(x, 20, 10);
        glFlush();
    }
    glDrawBuffer(GL_BACK);
    quad(0, 0, 50);
}

/* A modeller's views, each in a window of its own. */
static void show_views(bool context_each)
{
    static struct {
        Window window;
        GLXContext context;
    } views[VIEWS];
    const GLXDrawable main_window = glXGetCurrentDrawable();
    GLXContext main_context = glXGetCurrentContext();
    for (int i = 0; i < VIEWS; i++) {
        if (!views[i].window) {
            views[i].window = create_window(BESIDE + i * VIEW_SIZE, VIEW_SIZE);
            views[i].context = context_each ? create_context(main_context) : main_context;
        }
        glXMakeCurrent(display, views[i].window, views[i].context);
        glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
        glCallList(model);
        glXSwapBuffers(display, views[i].window);
    }
    glXMakeCurrent(display, main_window, main_context);
    quad(0, 0, 100);
}

static void four_windows(int frame)
{
    show_views(false);
}

static void four_contexts(int frame)
{
    show_views(true);
}

/* All threads meet here at the start of a frame, and again at its end. */
static pthread_barrier_t frame_barrier;

static void *run_worker(void *x)
{
    const Window window = create_window(*(const int *)x, WORKER_SIZE);
    glXMakeCurrent(display, window, create_context(NULL));
    project_pixels();
    while (true) {
        pthread_barrier_wait(&frame_barrier);
        glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
        for (int i = 0; i < 2000; i++) {
            (i % 2 ? glEnable : glDisable)(GL_BLEND);
            quad_at(cell(i, 50, 10), 8);
        }
        glXSwapBuffers(display, window);
        pthread_barrier_wait(&frame_barrier);
    }
    return NULL;
}

static void start_workers(void)
{
    static int positions[WORKERS] = {BESIDE, BESIDE + WORKER_SIZE + 4};
    pthread_barrier_init(&frame_barrier, NULL, WORKERS + 1);
    for (int i = 0; i < WORKERS; i++) {
        pthread_t worker;
        if (pthread_create(&worker, NULL, run_worker, &positions[i]))
            fputs("no thread\n", stderr), exit(1);
    }
}

static void threads(int frame)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, start_workers);
    pthread_barrier_wait(&frame_barrier);
    quad(0, 0, 100);
    pthread_barrier_wait(&frame_barrier);
}

const Scene window_habits[] = {
    {.name = "empty", .draw = empty},
    {.name = "finishes", .draw = finishes},
    {.name = "front-buffer", .draw = front_buffer},
    {.name = "four-windows", .draw = four_windows},
    {.name = "four-contexts", .draw = four_contexts},
    {.name = "threads", .draw = threads},
    {0},
};
