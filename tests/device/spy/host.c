/* Counts the bytes that the host reads in bulk. The linker sends the library's calls here. It does not see a
 * plain loop, or a copy of a fixed size that the compiler expands in place. */
#include <stdatomic.h>

#include "device/spy/spy.h"

static atomic_bool watching;

void host_watch(bool on)
{
    watching = on;
}

static void note_read(const void *address, size_t size)
{
    if (!atomic_load_explicit(&watching, memory_order_relaxed))
        return;
    TALLY(calls.host_bytes_read, size);
    if (memory_is_write_combined(address))
        TALLY(calls.write_combined_bytes_read, size);
}

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker's names */
void *__real_memcpy(void *to, const void *from, size_t size);
void *__real_memmove(void *to, const void *from, size_t size);
int __real_memcmp(const void *a, const void *b, size_t size);

void *__wrap_memcpy(void *to, const void *from, size_t size)
{
    note_read(from, size);
    return __real_memcpy(to, from, size);
}

void *__wrap_memmove(void *to, const void *from, size_t size)
{
    note_read(from, size);
    return __real_memmove(to, from, size);
}

int __wrap_memcmp(const void *a, const void *b, size_t size)
{
    note_read(a, size);
    note_read(b, size);
    return __real_memcmp(a, b, size);
}
/* NOLINTEND(bugprone-reserved-identifier) */

void host_copy_uncounted(void *to, const void *from, size_t size)
{
    __real_memcpy(to, from, size);
}
