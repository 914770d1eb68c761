/* Floating-point traps. Pascal and Lisp run with them on, and drivers compute with infinities and NaNs. So
 * they are masked while a thread holds anything under which the driver is called. Threads that start
 * meanwhile inherit the mask. */
#pragma once

#include "util/base.h"

/* The static model makes a read one instruction; Android's loader does not offer it to libraries. */
#ifdef __GLIBC__
#define THREAD_LOCAL _Thread_local __attribute__((tls_model("initial-exec")))
#else
#define THREAD_LOCAL _Thread_local
#endif

/* The `depth` at which this thread's traps were masked, or zero. */
extern THREAD_LOCAL unsigned traps_masked_at;

COLD void traps_mask_now(unsigned depth);
COLD void traps_restore_now(void);

/* Other processors trap only as an option, which few have. */
static inline bool traps_are_on(void)
{
#if defined(__x86_64__) || defined(__i386__)
    enum { SSE_MASKS = 0x1f80, X87_MASKS = 0x3f };
    uint16_t x87 = X87_MASKS; /* a 64-bit driver makes no use of it */
#ifdef __i386__
    __asm__ volatile("fnstcw %0" : "=m"(x87));
#endif
    return (~__builtin_ia32_stmxcsr() & SSE_MASKS) || (~x87 & X87_MASKS);
#else
    return false;
#endif
}

/* These two nest. `depth` is not zero, is the same for both, and is greater than that of any pair outside. */

/* The depth for arithmetic of our own, on a program's values. */
#define TRAPS_INNERMOST (~0u)

static inline void traps_mask(unsigned depth)
{
    if (UNLIKELY(traps_are_on()))
        traps_mask_now(depth);
}

static inline void traps_restore(unsigned depth)
{
    if (UNLIKELY(traps_masked_at == depth))
        traps_restore_now();
}
