#include "util/options.h"

#include <ctype.h>
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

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
    {"hide-extensions", "PUMICE_HIDE_EXTENSIONS", OPTION_LIST, AT(hide_extensions), "NAMES",
     "Extensions not to report, between commas or spaces."},
    {"bare", "PUMICE_BARE", OPTION_SWITCH, AT(bare), "", "Use only what every Vulkan 1.1 device has."},
    {"shaders", "PUMICE_SHADERS", OPTION_CHOICE, AT(shaders), "auto|background|specialised|generic",
     "Build shader variants on a worker, at the draw, or not at all."},
    {"disable", "PUMICE_DISABLE", OPTION_LIST, AT(disable), "NAMES",
     "Optimisations to turn off, such as merging or reordering."},
    {"cache-dir", "PUMICE_CACHE_DIR", OPTION_PATH, AT(cache_dir), "FOLDER",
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

static bool is_spelling_of(const char *given, const char *name)
{
    for (; *given && *name; given++, name++)
        if (tolower((unsigned char)*given) != tolower((unsigned char)*name) &&
            !(strchr("-_ ", *given) && strchr("-_", *name)))
            return false;
    return *given == *name;
}

const Option *option_find(const char *name)
{
    name += strspn(name, "-");
    for (size_t i = 0; i < option_count; i++)
        if (is_spelling_of(name, option_table[i].flag) || is_spelling_of(name, option_table[i].variable))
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

static int parse_number(const char *value, size_t length)
{
    char *end;
    errno = 0;
    const long number = strtol(value, &end, 10);
    const bool is_whole = end != value && end == value + length;
    return !is_whole || errno || number < 0 || number > INT_MAX ? -1 : (int)number;
}

static int parse_choice(const char *choices, const char *value, size_t length)
{
    static const struct {
        const char *word, *others;
    } synonyms[] = {
        {"off", "0|no|false|disabled"}, {"on", "1|yes|true|enabled"}, {"specialised", "specialized"},
        {"warning", "warn|warnings"},   {"error", "errors"},
    };
    for (size_t i = 0; i < ARRAY_SIZE(synonyms); i++)
        if (option_find_choice(synonyms[i].others, value, length) >= 0)
            return option_find_choice(choices, synonyms[i].word, strlen(synonyms[i].word));
    return option_find_choice(choices, value, length);
}

bool option_parse(const Option *option, const char *value, Options *into, char *problem, size_t size)
{
    void *field = (char *)into + option->offset;
    if (option->kind >= OPTION_TEXT) {
        *(const char **)field = value;
        return true;
    }

    value += strspn(value, " \t");
    size_t length = strlen(value);
    while (length && isspace((unsigned char)value[length - 1]))
        length--;
    const char *choices = option->kind == OPTION_SWITCH ? "off|on" : option->values;
    const int parsed =
        option->kind == OPTION_NUMBER ? parse_number(value, length) : parse_choice(choices, value, length);
    if (parsed < 0) {
        snprintf(problem, size, "--%s (%s) takes %s, not \"%.64s\"", option->flag, option->variable,
                 option->kind == OPTION_NUMBER ? "a whole number from 0" : choices, value);
        return false;
    }
    if (option->kind == OPTION_SWITCH)
        *(bool *)field = parsed;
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
    default:
        snprintf(text, size, "%s", *(const char *const *)field);
        break;
    }
}

size_t option_list_next(const char **list)
{
    static const char separators[] = ",; \t\"'";
    *list += strspn(*list, separators);
    return strcspn(*list, separators);
}

bool option_list_has(const char *list, const char *name)
{
    for (size_t length; (length = option_list_next(&list)); list += length)
        if (length == strlen(name) && !strncasecmp(list, name, length))
            return true;
    return false;
}
