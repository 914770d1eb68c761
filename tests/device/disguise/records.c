#include "device/disguise/records.h"

#include <stdint.h>
#include <stdlib.h>

#include "device/disguise/hooks.h"

typedef struct Record {
    struct Record *next;
    const void *handle;
    max_align_t data[];
} Record;

static Record **find_link(Records *records, const void *handle)
{
    Record **link = &records->buckets[(uintptr_t)handle % (sizeof records->buckets / sizeof(Record *))];
    while (*link && (*link)->handle != handle)
        link = &(*link)->next;
    return link;
}

void *records_add(Records *records, const void *handle, size_t size)
{
    Record *record = calloc(1, sizeof *record + size);
    INSIST(record, "there is memory for a record");
    record->handle = handle;
    pthread_mutex_lock(&records->lock);
    Record **link = find_link(records, handle);
    INSIST(!*link, "live objects have different handles");
    *link = record;
    pthread_mutex_unlock(&records->lock);
    return record->data;
}

void *records_find(Records *records, const void *handle)
{
    pthread_mutex_lock(&records->lock);
    Record *record = *find_link(records, handle);
    pthread_mutex_unlock(&records->lock);
    INSIST(record, "an object is alive while it is used");
    return record->data;
}

void records_remove(Records *records, const void *handle)
{
    if (!handle)
        return;
    pthread_mutex_lock(&records->lock);
    Record **link = find_link(records, handle);
    Record *record = *link;
    INSIST(record, "an object is destroyed once");
    *link = record->next;
    pthread_mutex_unlock(&records->lock);
    free(record);
}
