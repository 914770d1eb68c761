#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "launcher/launcher.h"
#include "util/log.h"

enum { EXIT_USAGE = 2, EXIT_NO_SETUP = 125, EXIT_CANNOT_RUN = 126, EXIT_NOT_FOUND = 127 };

/* Moves one flag, with its value, into the environment. Returns how many arguments it took, or zero. */
static int take_flag(char **arguments)
{
    char *name = arguments[0] + strlen("--"), *value = strchr(name, '=');
    if (value)
        *value++ = '\0';
    const Option *option = arguments[0][1] == '-' ? option_find(name) : NULL;
    if (!option) {
        log_message(LOG_ERROR, "there is no option %s: pumice --help lists them", arguments[0]);
        return 0;
    }
    const bool apart = !value && option->kind != OPTION_SWITCH;
    if (apart && !arguments[1]) {
        log_message(LOG_ERROR, "--%s needs a value: %s", option->flag, option->values);
        return 0;
    }
    if (setenv(option->variable, value ? value : apart ? arguments[1] : "1", true) != 0) {
        log_message(LOG_ERROR, "%s could not be set: %s", option->variable, strerror(errno));
        return 0;
    }
    return 1 + apart;
}

static bool check_variables(void)
{
    Options unused;
    char problem[256];
    for (const Option *option = option_table; option < option_table + option_count; option++) {
        const char *value = getenv(option->variable);
        if (value && *value && !option_parse(option, value, &unused, problem, sizeof problem)) {
            log_message(LOG_ERROR, "%s", problem);
            return false;
        }
    }
    return true;
}

static void print_version(void)
{
    puts("pumice " PUMICE_VERSION_STRING);
}

static bool print_if_asked(const char *argument)
{
    void (*print)(void) = !strcmp(argument, "--help") || !strcmp(argument, "-h") ? print_help
                          : !strcmp(argument, "--manual")                        ? print_manual
                          : !strcmp(argument, "--version")                       ? print_version
                                                                                 : NULL;
    if (print)
        print();
    return print;
}

static int run(char **command)
{
    if (!*command) {
        log_message(LOG_ERROR, "name a program to run, as in `pumice glxgears`; pumice --help says more");
        return EXIT_USAGE;
    }
    if (!set_up_environment(options()))
        return EXIT_NO_SETUP;
    execvp(*command, command);
    const int error = errno;
    if (error == ENOENT)
        log_message(LOG_ERROR, "%s was not found: install it, or give its path, such as ./%s", *command,
                    basename(*command));
    else
        log_message(LOG_ERROR, "%s cannot be run (%s): check that it is an executable program", *command,
                    strerror(error));
    return error == ENOENT ? EXIT_NOT_FOUND : EXIT_CANNOT_RUN;
}

int main(int argc, char **argv)
{
    char **next = argv + (argc > 0);
    bool info = false;
    for (int taken; *next && **next == '-' && (*next)[1]; next += taken) {
        if (!strcmp(*next, "--")) {
            next++;
            break;
        }
        if (print_if_asked(*next))
            return EXIT_SUCCESS;
        info |= !strcmp(*next, "--info");
        if (!(taken = strcmp(*next, "--info") == 0 ? 1 : take_flag(next)))
            return EXIT_USAGE;
    }
    if (!check_variables())
        return EXIT_USAGE;
    if (info)
        return print_info(options()) ? EXIT_SUCCESS : EXIT_FAILURE;
    return run(next);
}
