/* A port through pumice.h. */
#include <pumice/gl.h>
#include <pumice/pumice.h>

#include "scene.h"

/* Names that Pumice has inside, and that a host may have too. */
int log_message, volkInitialize, vkCreateInstance;

int main(void)
{
    PumiceContext *context = pumice_create(&(PumiceConfig){.width = 64, .height = 64});
    const int status = context && pumice_make_current(context) ? draw_scene() : 2;
    pumice_destroy(context);
    return status;
}
