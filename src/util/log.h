/* Messages for the user: one line each, to the callback, logcat or stderr. Those that keep
 * coming are shown ever more rarely. Thread-safe. */
#pragma once

#include <stdatomic.h>

#include "util/base.h"

typedef enum LogLevel {
    LOG_ERROR,   /* real trouble, or a request that was refused; the only level shown by default */
    LOG_WARNING, /* a result that is not exact */
    LOG_INFO,
    LOG_DEBUG, /* GL errors and slow paths */
} LogLevel;

typedef void LogCallback(void *user, int level, const char *message);

bool log_enabled(LogLevel level);
PRINTF_LIKE(2) void log_message(LogLevel level, const char *format, ...);

/* NULL restores the default destination. */
void log_set_callback(LogCallback *callback, void *user);

/* Logs the first time that this place is reached. */
#define LOG_ONCE(level, ...)                                                                     \
    do {                                                                                         \
        static atomic_bool said;                                                                 \
        if (!atomic_load_explicit(&said, memory_order_relaxed) && !atomic_exchange(&said, true)) \
            log_message(level, __VA_ARGS__);                                                     \
    } while (0)
