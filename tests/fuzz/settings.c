#include <string.h>

#include "fuzz/input.h"
#include "util/settings.h"

/* Whatever the bytes, each setting that comes of them is one that its option accepts. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Settings settings = settings_parse(data, size, NULL);
    unsigned last_line = 0;
    BYTES_FOR_EACH(const Setting, setting, &settings.items)
    {
        Options parsed;
        char problem[256];
        INSIST(setting->line > last_line);
        INSIST(!strpbrk(setting->value, "\r\n"));
        INSIST(option_parse(setting->option, setting->value, &parsed, problem, sizeof problem));
        INSIST(setting_is_for(setting, setting->section));
        last_line = setting->line;
    }
    settings_release(&settings);
    return 0;
}
