/* freeglut, alone or with a loader. */
#if defined(WITH_GLEW)
#include <GL/glew.h>
#elif defined(WITH_EPOXY)
#include <epoxy/gl.h>
#endif
#include <GL/freeglut.h>

#include "scene.h"

static void display(void)
{
#if defined(WITH_GLEW)
    if (glewInit() != GLEW_OK || !GLEW_VERSION_1_5 || GLEW_VERSION_2_0 || !GLEW_EXT_framebuffer_object)
        exit(2);
    glActiveTextureARB(GL_TEXTURE0);
#elif defined(WITH_EPOXY)
    if (epoxy_gl_version() != 15 || !epoxy_has_gl_extension("GL_ARB_multitexture"))
        exit(2);
#endif
    const int status = draw_scene();
    glutSwapBuffers();
    exit(status);
}

int main(int argc, char **argv)
{
    glutInit(&argc, argv);
    glutInitDisplayMode(GLUT_RGB | GLUT_DOUBLE | GLUT_DEPTH);
    glutInitWindowSize(64, 64);
    glutCreateWindow("scene");
    glutDisplayFunc(display);
    glutMainLoop();
    return 1;
}
