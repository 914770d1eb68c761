#include "util/traps.h"

#include <fenv.h>

THREAD_LOCAL unsigned traps_masked_at;
static THREAD_LOCAL fenv_t programs;

void traps_mask_now(unsigned depth)
{
    if (feholdexcept(&programs) == 0)
        traps_masked_at = depth;
}

/* The flags that the driver has raised go too, or the x87 would trap at the program's next instruction. */
void traps_restore_now(void)
{
    traps_masked_at = 0;
    fesetenv(&programs);
}
