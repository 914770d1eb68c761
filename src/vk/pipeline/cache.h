/* Objects found by a key of plain bytes. A full cache lets go of those that have gone unused longest. */
#pragma once

#include "util/table.h"
#include "vk/device/timeline.h"

/* The head of each object. */
typedef struct CacheEntry {
    Resource resource; /* the cache has a hold */
    const void *key;   /* within the object */
    uint64_t found;    /* when it last was, by the cache's clock */
} CacheEntry;

/* Zeroed, it is empty and has no limit. An object outlives the next `limit` / 2 lookups at least. */
typedef struct Cache {
    Table table;
    uint32_t limit;
    uint64_t clock;
} Cache;

/* NULL if it is absent. */
void *cache_find(Cache *cache, const void *key, size_t size);

/* Adds an object whose key is absent, and takes over the caller's hold. On failure, that is released. `key`
 * lies within the object. */
MUST_CHECK bool cache_add(Gpu *gpu, Cache *cache, CacheEntry *entry, void *key, size_t size);

/* Lets go of every object. */
void cache_release(Gpu *gpu, Cache *cache);
