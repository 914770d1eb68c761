/* A line of phrases between commas, in a buffer of fixed size. What does not fit is cut off. */
#pragma once

#include "util/base.h"

typedef struct Phrases {
    char *text;
    size_t size, length;
} Phrases;

Phrases phrases_begin(char *text, size_t size);

/* Adds a phrase if it applies. */
PRINTF_LIKE(3) void phrases_add(Phrases *phrases, bool applies, const char *format, ...);
