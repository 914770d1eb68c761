/* Exits in the way that its first argument names, after as many microseconds as its second gives. */
#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>

#include "window.h"

static GlWindow own;
static GLuint texture, list;
static sem_t started;
static useconds_t delay;
static pthread_t drawer;
static atomic_bool stopping;

static void *draw(void *is_from_start)
{
    if (is_from_start)
        sem_post(&started);
    const GlWindow window = open_window();
    sem_post(&started);
    for (unsigned frame = 0; !stopping; frame++) {
        draw_with_state(frame);
        glXSwapBuffers(window.display, window.window);
    }
    return NULL;
}

static void *exit_soon(void *unused)
{
    sem_wait(&started);
    usleep(delay);
    exit(0);
}

static void join_drawer(void)
{
    stopping = true;
    pthread_join(drawer, NULL);
}

static void draw_at_exit(unsigned state)
{
    INSIST(glXMakeCurrent(own.display, own.window, own.context));
    draw_with_state(state);
    INSIST(draw_scene() == 0);
    glXSwapBuffers(own.display, own.window);
}

static void run_first(void)
{
    glDeleteTextures(1, &texture);
    glDeleteLists(list, 1);
    glEnable(GL_BLEND);
    draw_at_exit(3);
    INSIST(glXMakeCurrent(own.display, None, NULL));
}

static void run_last(void)
{
    draw_at_exit(37);
    INSIST(glXMakeCurrent(own.display, None, NULL));
    glXDestroyContext(own.display, own.context);
    XCloseDisplay(own.display);
}

static void use_gl_in_handlers(void)
{
    atexit(run_last);
    own = open_window();
    atexit(run_first);
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 1, 1, 0, GL_RGB, GL_UNSIGNED_BYTE, "rgb");
    list = glGenLists(1);
    glNewList(list, GL_COMPILE_AND_EXECUTE);
    draw_with_state(0);
    glEndList();
    glXSwapBuffers(own.display, own.window);
}

int main(int argc, char **argv)
{
    INSIST(argc == 3);
    const char *way = argv[1];
    pthread_t other;
    delay = (useconds_t)atoi(argv[2]);
    sem_init(&started, 0, 0);
    XInitThreads();
    if (!strcmp(way, "handlers")) {
        use_gl_in_handlers();
    } else if (!strcmp(way, "other-thread") || !strcmp(way, "while-starting")) {
        pthread_create(&other, NULL, exit_soon, NULL);
        draw(!strcmp(way, "while-starting") ? argv : NULL);
    } else {
        INSIST(!strcmp(way, "main-returns") || !strcmp(way, "handler-joins"));
        if (!strcmp(way, "handler-joins"))
            atexit(join_drawer);
        pthread_create(&drawer, NULL, draw, NULL);
        sem_wait(&started);
    }
    usleep(delay);
    return 0;
}
