/* A growable block of memory. Zeroed is empty. */
#pragma once

#include "util/base.h"

typedef struct Bytes {
    uint8_t *data;
    size_t size, capacity;
} Bytes;

/* Runs `item` over a block that holds an array of `Type`. */
#define BYTES_FOR_EACH(Type, item, bytes)                                                                \
    for (Type *item = (Type *)(bytes)->data; (uintptr_t)item - (uintptr_t)(bytes)->data < (bytes)->size; \
         item++)

/* Makes room for `capacity` bytes in all, keeping the contents. Pointers into the block become invalid. */
MUST_CHECK bool bytes_reserve(Bytes *bytes, size_t capacity);

/* Gives back the room beyond the present size. */
void bytes_trim(Bytes *bytes);

void bytes_free(Bytes *bytes);

/* For scratch memory, between frames: frees a block that one large job has made grow. */
static inline void bytes_give_back(Bytes *bytes)
{
    if (bytes->capacity > 4 << 20)
        bytes_free(bytes);
}

/* Adds `size` uninitialised bytes and returns them, or NULL when out of memory. `size` is not zero. */
MUST_CHECK static inline void *bytes_append(Bytes *bytes, size_t size)
{
    if (UNLIKELY(size > bytes->capacity - bytes->size) && !bytes_reserve(bytes, size_add(bytes->size, size)))
        return NULL;
    bytes->size += size;
    return bytes->data + bytes->size - size;
}

/* Empties the block and returns room for `count` items, or NULL when out of memory. */
MUST_CHECK static inline void *bytes_scratch(Bytes *bytes, size_t count, size_t item_size)
{
    bytes->size = 0;
    return bytes_append(bytes, size_multiply(MAX(count, 1), item_size));
}
