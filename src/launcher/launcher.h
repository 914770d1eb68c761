/* The pumice command. Each function that fails has said why, unless it says otherwise. */
#pragma once

#include <limits.h>

#include "util/options.h"

/* libraries.c */

/* The folders that have libpumice.so.0. */
typedef struct Libraries {
    char own[PATH_MAX];   /* for the launcher's word size */
    char other[PATH_MAX]; /* for 32-bit programs beside a 64-bit launcher; or empty */
} Libraries;

MUST_CHECK bool libraries_find(Libraries *out);

/* One name for both folders that LD_PRELOAD can hold, and from which each word size gets its own. */
MUST_CHECK bool libraries_name_for_preloading(const Libraries *libraries, char out[PATH_MAX]);

/* executable.c */

/* What stands between Pumice and a program. */
typedef enum Obstacle { OBSTACLE_NONE, OBSTACLE_STATIC, OBSTACLE_WORD_SIZE, OBSTACLE_PRIVILEGE } Obstacle;

typedef struct Executable {
    char path[PATH_MAX];
    char loader[PATH_MAX]; /* the dynamic one that it names */
    bool exists;
    Obstacle obstacle;
} Executable;

/* Finds a command as the shell would. What cannot be found or read, and a script, has no obstacle. */
void executable_inspect(const char *command, const Libraries *libraries, Executable *out);

/* environment.c */

/* Sets the variables that bring Pumice into a program, or without `preloads` only into what that starts. */
MUST_CHECK bool set_up_environment(const Libraries *libraries, bool preloads);

/* What `auto` comes to on this machine. */
LaunchMode mode_in_force(void);

/* help.c */

void print_help(void);
void print_manual(void);

/* `flags` has a bit for each row of the table that the command line has set. */
MUST_CHECK bool print_info(const Libraries *libraries, uint32_t flags);
