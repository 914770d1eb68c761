/* Runs with floating-point traps on, as Free Pascal and SBCL do. Each call must leave them so. */
#define _GNU_SOURCE
#include <EGL/egl.h>
#include <fenv.h>

#include "window.h"

enum { TRAPS = FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW };

/* fegetexcept reads only the x87's mask. */
static int traps_in_force(void)
{
#ifdef __x86_64__
    INSIST((~__builtin_ia32_stmxcsr() >> 7 & FE_ALL_EXCEPT) == fegetexcept());
#endif
    return fegetexcept();
}

static int wanted;

#define CHECKED(call) ((void)(call), INSIST(traps_in_force() == wanted))

/* Legal values that make for a division by zero, on the device. */
static void draw_degenerate_things(void)
{
    glPushAttrib(GL_ALL_ATTRIB_BITS);
    glPushMatrix();
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    glEnable(GL_NORMALIZE);
    glEnable(GL_FOG);
    glFogi(GL_FOG_MODE, GL_LINEAR);
    CHECKED(glFogf(GL_FOG_END, 0));
    CHECKED(glLightf(GL_LIGHT0, GL_CONSTANT_ATTENUATION, 0));
    CHECKED(glLightfv(GL_LIGHT0, GL_POSITION, (GLfloat[]){0, 0, 0, 1}));
    CHECKED(glNormal3f(0, 0, 0));
    CHECKED(glRotatef(30, 0, 0, 0));
    for (int pass = 0; pass < 3; pass++) {
        CHECKED(glClipPlane(GL_CLIP_PLANE0, (GLdouble[]){0, 0, 0, 0}));
        CHECKED(glRecti(-1, -1, 1, 1));
        CHECKED(glRasterPos2i(0, 0));
        CHECKED(glPixelZoom(pass % 2, pass % 2));
        CHECKED(glDrawPixels(1, 1, GL_RGB, GL_UNSIGNED_BYTE, "rgb"));
        glBegin(GL_LINE_LOOP);
        glVertex4f(0, 0, 0, 0);
        glVertex4f(0, 0, 0, 0);
        glVertex2f(1, 1);
        CHECKED(glEnd());
        CHECKED(pass ? glViewport(0, 0, 0, 0) : glScalef(1, 0, 0));
        CHECKED(glDepthRange(0, 0));
    }
    glPopMatrix();
    CHECKED(glPopAttrib());
}

static void use_egl(void)
{
    EGLConfig config;
    EGLint count;
    EGLDisplay egl = eglGetDisplay(EGL_DEFAULT_DISPLAY);
    CHECKED(eglInitialize(egl, NULL, NULL));
    eglBindAPI(EGL_OPENGL_API);
    eglChooseConfig(egl, (EGLint[]){EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_NONE}, &config, 1, &count);
    EGLSurface surface =
        eglCreatePbufferSurface(egl, config, (EGLint[]){EGL_WIDTH, 64, EGL_HEIGHT, 64, EGL_NONE});
    CHECKED(eglMakeCurrent(egl, surface, surface, eglCreateContext(egl, config, NULL, NULL)));
    CHECKED(INSIST(draw_scene() == 0));
    CHECKED(eglReleaseThread());
    CHECKED(eglTerminate(egl));
}

int main(void)
{
    feenableexcept(TRAPS); /* which most ARM processors refuse */
    wanted = traps_in_force();
    use_egl();
    GlWindow own;
    CHECKED(own = open_window());
    for (unsigned frame = 0; frame < 4; frame++) {
        CHECKED(glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT));
        CHECKED(draw_with_state(frame * 21));
        CHECKED(glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 1, 1, 0, GL_RGB, GL_UNSIGNED_BYTE, "rgb"));
        CHECKED(glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 0, 0, 8, 8, 0));
        CHECKED(glBitmap(8, 1, 0, 0, 0, 0, (GLubyte[4]){255}));
        CHECKED(frame % 2 ? glFinish() : glFlush());
        CHECKED(glXSwapBuffers(own.display, own.window));
    }
    draw_degenerate_things();
    CHECKED(INSIST(draw_scene() == 0));
    CHECKED(glXMakeCurrent(own.display, None, NULL));
    CHECKED(glXDestroyContext(own.display, own.context));
    CHECKED(XCloseDisplay(own.display));
    return 0;
}
