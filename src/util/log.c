#include "util/log.h"

#include <stdarg.h>
#include <stdio.h>

#ifdef __ANDROID__
#include <android/log.h>
#endif

#include "util/options.h"
#include "util/os.h"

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
    if (user_callback)
        user_callback(user_data, (int)level, message);
    else
        write_to_system(level, message);
    mutex_unlock(&lock);
}

void log_set_callback(LogCallback *callback, void *user)
{
    mutex_lock(&lock);
    user_callback = callback;
    user_data = user;
    mutex_unlock(&lock);
}
