/* Opens libGL by name, and closes it and exits with a context still current. */
#include <GL/glx.h>
#include <dlfcn.h>
#include <stdio.h>

#define FIND(name) __typeof__(name) *found_##name = (__typeof__(name) *)dlsym(library, #name)

int main(void)
{
    void *library = dlopen("libGL.so.1", RTLD_NOW);
    Display *display = XOpenDisplay(NULL);
    FIND(glXChooseVisual);
    FIND(glXCreateContext);
    FIND(glXMakeCurrent);
    FIND(glXSwapBuffers);
    FIND(glGetString);
    FIND(glRecti);
    XVisualInfo *visual = found_glXChooseVisual(display, 0, (int[]){GLX_RGBA, GLX_DOUBLEBUFFER, None});
    if (!visual)
        return 3;
    XSetWindowAttributes attributes = {
        .colormap = XCreateColormap(display, DefaultRootWindow(display), visual->visual, AllocNone)};
    const Window window =
        XCreateWindow(display, DefaultRootWindow(display), 1100, 0, 64, 64, 0, visual->depth, InputOutput,
                      visual->visual, CWColormap | CWBorderPixel, &attributes);
    found_glXMakeCurrent(display, window, found_glXCreateContext(display, visual, NULL, True));
    for (int frame = 0; frame < 10; frame++) {
        found_glRecti(-1, -1, 0, 0);
        found_glXSwapBuffers(display, window);
    }
    printf("%s\n%s\n%s\n", found_glGetString(GL_VERSION), found_glGetString(GL_RENDERER),
           found_glGetString(GL_EXTENSIONS));
    return dlclose(library);
}
