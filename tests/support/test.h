/* Tests under cmocka. A file is a program: each TEST in it is run in order, or those that its argument
 * matches. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#define COUNT(array) ((int)(sizeof(array) / sizeof((array)[0])))

#define TEST(name)                                               \
    static void name(void);                                      \
    __attribute__((constructor)) static void enlist_##name(void) \
    {                                                            \
        test_enlist(#name, name);                                \
    }                                                            \
    static void name(void)

void test_enlist(const char *name, void (*body)(void));

/* Whether the program has a test whose name starts so. */
bool test_exists(const char *prefix);

/* What a kind of test needs around it. Each does nothing unless the program defines it. */
void before_each_test(void);
void after_each_test(void);
void after_all_tests(void);

/* Names the row of a table that is being checked, for the message of a failure. */
__attribute__((format(printf, 1, 2))) void test_case(const char *format, ...);

__attribute__((format(printf, 3, 4), noreturn)) void test_fail_at(const char *file, int line,
                                                                  const char *format, ...);

/* Fails with a message, and the case's name, unless the condition holds. */
#define expect(condition, ...) ((condition) ? (void)0 : test_fail_at(__FILE__, __LINE__, __VA_ARGS__))

/* The same numbers on every machine. */
void random_seed(uint64_t seed);
uint32_t random_below(uint32_t bound);
float random_between(float low, float high);

#define RANDOM_OF(type, ...) ((const type[]){__VA_ARGS__})[random_below(COUNT(((const type[]){__VA_ARGS__})))]
