/* The settings file. docs/running.md describes its format, which is a stored one: later releases must read
 * all that this one does. */
#pragma once

#include <limits.h>

#include "util/bytes.h"
#include "util/options.h"

enum { SETTINGS_VERSION = 1 };

/* A line whose value the option accepts. */
typedef struct Setting {
    const char *section; /* NULL for a general key */
    const Option *option;
    const char *value;
    unsigned line;
} Setting;

typedef struct Settings {
    Bytes text;  /* which the items point into */
    Bytes items; /* of Setting, in the file's order */
} Settings;

/* False if the environment names no folder for it. */
bool settings_path(char path[PATH_MAX]);

/* Empty if there is no file. With `report`, logs each line that it has to pass over. */
Settings settings_read(bool report);

/* The same for a file's bytes. `path` is for the messages; without one there are none. */
Settings settings_parse(const uint8_t *data, size_t size, const char *path);

void settings_release(Settings *settings);

/* Whether it stands in a program's section; or with NULL, in none. */
bool setting_is_for(const Setting *setting, const char *program);
