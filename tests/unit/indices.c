/* The SIMD loops against the portable ones. */
#include "geometry/indices.h"
#include "support/test.h"

TEST(ranges_and_rebasing_agree_at_every_length_and_alignment)
{
    uint8_t bytes[4 * 80 + 4];
    uint16_t fast[80], plain[80];
    for (int round = 0; round < 4000; round++) {
        const uint32_t size = 1u << round % 3, count = 1 + random_below(80), bias = random_below(UINT32_MAX);
        const uint8_t *indices = bytes + random_below(4);
        for (int i = 0; i < COUNT(bytes); i++)
            bytes[i] = round % 2 ? (uint8_t)random_below(256) : RANDOM_OF(uint8_t, 0, 0x7f, 0x80, 0xff);
        const ElementRange found = indices_range(indices, size, count),
                           wanted = indices_range_portable(indices, size, count);
        assert_true(found.first == wanted.first && found.last == wanted.last);
        if (size > 1) {
            indices_rebase(fast, indices, size, count, bias);
            indices_rebase_portable(plain, indices, size, count, bias);
            assert_memory_equal(fast, plain, count * sizeof *fast);
        }
    }
}

TEST(the_portable_range_is_the_least_and_the_greatest)
{
    const ElementRange range = indices_range_portable((const uint16_t[]){9, 0x8000, 3, 4}, 2, 4);
    assert_true(range.first == 3 && range.last == 0x8000);
}
