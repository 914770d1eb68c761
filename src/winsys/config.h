/* The kinds of framebuffer that we offer. They do not depend on any window system. */
#pragma once

#include "gl/gl.h"

enum { MAX_VISUALS = 160 };

/* Lists them, the one that suits most programs first, and returns how many there are. */
size_t visuals_list(const GpuCaps *caps, GlVisual out[MAX_VISUALS]);

/* Programs ask for 32 bits of depth to get the most that there are, and drivers give them 24. */
static inline int depth_bits_to_match(int asked)
{
    return asked > 24 && asked <= 32 ? 24 : asked;
}

/* How an attribute of a config is held against what a program asks for. */
typedef enum Match { MATCH_IGNORE, MATCH_EXACT, MATCH_LEAST, MATCH_MASK } Match;

/* An attribute and its name, for a table's row. */
#define NAMED(attribute) attribute, #attribute

/* GLX and EGL both give -1 the meaning of any value. */
static inline bool attribute_matches(Match match, int wanted, int value)
{
    return wanted == -1 || match == MATCH_IGNORE ||
           (match == MATCH_EXACT   ? value == wanted
            : match == MATCH_LEAST ? value >= wanted
                                   : (value & wanted) == wanted);
}

/* A config's place in a sorted list: the lesser first, key by key. */
typedef struct Ranking {
    int keys[10];
    void *config;
} Ranking;

void rankings_sort(Ranking *rankings, size_t count);

/* Each says in one line what was asked for, what there is, and what to do. */
PRINTF_LIKE(1) void log_refused_context(const char *format, ...);
void log_refused_config(const GpuCaps *caps, const char *asked);

typedef enum VersionVerdict { VERSION_OFFERED, VERSION_TOO_NEW, VERSION_UNDEFINED } VersionVerdict;

/* Judges a request for a context, and logs why one is refused. */
VersionVerdict version_judge(int major, int minor, bool forward_compatible);
