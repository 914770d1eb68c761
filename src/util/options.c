#include "util/options.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "util/log.h"
#include "util/os.h"

#define AT(field) offsetof(Options, field)

const Option option_table[] = {
    {"mode", "PUMICE_MODE", OPTION_CHOICE, AT(mode), "auto|preload|glvnd",
     "How to get into the program: in place of libGL, or as a libglvnd vendor."},
    {"device", "PUMICE_DEVICE", OPTION_TEXT, AT(device), "DEVICE",
     "The Vulkan device, by its number in --info or by part of its name."},
    {"vsync", "PUMICE_VSYNC", OPTION_CHOICE, AT(vsync), "program|off|on",
     "Whether to wait for the display; by default the program decides."},
    {"max-fps", "PUMICE_MAX_FPS", OPTION_NUMBER, AT(max_fps), "N", "Show at most N frames a second."},
    {"gl-version", "PUMICE_GL_VERSION", OPTION_CHOICE, AT(gl_version), "1.1|1.2|1.3|1.4|1.5",
     "The OpenGL version to report; by default 1.5."},
    {"hide-extensions", "PUMICE_HIDE_EXTENSIONS", OPTION_TEXT, AT(hide_extensions), "NAMES",
     "Extensions not to report, between commas or spaces."},
    {"bare", "PUMICE_BARE", OPTION_SWITCH, AT(bare), "", "Use only what every Vulkan 1.1 device has."},
    {"shaders", "PUMICE_SHADERS", OPTION_CHOICE, AT(shaders), "auto|background|specialised|generic",
     "Build shader variants on a worker, at the draw, or not at all."},
    {"disable", "PUMICE_DISABLE", OPTION_TEXT, AT(disable), "NAMES",
     "Optimisations to turn off, such as merging or reordering."},
    {"cache-dir", "PUMICE_CACHE_DIR", OPTION_TEXT, AT(cache_dir), "FOLDER",
     "Where pipelines are kept; by default pumice under XDG_CACHE_HOME."},
    {"log", "PUMICE_LOG", OPTION_CHOICE, AT(log), "error|warning|info|debug",
     "How much to say; debug explains each GL error and slow path."},
    {"validate", "PUMICE_VALIDATE", OPTION_SWITCH, AT(validate), "", "Turn the Vulkan validation layer on."},
    {"hud", "PUMICE_HUD", OPTION_SWITCH, AT(hud), "", "Show frame time, draws, pipelines and memory."},
    {"screenshot", "PUMICE_SCREENSHOT", OPTION_NUMBER, AT(screenshot), "N",
     "Save frame N as a PNG file in the current folder."},
    {"capture", "PUMICE_CAPTURE", OPTION_NUMBER, AT(capture), "N",
     "Save frame N as a RenderDoc capture in the current folder."},
};
const size_t option_count = ARRAY_SIZE(option_table);

static Options in_force = {
    .gl_version = 4, .hide_extensions = "", .device = "", .disable = "", .cache_dir = ""};
static char *owned_texts[ARRAY_SIZE(option_table)];

const Option *option_find(const char *name)
{
    for (size_t i = 0; i < option_count; i++)
        if (!strcmp(name, option_table[i].flag) || !strcmp(name, option_table[i].variable))
            return &option_table[i];
    return NULL;
}

int option_find_choice(const char *choices, const char *value, size_t value_length)
{
    for (int index = 0; *choices; index++) {
        const size_t length = strcspn(choices, "|");
        if (length == value_length && !strncasecmp(choices, value, length))
            return index;
        choices += length + (choices[length] == '|');
    }
    return -1;
}

static int parse_number(const char *value)
{
    char *end;
    errno = 0;
    const long number = strtol(value, &end, 10);
    return end == value || *end || errno || number < 0 || number > INT_MAX ? -1 : (int)number;
}

bool option_parse(const Option *option, const char *value, Options *into, char *problem, size_t size)
{
    static const char switches[] = "0|1|off|on|no|yes|false|true";
    void *field = (char *)into + option->offset;
    if (option->kind == OPTION_TEXT) {
        *(const char **)field = value;
        return true;
    }

    const char *choices = option->kind == OPTION_SWITCH ? switches : option->values;
    const int parsed = option->kind == OPTION_NUMBER ? parse_number(value)
                                                     : option_find_choice(choices, value, strlen(value));
    if (parsed < 0) {
        snprintf(problem, size, "--%s (%s) takes %s, not \"%.64s\"", option->flag, option->variable,
                 option->kind == OPTION_NUMBER ? "a whole number from 0" : choices, value);
        return false;
    }
    if (option->kind == OPTION_SWITCH)
        *(bool *)field = parsed % 2;
    else
        *(int *)field = parsed;
    return true;
}

void option_format(const Option *option, const Options *from, char *text, size_t size)
{
    const void *field = (const char *)from + option->offset;
    const char *choice = option->values;
    switch (option->kind) {
    case OPTION_SWITCH:
        snprintf(text, size, "%s", *(const bool *)field ? "on" : "off");
        break;
    case OPTION_CHOICE:
        for (int i = 0; i < *(const int *)field; i++)
            choice += strcspn(choice, "|") + 1;
        snprintf(text, size, "%.*s", (int)strcspn(choice, "|"), choice);
        break;
    case OPTION_NUMBER:
        snprintf(text, size, "%d", *(const int *)field);
        break;
    case OPTION_TEXT:
        snprintf(text, size, "%s", *(const char *const *)field);
        break;
    }
}

/* Text is copied, since the host may change its environment. */
static bool apply(const Option *option, const char *value)
{
    char *copy = NULL, problem[256];
    if (option->kind == OPTION_TEXT && !(value = copy = strdup(value))) {
        log_message(LOG_ERROR, "out of memory for the option %s", option->flag);
        return false;
    }
    const bool ok = option_parse(option, value, &in_force, problem, sizeof problem);
    if (!ok)
        log_message(LOG_ERROR, "%s", problem);
    free(owned_texts[option - option_table]);
    owned_texts[option - option_table] = copy;
    return ok;
}

static void read_environment(void)
{
    for (size_t i = 0; i < option_count; i++) {
        const char *value = getenv(option_table[i].variable);
        if (value && *value)
            apply(&option_table[i], value);
    }
}

const Options *options(void)
{
    static Once once = ONCE_INIT;
    run_once(&once, read_environment);
    return &in_force;
}

bool option_set(const char *name, const char *value)
{
    options();
    const Option *option = option_find(name);
    if (!option)
        log_message(LOG_ERROR, "there is no option named \"%.64s\"", name);
    return option && apply(option, value);
}

size_t option_list_next(const char **list)
{
    static const char separators[] = ", \t";
    *list += strspn(*list, separators);
    return strcspn(*list, separators);
}

bool option_list_has(const char *list, const char *name)
{
    for (size_t length; (length = option_list_next(&list)); list += length)
        if (length == strlen(name) && !strncmp(list, name, length))
            return true;
    return false;
}
