#include "util/os.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/syscall.h>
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
    return lock_within(&turn->mutex, nanoseconds, HOLDING_CALL);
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

static void (*_Atomic exit_function)(bool certain);

static void run_at_exit(void)
{
    exit_function(true);
}

#ifdef __GLIBC__
/* NOLINTBEGIN(bugprone-reserved-identifier): the C library's own names */
extern void *__dso_handle;
int __cxa_thread_atexit_impl(void (*destructor)(void *), void *object, void *library);
/* NOLINTEND(bugprone-reserved-identifier) */

static void run_at_thread_end(void *unused)
{
    (void)unused;
    exit_function(syscall(SYS_gettid) == getpid()); /* the main thread's run only at exit */
}
#endif

/* A driver's compiler registers clean-up as it goes, which would run ahead of anything given to atexit while
 * the driver's threads still use it. The exiting thread's own destructors come before both. */
void call_before_exit(void (*function)(bool certain))
{
    if (!atomic_exchange(&exit_function, function))
        atexit(run_at_exit);
#ifdef __GLIBC__
    static THREAD_LOCAL bool registered;
    if (!registered)
        registered = !__cxa_thread_atexit_impl(run_at_thread_end, NULL, &__dso_handle);
#endif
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

bool file_read(const char *path, size_t limit, Bytes *out)
{
    FILE *file = fopen(path, "rbe");
    if (!file)
        return false;
    struct stat status;
    const bool ok = !fstat(fileno(file), &status) && S_ISREG(status.st_mode) &&
                    (uint64_t)status.st_size <= limit && bytes_scratch(out, (size_t)status.st_size, 1) &&
                    fread(out->data, 1, (size_t)status.st_size, file) == (size_t)status.st_size;
    out->size = ok ? (size_t)status.st_size : 0;
    fclose(file);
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
    make_folders_above(draft);
    const int file = open(draft, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    if (file < 0)
        return false;
    const bool written = write_all(file, data, size);
    const bool ok = !close(file) && written && !rename(draft, path);
    if (!ok)
        unlink(draft);
    return ok;
}
