/* What the launcher prints: all of it about options comes from their table. */
#include <dlfcn.h>
#include <stdio.h>
#include <string.h>

#include "launcher/launcher.h"
#include "util/log.h"

#define SUMMARY "Runs a program with its OpenGL, 1.1 to 1.5, drawn through Vulkan."

static const struct {
    const char *flag, *help;
} actions[] = {
    {"info", "List the Vulkan devices, what is emulated and the options in force."},
    {"help", "Show the options."},
    {"manual", "Write the manual page's source."},
    {"version", "Show the version."},
};

void print_help(void)
{
    puts("Usage: pumice [OPTION]... PROGRAM [ARGUMENT]...\n" SUMMARY
         "\n\nEach option can also be set by the variable beside it.");
    for (const Option *option = option_table; option < option_table + option_count; option++)
        printf("  --%s%s%s  (%s)\n      %s\n", option->flag, *option->values ? " " : "", option->values,
               option->variable, option->help);
    putchar('\n');
    for (size_t i = 0; i < ARRAY_SIZE(actions); i++)
        printf("  --%-9s%s\n", actions[i].flag, actions[i].help);
}

void print_manual(void)
{
    puts(".TH PUMICE 1 \"\" \"Pumice " PUMICE_VERSION_STRING
         "\"\n.SH NAME\npumice \\- fixed-function OpenGL on Vulkan\n"
         ".SH SYNOPSIS\n.B pumice\n[\\fIOPTION\\fR]... \\fIPROGRAM\\fR [\\fIARGUMENT\\fR]...\n.SH "
         "DESCRIPTION\n" SUMMARY "\n"
         "The program takes the launcher's place, so signals and the exit status are its own.\n.SH OPTIONS");
    for (const Option *option = option_table; option < option_table + option_count; option++)
        printf(".TP\n\\fB\\-\\-%s\\fR \\fI%s\\fR\n%s\nVariable: \\fB%s\\fR.\n", option->flag, option->values,
               option->help, option->variable);
    for (size_t i = 0; i < ARRAY_SIZE(actions); i++)
        printf(".TP\n\\fB\\-\\-%s\\fR\n%s\n", actions[i].flag, actions[i].help);
    puts(".SH EXIT STATUS\nThe program's; or 2 for a bad option, 125 if Pumice cannot be set up, 126 if the "
         "program cannot be run,\n"
         "and 127 if it is not found.");
}

static void print_line(const char *text)
{
    puts(text);
}

bool print_info(const Options *chosen)
{
    char folder[PATH_MAX], path[PATH_MAX + NAME_MAX];
    if (!find_libraries(folder))
        return false;
    snprintf(path, sizeof path, "%s/libpumice.so.0", folder);
    void *library = dlopen(path, RTLD_NOW);
    bool (*describe)(void (*)(const char *)) =
        library ? (bool (*)(void (*)(const char *)))dlsym(library, "pumice_describe") : NULL;
    if (!describe) {
        log_message(LOG_ERROR, "%s", dlerror());
        return false;
    }

    printf("Pumice %s, in %s\n", PUMICE_VERSION_STRING, folder);
    const bool described = describe(print_line);
    Options in_force = *chosen;
    in_force.mode = (int)mode_in_force(chosen);
    puts("Options:");
    for (const Option *option = option_table; option < option_table + option_count; option++) {
        option_format(option, &in_force, path, sizeof path);
        printf("  %-16s%s\n", option->flag, path);
    }
    return described;
}
