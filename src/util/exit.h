/* Learning of the process's exit before any library cleans up. A driver's compiler registers its clean-up as
 * it goes, which runs ahead of whatever was given to atexit earlier, while the driver's threads still use it.
 */
#pragma once

#include "util/base.h"

typedef struct ExitHooks {
    void (*at_exit)(void);       /* on the thread that exits; perhaps more than once */
    void (*at_thread_end)(void); /* on a watched thread that ends, or that calls exit: there is no telling */
} ExitHooks;

/* `hooks` lasts as long as the process. */
void exit_set_hooks(const ExitHooks *hooks);

/* Has a hook run first should this thread call exit. The thread that loads the library is watched anyway. */
void exit_watch_thread(void);

/* For exits by other threads: gets ahead of the clean-up that has been registered so far. */
void exit_get_ahead(void);

/* For the libraries that stand in front of exit itself. */
EXPORT void pumice_before_exit(void);
