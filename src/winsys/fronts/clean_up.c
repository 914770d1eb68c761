/* Stands in front of the C library's list of exit handlers, to keep the driver's off it. */
#include "util/clean_up.h"

#include <dlfcn.h>
#include <stdatomic.h>

typedef int Register(void (*function)(void *), void *argument, void *library);
typedef void Finalise(void *library);

/* NOLINTBEGIN(bugprone-reserved-identifier): the ABI's names */
EXPORT int __cxa_atexit(void (*function)(void *), void *argument, void *library)
{
    static Register *_Atomic next;
    if (pumice_postpone_clean_up(function, argument, library))
        return 0;
    if (!next)
        next = (Register *)dlsym(RTLD_NEXT, "__cxa_atexit");
    return next ? next(function, argument, library) : -1;
}

static Finalise *next_finalise;

/* Not at the exit itself, which may come from a signal handler. */
__attribute__((constructor)) static void find_next_finalise(void)
{
    next_finalise = (Finalise *)dlsym(RTLD_NEXT, "__cxa_finalize");
}

EXPORT void __cxa_finalize(void *library)
{
    if (!next_finalise)
        find_next_finalise();
    pumice_run_clean_up(library);
    if (next_finalise)
        next_finalise(library);
}
/* NOLINTEND(bugprone-reserved-identifier) */
