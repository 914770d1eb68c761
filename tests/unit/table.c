#include "util/table.h"
#include "support/test.h"

TEST(a_table_agrees_with_an_array_through_random_changes)
{
    static int values[500];
    bool present[COUNT(values)] = {0};
    Table table = {0};
    for (int round = 0; round < 50000; round++) {
        const uint32_t key = random_below(COUNT(values));
        assert_ptr_equal(table_find(&table, key), present[key] ? &values[key] : NULL);
        if (random_below(2))
            present[key] = table_set(&table, key, &values[key]);
        else if (table_remove(&table, key))
            present[key] = false;
    }
    uint32_t cursor = 0, walked = 0;
    for (const TableEntry *entry; (entry = table_next(&table, &cursor)); walked++)
        assert_true(present[entry->key]);
    assert_int_equal(walked, table.count);
    table_free(&table);
}
