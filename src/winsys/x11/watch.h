/* Finds the X windows that a program has destroyed without telling us. The server is asked about one idle
 * window at a time, so the program's events and event masks are left alone, and no call costs more for there
 * being many windows. */
#pragma once

#include "winsys/x11/x11.h"

/* Part of its owner, which holds one reference to the surface. More than that means that it is in use. */
typedef struct WatchedWindow {
    struct WatchedWindow *older, *newer;
    Window window;
    const Surface *surface;
    uint64_t last_seen; /* by the watch's clock */
} WatchedWindow;

/* The windows of one connection, by when each was last used or checked. */
typedef struct WindowWatch {
    Display *display;
    Mutex *lock;                                /* the owner's; guards the queue and the clock */
    void (*forget)(void *owner, Window window); /* called without the lock; calls watch_remove */
    void *owner;

    WatchedWindow *oldest, *newest;
    uint64_t clock; /* counts the checks */
} WindowWatch;

/* The lock is held for these three. */
void watch_add(WindowWatch *watch, WatchedWindow *entry, Window window, const Surface *surface);
void watch_remove(WindowWatch *watch, WatchedWindow *entry);
void watch_note_use(WindowWatch *watch, WatchedWindow *entry);

/* Each asks about the windows that have been idle longest, and forgets them until it meets one that exists.
 * The lock is not held. The first is for every swap and change of context, and spares windows that were seen
 * in the last few calls. The second is for rare calls, such as the making of a window, and does not. */
void watch_check_idle(WindowWatch *watch);
void watch_check_now(WindowWatch *watch);
