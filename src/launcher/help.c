/* What the launcher prints: all of it about options comes from their table. */
#include <dlfcn.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "launcher/launcher.h"
#include "util/log.h"
#include "util/settings.h"

#define SUMMARY "Runs a program with its OpenGL, 1.1 to 1.5, drawn through Vulkan."

#define SETTINGS_FILE "~/.config/pumice/settings.ini"

static const struct {
    const char *flag, *help;
} actions[] = {
    {"info", "List the Vulkan devices, what is emulated and the options in force for PROGRAM."},
    {"help", "Show the options."},
    {"manual", "Write the manual page's source."},
    {"version", "Show the version."},
};

void print_help(void)
{
    puts("Usage: pumice [OPTION]... PROGRAM [ARGUMENT]...\n" SUMMARY
         "\n\nEach option can also be set by the variable beside it, or in " SETTINGS_FILE ".");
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
    puts(".SH FILES\n.TP\n.I " SETTINGS_FILE
         "\nLines such as \\fBvsync = on\\fR, for all programs or under a "
         "heading such as \\fB[glxgears]\\fR.\nFlags win over variables, and variables over the file.\n"
         "It lies under \\fBXDG_CONFIG_HOME\\fR if that is set.");
    puts(".SH EXIT STATUS\nThe program's; or 2 for a bad option, 125 if Pumice cannot be set up, 126 if the "
         "program cannot be run,\n"
         "and 127 if it is not found.");
}

static void print_line(const char *text)
{
    puts(text);
}

static void print_option(const Option *option, bool is_flag)
{
    Options in_force = *options();
    in_force.mode = (int)mode_in_force();
    char value[PATH_MAX];
    option_format(option, &in_force, value, sizeof value);
    printf("  %-16s%-14s ", option->flag, value);

    const OptionOrigin origin = option_origin(option);
    if (is_flag)
        printf("(flag --%s)\n", option->flag);
    else if (origin.source == FROM_VARIABLE)
        printf("(variable %s)\n", option->variable);
    else if (origin.source == FROM_FILE)
        printf("(settings file, line %u)\n", origin.line);
    else
        puts("(default)");
}

bool print_info(const Libraries *libraries, uint32_t flags)
{
    char path[PATH_MAX + NAME_MAX];
    snprintf(path, sizeof path, "%s/libpumice.so.0", libraries->own);
    void *library = dlopen(path, RTLD_NOW);
    bool (*describe)(void (*)(const char *)) =
        library ? (bool (*)(void (*)(const char *)))dlsym(library, "pumice_describe") : NULL;
    if (!describe) {
        log_message(LOG_ERROR, "%s", dlerror());
        return false;
    }

    printf("Pumice %s, in %s\n", PUMICE_VERSION_STRING, libraries->own);
    const bool described = describe(print_line);
    if (settings_path(path))
        printf("Settings file: %s%s\n", path, access(path, F_OK) == 0 ? "" : " (there is none)");
    puts("Options:");
    for (size_t i = 0; i < option_count; i++)
        print_option(&option_table[i], flags & BIT(i));
    return described;
}
