#include "util/os.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

THREAD_LOCAL unsigned thread_holds;

static uint64_t clock_now(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return (uint64_t)now.tv_sec * SECOND + (uint64_t)now.tv_nsec;
}

static struct timespec as_timespec(uint64_t nanoseconds)
{
    return (struct timespec){(time_t)(nanoseconds / SECOND), (long)(nanoseconds % SECOND)};
}

uint64_t time_now(void)
{
    return clock_now(CLOCK_MONOTONIC);
}

void time_sleep_until(uint64_t deadline)
{
    const struct timespec until = as_timespec(deadline);
    while (clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &until, NULL) == EINTR)
        continue;
}

static bool lock_within(Mutex *mutex, uint64_t nanoseconds, unsigned holding)
{
    const struct timespec until = as_timespec(clock_now(CLOCK_REALTIME) + nanoseconds);
    thread_holds += holding;
    if (!pthread_mutex_timedlock(mutex, &until))
        return true;
    thread_holds -= holding;
    return false;
}

bool mutex_lock_within(Mutex *mutex, uint64_t nanoseconds)
{
    return lock_within(mutex, nanoseconds, HOLDING_LOCK);
}

bool turn_take_within(Turn *turn, uint64_t nanoseconds)
{
    const bool taken = lock_within(&turn->mutex, nanoseconds, HOLDING_CALL);
    if (taken)
        traps_mask(thread_holds);
    return taken;
}

void condition_wait_within(Condition *condition, Mutex *mutex, uint64_t nanoseconds)
{
    const struct timespec until = as_timespec(clock_now(CLOCK_REALTIME) + nanoseconds);
    pthread_cond_timedwait(condition, mutex, &until);
}

sigset_t signals_defer(void)
{
    static const int endings[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM};
    sigset_t deferred, before;
    sigemptyset(&deferred);
    for (size_t i = 0; i < ARRAY_SIZE(endings); i++)
        sigaddset(&deferred, endings[i]);
    pthread_sigmask(SIG_BLOCK, &deferred, &before);
    return before;
}

void signals_restore(const sigset_t *before)
{
    pthread_sigmask(SIG_SETMASK, before, NULL);
}

bool thread_start(Thread *thread, const char *name, void *(*function)(void *), void *argument)
{
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    const bool started = !pthread_create(thread, NULL, function, argument);
    signals_restore(&before);
    if (started)
        pthread_setname_np(*thread, name);
    return started;
}

void thread_join(Thread thread)
{
    pthread_join(thread, NULL);
}

void thread_detach(Thread thread)
{
    pthread_detach(thread);
}

uint32_t processor_count(void)
{
    cpu_set_t allowed;
    return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? (uint32_t)CPU_COUNT(&allowed) : 1;
}

const char *program_name(void)
{
#ifdef __BIONIC__
    return getprogname();
#else
    return program_invocation_short_name;
#endif
}

bool user_path(const char *variable, const char *usual, const char *name, char path[PATH_MAX])
{
    const char *given = getenv(variable), *home = getenv("HOME");
    if (given && *given == '/')
        return snprintf(path, PATH_MAX, "%s/%s", given, name) < PATH_MAX;
    return home && *home && snprintf(path, PATH_MAX, "%s/%s/%s", home, usual, name) < PATH_MAX;
}

static bool read_all(int file, uint8_t *data, size_t size)
{
    while (size) {
        const ssize_t taken = read(file, data, size);
        if (taken == 0 || (taken < 0 && errno != EINTR))
            return false;
        data += MAX(taken, 0);
        size -= (size_t)MAX(taken, 0);
    }
    return true;
}

bool file_read(const char *path, size_t limit, Bytes *out)
{
    /* Opening a FIFO would wait for a writer. */
    const int file = open(path, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
    if (file < 0)
        return false;
    struct stat status;
    const bool ok = !fstat(file, &status) && S_ISREG(status.st_mode) && (uint64_t)status.st_size <= limit &&
                    bytes_scratch(out, (size_t)status.st_size, 1) &&
                    read_all(file, out->data, (size_t)status.st_size);
    out->size = ok ? (size_t)status.st_size : 0;
    close(file);
    if (!ok)
        errno = EINVAL;
    return ok;
}

static void make_folders_above(char *path)
{
    for (char *slash = path; (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        mkdir(path, 0700);
        *slash = '/';
    }
}

static bool write_all(int file, const uint8_t *data, size_t size)
{
    while (size) {
        const ssize_t written = write(file, data, size);
        if (written < 0 && errno != EINTR)
            return false;
        data += MAX(written, 0);
        size -= (size_t)MAX(written, 0);
    }
    return true;
}

bool file_replace(const char *path, const void *data, size_t size)
{
    char draft[PATH_MAX];
    if (snprintf(draft, sizeof draft, "%s.%d.part", path, (int)getpid()) >= (int)sizeof draft)
        return false;
    struct stat status;
    if (stat(path, &status) == 0 && !S_ISREG(status.st_mode))
        return false;
    make_folders_above(draft);
    unlink(draft); /* of a process with this number that was killed */
    const int file = open(draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (file < 0)
        return false;
    const bool written = write_all(file, data, size);
    const bool ok = !close(file) && written && !rename(draft, path);
    if (!ok)
        unlink(draft);
    return ok;
}
