#include "util/settings.h"

#include <ctype.h>
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "util/log.h"
#include "util/os.h"
#include "util/text.h"

enum { MOST_BYTES = 1 << 20 };

typedef struct Parser {
    Settings settings;
    const char *path;
    unsigned line;
    const char *section;
    bool skips_section; /* its heading was bad, so nobody knows whom its keys are for */
} Parser;

PRINTF_LIKE(2) static void complain(const Parser *parser, const char *format, ...)
{
    char problem[320];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(problem, sizeof problem, format, arguments);
    va_end(arguments);
    if (parser->path)
        log_message(LOG_ERROR, "%s, line %u: %s", parser->path, parser->line, problem);
}

static char *trim(char *text)
{
    while (isspace((unsigned char)*text))
        text++;
    size_t length = strlen(text);
    while (length && isspace((unsigned char)text[length - 1]))
        text[--length] = '\0';
    return text;
}

static bool starts_comment(const char *text)
{
    return *text == '#' || *text == ';' || !strncmp(text, "//", 2);
}

static bool ends_line(const char *text)
{
    text += strspn(text, " \t");
    return !*text || starts_comment(text);
}

/* Takes off a comment, which follows a space, and quotes round the whole. NULL if a quote is not closed. */
static char *bare_value(char *text)
{
    if (*text == '#' || *text == ';')
        *text = '\0';
    if (*text == '"' || *text == '\'') {
        char *close = strchr(text + 1, *text);
        if (!close)
            return NULL;
        if (ends_line(close + 1)) {
            *close = '\0';
            return trim(text + 1);
        }
    }
    for (char *next = text; *next; next++)
        if (isspace((unsigned char)*next) && starts_comment(next + 1))
            next[1] = '\0';
    return trim(text);
}

static void parse_heading(Parser *parser, char *text)
{
    char *close = strrchr(text, ']'), *first_close = strchr(text, ']');
    if (first_close && ends_line(first_close + 1))
        close = first_close;
    const char *name = NULL;
    if (close && ends_line(close + 1)) {
        *close = '\0';
        name = bare_value(trim(text + 1));
    }
    parser->skips_section = !name || !*name;
    if (parser->skips_section)
        complain(parser, "a heading is a program's name in brackets; the keys under this one are ignored");
    else if (!strcasecmp(name, "general") || !strcasecmp(name, "pumice"))
        parser->section = NULL;
    else
        parser->section = strrchr(name, '/') ? strrchr(name, '/') + 1 : name;
}

static void check_version(const Parser *parser, const char *value)
{
    char *end;
    if (strtol(value, &end, 10) != SETTINGS_VERSION || (*end && strcmp(end, ".0") != 0))
        complain(parser, "this Pumice knows version %d of the format, not \"%.32s\", and reads what it can",
                 SETTINGS_VERSION, value);
}

static void add_setting(Parser *parser, const Option *option, const char *value)
{
    Options unused;
    char problem[256];
    if (!option_parse(option, value, &unused, problem, sizeof problem)) {
        complain(parser, "%s", problem);
        return;
    }
    if (parser->skips_section)
        return;
    Setting *setting = bytes_append(&parser->settings.items, sizeof *setting);
    if (setting)
        *setting =
            (Setting){.section = parser->section, .option = option, .value = value, .line = parser->line};
    else
        complain(parser, "out of memory");
}

static void parse_pair(Parser *parser, char *text)
{
    char *joint = text + strcspn(text, "=:#;");
    const bool has_value = *joint == '=' || *joint == ':';
    *joint = '\0';
    const char *key = bare_value(trim(text)), *value = has_value ? bare_value(trim(joint + 1)) : "on";
    const Option *option = key ? option_find(key) : NULL;
    if (!key || !value)
        complain(parser, "a quote is not closed");
    else if (!has_value && !(option && option->kind == OPTION_SWITCH))
        complain(parser, "\"%.64s\" is not of the form key = value", key);
    else if (option)
        add_setting(parser, option, value);
    else if (!strcasecmp(key, "version"))
        check_version(parser, value);
    else
        complain(parser, "there is no option \"%.64s\": pumice --help lists them", key);
}

Settings settings_parse(const uint8_t *data, size_t size, const char *path)
{
    Parser parser = {.path = path};
    if (!text_normalise(data, size, &parser.settings.text)) {
        complain(&parser, "out of memory");
        return parser.settings;
    }
    for (char *rest = (char *)parser.settings.text.data; rest;) {
        char *line = trim(strsep(&rest, "\n"));
        parser.line++;
        if (*line == '[')
            parse_heading(&parser, line);
        else if (!ends_line(line))
            parse_pair(&parser, line);
    }
    return parser.settings;
}

bool settings_path(char path[PATH_MAX])
{
    return user_path("XDG_CONFIG_HOME", ".config", "pumice/settings.ini", path);
}

Settings settings_read(bool report)
{
    char path[PATH_MAX];
    Settings settings = {0};
    Bytes contents = {0};
    if (!settings_path(path))
        return settings;
    if (file_read(path, MOST_BYTES, &contents))
        settings = settings_parse(contents.data, contents.size, report ? path : NULL);
    else if (report && errno != ENOENT && errno != ENOTDIR)
        log_message(LOG_ERROR, "%s is ignored: it is not a readable file of at most 1 MiB", path);
    bytes_free(&contents);
    return settings;
}

void settings_release(Settings *settings)
{
    bytes_free(&settings->text);
    bytes_free(&settings->items);
}

bool setting_is_for(const Setting *setting, const char *program)
{
    return setting->section && program ? !strcasecmp(setting->section, program) : setting->section == program;
}
