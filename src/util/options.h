/* The user's options. One table gives each its PUMICE_* variable, its flag and its help. */
#pragma once

#include "util/base.h"

typedef enum VsyncMode { VSYNC_PROGRAM, VSYNC_OFF, VSYNC_ON } VsyncMode;

typedef enum ShaderMode {
    SHADERS_AUTO,        /* BACKGROUND, or SPECIALISED on a driver that compiles at the first draw */
    SHADERS_BACKGROUND,  /* the generic shader draws while a worker builds the variant */
    SHADERS_SPECIALISED, /* a draw waits for its variant */
    SHADERS_GENERIC,     /* no variants */
} ShaderMode;

/* Enumerated options are ints. Strings are never NULL: unset is "". */
typedef struct Options {
    int log;        /* a LogLevel */
    int gl_version; /* 11 to 15 */
    const char *hide_extensions;
    const char *device; /* a number or part of a name */
    bool bare;
    bool validate;
    int shaders; /* a ShaderMode */
    const char *cache_dir;
    int vsync;   /* a VsyncMode */
    int max_fps; /* 0: no limit */
    bool hud;
    int screenshot; /* a frame number from 1, or 0 */
    int capture;    /* a frame number from 1, or 0 */
} Options;

/* The options in force. The environment is read at the first call. Thread-safe. */
const Options *options(void);

/* Whether `name` is a whole word of a list separated by spaces or commas. */
bool option_list_has(const char *list, const char *name);
