#include "api/api.h"

#include <stdlib.h>

#include "gl/context.h"

static int compare_names(const void *name, const void *entry)
{
    return strcmp(name, ((const ApiEntry *)entry)->name);
}

ApiFunction api_find(const char *name)
{
    const ApiEntry *entry = bsearch(name, api_entries, api_entry_count, sizeof *entry, compare_names);
    return entry ? entry->function : NULL;
}

ApiFunction api_find_among(const ApiEntry *entries, size_t count, const char *name)
{
    for (size_t i = 0; name && i < count; i++)
        if (!strcmp(name, entries[i].name))
            return entries[i].function;
    return name ? api_find(name) : NULL;
}

/* No program calls more than a few; those beyond the list go unreported. */
static bool is_first_call(const char *name)
{
    static _Atomic(const char *) called[64];
    for (size_t i = 0; i < ARRAY_SIZE(called); i++) {
        const char *known = NULL;
        if (atomic_compare_exchange_strong(&called[i], &known, name))
            return true;
        if (known == name)
            return false;
    }
    return false;
}

uintptr_t pumice_unsupported(const char *name)
{
    GlContext *ctx = gl_current_context;
    if (!ctx)
        return 0;
    if (is_first_call(name))
        log_message(LOG_ERROR, "the program called %s, which Pumice does not offer; it does nothing", name);
    ctx->call = name;
    gl_error(ctx, GL_INVALID_OPERATION, "the function is not offered");
    return 0;
}
