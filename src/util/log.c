#include "util/log.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#ifdef __ANDROID__
#include <android/log.h>
#endif

#include "util/options.h"
#include "util/os.h"
#include "util/table.h"

static Mutex lock = MUTEX_INIT;
static LogCallback *user_callback;
static void *user_data;

bool log_enabled(LogLevel level)
{
    return level == LOG_ERROR || (int)level <= options()->log;
}

static void write_to_system(LogLevel level, const char *message)
{
#ifdef __ANDROID__
    static const int priorities[] = {ANDROID_LOG_ERROR, ANDROID_LOG_WARN, ANDROID_LOG_INFO,
                                     ANDROID_LOG_DEBUG};
    __android_log_write(priorities[level], "pumice", message);
#else
    static const char *const labels[] = {"", "warning: ", "info: ", "debug: "};
    fprintf(stderr, "pumice: %s%s\n", labels[level], message);
#endif
}

/* How often a message has come. The tables are fixed, so that one may take another's place. */
typedef struct Repeats {
    uint64_t key, count;
} Repeats;

enum { TABLE_SIZE = 1021, MOST_THE_SAME = 10, MOST_ALIKE = 1000 };

static Repeats texts[TABLE_SIZE], formats[TABLE_SIZE];

static uint64_t count_in(Repeats table[TABLE_SIZE], uint64_t key)
{
    Repeats *repeats = &table[key % TABLE_SIZE];
    if (repeats->key != key)
        *repeats = (Repeats){.key = key};
    return ++repeats->count;
}

static bool is_power_of_ten(uint64_t count)
{
    while (count % 10 == 0)
        count /= 10;
    return count == 1;
}

/* Whether to show a message, to which it may add a note. The lock is held. */
static bool throttle(const char *format, char *message, size_t size)
{
    const size_t length = strlen(message);
    uint64_t count = count_in(texts, hash_bytes(message, length));
    const bool is_repeated = count >= MOST_THE_SAME;
    if (!is_repeated)
        count = count_in(formats, (uintptr_t)format);
    if (!is_repeated && count < MOST_ALIKE)
        return true;
    snprintf(message + length, size - length, " (%" PRIu64 " %s so far; the next shown is at %" PRIu64 ")",
             count, is_repeated ? "times" : "such lines", 10 * count);
    return is_power_of_ten(count);
}

void log_message(LogLevel level, const char *format, ...)
{
    if (!log_enabled(level))
        return;
    char message[2048];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);

    mutex_lock(&lock);
    const bool is_shown = throttle(format, message, sizeof message);
    if (is_shown && user_callback)
        user_callback(user_data, (int)level, message);
    else if (is_shown)
        write_to_system(level, message);
    mutex_unlock(&lock);
}

void log_set_callback(LogCallback *callback, void *user)
{
    mutex_lock(&lock);
    user_callback = callback;
    user_data = user;
    /* A new listener has heard nothing yet. */
    memset(texts, 0, sizeof texts);
    memset(formats, 0, sizeof formats);
    mutex_unlock(&lock);
}
