#include "support/test.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static struct CMUnitTest tests[256];
static void (*bodies[COUNT(tests)])(void);
static size_t test_count;
static char case_name[256];
static uint64_t random_state;

__attribute__((weak)) void before_each_test(void)
{
}

__attribute__((weak)) void after_each_test(void)
{
}

__attribute__((weak)) void after_all_tests(void)
{
}

static void run(void **state)
{
    *case_name = '\0';
    random_seed(1);
    before_each_test();
    (*(void (**)(void)) * state)();
    after_each_test();
}

void test_enlist(const char *name, void (*body)(void))
{
    if (test_count == COUNT(tests))
        abort();
    bodies[test_count] = body;
    tests[test_count] = (struct CMUnitTest){name, run, .initial_state = &bodies[test_count]};
    test_count++;
}

bool test_exists(const char *prefix)
{
    for (size_t i = 0; i < test_count; i++)
        if (!strncmp(tests[i].name, prefix, strlen(prefix)))
            return true;
    return false;
}

void test_case(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(case_name, sizeof case_name, format, arguments);
    va_end(arguments);
}

void test_fail_at(const char *file, int line, const char *format, ...)
{
    char message[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    print_error("%s%s%s\n", case_name, *case_name ? ": " : "", message);
    _fail(file, line);
    abort();
}

void random_seed(uint64_t seed)
{
    random_state = seed * 0x9e3779b97f4a7c15u;
}

uint32_t random_below(uint32_t bound)
{
    random_state = random_state * 6364136223846793005u + 1442695040888963407u;
    return (uint32_t)((random_state >> 32) * bound >> 32);
}

float random_between(float low, float high)
{
    return low + (high - low) * (float)random_below(4097) / 4096;
}

__attribute__((weak)) int main(int argc, char **argv)
{
    if (argc > 1)
        cmocka_set_test_filter(argv[1]);
    const int failures = _cmocka_run_group_tests(argv[0], tests, test_count, NULL, NULL);
    after_all_tests();
    return failures != 0;
}
