#include "winsys/x11/watch.h"

#include <assert.h>

/* Longer than a frame of a program that binds, swaps and releases a handful of windows in turn, so that such
 * a program pays for no round trip. */
enum { IDLE_CHECKS = 16 };

static void append(WindowWatch *watch, WatchedWindow *entry)
{
    entry->last_seen = watch->clock;
    entry->older = watch->newest;
    entry->newer = NULL;
    if (watch->newest)
        watch->newest->newer = entry;
    else
        watch->oldest = entry;
    watch->newest = entry;
}

void watch_add(WindowWatch *watch, WatchedWindow *entry, Window window, const Surface *surface)
{
    assert(window != None);
    *entry = (WatchedWindow){.window = window, .surface = surface};
    append(watch, entry);
}

void watch_remove(WindowWatch *watch, WatchedWindow *entry)
{
    assert(entry->older || watch->oldest == entry);
    if (entry->older)
        entry->older->newer = entry->newer;
    else
        watch->oldest = entry->newer;
    if (entry->newer)
        entry->newer->older = entry->older;
    else
        watch->newest = entry->older;
    entry->older = entry->newer = NULL;
}

void watch_note_use(WindowWatch *watch, WatchedWindow *entry)
{
    watch_remove(watch, entry);
    append(watch, entry);
}

/* The window to ask about next, which goes to the back of the queue; or None. The lock is held. */
static Window next_idle(WindowWatch *watch, uint64_t least_age)
{
    while (watch->oldest && watch->clock - watch->oldest->last_seen >= least_age) {
        WatchedWindow *entry = watch->oldest;
        watch_note_use(watch, entry);
        if (entry->surface->references == 1)
            return entry->window;
    }
    return None;
}

static void check(WindowWatch *watch, uint64_t least_age)
{
    assert(least_age > 0);
    mutex_lock(watch->lock);
    watch->clock++;
    Window window = next_idle(watch, least_age);
    mutex_unlock(watch->lock);

    X11Geometry geometry;
    while (window != None && !x11_geometry(watch->display, window, &geometry)) {
        watch->forget(watch->owner, window);
        mutex_lock(watch->lock);
        window = next_idle(watch, least_age);
        mutex_unlock(watch->lock);
    }
}

void watch_check_idle(WindowWatch *watch)
{
    check(watch, IDLE_CHECKS);
}

void watch_check_now(WindowWatch *watch)
{
    check(watch, 1);
}
