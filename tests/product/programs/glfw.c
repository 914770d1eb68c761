/* GLFW, falling back from a core profile, and with GLU drawing. */
#include <GL/glu.h>
#include <GLFW/glfw3.h>

#include "scene.h"

static int draw_with_glu(void)
{
    GLUquadric *quadric = gluNewQuadric();
    gluBuild2DMipmaps(GL_TEXTURE_2D, GL_RGB, 1, 1, GL_RGB, GL_UNSIGNED_BYTE, "\377\0\0");
    glEnable(GL_TEXTURE_2D);
    glClearColor(0, 0, 1, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    gluOrtho2D(-2, 2, -2, 2);
    gluPartialDisk(quadric, 0, 2, 16, 2, 180, 180);
    gluDeleteQuadric(quadric);
    return check_scene();
}

int main(int argc, char **argv)
{
    glfwInit();
    glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 3);
    glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 3);
    glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
    if (glfwCreateWindow(64, 64, "core", NULL, NULL))
        return 2;
    glfwDefaultWindowHints();
    GLFWwindow *window = glfwCreateWindow(64, 64, "scene", NULL, NULL);
    glfwMakeContextCurrent(window);
    const int status = argc > 1 && !strcmp(argv[1], "glu") ? draw_with_glu() : draw_scene();
    glfwSwapBuffers(window);
    glfwTerminate();
    return status;
}
