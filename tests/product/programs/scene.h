/* What each small program draws, once it has included its GL and made a context of 64 by 64 current. */
#pragma once

#include <stdio.h>
#include <string.h>

/* Returns the exit status. */
static inline int check_scene(void)
{
    GLubyte pixels[6] = {0};
    const char *vendor = (const char *)glGetString(GL_VENDOR);
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    glReadPixels(31, 16, 2, 1, GL_RGB, GL_UNSIGNED_BYTE, pixels);
    const int wrong = memcmp(pixels, "\377\0\0\0\0\377", 6) != 0 || glGetError() != GL_NO_ERROR;
    printf("%s drew %s\n", vendor ? vendor : "Nobody", wrong ? "something else" : "it");
    return wrong;
}

/* Red on the left, blue on the right. */
static inline int draw_scene(void)
{
    static const GLfloat corners[] = {-1, -1, 0, -1, 0, 1, -1, 1};
    glClearColor(0, 0, 1, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glColor3f(1, 0, 0);
    glInterleavedArrays(GL_V2F, 0, corners);
    glDrawArrays(GL_QUADS, 0, 4);
    return check_scene();
}
