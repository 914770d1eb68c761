#include "util/table.h"

#include <stdlib.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

uint64_t hash_bytes(const void *data, size_t size)
{
    return XXH3_64bits(data, size);
}

/* The slot that holds `key`, or the free one where it belongs. */
static uint32_t probe(const Table *table, uint64_t key)
{
    uint32_t i = table_home(table, key);
    while (table->entries[i].value && table->entries[i].key != key)
        i = (i + 1) & (table->capacity - 1);
    return i;
}

static bool grow(Table *table)
{
    Table larger = {.capacity = table->capacity ? table->capacity * 2 : 16, .count = table->count};
    if (!larger.capacity || !(larger.entries = calloc(larger.capacity, sizeof(TableEntry))))
        return false;

    uint32_t cursor = 0;
    for (const TableEntry *entry; (entry = table_next(table, &cursor));)
        larger.entries[probe(&larger, entry->key)] = *entry;
    free(table->entries);
    *table = larger;
    return true;
}

bool table_set(Table *table, uint64_t key, void *value)
{
    if (!table_find(table, key)) {
        if (table->count >= table->capacity / 2 && !grow(table))
            return false;
        table->count++;
    }
    table->entries[probe(table, key)] = (TableEntry){key, value};
    return true;
}

void *table_remove(Table *table, uint64_t key)
{
    void *value = table_find(table, key);
    if (!value)
        return NULL;

    /* Later entries of the cluster move back, so that no probe meets a hole before its key. */
    const uint32_t mask = table->capacity - 1;
    uint32_t hole = probe(table, key);
    for (uint32_t i = (hole + 1) & mask; table->entries[i].value; i = (i + 1) & mask) {
        const uint32_t distance = (i - table_home(table, table->entries[i].key)) & mask;
        if (distance >= ((i - hole) & mask)) {
            table->entries[hole] = table->entries[i];
            hole = i;
        }
    }
    table->entries[hole].value = NULL;
    table->count--;
    return value;
}

const TableEntry *table_next(const Table *table, uint32_t *cursor)
{
    while (*cursor < table->capacity)
        if (table->entries[(*cursor)++].value)
            return &table->entries[*cursor - 1];
    return NULL;
}

void table_free(Table *table)
{
    free(table->entries);
    *table = (Table){0};
}
