#include "winsys/config.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "util/log.h"

size_t visuals_list(const GpuCaps *caps, GlVisual out[MAX_VISUALS])
{
    static const uint8_t depths[][2] = {{24, 8}, {24, 0}, {16, 0}, {0, 0}};
    /* Accumulation and samples. */
    static const uint8_t extras[][2] = {{16, 0}, {0, 0},  {0, 2},  {0, 4},  {0, 8},
                                        {0, 16}, {16, 2}, {16, 4}, {16, 8}, {16, 16}};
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

void log_refused_context(const char *format, ...)
{
    char asked[128];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(asked, sizeof asked, format, arguments);
    va_end(arguments);
    log_message(LOG_ERROR,
                "refused a context for %s: Pumice offers desktop OpenGL up to %d.%d%s. Unless the program "
                "falls back, choose its legacy renderer or run it without Pumice",
                asked, gl_version() / 10, gl_version() % 10,
                gl_version() < HIGHEST_GL_VERSION ? ", as --gl-version says" : "");
}

void log_refused_config(const GpuCaps *caps, const char *asked)
{
    log_message(LOG_ERROR,
                "found no visual for %s: Pumice offers RGBA of 8 bits, depth 24, stencil 8, accumulation 16 "
                "and up to %u samples. Unless the program falls back, lower its settings",
                asked, gpu_most_samples(caps));
}

VersionVerdict version_judge(int major, int minor, bool forward_compatible)
{
    static const int last_minors[] = {5, 1, 3, 6};
    if (major < 1 || minor < 0 || (major <= 4 && minor > last_minors[major - 1]) ||
        (forward_compatible && major < 3)) {
        log_refused_context("%sOpenGL %d.%d, which does not exist",
                            forward_compatible ? "forward-compatible " : "", major, minor);
        return VERSION_UNDEFINED;
    }
    if (major == 1 && 10 + minor <= gl_version())
        return VERSION_OFFERED;
    log_refused_context("OpenGL %d.%d", major, minor);
    return VERSION_TOO_NEW;
}
