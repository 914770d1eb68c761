/* There is no lock here, since a forked child or a signal handler may exit at any moment. */
#include "util/clean_up.h"

#include <stdatomic.h>
#include <stdlib.h>

#include "util/os.h"

typedef struct CleanUp {
    struct CleanUp *earlier;
    void (*function)(void *);
    void *argument;
} CleanUp;

typedef struct DriverLibrary {
    void *_Atomic handle; /* NULL in a free slot */
    CleanUp *_Atomic latest;
} DriverLibrary;

static DriverLibrary libraries[64];
static THREAD_LOCAL bool is_starting_driver;

extern void *__dso_handle; /* NOLINT(bugprone-reserved-identifier): the ABI's name */

void clean_up_begin_driver(void)
{
    is_starting_driver = true;
}

void clean_up_end_driver(void)
{
    is_starting_driver = false;
}

static DriverLibrary *find(const void *handle)
{
    for (size_t i = 0; i < ARRAY_SIZE(libraries); i++)
        if (libraries[i].handle == handle)
            return &libraries[i];
    return NULL;
}

bool pumice_postpone_clean_up(void (*function)(void *), void *argument, void *library)
{
    if (!library || library == &__dso_handle)
        return false;
    DriverLibrary *owner = find(library);
    if (!owner && is_starting_driver && (owner = find(NULL)))
        owner->handle = library;
    CleanUp *added = owner ? malloc(sizeof *added) : NULL;
    if (!added)
        return false;
    *added = (CleanUp){.earlier = owner->latest, .function = function, .argument = argument};
    while (!atomic_compare_exchange_weak(&owner->latest, &added->earlier, added))
        continue;
    return true;
}

void pumice_run_clean_up(void *library)
{
    DriverLibrary *owner = library ? find(library) : NULL;
    if (!owner)
        return;
    owner->handle = NULL;
    for (CleanUp *next = atomic_exchange(&owner->latest, NULL); next;) {
        const CleanUp taken = *next;
        free(next);
        taken.function(taken.argument);
        next = taken.earlier;
    }
}
