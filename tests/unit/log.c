/* Throttling. */
#include "util/log.h"

#include <stdio.h>

#include "support/test.h"

static int lines;
static char last[128];

static void keep(void *user, int level, const char *message)
{
    (void)user, (void)level;
    lines++;
    snprintf(last, sizeof last, "%s", message);
}

void before_each_test(void)
{
    lines = 0;
    log_set_callback(keep, NULL);
}

TEST(a_repeated_message_is_shown_ten_times_and_then_at_each_power_of_ten)
{
    for (int i = 0; i < 100000; i++)
        log_message(LOG_ERROR, "the %s", i % 2 ? "one" : "other");
    assert_int_equal(lines, 2 * (10 + 3));
    assert_string_equal(last, "the one (10000 times so far; the next shown is at 100000)");
}

TEST(messages_that_differ_in_a_number_are_shown_a_thousand_times)
{
    for (int i = 0; i < 100000; i++)
        log_message(LOG_ERROR, "number %d", i);
    assert_int_equal(lines, 1000 + 2);
    log_message(LOG_ERROR, "something new");
    assert_string_equal(last, "something new");
}
