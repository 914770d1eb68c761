/* Objects found by a key of plain bytes. A full cache retires those that have lain unused longest. */
#pragma once

#include "util/table.h"
#include "vk/stream.h"

/* The head of each object. */
typedef struct CacheEntry {
    Resource resource;
    const void *key; /* within the object */
    bool pinned;     /* never evicted */
} CacheEntry;

typedef struct Cache {
    Table table;
    uint32_t limit; /* zero for none */
} Cache;

/* NULL if it is absent. An object found counts as used by the present submission. */
void *cache_find(Gpu *gpu, Cache *cache, const void *key, size_t size);

/* Adds an object whose key is absent, or destroys it and returns NULL. */
void *cache_add(Gpu *gpu, Cache *cache, CacheEntry *entry, const void *key, size_t size,
                void (*destroy)(Gpu *gpu, Resource *resource));

/* Retires every object. */
void cache_release(Gpu *gpu, Cache *cache);
