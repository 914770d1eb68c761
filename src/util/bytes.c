#include "util/bytes.h"

#include <stdlib.h>

bool bytes_reserve(Bytes *bytes, size_t capacity)
{
    if (capacity <= bytes->capacity)
        return true;
    if (capacity > PTRDIFF_MAX)
        return false;

    const size_t doubled = MIN(size_multiply(MAX(bytes->capacity, 32), 2), PTRDIFF_MAX);
    capacity = MAX(capacity, doubled);
    uint8_t *data = realloc(bytes->data, capacity);
    if (!data)
        return false;
    bytes->data = data;
    bytes->capacity = capacity;
    return true;
}

void bytes_trim(Bytes *bytes)
{
    if (!bytes->size) {
        bytes_free(bytes);
        return;
    }
    uint8_t *data = realloc(bytes->data, bytes->size);
    if (data) {
        bytes->data = data;
        bytes->capacity = bytes->size;
    }
}

void bytes_free(Bytes *bytes)
{
    free(bytes->data);
    *bytes = (Bytes){0};
}
