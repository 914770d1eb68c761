/* Checks what a call writes to the standard error stream. */
#pragma once

#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "support/test.h"

typedef struct Listener {
    FILE *file;
    int original;
} Listener;

static inline Listener start_listening(void)
{
    const Listener listener = {.file = tmpfile(), .original = dup(STDERR_FILENO)};
    assert_non_null(listener.file);
    dup2(fileno(listener.file), STDERR_FILENO);
    return listener;
}

static inline void expect_heard(Listener listener, int wanted_lines, const char *words)
{
    char text[8192] = "";
    dup2(listener.original, STDERR_FILENO);
    close(listener.original);
    rewind(listener.file);
    int lines = 0;
    for (size_t i = fread(text, 1, sizeof text - 1, listener.file); i--;)
        lines += text[i] == '\n';
    fclose(listener.file);
    expect(lines == wanted_lines && strstr(text, words), "not %d lines with \"%s\":\n%s", wanted_lines, words,
           text);
}

#define expect_said(lines, words, call)              \
    do {                                             \
        const Listener listener = start_listening(); \
        (void)(call);                                \
        expect_heard(listener, lines, words);        \
    } while (0)
