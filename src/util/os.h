/* Threads, time and files: all that the other layers ask of the operating system. */
#pragma once

#include <assert.h>
#include <limits.h>
#include <pthread.h>
#include <signal.h>

#include "util/base.h"
#include "util/bytes.h"
#include "util/traps.h"

#define MILLISECOND UINT64_C(1000000)
#define SECOND (1000 * MILLISECOND)

typedef pthread_mutex_t Mutex;
typedef pthread_cond_t Condition;
typedef pthread_t Thread;
typedef pthread_once_t Once;

/* Also for heap objects, by assignment: `object->lock = (Mutex)MUTEX_INIT`. Neither needs destroying. */
#define MUTEX_INIT PTHREAD_MUTEX_INITIALIZER
#define CONDITION_INIT PTHREAD_COND_INITIALIZER
#define ONCE_INIT PTHREAD_ONCE_INIT

/* What this thread is in the middle of: a HOLDING_LOCK for each mutex, and a HOLDING_CALL for each turn or
 * call that may block. It is one word so that an entry point can test it at once. */
extern THREAD_LOCAL unsigned thread_holds;
enum { HOLDING_LOCK = 1, HOLDING_CALL = 1 << 16 };

/* For entry points: whether this call comes from a signal handler that interrupted another. Old games shut GL
 * down that way. Such a call must do nothing, since the locks that it needs will never be free. */
static inline bool thread_has_reentered(void)
{
    return thread_holds;
}

static inline bool thread_holds_a_lock(void)
{
    return thread_holds % HOLDING_CALL;
}

/* These two bracket a call into the driver or a wait for another thread. No mutex is held across one. */
static inline void blocking_begin(void)
{
    assert(!thread_holds_a_lock());
    thread_holds += HOLDING_CALL;
    traps_mask(thread_holds);
}

static inline void blocking_end(void)
{
    traps_restore(thread_holds);
    thread_holds -= HOLDING_CALL;
}

static inline void mutex_lock(Mutex *mutex)
{
    thread_holds += HOLDING_LOCK;
    pthread_mutex_lock(mutex);
}

/* Gives up after `nanoseconds`. */
MUST_CHECK bool mutex_lock_within(Mutex *mutex, uint64_t nanoseconds);

static inline void mutex_unlock(Mutex *mutex)
{
    pthread_mutex_unlock(mutex);
    thread_holds -= HOLDING_LOCK;
}

/* Takes threads one at a time through work that blocks by its nature, such as showing frames in one window.
 * Unlike a mutex it may be held across a wait, so only threads that want that same work take it. */
typedef struct Turn {
    Mutex mutex;
} Turn;

#define TURN_INIT  \
    {              \
        MUTEX_INIT \
    }

static inline void turn_take(Turn *turn)
{
    thread_holds += HOLDING_CALL;
    traps_mask(thread_holds);
    pthread_mutex_lock(&turn->mutex);
}

MUST_CHECK bool turn_take_within(Turn *turn, uint64_t nanoseconds);

static inline void turn_end(Turn *turn)
{
    pthread_mutex_unlock(&turn->mutex);
    traps_restore(thread_holds);
    thread_holds -= HOLDING_CALL;
}

/* Returns after `nanoseconds` at the latest. */
void condition_wait_within(Condition *condition, Mutex *mutex, uint64_t nanoseconds);

static inline void condition_wait(Condition *condition, Mutex *mutex)
{
    pthread_cond_wait(condition, mutex);
}

static inline void condition_broadcast(Condition *condition)
{
    pthread_cond_broadcast(condition);
}

static inline void run_once(Once *once, void (*function)(void))
{
    pthread_once(once, function);
}

/* Holds back the signals that ask a program to end, from this thread, until they are restored. */
sigset_t signals_defer(void);
void signals_restore(const sigset_t *before);

/* Starts a thread that takes none of the host's signals. `name` has at most 15 characters. */
MUST_CHECK bool thread_start(Thread *thread, const char *name, void *(*function)(void *), void *argument);
void thread_join(Thread thread);

/* Lets a thread clean up after itself, in place of a join. */
void thread_detach(Thread thread);

/* How many the process may run on; at least one. */
uint32_t processor_count(void);

/* The name that the program was started by, without its folder. */
const char *program_name(void);

/* Nanoseconds on a clock that never steps. */
uint64_t time_now(void);
void time_sleep_until(uint64_t deadline);

/* A file in one of the user's XDG folders: the one that `variable` names, or else `usual` in the home folder.
 * False if there is neither. */
MUST_CHECK bool user_path(const char *variable, const char *usual, const char *name, char path[PATH_MAX]);

/* Replaces `out` with a file's contents. Fails, setting errno, for what is not a regular file of at most
 * `limit` bytes. */
MUST_CHECK bool file_read(const char *path, size_t limit, Bytes *out);

/* Writes a regular file whole or not at all, making the folders above it. Leaves any other kind alone. */
MUST_CHECK bool file_replace(const char *path, const void *data, size_t size);
