#include "winsys/config.h"

#include <stdlib.h>

#include "util/log.h"

size_t visuals_list(const GpuCaps *caps, GlVisual out[MAX_VISUALS])
{
    static const uint8_t depths[][2] = {{24, 8}, {24, 0}, {16, 0}, {0, 0}};
    static const uint8_t extras[][2] = {{16, 0}, {0, 0}, {0, 2},
                                        {0, 4},  {0, 8}, {0, 16}}; /* accumulation, samples */
    size_t count = 0;
    for (size_t extra = 0; extra < ARRAY_SIZE(extras); extra++) {
        const uint8_t accum = extras[extra][0], samples = extras[extra][1];
        for (unsigned i = 0; (!samples || caps->sample_counts & samples) && i < 4 * ARRAY_SIZE(depths); i++)
            out[count++] =
                (GlVisual){!(i & 2), i & 1 ? 8 : 0, depths[i / 4][0], depths[i / 4][1], accum, samples};
    }
    return count;
}

static int compare_rankings(const void *left, const void *right)
{
    const Ranking *a = left, *b = right;
    for (size_t i = 0; i < ARRAY_SIZE(a->keys); i++)
        if (a->keys[i] != b->keys[i])
            return a->keys[i] < b->keys[i] ? -1 : 1;
    return 0;
}

void rankings_sort(Ranking *rankings, size_t count)
{
    qsort(rankings, count, sizeof *rankings, compare_rankings);
}

VersionVerdict version_judge(int major, int minor, bool forward_compatible)
{
    static const int last_minors[] = {5, 1, 3, 6};
    if (major < 1 || minor < 0 || (major <= 4 && minor > last_minors[major - 1]) ||
        (forward_compatible && major < 3)) {
        log_message(LOG_WARNING, "refused a context: there is no%s OpenGL %d.%d",
                    forward_compatible ? " forward-compatible" : "", major, minor);
        return VERSION_UNDEFINED;
    }
    if (major == 1 && 10 + minor <= gl_version())
        return VERSION_OFFERED;
    log_message(LOG_WARNING, "refused a context for OpenGL %d.%d: Pumice offers up to 1.%d", major, minor,
                gl_version() % 10);
    return VERSION_TOO_NEW;
}
