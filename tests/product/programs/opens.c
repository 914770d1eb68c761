/* Opens the library that its argument names. If that is GL or EGL, it says whose. */
#include <EGL/egl.h>
#include <GL/glx.h>
#include <dlfcn.h>
#include <stdio.h>

#define FIND(name) __typeof__(name) *found_##name = (__typeof__(name) *)dlsym(library, #name)

int main(int argc, char **argv)
{
    void *library = dlopen(argv[1], RTLD_NOW);
    if (!library) {
        puts(dlerror());
        return 1;
    }
    FIND(glXQueryServerString);
    FIND(eglGetDisplay);
    FIND(eglInitialize);
    FIND(eglQueryString);
    if (found_glXQueryServerString) {
        puts(found_glXQueryServerString(XOpenDisplay(NULL), 0, GLX_VENDOR));
    } else if (found_eglGetDisplay) {
        EGLDisplay egl = found_eglGetDisplay(EGL_DEFAULT_DISPLAY);
        puts(found_eglInitialize(egl, NULL, NULL) ? found_eglQueryString(egl, EGL_VENDOR) : "no EGL");
    } else {
        puts("opened");
    }
    return 0;
}
