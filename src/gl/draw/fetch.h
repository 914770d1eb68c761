/* Reading the enabled arrays. */
#pragma once

#include "gl/context.h"

/* The arrays as they are now. NULL, with the error raised, while one lies in a mapped buffer. */
Fetcher *arrays_fetcher(GlContext *ctx);

/* The nearest element that lies within all buffers. There is one: `first` is below `end`. */
static inline uint32_t fetcher_clamp(const Fetcher *fetcher, uint32_t index)
{
    return (uint32_t)MIN(MAX(index, fetcher->first), fetcher->end - 1);
}

static inline bool fetcher_has_vertices(const Fetcher *fetcher)
{
    return fetcher->arrays.mask & BIT(ATTRIB_POSITION) && fetcher->first < fetcher->end;
}
