/* SDL 1.2 or 2. */
#include <GL/gl.h>
#include <SDL.h>

#include "scene.h"

int main(void)
{
    if (SDL_Init(SDL_INIT_VIDEO) != 0)
        return 2;
#if SDL_MAJOR_VERSION == 1
    const int status = SDL_SetVideoMode(64, 64, 0, SDL_OPENGL) ? draw_scene() : 2;
    SDL_GL_SwapBuffers();
#else
    SDL_Window *window = SDL_CreateWindow("scene", 0, 0, 64, 64, SDL_WINDOW_OPENGL);
    const int status = window && SDL_GL_CreateContext(window) ? draw_scene() : 2;
    for (int frame = 0; frame < 20; frame++) {
        if (frame == 5)
            SDL_SetWindowSize(window, 100, 80);
        if (frame == 10)
            SDL_MinimizeWindow(window);
        SDL_PumpEvents();
        SDL_GL_SwapWindow(window);
    }
#endif
    if (status)
        fprintf(stderr, "%s\n", SDL_GetError());
    SDL_Quit();
    return status;
}
