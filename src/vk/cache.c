#include "vk/device.h"

static uint64_t present_use(const Gpu *gpu)
{
    return gpu->stream.commands ? gpu->stream.serial : gpu->stream.completed;
}

/* Keys whose hashes collide take the numbers that follow. */
static CacheEntry *probe(const Cache *cache, const void *key, size_t size, uint64_t *hash)
{
    CacheEntry *entry;
    for (*hash = hash_bytes(key, size); (entry = table_find(&cache->table, *hash)); ++*hash)
        if (!memcmp(entry->key, key, size))
            break;
    return entry;
}

void *cache_find(Gpu *gpu, Cache *cache, const void *key, size_t size)
{
    uint64_t hash;
    CacheEntry *entry = probe(cache, key, size, &hash);
    if (entry)
        entry->resource.last_use = MAX(entry->resource.last_use, present_use(gpu));
    return entry;
}

/* Evicts the objects used no later than the average one. Those made together go together, which frees the
 * pools that descriptor sets come from. */
static void evict(Gpu *gpu, Cache *cache)
{
    uint64_t total = 0;
    uint32_t cursor = 0;
    for (const TableEntry *slot; (slot = table_next(&cache->table, &cursor));)
        total += ((const CacheEntry *)slot->value)->resource.last_use;
    const uint64_t average = total / cache->table.count;

    for (uint32_t i = 0; i < cache->table.capacity; i++) {
        /* A removal may move another entry into its slot. */
        CacheEntry *entry;
        while ((entry = cache->table.entries[i].value) && !entry->pinned &&
               entry->resource.last_use <= average) {
            table_remove(&cache->table, cache->table.entries[i].key);
            /* The draw being put together may hold it. */
            entry->resource.last_use = MAX(entry->resource.last_use, present_use(gpu));
            stream_retire(gpu, &entry->resource);
        }
    }
    /* Evicted objects live until their submission is over, so hasten it. */
    gpu->stream.held_bytes += 16 << 20;
}

void *cache_add(Gpu *gpu, Cache *cache, CacheEntry *entry, const void *key, size_t size,
                void (*destroy)(Gpu *gpu, Resource *resource))
{
    if (cache->limit && cache->table.count >= cache->limit)
        evict(gpu, cache);
    entry->resource = (Resource){.last_use = present_use(gpu), .destroy = destroy};
    entry->key = key;

    uint64_t hash;
    probe(cache, key, size, &hash);
    if (table_set(&cache->table, hash, entry))
        return entry;
    destroy(gpu, &entry->resource);
    return NULL;
}

void cache_release(Gpu *gpu, Cache *cache)
{
    uint32_t cursor = 0;
    for (const TableEntry *slot; (slot = table_next(&cache->table, &cursor));)
        stream_retire(gpu, slot->value);
    table_free(&cache->table);
}
