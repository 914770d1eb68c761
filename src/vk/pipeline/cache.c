#include "vk/pipeline/cache.h"

#include "vk/device/device.h"

/* Keys whose hashes collide take the numbers that follow. */
static CacheEntry *probe(const Cache *cache, const void *key, size_t size, uint64_t *hash)
{
    CacheEntry *entry;
    for (*hash = hash_bytes(key, size); (entry = table_find(&cache->table, *hash)); ++*hash)
        if (!memcmp(entry->key, key, size))
            break;
    return entry;
}

void *cache_find(Cache *cache, const void *key, size_t size)
{
    uint64_t hash;
    CacheEntry *entry = probe(cache, key, size, &hash);
    if (entry)
        entry->found = ++cache->clock;
    return entry;
}

/* Evicts the objects used no later than the average one. Those made together go together, which frees the
 * pools that descriptor sets come from. */
static void evict(Gpu *gpu, Cache *cache)
{
    gpu->evictions++;
    uint64_t total = 0;
    uint32_t cursor = 0;
    for (const TableEntry *slot; (slot = table_next(&cache->table, &cursor));)
        total += ((const CacheEntry *)slot->value)->found;
    const uint64_t average = total / cache->table.count;

    for (uint32_t i = 0; i < cache->table.capacity; i++) {
        /* A removal may move another entry into its slot. */
        for (CacheEntry *entry; (entry = cache->table.entries[i].value) && entry->found <= average;) {
            table_remove(&cache->table, cache->table.entries[i].key);
            resource_release(gpu, &entry->resource);
        }
    }
}

bool cache_add(Gpu *gpu, Cache *cache, CacheEntry *entry, void *key, size_t size)
{
    if (cache->limit && cache->table.count >= cache->limit)
        evict(gpu, cache);
    entry->key = key;
    entry->found = ++cache->clock;

    uint64_t hash;
    probe(cache, key, size, &hash);
    if (table_set(&cache->table, hash, entry))
        return true;
    resource_release(gpu, &entry->resource);
    return false;
}

void cache_release(Gpu *gpu, Cache *cache)
{
    uint32_t cursor = 0;
    for (const TableEntry *slot; (slot = table_next(&cache->table, &cursor));)
        resource_release(gpu, slot->value);
    table_free(&cache->table);
}
