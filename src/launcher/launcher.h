/* The pumice command. */
#pragma once

#include <limits.h>

#include "util/options.h"

/* Finds the folder with libpumice.so.0 for the launcher's own word size. Each that fails has said why. */
MUST_CHECK bool find_libraries(char folder[PATH_MAX]);

/* Sets the variables that bring Pumice into a program. */
MUST_CHECK bool set_up_environment(const Options *chosen);

/* What `auto` comes to on this machine. */
LaunchMode mode_in_force(const Options *chosen);

void print_help(void);
void print_manual(void);
MUST_CHECK bool print_info(const Options *chosen);
