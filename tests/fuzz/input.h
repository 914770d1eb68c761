/* A fuzzer's input, taken a value at a time. It reads as zeroes once it has run out. */
#pragma once

#include <stdio.h>
#include <stdlib.h>

#include "util/base.h"

typedef struct Input {
    const uint8_t *data;
    size_t size;
} Input;

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#define INSIST(condition) ((condition) ? (void)0 : (fprintf(stderr, "not so: %s\n", #condition), abort()))
#define ONE_OF(input, type, ...) \
    ((const type[]){__VA_ARGS__})[take(input, 1) % ARRAY_SIZE(((const type[]){__VA_ARGS__}))]

static inline uint32_t take(Input *input, size_t bytes)
{
    uint32_t value = 0;
    for (; bytes && input->size; bytes--, input->size--)
        value = value << 8 | *input->data++;
    return value;
}

/* Exactly `size` bytes, so that ASan sees any access beyond them. */
static inline uint8_t *take_block(Input *input, size_t size)
{
    uint8_t *block = malloc(size ? size : 1);
    INSIST(block);
    for (size_t i = 0; i < size; i++)
        block[i] = input->size ? input->data[i % input->size] : 0;
    return block;
}
