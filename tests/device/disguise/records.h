/* What hooks remember about Vulkan objects, by handle. Thread-safe; a record itself is guarded by Vulkan's
 * rules for its object. Zero is an empty table. */
#pragma once

#include <pthread.h>
#include <stddef.h>

typedef struct Records {
    pthread_mutex_t lock;
    struct Record *buckets[1021];
} Records;

/* Returns `size` zeroed bytes, which stay in place until they are removed. */
void *records_add(Records *records, const void *handle, size_t size);

/* The handle has been added. */
void *records_find(Records *records, const void *handle);

/* Call it before destroying the object, since another thread may then get the same handle. Accepts NULL. */
void records_remove(Records *records, const void *handle);
