/* Each test starts with no device, no profile, an upright screen of SIZE by SIZE and an empty log, and must
 * leave nothing allocated. */
#pragma once

#include "device/spy/spy.h"

/* Long enough for a busy machine. It only turns a hang into a failure. */
enum { PATIENCE_SECONDS = 20 };

/* A test's body under one profile. It is named after both. */
#define TEST_UNDER(name, profile_name) \
    TEST(name##_on_##profile_name)     \
    {                                  \
        use_profile(#profile_name);    \
        name();                        \
    }

/* A test under each profile. */
#define TEST_ON_GPUS(name)     \
    static void name(void);    \
    TEST_UNDER(name, discrete) \
    TEST_UNDER(name, amd)      \
    TEST_UNDER(name, tiler)    \
    static void name(void)

#define expect_at_most(count, most)                                                                       \
    expect((count) <= (most), #count " is %llu, and at most %llu is wanted", (unsigned long long)(count), \
           (unsigned long long)(most))

extern PumiceContext *context;
extern char logged[8192]; /* a line for each message */
void listen_to_log(void); /* afresh */

/* Makes `context`, with depth and stencil, current and projected to pixels. Any other has been destroyed. */
void open_context(void);
void open_context_of(uint32_t width, uint32_t height, int samples); /* SIZE units still span its width */
void open_window(void);                                             /* attached to `phone_window` */
void close_context(void);

/* Runs before and after each test. A program that keeps contexts beside `context` defines it. */
void close_other_contexts(void);

/* Finishes what has been asked for, and zeroes `calls`. */
void start_spying(void);

int count_in_log(const char *text);

/* Waits for another thread to make a condition true. False if it has not after PATIENCE_SECONDS. */
bool eventually(bool (*condition)(void));
