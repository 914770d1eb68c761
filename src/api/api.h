/* Finding GL's functions by name. The library exports each glName as pumice_glName; the fronts give them
 * their own names. */
#pragma once

#include "util/base.h"

typedef void (*ApiFunction)(void);

typedef struct ApiEntry {
    const char *name;
    ApiFunction function;
} ApiEntry;

/* Generated, and sorted by name. */
extern const ApiEntry api_entries[];
extern const size_t api_entry_count;

/* NULL for a function that we do not offer. */
ApiFunction api_find(const char *name);

/* The same, for a window system that has functions of its own. `name` may be NULL. */
ApiFunction api_find_among(const ApiEntry *entries, size_t count, const char *name);

/* What a function that we export but do not offer does: it is logged once and raises GL_INVALID_OPERATION.
 * `name` is a string constant. Returns 0. */
EXPORT uintptr_t pumice_unsupported(const char *name);
