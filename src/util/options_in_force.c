/* Gathers the options: variables win over the settings file, and a program's section over the general keys.
 */
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "util/log.h"
#include "util/os.h"
#include "util/settings.h"

enum { MOST_OPTIONS = 32 };

static Options in_force = {
    .gl_version = 4, .hide_extensions = "", .device = "", .disable = "", .cache_dir = ""};

static struct Held {
    char *text; /* a copy, since the host may change its environment */
    OptionOrigin origin;
} held[MOST_OPTIONS];

/* The text to keep for a value. NULL when out of memory. */
static char *full_text(const Option *option, const char *value, OptionOrigin origin)
{
    const struct Held *before = &held[option - option_table];
    const char *home = getenv("HOME"), *start = "", *joint = "";
    value += strspn(value, " \t");
    if (option->kind == OPTION_PATH && home && value[0] == '~' && (!value[1] || value[1] == '/')) {
        start = home;
        value++;
    } else if (option->kind == OPTION_LIST && origin.source == FROM_FILE && before->text && *value) {
        start = before->text;
        joint = *start ? "," : "";
    }
    const size_t size = strlen(start) + strlen(joint) + strlen(value) + 1;
    char *text = malloc(size);
    if (text)
        snprintf(text, size, "%s%s%s", start, joint, value);
    return text;
}

static bool apply(const Option *option, const char *value, OptionOrigin origin)
{
    assert(option - option_table < MOST_OPTIONS);
    char *text = full_text(option, value, origin), problem[256] = "out of memory for an option";
    if (!text || !option_parse(option, text, &in_force, problem, sizeof problem)) {
        log_message(LOG_ERROR, "%s", problem);
        free(text);
        return false;
    }
    if (option->kind < OPTION_TEXT) {
        free(text);
        text = NULL;
    }
    free(held[option - option_table].text);
    held[option - option_table] = (struct Held){.text = text, .origin = origin};
    return true;
}

/* `program` is NULL for the general keys. */
static void apply_section(const Settings *settings, const char *program)
{
    BYTES_FOR_EACH(const Setting, setting, &settings->items)
    {
        if (setting_is_for(setting, program))
            apply(setting->option, setting->value, (OptionOrigin){FROM_FILE, setting->line});
    }
}

static void gather(void)
{
    const char *launched = getenv(LAUNCHED_VARIABLE);
    Settings settings = settings_read(launched == NULL);
    apply_section(&settings, NULL);
    if (launched && strcasecmp(launched, program_name()) != 0)
        apply_section(&settings, launched);
    apply_section(&settings, program_name());
    settings_release(&settings);

    for (const Option *option = option_table; option < option_table + option_count; option++) {
        const char *value = getenv(option->variable);
        if (value && *value)
            apply(option, value, (OptionOrigin){.source = FROM_VARIABLE});
    }
}

const Options *options(void)
{
    static Once once = ONCE_INIT;
    run_once(&once, gather);
    return &in_force;
}

OptionOrigin option_origin(const Option *option)
{
    options();
    return held[option - option_table].origin;
}

bool option_set(const char *name, const char *value)
{
    options();
    const Option *option = option_find(name);
    if (!option)
        log_message(LOG_ERROR, "there is no option named \"%.64s\"", name);
    return option && apply(option, value, (OptionOrigin){.source = FROM_PROGRAM});
}
