/* The user's options. One table gives each its flag, its PUMICE_* variable, its key in the settings file and
 * its help. */
#pragma once

#include "util/base.h"

typedef enum VsyncMode { VSYNC_PROGRAM, VSYNC_OFF, VSYNC_ON } VsyncMode;

typedef enum ShaderMode {
    SHADERS_AUTO,        /* BACKGROUND, or SPECIALISED on a driver that compiles at the first draw */
    SHADERS_BACKGROUND,  /* the generic shader draws while a worker builds the variant */
    SHADERS_SPECIALISED, /* a draw waits for its variant */
    SHADERS_GENERIC,     /* no variants */
} ShaderMode;

typedef enum LaunchMode { LAUNCH_AUTO, LAUNCH_PRELOAD, LAUNCH_GLVND } LaunchMode;

/* Enumerated options are ints. Strings are never NULL: unset is "". */
typedef struct Options {
    int mode;       /* a LaunchMode */
    int log;        /* a LogLevel */
    int gl_version; /* steps above 1.1 */
    const char *hide_extensions;
    const char *device; /* a number or part of a name */
    bool bare;
    bool validate;
    int shaders;         /* a ShaderMode */
    const char *disable; /* names of optimisations */
    const char *cache_dir;
    int vsync;   /* a VsyncMode */
    int max_fps; /* 0: no limit */
    bool hud;
    int screenshot; /* a frame number from 1, or 0 */
    int capture;    /* a frame number from 1, or 0 */
} Options;

/* The options in force. The first call reads the settings file, and then the environment. Thread-safe. */
const Options *options(void);

/* The last three are strings. */
typedef enum OptionKind {
    OPTION_SWITCH,
    OPTION_CHOICE,
    OPTION_NUMBER,
    OPTION_TEXT,
    OPTION_PATH, /* may start with ~ */
    OPTION_LIST, /* adds up when it is repeated */
} OptionKind;

typedef struct Option {
    const char *flag, *variable;
    OptionKind kind;
    size_t offset;      /* in Options */
    const char *values; /* the choices, between bars; otherwise what to call the value */
    const char *help;
} Option;

extern const Option option_table[];
extern const size_t option_count;

/* By its flag or its variable, in any case, with dashes, underscores or spaces. NULL if there is none. */
const Option *option_find(const char *name);

/* Stores a value, keeping a pointer to text. For a bad one, writes a message that names the valid ones. */
MUST_CHECK bool option_parse(const Option *option, const char *value, Options *into, char *problem,
                             size_t size);
void option_format(const Option *option, const Options *from, char *text, size_t size);

/* Changes an option in force, before other threads use the library. Logs why it fails. */
MUST_CHECK bool option_set(const char *name, const char *value);

typedef enum OptionSource { FROM_DEFAULT, FROM_FILE, FROM_VARIABLE, FROM_PROGRAM } OptionSource;

typedef struct OptionOrigin {
    OptionSource source;
    unsigned line; /* of the file */
} OptionOrigin;

/* Where the value in force came from. */
OptionOrigin option_origin(const Option *option);

/* The launcher sets this variable to the name that it was given, which may be a start script's. That name's
 * section then applies to all that it starts, and the launcher alone reports the file's mistakes. */
#define LAUNCHED_VARIABLE "PUMICE_LAUNCHED"

/* The place of a word among choices between bars, or -1. */
int option_find_choice(const char *choices, const char *value, size_t value_length);

/* Lists are separated by spaces, commas or semicolons. Moves to the next word, and gives its length: zero at
 * the end. */
size_t option_list_next(const char **list);

/* Whether `name` is a whole word of a list, in any case. */
bool option_list_has(const char *list, const char *name);
