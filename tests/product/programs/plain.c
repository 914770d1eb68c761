/* Draws the scene through GLX. */
#include "window.h"

int main(void)
{
    open_window();
    return draw_scene();
}
