/* A hash table from 64-bit keys to non-null pointers. Zeroed is empty. Not thread-safe. */
#pragma once

#include "util/base.h"

typedef struct TableEntry {
    uint64_t key;
    void *value; /* NULL in a free slot */
} TableEntry;

typedef struct Table {
    TableEntry *entries;
    uint32_t capacity; /* zero or a power of two */
    uint32_t count;
} Table;

uint64_t hash_bytes(const void *data, size_t size);

static inline uint32_t table_home(const Table *table, uint64_t key)
{
    return (uint32_t)((key * 0x9e3779b97f4a7c15u) >> 32) & (table->capacity - 1);
}

static inline void *table_find(const Table *table, uint64_t key)
{
    if (!table->count)
        return NULL;
    for (uint32_t i = table_home(table, key);; i = (i + 1) & (table->capacity - 1))
        if (!table->entries[i].value || table->entries[i].key == key)
            return table->entries[i].value;
}

/* Adds or replaces. Replacing cannot fail; adding fails when out of memory. */
MUST_CHECK bool table_set(Table *table, uint64_t key, void *value);

/* Returns the value removed, or NULL. */
void *table_remove(Table *table, uint64_t key);

/* Walks the entries: start with `*cursor` zero, and do not change the table on the way. NULL at the end. */
const TableEntry *table_next(const Table *table, uint32_t *cursor);

/* Frees the table's own memory, not the values. */
void table_free(Table *table);
