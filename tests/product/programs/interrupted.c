/* Shuts GL down from a signal handler, as Quake's engines do. The arguments name the call that it spends its
 * time in, and the microseconds until the signal. */
#include <GL/glx.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static Display *display;
static GLXContext context;

/* Xlib would wait for ever for an allocator that the signal had interrupted, whatever the GL. The handler
 * lets such a signal pass, and takes the next. */
static _Thread_local volatile sig_atomic_t allocating;

/* NOLINTBEGIN: these stand in for the C library's own */
#define WATCHED(name, parameters, arguments)   \
    void *__libc_##name parameters;            \
    void *name parameters                      \
    {                                          \
        allocating++;                          \
        void *block = __libc_##name arguments; \
        allocating--;                          \
        return block;                          \
    }
WATCHED(malloc, (size_t size), (size))
WATCHED(calloc, (size_t count, size_t size), (count, size))
WATCHED(realloc, (void *old, size_t size), (old, size))

void __libc_free(void *block);
void free(void *block)
{
    allocating++;
    __libc_free(block);
    allocating--;
}
/* NOLINTEND */

/* NOLINTBEGIN(bugprone-signal-handler): being unsafe is its job */
static void shut_down(int number)
{
    if (allocating)
        return;
    glDeleteTextures(1, &(GLuint){1});
    glFinish();
    glXMakeCurrent(display, None, NULL);
    glXDestroyContext(display, context);
    XCloseDisplay(display);
    exit(number);
}
/* NOLINTEND(bugprone-signal-handler) */

int main(int argc, char **argv)
{
    display = XOpenDisplay(NULL);
    XVisualInfo *visual = glXChooseVisual(display, 0, (int[]){GLX_RGBA, GLX_DOUBLEBUFFER, None});
    if (argc != 3 || !visual)
        return 1;
    XSetWindowAttributes attributes = {
        .colormap = XCreateColormap(display, DefaultRootWindow(display), visual->visual, AllocNone)};
    const Window window = XCreateWindow(display, DefaultRootWindow(display), 0, 0, 512, 512, 0, visual->depth,
                                        InputOutput, visual->visual, CWColormap | CWBorderPixel, &attributes);
    glXMakeCurrent(display, window, context = glXCreateContext(display, visual, NULL, True));
    glBindTexture(GL_TEXTURE_2D, 1);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE);

    const struct timespec period = {0, strtol(argv[2], NULL, 10) * 1000};
    timer_t timer;
    if (sigaction(SIGTERM, &(struct sigaction){.sa_handler = shut_down, .sa_flags = SA_RESTART}, NULL) ||
        timer_create(CLOCK_MONOTONIC,
                     &(struct sigevent){.sigev_notify = SIGEV_SIGNAL, .sigev_signo = SIGTERM}, &timer))
        return 1;
    for (int frame = 0;; frame++) {
        if (frame == 10)
            timer_settime(timer, 0, &(struct itimerspec){period, period}, NULL);
        for (int layer = 0; layer < 20; layer++)
            glRecti(-1, -1, 1, 1);
        if (!strcmp(argv[1], "swap"))
            glXSwapBuffers(display, window);
        else
            glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, (GLubyte[4]){0});
    }
}
