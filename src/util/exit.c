#include "util/exit.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "util/os.h"

static const ExitHooks *_Atomic exit_hooks;

void pumice_before_exit(void)
{
    if (exit_hooks)
        exit_hooks->at_exit();
}

void exit_set_hooks(const ExitHooks *hooks)
{
    exit_hooks = hooks;
    exit_get_ahead();
}

void exit_get_ahead(void)
{
    enum { MOST_TIMES = 256 }; /* each takes memory, and a compiler has soon registered all that it will */
    static atomic_uint times;
    if (times < MOST_TIMES && atexit(pumice_before_exit) == 0)
        times++;
}

#ifdef __GLIBC__
/* NOLINTBEGIN(bugprone-reserved-identifier): the C library's own names */
extern void *__dso_handle;
int __cxa_thread_atexit_impl(void (*destructor)(void *), void *object, void *library);
/* NOLINTEND(bugprone-reserved-identifier) */

/* An exiting thread's own destructors come before all else. The main thread's run at no other time. */
static void run_at_thread_end(void *unused)
{
    (void)unused;
    if (syscall(SYS_gettid) == getpid())
        pumice_before_exit();
    else if (exit_hooks)
        exit_hooks->at_thread_end();
}
#endif

__attribute__((constructor)) void exit_watch_thread(void)
{
#ifdef __GLIBC__
    static THREAD_LOCAL bool registered;
    if (!registered)
        registered = !__cxa_thread_atexit_impl(run_at_thread_end, NULL, &__dso_handle);
#endif
}
