#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "launcher/launcher.h"
#include "util/log.h"
#include "util/settings.h"

enum { EXIT_USAGE = 2, EXIT_NO_SETUP = 125, EXIT_CANNOT_RUN = 126, EXIT_NOT_FOUND = 127 };

/* `flags` has a bit for each option that an earlier flag has set. */
static bool export_option(const Option *option, const char *value, uint32_t *flags)
{
    const uint32_t bit = BIT(option - option_table);
    const bool adds = option->kind == OPTION_LIST && *flags & bit && *value;
    *flags |= bit;

    /* An empty variable counts as unset, which would let the settings file through. */
    const char *const blank = option->kind >= OPTION_TEXT && !*value ? " " : "";
    char *text;
    if (asprintf(&text, "%s%s%s", adds ? getenv(option->variable) : "", adds ? "," : blank, value) < 0)
        text = NULL;
    const bool exported = text && setenv(option->variable, text, true) == 0;
    if (!exported)
        log_message(LOG_ERROR, "%s could not be set: %s", option->variable, strerror(errno));
    free(text);
    return exported;
}

/* Whether the argument after a flag is its value. A switch takes only words that are no command's name. */
static bool is_value(const Option *option, const char *argument)
{
    if (!argument)
        return false;
    if (option->kind == OPTION_SWITCH)
        return option_find_choice("0|1|off|on", argument, strlen(argument)) >= 0;
    return strncmp(argument, "--", 2) != 0 && strcmp(argument, "-h") != 0;
}

/* Moves one flag, with its value, into the environment. Returns how many arguments it took, or zero. */
static int take_flag(char **arguments, uint32_t *flags)
{
    char *name = arguments[0] + strlen("--"), *value = strchr(name, '=');
    if (value)
        *value++ = '\0';
    const Option *option = arguments[0][1] == '-' ? option_find(name) : NULL;
    if (!option) {
        log_message(LOG_ERROR, "there is no option %s: pumice --help lists them", arguments[0]);
        return 0;
    }
    const bool is_apart = !value && is_value(option, arguments[1]);
    if (is_apart)
        value = arguments[1];
    if (!value && option->kind != OPTION_SWITCH) {
        log_message(LOG_ERROR, "--%s needs a value: %s", option->flag, option->values);
        return 0;
    }
    return export_option(option, value ? value : "1", flags) ? 1 + is_apart : 0;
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

/* Says what is wrong with the settings file, once for the launcher and all that it starts. */
static bool announce_program(const char *command)
{
    Settings settings = settings_read(!getenv(LAUNCHED_VARIABLE));
    settings_release(&settings);
    if (setenv(LAUNCHED_VARIABLE, command ? basename(command) : "", true) == 0)
        return true;
    log_message(LOG_ERROR, LAUNCHED_VARIABLE " could not be set: %s", strerror(errno));
    return false;
}

static void explain(Obstacle obstacle, const char *command)
{
    if (obstacle == OBSTACLE_STATIC)
        log_message(LOG_ERROR,
                    "%s is statically linked, so Pumice cannot get into it; programs that it starts "
                    "will use Pumice",
                    command);
    else if (obstacle == OBSTACLE_WORD_SIZE)
        log_message(LOG_ERROR,
                    "%s is a %d-bit program, so it runs without Pumice: install Pumice's build for "
                    "those beside this one",
                    command, sizeof(void *) == 4 ? 64 : 32);
    else if (obstacle == OBSTACLE_PRIVILEGE)
        log_message(LOG_ERROR,
                    "%s is setgid, setuid or has capabilities, which would shut Pumice out, so it runs "
                    "without that privilege and may not save shared high scores",
                    command);
}

/* Returns the exit status. The kernel says ENOENT of a missing interpreter too. */
static int explain_failure(int error, const char *command, const Executable *executable)
{
    if (error == ENOENT && !executable->exists) {
        log_message(LOG_ERROR, "%s was not found: install it, or give its path, such as ./%s", command,
                    basename(command));
        return EXIT_NOT_FOUND;
    }
    if (error != ENOENT)
        log_message(LOG_ERROR, "%s cannot be run (%s): check that it is an executable program", command,
                    strerror(error));
    else if (*executable->loader)
        log_message(LOG_ERROR, "%s cannot be run without its loader, %s: install the C library that has it",
                    command, executable->loader);
    else
        log_message(LOG_ERROR, "%s cannot be run without the interpreter that its first line names", command);
    return EXIT_CANNOT_RUN;
}

/* `command` has room for one more argument before it. */
static int run(const Libraries *libraries, char **command)
{
    static Executable executable;
    executable_inspect(*command, libraries, &executable);
    explain(executable.obstacle, *command);
    if (!set_up_environment(libraries, executable.obstacle != OBSTACLE_WORD_SIZE))
        return EXIT_NO_SETUP;
    if (executable.obstacle == OBSTACLE_PRIVILEGE) {
        command[0] = executable.path;
        *--command = executable.loader;
    }
    execvp(*command, command);
    return explain_failure(errno, *command, &executable);
}

int main(int argc, char **argv)
{
    char **next = argv + (argc > 0);
    bool info = false;
    uint32_t flags = 0;
    for (int taken; *next && **next == '-' && (*next)[1]; next += taken) {
        if (!strcmp(*next, "--")) {
            next++;
            break;
        }
        if (print_if_asked(*next))
            return EXIT_SUCCESS;
        info |= !strcmp(*next, "--info");
        if (!(taken = strcmp(*next, "--info") == 0 ? 1 : take_flag(next, &flags)))
            return EXIT_USAGE;
    }
    if (!check_variables())
        return EXIT_USAGE;
    if (!*next && !info) {
        log_message(LOG_ERROR, "name a program to run, as in `pumice glxgears`; pumice --help says more");
        return EXIT_USAGE;
    }
    static Libraries libraries;
    if (!announce_program(*next) || !libraries_find(&libraries))
        return info ? EXIT_FAILURE : EXIT_NO_SETUP;
    if (info)
        return print_info(&libraries, flags) ? EXIT_SUCCESS : EXIT_FAILURE;
    return run(&libraries, next);
}
