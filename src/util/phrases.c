#include "util/phrases.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

Phrases phrases_begin(char *text, size_t size)
{
    *text = '\0';
    return (Phrases){.text = text, .size = size};
}

void phrases_add(Phrases *phrases, bool applies, const char *format, ...)
{
    if (!applies)
        return;
    char *end = phrases->text + phrases->length;
    snprintf(end, phrases->size - phrases->length, "%s", phrases->length ? ", " : "");
    const size_t start = phrases->length + strlen(end);

    va_list arguments;
    va_start(arguments, format);
    vsnprintf(phrases->text + start, phrases->size - start, format, arguments);
    va_end(arguments);
    phrases->length += strlen(end);
}
