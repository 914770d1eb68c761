#include "api/api.h"

#include <stdlib.h>

#include "gl/context.h"

static int compare_names(const void *name, const void *entry)
{
    return strcmp(name, ((const ApiEntry *)entry)->name);
}

static ApiFunction find_sorted(const ApiEntry *entries, size_t count, const char *name)
{
    const ApiEntry *entry = bsearch(name, entries, count, sizeof *entry, compare_names);
    return entry ? entry->function : NULL;
}

ApiFunction api_find(const char *name)
{
    return find_sorted(api_entries, api_entry_count, name);
}

ApiFunction api_find_among(const ApiEntry *entries, size_t count, const char *name)
{
    if (!name)
        return NULL;
    for (size_t i = 0; i < count; i++)
        if (!strcmp(name, entries[i].name))
            return entries[i].function;
    const ApiFunction offered = api_find(name);
    return offered ? offered : find_sorted(api_stubs, api_stub_count, name);
}

static bool is_first_call(const char *name)
{
    enum { SLOTS = 4096 }; /* more than there are names */
    static _Atomic(const char *) called[SLOTS];
    const uint64_t hash = hash_bytes(name, strlen(name));
    for (size_t i = 0; i < SLOTS; i++) {
        const char *known = NULL;
        if (atomic_compare_exchange_strong(&called[(hash + i) % SLOTS], &known, name))
            return true;
        if (!strcmp(known, name))
            return false;
    }
    return false;
}

void api_log_first_call(const char *name)
{
    if (!thread_has_reentered() && is_first_call(name))
        log_message(
            LOG_ERROR,
            "the program called %s, which does nothing: Pumice offers OpenGL %d.%d and the extensions "
            "that it lists. If the picture is wrong, choose the program's legacy renderer",
            name, gl_version() / 10, gl_version() % 10);
}

uintptr_t pumice_unsupported(const char *name)
{
    GlContext *ctx = gl_current_context;
    api_log_first_call(name);
    if (ctx && strncmp(name, "glX", strlen("glX")) != 0) {
        ctx->call = name;
        gl_error(ctx, GL_INVALID_OPERATION, "the function is not offered");
    }
    return 0;
}
