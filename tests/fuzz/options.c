#include <string.h>

#include "fuzz/input.h"
#include "util/options.h"

/* A value is refused with a message, or is printed as one that parses to the same. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Input input = {data, size};
    const Option *option = &option_table[take(&input, 1) % option_count];
    char *value = strndup((const char *)input.data, input.size), problem[256] = "", text[64], again[64];
    Options parsed = {0};
    INSIST(value);
    if (option_parse(option, value, &parsed, problem, sizeof problem)) {
        option_format(option, &parsed, text, sizeof text);
        INSIST(option_parse(option, text, &parsed, problem, sizeof problem));
        option_format(option, &parsed, again, sizeof again);
        INSIST(!strcmp(text, again));
    } else {
        INSIST(strstr(problem, option->flag));
    }
    INSIST(!option_list_has(value, "GL_EXT_bgra") || strcasestr(value, "GL_EXT_bgra"));
    INSIST(!option_find(value) || *value);
    free(value);
    return 0;
}
