/* Any thread may call exit, and in one that has never used GL only this can tell us in time. */
#include "util/exit.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <unistd.h>

static void (*next)(int status);

/* Not at the exit itself, which may come from a signal handler. */
__attribute__((constructor)) static void find_next(void)
{
    next = (void (*)(int))dlsym(RTLD_NEXT, "exit");
}

EXPORT void exit(int status)
{
    if (!next)
        find_next();
    pumice_before_exit();
    if (next)
        next(status);
    _exit(status);
}
