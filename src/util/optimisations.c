#include "util/optimisations.h"

#include <string.h>

#include "util/log.h"
#include "util/options.h"

/* In the order of their bits. */
static const char names[] = "merging|objects|instancing|reordering|resuming|element-runs|small-meshes|"
                            "short-passes|frame-copies|renaming|late-variants";

uint32_t optimisations_in_force(void)
{
    uint32_t on = UINT32_MAX;
    size_t length;
    for (const char *name = options()->disable; (length = option_list_next(&name)); name += length) {
        const int index = option_find_choice(names, name, length);
        if (index >= 0)
            on &= ~BIT(index);
        else
            LOG_ONCE(LOG_ERROR, "--disable (PUMICE_DISABLE) takes %s, not \"%.*s\"", names, (int)length,
                     name);
    }
    return on;
}
