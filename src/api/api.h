/* Finding GL's functions by name. The library exports each glName as pumice_glName; the fronts give them
 * their own names. */
#pragma once

#include "util/base.h"

typedef void (*ApiFunction)(void);

typedef struct ApiEntry {
    const char *name;
    ApiFunction function;
} ApiEntry;

/* Generated, and sorted by name: what we offer, under each of its names; and a stub for each other name in
 * the registries of GL and GLX. */
extern const ApiEntry api_entries[], api_stubs[];
extern const size_t api_entry_count, api_stub_count;

/* NULL for a function that we do not offer. */
ApiFunction api_find(const char *name);

/* For a window system that has functions of its own. Gives stubs too, since programs call what they are given
 * unchecked, as the system's GL lets them. `name` may be NULL. */
ApiFunction api_find_among(const ApiEntry *entries, size_t count, const char *name);

/* Says that the program has called a function that we do not offer, unless that has been said. */
void api_log_first_call(const char *name);

/* What a function that we export but do not offer does: it is logged once and raises GL_INVALID_OPERATION.
 * `name` is a string constant. Returns 0. */
EXPORT uintptr_t pumice_unsupported(const char *name);
